import type { Equation } from '../equation.js'
import { dropNegatives, sizeOf } from '../vectors.js'
import { accelerate } from './anderson.js'
import { doublesAt, loadKernel, MIN_KERNEL_ENTRIES } from './kernel.js'
import { type Goal, pushSweep, sweepToGoal } from './sweeps.js'

type System = Pick<Equation, 'matrix' | 'source' | 'signed'> & Partial<Pick<Equation, 'normalised'>>

/** A small system that needs more sweeps than this is worth accelerating after all. */
const MAX_PLAIN_SWEEPS = 300
/** On real graphs, one changed rating could be pushed away where it left up to about 50 times the allowed residual. */
const MAX_PUSHED_EXCESS = 100
const MAX_PUSH_PASSES = 3
/** The largest residuals go first, which halves the work: a row is seldom pushed before most of its mass has come. */
const FIRST_THRESHOLD_PER_MEAN = 2
const THRESHOLD_DECAY = 0.4

interface Attempt {
  sweeps: number
  isDone: boolean
}

/** A sweep leaves a residual of about a third of its change, and never more than all of it. */
const RESIDUAL_PER_CHANGE = 0.6

function inKernel(system: System, x: Float64Array, residual: Float64Array, goal: Goal, maxSweeps: number): number {
  const kernel = loadKernel(system.matrix)
  if (!kernel) return 0
  const exchange = doublesAt(kernel, 'exchange', x.length)
  // A cold `x` is all zeros, and even reading its fresh pages has a cost.
  const isCold = residual === system.source
  const known = isCold ? 0 : sizeOf(x)
  exchange.set(residual.subarray(0, x.length))
  const outside = kernel.begin()
  const unit = kernel.unit.value
  const sweeps = accelerate(kernel, x.length, maxSweeps, (change, mass) => {
    return RESIDUAL_PER_CHANGE * change <= goal.absolute * unit + goal.relative * Math.max(known * unit, mass + outside)
  })
  if (isCold) exchange.fill(0)
  else exchange.set(x)
  kernel.finish(system.signed)
  x.set(exchange)
  return sweeps
}

/** The most that the verifier can make of a residual. Where the answer is normalised, its net mass counts again. */
function countedSize({ normalised }: System, residual: Float64Array, length: number): number {
  let size = 0
  let net = 0
  for (let row = 0; row < length; row++) {
    size += Math.abs(residual[row])
    net += residual[row]
  }
  return normalised ? size + Math.abs(net) : size
}

/**
 * After a small change the residual lies near it, and pushing just that is cheaper than setting the kernel up.
 * Gives up once it has cost as much.
 */
function pushNearby(system: System, x: Float64Array, residual: Float64Array, goal: Goal, maxSweeps: number): Attempt {
  const entries = system.matrix.targets.length
  const allowed = goal.absolute + goal.relative * sizeOf(x)
  let left = countedSize(system, residual, x.length)
  let sweeps = 0
  if (left > MAX_PUSHED_EXCESS * allowed) return { sweeps, isDone: false }
  let threshold = (FIRST_THRESHOLD_PER_MEAN * Math.max(left, allowed)) / entries
  for (
    let work = 0;
    (sweeps === 0 || left > allowed) && work < MAX_PUSH_PASSES * entries && sweeps < maxSweeps;
    sweeps++
  ) {
    work += pushSweep(system.matrix, x, residual, threshold) + x.length
    left = countedSize(system, residual, x.length)
    threshold *= THRESHOLD_DECAY
  }
  if (!system.signed) dropNegatives(x)
  return { sweeps, isDone: left <= allowed }
}

function sweepPlainly(system: System, x: Float64Array, residual: Float64Array, goal: Goal, maxSweeps: number): Attempt {
  const sweeps = sweepToGoal(system, x, residual, goal, Math.min(maxSweeps, MAX_PLAIN_SWEEPS))
  return { sweeps, isDone: sweeps < MAX_PLAIN_SWEEPS }
}

/**
 * Moves `x` toward the solution by the fastest means for the system's size, until its residual seems to meet the
 * goal. `given` must be the residual of `x`, and is spoilt unless it is the source itself. Returns the number of sweeps.
 */
export function improve(system: System, x: Float64Array, given: Float64Array, goal: Goal, maxSweeps: number): number {
  const isSmall = system.matrix.targets.length < MIN_KERNEL_ENTRIES
  const isCold = given === system.source
  const coldSweeps = isCold && !isSmall ? inKernel(system, x, given, goal, maxSweeps) : 0
  if (coldSweeps > 0) return coldSweeps
  const residual = isCold ? given.slice() : given
  const { sweeps, isDone } = (isSmall ? sweepPlainly : pushNearby)(system, x, residual, goal, maxSweeps)
  const left = maxSweeps - sweeps
  if (isDone || left === 0) return sweeps
  // The residual may lie in the scratch memory, which the kernel is about to use.
  const kept = residual.slice(0, x.length)
  return sweeps + (inKernel(system, x, kept, goal, left) || sweepToGoal(system, x, kept, goal, left))
}
