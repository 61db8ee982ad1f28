import type * as Node from './bytes.node.js'

const encoder = new TextEncoder()
const decoder = new TextDecoder('utf-8', { ignoreBOM: true })
const ASCII = /^[ -~]*$/

export { concat } from 'uint8arrays/concat'
export { equals as areEqual } from 'uint8arrays/equals'

export const allocate: typeof Node.allocate = (size) => new Uint8Array(size)

export const utf8Length: typeof Node.utf8Length = (text) => (ASCII.test(text) ? text : encoder.encode(text)).length

export const toUtf8: typeof Node.toUtf8 = (text) => encoder.encode(text)

export const writeUtf8: typeof Node.writeUtf8 = (bytes, text, offset) => {
  // For a short name, a loop is quicker than a call to the encoder.
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i)
    if (code > 0x7f) return encoder.encodeInto(text, bytes.subarray(offset)).written
    bytes[offset + i] = code
  }
  return text.length
}

export const fromUtf8: typeof Node.fromUtf8 = (bytes, start, end) => decoder.decode(bytes.subarray(start, end))

export const toBase64: typeof Node.toBase64 = (bytes) =>
  btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''))

export const fromBase64: typeof Node.fromBase64 = (text) => {
  try {
    return Uint8Array.from(atob(text), (character) => character.charCodeAt(0))
  } catch {
    return new Uint8Array(0)
  }
}
