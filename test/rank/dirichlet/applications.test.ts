import { expect, test } from 'vitest'
import { buildGraph } from '../../../src/graph/builder.js'
import { seededRandom } from '../../../src/graph/random.js'
import { prInferRanking, prTrustedFriends, prTrustNetwork, prValidation } from '../../../src/rank/dirichlet/index.js'
import { l1Distance } from '../../../src/rank/evaluation/index.js'
import { sampleByWeight } from '../../../src/rank/local-view/sample.js'
import { denseRaw, randomRatings, startAt } from '../../support/dense-boundary.js'

const SEEDS = [1, 2, 3, 4, 5]

/** Algorithms 2 and 3 as printed, with one solve for each adviser. */
function adviseDensely(ratings, choose) {
  const personal = denseRaw(ratings, startAt('n0'))
  const advisers = [...choose(personal)].map(([id, weight]) => [denseRaw(ratings, startAt(id)), weight])
  const total = advisers.reduce((sum, [, weight]) => sum + weight, 0)
  const top = ratings.ids.toSorted((a, b) => personal.get(b) - personal.get(a)).slice(0, 5)
  const opinionOf = (id) => advisers.reduce((sum, [vector, weight]) => sum + (weight * vector.get(id)) / total, 0)
  return denseRaw(ratings, startAt('n0'), { fixed: new Map(top.map((id) => [id, opinionOf(id)])) })
}

test.each(SEEDS)('PRTrustedFriends and PRValidation match dense solutions (seed %i)', (seed) => {
  const ratings = randomRatings(seed, 25)
  const graph = buildGraph(ratings.edges)
  const friends = ratings.edges.filter(({ from, to, value }) => from === 'n0' && to !== from && value > 0)
  const withFriends = adviseDensely(ratings, (personal) => friends.map(({ to }) => [to, personal.get(to)]))
  expect(l1Distance(prTrustedFriends(graph, 'n0', { fraction: 0.2 }).scores, withFriends)).toBeLessThan(1e-8)
  const withSample = adviseDensely(ratings, (personal) => sampleByWeight(personal, 6, seededRandom(seed)))
  expect(l1Distance(prValidation(graph, 'n0', { fraction: 0.2, samples: 6, seed }).scores, withSample)).toBeLessThan(
    1e-8,
  )
})

test('samples are drawn in proportion to their weights', () => {
  const sample = sampleByWeight(new Map(Object.entries({ a: 1, b: 3, c: 0 })), 10_000, seededRandom(1))
  expect([...sample.keys()]).toEqual(['a', 'b'])
  expect(sample.get('a') + sample.get('b') / 3).toBe(10_000)
  expect(sample.get('a') / 10_000).toBeCloseTo(0.25, 1)
})

test('a peer with no friends keeps its own ranking', () => {
  const { scores } = prTrustedFriends(buildGraph([{ from: 'a', to: 'b' }]), 'b', { damping: 0.5 })
  expect(scores).toEqual([{ id: 'b', score: 0.5 }])
})

test.each(SEEDS)('PRTrustNetwork is within its bound (seed %i)', (seed) => {
  const [close, wide] = [randomRatings(seed, 8), randomRatings(seed + 100, 25)]
  const exact = denseRaw(wide, startAt('n0'), { fixed: denseRaw(close, startAt('n0')) })
  const { scores, errorBound } = prTrustNetwork(buildGraph(close.edges), buildGraph(wide.edges), 'n0', {
    epsilon: 1e-7,
  })
  expect(l1Distance(scores, exact)).toBeLessThan(errorBound)
  expect(errorBound).toBeLessThan(1e-3)
})

test.each(SEEDS)('PRInferRanking is within its bound (seed %i)', (seed) => {
  const wide = randomRatings(seed, 25)
  const inside = new Set(wide.ids.slice(0, 10))
  const within = wide.edges.filter(
    ({ from, to }, i) => inside.has(from) && inside.has(to) && (i % 3 > 0 || from === 'n0'),
  )
  const close = buildGraph([...within, ...[...inside].map((id) => ({ from: id, to: id, value: 0 }))])
  const crossing = wide.edges.filter(({ from, to }) => inside.has(from) !== inside.has(to))
  const ranking = denseRaw(wide, startAt(...wide.ids))
  const fixed = new Map([...ranking].filter(([id]) => !inside.has(id)))
  const exact = denseRaw({ ids: wide.ids, edges: [...within, ...crossing] }, startAt('n0'), { fixed })
  const { scores, errorBound } = prInferRanking(close, buildGraph(wide.edges), 'n0', ranking)
  expect(l1Distance(scores, new Map([...exact].filter(([id]) => inside.has(id))))).toBeLessThan(errorBound)
  expect(errorBound).toBeLessThan(1e-9)
})
