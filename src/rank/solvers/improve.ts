import type { Equation } from '../equation.js'
import { type Goal, sweepToGoal } from './sweeps.js'

/**
 * Moves `x` toward the solution by the fastest means for the equation's size, until its residual seems to meet the
 * goal. `residual` must be that of `x`, and is spoilt. Returns the number of sweeps.
 */
export function improve(
  equation: Pick<Equation, 'matrix' | 'source' | 'signed'>,
  x: Float64Array,
  residual: Float64Array,
  goal: Goal,
  maxSweeps: number,
): number {
  return sweepToGoal(equation, x, residual, goal, maxSweeps)
}
