import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { checkSignature } from '../../src/records/check.js'
import { Portable } from '../../src/records/generated/records.js'
import { decodeRecord, encodeRecord } from '../../src/records/portable.js'
import * as browser from '../../src/records/reader.browser.js'
import * as node from '../../src/records/reader.node.js'
import { RecordError } from '../../src/records/record.js'
import { alice, bob, fragmentOf, mutated, statementOf } from '../support/records.js'

const many = Object.fromEntries(Array.from({ length: 300 }, (_, k) => [`site ${k}`, k % 7 === 0 ? -k - 1 : k]))
const originals = [
  statementOf(alice, { a: 1, [bob.id]: -2, café: 3, ['é'.repeat(26)]: 1 }),
  statementOf(bob, { [alice.id]: 1, 'site 3': 2, 'not \ufffd text': 1 }),
  statementOf(bob, {}),
  statementOf(bob, many),
  fragmentOf(alice, { trust: { a: 0.2 }, ends: { [bob.id]: 0.4 } }),
]

function orFault(read) {
  try {
    return read()
  } catch (error) {
    if (!(error instanceof RecordError)) throw error
    return `${error.fault}: ${error.message}`
  }
}

function contentOf(record) {
  if (typeof record === 'string') return record
  const { sequence, signedAt, endsAt, withheld, sizeBytes, position, tag, values, days } = record
  const bytes = Buffer.from(encodeRecord(record)).toString('hex')
  return { sequence, signedAt, endsAt, withheld, sizeBytes, position, tag, values, days, bytes }
}

describe.each([
  ['Node', node],
  ['a browser', browser],
])('in %s', (_, { readRecords }) => {
  async function readAll(rows) {
    let records = []
    await readRecords(async (read) => {
      records = rows.map((bytes) => orFault(() => read(bytes)))
    })
    return records
  }

  test('stored records come back as they were signed, and stay so when they move', async () => {
    const records = await readAll(originals.map(encodeRecord))
    for (const move of ['repack', 'detach', 'repack']) {
      for (const record of records) record[move]?.()
      expect(records.map(contentOf)).toEqual(originals.map(contentOf))
    }
    for (const record of records) checkSignature(record)
  })

  test('a damaged record is read, or refused, just as one from elsewhere', async () => {
    const edits = fc.array(fc.tuple(fc.nat(), fc.nat(), fc.nat()), { minLength: 1, maxLength: 3 })
    const damaged = fc.tuple(fc.constantFrom(...originals.toSpliced(3, 1)), edits)
    const rows = fc.sample(damaged, { seed: 1, numRuns: 3000 }).map(([one, edit]) => mutated(encodeRecord(one), edit))
    const records = await readAll(rows)
    expect(records.map(contentOf)).toEqual(rows.map((bytes) => contentOf(orFault(() => decodeRecord(bytes)))))
    expect(records.filter((record) => typeof record !== 'string').length).toBeGreaterThan(100)
  })

  test.each([
    ['is rated twice', 'a'],
    ['rates itself', alice.id],
    ['not in NFC', 'cafe\u0301'],
    ['cannot be empty', ''],
    ['the limit is 256', 'x'.repeat(257)],
  ])('a short or a long list is refused with "%s"', async (fault, last) => {
    const rows = [{}, many].map((others) => {
      const wire = Portable.decode(encodeRecord(statementOf(alice, { a: 1, ...others, last: 1 })))
      return Portable.encode({ ...wire, subjects: wire.subjects.with(-1, last) })
    })
    expect(await readAll(rows)).toEqual(rows.map(() => expect.stringContaining(fault)))
  })
})

test('in Node, statements keep places in one list, until a long one is asked for its subjects', async () => {
  let records = []
  await node.readRecords(async (read) => {
    records = [originals[0], originals[3]].map((record) => read(encodeRecord(record)))
  })
  const [short, long] = records
  expect(short.sharedNames).toContain('site 299')
  expect(long.sharedNames).toBe(short.sharedNames)
  expect(long.subjects).toBe(long.subjects)
  expect(short.subjects).toEqual(originals[0].subjects)
  expect([short, long].map(({ sharedNames }) => sharedNames !== undefined)).toEqual([true, false])
})
