import { expect, test } from 'vitest'
import { buildGraph, GraphBuilder } from '../../src/graph/builder.js'
import { generateGraph, generateRatings } from '../../src/graph/generate.js'
import { transpose } from '../../src/graph/graph.js'
import { edgesOf, randomEdges } from '../support/dense-rank.js'

function pairsOf({ ids, offsets, targets, values }) {
  const pairs = new Map()
  ids.forEach((id, row) => {
    for (let k = offsets[row]; k < offsets[row + 1]; k++) pairs.set(`${id}>${ids[targets[k]]}`, values[k])
  })
  return pairs
}

test('adds up repeated pairs and counts them, across chunks and in long rows', () => {
  const edges = randomEdges(1, 40, 5000).map((edge, i) => ({ ...edge, value: i < 1000 ? (i % 300) - 150 : i / 4 }))
  const expected = new Map()
  const builder = new GraphBuilder()
  for (const edge of edges) {
    builder.addEdge(edge)
    const pair = `${edge.from}>${edge.to}`
    expected.set(pair, (expected.get(pair) ?? 0) + edge.value)
  }
  expect(pairsOf(builder.build())).toEqual(expected)
  expect(builder.repeats).toBe(edges.length - expected.size)
  expect(builder.build().ids).toEqual([])
})

test('gives the same graph, to the last bit, for any order of rows', () => {
  const edges = randomEdges(2, 30, 3000)
  expect(buildGraph(edges.toReversed())).toEqual(buildGraph(edges))
})

test('keeps ids as text', () => {
  const builder = new GraphBuilder()
  const ids = ['0', '7', '10', '16777215', '-1', '007', '16777216', '1e3', '7.0', '9007199254740993', '__proto__']
  for (const id of ids.toReversed()) builder.intern(id)
  for (const number of [0, 7, 16777215, 16777216, -1])
    expect(builder.internNumber(number)).toBe(builder.intern(`${number}`))
  expect(builder.build().ids).toEqual(ids)
  expect(buildGraph([{ from: 'e\u0301', to: '\u00e9' }]).ids).toEqual(['\u00e9'])
})

test.each([
  [[{ from: 'a', to: 'b', value: Number.NaN }], /finite number/],
  [[{ from: 'a', to: 'b', value: '1' }], /finite number/],
  [[{ from: 'a', to: '' }], /cannot be empty/],
  [[{ from: 1, to: 'b' }], /must be text/],
  [[null], /must be an object/],
  ['a,b', /must be a list/],
  [edgesOf('a>b:1e308 a>b:1e308'), /ratings of "b" by "a" add up/],
])('refuses %j', (edges, message) => {
  expect(() => buildGraph(edges)).toThrow(message)
})

test('refuses an index that it did not give', () => {
  const builder = new GraphBuilder()
  expect(() => builder.add(builder.intern('a'), 1)).toThrow(/indexes from intern/)
})

test('the generator is seeded, heavy-tailed and partly reciprocal', () => {
  const options = { nodes: 5000, edges: 50_000, seed: 3 }
  let rows = 0
  generateRatings(options, () => rows++)
  expect(rows).toBe(options.edges)
  const graph = generateGraph(options)
  const pairs = pairsOf(graph)
  expect(generateGraph(options).targets.join()).toBe(graph.targets.join())
  expect(generateGraph({ ...options, seed: 4 }).targets.join()).not.toBe(graph.targets.join())
  const { offsets } = transpose(graph)
  expect(Math.max(...graph.ids.map((_, row) => offsets[row + 1] - offsets[row]))).toBeGreaterThan(500)
  const returned = [...pairs.keys()].filter((pair) => pairs.has(pair.split('>').reverse().join('>')))
  expect(returned.length / pairs.size).toBeCloseTo(0.4, 1)
})
