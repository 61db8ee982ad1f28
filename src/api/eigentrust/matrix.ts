import { TrustmeshError } from '../../errors.js'

/** The largest matrix. A tiny request can name any size, and each index costs memory and a line of the reply. */
export const MAX_SIZE = 5_000_000
/** The most entries in a stored matrix, which repeated merges could otherwise grow without limit. */
const MAX_STORED_ENTRIES = 16_000_000

/** A square matrix as a list of entries. A vector is a matrix whose columns are all 0. */
export interface Matrix {
  size: number
  rows: Uint32Array
  columns: Uint32Array
  values: Float64Array
}

export function emptyMatrix(size: number, count: number): Matrix {
  return { size, rows: new Uint32Array(count), columns: new Uint32Array(count), values: new Float64Array(count) }
}

/** A stable counting sort of `order` by `keys`. */
function sortedBy(keys: Uint32Array, size: number, order: Uint32Array): Uint32Array {
  const starts = new Uint32Array(size + 1)
  for (const key of keys) starts[key + 1]++
  for (let key = 0; key < size; key++) starts[key + 1] += starts[key]
  const sorted = new Uint32Array(order.length)
  for (const entry of order) sorted[starts[keys[entry]]++] = entry
  return sorted
}

/** Sorts the entries by row and column, and makes one of each repeated pair. */
function combined(
  { size, rows, columns, values }: Matrix,
  combine: (earlier: number, later: number) => number,
): Matrix {
  const order = sortedBy(
    rows,
    size,
    sortedBy(
      columns,
      size,
      rows.map((_, entry) => entry),
    ),
  )
  const result = emptyMatrix(size, order.length)
  let last = -1
  for (const entry of order) {
    if (last >= 0 && result.rows[last] === rows[entry] && result.columns[last] === columns[entry]) {
      result.values[last] = combine(result.values[last], values[entry])
      continue
    }
    last++
    result.rows[last] = rows[entry]
    result.columns[last] = columns[entry]
    result.values[last] = values[entry]
  }
  return {
    size,
    rows: result.rows.subarray(0, last + 1),
    columns: result.columns.subarray(0, last + 1),
    values: result.values.subarray(0, last + 1),
  }
}

export function withRepeatsAdded(matrix: Matrix): Matrix {
  const sum = combined(matrix, (earlier, later) => earlier + later)
  if (!sum.values.every(Number.isFinite)) {
    throw new TrustmeshError('INVALID_INPUT', 'Repeated entries add up to more than a number can hold')
  }
  return sum
}

/** `changes` replace the entries of `base` at the same places. */
export function merged(base: Matrix, changes: Matrix): Matrix {
  const both = emptyMatrix(Math.max(base.size, changes.size), base.values.length + changes.values.length)
  for (const part of ['rows', 'columns', 'values'] as const) {
    both[part].set(base[part])
    both[part].set(changes[part], base.values.length)
  }
  return combined(both, (_earlier, later) => later)
}

const HEADER_BYTES = 4
const ENTRY_BYTES = 16

/** The stored form, little-endian: the size (uint32), then row, column (uint32) and value (float64) of each entry but zeros. */
export function encodeMatrix({ size, rows, columns, values }: Matrix): Uint8Array {
  if (values.length > MAX_STORED_ENTRIES) {
    throw new TrustmeshError(
      'LIMIT_EXCEEDED',
      `A stored matrix can have ${MAX_STORED_ENTRIES} entries, not ${values.length}`,
    )
  }
  const view = new DataView(new ArrayBuffer(HEADER_BYTES + ENTRY_BYTES * values.length))
  view.setUint32(0, size, true)
  let at = HEADER_BYTES
  values.forEach((value, entry) => {
    if (value === 0) return
    view.setUint32(at, rows[entry], true)
    view.setUint32(at + 4, columns[entry], true)
    view.setFloat64(at + 8, value, true)
    at += ENTRY_BYTES
  })
  return new Uint8Array(view.buffer, 0, at)
}

export function decodeMatrix(bytes: Uint8Array): Matrix {
  const count = (bytes.length - HEADER_BYTES) / ENTRY_BYTES
  const damaged = (): Error => new TrustmeshError('STORE_FAILED', 'The stored matrix is damaged. Store it again.')
  if (!Number.isInteger(count)) throw damaged()
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  const matrix = emptyMatrix(view.getUint32(0, true), count)
  for (let entry = 0, at = HEADER_BYTES; entry < count; entry++, at += ENTRY_BYTES) {
    matrix.rows[entry] = view.getUint32(at, true)
    matrix.columns[entry] = view.getUint32(at + 4, true)
    matrix.values[entry] = view.getFloat64(at + 8, true)
    const isInRange = Math.max(matrix.rows[entry], matrix.columns[entry]) < matrix.size
    if (!isInRange || !Number.isFinite(matrix.values[entry])) throw damaged()
  }
  if (matrix.size < 1 || matrix.size > MAX_SIZE) throw damaged()
  return matrix
}
