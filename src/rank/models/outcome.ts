import type { Settings } from '../settings.js'
import type { Iteration } from '../solvers/reference/iteration.js'
import type { Solved } from '../solvers/warm-start.js'

/** What a model found, by row. */
export interface Outcome {
  scores: Float64Array
  errorBound: number | null
  converged: boolean
  iterations: number
  hubs?: Float64Array
  /** Where the scores solve an equation. */
  solved?: Solved
}

/**
 * Runs an iteration that has no error bound until it seems to be within the tolerance: its steps shrink by a steady
 * ratio, and all those still to come would add up to less.
 */
export function settle(iteration: Iteration, settings: Settings): Outcome {
  const limit = settings.iterations ?? settings.maxIterations
  let iterations = 0
  let converged = false
  for (let previous = 0; iterations < limit && (!converged || settings.iterations !== undefined); iterations++) {
    const change = iteration.step()
    converged = change <= 4 * Number.EPSILON || change <= settings.tolerance * (1 - change / previous)
    previous = change
  }
  return { scores: iteration.vector(), errorBound: null, converged, iterations }
}
