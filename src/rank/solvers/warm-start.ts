// After a few changed ratings nearly all of an earlier solve's flow still stands, so the residual of its vector can
// be had without a pass over the graph. That only steers the solver: the verifier still reads everything.
import type { Equation, Matrix } from '../equation.js'
import { MIN_KERNEL_ENTRIES } from './kernel.js'

/** What a solve leaves for the next. */
export interface Solved {
  readonly equation: Equation
  /** The factor that takes the scores back to the equation's scale. */
  readonly mass: number
  /** At that scale. There is none where it would save nothing. */
  readonly residual?: Float64Array
}

export interface EarlierSolve extends Solved {
  readonly scores: Float64Array
  /** The row that each earlier row is now, or -1. There is no list where they are the same. */
  readonly rows?: Int32Array
}

/** Past this share of the entries, a pass over the graph costs no more. */
const MAX_CHANGED_SHARE = 0.25

/** A pass over a small graph costs next to nothing, and a boundary can change a row without changing its scale. */
export function isWorthGuessing({ matrix, fixed }: Equation): boolean {
  return matrix.targets.length >= MIN_KERNEL_ENTRIES && fixed === undefined
}

/** Adds what a row hands on to `sums`, and returns how many entries it has. */
function handOn(matrix: Matrix, row: number, share: number, sums: Float64Array, rows?: Int32Array): number {
  const { offsets, targets, values, keepsSelf } = matrix
  // The earlier graph is the caller's, who may have written over it since.
  const end = Math.min(offsets[row + 1], targets.length)
  for (let k = offsets[row]; k < end; k++) {
    const target = rows ? rows[targets[k]] : targets[k]
    if (values[k] > 0 && target >= 0 && (keepsSelf || targets[k] !== row)) sums[target] += share * values[k]
  }
  return Math.max(end - offsets[row], 0)
}

/**
 * Writes the likely residual of `x` to `guess`, and says whether it could. A row counts as changed where its value or
 * its scale has, so this misses a change that keeps an author's total.
 */
export function guessResidual(
  equation: Equation,
  x: Float64Array,
  earlier: EarlierSolve,
  guess: Float64Array,
): boolean {
  const { matrix, source } = equation
  const { scores, residual, rows } = earlier
  const { matrix: earlierMatrix, source: earlierSource } = earlier.equation
  const { scales } = matrix
  const { scales: earlierScales } = earlierMatrix
  if (!residual || !scales || !earlierScales) return false
  if (!isWorthGuessing(equation) || matrix.keepsSelf !== earlierMatrix.keepsSelf) return false
  const perMass = 1 / earlier.mass
  guess.set(source)
  let room = MAX_CHANGED_SHARE * matrix.targets.length
  for (let old = 0; old < scores.length && room >= 0; old++) {
    const row = rows ? rows[old] : old
    const share = row < 0 ? 0 : x[row] * scales[row]
    const earlierShare = scores[old] * earlierScales[old]
    if (row >= 0) guess[row] += (residual[old] - earlierSource[old]) * perMass + (scores[old] - x[row])
    if (share === earlierShare) continue
    room -= handOn(earlierMatrix, old, -earlierShare, guess, rows)
    if (row >= 0) handOn(matrix, row, share, guess)
  }
  return room >= 0
}
