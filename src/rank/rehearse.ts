import type { Equation } from './equation.js'
import { normalise } from './vectors.js'
import { residualBuffer, verify } from './verify.js'

const ROWS = 64
const ENTRIES_PER_ROW = 2
const ROUNDS = 40

let rehearsed = false

/**
 * Runs the verifier on a toy, so that the engine optimises it in the background while the kernel sweeps.
 * Met cold on a large graph, its loops would take a third of the whole solve.
 */
export function rehearseVerifier({ matrix, normalised }: Equation): void {
  if (rehearsed) return
  rehearsed = true
  // The toy must take every branch, or the optimised code is thrown away at the first new one.
  const offsets = new Uint32Array(ROWS + 1).map((_, row) => row * ENTRIES_PER_ROW)
  const targets = new Uint32Array(ROWS * ENTRIES_PER_ROW).map((_, k) => (5 * k) % ROWS)
  const values = new Float64Array(targets.length).map((_, k) => (k % 7) - 0.5)
  const source = new Float64Array(ROWS).map((_, row) => (row % 5) / 3)
  const toy = { offsets, targets, values, scales: source, keepsSelf: matrix.keepsSelf }
  const equation = { matrix: toy, source, gap: 0.5, signed: false, normalised }
  const buffer = residualBuffer(ROWS)
  for (let round = 0; round < ROUNDS; round++) verify(equation, normalise(source), buffer)
}
