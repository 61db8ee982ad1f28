import { afterEach, describe, expect, test, vi } from 'vitest'
import { generateGraph, generateRatings } from '../../../src/graph/generate.js'
import { seededRandom } from '../../../src/graph/random.js'
import { buildGraph, GraphBuilder, rank } from '../../../src/rank/index.js'
import { followMatrix } from '../../../src/rank/models/ratings.js'
import { leastSquares } from '../../../src/rank/solvers/anderson.js'
import { evidenceInKernel, MIN_KERNEL_ENTRIES, scaleInKernel } from '../../../src/rank/solvers/kernel.js'
import { judge, verify } from '../../../src/rank/verify.js'
import { denseRank, errorOf, randomEdges, scoresOf } from '../../support/dense-rank.js'

afterEach(() => vi.restoreAllMocks())

function graphOf(size, ratingsOf) {
  const builder = new GraphBuilder()
  for (let id = 0; id < size; id++) builder.internNumber(id)
  for (let from = 0; from < size; from++) for (const [to, value] of ratingsOf(from)) builder.add(from, to, value)
  return builder.build()
}

function expectAgreement(graph, options) {
  const result = rank(graph, { ...options, tolerance: 1e-11 })
  const plain = rank(graph, { ...options, solver: 'gauss-seidel', tolerance: 1e-10 })
  expect(result.converged).toBe(true)
  expect(errorOf(result, new Map(Object.entries(scoresOf(plain))))).toBeLessThanOrEqual(1.1e-10)
  return { result, plain }
}

describe.each([
  ['no weights', (value) => Math.sign(value)],
  ['small weights', (value) => Math.ceil(value)],
  ['any weights', (value) => value],
])('with %s', (_name, weigh) => {
  const pairs = new Map(randomEdges(1, 220, 30_000).map((edge) => [`${edge.from}>${edge.to}`, edge]))
  const edges = [...pairs.values()].map((edge) => ({ ...edge, value: weigh(edge.value) }))

  test.each([
    { algorithm: 'pagerank' },
    { pretrust: { n90: 1 } },
    { algorithm: 'dirichletrank' },
    { algorithm: 'pagerank', damping: 0 },
    { algorithm: 'dirichlet', boundary: { n70: -1, n71: 0, n72: 0.3 } },
  ])('the kernel agrees with a dense solution for %j', (model) => {
    expect(edges.length).toBeGreaterThan(MIN_KERNEL_ENTRIES)
    const result = rank(edges, { ...model, tolerance: 1e-12 })
    expect(errorOf(result, denseRank(edges, model))).toBeLessThanOrEqual(result.errorBound)
    expect(result.converged).toBe(true)
    expect(result.iterations).toBeLessThan(45)
  })

  test.each([
    { keepsSelf: true, normalised: true },
    { keepsSelf: false, normalised: true },
    { keepsSelf: false, normalised: false },
  ])(
    "the kernel's sums give the verifier's residual and bound to the last bit, for %j",
    ({ keepsSelf, normalised }) => {
      const random = seededRandom(2)
      // Three times over, so that rows run on from one chunk into the next.
      const graph = buildGraph(
        ['a', 'b', 'c'].flatMap((copy) => edges.map((edge) => ({ ...edge, from: edge.from + copy }))).concat(edges),
      )
      const vector = () => Float64Array.from(graph.ids, () => (random() < 0.2 ? 0 : random() - (normalised ? 0 : 0.5)))
      const equation = { ...followMatrix(graph, { damping: 0.1, mu: 0, keepsSelf }), source: vector(), normalised }
      const x = vector()
      const plain = verify(equation, x)
      expect(judge(equation, evidenceInKernel(equation, x))).toEqual(plain)
      expect(plain.errorBound).not.toBeCloseTo(2)
    },
  )
})

test('needs under half the sweeps of plain Gauss-Seidel, and leaves the unreachable at exactly 0', () => {
  const graph = generateGraph({ nodes: 8000, edges: 40_000, maxValue: 4 })
  const { result, plain } = expectAgreement(graph, { pretrust: ['1', '2', '3'] })
  expect(result.iterations).toBeLessThan(plain.iterations / 2)
  const zeros = ({ scores }) => scores.filter(({ score }) => score <= 0).map(({ id, score }) => [id, score])
  expect(zeros(result).length).toBeGreaterThan(10)
  expect(zeros(result)).toEqual(zeros(plain))
})

