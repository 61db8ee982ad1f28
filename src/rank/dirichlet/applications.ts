import { GraphBuilder } from '../../graph/builder.js'
import type { Graph } from '../../graph/graph.js'
import { seededRandom } from '../../graph/random.js'
import type { Pretrust } from '../../graph/rating.js'
import { checkCount, checkRange } from '../../util/options.js'
import { type Ranking, toScoreMap } from '../evaluation/ranking.js'
import { DEFAULT_SAMPLES, MAX_SAMPLES, sampleByWeight } from '../local-view/sample.js'
import { checkDamping } from '../search/options.js'
import type { Sparse } from '../search/sparse.js'
import { approxDirichPR, type PushOptions } from './approx.js'
import { type RawResult, toRawScores } from './result.js'
import { numberIn, walkOf } from './walk.js'

/** The options of `prTrustedFriends`. */
export interface TrustedFriendsOptions extends PushOptions {
  /**
   * The paper's `ρ`: the share of all subjects, from the top, whose scores the others decide.
   * @default 0.1
   */
  fraction?: number
}

/** The options of `prValidation`. */
export interface ValidationOptions extends TrustedFriendsOptions {
  /**
   * How many peers to ask.
   * @default 16
   */
  samples?: number
  /**
   * The seed by which the sample is drawn.
   * @default 1
   */
  seed?: number
}

function personalRank(graph: Graph, pretrust: Pretrust, options: PushOptions): RawResult {
  return approxDirichPR(graph, { ...options, interior: graph.ids, pretrust })
}

/** Fixes the subjects in `fixed` at their values in `opinion`, and solves for all others. */
function rankAround(
  graph: Graph,
  self: string,
  fixed: ReadonlySet<string>,
  opinion: RawResult,
  options: PushOptions,
): RawResult {
  const boundary = opinion.scores.filter(({ id }) => fixed.has(id))
  const interior = graph.ids.filter((id) => !fixed.has(id))
  const solved = approxDirichPR(graph, { ...options, interior, pretrust: [self], boundary })
  return {
    scores: toRawScores(toScoreMap([...boundary, ...solved.scores])),
    errorBound: solved.errorBound + opinion.errorBound / (1 - checkDamping(options.damping)),
  }
}

/** Algorithms 2 and 3, which differ only in whom they ask. */
function rankWithAdvisers(
  graph: Graph,
  self: string,
  options: TrustedFriendsOptions,
  chooseAdvisers: (personal: Sparse) => Sparse,
): RawResult {
  const fraction = checkRange(options.fraction ?? 0.1, 'The fraction', 0, 1)
  const { scores, errorBound } = personalRank(graph, [self], options)
  const advisers = chooseAdvisers(toScoreMap(scores))
  if (advisers.size === 0) return { scores, errorBound }
  const top = scores.slice(0, Math.floor(fraction * graph.ids.length * (1 + Number.EPSILON)))
  // A raw vector is linear in its start, so one solve gives the average of all the advisers' vectors.
  return rankAround(graph, self, new Set(top.map(({ id }) => id)), personalRank(graph, advisers, options), options)
}

/**
 * PRTrustedFriends: the top of `self`'s ranking takes the values that its trustees give it, averaged by `self`'s
 * score of each, and the rest follows. `errorBound` takes that top and those weights as given.
 */
export function prTrustedFriends(graph: Graph, self: string, options: TrustedFriendsOptions = {}): RawResult {
  const walk = walkOf(graph)
  const { offsets, targets } = walk.forward
  const row = numberIn(walk, self)
  const friends = new Set(Array.from(targets.subarray(offsets[row], offsets[row + 1]), (friend) => graph.ids[friend]))
  return rankWithAdvisers(graph, self, options, (personal) => new Map([...personal].filter(([id]) => friends.has(id))))
}

/** PRValidation: as `prTrustedFriends`, for a newcomer, which asks a sample drawn by its own scores instead. */
export function prValidation(graph: Graph, self: string, options: ValidationOptions = {}): RawResult {
  const samples = checkCount(options.samples ?? DEFAULT_SAMPLES, 'The number of samples', 1, MAX_SAMPLES)
  const random = seededRandom(checkCount(options.seed ?? 1, 'The seed', 0))
  return rankWithAdvisers(graph, self, options, (personal) => sampleByWeight(personal, samples, random))
}

/** PRTrustNetwork: ranks a `wide` network, with the subjects of a `close` one fixed at `self`'s scores there. */
export function prTrustNetwork(close: Graph, wide: Graph, self: string, options: PushOptions = {}): RawResult {
  const opinion = personalRank(close, [self], options)
  return rankAround(wide, self, new Set(close.ids), opinion, options)
}

/**
 * PRInferRanking: ranks a `close` network, given a `ranking` of the `wide` one around it. As in the paper, only the
 * ratings within `close` and those that cross its edge count, so an outsider's whole value flows inwards.
 */
export function prInferRanking(
  close: Graph,
  wide: Graph,
  self: string,
  ranking: Ranking,
  options: PushOptions = {},
): RawResult {
  const inside = walkOf(close).numbers
  numberIn(walkOf(close), self)
  const { numbers, backward } = walkOf(wide)
  const builder = new GraphBuilder()
  const copyRow = (graph: Graph, row: number, keeps: (subject: string) => boolean): void => {
    const from = builder.intern(graph.ids[row])
    for (let k = graph.offsets[row]; k < graph.offsets[row + 1]; k++) {
      const subject = graph.ids[graph.targets[k]]
      if (keeps(subject)) builder.add(from, builder.intern(subject), graph.values[k])
    }
  }
  const raters = new Set<number>()
  for (const [id, row] of inside) {
    copyRow(close, row, () => true)
    const wideRow = numbers.get(id)
    if (wideRow === undefined) continue
    copyRow(wide, wideRow, (subject) => !inside.has(subject))
    for (let k = backward.offsets[wideRow]; k < backward.offsets[wideRow + 1]; k++) raters.add(backward.targets[k])
  }
  for (const rater of raters) if (!inside.has(wide.ids[rater])) copyRow(wide, rater, (subject) => inside.has(subject))
  const problem = { ...options, interior: close.ids, pretrust: [self], boundary: ranking }
  const { scores, errorBound } = approxDirichPR(builder.build(), problem)
  return { scores, errorBound }
}
