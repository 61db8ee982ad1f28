import { matrixOf } from './equation.js'
import { improve } from './solvers/improve.js'
import { dropNegatives, hasNegative, sizeOf } from './vectors.js'
import { computeResidual, residualBuffer, roundedUp, roundingAllowance } from './verify.js'

/**
 * The equation `x = source + x W`, which nearly every model comes down to.
 * Row `i` of `W` is `weights[k]` at column `targets[k]`, for `k` from `offsets[i]` up to `offsets[i + 1]`.
 * Weights are not negative, damping is already in them, and each row sums to less than 1.
 */
export interface SparseSystem {
  readonly offsets: Uint32Array
  readonly targets: Uint32Array
  readonly weights: Float64Array
}

export interface SystemSolution {
  vector: Float64Array
  /** The L1 size of `source + x W - x`, rounding included. */
  residual: number
  iterations: number
}

export interface SystemOptions {
  /** Stop once the residual is this small. */
  maxResidual: number
  /** An earlier solution to start from. */
  start?: Float64Array
}

const MAX_SWEEPS = 100_000
/** Allocating would be most of the cost of a small system. */
const smallBuffer = residualBuffer(1024)

/** Stops short of `maxResidual` only where rounding prevents progress, or after 100,000 sweeps. */
export function solveSystem(system: SparseSystem, source: Float64Array, options: SystemOptions): SystemSolution {
  const { maxResidual, start } = options
  const size = source.length
  const matrix = matrixOf({ offsets: system.offsets, targets: system.targets, values: system.weights })
  const equation = { matrix, source, signed: hasNegative(source) }
  const buffer = 2 * size <= smallBuffer.length ? smallBuffer : residualBuffer(size)
  const supply = sizeOf(source)
  const vector = new Float64Array(size)
  if (start && supply > 0 && Number.isFinite(sizeOf(start))) {
    vector.set(start.length > size ? start.subarray(0, size) : start)
  }
  let iterations = 0
  for (let previous = Number.POSITIVE_INFINITY; ; ) {
    if (!equation.signed) dropNegatives(vector)
    computeResidual(matrix, source, vector, buffer)
    const left = roundedUp(sizeOf(buffer, size), size)
    const floor = roundingAllowance(matrix, supply + sizeOf(vector))
    const residual = left + floor
    if (residual <= maxResidual || left <= floor / 4 || !(left < previous) || iterations >= MAX_SWEEPS) {
      return { vector, residual, iterations }
    }
    previous = left
    const goal = { absolute: Math.max(0.9 * (maxResidual - floor), 0), relative: Number.EPSILON / 2 }
    iterations += improve(equation, vector, buffer, goal, MAX_SWEEPS - iterations)
  }
}

export interface TransposedOptions {
  /** Stop once no value moves by more than `absolute`, or by more than `relative` of itself. */
  readonly absolute?: number
  readonly relative?: number
  /** Solve for these rows alone, in this order, with 0 elsewhere. By default all rows, the last first. */
  readonly members?: readonly number[]
}

/** Solves `y = source + W y`: for each row, how much of `source` the mass that starts there goes on to collect. */
export function solveTransposed(
  { offsets, targets, weights }: SparseSystem,
  source: Float64Array,
  { absolute = 0, relative = 0, members }: TransposedOptions,
): Float64Array {
  const values = new Float64Array(source.length)
  const count = members?.length ?? source.length
  for (let sweep = 0, isMoving = true; isMoving && sweep < MAX_SWEEPS; sweep++) {
    isMoving = false
    for (let i = 0; i < count; i++) {
      const row = members ? members[i] : count - 1 - i
      let value = source[row]
      for (let k = offsets[row]; k < offsets[row + 1]; k++) value += weights[k] * values[targets[k]]
      isMoving ||= value - values[row] > absolute + relative * value
      values[row] = value
    }
  }
  return values
}
