import type { Matrix } from '../equation.js'
import { dropNegatives, sizeOf, sumOf } from '../vectors.js'

/** A residual is small enough at an L1 size of `absolute + relative × |x|`. */
export interface Goal {
  absolute: number
  relative: number
}

/**
 * One Gauss-Seidel pass in push form: each row whose residual is above `threshold` for each of its entries takes it
 * into `x` and hands it on. The residual never grows. Returns how many entries were read.
 */
export function pushSweep(matrix: Matrix, x: Float64Array, residual: Float64Array, threshold: number): number {
  const { offsets, targets, values, scales, keepsSelf } = matrix
  let work = 0
  for (let row = 0; row < x.length; row++) {
    const start = offsets[row] | 0
    const end = offsets[row + 1] | 0
    let mass = residual[row]
    if (Math.abs(mass) <= threshold * (end - start)) continue
    work += end - start
    const rowScale = scales === undefined ? 1 : scales[row]
    for (let pass = 0; ; pass++) {
      const share = mass * rowScale
      x[row] += mass
      residual[row] = 0
      for (let k = start; k < end; k++) {
        const value = values[k]
        if (value > 0) residual[targets[k] | 0] += share * value
      }
      const returned = residual[row]
      if (returned === 0) break
      residual[row] = 0
      if (!keepsSelf || pass === 1) break
      // What a row sends to itself comes back again and again, so a second pass takes the whole series.
      const ratio = returned / mass
      if (!(ratio < 1)) {
        residual[row] = returned
        break
      }
      mass = returned / (1 - ratio)
    }
  }
  return work
}

/**
 * Scales `x` so that its residual sums to 0, which removes the slowest part of the error: that in the total mass.
 * It suits a source with no negative entry, whose sum is `supply`.
 */
export function rebalance(source: Float64Array, supply: number, x: Float64Array, residual: Float64Array): void {
  const net = sumOf(residual, x.length)
  const growth = net / (supply - net)
  if (!(growth > -1 && growth < Number.POSITIVE_INFINITY)) return
  for (let row = 0; row < x.length; row++) {
    x[row] += growth * x[row]
    residual[row] += growth * (residual[row] - source[row])
  }
}

/** Rebalancing may set the residual back. After this many times it is given up, since sweeps alone cannot fail. */
const MAX_SETBACKS = 3

/** Sweeps until the goal is met, and returns how often. It allocates nothing, so tiny systems cost microseconds. */
export function sweepToGoal(
  { matrix, source, signed }: { matrix: Matrix; source: Float64Array; signed: boolean },
  x: Float64Array,
  residual: Float64Array,
  goal: Goal,
  maxSweeps: number,
): number {
  const supply = sizeOf(source)
  let setbacks = signed ? MAX_SETBACKS : 0
  let previous = Number.POSITIVE_INFINITY
  let sweeps = 0
  while (sweeps < maxSweeps) {
    sweeps++
    pushSweep(matrix, x, residual, 0)
    let left = 0
    let mass = 0
    for (let row = 0; row < x.length; row++) {
      left += Math.abs(residual[row])
      mass += Math.abs(x[row])
    }
    if (!(left > goal.absolute + goal.relative * mass)) break
    if (left >= previous) setbacks++
    previous = left
    if (setbacks < MAX_SETBACKS && sweeps > 1 && sweeps < maxSweeps) rebalance(source, supply, x, residual)
  }
  if (!signed) dropNegatives(x)
  return sweeps
}
