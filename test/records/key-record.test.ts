import { createPrivateKey, createPublicKey, sign } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { FrameDecoder, FrameEncoder } from '../../src/protocol/wire/codec.js'
import { checkKeyRecord, readKeyRecord, verifyKeyRecordAhead } from '../../src/records/key-record.js'

const vectors = JSON.parse(readFileSync(new URL('../../protocols/records/vectors.json', import.meta.url), 'utf8'))
const { author, keys } = vectors
const bytesOf = (text) => new Uint8Array(Buffer.from(text, 'hex'))

/** A public key and its signature over some texts, by the spec alone. */
function part(seed, ...texts) {
  const der = Buffer.from(`302e020100300506032b657004220420${seed}`, 'hex')
  const key = createPrivateKey({ key: der, format: 'der', type: 'pkcs8' })
  const signed = Buffer.concat(texts.flatMap((text) => [Buffer.of(text.length, 0), Buffer.from(text)]))
  const publicKey = Buffer.from(createPublicKey(key).export({ format: 'jwk' }).x, 'base64url')
  return publicKey.toString('hex') + sign(null, signed, key).toString('hex')
}

test("the vectors' move and retirement follow from the spec, and are accepted", () => {
  const ids = [author, keys.successor]
  expect(keys.retirement).toBe(part(vectors.privateKey, 'trustmesh/retirement/1', author))
  expect(keys.move).toBe(
    part(vectors.privateKey, 'trustmesh/move/1', ...ids) +
      part(keys.successorPrivateKey, 'trustmesh/move-consent/1', ...ids),
  )
  const records = [keys.move, keys.retirement].map((text) => readKeyRecord(bytesOf(text)))
  records.forEach(checkKeyRecord)
  expect(records.map(({ key, successor }) => [key, successor])).toEqual([ids, [author, undefined]])

  const messages = new FrameDecoder().decode(bytesOf(keys.frame))
  expect(messages).toEqual([
    { type: 'key-sums', salt: 99, count: 2, sums: [4_000_000_000] },
    { type: 'keys', records },
  ])
  expect(Buffer.from(new FrameEncoder().encode(new Set(messages))[0]).toString('hex')).toBe(keys.frame)
})

test.each(keys.refused)('a record is $fault where $because', async ({ fault, bytes }) => {
  const check = async () => {
    const record = readKeyRecord(bytesOf(bytes))
    await verifyKeyRecordAhead(record)
    checkKeyRecord(record)
  }
  await expect(check()).rejects.toMatchObject({ fault })
})
