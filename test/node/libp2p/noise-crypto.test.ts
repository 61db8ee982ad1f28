import { pureJsCrypto } from '@chainsafe/libp2p-noise'
import { Uint8ArrayList } from 'uint8arraylist'
import { expect, test } from 'vitest'
import { noiseCrypto } from '../../../src/node/libp2p/noise-crypto.node.js'

const bytes = (length, step = 7) => Uint8Array.from({ length }, (_, i) => step * i + 1)
const plain = (data) => new Uint8Array(data.subarray())
const inPieces = (data) => new Uint8ArrayList(data.slice(0, 5), data.slice(5))
const [nonce, ad, key] = [bytes(12), bytes(32, 3), bytes(32, 5)]

test("a key pair agrees on a secret with one of Noise's own", () => {
  const [ours, theirs] = [noiseCrypto.generateX25519KeyPair(), pureJsCrypto.generateX25519KeyPair()]
  expect(plain(noiseCrypto.generateX25519SharedKey(ours.privateKey, inPieces(theirs.publicKey)))).toEqual(
    plain(pureJsCrypto.generateX25519SharedKey(theirs.privateKey, ours.publicKey)),
  )
  expect(noiseCrypto.generateX25519KeyPair().privateKey).not.toEqual(ours.privateKey)
})

test.each([
  ['of low order', new Uint8Array(32)],
  ['cut short', bytes(31)],
])('a public key that is %s gives no secret', (_, publicKey) => {
  expect(() => noiseCrypto.generateX25519SharedKey(noiseCrypto.generateX25519KeyPair().privateKey, publicKey)).toThrow()
})

test.each([0, 599, 600, 65_519])(
  "%i bytes are sealed as by Noise's own cipher, and do not open once changed",
  (length) => {
    const sealed = plain(noiseCrypto.chaCha20Poly1305Encrypt(inPieces(bytes(length)), nonce, ad, key))
    expect(sealed).toEqual(plain(pureJsCrypto.chaCha20Poly1305Encrypt(bytes(length), nonce, ad, key)))
    for (const given of [sealed, inPieces(sealed)])
      expect(plain(noiseCrypto.chaCha20Poly1305Decrypt(given, nonce, ad, key))).toEqual(bytes(length))
    expect(() => noiseCrypto.chaCha20Poly1305Decrypt(sealed, nonce, bytes(32), key)).toThrow()
    for (const place of [0, sealed.length - 1]) {
      const changed = sealed.with(place, sealed[place] ^ 1)
      expect(() => noiseCrypto.chaCha20Poly1305Decrypt(changed, nonce, ad, key)).toThrow()
    }
  },
)
