import { Command, InvalidArgumentError } from 'commander'
import { expect, test } from 'vitest'
import {
  addReadOptions,
  parseCount,
  parseDuration,
  parseIdsOption,
  parseNumber,
  readOptionsOf,
} from '../../../src/cli/options/index.js'

test.each([
  [parseNumber, '-.5', -0.5, ['', '0x10', 'Infinity', '1,5']],
  [parseCount, '1e3', 1000, ['-1', '1.5', '1e99']],
  [parseDuration, '1.5h', 5_400_000, ['90', '0d', 'd', '1.2.3s']],
  [parseIdsOption, 'a=2', new Map([['a', 2]]), [',', 'a=b']],
])('parser %# takes its values and calls the rest wrong usage', (parse, text, value, wrongTexts) => {
  expect(parse(text)).toEqual(value)
  for (const wrong of wrongTexts) expect(() => parse(wrong)).toThrow(InvalidArgumentError)
})

test('flags that are left out leave the reader to find out', () => {
  const optionsFor = (...args) => readOptionsOf(addReadOptions(new Command()).parse(args, { from: 'user' }).opts())
  expect(optionsFor().header).toBeUndefined()
  expect(optionsFor('--no-header', '--delimiter', 'tab', '--encoding', 'latin1', '--to-column', '3')).toMatchObject({
    header: false,
    delimiter: '\t',
    encoding: 'windows-1252',
    toColumn: '3',
  })
})
