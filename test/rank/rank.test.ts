import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { generateRatings } from '../../src/graph/generate.js'
import { buildGraph, proposeSeeds, rank } from '../../src/rank/index.js'
import { ALGORITHMS, SOLVERS } from '../../src/rank/options.js'
import { denseRank, edgesOf, errorOf, randomEdges, scoresOf } from '../support/dense-rank.js'

test('the mass of a dead end returns to the pre-trusted', () => {
  expect(scoresOf(rank(edgesOf('a>b'), { pretrust: ['b'] }))).toEqual({ a: 0, b: 1 })
  expect(scoresOf(rank(edgesOf('a>b b>c b>d'), { pretrust: ['c'] }))).toEqual({ a: 0, b: 0, c: 1, d: 0 })
})

test.each(ALGORITHMS)('%s gives an empty result for no ratings', (algorithm) => {
  expect(rank([], { algorithm })).toMatchObject({ scores: [], converged: true })
})

test('only a ranking with no pre-trust warns of fake identities', () => {
  expect(rank(edgesOf('a>b')).warnings).toEqual([expect.stringMatching(/fake identities/)])
  expect(rank(edgesOf('a>b'), { pretrust: ['a'] }).warnings).toEqual([])
  expect(rank(edgesOf('a>b'), { algorithm: 'pagerank' }).warnings).toEqual([])
})

test('distrust takes one step, and the standing by shares weighs it against the score', () => {
  const result = rank(edgesOf('a>b a>a:-9 a>x:-3 a>b2:-1 x>b:-1'), {
    standing: 'shares',
    pretrust: ['a'],
    damping: 0.5,
    prior: 0.25,
  })
  const close = (value) => expect.closeTo(value, 9)
  expect(result.scores).toEqual([
    { id: 'a', score: close(2 / 3), distrust: 0, standing: close(8 / 11) },
    { id: 'b', score: close(1 / 3), distrust: 0, standing: close(4 / 7) },
    { id: 'b2', score: 0, distrust: close(1 / 6), standing: close(-2 / 5) },
    { id: 'x', score: 0, distrust: close(1 / 2), standing: close(-2 / 3) },
  ])
})

test('names of built-in properties are ordinary ids', () => {
  const edges = edgesOf('__proto__>constructor constructor>toString')
  const result = rank(edges, { pretrust: JSON.parse('{"__proto__": 1}'), solver: 'dpc', blocks: {}, start: {} })
  expect(result.scores.map(({ id }) => id)).toEqual(['__proto__', 'constructor', 'toString'])
})

test('ids in options are matched in NFC', () => {
  expect(rank(edgesOf('\u00e9>b'), { pretrust: ['e\u0301'] }).scores[0].id).toBe('\u00e9')
})

test.each([1.7e308, 5e-324])('ratings of size %d rank like ratings of size 1', (size) => {
  const edges = edgesOf('a>b a>c b>c c>a c>c b>a:-1 b>d:-1')
  const scaled = edges.map((edge) => ({ ...edge, value: edge.value * size }))
  expect(rank(scaled).scores).toEqual(rank(edges).scores)
})

describe('order', () => {
  const edges = []
  generateRatings({ nodes: 2000, edges: 6000, maxValue: 3 }, (from, to, value) => {
    edges.push({ from: `${from}`, to: `${to}`, value: value / 10 })
  })

  test('does not depend on the order of the rows', () => {
    expect(rank(edges.toReversed()).scores).toEqual(rank(edges).scores)
  })

  test('is best first, ties by id, and the same under top', () => {
    const { scores } = rank(edges)
    expect(scores).toEqual(scores.toSorted((a, b) => b.score - a.score || (a.id < b.id ? -1 : 1)))
    for (const top of [0, 7, 1900, 5000]) expect(rank(edges, { top }).scores).toEqual(scores.slice(0, top))
  })

  test.each(SOLVERS)('is by id among equals, which %s leaves a hair apart', (solver) => {
    const twins = edgesOf('h>9 h>10 h>b 9>10 10>b b>9 9>h 10>h b>h')
    const result = rank(twins, { solver, algorithm: 'pagerank' })
    expect(result.scores.map(({ id }) => id)).toEqual(['h', '10', '9', 'b'])
    expect(result.scores[1].score).toBe(result.scores[3].score)
    expect(errorOf(result, denseRank(twins, { algorithm: 'pagerank' }))).toBeLessThanOrEqual(result.errorBound)
  })
})

test('a start may be scores, a copy of them or a map, from a graph with other ids', () => {
  const edges = randomEdges(2, 40, 200)
  const { scores } = rank(edges, { tolerance: 1e-12 })
  for (const start of [
    scores,
    structuredClone(scores),
    scoresOf({ scores }),
    new Map(Object.entries(scoresOf({ scores }))),
  ]) {
    expect(rank(edges, { start }).iterations).toBe(0)
  }
  const pretrust = [edges[0].from]
  const withIdle = (ids) => [...edges, ...ids.map((id) => ({ from: id, to: id }))]
  const start = rank(withIdle(['n1a', 'z']), { pretrust, tolerance: 1e-12 }).scores
  for (const ids of [[], ['a', 'n1a', 'n2a', 'z'], ['a', 'n3a'], ['b']]) {
    expect(rank(withIdle(ids), { pretrust, start }).iterations).toBe(0)
  }
})