const SIZE = 20_000
test.each([
  ['a star whose hub spans chunks', (id) => (id === 7 ? Array.from({ length: SIZE }, (_, to) => [to, 0.1]) : [[7, 1]])],
  ['a ring against the order of the sweep', (id) => [[(id + SIZE - 1) % SIZE, 1]]],
  ['only sources and dead ends', (id) => (id % 2 ? [[id - 1, 1]] : [])],
  ['only self-ratings', (id) => [[id, 1]]],
  ['only negative ratings', (id) => [[(id + 1) % SIZE, -1]]],
  ['huge and tiny ratings', (id) => [1, 2].map((step) => [(id * 7 + step) % SIZE, id % 2 ? 1.7e308 : 5e-324])],
])('solves %s', (_name, ratingsOf) => {
  const graph = graphOf(SIZE, ratingsOf)
  expectAgreement(graph, { algorithm: 'pagerank', pretrust: ['1', '8'] })
})

test('copes with a damping near 1, also on a small graph', () => {
  const edges = randomEdges(3, 40, 150)
  const model = { algorithm: 'pagerank', damping: 0.99999 }
  const result = rank(edges, { ...model, tolerance: 1e-8 })
  expect(errorOf(result, denseRank(edges, model))).toBeLessThanOrEqual(1e-8)
  expect(result.converged).toBe(true)
  expect(result.iterations).toBeLessThan(10_000)
})

test('keeps to an iteration cap, and stops at the limit of rounding', () => {
  const graph = generateGraph({ nodes: 2000, edges: 20_000 })
  const exact = rank(graph, { tolerance: 1e-300 })
  expect(exact.errorBound).toBeLessThan(1e-13)
  expect(exact.iterations).toBeLessThan(150)
  const cut = rank(graph, { maxIterations: 2 })
  expect(cut).toMatchObject({ converged: false, iterations: 2 })
  expect(errorOf(cut, new Map(Object.entries(scoresOf(exact))))).toBeLessThanOrEqual(cut.errorBound)
})

test('refuses a large graph that is malformed', () => {
  const graph = generateGraph({ nodes: 2000, edges: 20_000 })
  const faults = { targets: 2000, values: Number.NEGATIVE_INFINITY, offsets: 2 ** 31 }
  for (const [name, value] of Object.entries(faults)) {
    expect(() => rank({ ...graph, [name]: graph[name].with(1500, value) })).toThrow(/of the graph has/)
  }
})

test('works where there is no WebAssembly', async () => {
  const options = { nodes: 4000, edges: 40_000 }
  const expected = new Map(Object.entries(scoresOf(rank(generateGraph(options)))))
  vi.resetModules()
  const refused = vi.spyOn(WebAssembly, 'Memory').mockImplementation(function refuse() {
    throw new RangeError('could not allocate memory')
  })
  const fresh = { ...(await import('../../../src/rank/index.js')), ...(await import('../../../src/graph/generate.js')) }
  expect(errorOf(fresh.rank(fresh.generateGraph(options)), expected)).toBeLessThanOrEqual(2e-9)
  expect(refused).toHaveBeenCalled()
})

test('a solve does not disturb a graph that is still being built', () => {
  const options = { nodes: 5000, edges: 70_000, maxValue: 300 }
  const other = buildGraph(randomEdges(1, 220, 30_000))
  expect(scaleInKernel(other, { damping: 0.85, mu: 0, keepsSelf: true }, new Float64Array(220))).toBeGreaterThan(0)
  const builder = new GraphBuilder()
  let rows = 0
  for (let id = 0; id < options.nodes; id++) builder.internNumber(id)
  generateRatings(options, (from, to, value) => {
    builder.add(from, to, value)
    if (++rows % 20_000 === 0) rank(other)
  })
  const [built, expected] = [builder.build(), generateGraph(options)]
  for (const name of ['offsets', 'targets', 'values']) expect(built[name].join()).toBe(expected[name].join())
})

test('the least squares leave out a difference that repeats a newer one', () => {
  const gram = [
    [4, 0, 4],
    [0, 1, 0],
    [4, 0, 4],
  ]
  expect(leastSquares(gram, [8, 3, 8], [2, 1, 0])).toEqual([0, 3, 2])
})
