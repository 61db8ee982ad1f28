import { expect, test } from 'vitest'
import { readBlocks, readValues, readVerdicts } from '../../src/formats/index.js'
import { requireData } from '../support/data.js'
import { readWith } from '../support/read.js'

const read = async (reader, text, options = {}) => Object.fromEntries((await readWith(reader, text, options)).result)

test.each([
  'a,0.5\n7,-1',
  'a 0.5\n7 -1',
  'a;0,5\n7;-1',
  'i,v\na,0.5\n7,-1',
  'peer_id,value\na,0.5\n7,-1',
  'id,pagerank\na,0.5\n7,-1',
  'id,score,distrust,standing\na,0.5,0,1\n7,-1,0,1',
  '{"a":0.5,"7":-1}',
  '[["a",0.5],[7,-1]]',
  '{"scores":[{"id":"a","score":0.5},{"id":"7","score":-1}],"errorBound":0,"warnings":[]}',
])('values from %j', async (text) => {
  expect(await read(readValues, text)).toEqual({ a: 0.5, 7: -1 })
})

test.each(['Ann Lee\n7', 'id\nAnn Lee\n7', 'Ann Lee,1\n7', '["Ann Lee","7"]', '[{"id":"Ann Lee"},{"id":7}]'])(
  'ids alone from %j',
  async (text) => {
    expect(await read(readValues, text, { defaultValue: 1 })).toEqual({ 'Ann Lee': 1, 7: 1 })
  },
)

test.each([
  ['a\n', 'line 1: "a" has no value'],
  ['a,1\na,2', 'line 2: "a" is listed twice, with 1 and 2'],
  ['{"a":NaN,\n"b":1}', 'line 1: The value "NaN"'],
  ['a,1\nb,2\nTotal,3', 'sum of the rows above'],
  ['a,1\nb,x', 'line 2: The value "x"'],
])('refuses the values %j', async (text, reason) => {
  await expect(read(readValues, text)).rejects.toThrow(reason)
})

test.each(['a,good\nb,bad', 'a 1\nb 0', 'id,score,verdict\na,0.3, Good\nc,0.2,\nb,0.1,SPAM', '{"a":true,"b":"bad"}'])(
  'verdicts from %j',
  async (text) => {
    expect(await read(readVerdicts, text)).toEqual({ a: 'good', b: 'bad' })
  },
)

test('refuses a verdict that is neither', async () => {
  await expect(read(readVerdicts, 'a,good\nb,maybe')).rejects.toThrow('line 2: The verdict "maybe"')
})

test.each(['a,north\nb,07', 'node\tcommunity\na\tnorth\nb\t07', '{"a":"north","b":"07"}'])(
  'blocks from %j',
  async (text) => {
    expect(await read(readBlocks, text)).toEqual({ a: 'north', b: '07' })
  },
)

test('the departments of email-Eu-core', async (context) => {
  const blocks = await readBlocks(requireData(context, 'email-Eu-core-department-labels.txt'))
  expect([blocks.size, new Set(blocks.values()).size]).toEqual([1005, 42])
})
