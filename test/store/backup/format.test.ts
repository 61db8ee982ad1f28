import { Readable } from 'node:stream'
import { buffer } from 'node:stream/consumers'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { decodeBackup, encodeBackup } from '../../../src/store/backup/format.js'

const encode = (entries) => buffer(encodeBackup(Readable.from(entries)))

async function decode(bytes, chunkBytes = 64) {
  const chunks = []
  for (let at = 0; at < bytes.length; at += chunkBytes) chunks.push(bytes.subarray(at, at + chunkBytes))
  return Readable.from(decodeBackup(Readable.from(chunks), 'It')).toArray()
}

test('entries come back as they were, however the bytes are cut up', async () => {
  const bytes = fc.uint8Array().map((array) => Buffer.from(array))
  const entry = fc.record({ section: fc.constantFrom('file', 'db', 'matrices'), name: bytes, value: bytes })
  await fc.assert(
    fc.asyncProperty(fc.array(entry), fc.integer({ min: 1, max: 99 }), async (entries, chunkBytes) => {
      expect(await decode(await encode(entries), chunkBytes)).toEqual(entries)
    }),
    { seed: 1, numRuns: 50 },
  )
})

test('any wrong byte, any cut and any addition is refused', async () => {
  const whole = await encode(
    ['file', 'db', 'matrices'].map((section) => ({ section, name: Buffer.from('n'), value: Buffer.from('value') })),
  )
  const variants = [Buffer.concat([whole, Buffer.of(0)])]
  for (let at = 0; at < whole.length; at++) {
    variants.push(whole.subarray(0, at))
    for (const mask of [1, 0x80])
      variants.push(Buffer.from(whole.map((byte, index) => (index === at ? byte ^ mask : byte))))
  }
  for (const variant of variants) await expect(decode(variant)).rejects.toMatchObject({ name: 'TrustmeshError' })
})

test('a later version asks for an upgrade', async () => {
  await expect(decode(Buffer.from('trustmesh backup\n\x02'))).rejects.toThrow(/version 2.*Upgrade/)
})
