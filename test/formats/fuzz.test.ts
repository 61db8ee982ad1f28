import { gzipSync } from 'node:zlib'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { printable, TrustmeshError } from '../../src/errors.js'
import { readBlocks, readEdges, readGraph, readRatings, readValues, readVerdicts } from '../../src/formats/index.js'
import { seededRandom } from '../../src/graph/random.js'
import { toSubject } from '../../src/graph/subject.js'
import { rowsOf } from '../support/read.js'

const RUNS = Number(process.env.FUZZ_RUNS ?? 800)
const SAMPLES = [
  'from,to,value,time\na,b,1.5,2024-01-31 10:00\n"b ""x""",é,-2,31/01/2024\n',
  '# FromNodeId\tToNodeId\n0\t1\r\n1\t2\r\n',
  'sep=;\nTitle;;\nid;value\na;1,5\nb;1.234,5\n',
  '%%MatrixMarket symmetric\n2 2 1\n1 2 .5 1700000000\n',
  'id,verdict\na,good\nb,bad\n',
  '{"nodes":[{"id":1}],"edges":[{"from":"a","to":"b\\n","data":{"value":1e3},"time":5}]}',
  '{"subject":"a","value":1}\n{"subject":"b","value":2}\n',
  '{"a":{"b":1,"c":{"weight":2}},"b":["a"]}',
  '[["from","to"],["a",1],[1,2]]',
  '{"a":1,"b":0}',
  ',a,b\na,0,1\nb,2,0\n',
  '"V1" "V2"\n"1" "a" "b"\n"2" "b" "a"\n',
  '{"from":{"0":"a","1":"b"},"to":{"0":"b","1":"a"}}',
  '{"columns":["a","b"],"index":["a","b"],"data":[[0,1],[2,0]]}',
  '{"links":[{"source":0,"target":1}],"nodes":[{"name":"a"},{"name":"b"}],"directed":false}',
  '{"nodes":[{"id":"a"}],"adjacency":[[{"id":"a","weight":1}]]}',
  "a b {'weight': 2, 'x': [1, 2]}\nb a {}\n",
  "a 1\nb {'weight': 2}\nb 0\n",
  'graph [ node [ id 0 label "a" ] edge [ source 0 target 0 weight 2 ] ]',
  'digraph { a -> {b c} [weight=2] }',
  '*Vertices 2\n1 "a"\n*Arcs\n1 2 3\n*Matrix\n0 1\n1 0\n',
  '<graphml><graph><node id="a"/><edge source="a" target="a"><data key="weight">2</data></edge></graph></graphml>',
  '%%MatrixMarket matrix array real general\n2 2\n0\n1\n2\n0\n',
  '3 2\n2\n1 3\n2\n',
  '# a\nb 2\n# b\na\n',
]
const PIECES = [
  ...',;\t |"\'\r\n#%/\\{}[]:.-0e\0\x1b\ufeffé',
  'null',
  '1e999',
  '/*',
  '""',
  'from',
  'to',
  'id',
  '\\ud800',
]
const OPTIONS = [
  { header: true },
  { header: false },
  { inputFormat: 'json' },
  { inputFormat: 'adjacency' },
  { inputFormat: 'table', delimiter: ' ' },
  { inputFormat: 'matrix' },
  { inputFormat: 'metis' },
  { encoding: 'shift_jis' },
  { skipLines: 2, decimal: ',' },
  { fromColumn: '3', timeColumn: 'none' },
  { toColumn: 'value', undirected: true },
  { author: 'a', defaultValue: 1 },
]

function damaged(random) {
  const below = (count) => Math.floor(random() * count)
  const pick = (list) => list[below(list.length)]
  let text = pick(SAMPLES)
  for (let edits = below(5); edits > 0; edits--) {
    const at = below(text.length)
    const inserted = random() < 0.8 ? pick(PIECES) : pick(SAMPLES).slice(below(30), below(60))
    text = text.slice(0, at) + inserted + text.slice(at + (random() < 0.1 ? below(99) : below(3)))
  }
  const plain = () => Buffer.from(text)
  const bytes = pick([
    plain,
    plain,
    plain,
    plain,
    () => Buffer.from(`\ufeff${text}`, 'utf16le'),
    () => gzipSync(text),
  ])()
  if (random() < 0.2) bytes[below(bytes.length)] = below(256)
  return { bytes, options: random() < 0.6 ? {} : pick(OPTIONS) }
}

const isId = (id) => toSubject(id) === id
const isTime = (time) => time === undefined || Number.isFinite(time)
const everyEntry = (isValue) => (map) => [...map].every(([id, value]) => isId(id) && isValue(value))

test.each([
  ['readGraph', readGraph, ({ ids, values }) => ids.every(isId) && values.every(Number.isFinite)],
  [
    'readEdges',
    readEdges,
    (all) => all.every((e) => isId(e.from) && isId(e.to) && Number.isFinite(e.value) && isTime(e.time)),
  ],
  [
    'readRatings',
    readRatings,
    (all) => all.every((r) => isId(r.subject) && Number.isFinite(r.value) && isTime(r.time)),
  ],
  ['readValues', readValues, everyEntry(Number.isFinite)],
  ['readVerdicts', readVerdicts, everyEntry((verdict) => verdict === 'good' || verdict === 'bad')],
  ['readBlocks', readBlocks, everyEntry((block) => typeof block === 'string' && block !== '')],
])('%s gives a valid value or a typed, printable error', async (name, reader, isValid) => {
  const random = seededRandom(name.length)
  const outcomes = { read: 0, refused: 0 }
  for (let run = 0; run < RUNS; run++) {
    const { bytes, options } = damaged(random)
    const outcome = await reader(bytes, options).catch((error) => error)
    const failed = outcome instanceof Error
    const isRight = failed
      ? outcome instanceof TrustmeshError && printable(outcome.message) === outcome.message
      : isValid(outcome)
    if (!isRight) expect.fail(`${JSON.stringify([bytes.toString('latin1'), options])} gave ${outcome.stack ?? outcome}`)
    outcomes[failed ? 'refused' : 'read']++
  }
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(RUNS / 40)
})

test('numbers read from bytes equal those of Number', async () => {
  const texts = fc.sample(fc.stringMatching(/^-?(\d{1,9}|\d{0,9}\.\d{1,9}|\d{10,20})$/), { seed: 1, numRuns: 3000 })
  const rows = await rowsOf(`from,to,value\n${texts.map((text) => `a,b,${text}\n`).join('')}`)
  expect(rows.map((row) => row[2] + 0)).toEqual(texts.map((text) => Number(text) + 0))
})

test('JSON with any other fields reads as JSON.parse does', async () => {
  const id = fc.string({ unit: 'binary', minLength: 1 }).map((text) => text.normalize('NFC'))
  const edge = fc.record({ note: fc.jsonValue({ maxDepth: 3 }), from: id, to: id, value: fc.integer() })
  const agrees = fc.asyncProperty(fc.array(edge, { maxLength: 4 }), fc.nat(2), async (edges, indent) => {
    expect(await rowsOf(JSON.stringify(edges, null, indent))).toEqual(
      edges.map(({ from, to, value }) => [from, to, value]),
    )
  })
  await fc.assert(agrees, { seed: 1, numRuns: 200 })
})
