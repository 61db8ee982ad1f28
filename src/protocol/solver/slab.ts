// A typed array with a buffer of its own costs microseconds, which is most of the solve of a small network.
// These share one, so they are only for arrays that do not outlive a solve.

const SLAB_BYTES = 256 * 1024
const MAX_SHARED_BYTES = SLAB_BYTES / 8

let slab = new ArrayBuffer(0)
let usedBytes = 0

interface ArrayType<Typed> {
  readonly BYTES_PER_ELEMENT: number
  new (length: number): Typed
  new (buffer: ArrayBuffer, offset: number, length: number): Typed
}

/** An array of zeros. */
export function shortLived<Typed>(Type: ArrayType<Typed>, length: number): Typed {
  const sizeBytes = 8 * Math.ceil((length * Type.BYTES_PER_ELEMENT) / 8)
  if (sizeBytes > MAX_SHARED_BYTES) return new Type(length)
  if (usedBytes + sizeBytes > slab.byteLength) [slab, usedBytes] = [new ArrayBuffer(SLAB_BYTES), 0]
  usedBytes += sizeBytes
  return new Type(slab, usedBytes - sizeBytes, length)
}
