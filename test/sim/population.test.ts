import { expect, test } from 'vitest'
import { hubsOf, toPopulation } from '../../src/sim/population.js'

const edges = (text) => text.split(' ').map((row) => ({ from: row[0], to: row[1], value: Number(row.slice(2)) }))
const plain = (population) =>
  Object.fromEntries(Array.from(population, ([name, ratings]) => [name, Object.fromEntries(ratings)]))

test('the most active ids are kept, with their ratings of each other added up', () => {
  const ratings = edges('ab1 ab2 ba-1 bc1 ca1 cc5 da1')
  expect(plain(toPopulation({ ratings, peers: 3 }))).toEqual({ a: { b: 3 }, b: { a: -1, c: 1 }, c: { a: 1 } })
  expect(plain(toPopulation({ ratings, peers: 2 }))).toEqual({ a: { b: 3 }, b: { a: -1 } })
})

test('a seed gives one population, in which one honest rating reaches the fakes', () => {
  const generate = (seed) => plain(toPopulation({ peers: 12, sybils: 20, seed }))
  expect(generate(3)).toEqual(generate(3))
  expect(generate(3)).not.toEqual(generate(4))
  const honest = Object.entries(generate(3)).filter(([name]) => name.startsWith('peer-'))
  expect(honest).toHaveLength(12)
  expect(honest.flatMap(([, ratings]) => Object.keys(ratings)).filter((id) => id.startsWith('fake-'))).toHaveLength(1)
})

test('by default the hubs are the most praised, and fakes have no say in that', () => {
  expect([...hubsOf(toPopulation({ ratings: edges('ac1 bc1 ca1 da-1 ea-1') }))]).toEqual([['c', 1]])
  expect([...hubsOf(toPopulation({ peers: 4, sybils: 16 })).keys()]).toEqual([
    expect.stringMatching(/^peer-/),
    expect.stringMatching(/^peer-/),
  ])
})

test.each([
  [{ peers: 0 }, 'peers must be a whole number, 1 or more'],
  [{ ratings: [] }, 'There are no ratings'],
  [{ ratings: edges('ab1'), sybils: 2 }, 'only to a generated network'],
])('%j is refused', (options, message) => {
  expect(() => toPopulation(options)).toThrow(message)
})
