// The other tests expect empty lists from these functions, so this one shows that they notice a break.
import { expect, test } from 'vitest'
import { commandBreaks, lostFields, routeBreaks, schemaBreaks } from './differences.js'

test('a lost or retyped field is a break, and a new one is not', () => {
  expect(lostFields({ a: [{ b: 1, c: 1, d: 1 }] }, { a: [{ b: '1', d: 2, e: 1 }] })).toEqual([
    '/a[]/b: number',
    '/a[]/c: number',
  ])
})

test.each([
  [{ enum: ['a', 'b'] }, { enum: ['a'] }],
  [{ maximum: 2 }, { maximum: 1 }],
  [{ items: {} }, { items: { type: 'string' } }],
  [{}, { required: ['a'] }],
])('going from %j to %j breaks an input, and going back breaks an output', (wide, narrow) => {
  expect(schemaBreaks(wide, narrow, 'input', '')).toHaveLength(1)
  expect(schemaBreaks(narrow, wide, 'output', '')).toHaveLength(1)
  expect(schemaBreaks(narrow, wide, 'input', '')).toEqual([])
  expect(schemaBreaks(wide, narrow, 'output', '')).toEqual([])
})

test('a lost route, parameter, command or flag is a break', () => {
  const route = (...names) => ({ parameters: names.map((name) => ({ name, schema: {} })), responses: {} })
  expect(
    routeBreaks({ paths: { '/a': { get: route('x'), put: route() } } }, { paths: { '/a': { get: route() } } }),
  ).toEqual(['get /a query/x is gone', 'put /a is gone'])
  const bare = { flags: {}, commands: {} }
  expect(commandBreaks({ flags: { '--x': {} }, commands: { a: bare } }, bare)).toEqual([
    'trustmesh --x is gone',
    'trustmesh a is gone',
  ])
})
