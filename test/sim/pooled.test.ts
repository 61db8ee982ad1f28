import { expect, test } from 'vitest'
import { PooledRatings } from '../../src/sim/federation/pooled.js'

function compare(scores, errorBound, quota) {
  const pooled = new PooledRatings(quota)
  pooled.add('a', 'b', 1)
  pooled.add('b', 'a', 1)
  const members = Object.entries(scores).map(([id, score]) => ({ scores: [{ id, score }], errorBound }))
  return pooled.compare({ members }, {})
}

test("a federation's scores are judged against the pooled ratings", () => {
  expect(compare({ a: 0.55, b: 0.45 }, 0.11)).toEqual({ error: expect.closeTo(0.1, 9), isBoundTrue: true })
  expect(compare({ a: 0.55, b: 0.45 }, 0.09)).toMatchObject({ isBoundTrue: false })
  expect(compare({ a: 0.5 }, 0.1)).toEqual({ error: expect.closeTo(0.5, 9), isBoundTrue: false })
})

test('too many ratings are not compared', () => {
  expect(compare({ a: 0.5, b: 0.5 }, 0.1, 2)).toMatchObject({ isBoundTrue: true })
  expect(compare({ a: 0.5, b: 0.5 }, 0.1, 1)).toBeUndefined()
})
