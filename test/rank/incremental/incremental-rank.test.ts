import { expect, test } from 'vitest'
import { generateGraph } from '../../../src/graph/generate.js'
import { seededRandom } from '../../../src/graph/random.js'
import { IncrementalRank, rank } from '../../../src/rank/index.js'
import { denseRank, errorOf } from '../../support/dense-rank.js'
import { plainStanding, randomRatings } from '../../support/plain-standing.js'
import { compareScores, RatingChanges } from '../../support/rating-changes.js'

const STARTS = [{ p0: 1 }, { p0: 3, p1: 1 }, undefined]

test('agrees with the plain references after any series of changes, new ids included', () => {
  for (let seed = 1; seed <= 18; seed++) {
    const random = seededRandom(seed)
    const pretrust = STARTS[seed % 3]
    const edges = new Map(randomRatings(random, 12, 2).map((edge) => [`${edge.from} ${edge.to}`, edge]))
    const ranking = new IncrementalRank(edges.values(), { pretrust, tolerance: 1e-10 })
    for (let step = 1; step <= 60; step++) {
      const [from, to] = [0, 0].map(() => `p${Math.floor(15 * random())}`)
      const old = [...edges.values()][Math.floor(random() * edges.size)]
      const edge = random() < 0.5 ? { ...old, value: 0 } : { from, to, value: 10 * random() - 3 }
      edges.set(`${edge.from} ${edge.to}`, edge)
      ranking.update([edge])
      if (random() < 0.7) ranking.score(to)
      if (step % 20 !== 0) continue
      const result = ranking.scores()
      expect(result.converged).toBe(true)
      expect(errorOf(result, denseRank([...edges.values()], { pretrust }))).toBeLessThanOrEqual(result.errorBound)
      const start = pretrust ?? Object.fromEntries(result.scores.map(({ id }) => [id, 1]))
      const expected = plainStanding([...edges.values()], start)
      for (const { id, standing, distrust } of result.scores) {
        expect(standing).toBeCloseTo(expected.get(id), 6)
        expect(ranking.score(id).distrust).toBeCloseTo(distrust, 14)
      }
    }
  }
})

function expectFresh(ranking, ratings, pretrust, tolerance = 1e-4) {
  const { scores, errorBound } = ranking.scores()
  const fresh = rank(ratings, { pretrust, tolerance: 1e-13, solver: 'gauss-seidel' })
  const gaps = compareScores(scores, fresh.scores)
  expect(errorBound).toBeLessThanOrEqual(tolerance)
  expect(gaps.score).toBeLessThanOrEqual(errorBound + fresh.errorBound)
  expect(gaps.distrust).toBeLessThanOrEqual(errorBound + fresh.errorBound)
  expect(gaps.standing).toBeLessThan(0.01)
  expect(gaps.notZero).toBe(0)
  return scores
}

test.each([
  [['7'], 1e-4],
  [['7', '8', '9'], 1e-2],
  [undefined, 1e-4],
  [['7', '8'], 1e-11],
])('keeps its bound and the standings on a large graph, from %j to %d', (pretrust, tolerance) => {
  const graph = generateGraph({ nodes: 2000, edges: 12_000, maxValue: 5 })
  const changes = new RatingChanges(graph, seededRandom(2))
  const ranking = new IncrementalRank(graph, { pretrust, tolerance })
  for (let step = 1; step <= 200; step++) {
    ranking.update([changes.next()])
    ranking.score('1')
    if (step % 50 === 0) expectFresh(ranking, changes.graph, pretrust, tolerance)
  }
})

test('a half that is cut off has exactly 0, and gets its scores back when it is joined again', () => {
  const half = (side, seed) =>
    randomRatings(seededRandom(seed), 600, 6).map(({ from, to, value }) => ({
      from: side + from,
      to: side + to,
      value,
    }))
  const edges = [...half('a', 1), ...half('b', 2), { from: 'bp1', to: 'ap2', value: 1 }]
  const pretrust = ['ap0']
  const ranking = new IncrementalRank(edges, { pretrust })
  for (const value of [5, 0, 1e-9, -1, 5]) {
    const bridge = { from: 'ap0', to: 'bp0', value }
    ranking.update([bridge])
    const far = expectFresh(ranking, [...edges, bridge], pretrust).filter(({ id }) => id.startsWith('b'))
    const scored = far.filter(({ score, standing }) => score !== 0 || standing > 0).length
    if (value > 0) expect(scored).toBeGreaterThan(500)
    else expect(scored).toBe(0)
  }
})

test('takes ratings of any size, and lists the best first', () => {
  const edges = [
    { from: 'a', to: 'b', value: 1.7e308 },
    { from: 'a', to: 'c', value: 1e308 },
    { from: 'b', to: 'd', value: 5e-324 },
    { from: 'b', to: 'b', value: 9 },
    { from: 'c', to: 'd', value: -1e308 },
  ]
  const ranking = new IncrementalRank([], { pretrust: ['a'] })
  ranking.update(edges)
  expectFresh(ranking, edges, ['a'])
  expect(ranking.scores({ top: 2 }).scores.map(({ id }) => id)).toEqual(['a', 'b'])
  expect(ranking.scores({ top: 0 }).scores).toEqual([])
  expect(ranking.score('stranger')).toEqual({ id: 'stranger', score: 0, distrust: 0, standing: 0 })
  expect(new IncrementalRank().scores()).toEqual({ scores: [], errorBound: 0, converged: true })
})

test('says so where rounding keeps it from the tolerance', () => {
  const ranking = new IncrementalRank(randomRatings(seededRandom(1)), { tolerance: 1e-20 })
  expect(ranking.scores().converged).toBe(false)
  expect(ranking.errorBound).toBeLessThan(1e-10)
})

test('refuses bad input, and then changes nothing', () => {
  const ranking = new IncrementalRank([{ from: 'a', to: 'b' }])
  const before = ranking.scores()
  const good = { from: 'b', to: 'c' }
  expect(() => ranking.update([good, { from: 'a', to: 'b', value: Number.NaN }])).toThrow('finite number')
  expect(() => ranking.update([good, null])).toThrow('must be an object')
  expect(() => ranking.update(good)).toThrow('must be a list')
  expect(ranking.scores()).toEqual(before)
  expect(() => new IncrementalRank([], { damping: 1 })).toThrow('below 1')
  expect(() => new IncrementalRank([], { fadeDays: 9 })).toThrow('no option "fadeDays"')
})
