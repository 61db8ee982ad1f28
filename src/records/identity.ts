import { keyPairOf, verifySignature, verifySignatureAsync } from '#platform/util/crypto'

/** An Ed25519 peer id is these bytes, a multihash and protobuf header, and then the public key. */
const ID_PREFIX = [0x00, 0x24, 0x08, 0x01, 0x12, 0x20]
export const KEY_BYTES = 32

/** The length of an Ed25519 peer id. */
export const ID_CHARACTERS = 52
const ALPHABET = '123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz'
/** Four digits of base 58 fit in 24 bits. */
const LIMB = 58 ** 4
const limbs = new Float64Array(ID_CHARACTERS / 4)
const codes: number[] = new Array(ID_CHARACTERS).fill(0)

/** The peer id of the public key at this offset. A joining peer makes one for each author, so it takes two bytes a step. */
export function idOf(bytes: Uint8Array, offset = 0): string {
  limbs.fill(0)
  const byteAt = (i: number): number => (i < ID_PREFIX.length ? ID_PREFIX[i] : bytes[offset + i - ID_PREFIX.length])
  for (let i = 0, used = 0; i < ID_PREFIX.length + KEY_BYTES; i += 2) {
    let carry = 256 * byteAt(i) + byteAt(i + 1)
    for (let k = 0; k < used || carry > 0; k++) {
      const value = 65_536 * limbs[k] + carry
      carry = Math.floor(value / LIMB)
      limbs[k] = value - carry * LIMB
      if (k === used) used++
    }
  }
  for (let k = 0, place = ID_CHARACTERS; k < limbs.length; k++) {
    for (let digit = 0, rest = limbs[k] | 0; digit < 4; digit++, rest = (rest / 58) | 0) {
      codes[--place] = ALPHABET.charCodeAt(rest % 58)
    }
  }
  return String.fromCharCode(...codes)
}

const DIGITS = new Uint8Array(128).map((_, code) => ALPHABET.indexOf(String.fromCharCode(code)))
/** An id as a number, 16 bits at a time, the lowest first. */
const words = new Uint16Array(KEY_BYTES / 2)

/** The 32 bytes of the public key in a peer id. They are its lowest, so the prefix is left to overflow. */
export function keyBytesOf(peerId: string): Uint8Array {
  words.fill(0)
  for (let i = 0; i < ID_CHARACTERS; i += 2) {
    let carry = 58 * DIGITS[peerId.charCodeAt(i)] + DIGITS[peerId.charCodeAt(i + 1)]
    for (let k = 0; k < words.length; k++) {
      carry += 58 * 58 * words[k]
      words[k] = carry
      carry >>>= 16
    }
  }
  const key = new Uint8Array(KEY_BYTES)
  for (let i = 0; i < KEY_BYTES; i++) key[KEY_BYTES - 1 - i] = words[i >> 1] >> (8 * (i & 1))
  return key
}

const LOWEST_ID = idOf(new Uint8Array(KEY_BYTES))
const HIGHEST_ID = idOf(new Uint8Array(KEY_BYTES).fill(0xff))
const BASE58 = /^[1-9A-HJ-NP-Za-km-z]+$/

/** Whether a subject is an Ed25519 peer id, and so can rate others. */
export function isPeerId(subject: string): boolean {
  // Base 58 of one length sorts as its number does, so nothing need be decoded.
  return subject.length === LOWEST_ID.length && subject >= LOWEST_ID && subject <= HIGHEST_ID && BASE58.test(subject)
}

export function isSignedBy(peerId: string, bytes: Uint8Array, signature: Uint8Array): boolean {
  return verifySignature(keyBytesOf(peerId), bytes, signature)
}

/** The same check, made in another thread. */
export function isSignedByAsync(peerId: string, bytes: Uint8Array, signature: Uint8Array): Promise<boolean> {
  return verifySignatureAsync(keyBytesOf(peerId), bytes, signature)
}

export interface Signer {
  readonly id: string
  sign(bytes: Uint8Array): Uint8Array
}

/** @param seed An Ed25519 private key. libp2p's 64-byte form begins with the 32 bytes that count. */
export function signerFromSeed(seed: Uint8Array): Signer {
  const { publicKey, sign } = keyPairOf(seed.subarray(0, KEY_BYTES))
  return { id: idOf(publicKey), sign }
}
