import { generateKeyPairFromSeed, privateKeyFromProtobuf } from '@libp2p/crypto/keys'
import type { Ed25519PrivateKey } from '@libp2p/interface'

const SEED_BYTES = 32

/** Reads a stored key, and refuses one that is damaged or of another type. */
export async function decodeKey(bytes: Uint8Array): Promise<Ed25519PrivateKey> {
  const key = privateKeyFromProtobuf(bytes)
  if (key.type !== 'Ed25519') throw new Error(`It is a key of type ${key.type}`)
  // The file holds the private and the public key, so a flipped bit in either shows as a mismatch.
  const derived = await generateKeyPairFromSeed('Ed25519', key.raw.slice(0, SEED_BYTES))
  if (!derived.publicKey.equals(key.publicKey)) throw new Error('Its public and private halves do not match')
  return derived
}
