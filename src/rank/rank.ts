import type { Graph } from '../graph/graph.js'
import type { Edge } from '../graph/rating.js'
import { checkOption, oneOf } from '../util/options.js'
import { toGraph } from './inputs.js'
import { hits } from './models/hits.js'
import type { Outcome } from './models/outcome.js'
import { distrustOf, undirected } from './models/ratings.js'
import { spreadTrust } from './models/trustrank.js'
import { keepsSelfRatings, rankByWalk } from './models/walks.js'
import { type RankOptions, SEED_METHODS, type SeedOptions } from './options.js'
import { putInOrder } from './order.js'
import type { RankResult, RankScore } from './result.js'
import { type Settings, toSettings } from './settings.js'
import { defaultPrior, standingOf } from './standing/formula.js'
import { standingsIn } from './standing/of-graph.js'
import { countScored } from './standing/standing.js'
import { remember } from './start.js'
import { hasNegative } from './vectors.js'

const DEFAULT_SEED_COUNT = 20

function runModel(graph: Graph, settings: Settings): Outcome {
  if (settings.algorithm === 'hits') return hits(graph, settings)
  return settings.rule === 'pagerank' ? rankByWalk(graph, settings) : spreadTrust(graph, settings)
}

function shortfallOf({ errorBound, iterations }: Outcome, { tolerance, maxIterations, solver }: Settings): string {
  const count = `${iterations} iteration${iterations === 1 ? '' : 's'}`
  if (errorBound === null) return `The scores were still moving after ${count}.`
  const cause = iterations >= maxIterations ? 'which is the limit' : `when the solver ${solver} could get no closer`
  const bound = `The error bound is ${errorBound.toPrecision(2)}, above the tolerance of ${tolerance}`
  return `The scores have not converged after ${count}, ${cause}. ${bound}.`
}

function listScores(graph: Graph, outcome: Outcome, order: Uint32Array, settings: Settings): RankScore[] {
  const { scores, hubs } = outcome
  const isSigned = hasNegative(graph.values)
  // This comes first, because its solves use the scratch memory in which the distrust lies.
  const standings = isSigned || settings.fadeDays !== undefined ? standingsIn(graph, outcome, settings) : undefined
  const distrusts = isSigned ? distrustOf(graph, scores, keepsSelfRatings(settings.algorithm)) : undefined
  const prior = settings.prior ?? defaultPrior(countScored(scores))
  const list = new Array<RankScore>(order.length)
  for (let place = 0; place < order.length; place++) {
    const row = order[place]
    const score = scores[row]
    const distrust = distrusts ? distrusts[row] : 0
    const standing = standings ? standings[row] : standingOf(score, distrust, prior)
    const entry = { id: graph.ids[row], score, distrust, standing }
    list[place] = hubs ? { ...entry, hub: hubs[row], authority: score } : entry
  }
  return list
}

/**
 * Scores every id in the ratings, best first. It runs synchronously.
 * @throws TrustmeshError with the code `INVALID_INPUT` for a wrong rating or option.
 *
 * @example
 * ```js
 * import { rank } from 'trustmesh/rank'
 *
 * const ratings = [
 *   { from: 'alice', to: 'bob', value: 3 },
 *   { from: 'bob', to: 'carol' },
 * ]
 * const { scores } = rank(ratings, { pretrust: ['alice'] })
 * console.log(scores[1].id) // bob
 * ```
 */
export function rank(ratings: Graph | Iterable<Edge>, options: RankOptions = {}): RankResult {
  const settings = toSettings(options)
  const { warnings } = settings
  const given = toGraph(ratings, settings)
  const began = performance.now()
  const graph = settings.undirected ? undirected(given) : given
  const found = runModel(graph, settings)
  const solveSeconds = (performance.now() - began) / 1000
  const { order, outcome } = putInOrder(graph.ids, found, settings)
  const { errorBound, converged, iterations } = outcome
  if (!converged && settings.iterations === undefined) warnings.push(shortfallOf(outcome, settings))
  const scores = listScores(graph, outcome, order, settings)
  remember(scores, { ids: graph.ids, vector: found.scores, solved: found.solved?.residual && found.solved })
  return { scores, errorBound, converged, iterations, warnings, solveSeconds }
}

/**
 * Proposes whom to vet as seeds of TrustRank, the most useful first.
 *
 * @example
 * ```js
 * import { proposeSeeds } from 'trustmesh/rank'
 *
 * const links = ['a', 'b', 'c'].map((to) => ({ from: 'directory', to }))
 * console.log(proposeSeeds(links, { top: 1 }).scores[0].id) // directory
 * ```
 */
export function proposeSeeds(ratings: Graph | Iterable<Edge>, options: SeedOptions = {}): RankResult {
  const { method = 'inverse-pagerank', top = DEFAULT_SEED_COUNT, ...rest } = options
  checkOption('method', method, oneOf(SEED_METHODS))
  return rank(ratings, { ...rest, algorithm: method, top })
}
