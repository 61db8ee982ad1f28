import { expect, test } from 'vitest'
import { buildGraph } from '../../../src/graph/builder.js'
import { approxDirichPR } from '../../../src/rank/dirichlet/index.js'
import { l1Distance } from '../../../src/rank/evaluation/index.js'
import {
  DENSE_ERROR,
  denseRaw,
  denseShares,
  randomRatings,
  solveWithBoundary,
  startAt,
} from '../../support/dense-boundary.js'

test("Theorem 1 holds against the paper's own lazy equation", () => {
  for (let seed = 0; seed < 60; seed++) {
    const { ids, edges, random } = randomRatings(seed, 30, { undirected: true })
    const alpha = 0.02 + 0.9 * random()
    const epsilon = 10 ** -(1 + 7 * random())
    const interior = ids.slice(0, 18)
    const fixed = ids.map((_, i) => (i < 18 ? undefined : random() / 12))
    const lazy = denseShares(ids, edges, 1).map((row, u) =>
      row.map((p, v) => ((1 - alpha) * (p + (u === v ? 1 : 0))) / 2),
    )
    const exact = solveWithBoundary(
      lazy,
      ids.map((_, i) => (i === 0 ? alpha : 0)),
      fixed,
    )
    const { scores, errorBound, steps } = approxDirichPR(buildGraph(edges), {
      interior,
      pretrust: ['n0'],
      boundary: new Map(ids.map((id, i) => [id, fixed[i] ?? 0])),
      damping: (1 - alpha) / (1 + alpha),
      epsilon,
    })
    const volume = edges.filter(({ from }) => interior.includes(from)).length
    for (const { id, score } of scores) expect(score).toBeLessThanOrEqual(exact[ids.indexOf(id)] + DENSE_ERROR)
    expect(l1Distance(scores, new Map(interior.map((id, i) => [id, exact[i]])))).toBeLessThan(errorBound + DENSE_ERROR)
    expect(errorBound).toBeLessThan((epsilon * volume) / alpha)
    expect(steps).toBeLessThanOrEqual(((2 * volume) / alpha) * Math.ceil(1 + Math.log2(1 / epsilon)))
  }
})

test('the bound is true for directed, weighted ratings and negative boundary values', () => {
  for (let seed = 0; seed < 60; seed++) {
    const ratings = randomRatings(seed, 30)
    const interior = ratings.ids.filter((id) => id === 'n0' || ratings.random() < 0.6)
    const fixed = new Map(
      ratings.ids.filter((id) => !interior.includes(id)).map((id) => [id, 2 * ratings.random() - 1]),
    )
    const epsilon = [1e-2, 1e-6, 1e-18][seed % 3]
    const result = approxDirichPR(buildGraph(ratings.edges), { interior, pretrust: ['n0'], boundary: fixed, epsilon })
    const exact = [...denseRaw(ratings, startAt('n0'), { fixed })].filter(([id]) => !fixed.has(id))
    expect(l1Distance(result.scores, new Map(exact))).toBeLessThan(result.errorBound)
    expect(result.errorBound).toBeLessThan((epsilon * ratings.edges.length) / 0.15 + 1e-11)
  }
})

test('after the first call, the work does not depend on the rest of the graph', () => {
  const { ids, edges } = randomRatings(1, 20)
  const [few, many] = [10, 5000].map((length) => {
    const chain = Array.from({ length }, (_, i) => ({ from: i === 0 ? 'n19' : `z${i - 1}`, to: `z${i}` }))
    const built = buildGraph([...edges, ...chain])
    let reads = 0
    const counted = (list) => new Proxy(list, { get: (target, key) => ++reads && target[key] })
    const graph = { ...built, ids: counted(built.ids), targets: counted(built.targets), values: counted(built.values) }
    const problem = {
      interior: ids.slice(0, 10),
      pretrust: ['n0'],
      boundary: new Map(built.ids.map((id) => [id, 1e-4])),
    }
    approxDirichPR(graph, problem)
    reads = 0
    return { result: approxDirichPR(graph, problem), reads }
  })
  expect(many).toEqual(few)
})

test('bad input is named', () => {
  const graph = buildGraph([{ from: 'a', to: 'b' }])
  const solve = (options) => () => approxDirichPR(graph, { interior: ['b'], pretrust: ['b'], ...options })
  expect(solve({ interior: [] })().scores).toEqual([])
  expect(solve({ interior: ['c'] })).toThrow(/"c" is not in the graph/)
  expect(solve({ interior: 'ab' })).toThrow(/must be a list of ids/)
  expect(solve({ pretrust: [] })).toThrow(/is empty/)
  expect(solve({ boundary: new Map([['a', Number.NaN]]) })).toThrow(/boundary value of "a"/)
  expect(solve({ epsilon: 0 })).toThrow(/Epsilon/)
  expect(solve({ damping: 1 })).toThrow(/Damping/)
  expect(() => approxDirichPR([], {})).toThrow(/Expected a graph/)
})
