import { expect, test } from 'vitest'
import { parseIds } from '../../src/formats/ids.js'

test.each([
  ['a,b', { a: 1, b: 1 }],
  [' a = 2 , b=0.5,', { a: 2, b: 0.5 }],
  ['007,7', { '007': 1, 7: 1 }],
  ['YQ==,YWI==3', { 'YQ==': 1, 'YWI=': 3 }],
  ['Lee\\, Ann=2', { 'Lee, Ann': 2 }],
  ['a,a', { a: 1 }],
])('parses %j', (text, expected) => {
  expect(Object.fromEntries(parseIds(text))).toEqual(expected)
})

test.each([
  ['', 'empty'],
  ['=1', 'cannot be empty'],
  ['a=x', 'write "a=x=1"'],
  ['a=1e999', 'not a finite number'],
  ['a=1,a=2', 'listed twice'],
])('refuses %j', (text, reason) => {
  expect(() => parseIds(text)).toThrow(reason)
})
