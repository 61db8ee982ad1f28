import { createHash, verify } from 'node:crypto'
import { generateKeyPairFromSeed } from '@libp2p/crypto/keys'
import { peerIdFromPrivateKey, peerIdFromString } from '@libp2p/peer-id'
import { expect, test } from 'vitest'
import { checkExpiry, checkSignature, readRecord } from '../../src/records/check.js'
import { Body } from '../../src/records/generated/records.js'
import { isPeerId, signerFromSeed } from '../../src/records/identity.js'
import { decodeRecord, encodeRecord } from '../../src/records/portable.js'
import { MAX_BODY_BYTES, MAX_ENDS, MAX_SEQUENCE, MAX_SUBJECTS } from '../../src/records/record.js'
import { alice, bob, carol, DAY_MS, fragmentOf, partsOf, statementOf } from '../support/records.js'
import { madeUpId, times } from '../support/test-peer.js'

const keyOf = ({ kind, topic, author }) => ({ kind, topic, author })
const publicKeyOf = (id) => ({
  format: 'jwk',
  key: { kty: 'OKP', crv: 'Ed25519', x: Buffer.from(peerIdFromString(id).publicKey.raw).toString('base64url') },
})

function receive(record, { key = {}, parts = {} } = {}) {
  const read = readRecord({ ...keyOf(record), ...key }, { ...partsOf(record), ...parts })
  checkExpiry(read, Date.now())
  checkSignature(read)
  return read
}

const refusal = (fault, message = /./) =>
  expect.objectContaining({ code: 'INVALID_RECORD', fault, message: expect.stringMatching(message) })

const statement = statementOf(alice, { [bob.id]: 2, 'é𝄞': -0.5, constructor: 1e-300 })
const content = { trust: { a: 0.25, b: 0.125 }, distrust: { b: 0.5 }, ends: { [bob.id]: 0.5 }, unresolved: 0.125 }
const fragment = fragmentOf(alice, content)

test.each([
  ['statement', statement],
  ['withheld statement', statementOf(alice, {}, { withheld: true })],
  ['fragment at the limits of its mass', fragment],
  ['float32 fragment', fragmentOf(alice, { ...content, narrow: true })],
  ['fragment that passes on all that it may', fragmentOf(alice, { ends: { [bob.id]: 0.85 } })],
])('a %s is read back as it was signed, from a stream and from a store', (_, record) => {
  const contentOf = (read) => {
    const { sequence, expiresAt, damping, subjects, values, withheld, trust, distrust, ends, unresolved, error } = read
    return {
      ...keyOf(read),
      sequence,
      expiresAt,
      damping,
      subjects,
      values,
      withheld,
      trust,
      distrust,
      ends,
      unresolved,
      error,
      body: [...read.body],
      signature: [...read.signature],
    }
  }
  expect(contentOf(receive(record))).toEqual(contentOf(record))
  expect(contentOf(decodeRecord(encodeRecord(record)))).toEqual(contentOf(record))
})

test('the signature is over the domain, author, topic and two digests', () => {
  const pack = (texts) =>
    Buffer.concat(texts.flatMap((text) => [Uint8Array.of(Buffer.byteLength(text), 0), Buffer.from(text)]))
  const sha256 = (bytes) => createHash('sha256').update(bytes).digest()
  const long = statementOf(
    alice,
    times(5000, (i) => [`é${i}`, 1]),
  )
  for (const { kind, subjects, body, signature } of [statement, fragment, long]) {
    const signed = [pack([`trustmesh/${kind}/1`, alice.id, 'default']), sha256(pack(subjects)), sha256(body)]
    expect(verify(null, Buffer.concat(signed), publicKeyOf(alice.id), signature)).toBe(true)
  }
})

test('a signer has the id that libp2p gives its key', async () => {
  const key = await generateKeyPairFromSeed('Ed25519', new Uint8Array(32).fill(7))
  const { id } = signerFromSeed(key.raw)
  expect(id).toBe(peerIdFromPrivateKey(key).toString())
  expect(isPeerId(id)).toBe(true)
  for (const other of ['', id.slice(1), `${id}1`, `${id.slice(0, -1)}0`, `2${id.slice(1)}`]) {
    expect(isPeerId(other), other).toBe(false)
  }
})

const empty = statementOf(alice, {})
const reheaded = (change) => ({ body: Body.encode({ ...Body.decode(statement.body), ...change }) })

test.each([
  ['topic', statement, { key: { topic: 'files' } }],
  ['author', statement, { key: { author: carol.id } }],
  ['kind', empty, { key: { kind: 'fragment' } }],
  ['order of subjects', statement, { parts: { subjects: statement.subjects.toReversed() } }],
  ['boundary between subjects', statementOf(alice, { ab: 1, c: 1 }), { parts: { subjects: ['a', 'bc'] } }],
  ['sequence number', statement, { parts: reheaded({ sequence: 2 }) }],
  ['expiry', statement, { parts: reheaded({ expiresAt: statement.expiresAt + 1 }) }],
  ['damping', statement, { parts: reheaded({ damping: 0.5 }) }],
  ['signature', statement, { parts: { signature: empty.signature } }],
])('a record with another %s is forged', (_, record, change) => {
  expect(() => receive(record, change)).toThrow(refusal('forged'))
})

