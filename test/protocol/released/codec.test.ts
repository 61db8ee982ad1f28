import fc from 'fast-check'
import { expect, test } from 'vitest'
import { TrustmeshError } from '../../../src/errors.js'
import { toSubject } from '../../../src/graph/subject.js'
import { ReleasedDecoder, ReleasedEncoder, recordOf } from '../../../src/protocol/released/codec.js'
import { MAX_FRAME_BYTES } from '../../../src/protocol/wire/frame.js'
import { Frame } from '../../../src/records/generated/records.js'
import { isPeerId } from '../../../src/records/identity.js'
import { MAX_SUBJECTS } from '../../../src/records/record.js'
import { alice, bob, fragmentOf, mutated, partsOf, statementOf } from '../../support/records.js'
import { madeUpId, offer, subscribe, times } from '../../support/test-peer.js'

function framesOf(messages, encoder = new ReleasedEncoder()) {
  const queue = new Set(messages)
  const frames = []
  while (queue.size > 0) frames.push(...encoder.encode(queue))
  return frames
}

const decodeAll = (frames, decoder = new ReleasedDecoder()) => frames.flatMap((frame) => decoder.decode(frame))
const reply = (id, answer) => ({
  type: 'reply',
  reply: { id, refused: false, addresses: [], raters: [], statements: [], ...answer },
})

const statement = statementOf(alice, { a: 1, 'é𝄞': -1 }, { expiresAt: 1 })
const fragment = fragmentOf(alice, { trust: { a: 0.5, b: 0.1 }, ends: { [bob.id]: 0.2 }, expiresAt: 1 })
const SAMPLES = [
  { type: 'hello', hello: { addresses: [Uint8Array.of(4, 127, 0, 0, 1)] } },
  { ...subscribe(2 ** 40, bob.id, { kind: 'fragment' }), have: 2 ** 52 },
  { type: 'ack', id: 1, version: 2, reminder: statement },
  { type: 'cancel', id: 3 },
  { type: 'query', query: { id: 4, raters: { topic: 'files', subjects: ['a'] } } },
  offer(5, 1, fragment),
  offer(5, 2, fragment),
  reply(6, { raters: [alice.id] }),
]

test('every kind of message comes back as it was sent', () => {
  const expected = SAMPLES.map((message) =>
    recordOf(message) ? { ...message, [message.record ? 'record' : 'reminder']: partsOf(recordOf(message)) } : message,
  )
  expect(decodeAll(framesOf(SAMPLES))).toMatchObject(expected)
})

test('records arrive whole, whenever the sender forgets its names', () => {
  const records = times(20, (i) => fragmentOf(alice, { trust: { [`a${i % 7}`]: 0.1, [`b${i % 3}`]: 0.1 } }))
  const steps = fc.array(fc.tuple(fc.constantFrom(statement, ...records), fc.boolean()), { size: 'medium' })
  const property = fc.property(steps, (sent) => {
    const [encoder, decoder] = [new ReleasedEncoder(), new ReleasedDecoder()]
    for (const [record, forget] of sent) {
      if (forget) encoder.forgetNames()
      expect(decodeAll(framesOf([offer(1, 1, record)], encoder), decoder)[0].record).toEqual(partsOf(record))
    }
  })
  fc.assert(property, { seed: 1, numRuns: 15 })
})

test('the largest answers and the most messages fit in frames that the other end takes', () => {
  const addresses = times(256, (i) => ({ id: madeUpId(i), addresses: times(16, () => new Uint8Array(1)) }))
  const messages = [
    ...times(12, (i) => reply(i, { statements: [new Uint8Array(1_000_000)] })),
    ...times(20, (i) => reply(i, { addresses })),
    ...times(3000, (i) => subscribe(i, madeUpId(i))),
  ]
  const frames = framesOf(messages)
  expect(Math.max(...frames.map(({ length }) => length))).toBeLessThanOrEqual(MAX_FRAME_BYTES)
  expect(decodeAll(frames)).toHaveLength(messages.length)
})

const streamed = (count, list = 0) => ({ record: { subjects: new Uint8Array(count), list } })
const emptyAddresses = times(256, () => ({ addresses: times(16, () => new Uint8Array(0)) }))

test.each([
  ['many tiny fields', { replies: times(20, () => ({ addresses: emptyAddresses })) }],
  ['a long name', { names: ['a'.repeat(257)] }],
  ['a long subject in a question', { queries: [{ raters: { subjects: ['a'.repeat(257)] } }] }],
  ['too many weights', { queries: [{ proof: { weights: new Uint8Array(4096) } }] }],
  ['too many subjects in all', { names: ['a'], offers: [streamed(MAX_SUBJECTS), streamed(1)] }],
])('a frame with %s is oversized', (_, frame) => {
  expect(() => decodeAll([Frame.encode(frame)])).toThrow(expect.objectContaining({ fault: 'oversized' }))
})

test.each([
  ['an undefined name', { offers: [streamed(1)] }],
  ['an undefined list', { offers: [{ record: { list: 3 } }] }],
  ['a list out of range', { names: ['a'], offers: [streamed(1, 17)] }],
  ['an empty name', { names: [''] }],
  ['a name that is not in NFC', { names: ['e\u0301'] }],
  ['an author that is no peer', { names: ['a'], subscribes: [{ id: 1 }] }],
  ['too many messages', { cancels: times(1025, (id) => ({ id })) }],
])('a frame with %s is malformed', (_, frame) => {
  expect(() => decodeAll([Frame.encode(frame)])).toThrow(expect.objectContaining({ code: 'INVALID_MESSAGE' }))
})

test('a decoder counts the names that its kept lists hold on to, though they are forgotten', () => {
  const trust = Object.fromEntries(times(1000, (i) => [String(i).padEnd(200, 'x'), 0]))
  const decoder = new ReleasedDecoder()
  decodeAll(framesOf([offer(1, 1, fragmentOf(alice, { trust }))]), decoder)
  const { sizeBytes } = decoder
  expect(sizeBytes).toBeGreaterThan(200_000)
  for (let i = 0; i < 2; i++) decoder.decode(Frame.encode({ forgetNames: true }))
  expect(decoder.sizeBytes).toBe(sizeBytes)
})

test('damaged and random frames give a typed error or well-formed messages', () => {
  const [whole] = framesOf(SAMPLES)
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(), fc.nat()), { minLength: 1, maxLength: 4 })
  const frames = fc.oneof(
    edits.map((changes) => mutated(whole, changes)),
    fc.uint8Array({ maxLength: 64 }),
  )
  const outcomes = { read: 0, refused: 0 }
  const isWellFormed = (message) =>
    ['id', 'version', 'have', 'sequence', 'distance'].every((name) => !(name in message) || message[name] >= 0) &&
    (message.type !== 'subscribe' || isPeerId(message.key.author)) &&
    (recordOf(message)?.subjects ?? []).every((subject) => toSubject(subject) === subject)
  const property = fc.property(fc.array(frames, { minLength: 1, maxLength: 2 }), (stream) => {
    try {
      const messages = decodeAll(stream)
      outcomes.read++
      return messages.every(isWellFormed)
    } catch (error) {
      outcomes.refused++
      return error instanceof TrustmeshError && !(error.cause instanceof TypeError)
    }
  })
  fc.assert(property, { seed: 2, numRuns: 4000 })
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(200)
})

test('groups nested without end are refused', () => {
  expect(() => decodeAll([new Uint8Array(100_000).fill((15 << 3) | 3)])).toThrow(TrustmeshError)
})
