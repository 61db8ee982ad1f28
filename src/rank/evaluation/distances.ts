import { type Ranking, toScoreMap } from './ranking.js'

/** Both rankings' scores of every subject that either has. */
function pairUp(first: Ranking, second: Ranking): [number, number][] {
  const [a, b] = [toScoreMap(first), toScoreMap(second)]
  return Array.from(new Set([...a.keys(), ...b.keys()]), (id) => [a.get(id) ?? 0, b.get(id) ?? 0])
}

/** The sum over all subjects of the gap between their two scores. */
export function l1Distance(first: Ranking, second: Ranking): number {
  return pairUp(first, second).reduce((sum, [a, b]) => sum + Math.abs(a - b), 0)
}

function countTiedPairs(length: number, tiesPrevious: (position: number) => boolean): number {
  let [pairs, run] = [0, 0]
  for (let position = 1; position < length; position++) {
    run = tiesPrevious(position) ? run + 1 : 0
    pairs += run
  }
  return pairs
}

/** Sorts `values` by merging, and returns how many pairs were in the wrong order. */
function sortCountingInversions(values: Float64Array, spare: Float64Array, start: number, end: number): number {
  if (end - start < 2) return 0
  const middle = (start + end) >>> 1
  let inversions = sortCountingInversions(values, spare, start, middle)
  inversions += sortCountingInversions(values, spare, middle, end)
  for (let i = start; i < middle; i++) spare[i] = values[i]
  for (let left = start, right = middle, out = start; left < middle; out++) {
    if (right < end && values[right] < spare[left]) {
      inversions += middle - left
      values[out] = values[right++]
    } else values[out] = spare[left++]
  }
  return inversions
}

/**
 * The share of pairs of subjects that the two rankings put in opposite order, from 0 to 1.
 * A pair that only one of them ties counts as half. It takes time n log n.
 */
export function kendallDistance(first: Ranking, second: Ranking): number {
  const pairs = pairUp(first, second).sort((p, q) => p[0] - q[0] || p[1] - q[1])
  const count = pairs.length
  if (count < 2) return 0
  const seconds = Float64Array.from(pairs, (pair) => pair[1])
  const tiedInFirst = countTiedPairs(count, (i) => pairs[i][0] === pairs[i - 1][0])
  const tiedInBoth = countTiedPairs(count, (i) => pairs[i][0] === pairs[i - 1][0] && seconds[i] === seconds[i - 1])
  const opposed = sortCountingInversions(seconds, new Float64Array(count), 0, count)
  const tiedInSecond = countTiedPairs(count, (i) => seconds[i] === seconds[i - 1])
  return (opposed + (tiedInFirst + tiedInSecond) / 2 - tiedInBoth) / ((count * (count - 1)) / 2)
}

/** By what factor the total score of `subjects` grew, as after an attack. Null where they had none before. */
export function amplification(before: Ranking, after: Ranking, subjects: Iterable<string>): number | null {
  const group = typeof subjects === 'string' ? [subjects] : [...new Set(subjects)]
  const [earlier, later] = [before, after]
    .map(toScoreMap)
    .map((scores) => group.reduce((sum, id) => sum + (scores.get(id) ?? 0), 0))
  return earlier === 0 ? null : later / earlier
}
