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

const WAITING = 2
/** A search in the order of the rows reads memory in order. On a long chain it would be slow, so a stack ends it. */
const ORDERED_PASSES = 4

/** Marks the rows to which positive entries lead from where `source` is not 0. */
export function reachable({ offsets, targets, values }: Rows, source: Float64Array): Uint8Array {
  const reached = new Uint8Array(source.length)
  for (let row = 0; row < source.length; row++) if (source[row] !== 0) reached[row] = WAITING
  const stack: number[] = []
  for (let pass = 0; pass <= ORDERED_PASSES; pass++) {
    for (let next = 0; next < source.length; next++) {
      if (reached[next] !== WAITING) continue
      for (let row: number | undefined = next; row !== undefined; row = stack.pop()) {
        reached[row] = 1
        for (let k = offsets[row] | 0, end = offsets[row + 1] | 0; k < end; k++) {
          const target = targets[k] | 0
          if (reached[target] !== 0 || !(values[k] > 0)) continue
          reached[target] = WAITING
          if (pass === ORDERED_PASSES) stack.push(target)
        }
      }
    }
  }
  return reached
}

/** A function that zeroes what the source cannot reach, which an iteration would only let fade. */
export function unreachableClearer({ matrix, source }: Equation): (vector: Float64Array) => Float64Array {
  const reached = source.includes(0) ? reachable(matrix, source) : undefined
  return (vector) => {
    if (reached) for (let row = 0; row < reached.length; row++) if (!reached[row]) vector[row] = 0
    return vector
  }
}
