import { expect, test } from 'vitest'
import { seededRandom } from '../../src/graph/random.js'
import { putInOrder } from '../../src/rank/order.js'
import { MIN_KERNEL_ENTRIES } from '../../src/rank/solvers/kernel.js'

test.each([50, MIN_KERNEL_ENTRIES + 500])('orders %d scores of any sign and size, with ties by id', (size) => {
  const random = seededRandom(size)
  const kinds = [
    () => 0,
    () => random() - 0.5,
    () => (random() - 0.5) * 10 ** (-200 * random()),
    () => Math.floor(size * random() * 0.05),
    () => 1 + 1e-9 * Math.floor(20 * random()),
  ]
  const scores = Float64Array.from({ length: size }, () => kinds[Math.floor(kinds.length * random())]())
  const ids = Array.from(scores, (_, row) => String(row))
  const expected = ids.toSorted((a, b) => scores[b] - scores[a] || (a < b ? -1 : 1))
  const outcome = { scores, errorBound: 0, converged: true, iterations: 1 }
  expect(Array.from(putInOrder(ids, outcome, { tolerance: 1e-9 }).order, String)).toEqual(expected)
})