test('leaves the graph as it was', () => {
  const graph = buildGraph(randomEdges(5, 20, 80))
  const copy = structuredClone(graph)
  for (const algorithm of ALGORITHMS) rank(graph, { algorithm, undirected: algorithm === 'twostage' })
  for (const solver of SOLVERS) rank(graph, { solver, algorithm: 'dirichlet', boundary: { [graph.ids[0]]: -1 } })
  expect(graph).toEqual(copy)
})

test.each([
  [{ pretrust: ['nobody'] }, /pre-trusted id "nobody" is not in the graph/],
  [{ pretrust: { a: -1 } }, /negative/],
  [{ pretrust: { a: 0 } }, /all zero/],
  [{ pretrust: 'a' }, /pretrust must be a list/],
  [{ algorithm: 'best' }, /algorithm must be one of eigentrust, .*not "best"/],
  [{ solver: 'constructor' }, /solver must be one of/],
  [{ damping: 1.5 }, /damping must be a number from 0 to 1, not 1.5/],
  [{ damping: Number.NaN }, /damping/],
  [{ tolerance: 0 }, /tolerance must be a number above 0/],
  [{ top: -1 }, /top/],
  [{ maxIterations: 0 }, /maxIterations/],
  [{ blocks: 0.5 }, /blocks/],
  [{ start: { a: Number.NaN } }, /start value of "a"/],
  [{ start: [1] }, /needs an id/],
  [{ iterations: 3, solver: 'push' }, /needs the solver auto or power/],
  [{ damping: 1, solver: 'dpc' }, /Damping 1 needs/],
  [{ damping: 1, algorithm: 'trustrank' }, /below 1/],
  [{ algorithm: 'hits', solver: 'push' }, /hits needs/],
  [{ algorithm: 'dirichletrank', mu: 0 }, /mu must be/],
  [{ algorithm: 'dirichletrank', mu: 1e-300 }, /mu is too small/],
  [{ boundary: { a: 1 } }, /needs the algorithm dirichlet/],
  [{ algorithm: 'dirichlet', boundary: { x: 1 } }, /boundary id "x"/],
  [{ algorithm: 'dirichlet', boundary: { a: '1' } }, /boundary value of "a"/],
  [{ verdicts: { a: 'good' } }, /need the algorithm trustrank/],
  [{ algorithm: 'trustrank', verdicts: { a: 'bad' } }, /No verdict is "good"/],
  [{ algorithm: 'trustrank', verdicts: { a: 'fine' } }, /verdict on "a"/],
  [{ algorithm: 'trustrank', verdicts: { a: 'good' }, pretrust: ['b'] }, /not both/],
  [{ algorithm: 'trustrank', rule: 'splitting' }, /needs seeds/],
  [null, /options must be an object/],
])('refuses %j', (options, message) => {
  expect(() => rank(edgesOf('a>b'), options)).toThrow(
    expect.objectContaining({ code: 'INVALID_INPUT', message: expect.stringMatching(message) }),
  )
})

test('refuses an unknown way to propose seeds', () => {
  expect(() => proposeSeeds(edgesOf('a>b'), { method: 'hits' })).toThrow(/method must be one of/)
})

test('warns of options that have no effect', () => {
  const { warnings } = rank(edgesOf('a>b'), { algorithm: 'pagerank', mu: 3, blocks: 2, preTrust: ['a'] })
  expect(warnings.join(' ')).toMatch(/no option "preTrust".*mu has no effect.*blocks has no effect/)
})

test.each(ALGORITHMS)('%s refuses a malformed graph', (algorithm) => {
  const graph = buildGraph(edgesOf('a>b b>a'))
  const faults = [
    { targets: Uint32Array.of(1, 2) },
    { values: Float64Array.of(1, Number.NaN) },
    { offsets: Uint32Array.of(0, 3, 2) },
    { ids: ['a'] },
    { values: [1, 1] },
  ]
  for (const fault of faults) expect(() => rank({ ...graph, ...fault }, { algorithm })).toThrow(/graph/)
})

test('the entry point imports no package and nothing of Node', () => {
  const seen = new Set()
  const visit = (file) => {
    if (seen.has(file.href)) return
    seen.add(file.href)
    const code = readFileSync(file, 'utf8').replace(/^ *\* .*/gm, '')
    for (const [, path] of code.matchAll(/(?:from |import ?\(?)'([^']+)'/g)) {
      expect(path, file.pathname).toMatch(/^\./)
      visit(new URL(path.replace(/\.js$/, '.ts'), file))
    }
  }
  visit(new URL('../../src/rank/index.ts', import.meta.url))
  expect(seen.size).toBeGreaterThan(20)
})
