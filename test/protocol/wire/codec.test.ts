import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { TrustmeshError } from '../../../src/errors.js'
import { firstRound } from '../../../src/protocol/statements/ranges.js'
import { FrameDecoder, FrameEncoder } from '../../../src/protocol/wire/codec.js'
import { MAX_FRAME_BYTES } from '../../../src/protocol/wire/frame.js'
import { checkSignature, readRecord } from '../../../src/records/check.js'
import { applyDelta } from '../../../src/records/delta.js'
import { SyncFrame } from '../../../src/records/generated/records.js'
import { decodeRecord } from '../../../src/records/portable.js'
import { MAX_SUBJECTS } from '../../../src/records/record.js'
import { alice, mutated } from '../../support/records.js'
import { times } from '../../support/test-peer.js'

const { sync } = JSON.parse(readFileSync(new URL('../../../protocols/records/vectors.json', import.meta.url), 'utf8'))
const hex = (bytes) => Buffer.from(bytes).toString('hex')
const bytesOf = (text) => new Uint8Array(Buffer.from(text, 'hex'))
const revive = (messages) =>
  JSON.parse(JSON.stringify(messages), (key, value) => (key === 'body' || key === 'signature' ? bytesOf(value) : value))

test('the conversation is written and read as the vectors say', () => {
  const sides = Object.fromEntries(['asker', 'holder'].map((side) => [side, [new FrameEncoder(), new FrameDecoder()]]))
  for (const { from, messages, frame } of sync.conversation) {
    const [encoder, decoder] = sides[from]
    expect(encoder.encode(new Set(revive(messages))).map(hex)).toEqual([frame])
    expect(decoder.decode(bytesOf(frame))).toMatchObject(revive(messages))
  }
})

test("the vectors' delta gives their second statement", () => {
  const [base, next] = sync.statements.map((portable) => decodeRecord(bytesOf(portable)))
  const delta = revive(sync.conversation)
    .flatMap(({ messages }) => messages.flatMap(({ records }) => records ?? []))
    .find(({ bodyCopies }) => bodyCopies)
  const rebuilt = readRecord(base, applyDelta(base, delta))
  checkSignature(rebuilt)
  expect(rebuilt.body).toEqual(next.body)
})

test('a fingerprint follows from the spec alone', () => {
  const record = decodeRecord(bytesOf(sync.statements[0]))
  const word = (value) => BigInt.asUintN(32, value)
  const mix = (value) => {
    const a = word((value ^ (value >> 16n)) * 0x85ebca6bn)
    const b = word((a ^ (a >> 13n)) * 0xc2b2ae35n)
    return b ^ (b >> 16n)
  }
  const position = [...Buffer.from(record.author)].reduce(
    (hash, byte) => word((hash ^ BigInt(byte)) * 0x01000193n),
    0x811c9dc5n,
  )
  const first = mix(mix(position ^ 99n) ^ BigInt(`0x${hex(record.signature.subarray(0, 4))}`))
  const second = mix(mix(first ^ word(BigInt(record.sequence))) ^ position)
  const { fingerprints } = firstRound(new Map([[record.author, record]]), 99)
  expect(BigInt(fingerprints[Number(position >> 28n)])).toBe((first % 2n ** 24n) + 2n ** 24n * (second % 2n ** 24n))
})

test('statements of the largest size arrive whole, one after another, though the table of names fills', () => {
  const [encoder, decoder] = [new FrameEncoder(), new FrameDecoder()]
  for (const round of [1, 2, 3]) {
    const subjects = times(MAX_SUBJECTS, (i) => `${round}.${i}`)
    const records = [
      { author: alice.id, subjects, body: new Uint8Array(8 * MAX_SUBJECTS), signature: new Uint8Array(64) },
    ]
    const frames = encoder.encode(
      new Set([{ type: 'records', id: 1, topic: 't', kind: 'statement', records, isLast: true }]),
    )
    expect(Math.max(...frames.map(({ length }) => length))).toBeLessThan(MAX_FRAME_BYTES)
    const [message] = frames.flatMap((frame) => decoder.decode(frame))
    expect(message.records[0].subjects.join()).toBe(subjects.join())
  }
})

test('a message of a later release is passed over', () => {
  expect(new FrameDecoder().decode(Uint8Array.of(0x22, 3, 0xfa, 0x01, 0))).toEqual([])
})

test.each([
  ['an id that is cut short', { ids: new Uint8Array(31) }],
  ['a name that is not defined', { messages: [{ have: { topic: 1 } }] }],
  ['an author that is no peer', { texts: ['t'], messages: [{ follow: { topic: 1, author: 1 } }] }],
  ['ranges without their counts', { texts: ['t'], messages: [{ ranges: { topic: 1, split: Uint8Array.of(0) } }] }],
  [
    'too many mentions',
    { ids: new Uint8Array(32), texts: ['t'], messages: [{ have: { topic: 1, entries: new Uint8Array(3 * 4097) } }] },
  ],
])('a frame with %s is refused', (_, frame) => {
  expect(() => new FrameDecoder().decode(SyncFrame.encode(frame))).toThrow(TrustmeshError)
})

test('a damaged frame is read or refused with a typed error', () => {
  const frames = sync.conversation.filter(({ from }) => from === 'holder').map(({ frame }) => bytesOf(frame))
  const outcomes = { read: 0, refused: 0 }
  const edits = fc.array(fc.tuple(fc.constantFrom(0, 1, 2, 2), fc.nat(), fc.nat()), { minLength: 1, maxLength: 3 })
  const property = fc.property(fc.nat(frames.length - 1), edits, (which, changes) => {
    const decoder = new FrameDecoder()
    for (const frame of frames.slice(0, which)) decoder.decode(frame)
    try {
      decoder.decode(mutated(frames[which], changes))
      outcomes.read++
    } catch (error) {
      expect(error).toBeInstanceOf(TrustmeshError)
      outcomes.refused++
    }
  })
  fc.assert(property, { seed: 1, numRuns: 3000 })
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(100)
})
