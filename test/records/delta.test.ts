import fc from 'fast-check'
import { expect, test } from 'vitest'
import { FrameEncoder } from '../../src/protocol/wire/codec.js'
import { checkSignature, readRecord } from '../../src/records/check.js'
import { applyDelta, makeDelta } from '../../src/records/delta.js'
import { signStatement } from '../../src/records/sign.js'
import { toOwnContent } from '../../src/service/ratings/content.js'
import { alice, DAY_MS } from '../support/records.js'

const WRITER = 2 ** 27
const START = Date.UTC(2030, 0, 1)

function sign(ratings, step, halfLifeDays) {
  const signedAt = START + step * 3600_123
  const header = {
    sequence: 1000 * START + step,
    signedAt,
    expiresAt: signedAt + 60 * DAY_MS,
    lifetimeSeconds: 63_072_000,
    damping: 0.85,
    mu: 0,
  }
  return signStatement(
    alice,
    'default',
    header,
    toOwnContent(
      ratings,
      { vector: new Map([[WRITER, 2 ** 26 + step]]), removals: new Map() },
      { id: alice.id, halfLifeDays, ratingDates: true },
    ),
  )
}

const rating = (number, value, day) => [
  `shop ${number}`,
  { value, time: START - day * DAY_MS - number, stamp: [WRITER, 2 ** 25 - 9999 * day - number] },
]
const many = (count) => new Map(Array.from({ length: count }, (_, i) => rating(i, (i % 21) - 10 || 1, i % 900)))

function expectRebuilt(base, next, delta) {
  const rebuilt = readRecord(next, applyDelta(base, delta))
  checkSignature(rebuilt)
  expect([rebuilt.subjects, rebuilt.body]).toEqual([next.subjects, next.body])
}

test.each([undefined, 30])('with a half-life of %s days, a delta rebuilds the signed bytes exactly', (halfLifeDays) => {
  const edit = fc.tuple(fc.nat(260), fc.constantFrom(0, 1, -3, 0.1, 1e300), fc.integer({ min: -5, max: 5 }))
  const property = fc.property(fc.integer({ min: 20, max: 200 }), fc.array(edit, { maxLength: 5 }), (count, edits) => {
    const ratings = many(count)
    const base = sign(ratings, 0, halfLifeDays)
    for (const [number, value, day] of edits) {
      if (value === 0) ratings.delete(`shop ${number}`)
      else ratings.set(...rating(number, value, day))
    }
    const next = sign(ratings, 1, halfLifeDays)
    expectRebuilt(base, next, makeDelta(base, next))
  })
  fc.assert(property, { seed: 1, numRuns: 100 })
})

test.each([
  [undefined, 160],
  [30, 175],
])(
  'with a half-life of %s days, one changed rating among 5,000 travels in %i bytes, and a renewal in less',
  (halfLifeDays, limit) => {
    const ratings = many(5000)
    const [base, renewed] = [sign(ratings, 0, halfLifeDays), sign(ratings, 720, halfLifeDays)]
    const changed = sign(ratings.set(...rating(2500, 7, -1)), 1, halfLifeDays)
    const encoder = new FrameEncoder()
    const sizeOf = (record) =>
      encoder
        .encode(
          new Set([{ type: 'records', id: 1, topic: 'default', kind: 'statement', records: [record], isLast: true }]),
        )
        .at(-1).length
    sizeOf(base)
    for (const next of [changed, renewed]) {
      const delta = makeDelta(base, next)
      expectRebuilt(base, next, delta)
      expect(sizeOf({ ...delta, author: alice.id })).toBeLessThanOrEqual(limit)
    }
  },
)

test('a small delta cannot make a statement beyond the limits', () => {
  const base = sign(many(5000), 0)
  const bodyCopies = Array.from({ length: 200 }, () => [0, 0, base.body.length]).flat()
  expect(() => applyDelta(base, { ...makeDelta(base, base), bodyCopies })).toThrow(
    expect.objectContaining({ fault: 'oversized' }),
  )
})
