import {
  createCipheriv,
  createDecipheriv,
  createHash,
  createPrivateKey,
  createPublicKey,
  diffieHellman,
  hkdfSync,
  type KeyObject,
  randomBytes,
} from 'node:crypto'
import { type ICryptoInterface, pureJsCrypto } from '@chainsafe/libp2p-noise'

// Noise's own binding to node:crypto passes X25519 keys as DER, which OpenSSL 3 takes 0.65 ms to read for each of a
// handshake's six agreements. As JWK they take a tenth of that. The primitives are the same.

const KEY_BYTES = 32
const TAG_BYTES = 16
/** Below this, setting up a native cipher costs more than doing the work in JavaScript. */
const MIN_NATIVE_BYTES = 1500
const CIPHER = 'chacha20-poly1305'

type KeyPair = ReturnType<ICryptoInterface['generateX25519KeyPair']>

const base64 = (bytes: Uint8Array): string => Buffer.from(bytes).toString('base64url')

/** Node works out the public half itself, but wants the field to be there. */
function privateKeyOf(bytes: Uint8Array): KeyObject {
  return createPrivateKey({ format: 'jwk', key: { kty: 'OKP', crv: 'X25519', d: base64(bytes), x: '' } })
}

function keyPairOf(privateKey: Uint8Array): KeyPair {
  const { x } = createPublicKey(privateKeyOf(privateKey)).export({ format: 'jwk' })
  return { privateKey, publicKey: Buffer.from(x as string, 'base64url') }
}

export const noiseCrypto: ICryptoInterface = {
  hashSHA256: (data) => createHash('sha256').update(data.subarray()).digest(),

  getHKDF(chainingKey, input) {
    const output = new Uint8Array(hkdfSync('sha256', input, chainingKey, new Uint8Array(0), 3 * KEY_BYTES))
    return [output.subarray(0, KEY_BYTES), output.subarray(KEY_BYTES, 2 * KEY_BYTES), output.subarray(2 * KEY_BYTES)]
  },

  generateX25519KeyPair: () => keyPairOf(randomBytes(KEY_BYTES)),
  generateX25519KeyPairFromSeed: keyPairOf,

  generateX25519SharedKey: (privateKey, publicKey) =>
    diffieHellman({
      privateKey: privateKeyOf(privateKey.subarray()),
      publicKey: createPublicKey({
        format: 'jwk',
        key: { kty: 'OKP', crv: 'X25519', x: base64(publicKey.subarray()) },
      }),
    }),

  chaCha20Poly1305Encrypt(plaintext, nonce, associated, key) {
    if (plaintext.byteLength < MIN_NATIVE_BYTES)
      return pureJsCrypto.chaCha20Poly1305Encrypt(plaintext, nonce, associated, key)
    const cipher = createCipheriv(CIPHER, key, nonce, { authTagLength: TAG_BYTES })
    cipher.setAAD(associated, { plaintextLength: plaintext.byteLength })
    return Buffer.concat([cipher.update(plaintext.subarray()), cipher.final(), cipher.getAuthTag()])
  },

  chaCha20Poly1305Decrypt(ciphertext, nonce, associated, key) {
    const bytes = ciphertext.subarray()
    if (bytes.length < MIN_NATIVE_BYTES) return pureJsCrypto.chaCha20Poly1305Decrypt(bytes, nonce, associated, key)
    const size = bytes.length - TAG_BYTES
    const decipher = createDecipheriv(CIPHER, key, nonce, { authTagLength: TAG_BYTES })
    decipher.setAAD(associated, { plaintextLength: size }).setAuthTag(bytes.subarray(size))
    const plaintext = decipher.update(bytes.subarray(0, size))
    decipher.final()
    return plaintext
  },
}
