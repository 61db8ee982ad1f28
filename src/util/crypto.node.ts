import {
  createHash,
  createPrivateKey,
  createPublicKey,
  hash,
  type KeyObject,
  sign,
  type VerifyJsonWebKeyInput,
  verify,
} from 'node:crypto'

const PKCS8_PREFIX = Buffer.from('302e020100300506032b657004220420', 'hex')

/** A hash that takes its input in pieces. */
export interface Hash {
  update(bytes: Uint8Array): Hash
  digest(): Uint8Array
}

/** A new SHA-256 hash. */
export function createSha256(): Hash {
  return createHash('sha256')
}

/**
 * The SHA-256 of some bytes, in a part of a shared buffer. A `Hash` and its digest would each hold memory outside the
 * heap until they are collected, and a joining peer hashes twice for each statement.
 */
export function sha256(bytes: Uint8Array): Uint8Array {
  return Buffer.from(hash('sha256', bytes, 'binary'), 'binary')
}

function importPublicKey(key: Uint8Array): VerifyJsonWebKeyInput {
  return { key: { kty: 'OKP', crv: 'Ed25519', x: Buffer.from(key).toString('base64url') }, format: 'jwk' }
}

/** Checks an Ed25519 signature. */
export function verifySignature(publicKey: Uint8Array, bytes: Uint8Array, signature: Uint8Array): boolean {
  return verify(null, bytes, importPublicKey(publicKey), signature)
}

/** The same check, made in another thread. */
export function verifySignatureAsync(
  publicKey: Uint8Array,
  bytes: Uint8Array,
  signature: Uint8Array,
): Promise<boolean> {
  return new Promise((resolve) =>
    verify(null, bytes, importPublicKey(publicKey), signature, (_, isValid) => resolve(isValid)),
  )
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

/** The Ed25519 key pair of a 32-byte seed. */
export function keyPairOf(seed: Uint8Array): { publicKey: Uint8Array; sign(bytes: Uint8Array): Uint8Array } {
  const privateKey = importSeed(Buffer.from(seed))
  const { x } = createPublicKey(privateKey).export({ format: 'jwk' })
  return { publicKey: Buffer.from(x as string, 'base64url'), sign: (bytes) => sign(null, bytes, privateKey) }
}
