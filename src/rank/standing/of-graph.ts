// The standing of the ids in a graph, for `rank`.
import type { Graph } from '../../graph/graph.js'
import type { Equation } from '../equation.js'
import type { Outcome } from '../models/outcome.js'
import { followMatrix } from '../models/ratings.js'
import { seedsOf } from '../models/trustrank.js'
import type { Settings } from '../settings.js'
import { scale, sumOf } from '../vectors.js'
import { complaintsIn } from './complaints.js'
import { DAY_MS } from './fade.js'
import { defaultPrior } from './formula.js'
import type { Dates, RatingNetwork } from './network.js'
import { countScored, findStandings, shareOfTrust } from './standing.js'

function datesOf({ times }: Graph, complaintPlaces: Uint32Array, { fadeDays, warnings }: Settings): Dates | undefined {
  if (fadeDays === undefined) return undefined
  const undated = times?.reduce((count, time) => (Number.isNaN(time) ? count + 1 : count), 0)
  if (times === undefined || undated === times.length) {
    warnings.push('The ratings have no dates, so the fade has no effect.')
    return undefined
  }
  if (undated) warnings.push(`Ratings that have no date do not fade: ${undated} of ${times.length}.`)
  const follows = times.map((time) => time / DAY_MS)
  const complaints = Float64Array.from(complaintPlaces, (place) => follows[place])
  return { days: { follows, complaints }, fadeDays, today: Date.now() / DAY_MS, mayBeWild: true }
}

/**
 * The source whose solution is the scores themselves: it supplies just what they lose in one step. The solver's own
 * vector cannot tell, since it may be any multiple of the answer.
 */
function sourceOfScores({ matrix, source }: Equation, scores: Float64Array): Float64Array {
  const { offsets, targets, values, scales, keepsSelf } = matrix
  let lost = 0
  for (let row = 0; row < scores.length; row++) {
    let sum = 0
    for (let k = offsets[row], end = offsets[row + 1]; k < end; k++) {
      if (values[k] > 0 && (keepsSelf || targets[k] !== row)) sum += values[k]
    }
    lost += scores[row] * (1 - sum * (scales ? scales[row] : 1))
  }
  return scale(source.slice(), lost / sumOf(source))
}

/** Where the scores are not a walk along the ratings, they stay as they are, and a say scales only complaints. */
function flowOf(
  graph: Graph,
  { scores, solved }: Outcome,
  { algorithm }: Settings,
): Pick<RatingNetwork, 'source' | 'follows' | 'solve'> {
  if (solved && algorithm !== 'inverse-pagerank') {
    const { equation } = solved
    return {
      follows: equation.matrix,
      source: equation.normalised ? sourceOfScores(equation, scores) : equation.source,
    }
  }
  const { matrix } = followMatrix(graph, { damping: 1, mu: 0, keepsSelf: false })
  return { follows: matrix, source: new Float64Array(scores.length), solve: () => scores }
}

/** The standing of each row, or nothing where the settings make it follow from `score` and `distrust` alone. */
export function standingsIn(graph: Graph, outcome: Outcome, settings: Settings): Float64Array | undefined {
  if (settings.standing === 'shares') return undefined
  const complaints = complaintsIn(graph)
  const { offsets, targets } = complaints
  const starts = settings.algorithm === 'hits' ? undefined : seedsOf(graph.ids, settings).weights
  const self = starts && countScored(starts) === 1 ? starts.findIndex((weight) => weight > 0) : undefined
  const flow = flowOf(graph, outcome, settings)
  const fixed = outcome.solved?.equation.fixed
  // A boundary value overrules a ban, as a pin does in the local view.
  const isBanned = (subject: number): boolean => !(fixed?.has(subject) && flow.source[subject] > 0)
  const isScaled = !settings.raw && flow.solve === undefined
  return findStandings({
    ...flow,
    size: graph.ids.length,
    complaints,
    masses: outcome.scores,
    isOwn: (author) => starts === undefined || starts[author] > 0 || fixed?.has(author) === true,
    bans:
      self === undefined
        ? undefined
        : { by: self, subjects: targets.subarray(offsets[self], offsets[self + 1]).filter(isBanned) },
    priorFor: isScaled ? shareOfTrust(settings.prior) : (trust) => settings.prior ?? defaultPrior(countScored(trust)),
    dates: datesOf(graph, complaints.places, settings),
  }).standing
}
