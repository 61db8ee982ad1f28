import { expect, test } from 'vitest'
import { applyHalfLife } from '../../src/rank/half-life.js'

test('ratings halve with their age, counted from the newest', () => {
  const ratings = [
    { subject: 'a', value: 8, time: 1000 },
    { subject: 'b', value: -8, time: 1020 },
    { subject: 'c', value: 8, time: 1030 },
  ]
  expect(applyHalfLife(ratings, 10).map(({ subject, value }) => [subject, value])).toEqual([
    ['a', 1],
    ['b', -4],
    ['c', 8],
  ])
  expect(ratings[0].value).toBe(8)
  expect(applyHalfLife([], 10)).toEqual([])
})

test('an ancient rating keeps its sign', () => {
  const ratings = [
    { value: -1, time: 0 },
    { value: 1, time: 1e12 },
  ]
  expect(applyHalfLife(ratings, 1)[0].value).toBeLessThan(0)
})

test.each([0, -1, Number.NaN])('a half-life of %d is refused', (halfLifeMs) => {
  expect(() => applyHalfLife([], halfLifeMs)).toThrow(/half-life must be a positive/)
})
