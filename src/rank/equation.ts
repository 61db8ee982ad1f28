import type { Rows } from '../graph/graph.js'

/**
 * A matrix `W` that shares its arrays with a graph. Entry `k` of row `i` weighs `scales[i] * values[k]`, but counts
 * only if its value is positive and, unless `keepsSelf`, its target is not `i`.
 */
export interface Matrix extends Rows {
  /** All 1 where there are none. */
  readonly scales: Float64Array | undefined
  readonly keepsSelf: boolean
}

/** `x = source + x W`: what a model hands to a solver. */
export interface Equation {
  readonly matrix: Matrix
  readonly source: Float64Array
  /** Whether the source has a negative entry. If not, neither has the solution. */
  readonly signed: boolean
  /** No row of `W` sums to more than 1 minus this. */
  readonly gap: number
  /** Whether the answer is `x / sum(x)`, so that any multiple of `x` will do. */
  readonly normalised: boolean
  /** Rows that nothing flows into, whose answer must be their source to the last bit. */
  readonly fixed?: ReadonlySet<number>
}

/** The matrix of rows that hold their final weights. */
export function matrixOf({ offsets, targets, values }: Rows): Matrix {
  return { offsets, targets, values, scales: undefined, keepsSelf: true }
}

/** Just the entries that count and that `keep` accepts, with their final weights. */
export function compact(matrix: Matrix, keep?: (row: number, target: number) => boolean): Rows {
  const { offsets, targets, values, scales, keepsSelf } = matrix
  const size = offsets.length - 1
  const kept = {
    offsets: new Uint32Array(size + 1),
    targets: new Uint32Array(offsets[size]),
    values: new Float64Array(offsets[size]),
  }
  let count = 0
  for (let row = 0; row < size; row++) {
    for (let k = offsets[row]; k < offsets[row + 1]; k++) {
      const weight = values[k] * (scales ? scales[row] : 1)
      if (!(weight > 0) || (targets[k] === row && !keepsSelf) || (keep && !keep(row, targets[k]))) continue
      kept.targets[count] = targets[k]
      kept.values[count++] = weight
    }
    kept.offsets[row + 1] = count
  }
  return { offsets: kept.offsets, targets: kept.targets.subarray(0, count), values: kept.values.subarray(0, count) }
}

/** Adds `vector × rows` to `result`. */
export function addProduct(result: Float64Array, vector: Float64Array, rows: Rows): Float64Array {
  const { offsets, targets, values } = rows
  for (let row = 0; row < vector.length; row++) {
    const mass = vector[row]
    if (mass === 0) continue
    for (let k = offsets[row], end = offsets[row + 1]; k < end; k++) result[targets[k]] += mass * values[k]
  }
  return result
}

export function rowSums({ offsets, values }: Rows): Float64Array {
  const sums = new Float64Array(offsets.length - 1)
  for (let row = 0; row < sums.length; row++) {
    for (let k = offsets[row]; k < offsets[row + 1]; k++) sums[row] += values[k]
  }
  return sums
}

/** Marks the rows to which positive entries lead from where `source` is not 0. */
export function reachable({ offsets, targets, values }: Rows, source: Float64Array): Uint8Array {
  const reached = new Uint8Array(source.length)
  const queue = new Uint32Array(source.length)
  let count = 0
  for (let row = 0; row < source.length; row++) {
    if (source[row] === 0) continue
    reached[row] = 1
    queue[count++] = row
  }
  for (let head = 0; head < count && count < source.length; head++) {
    for (let k = offsets[queue[head]], end = offsets[queue[head] + 1]; k < end; k++) {
      if (reached[targets[k]] || !(values[k] > 0)) continue
      reached[targets[k]] = 1
      queue[count++] = targets[k]
    }
  }
  return reached
}

/** Zeroes what the source cannot reach, which an iteration would only let fade. */
export function clearUnreachable({ matrix, source }: Equation, vector: Float64Array): Float64Array {
  if (!source.includes(0)) return vector
  const reached = reachable(matrix, source)
  for (let row = 0; row < vector.length; row++) if (!reached[row]) vector[row] = 0
  return vector
}
