import { scratchDoubles } from '../../graph/scratch.js'
import { type Equation, unreachableClearer } from '../equation.js'
import type { Solver } from '../options.js'
import { dropNegatives, sizeOf, sumOf } from '../vectors.js'
import { gatherEvidence, judge, type Verification, verify } from '../verify.js'
import { improve } from './improve.js'
import { evidenceInKernel } from './kernel.js'
import { blockRank, dpc, fullAggregation, partialAggregation } from './reference/aggregation.js'
import { onChains } from './reference/chain.js'
import type { Iteration, IterativeSolver, SolverSettings } from './reference/iteration.js'
import { lumpDangling } from './reference/lump-dangling.js'
import { monteCarlo } from './reference/monte-carlo.js'
import { asynchronous, gaussSeidel, power, push } from './reference/stationary.js'
import { rebalance } from './sweeps.js'
import { type EarlierSolve, guessResidual } from './warm-start.js'

const ITERATIVE: Record<Exclude<Solver, 'auto'>, IterativeSolver> = {
  power,
  'gauss-seidel': gaussSeidel,
  push,
  async: asynchronous,
  'monte-carlo': monteCarlo,
  'full-aggregation': onChains(fullAggregation),
  'partial-aggregation': onChains(partialAggregation),
  blockrank: onChains(blockRank),
  'lump-dangling': onChains(lumpDangling),
  dpc: onChains(dpc),
}

export interface SolveSettings extends SolverSettings {
  solver: Solver
  tolerance: number
  maxIterations: number
  /** Run exactly this many. */
  iterations?: number
  /** The solve that `start` is from. */
  earlier?: EarlierSolve
}

export interface Solution {
  vector: Float64Array
  errorBound: number
  iterations: number
  /** What the vector is divided by to give the answer. */
  mass: number
  /** The verifier's, where it is at hand. It lies in the scratch memory. */
  residual?: Float64Array
}

/** An iteration has stalled after this many steps with no new low, for each step that a walk can be expected to last. */
const PATIENCE = 30
/** Aiming a little under the tolerance saves a second verification. */
const MARGIN = 0.9

function pinBoundary({ fixed, source }: Equation, x: Float64Array): Float64Array {
  for (const row of fixed ?? []) x[row] = source[row]
  return x
}

/** Enforces what is known of the solution exactly. */
function tidy(equation: Equation, x: Float64Array, clearUnreachable = unreachableClearer(equation)): Float64Array {
  return clearUnreachable(pinBoundary(equation, equation.signed ? x : dropNegatives(x)))
}

/** It overwrites the scratch memory, and may leave the residual there. */
function verifyQuickly(equation: Equation, x: Float64Array): Verification {
  return judge(equation, evidenceInKernel(equation, x) ?? gatherEvidence(equation, x))
}

function isSettled({ errorBound, floor }: Verification, tolerance: number): boolean {
  return errorBound <= tolerance || (floor >= tolerance && errorBound <= 1.5 * floor)
}

/** Iterative refinement: each round improves on the verifier's residual, so a solver's own rounding cannot build up. */
function solveAuto(equation: Equation, settings: SolveSettings, startResidual: Float64Array): Solution {
  const { source, gap, normalised } = equation
  const { tolerance, maxIterations, start } = settings
  const vector = start ?? new Float64Array(source.length)
  let residual = startResidual
  let iterations = 0
  let aim = MARGIN * tolerance * gap
  for (let previous = Number.POSITIVE_INFINITY; ; aim /= 2) {
    const goal = { absolute: normalised ? 0 : aim, relative: (normalised ? aim : 0) + Number.EPSILON / 2 }
    iterations += improve(equation, vector, residual, goal, maxIterations - iterations)
    const check = verifyQuickly(equation, pinBoundary(equation, vector))
    const { errorBound, mass } = check
    residual = check.residual
    if (isSettled(check, tolerance) || iterations >= maxIterations || !(errorBound < previous)) {
      return { vector, errorBound, iterations, residual, mass }
    }
    previous = errorBound
  }
}

function iterate(equation: Equation, iteration: Iteration, settings: SolveSettings): Solution {
  const { tolerance } = settings
  const isFixed = settings.iterations !== undefined
  const limit = settings.iterations ?? settings.maxIterations
  const hoped = (tolerance * equation.gap) / (equation.normalised ? 1 : sizeOf(equation.source))
  let goal = Math.max(MARGIN * hoped, Number.EPSILON)
  let lowestGuess = Number.POSITIVE_INFINITY
  let lowestBound = Number.POSITIVE_INFINITY
  let lastLow = 0
  for (let iterations = Math.min(limit, 1); ; iterations++) {
    const guess = iterations === 0 ? 0 : iteration.step()
    if (guess > goal && guess < lowestGuess) [lowestGuess, lastLow] = [guess, iterations]
    const mustStop = iterations === limit || (!isFixed && iterations - lastLow > PATIENCE / equation.gap)
    if (!mustStop && (isFixed || guess > goal)) continue
    const vector = tidy(equation, iteration.vector().slice())
    const check = verify(equation, vector)
    const { errorBound, mass } = check
    if (mustStop || isSettled(check, tolerance)) return { vector, errorBound, iterations, mass }
    if (errorBound < lowestBound) [lowestBound, lastLow] = [errorBound, iterations]
    // A guess far below the goal may be luck, as when a stale read repeats a value.
    if (guess > goal / 10) goal = guess * Math.min((MARGIN * tolerance) / errorBound, MARGIN)
  }
}

function solveFrom(equation: Equation, settings: SolveSettings, residual: Float64Array): Solution {
  const { solver } = settings
  if (solver === 'auto') return solveAuto(equation, settings, residual)
  return iterate(equation, ITERATIVE[solver](equation, settings), settings)
}

/** Scores have lost the scale of the raw vector. */
function rescale({ source, normalised }: Equation, x: Float64Array, residual: Float64Array): void {
  if (normalised) rebalance(source, sumOf(source), x, residual)
}

/** Solves an equation whose gap is positive. */
export function solve(equation: Equation, settings: SolveSettings): Solution {
  const { source, gap, normalised } = equation
  const { solver, tolerance, start, earlier } = settings
  if (!source.some((mass) => mass !== 0)) return { vector: source.slice(), errorBound: 0, iterations: 0, mass: 1 }
  if (!start) return solveFrom(equation, settings, source)
  const clearUnreachable = unreachableClearer(equation)
  if (sizeOf(tidy(equation, start, clearUnreachable)) === 0) {
    return solveFrom(equation, { ...settings, start: undefined }, source)
  }
  const guess = scratchDoubles(source.length)
  if (solver === 'auto' && earlier && guessResidual(equation, start, earlier, guess)) {
    rescale(equation, start, clearUnreachable(guess))
    const [left, size] = [sizeOf(guess), sizeOf(start)]
    // Where it seems to need no work, or the guess is absurd, the verifier goes first.
    if (left > tolerance * gap * (normalised ? size : 1) && left < size) return solveAuto(equation, settings, guess)
  }
  const { errorBound, residual, mass } = verifyQuickly(equation, start)
  if (errorBound <= tolerance && settings.iterations === undefined) {
    return { vector: start, errorBound, iterations: 0, residual, mass }
  }
  rescale(equation, start, residual)
  return solveFrom(equation, settings, residual)
}
