import fc from 'fast-check'
import { expect, test } from 'vitest'
import {
  amplification,
  auc,
  kendallDistance,
  l1Distance,
  pairwiseOrderedness,
  precision,
  rankBuckets,
  recall,
} from '../../../src/rank/evaluation/index.js'

const numbered = (values) => new Map(values.map((value, i) => [String(i + 1), value]))
const pairsOf = (items) => items.flatMap((a, i) => items.slice(i + 1).map((b) => [a, b]))
const coarse = fc.integer({ min: -2, max: 4 })

test('the ignorant trust function on seven pages, four of them good', () => {
  const scores = numbered([1, 0.5, 1, 0.5, 0.5, 0, 0.5])
  const verdicts = numbered([true, true, true, true, false, false, false])
  expect(pairwiseOrderedness(scores, verdicts)).toBeCloseTo(17 / 21, 12)
  expect(precision(scores, verdicts, 0.5)).toBe(1)
  expect(precision(scores, verdicts, 0)).toBeCloseTo(4 / 6, 12)
  expect(recall(scores, verdicts, 0.5)).toBe(0.5)
  expect(auc(scores, verdicts)).toBeCloseTo(10 / 12, 12)
})

test('AUC and orderedness equal a count over all pairs', () => {
  const property = fc.property(fc.array(fc.tuple(coarse, fc.boolean()), { minLength: 2, maxLength: 40 }), (cases) => {
    const [scores, verdicts] = [0, 1].map((column) => numbered(cases.map((row) => row[column])))
    const gaps = pairsOf(cases)
      .filter(([a, b]) => a[1] !== b[1])
      .map(([a, b]) => (a[1] ? a[0] - b[0] : b[0] - a[0]))
    const wins = gaps.reduce((sum, gap) => sum + (Math.sign(gap) + 1) / 2, 0)
    expect(auc(scores, verdicts)).toBe(gaps.length === 0 ? null : wins / gaps.length)
    const mistakes = gaps.filter((gap) => gap <= 0).length
    expect(pairwiseOrderedness(scores, verdicts)).toBeCloseTo(1 - mistakes / pairsOf(cases).length, 12)
  })
  fc.assert(property, { seed: 1 })
})

test('Kendall distance equals a count over all pairs', () => {
  const property = fc.property(fc.array(fc.tuple(coarse, coarse), { minLength: 2, maxLength: 40 }), (cases) => {
    const costs = pairsOf(cases).map(([a, b]) => Math.abs(Math.sign(a[0] - b[0]) - Math.sign(a[1] - b[1])) / 2)
    const [first, second] = [0, 1].map((column) => numbered(cases.map((row) => row[column])))
    expect(kendallDistance(first, second)).toBeCloseTo(costs.reduce((a, b) => a + b) / costs.length, 12)
  })
  fc.assert(property, { seed: 2 })
})

test('Kendall distance counts more pairs than 32 bits hold', () => {
  const rising = Array.from({ length: 100_000 }, (_, i) => i)
  expect(kendallDistance(numbered(rising), numbered(rising.toReversed()))).toBe(1)
})

test('plain objects and the verdicts of TrustRank are taken too', () => {
  expect(auc({ a: 2, b: 1, constructor: 3 }, { a: 'good', b: 'bad', constructor: 'bad', toString: 'bad' })).toBe(2 / 3)
  expect(() => auc('a', {})).toThrow(/A ranking must be a map/)
})

test('a subject that is left out has 0', () => {
  const before = [
    { id: '__proto__', score: 0.75 },
    { id: 'b', score: 0.25 },
  ]
  const after = new Map([
    ['b', 0.5],
    ['c', 0.5],
  ])
  expect(l1Distance(before, after)).toBe(1.5)
  expect(amplification(before, after, ['b'])).toBe(2)
  expect(amplification(before, after, ['b', 'c', 'c'])).toBe(4)
  expect(amplification(before, after, ['c'])).toBeNull()
})

test('buckets hold equal shares of the score, or copy the sizes of another ranking', () => {
  const scores = numbered([0.4, 0.1, 0.25, 0.25, 0])
  expect(rankBuckets(scores, { count: 2 })).toEqual([
    ['1', '3'],
    ['4', '2', '5'],
  ])
  expect(rankBuckets(scores, { count: 2, sizedLike: numbered([0, 9, 1]) })).toEqual([['1'], ['3', '4', '2', '5']])
  expect(rankBuckets(numbered(Array(20).fill(0.05))).map((bucket) => bucket.length)).toEqual(Array(20).fill(1))
})

test('a measure that is not defined is null, and bad input is named', () => {
  const none = new Map()
  expect([auc(none, none), pairwiseOrderedness(none, none), precision(none, none, 0), recall(none, none, 0)]).toEqual(
    Array(4).fill(null),
  )
  expect(kendallDistance(none, none)).toBe(0)
  expect(() => l1Distance(numbered([Number.NaN]), none)).toThrow(/score of "1" is not a finite/)
  expect(() => auc(none, numbered(['evil']))).toThrow(/verdict on "1"/)
  expect(() => recall(none, none, Number.NaN)).toThrow(/threshold/)
  expect(() => rankBuckets(numbered([-1]))).toThrow(/negative score of "1"/)
  expect(() => rankBuckets(none, { count: 0 })).toThrow(/number of buckets/)
})
