import { expect, test } from 'vitest'
import { rowsOf } from '../support/read.js'

const OBJECTS = '{"from":"a","to":"ë","value":1.5},{"to":"a","from":"ë","value":-2}'

test.each(
  Object.entries({
    'a list': `[${OBJECTS}]`,
    lines: OBJECTS.replace('},', '}\r\n\r\n'),
    'lists of cells': '[["a","ë",1.5],["\\u00eb","a",-2]]',
    'lines of cells': '["a","ë",1.5]\n["ë","a",-2]\n',
    'cells under a header': '[["weight","source","target"],[1.5,"a","ë"],[-2,"ë","a"]]',
    'node-link': `{"directed":true,"nodes":[{"id":"a"}],"links":[${OBJECTS}],"graph":{}}`,
    'a wrapper of any name': `{"count":2,"trades":[${OBJECTS}]}`,
    'two wrappers': `{"data":{"edges":[${OBJECTS}]}}`,
    graphology:
      '{"edges":[{"source":"a","target":"ë","attributes":{"weight":1.5}},{"source":"ë","target":"a","attributes":{"weight":-2}}]}',
    'a map': '{"a":{"ë":1.5},"ë":{"a":{"weight":-2}}}',
    'numbers in quotes': `[${OBJECTS.replace('1.5', '"1.5"')}]`,
    'comments and a last comma': `// ratings\n[/* two\n */${OBJECTS},]`,
    'lines with a list in them': OBJECTS.replace('},', ',"links":[{"x":1}]}\n'),
  }),
)('reads %s', async (_, text) => {
  expect(await rowsOf(text)).toEqual([
    ['a', 'ë', 1.5],
    ['ë', 'a', -2],
  ])
})

test('an id that is a number keeps its spelling', async () => {
  expect(await rowsOf('[{"from":12345678901234567891,"to":1.0}]')).toEqual([['12345678901234567891', '1.0', 1]])
})

test('ids may be names of built-in properties', async () => {
  expect(await rowsOf('{"__proto__":["constructor"]}')).toEqual([['__proto__', 'constructor', 1]])
})

test('flags name the fields', async () => {
  const options = { fromColumn: 'buyer', toColumn: 'seller', timeColumn: 'at' }
  expect(await rowsOf('{"buyer":"a","seller":"b","at":5}', options)).toEqual([['a', 'b', 1, 5000]])
})

test.each(['[]', '{}', '{"edges":[]}'])('%s has no rows', async (text) => {
  expect(await rowsOf(text)).toEqual([])
})

test.each([
  ['[\n{"from":"a","to":"b"},\n{"from":"a","to":"c","value":NaN}]', 'line 3: The value "NaN" is not a finite number'],
  ['{"from":"a","to":"b"}\n{"from":"a"}', 'line 2: No column gives the subject'],
  ['[\n["a","b",1],\n["a","b",null]]', 'line 3: The value must be text or a number, not null'],
  ['[{"from":"a","to":["b"]}]', 'not a list'],
  ['[{"from":"a","to":"\\ud800"}]', 'not valid Unicode'],
  ['[{"from":"a","to":"b"}', 'cut short'],
  ['[{"from":"a","to":"b"}\n{"from":"a","to":"b"}]', 'line 2: This is not valid JSON'],
  ["[{'from':'a'}]", 'a name in double quotes'],
  ['{"buyer":"a","seller":"b"}', '--from-column'],
  ['['.repeat(10_000), 'nested more than 64'],
])('refuses %s', async (text, reason) => {
  await expect(rowsOf(text)).rejects.toThrow(reason)
})
