import fc from 'fast-check'
import { expect, test } from 'vitest'
import { readEdges, readGraph } from '../../src/formats/index.js'
import { buildGraph } from '../../src/graph/builder.js'
import { readWith } from '../support/read.js'

const odd = fc.constantFrom(
  '0',
  '007',
  '-3',
  '-0',
  '-',
  '1.5',
  '1000000',
  '99999999',
  '4294967297',
  '',
  ' 4',
  '"5"',
  'a',
)
const cell = fc.oneof({ arbitrary: fc.nat(40).map(String), weight: 12 }, odd)
const files = fc
  .record({
    header: fc.constantFrom([], [], ['from', 'to', 'value'], ['to', 'from', 'value'], ['from', 'to', 'note']),
    width: fc.constantFrom(2, 3),
    rows: fc.array(fc.tuple(cell, cell, cell, fc.nat(20)), { minLength: 1, maxLength: 12 }),
    delimiter: fc.constantFrom(',', ' ', '\t', ';'),
    lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
  })
  .map(({ header, width, rows, delimiter, lineEnd }) => {
    const body = rows.map((row) => row.slice(0, row[3] === 0 ? 5 - width : width))
    return [...(header.length > 0 ? [header.slice(0, width)] : []), ...body]
      .map((row) => row.join(delimiter))
      .join(lineEnd)
  })

const outcomeOf = (reading) => reading.catch(({ message }) => message)

test('rows of whole numbers give the graph, or the error and its line, that the general reader gives', async () => {
  let graphs = 0
  const property = fc.asyncProperty(files, async (text) => {
    const quick = await outcomeOf(readWith(readGraph, text).then(({ result }) => result))
    expect(quick).toEqual(await outcomeOf(readWith(readEdges, text).then(({ result }) => buildGraph(result))))
    if (typeof quick !== 'string') graphs++
  })
  await fc.assert(property, { seed: 1, numRuns: 1000 })
  expect(graphs).toBeGreaterThan(300)
})
