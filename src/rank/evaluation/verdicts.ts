import { quote, TrustmeshError } from '../../errors.js'
import type { ById, Verdict } from '../options.js'
import { asMap, type Ranking, toScoreMap } from './ranking.js'

/** What is known of some subjects: `good` or true, and `bad` or false. Only these are measured. */
export type Verdicts = ById<Verdict | boolean>

/** The scores that the good and the bad cases got. */
export interface Outcomes {
  good: number[]
  bad: number[]
}

function splitByVerdict(ranking: Ranking, verdicts: Verdicts): Outcomes {
  const scores = toScoreMap(ranking)
  const outcomes: Outcomes = { good: [], bad: [] }
  for (const [id, given] of asMap(verdicts, 'Verdicts')) {
    const verdict = given === true ? 'good' : given === false ? 'bad' : given
    if (verdict !== 'good' && verdict !== 'bad') {
      throw new TrustmeshError('INVALID_INPUT', `The verdict on ${quote(id)} must be good or bad, not ${quote(given)}`)
    }
    outcomes[verdict].push(scores.get(id) ?? 0)
  }
  return outcomes
}

/** Of all pairs of a good and a bad case, how many have the good one ahead, and how many are tied. */
function countPairs({ good, bad }: Outcomes): { ahead: number; tied: number } {
  const sortedBad = Float64Array.from(bad).sort()
  let [ahead, tied, below, notAbove] = [0, 0, 0, 0]
  for (const score of Float64Array.from(good).sort()) {
    while (below < sortedBad.length && sortedBad[below] < score) below++
    while (notAbove < sortedBad.length && sortedBad[notAbove] <= score) notAbove++
    ahead += below
    tied += notAbove - below
  }
  return { ahead, tied }
}

function share(part: number, whole: number): number | null {
  return whole === 0 ? null : part / whole
}

function countAbove(scores: readonly number[], threshold: number): number {
  if (typeof threshold !== 'number' || Number.isNaN(threshold)) {
    throw new TrustmeshError('INVALID_INPUT', `A threshold must be a number, not ${quote(threshold)}`)
  }
  return scores.filter((score) => score > threshold).length
}

export function aucOf(outcomes: Outcomes): number | null {
  const { ahead, tied } = countPairs(outcomes)
  return share(ahead + tied / 2, outcomes.good.length * outcomes.bad.length)
}

/** The chance that a good subject outranks a bad one, with a tie as half. Null unless there are both kinds. */
export function auc(ranking: Ranking, verdicts: Verdicts): number | null {
  return aucOf(splitByVerdict(ranking, verdicts))
}

/**
 * TrustRank's measure: the share of all pairs of judged subjects in which no bad subject scores as high as a good one.
 * Null for fewer than two verdicts.
 */
export function pairwiseOrderedness(ranking: Ranking, verdicts: Verdicts): number | null {
  const outcomes = splitByVerdict(ranking, verdicts)
  const count = outcomes.good.length + outcomes.bad.length
  const pairs = (count * (count - 1)) / 2
  const mistakes = outcomes.good.length * outcomes.bad.length - countPairs(outcomes).ahead
  return share(pairs - mistakes, pairs)
}

/** The share of good subjects among the judged ones that score above `threshold`. Null where none does. */
export function precision(ranking: Ranking, verdicts: Verdicts, threshold: number): number | null {
  const { good, bad } = splitByVerdict(ranking, verdicts)
  const accepted = countAbove(good, threshold)
  return share(accepted, accepted + countAbove(bad, threshold))
}

/** The share of the good subjects that score above `threshold`. Null where none is good. */
export function recall(ranking: Ranking, verdicts: Verdicts, threshold: number): number | null {
  const { good } = splitByVerdict(ranking, verdicts)
  return share(countAbove(good, threshold), good.length)
}
