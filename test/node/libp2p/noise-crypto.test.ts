import { pureJsCrypto as reference } from '@chainsafe/libp2p-noise'
import { expect, test } from 'vitest'
import { noiseCrypto } from '../../../src/node/libp2p/noise-crypto.js'

const bytes = (size, fill) => Uint8Array.from({ length: size }, (_, i) => (fill * (i + 3)) % 251)
const hex = (data) => Buffer.from(data.subarray()).toString('hex')

test("keys, agreements and derived keys equal those of Noise's own pure implementation", () => {
  const [ours, theirs] = [noiseCrypto.generateX25519KeyPair(), reference.generateX25519KeyPair()]
  expect(hex(ours.publicKey)).toBe(hex(reference.generateX25519KeyPairFromSeed(ours.privateKey).publicKey))
  expect(hex(noiseCrypto.generateX25519SharedKey(ours.privateKey, theirs.publicKey))).toBe(
    hex(reference.generateX25519SharedKey(theirs.privateKey, ours.publicKey)),
  )
  expect(() => noiseCrypto.generateX25519SharedKey(ours.privateKey, new Uint8Array(32))).toThrow()
  for (const input of [bytes(32, 2), new Uint8Array(0)]) {
    expect(noiseCrypto.getHKDF(bytes(32, 1), input).map(hex)).toEqual(reference.getHKDF(bytes(32, 1), input).map(hex))
  }
})

test('sealed text equals the reference, and any change to it is refused', () => {
  const context = [bytes(12, 4), bytes(7, 5), bytes(32, 6)]
  for (const text of [bytes(0, 1), bytes(2000, 3)]) {
    const sealed = noiseCrypto.chaCha20Poly1305Encrypt(text, ...context)
    expect(hex(sealed)).toBe(hex(reference.chaCha20Poly1305Encrypt(text, ...context)))
    expect(hex(noiseCrypto.chaCha20Poly1305Decrypt(sealed, ...context))).toBe(hex(text))
    expect(() => noiseCrypto.chaCha20Poly1305Decrypt(sealed.subarray(1), ...context)).toThrow()
    sealed[0] ^= 1
    expect(() => noiseCrypto.chaCha20Poly1305Decrypt(sealed, ...context)).toThrow()
  }
})
