import { expect, test } from 'vitest'
import { toPretrustWeights } from '../../src/graph/rating.js'
import { toSubject } from '../../src/graph/subject.js'

test('subjects are put in NFC and keep their case', () => {
  expect(toSubject('Cafe\u0301')).toBe('Caf\u00e9')
})

test('subjects have 1 to 256 bytes of valid text', () => {
  expect(toSubject('é'.repeat(128))).toHaveLength(128)
  expect(() => toSubject('é'.repeat(129))).toThrow('258 bytes')
  expect(() => toSubject('')).toThrow('empty')
  expect(() => toSubject('\ud800')).toThrow('not valid Unicode')
  expect(() => toSubject(7)).toThrow('must be text')
})

test('pre-trust is scaled to sum to 1, however large its weights', () => {
  expect([...toPretrustWeights({ a: 1.5e308, b: 1.5e308 }).values()]).toEqual([0.5, 0.5])
  expect(toPretrustWeights(['__proto__']).get('__proto__')).toBe(1)
})

test('pre-trust that is negative or all zero is refused', () => {
  expect(() => toPretrustWeights({ a: -1 })).toThrow('"a" is negative')
  expect(() => toPretrustWeights({ a: 0, b: 0 })).toThrow('all zero')
})
