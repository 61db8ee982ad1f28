import { readFileSync } from 'node:fs'
import { gunzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { buildGraph, rank } from '../../src/rank/index.js'
import { requireData } from '../support/data.js'
import { errorOf } from '../support/dense-rank.js'

function readRows(context, name) {
  const bytes = readFileSync(requireData(context, name))
  const lines = `${name.endsWith('.gz') ? gunzipSync(bytes) : bytes}`.trim().split('\n')
  return lines.map((line) => line.trim().split(/[ ,]/))
}

test.for([
  ['pagerank', { algorithm: 'pagerank' }],
  ['eigentrust', { pretrust: ['1', '7', '35', '1810', '2642'] }],
  ['personal_13', { pretrust: ['13'] }],
])("matches igraph's %s on Bitcoin OTC", ([column, options], context) => {
  const ratings = readRows(context, 'soc-sign-bitcoinotc.csv.gz')
  const graph = buildGraph(ratings.map(([from, to, value]) => ({ from, to, value: Number(value) })))
  const [header, ...rows] = readRows(context, 'expected/bitcoin-otc.csv')
  const expected = new Map(rows.map((row) => [row[0], Number(row[header.indexOf(column)])]))
  for (const solver of ['auto', 'power', 'dpc']) {
    const result = rank(graph, { ...options, solver })
    expect(result.converged).toBe(true)
    expect(errorOf(result, expected)).toBeLessThan(1e-9)
  }
})

test.for([
  ['dir-input', 'dir-output', {}],
  ['undir-input', 'undir-output', { undirected: true }],
  ['example-directed.e', 'example-directed-PR', { iterations: 2 }],
  ['example-undirected.e', 'example-undirected-PR', { iterations: 2, undirected: true }],
])('passes the Graphalytics case %s', ([input, output, options], context) => {
  const edges = readRows(context, `graphalytics/${input}`).flatMap(([from, ...rest]) =>
    (input.endsWith('.e') ? rest.slice(0, 1) : rest).map((to) => ({ from, to })),
  )
  const expected = new Map(readRows(context, `graphalytics/${output}`))
  const { scores } = rank(edges, { algorithm: 'pagerank', ...options })
  expect(scores).toHaveLength(expected.size)
  for (const { id, score } of scores) expect(Math.abs(score / Number(expected.get(id)) - 1)).toBeLessThan(1e-4)
})
