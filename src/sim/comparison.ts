import { GraphBuilder } from '../graph/builder.js'
import type { Graph } from '../graph/graph.js'
import { compareSubjects } from '../graph/subject.js'
import { rank } from '../rank/rank.js'
import { DEFAULT_DAMPING, type Result } from '../rank/result.js'
import type { Model } from '../records/record.js'
import type { Population } from './population.js'

/** One peer's view, with its distance from the scores that `rank` gives for all the ratings together. */
export interface CheckedResult extends Result {
  /** The L1 distance between these scores and those of a central solution. */
  error: number
}

/** The two views of one peer of a testnet. Subjects appear by name, not by peer id. */
export interface PeerReport {
  /** The peer's name. */
  id: string
  personal: CheckedResult
  global: CheckedResult
}

/** The views of all peers of a testnet, and the traffic that it took to reach them. */
export interface NetworkReport {
  peers: PeerReport[]
  /** What all peers sent on the records protocol. */
  messages: number
  bytes: number
}

/** How far the central solution may itself be from the exact one. */
export const CENTRAL_TOLERANCE = 1e-12

/** What the rank engine finds when it is given everyone's ratings at once. */
export class CentralSolution {
  private readonly graph: Graph

  constructor(
    population: Population,
    private readonly model: Model = { damping: DEFAULT_DAMPING, mu: 0 },
  ) {
    const builder = new GraphBuilder()
    for (const [author, ratings] of population) {
      const from = builder.intern(author)
      for (const [subject, value] of ratings) builder.add(from, builder.intern(subject), value)
    }
    this.graph = builder.build()
  }

  /** As near as rounding allows, since a small network's bounds are little more than rounding too. */
  scoresFrom(pretrust: ReadonlyMap<string, number>): Map<string, number> {
    const { damping, mu } = this.model
    const model = mu > 0 ? ({ algorithm: 'twostage', mu } as const) : {}
    const { scores } = rank(this.graph, { ...model, pretrust, damping, tolerance: Number.EPSILON })
    return new Map(scores.map(({ id, score }) => [id, score]))
  }
}

/** The L1 distance. A subject that one side leaves out has 0 there. */
export function distanceFrom(central: ReadonlyMap<string, number>, scores: Result['scores']): number {
  const listed = new Set(scores.map(({ id }) => id))
  let distance = scores.reduce((sum, { id, score }) => sum + Math.abs(score - (central.get(id) ?? 0)), 0)
  for (const [id, score] of central) if (!listed.has(id)) distance += score
  return distance
}

/** Puts names in place of peer ids, and measures the distance from the central scores. */
export function checkResult(
  { scores, errorBound, converged }: Result,
  nameOf: (id: string) => string,
  central: ReadonlyMap<string, number>,
): CheckedResult {
  const named = scores.map((entry) => ({ ...entry, id: nameOf(entry.id) }))
  named.sort((a, b) => b.score - a.score || compareSubjects(a.id, b.id))
  return { scores: named, errorBound, converged, error: distanceFrom(central, named) }
}

export function isBoundTrue({ error, errorBound }: CheckedResult): boolean {
  return error <= errorBound + CENTRAL_TOLERANCE
}
