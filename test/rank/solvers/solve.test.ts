import { describe, expect, test } from 'vitest'
import { generateGraph } from '../../../src/graph/generate.js'
import { rank } from '../../../src/rank/index.js'
import { SOLVERS } from '../../../src/rank/options.js'
import { aitken } from '../../../src/rank/solvers/reference/lump-dangling.js'
import { denseRank, edgesOf, errorOf, randomEdges, scoresOf } from '../../support/dense-rank.js'

function modelsFor(edges) {
  const ids = [...new Set(edges.flatMap(({ from, to }) => [from, to]))]
  const pretrust = { [ids[0]]: 3, [ids.at(-1)]: 1 }
  return [
    {},
    { pretrust },
    { algorithm: 'pagerank', damping: 0.95 },
    { algorithm: 'pagerank', pretrust, damping: 0.3 },
    { algorithm: 'pagerank', pretrust, damping: 0 },
    { algorithm: 'inverse-pagerank' },
    { algorithm: 'trustrank', pretrust },
    { algorithm: 'dirichletrank', mu: 2 },
    { algorithm: 'twostage', pretrust },
    { algorithm: 'dirichlet', pretrust, boundary: { [ids[1]]: -0.5, [ids[2]]: 0, [ids[3]]: 0.25 } },
  ]
}

describe.each(SOLVERS)('%s', (solver) => {
  test('agrees with a dense solution, within a bound that meets the tolerance', () => {
    for (let seed = 1; seed <= 6; seed++) {
      const edges = randomEdges(seed, 4 + 7 * seed, 10 + 25 * seed)
      for (const model of modelsFor(edges)) {
        const exact = denseRank(edges, model)
        for (const tolerance of [1e-3, 1e-10]) {
          const result = rank(edges, { ...model, solver, tolerance })
          const label = JSON.stringify({ seed, tolerance, model })
          expect(errorOf(result, exact), label).toBeLessThanOrEqual(result.errorBound)
          expect(result.errorBound, label).toBeLessThanOrEqual(tolerance)
          expect(result.converged).toBe(true)
        }
      }
    }
  })

  test('gives a true bound and a warning when it is cut short', () => {
    const edges = randomEdges(7, 60, 300)
    for (const model of modelsFor(edges).filter(({ damping }) => damping !== 0)) {
      const result = rank(edges, { ...model, solver, maxIterations: 2, tolerance: 1e-12 })
      expect(result).toMatchObject({ converged: false, iterations: 2 })
      expect(errorOf(result, denseRank(edges, model))).toBeLessThanOrEqual(result.errorBound)
      expect(result.warnings.at(-1)).toMatch(/not converged after 2 iterations, which is the limit/)
    }
  })

  test('starts from an earlier result, and needs fewer iterations for it', () => {
    const before = randomEdges(8, 60, 300)
    const edges = [...before, { ...before[5], value: 1e-4 }]
    const iterations = { cold: 0, warm: 0 }
    for (const model of modelsFor(edges)) {
      const warm = rank(edges, { ...model, solver, start: rank(before, model).scores })
      expect(errorOf(warm, denseRank(edges, model))).toBeLessThanOrEqual(warm.errorBound)
      expect(warm.converged).toBe(true)
      iterations.warm += warm.iterations
      iterations.cold += rank(edges, { ...model, solver }).iterations
    }
    expect(iterations.warm).toBeLessThan(0.8 * iterations.cold)
  })

  test('gives exactly 0 to what cannot be reached, even from a start that does not', () => {
    const edges = edgesOf('a>b b>a b>c b>d c>e e>c e>f')
    for (const start of [undefined, { a: 5, b: -1, c: 1e-3, d: 2 }, { a: 1 }]) {
      const result = rank(edges, { solver, pretrust: ['c'], start })
      expect(scoresOf(result)).toMatchObject({ a: 0, b: 0, d: 0 })
      expect(result.converged).toBe(true)
    }
  })

  test('stops where rounding prevents progress', () => {
    const edges = randomEdges(9, 30, 120)
    const result = rank(edges, { solver, tolerance: 1e-300 })
    expect(result.converged).toBe(false)
    expect(result.iterations).toBeLessThan(2000)
    expect(result.errorBound).toBeLessThan(1e-12)
    expect(errorOf(result, denseRank(edges, {}))).toBeLessThanOrEqual(result.errorBound)
    expect(result.warnings.at(-1)).toMatch(/could get no closer/)
  })

  test('solves chains, cycles, stars and graphs with no positive rating', () => {
    const ring = Array.from({ length: 30 }, (_, i) => `${(i + 1) % 30}>${i}`).join(' ')
    for (const text of ['a>a', 'a>b:-1', 'a>b', 'a>b b>a', 'c>b b>a', 'h>a h>b a>h b>h', ring]) {
      const edges = edgesOf(text)
      for (const model of [{ algorithm: 'pagerank' }, { algorithm: 'trustrank', pretrust: { [edges[0].from]: 1 } }]) {
        const result = rank(edges, { ...model, solver })
        expect(result.converged, text).toBe(true)
        expect(errorOf(result, denseRank(edges, model)), text).toBeLessThanOrEqual(result.errorBound)
      }
    }
  })

  test('is within 0.003 on 1,000 nodes when asked to be', () => {
    const graph = generateGraph({ nodes: 1000, edges: 6000, maxValue: 5 })
    const exact = new Map(Object.entries(scoresOf(rank(graph, { iterations: 250 }))))
    expect(errorOf(rank(graph, { solver, tolerance: 0.003 }), exact)).toBeLessThanOrEqual(0.003)
  })
})

describe.each(['full-aggregation', 'partial-aggregation', 'blockrank', 'dpc'])('the blocks of %s', (solver) => {
  const island = (name, seed) =>
    randomEdges(seed, 16, 120).map(({ from, to, value }) => ({ from: name + from, to: name + to, value }))
  const islands = [...island('a', 1), ...island('b', 2), ...island('c', 3)]
  const blocks = Object.fromEntries(islands.flatMap(({ from, to }) => [from, to].map((id) => [id, id[0]])))

  test('are solved in one step when no rating crosses them', () => {
    const result = rank(islands, { solver, blocks })
    expect(result.iterations).toBe(1)
    expect(errorOf(result, denseRank(islands, {}))).toBeLessThanOrEqual(Math.min(result.errorBound, 1e-12))
  })

  test('may be given, counted or left partly out', () => {
    const edges = [...islands, ...edgesOf('an5>bn6 bn7>cn8 cn9>an10')]
    for (const given of [blocks, 1, 2, 1000, { an5: 1, bn6: '1', gone: 2 }]) {
      const result = rank(edges, { solver, blocks: given, pretrust: ['an5'] })
      expect(errorOf(result, denseRank(edges, { pretrust: { an5: 1 } }))).toBeLessThanOrEqual(1e-9)
      expect(result.warnings.some((warning) => warning.includes('No block is given'))).toBe(given.gone === 2)
    }
  })
})

test.each(['monte-carlo', 'async'])('%s depends on its seed and on nothing else', (solver) => {
  const run = (seed) => rank(randomEdges(1, 30, 100), { solver, seed, tolerance: 0.01 }).scores
  expect(run(5)).toEqual(run(5))
  expect(run(5)).not.toEqual(run(6))
})

test("Aitken's formula finds the limit of a geometric sequence", () => {
  expect(aitken(3 + 1, 3 + 0.8, 3 + 0.64)).toBeCloseTo(3, 12)
  expect(aitken(2, 2, 2)).toBe(2)
})
