import { createPrivateKey, createPublicKey, type KeyObject, sign } from 'node:crypto'
import { base58btc } from 'multiformats/bases/base58'

/** An Ed25519 peer id is these bytes, a multihash and protobuf header, and then the public key. */
const ID_PREFIX = [0x00, 0x24, 0x08, 0x01, 0x12, 0x20]
const KEY_BYTES = 32
const PKCS8_PREFIX = Buffer.from('302e020100300506032b657004220420', 'hex')

function idOf(publicKey: Uint8Array): string {
  return base58btc.baseEncode(Uint8Array.from([...ID_PREFIX, ...publicKey]))
}

const LOWEST_ID = idOf(new Uint8Array(KEY_BYTES))
const HIGHEST_ID = idOf(new Uint8Array(KEY_BYTES).fill(0xff))
const BASE58 = /^[1-9A-HJ-NP-Za-km-z]+$/

/** Whether a subject is an Ed25519 peer id, and so can rate others. */
export function isPeerId(subject: string): boolean {
  // Base 58 of one length sorts as its number does, so nothing need be decoded.
  return subject.length === LOWEST_ID.length && subject >= LOWEST_ID && subject <= HIGHEST_ID && BASE58.test(subject)
}

/** Importing a key costs about as much as checking a signature. */
const MAX_CACHED_KEYS = 4096
const publicKeys = new Map<string, KeyObject>()

export function publicKeyOf(peerId: string): KeyObject {
  let key = publicKeys.get(peerId)
  if (key === undefined) {
    const x = Buffer.from(base58btc.baseDecode(peerId).subarray(ID_PREFIX.length)).toString('base64url')
    key = createPublicKey({ key: { kty: 'OKP', crv: 'Ed25519', x }, format: 'jwk' })
    if (publicKeys.size === MAX_CACHED_KEYS) publicKeys.clear()
    publicKeys.set(peerId, key)
  }
  return key
}

export interface Signer {
  readonly id: string
  sign(bytes: Uint8Array): Uint8Array
}

function importSeed(seed: Buffer): KeyObject {
  try {
    // Several times as fast as DER, which counts where the simulator makes 10,000 keys. Node works out `x` itself.
    return createPrivateKey({
      key: { kty: 'OKP', crv: 'Ed25519', d: seed.toString('base64url'), x: '' },
      format: 'jwk',
    })
  } catch {
    return createPrivateKey({ key: Buffer.concat([PKCS8_PREFIX, seed]), format: 'der', type: 'pkcs8' })
  }
}

/** @param seed An Ed25519 private key. libp2p's 64-byte form begins with the 32 bytes that count. */
export function signerFromSeed(seed: Uint8Array): Signer {
  const privateKey = importSeed(Buffer.from(seed.subarray(0, KEY_BYTES)))
  const { x } = createPublicKey(privateKey).export({ format: 'jwk' })
  return { id: idOf(Buffer.from(x as string, 'base64url')), sign: (bytes) => sign(null, bytes, privateKey) }
}
