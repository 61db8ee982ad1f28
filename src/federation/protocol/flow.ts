// A flow is held as it travels: in chunks, with masks in place of zeros.
import { TrustmeshError } from '../../errors.js'
import { roundedUp } from '../../rank/verify.js'
import { decodeFloats, encodeFloats, sumOf } from '../../records/arrays.js'
import type { Floats } from '../../records/record.js'
import type { Flow, Stamp } from './generated/federation.js'

/** With names of the greatest length, a chunk is 1.1 MB. */
export const MAX_CHUNK_SUBJECTS = 4096

type Mask = Uint8Array<ArrayBuffer>

/** A value for each bit that is set. */
export interface Sparse {
  readonly mask: Mask
  readonly values: Floats
}

export interface Chunk {
  readonly offset: number
  readonly count: number
  readonly rated: Mask
  readonly trust: Sparse
  readonly distrust: Sparse
}

export interface WholeFlow {
  readonly stamp: Stamp
  readonly chunks: readonly Chunk[]
}

export const NO_STAMP: Stamp = { epoch: 0, version: 0, travelled: 0, subjects: 0, trust: 0 }
export const NO_FLOW: WholeFlow = { stamp: NO_STAMP, chunks: [] }

export function malformed(message: string): TrustmeshError {
  return new TrustmeshError('INVALID_MESSAGE', message)
}

export function isSet(mask: Uint8Array, bit: number): boolean {
  return (mask[bit >> 3] & (1 << (bit & 7))) !== 0
}

function countBits(mask: Uint8Array): number {
  let count = 0
  for (let i = 0; i < mask.length; i++) for (let bits = mask[i]; bits > 0; bits &= bits - 1) count++
  return count
}

export function maskOf(byId: Uint8Array | Float64Array, ids: Uint32Array): Mask {
  const mask = new Uint8Array((ids.length + 7) >> 3)
  for (let i = 0; i < ids.length; i++) if (byId[ids[i]] > 0) mask[i >> 3] |= 1 << (i & 7)
  return mask
}

export function gather(byId: Float64Array, ids: Uint32Array, wide: boolean): Sparse {
  const mask = maskOf(byId, ids)
  const values = new (wide ? Float64Array : Float32Array)(countBits(mask))
  for (let i = 0, next = 0; i < ids.length; i++) if (isSet(mask, i)) values[next++] = byId[ids[i]]
  return { mask, values }
}

/** Adds one side of a flow to a vector. `rows` has the vector's row for each position of the flow. */
export function addFlow(
  vector: Float64Array,
  { chunks }: WholeFlow,
  side: 'trust' | 'distrust',
  rows: Uint32Array,
  factor = 1,
): void {
  for (const { offset, count, [side]: sparse } of chunks) {
    const { mask, values } = sparse
    for (let i = 0, next = 0; i < count; i++) if (isSet(mask, i)) vector[rows[offset + i]] += factor * values[next++]
  }
}

export function valueAt({ chunks }: WholeFlow, side: 'trust' | 'distrust', position: number): number {
  const chunk = chunks.find(({ offset, count }) => position >= offset && position < offset + count)
  if (!chunk || !isSet(chunk[side].mask, position - chunk.offset)) return 0
  let before = 0
  for (let i = 0; i < position - chunk.offset; i++) if (isSet(chunk[side].mask, i)) before++
  return chunk[side].values[before]
}

export function trustOf(chunks: readonly Chunk[]): number {
  return chunks.reduce((sum, { trust }) => sum + sumOf(trust.values), 0)
}

function sparseDistance(now: Sparse, before: Sparse | undefined, count: number): number {
  if (!before) return sumOf(now.values)
  let distance = 0
  for (let i = 0, a = 0, b = 0; i < count; i++) {
    distance += Math.abs((isSet(now.mask, i) ? now.values[a++] : 0) - (isSet(before.mask, i) ? before.values[b++] : 0))
  }
  return distance
}

/**
 * The flow that follows `last`, which is `last` itself if nothing has changed. `unitSource` is what being rated adds
 * to a subject's source.
 */
export function nextFlow(last: WholeFlow, chunks: readonly Chunk[], unitSource: number): WholeFlow {
  let [subjects, moved, other] = [0, 0, 0]
  for (const [index, { count, rated, trust, distrust }] of chunks.entries()) {
    const before: Chunk | undefined = last.chunks[index]
    const flipped = countBits(rated.map((bits, i) => bits ^ (before?.rated[i] ?? 0)))
    subjects += count
    moved += sparseDistance(trust, before?.trust, count) + unitSource * flipped
    other += flipped + sparseDistance(distrust, before?.distrust, count)
  }
  const { epoch, version } = last.stamp
  if (version > 0 && moved + other === 0 && subjects === last.stamp.subjects) return last
  const travelled = roundedUp(last.stamp.travelled + roundedUp(moved, subjects), 0)
  return { chunks, stamp: { epoch, version: version + 1, travelled, subjects, trust: trustOf(chunks) } }
}

export function writeChunk(stamp: Stamp, chunk: Chunk, names: Uint8Array<ArrayBuffer>): Flow {
  const { offset, count, rated, trust, distrust } = chunk
  return {
    version: stamp.version,
    travelled: stamp.travelled,
    subjects: stamp.subjects,
    offset,
    count,
    names,
    rated,
    wide: trust.values instanceof Float64Array,
    trustMask: trust.mask,
    trust: encodeFloats(trust.values),
    distrustMask: distrust.mask,
    distrust: encodeFloats(distrust.values),
  }
}

/** The largest amount accepted: far above any true value, and low enough that no sum overflows. */
const MAX_AMOUNT = 1e30

export function checkAmounts(amounts: ArrayLike<number>, what: string): void {
  for (let i = 0; i < amounts.length; i++) {
    if (!(amounts[i] >= 0 && amounts[i] <= MAX_AMOUNT)) throw malformed(`${what} has the value ${amounts[i]}`)
  }
}

export function readAmounts(bytes: Uint8Array, count: number, wide: boolean, what: string): Floats {
  if (bytes.length !== count * (wide ? 8 : 4)) throw malformed(`${what} has ${bytes.length} bytes for ${count} values`)
  const values = decodeFloats(bytes, count, wide)
  checkAmounts(values, what)
  return values
}

export function readChunk(flow: Flow): Chunk {
  const { offset, count, subjects, wide } = flow
  if (flow.version === 0) throw malformed('A flow has no version')
  checkAmounts([flow.travelled], 'A flow')
  if (count > MAX_CHUNK_SUBJECTS || offset + count > subjects || (count === 0 && subjects > 0)) {
    throw malformed(`A chunk has ${count} subjects from position ${offset} of ${subjects}`)
  }
  const readMask = (mask: Uint8Array): Mask => {
    if (mask.length !== (count + 7) >> 3 || mask[count >> 3] >> (count & 7) > 0) {
      throw malformed(`A mask does not fit its ${count} subjects`)
    }
    // Copying the bytes lets the frame's buffer be freed.
    return new Uint8Array(mask)
  }
  const readSparse = (mask: Uint8Array, values: Uint8Array): Sparse => ({
    mask: readMask(mask),
    values: readAmounts(values, countBits(mask), wide, 'A flow'),
  })
  const trust = readSparse(flow.trustMask, flow.trust)
  return { offset, count, rated: readMask(flow.rated), trust, distrust: readSparse(flow.distrustMask, flow.distrust) }
}
