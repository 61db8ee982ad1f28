// Every error bound comes from here. It knows nothing of how a vector was found, and allows for its own rounding.
import type { Equation, Matrix } from './equation.js'
import { sumOf } from './vectors.js'

/** A term of the residual has been rounded at most 16 times, counting the making of its weight or its source. */
export const ROUNDING = 8 * Number.EPSILON

/** Room for `computeResidual`, which keeps a sum and its rounding error side by side for each row. */
export function residualBuffer(size: number): Float64Array {
  return new Float64Array(2 * size)
}

/** Writes `source + x W - x` to the start of `buffer`. The sums are Kahan's, so a popular row costs no accuracy. */
export function computeResidual(matrix: Matrix, source: Float64Array, x: Float64Array, buffer: Float64Array): void {
  buffer.fill(0, 0, 2 * x.length)
  addInflow(matrix, x, buffer)
  subtractOwn(source, x, buffer)
}

function addInflow({ offsets, targets, values, scales, keepsSelf }: Matrix, x: Float64Array, sums: Float64Array): void {
  const size = x.length
  for (let row = 0; row < size; row++) {
    const share = scales === undefined ? x[row] : x[row] * scales[row]
    if (share === 0) continue
    const skipped = keepsSelf ? -1 : row
    for (let k = offsets[row] | 0, end = offsets[row + 1] | 0; k < end; k++) {
      const target = targets[k] | 0
      const value = values[k]
      if (value <= 0 || target === skipped) continue
      const at = target << 1
      const term = share * value - sums[at | 1]
      const before = sums[at]
      const after = before + term
      sums[at] = after
      sums[at | 1] = after - before - term
    }
  }
}

function subtractOwn(source: Float64Array, x: Float64Array, sums: Float64Array): void {
  for (let row = 0; row < x.length; row++) sums[row] = sums[2 * row] - x[row] + source[row] - sums[2 * row + 1]
}

/** How far a computed residual can be from the true one in L1, given the summed sizes of the source and of `x`. */
export function roundingAllowance(matrix: Matrix, mass: number): number {
  return (ROUNDING + (matrix.targets.length * Number.EPSILON) ** 2) * mass
}

/** Lifts a plain sum of `count` sizes to at least their exact sum. */
export function roundedUp(sum: number, count: number): number {
  return sum * (1 + (count + 8) * Number.EPSILON)
}

/** A vector with its residual, and the means to add them up. */
export interface Evidence {
  readonly x: Float64Array
  readonly source: Float64Array
  readonly residual: Float64Array
  sumOf(vector: Float64Array): number
  /** The L1 size of `vector - share × source`. */
  sizeWithout(vector: Float64Array, share: number): number
}

export function gatherEvidence({ matrix, source }: Equation, x: Float64Array): Evidence {
  const buffer = residualBuffer(x.length)
  computeResidual(matrix, source, x, buffer)
  function sizeWithout(vector: Float64Array, share: number): number {
    let size = 0
    for (let row = 0; row < source.length; row++) size += Math.abs(vector[row] - share * source[row])
    return size
  }
  return { x, source, residual: buffer.subarray(0, x.length), sumOf, sizeWithout }
}

export interface Verification {
  /** A true upper bound on the L1 error of the answer: `x`, or `x / sum(x)` where the equation is normalised. */
  errorBound: number
  /** The part of the bound that no solver can remove. */
  floor: number
  residual: Float64Array
  /** What `x` is divided by to give the answer. */
  mass: number
}

export function verify(equation: Equation, x: Float64Array): Verification {
  return judge(equation, gatherEvidence(equation, x))
}

export function judge({ matrix, gap, normalised }: Equation, evidence: Evidence): Verification {
  const { x, source, residual, sumOf, sizeWithout } = evidence
  if (!normalised) {
    const sizeOf = (vector: Float64Array): number => sizeWithout(vector, 0)
    // The error is `residual (I - W)^-1`, and each further step through `W` keeps at most `1 - gap` of it.
    const floor = roundingAllowance(matrix, sizeOf(source) + sizeOf(x)) / gap
    return { errorBound: roundedUp(sizeOf(residual) / gap + floor, x.length), floor, residual, mass: 1 }
  }
  // The scores are the stationary vector of the walk that jumps to the source. One step of that walk moves `x` by the
  // residual less its net mass spread like the source, and brings any two distributions closer by `1 - gap`.
  const mass = sumOf(x)
  const supply = sumOf(source)
  const net = sumOf(residual) / supply
  const moved = sizeWithout(residual, net)
  const floor = (2 * roundingAllowance(matrix, supply + mass)) / (gap * mass) + ROUNDING
  const errorBound = roundedUp(moved / (gap * mass) + floor, x.length)
  // No two distributions are further apart than 2.
  return { errorBound: errorBound < 2 ? errorBound : 2 + ROUNDING, floor, residual, mass }
}
