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

export function solveSystem(system: SparseSystem, source: Float64Array, options: SystemOptions): SystemSolution {
  const { offsets, targets, weights } = system
  const vector = new Float64Array(source.length)
  const pending = source.slice()
  const push = (row: number, mass: number): void => {
    vector[row] += mass
    pending[row] -= mass
    for (let k = offsets[row]; k < offsets[row + 1]; k++) pending[targets[k]] += mass * weights[k]
  }
  options.start?.forEach((mass, row) => {
    push(row, mass)
  })
  for (let iterations = 0; ; iterations++) {
    const residual = pending.reduce((sum, mass) => sum + Math.abs(mass), 0)
    if (residual <= options.maxResidual || iterations === MAX_SWEEPS) return { vector, residual, iterations }
    for (let row = 0; row < vector.length; row++) if (pending[row] !== 0) push(row, pending[row])
  }
}
