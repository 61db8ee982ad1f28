// Web Crypto answers only asynchronously, so all else is done by noble, which libp2p bundles too.
import { ed25519 } from '@noble/curves/ed25519.js'
import { sha256 } from '@noble/hashes/sha2.js'
import type * as Node from './crypto.node.js'
import { TimeSlicer } from './time-slicer.js'

type Bytes = Uint8Array<ArrayBuffer>

/** Chromium does Web Crypto's work in the calling thread, so a batch of checks at once would block the page. */
const slicer = new TimeSlicer()

export { sha256 }

export const createSha256: typeof Node.createSha256 = () => sha256.create()

export const verifySignature: typeof Node.verifySignature = (publicKey, bytes, signature) => {
  try {
    return ed25519.verify(signature, bytes, publicKey, { zip215: false })
  } catch {
    return false
  }
}

export const verifySignatureAsync: typeof Node.verifySignatureAsync = async (publicKey, bytes, signature) => {
  try {
    const key = await slicer.run(() => crypto.subtle.importKey('raw', publicKey as Bytes, 'Ed25519', false, ['verify']))
    return await slicer.run(() => crypto.subtle.verify('Ed25519', key, signature as Bytes, bytes as Bytes))
  } catch {
    // An older browser has no Ed25519.
    return slicer.run(() => verifySignature(publicKey, bytes, signature))
  }
}

export const keyPairOf: typeof Node.keyPairOf = (given) => {
  const seed = Uint8Array.from(given)
  return { publicKey: ed25519.getPublicKey(seed), sign: (bytes) => ed25519.sign(bytes, seed) }
}
