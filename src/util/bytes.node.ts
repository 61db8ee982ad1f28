// Text and bytes through Buffer, which is several times as fast for short texts as the web's classes.

function viewOf(bytes: Uint8Array): Buffer {
  return Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
}

/** Bytes that may hold anything until they are written. */
export function allocate(size: number): Uint8Array {
  return Buffer.allocUnsafe(size)
}

/** The parts, one after another. */
export function concat(parts: readonly Uint8Array[]): Uint8Array {
  return Buffer.concat(parts)
}

/** Whether both hold the same bytes. */
export function areEqual(a: Uint8Array, b: Uint8Array): boolean {
  return Buffer.compare(a, b) === 0
}

/** The size of a text in UTF-8. */
export function utf8Length(text: string): number {
  return Buffer.byteLength(text)
}

/** A text in UTF-8. */
export function toUtf8(text: string): Uint8Array {
  return Buffer.from(text)
}

/** Writes a text at an offset, and returns its size. */
export function writeUtf8(bytes: Uint8Array, text: string, offset: number): number {
  return viewOf(bytes).write(text, offset)
}

/** What is not UTF-8 becomes U+FFFD. */
export function fromUtf8(bytes: Uint8Array, start = 0, end = bytes.length): string {
  return viewOf(bytes).toString('utf8', start, end)
}

/** Base64, with padding. */
export function toBase64(bytes: Uint8Array): string {
  return viewOf(bytes).toString('base64')
}

/** It refuses nothing, so a caller that must be sure encodes the result again. */
export function fromBase64(text: string): Uint8Array {
  return new Uint8Array(Buffer.from(text, 'base64'))
}
