import { type Floats, RecordError } from './record.js'

const BIG_ENDIAN = new Uint8Array(Uint16Array.of(1).buffer)[0] === 0

/** Copies, and swaps to or from little-endian where the machine is not. */
function copyLittleEndian(bytes: Uint8Array, width: number): Uint8Array<ArrayBuffer> {
  const copy = new Uint8Array(bytes)
  if (BIG_ENDIAN) for (let at = 0; at < copy.length; at += width) copy.subarray(at, at + width).reverse()
  return copy
}

export function encodeFloats(values: Floats): Uint8Array<ArrayBuffer> {
  return copyLittleEndian(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), values.BYTES_PER_ELEMENT)
}

export function decodeFloats(bytes: Uint8Array, count: number, wide: boolean): Floats {
  const width = wide ? 8 : 4
  if (bytes.length !== count * width) {
    throw new RecordError('malformed', `${bytes.length} bytes are given for ${count} values`)
  }
  const { buffer } = copyLittleEndian(bytes, width)
  return wide ? new Float64Array(buffer) : new Float32Array(buffer)
}

/** Whether each little-endian double is finite and not zero. It reads only their bits, and so needs no view. */
export function areFiniteAndNonzero(bytes: Uint8Array): boolean {
  for (let at = 0; at < bytes.length; at += 8) {
    const top = ((bytes[at + 7] & 0x7f) << 8) | bytes[at + 6]
    if (top >= 0x7ff0 || (top === 0 && bytes.subarray(at, at + 6).every((byte) => byte === 0))) return false
  }
  return true
}

/** Four bytes of a varint hold 28 bits, which is more than any count here needs. */
const MAX_VARINT_BYTES = 4

export function encodeVarints(values: ArrayLike<number>): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(values.length * MAX_VARINT_BYTES)
  let end = 0
  for (let i = 0; i < values.length; i++) {
    let rest = values[i]
    for (; rest > 0x7f; rest >>>= 7) bytes[end++] = (rest & 0x7f) | 0x80
    bytes[end++] = rest
  }
  return bytes.subarray(0, end)
}

export function decodeVarints(bytes: Uint8Array, maxCount: number): Uint32Array {
  const values = new Uint32Array(measureVarints(bytes, maxCount).count)
  for (let i = 0, next = 0, size = 0; i < bytes.length; i++) {
    values[next] |= (bytes[i] & 0x7f) << (7 * size)
    size = bytes[i] < 0x80 ? 0 : size + 1
    if (size === 0) next++
  }
  return values
}

/** Checks a list, and makes no array of it. The largest of no numbers is -1. */
export function measureVarints(bytes: Uint8Array, maxCount: number): { count: number; largest: number } {
  let [count, largest, value, size] = [0, -1, 0, 0]
  for (let i = 0; i < bytes.length; i++) {
    if (size === MAX_VARINT_BYTES) throw new RecordError('malformed', 'A number in a list is too long')
    value |= (bytes[i] & 0x7f) << (7 * size++)
    if (bytes[i] >= 0x80) continue
    count++
    largest = Math.max(largest, value >>> 0)
    value = size = 0
  }
  if (count > maxCount) throw new RecordError('oversized', `A list has ${count} items; the limit is ${maxCount}`)
  if (size > 0) throw new RecordError('malformed', 'A list ends within a number')
  return { count, largest }
}

export function encodePositions(positions: Uint32Array): Uint8Array<ArrayBuffer> {
  return encodeVarints(positions.map((position, i) => (i === 0 ? position : position - positions[i - 1] - 1)))
}

export function decodePositions(bytes: Uint8Array, subjectCount: number, maxCount: number): Uint32Array {
  const positions = decodeVarints(bytes, maxCount)
  for (let i = 0, position = -1; i < positions.length; i++) {
    position += positions[i] + 1
    if (position >= subjectCount)
      throw new RecordError('malformed', 'A value is given for a subject that is not listed')
    positions[i] = position
  }
  return positions
}

export function sumOf(values: Floats): number {
  let sum = 0
  for (let i = 0; i < values.length; i++) sum += values[i]
  return sum
}
