import { createHash, createPublicKey, verify } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { peerIdFromString } from '@libp2p/peer-id'
import { expect, test } from 'vitest'
import { ReleasedDecoder, ReleasedEncoder } from '../../../src/protocol/released/codec.js'
import { checkExpiry, checkSignature } from '../../../src/records/check.js'
import { decodeRecord, encodeRecord } from '../../../src/records/portable.js'

const vectors = JSON.parse(readFileSync(new URL('../../../protocols/records/vectors.json', import.meta.url), 'utf8'))
const hex = (bytes) => Buffer.from(bytes).toString('hex')
const plain = (value) => JSON.parse(JSON.stringify(value, (_, part) => (ArrayBuffer.isView(part) ? [...part] : part)))

function open({ portable }) {
  const record = decodeRecord(Buffer.from(portable, 'hex'))
  checkExpiry(record, vectors.now)
  checkSignature(record)
  return record
}

test.each(vectors.accepted)('a $content.kind is read as the vectors say, and written back alike', (vector) => {
  const record = open(vector)
  expect(plain(Object.fromEntries(Object.keys(vector.content).map((name) => [name, record[name]])))).toEqual(
    vector.content,
  )
  expect(hex(encodeRecord(record))).toBe(vector.portable)
})

test.each(vectors.accepted)("a $content.kind's signed bytes follow from the spec alone", (vector) => {
  const { kind, author, topic, subjects, body, signature } = open(vector)
  const text = (value) => Buffer.from([Buffer.byteLength(value), 0, ...Buffer.from(value)])
  const sha256 = (bytes) => createHash('sha256').update(bytes).digest()
  const signed = Buffer.concat([
    ...[`trustmesh/${kind}/1`, author, topic].map(text),
    sha256(Buffer.concat(subjects.map(text))),
    sha256(body),
  ])
  expect(hex(signed)).toBe(vector.signed)
  const x = Buffer.from(peerIdFromString(author).publicKey.raw).toString('base64url')
  const key = createPublicKey({ format: 'jwk', key: { kty: 'OKP', crv: 'Ed25519', x } })
  expect(verify(null, signed, key, signature)).toBe(true)
})

test.each(vectors.refused)('a record is refused where $because', (vector) => {
  // The genuine records come first, so that nothing remembered of them can let an altered one through.
  vectors.accepted.forEach(open)
  expect(() => open(vector)).toThrow(expect.objectContaining({ fault: vector.fault }))
})

test('the conversation is written and read as the vectors say', () => {
  const records = vectors.accepted.map(open)
  // An unchanged list of subjects is one object, which is how the encoder knows it.
  records[2] = { ...records[2], subjects: records[1].subjects }
  const codec = () => ({ encoder: new ReleasedEncoder(), decoder: new ReleasedDecoder() })
  const sides = { subscriber: codec(), holder: codec() }
  for (const { from, messages, frame } of vectors.conversation) {
    const { encoder, decoder } = sides[from]
    const sent = messages.map(({ accepted, ...rest }) => ({ ...rest, record: records[accepted] }))
    expect(encoder.encode(new Set(sent)).map(hex)).toEqual([frame])
    const travelling = ({ record, ...rest }) => ({
      ...rest,
      record: record && { subjects: record.subjects, body: hex(record.body), signature: hex(record.signature) },
    })
    expect(decoder.decode(Buffer.from(frame, 'hex')).map(travelling)).toEqual(sent.map(travelling))
  }
})
