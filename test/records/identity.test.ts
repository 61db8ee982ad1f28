import { publicKeyFromRaw } from '@libp2p/crypto/keys'
import { peerIdFromPublicKey } from '@libp2p/peer-id'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { idOf, isPeerId, keyBytesOf } from '../../src/records/identity.js'

test("a key's id is the one that libp2p gives it, and leads back to the key", () => {
  const property = fc.property(fc.uint8Array({ minLength: 32, maxLength: 32 }), (key) => {
    const id = idOf(Uint8Array.of(7, ...key), 1)
    expect([id, isPeerId(id), keyBytesOf(id)]).toEqual([
      peerIdFromPublicKey(publicKeyFromRaw(key)).toString(),
      true,
      key,
    ])
  })
  fc.assert(property, { seed: 1, examples: [[new Uint8Array(32)], [new Uint8Array(32).fill(255)]] })
})