test('parts that passed under one key are checked afresh under another', () => {
  const parts = partsOf(empty)
  checkSignature(readRecord(empty, parts))
  for (const key of [{ topic: 'files' }, { author: bob.id }, { kind: 'fragment' }]) {
    expect(() => checkSignature(readRecord({ ...keyOf(empty), ...key }, parts))).toThrow(refusal('forged'))
  }
})

const OVER = 1e-8

test.each([
  [{ ...content, unresolved: 0.125 + OVER }, /Trust, ends and unresolved/],
  [{ ...content, trust: { a: 0.375 + OVER } }, /Trust, ends and unresolved/],
  [{ ...content, distrust: { b: 0.5 + OVER } }, /Distrust and ends/],
  [{ ends: { [bob.id]: 0.5, [carol.id]: 0.35 + OVER } }, /more than the damping/],
  [{ ends: { [bob.id]: 0.6 }, damping: 0.5 }, /more than the damping/],
  [{ trust: { a: 5, b: -4.5 } }, /negative/],
  [{ ends: { shop: 0.1 } }, /not a peer/],
  [{ error: 2.1 }, /error/],
])('a fragment that would mint rank is malformed: %j', (minted, message) => {
  expect(() => receive(fragmentOf(alice, minted))).toThrow(refusal('malformed', message))
})

test.each([Number.NaN, Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY, -1e-30])(
  '%d is malformed anywhere in a fragment',
  (bad) => {
    const places = [{ trust: { a: bad } }, { distrust: { a: bad } }, { ends: { [bob.id]: bad } }]
    for (const place of [...places, { unresolved: bad }, { error: bad }, { damping: bad }, { mu: bad }]) {
      for (const narrow of [false, true]) {
        expect(() => receive(fragmentOf(alice, { ...place, narrow }))).toThrow(refusal('malformed'))
      }
    }
  },
)

test.each([
  ['a rating of NaN', { a: Number.NaN }, {}],
  ['an infinite rating', { a: Number.NEGATIVE_INFINITY }, {}],
  ['a rating of 0', { a: 0 }, {}],
  ['a subject twice', times(2, () => ['a', 1]), {}],
  ['a self-rating', { [alice.id]: 1 }, {}],
  ['ratings though withheld', { a: 1 }, { withheld: true }],
  ['sequence 0', {}, { sequence: 0 }],
  ['too high a sequence', {}, { sequence: MAX_SEQUENCE + 1 }],
  ['damping 1', {}, { damping: 1 }],
  ['damping 0', {}, { damping: 0 }],
])('a statement with %s is malformed', (_, ratings, options) => {
  expect(() => receive(statementOf(alice, ratings, options))).toThrow(refusal('malformed'))
})

test.each([
  ['malformed', 'a short signature', { parts: { signature: new Uint8Array(63) } }],
  ['malformed', 'a body cut short', { parts: { body: fragment.body.slice(0, -3) } }],
  ['malformed', 'fewer subjects than values', { parts: { subjects: ['a'] } }],
  ['malformed', 'an author that is no peer', { key: { author: 'alice' } }],
  ['oversized', 'too many subjects', { parts: { subjects: new Array(MAX_SUBJECTS + 1).fill('a') } }],
  ['oversized', 'too long a body', { parts: { body: new Uint8Array(MAX_BODY_BYTES + 1) } }],
])('a fragment is %s with %s', (fault, _, change) => {
  expect(() => receive(fragment, change)).toThrow(refusal(fault))
})

test('a fragment may have so many ends and no more', () => {
  const withEnds = (count) => fragmentOf(alice, { ends: Object.fromEntries(times(count, (i) => [madeUpId(i), 1e-4])) })
  expect(receive(withEnds(MAX_ENDS)).ends.positions).toHaveLength(MAX_ENDS)
  expect(() => receive(withEnds(MAX_ENDS + 1))).toThrow(refusal('oversized'))
})

test('a record counts until its expiry, and from 90 days before', () => {
  const { expiresAt } = statement
  checkExpiry(statement, expiresAt - 1)
  checkExpiry(statement, expiresAt - 90 * DAY_MS)
  expect(() => checkExpiry(statement, expiresAt)).toThrow(refusal('expired'))
  // Either clock may be the wrong one, so this is not held against the sender as a malformed record is.
  expect(() => checkExpiry(statement, expiresAt - 90 * DAY_MS - 1)).toThrow(refusal('expired', /90 days/))
})

test.each([
  ['a subject that is not in NFC', { subjects: ['e\u0301'] }],
  ['a topic that is not in NFC', { topic: 'e\u0301' }],
  ['an empty subject', { subjects: [''] }],
  ['a subject of 257 bytes', { subjects: ['a'.repeat(257)] }],
  ['a topic of 65 bytes', { topic: 'a'.repeat(65) }],
])('a record that stands alone is malformed with %s', (_, change) => {
  const bytes = encodeRecord({ ...statementOf(alice, { a: 1 }), ...change })
  expect(() => decodeRecord(bytes)).toThrow(refusal('malformed'))
})
