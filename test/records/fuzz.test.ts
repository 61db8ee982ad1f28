import fc from 'fast-check'
import { expect, test } from 'vitest'
import { areFiniteAndNonzero, decodeVarints, encodeFloats, encodeVarints, sumOf } from '../../src/records/arrays.js'
import { checkExpiry, checkSignature, readRecord } from '../../src/records/check.js'
import { decodeRecord, encodeRecord } from '../../src/records/portable.js'
import { RecordError } from '../../src/records/record.js'
import { alice, bob, fragmentOf, mutated, partsOf, statementOf } from '../support/records.js'

const NOW = 1_800_000_000_000
const expiresAt = NOW + 1000
const content = { trust: { a: 0.2, é: 0.1 }, distrust: { b: 0.3 }, ends: { [bob.id]: 0.4 }, error: 0.01, expiresAt }
const records = fc.constantFrom(
  statementOf(alice, { a: 1, [bob.id]: -2 }, { expiresAt }),
  fragmentOf(alice, content),
  fragmentOf(alice, { ...content, narrow: true }),
)
const edits = fc.array(fc.tuple(fc.nat(), fc.nat(), fc.nat()), { minLength: 1, maxLength: 4 })

function orRefused(read) {
  try {
    return read()
  } catch (error) {
    if (!(error instanceof RecordError)) throw error
  }
}

function isSound(record) {
  if (record.kind === 'statement') return record.values.every((value) => value !== 0 && Number.isFinite(value))
  const { trust, distrust, ends, unresolved, damping, subjects } = record
  const passedOn = sumOf(ends.values)
  return (
    [...trust, ...distrust.values, ...ends.values, unresolved].every((value) => value >= 0) &&
    [...distrust.positions, ...ends.positions].every((position) => position < subjects.length) &&
    Math.max(sumOf(trust) + passedOn + unresolved, sumOf(distrust.values) + passedOn, passedOn / damping) < 1.000001
  )
}

test('a damaged body is refused or obeys every rule', () => {
  let read = 0
  const property = fc.property(records, edits, (original, changes) => {
    const record = orRefused(() =>
      readRecord(original, { ...partsOf(original), body: mutated(original.body, changes) }),
    )
    if (record === undefined) return true
    read++
    orRefused(() => checkExpiry(record, NOW))
    return isSound(record)
  })
  fc.assert(property, { seed: 1, numRuns: 3000 })
  expect(read).toBeGreaterThan(100)
})

test('a damaged record that still verifies says what its author signed', () => {
  let forged = 0
  const property = fc.property(records, edits, (original, changes) => {
    const record = orRefused(() => decodeRecord(mutated(encodeRecord(original), changes)))
    if (record === undefined) return
    if (orRefused(() => checkSignature(record) ?? true)) expect(encodeRecord(record)).toEqual(encodeRecord(original))
    else forged++
  })
  fc.assert(property, { seed: 2, numRuns: 3000 })
  expect(forged).toBeGreaterThan(100)
})

test('random bytes are no record', () => {
  const property = fc.property(fc.uint8Array({ maxLength: 200 }), (bytes) => !orRefused(() => decodeRecord(bytes)))
  fc.assert(property, { seed: 3, numRuns: 2000 })
})

test('lists of numbers come back whole, and any bytes are such a list or are refused', () => {
  const property = fc.property(fc.array(fc.nat(2 ** 28 - 1)), fc.uint8Array(), (numbers, bytes) => {
    expect([...decodeVarints(encodeVarints(numbers), numbers.length)]).toEqual(numbers)
    expect(orRefused(() => decodeVarints(bytes, 4))?.length ?? 0).toBeLessThanOrEqual(4)
  })
  fc.assert(property, { seed: 4, numRuns: 1000 })
})

test('the bits of a double show whether it is finite and not zero', () => {
  const examples = [0, -0, Number.MIN_VALUE, -Number.MAX_VALUE, 2 ** -1026, Number.NaN, 1 / 0].map((value) => [value])
  const isRight = (value) =>
    areFiniteAndNonzero(encodeFloats(Float64Array.of(1, value))) === (Number.isFinite(value) && value !== 0)
  fc.assert(fc.property(fc.double(), isRight), { seed: 5, numRuns: 1000, examples })
})
