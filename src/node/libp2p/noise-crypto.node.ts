// Noise's own functions for Node read both keys from DER for each exchange, which takes most of a handshake.
import {
  createCipheriv,
  createDecipheriv,
  createPrivateKey,
  createPublicKey,
  diffieHellman,
  generateKeyPairSync,
  type KeyObject,
} from 'node:crypto'
import { type ICryptoInterface, pureJsCrypto } from '@chainsafe/libp2p-noise'

const TAG_BYTES = 16
/** Below this, setting up OpenSSL's cipher costs more than it saves. */
const MIN_NATIVE_BYTES = 600

const JWK = { format: 'jwk' } as const
/** Noise hands back the very bytes that it was given. */
const privateKeys = new WeakMap<object, KeyObject>()

export const noiseCrypto: ICryptoInterface | undefined = {
  ...pureJsCrypto,
  generateX25519KeyPair() {
    // Node's types lack this encoding. Exporting afterwards can deadlock with the collection of the generator.
    const pair = generateKeyPairSync('x25519', { publicKeyEncoding: JWK, privateKeyEncoding: JWK } as object)
    const key = pair.privateKey as unknown as { d: string; x: string }
    const privateKey = Buffer.from(key.d, 'base64url')
    privateKeys.set(privateKey, createPrivateKey({ key, ...JWK }))
    return { privateKey, publicKey: Buffer.from(key.x, 'base64url') }
  },
  generateX25519SharedKey(own, other) {
    const privateKey = privateKeys.get(own)
    if (privateKey === undefined) return pureJsCrypto.generateX25519SharedKey(own, other)
    const key = { kty: 'OKP', crv: 'X25519', x: Buffer.from(other.subarray()).toString('base64url') }
    return diffieHellman({ privateKey, publicKey: createPublicKey({ key, ...JWK }) })
  },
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
