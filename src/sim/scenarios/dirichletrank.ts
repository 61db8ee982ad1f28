// The experiments of Wang, Tao, Sun, Shakery and Zhai, "DirichletRank: Solving the Zero-One Gap Problem of PageRank",
// sections 4.2, 4.3.2 and 4.3.3. Their places in the ranking are scaled to the size of the graph.
import { TrustmeshError } from '../../errors.js'
import { GraphBuilder } from '../../graph/builder.js'
import { generateGraph } from '../../graph/generate.js'
import type { Graph } from '../../graph/graph.js'
import { seededRandom } from '../../graph/random.js'
import { kendallDistance, l1Distance } from '../../rank/evaluation/index.js'
import { rank } from '../../rank/rank.js'
import type { Score } from '../../rank/result.js'
import type { ScenarioOptions, ScenarioResult, Table } from './scenario.js'

const BOGUS_COUNTS = [1, 5, 10, 30]
const DELETED_SHARES = [0.1, 0.3, 0.5, 0.7]
const TARGETS = 10
const PAIRS = 100
const MIN_NODES = 4 * PAIRS
const DEFAULT_NODES = 20_000
const EDGES_PER_NODE = 10

type Link = readonly [from: string, to: string]

/** The graph's positive links with weight 1 and no self-links, as on the web, less some and plus some. */
function rewire(graph: Graph, keeps: (from: string) => boolean, added: readonly Link[] = []): Graph {
  const { ids, offsets, targets, values } = graph
  const builder = new GraphBuilder()
  for (const id of ids) builder.intern(id)
  for (let from = 0; from < ids.length; from++) {
    for (let k = offsets[from]; k < offsets[from + 1]; k++) {
      if (values[k] > 0 && targets[k] !== from && keeps(ids[from])) builder.add(from, targets[k])
    }
  }
  for (const [from, to] of added) builder.add(builder.intern(from), builder.intern(to))
  return builder.build()
}

/** One algorithm's results on the clean graph, and what each change does to them. */
class Baseline {
  private readonly scores: Score[]

  constructor(
    private readonly graph: Graph,
    private readonly rankOf: (graph: Graph) => Score[],
  ) {
    this.scores = rankOf(graph)
  }

  withBogusPages(count: number): number[] {
    const places = this.spread(TARGETS)
    const links = places.flatMap((place) => {
      const { id } = this.scores[place]
      // No id from a file is likely to begin with a zero byte.
      const pages = Array.from({ length: count }, (_, page) => `\0${place} ${page}`)
      return pages.flatMap((page): Link[] => [
        [id, page],
        [page, id],
      ])
    })
    return this.gainOf(places, links)
  }

  withCollusion(isLinked: boolean): number[] {
    const places = this.spread(PAIRS).flatMap((place) => [place, place + 1])
    const links = places.map((place, i): Link => [this.scores[place].id, this.scores[places[i ^ 1]].id])
    return this.gainOf(places, isLinked ? links : [])
  }

  distancesTo(thinned: Graph): number[] {
    const scores = this.rankOf(thinned)
    return [l1Distance(this.scores, scores), kendallDistance(this.scores, scores)]
  }

  private spread(count: number): number[] {
    return Array.from({ length: count }, (_, i) => Math.floor(((i + 1) * this.scores.length) / (count + 1)))
  }

  /** The mean factor by which the scores at these places grow, and the mean number of places that they climb. */
  private gainOf(places: readonly number[], links: readonly Link[]): number[] {
    const before = new Map(places.map((place) => [this.scores[place].id, place]))
    let [factors, climbed] = [0, 0]
    this.rankOf(rewire(this.graph, (from) => !before.has(from), links)).forEach(({ id, score }, place) => {
      const earlier = before.get(id)
      if (earlier === undefined) return
      factors += score / this.scores[earlier].score
      climbed += earlier - place
    })
    return [factors / places.length, climbed / places.length]
  }
}

export function dirichletRankExperiments(given: Graph | undefined, options: ScenarioOptions): ScenarioResult {
  const { seed, damping, peers: nodes = DEFAULT_NODES, onProgress } = options
  const size = given?.ids.length ?? nodes
  if (size < MIN_NODES) {
    throw new TrustmeshError('INVALID_INPUT', `These experiments need at least ${MIN_NODES} ids, and there are ${size}`)
  }
  const graph = rewire(given ?? generateGraph({ nodes, edges: EDGES_PER_NODE * nodes, seed }), () => true)
  const mu = options.mu || undefined
  const baselines = [
    new Baseline(graph, (changed) => rank(changed, { algorithm: 'pagerank', damping }).scores),
    new Baseline(graph, (changed) => rank(changed, { algorithm: 'dirichletrank', mu }).scores),
  ]
  const columns = ['PageRank', 'DirichletRank']
  const tableOf = (title: string, heading: string, unit: Table['unit'] = 'number'): Table => ({
    title,
    unit,
    heading,
    columns,
    rows: [],
  })
  const addRows = (tables: Table[], label: string, measure: (baseline: Baseline) => number[]): void => {
    onProgress?.(label)
    const measured = baselines.map(measure)
    for (const [i, { rows }] of tables.entries()) rows.push({ label, values: measured.map((values) => values[i]) })
  }

  const spam = [
    tableOf("Factor by which a spammer's score grows", 'spam'),
    tableOf('Places that a spammer climbs', 'spam', 'count'),
  ]
  for (const count of BOGUS_COUNTS) {
    addRows(spam, `${count} bogus ${count === 1 ? 'page' : 'pages'}`, (baseline) => baseline.withBogusPages(count))
  }
  addRows(spam, 'pairs, no links', (baseline) => baseline.withCollusion(false))
  addRows(spam, 'pairs, colluding', (baseline) => baseline.withCollusion(true))

  const stability = [
    tableOf('L1 distance after deleting links', 'deleted'),
    tableOf('Kendall distance after deleting links', 'deleted'),
  ]
  const random = seededRandom(seed)
  for (const share of DELETED_SHARES) {
    const thinned = rewire(graph, () => random() >= share)
    addRows(stability, `${Math.round(100 * share)}%`, (baseline) => baseline.distancesTo(thinned))
  }
  const note = `${size} ids and ${graph.offsets[size]} links, without weights, self-links or negative ratings.`
  return { tables: [...spam, ...stability], notes: [note], failures: [] }
}
