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

/** A solve walks the graph several times, so each walk takes over the room of the last, unless that has been collected. */
let edges: WeakRef<ArrayBuffer> | undefined

/** Room with any contents for a walk's edges, good until the next call. */
export function borrowEdges(count: number): { targets: Uint32Array; weights: Float64Array } {
  if (8 * count <= MAX_SHARED_BYTES)
    return { targets: shortLived(Uint32Array, count), weights: shortLived(Float64Array, count) }
  let buffer = edges?.deref()
  if (buffer === undefined || buffer.byteLength < 12 * count) {
    // A growing graph needs a little more each time. Room that is never written takes no memory.
    buffer = new ArrayBuffer(16 * count)
    edges = new WeakRef(buffer)
  }
  return { weights: new Float64Array(buffer, 0, count), targets: new Uint32Array(buffer, 8 * count, count) }
}
