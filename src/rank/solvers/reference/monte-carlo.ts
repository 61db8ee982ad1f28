import type { Rows } from '../../../graph/graph.js'
import { type Random, seededRandom } from '../../../graph/random.js'
import { compact, type Equation } from '../../equation.js'
import { sizeOf } from '../../vectors.js'
import { verify } from '../../verify.js'
import type { Iteration, SolverSettings } from './iteration.js'

const MIN_WALKS = 256
/** Where even this many steps a row bring no progress, the damping is too near 1 for random walks. */
const MAX_STEPS_PER_ROW = 4096
const MIN_STEP_BUDGET = 2 ** 22
/** A round that leaves more of the residual than this is followed by one with twice the walks. */
const WANTED_RATIO = 0.6

/** Follows one walk, and adds `mass` at each visit. The rows hold running sums of their weights. Returns its length. */
function visit(rows: Rows, from: number, mass: number, x: Float64Array, random: Random, maxSteps: number): number {
  const { offsets, targets, values } = rows
  for (let row = from, steps = 1; ; steps++) {
    x[row] += mass
    const draw = random()
    let low = offsets[row]
    let high = offsets[row + 1] - 1
    if (high < low || draw >= values[high] || steps >= maxSteps) return steps
    while (low < high) {
      const middle = (low + high) >>> 1
      if (draw < values[middle]) high = middle
      else low = middle + 1
    }
    row = targets[low]
  }
}

/**
 * Counts the visits of random walks. The first round starts them from the source, one for each row. Each later round
 * starts them from the residual, so the error falls by a factor each round and not as the root of the walks.
 */
export function monteCarlo(equation: Equation, { start, seed }: SolverSettings): Iteration {
  const { source } = equation
  const rows = compact(equation.matrix)
  for (let row = 0; row < source.length; row++) {
    for (let k = rows.offsets[row] + 1; k < rows.offsets[row + 1]; k++) rows.values[k] += rows.values[k - 1]
  }
  const random = seededRandom(seed)
  const stepBudget = Math.max(MAX_STEPS_PER_ROW * source.length, MIN_STEP_BUDGET)
  let x = start ?? new Float64Array(source.length)
  let { residual } = verify(equation, x)
  let walks = Math.max(source.length, MIN_WALKS)
  let mustAccept = !start
  let exhausted = false
  return {
    step() {
      const left = sizeOf(residual)
      if (exhausted || left === 0) return 0
      const next = x.slice()
      const mass = left / walks
      let steps = 0
      // Starts are spaced evenly along the residual, which is less noisy than drawing each one.
      for (let row = 0, due = random(); row < x.length; row++) {
        for (due += Math.abs(residual[row]) / mass; due >= 1; due--) {
          steps += visit(rows, row, Math.sign(residual[row]) * mass, next, random, stepBudget - steps)
        }
      }
      const after = verify(equation, next)
      const ratio = sizeOf(after.residual) / left
      if (ratio < 1 || mustAccept) [x, residual] = [next, after.residual]
      mustAccept = false
      if (ratio > WANTED_RATIO && 2 * steps < stepBudget) walks *= 2
      else if (ratio >= 1) exhausted = true
      if (after.errorBound < 1.5 * after.floor) exhausted = true
      return sizeOf(residual) / sizeOf(x)
    },
    vector: () => x,
  }
}
