import type { Equation } from '../../equation.js'

/** A solver under way. It does not judge its own answer: the verifier does. */
export interface Iteration {
  /** Does one iteration, and returns a guess at the size of the residual over that of the vector. */
  step(): number
  /** The answer so far. The caller copies it before changing it. */
  vector(): Float64Array
}

export interface SolverSettings {
  /** Near the solution, and the solver's to change. */
  start?: Float64Array
  seed: number
  /** Each row's block, numbered from 0 with none empty, or how many blocks to make. */
  blocks?: Uint32Array | number
}

export type IterativeSolver = (equation: Equation, settings: SolverSettings) => Iteration
