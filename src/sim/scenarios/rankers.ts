// The central rankings that scenarios compare. They see everyone's ratings, and so no lie about arithmetic.
import { GraphBuilder } from '../../graph/builder.js'
import type { Graph } from '../../graph/graph.js'
import { localView } from '../../rank/local-view/local-view.js'
import type { RankOptions } from '../../rank/options.js'
import { rank } from '../../rank/rank.js'
import type { Score } from '../../rank/result.js'
import type { RawVector, Sources } from '../../rank/search/sources.js'
import { DEFAULT_PIN_RADIUS } from '../../service/views/local-views.js'
import type { Population } from '../population.js'
import type { Weights } from '../simulator/simulation.js'

const TOLERANCE = 1e-9

export function graphOf(population: Population): Graph {
  const builder = new GraphBuilder()
  for (const [name, ratings] of population) {
    const author = builder.intern(name)
    for (const [subject, value] of ratings) builder.add(author, builder.intern(subject), value)
  }
  return builder.build()
}

/** PageRank and DirichletRank jump to everyone alike, as published. The other two jump to the hubs. */
export function centralModels(hubs: Weights, damping: number): Record<string, RankOptions> {
  return {
    PageRank: { algorithm: 'pagerank', damping },
    EigenTrust: { algorithm: 'eigentrust', damping, pretrust: hubs },
    DirichletRank: { algorithm: 'dirichletrank' },
    'Two-stage': { algorithm: 'twostage', damping, pretrust: hubs },
  }
}

/** Gives any peer's local view as its daemon would, with every statement at hand. */
export class LocalViews {
  private readonly graph: Graph
  private requested: RawVector | undefined
  private readonly sources: Sources

  constructor(
    private readonly population: Population,
    private readonly damping: number,
  ) {
    this.graph = graphOf(population)
    this.sources = {
      model: { damping },
      canRate: (id) => population.has(id),
      ratingsOf: (author) => {
        const ratings = population.get(author) ?? new Map<string, number>()
        return { subjects: [...ratings.keys()], values: Float64Array.from(ratings.values()) }
      },
      vectorOf: () => undefined,
      requestedVector: () => this.requested,
    }
  }

  of(self: string, pins?: Weights): Score[] {
    const personal = this.vectorFrom(new Map([[self, 1]]))
    const search = localView(this.sources, { self, personal, pins, pinRadius: DEFAULT_PIN_RADIUS })
    let step = search.next()
    while (!step.done) {
      if ('vectorFrom' in step.value) this.requested = this.vectorFrom(step.value.vectorFrom)
      step = search.next('raters' in step.value ? this.ratersOf(step.value.raters) : undefined)
    }
    return step.value.scores
  }

  private ratersOf(subjects: readonly string[]): string[] {
    const sought = new Set(subjects)
    return [...this.population].filter(([, given]) => [...given.keys()].some((id) => sought.has(id))).map(([id]) => id)
  }

  private vectorFrom(pretrust: Weights): RawVector {
    const { scores } = rank(this.graph, { pretrust, raw: true, damping: this.damping, tolerance: TOLERANCE })
    const columnOf = (column: 'score' | 'distrust'): Weights =>
      new Map(scores.filter((entry) => entry[column] > 0).map((entry) => [entry.id, entry[column]]))
    return { trust: columnOf('score'), distrust: columnOf('distrust'), errorBound: TOLERANCE }
  }
}

/** A group's share of all positive scores. */
export function shareOf(scores: readonly Score[], group: ReadonlySet<string>): number {
  let [theirs, total] = [0, 0]
  for (const { id, score } of scores) {
    total += Math.max(score, 0)
    if (group.has(id)) theirs += Math.max(score, 0)
  }
  return theirs / total
}
