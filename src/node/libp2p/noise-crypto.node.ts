// Noise's own functions for Node read both keys from DER for each exchange, which takes four fifths of a handshake.
import {
  createCipheriv,
  createDecipheriv,
  createPrivateKey,
  createPublicKey,
  diffieHellman,
  type JsonWebKeyInput,
  randomBytes,
} from 'node:crypto'
import { type ICryptoInterface, pureJsCrypto } from '@chainsafe/libp2p-noise'

const KEY_BYTES = 32
const TAG_BYTES = 16
/** Below this, setting up OpenSSL's cipher costs more than it saves. */
const MIN_NATIVE_BYTES = 600

function toJwk(part: 'd' | 'x', key: Uint8Array): JsonWebKeyInput {
  // Node works out a private key's `x` itself.
  return { key: { kty: 'OKP', crv: 'X25519', x: '', [part]: Buffer.from(key).toString('base64url') }, format: 'jwk' }
}

export const noiseCrypto: ICryptoInterface | undefined = {
  ...pureJsCrypto,
  generateX25519KeyPair() {
    const privateKey = randomBytes(KEY_BYTES)
    const { x } = createPrivateKey(toJwk('d', privateKey)).export({ format: 'jwk' })
    return { privateKey, publicKey: Buffer.from(x as string, 'base64url') }
  },
  generateX25519SharedKey: (privateKey, publicKey) =>
    diffieHellman({
      privateKey: createPrivateKey(toJwk('d', privateKey.subarray())),
      publicKey: createPublicKey(toJwk('x', publicKey.subarray())),
    }),
  chaCha20Poly1305Encrypt(plaintext, nonce, ad, key) {
    if (plaintext.byteLength < MIN_NATIVE_BYTES) return pureJsCrypto.chaCha20Poly1305Encrypt(plaintext, nonce, ad, key)
    const cipher = createCipheriv('chacha20-poly1305', key, nonce, { authTagLength: TAG_BYTES })
    cipher.setAAD(ad, { plaintextLength: plaintext.byteLength })
    return Buffer.concat([cipher.update(plaintext.subarray()), cipher.final(), cipher.getAuthTag()])
  },
  chaCha20Poly1305Decrypt(ciphertext, nonce, ad, key, into) {
    const length = ciphertext.byteLength - TAG_BYTES
    if (length < MIN_NATIVE_BYTES) return pureJsCrypto.chaCha20Poly1305Decrypt(ciphertext, nonce, ad, key, into)
    const decipher = createDecipheriv('chacha20-poly1305', key, nonce, { authTagLength: TAG_BYTES })
    decipher.setAAD(ad, { plaintextLength: length }).setAuthTag(ciphertext.subarray(length))
    const plaintext = decipher.update(ciphertext.subarray(0, length))
    decipher.final()
    return plaintext
  },
}
