import { expect, test } from 'vitest'
import { RatingTable } from '../../src/federation/protocol/ratings.js'
import { readRatings } from '../../src/formats/index.js'
import { buildGraph } from '../../src/graph/builder.js'
import { seededRandom } from '../../src/graph/random.js'
import { sumRatings } from '../../src/graph/rating-sum.js'
import { toPopulation } from '../../src/sim/population.js'

test.each([
  [[0.1, 0.2, -0.3], 0],
  [[0.3, -0.1, -0.2], 0],
  [[1.1e-20, 2.2e-20, -3.3e-20], 0],
  [[1e12, -1e12, 0.3], 0.3],
  [[1e16, 1, -1e16], 1],
  [[1.7e308, 5e-324, -1.7e308], 5e-324],
  [[1.7e308, 1.7e308, -1.7e308], 1.7e308],
  [[1.7e308, 1.7e308], Number.POSITIVE_INFINITY],
  [[-0, -0], 0],
])('%j add up to %d', (values, sum) => {
  expect([sumRatings(values), sumRatings(values.toReversed())]).toEqual([sum, sum])
})

test('decimals of any size add up as their digits do', () => {
  const random = seededRandom(1)
  for (let trial = 0; trial < 2000; trial++) {
    const exponent = Math.floor(40 * random()) - 25
    const digits = Array.from({ length: 12 }, () => Math.round((random() - 0.5) * 10 ** Math.ceil(14 * random())))
    const total = digits.reduce((sum, part) => sum + part, 0)
    expect(sumRatings(digits.map((part) => Number(`${part}e${exponent}`)))).toBe(Number(`${total}e${exponent}`))
  }
})

test('repeats that cancel leave 0 in a graph, an import, a testnet and a federation', async () => {
  const values = [0.1, 0.2, -0.3]
  const ratings = values.map((value) => ({ from: 'a', to: 'b', value }))
  expect([...buildGraph(ratings).values]).toEqual([0])
  expect(await readRatings(Buffer.from('b,0.1\nb,0.2\nb,-0.3\n'))).toEqual([{ subject: 'b', value: 0 }])
  expect(toPopulation({ ratings }).get('a').get('b') ?? 0).toBe(0)
  const table = new RatingTable()
  const pair = ['a', 'b'].map((name) => table.names.internText(name))
  const batch = { pairs: Uint32Array.from(values.flatMap(() => pair)), values: Float64Array.from(values) }
  expect([...table.merge([batch]).rows.values]).toEqual([0])
})
