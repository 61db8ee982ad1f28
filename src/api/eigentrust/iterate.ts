// go-eigentrust's options count and watch power iterations, and allow a damping of 1. So this is the plain
// iteration, not one of the faster solvers in rank/. Parsing the request takes longer than it does anyway.
import { TrustmeshError } from '../../errors.js'
import { FlatTail, type FlatTailStats } from './flat-tail.js'
import type { Matrix } from './matrix.js'

export interface Problem {
  localTrust: Matrix
  preTrust?: Matrix
  initialTrust?: Matrix
  alpha: number
  epsilon?: number
  /** 0 for no limit. */
  maxIterations: number
  minIterations: number
  checkFreq: number
  flatTail: number
  numLeaders: number
}

export interface Solution {
  /** Score less distrust. */
  values: Float64Array
  /** A bound on the L1 error of `values`. */
  errorBound: number
  stats?: FlatTailStats
}

/** Iteration goes on until a step is this small in L1, even where `epsilon` would stop it sooner. */
const EXACT_STEP = 1e-12
/** These keep any request from running for ever. The second counts entries and indexes visited. */
const MAX_ITERATIONS = 1_000_000
const MAX_WORK = 5e9

/** Each row's entries of one sign, scaled to sum to 1. The others become 0. */
function rowShares({ size, rows, values }: Matrix, sign: 1 | -1): Float64Array {
  // Dividing by the largest first keeps the sum finite.
  const largest = new Float64Array(size)
  for (let k = 0; k < values.length; k++) largest[rows[k]] = Math.max(largest[rows[k]], sign * values[k])
  const shares = values.map((value, k) => (sign * value > 0 ? (sign * value) / largest[rows[k]] : 0))
  const sums = new Float64Array(size)
  for (let k = 0; k < values.length; k++) sums[rows[k]] += shares[k]
  return shares.map((share, k) => share && share / sums[rows[k]])
}

function distribution(vector: Matrix | undefined, size: number): Float64Array {
  const result = new Float64Array(size)
  if (!vector?.values.length) return result.fill(1 / size)
  rowShares({ ...vector, size: 1, rows: vector.columns }, 1).forEach((share, k) => {
    result[vector.rows[k]] = share
  })
  return result
}

/** Adds `factor * trust * matrix` to `sum`. */
function spread(
  { rows, columns }: Matrix,
  shares: Float64Array,
  trust: Float64Array,
  factor: number,
  sum: Float64Array,
): void {
  for (let k = 0; k < shares.length; k++) sum[columns[k]] += factor * trust[rows[k]] * shares[k]
}

/** One power iteration from `trust` into `next`. Peers who trust no one fall back on the pre-trust. */
function stepper(
  matrix: Matrix,
  preTrust: Float64Array,
  alpha: number,
): (trust: Float64Array, next: Float64Array) => { l1: number; l2: number } {
  const shares = rowShares(matrix, 1)
  const trustsSomeone = new Uint8Array(preTrust.length)
  for (let k = 0; k < shares.length; k++) if (shares[k] > 0) trustsSomeone[matrix.rows[k]] = 1
  return (trust, next) => {
    let stranded = 0
    for (let i = 0; i < trust.length; i++) if (!trustsSomeone[i]) stranded += trust[i]
    const restart = alpha + (1 - alpha) * stranded
    for (let i = 0; i < trust.length; i++) next[i] = restart * preTrust[i]
    spread(matrix, shares, trust, 1 - alpha, next)
    let l1 = 0
    let squares = 0
    for (let i = 0; i < trust.length; i++) {
      l1 += Math.abs(next[i] - trust[i])
      squares += (next[i] - trust[i]) ** 2
    }
    return { l1, l2: Math.sqrt(squares) }
  }
}

export function iterate(problem: Problem, withStats: boolean): Solution {
  const { localTrust, alpha, maxIterations, minIterations, checkFreq, flatTail } = problem
  const size = Math.max(localTrust.size, problem.preTrust?.size ?? 0, problem.initialTrust?.size ?? 0)
  const preTrust = distribution(problem.preTrust, size)
  const step = stepper(localTrust, preTrust, alpha)
  const tail = withStats || flatTail > 0 ? new FlatTail(size, problem.numLeaders) : undefined
  const epsilon = problem.epsilon ?? 1e-6 / size
  const budget = Math.min(MAX_ITERATIONS, Math.ceil(MAX_WORK / (localTrust.values.length + size * (tail ? 20 : 3))))
  // With little or no restart, trust can go round a cycle for ever. Half steps have the same fixed point and do not.
  const halfSteps = alpha < 0.01 && maxIterations === 0

  let trust: Float64Array = problem.initialTrust ? distribution(problem.initialTrust, size) : preTrust.slice()
  let next: Float64Array = new Float64Array(size)
  let lastStep = Number.POSITIVE_INFINITY
  for (let done = 1; ; done++) {
    const { l1, l2 } = step(trust, next)
    const due = done >= minIterations && (done - minIterations) % checkFreq === 0
    if (due || done === maxIterations) tail?.check(next, l2)
    // Steps shrink until rounding takes over, so one that does not is as small as they get.
    const atRounding = l1 >= lastStep && l1 <= EXACT_STEP * 100
    const enough = done >= minIterations && (l2 <= epsilon || atRounding) && (tail?.stats.length ?? 0) >= flatTail
    lastStep = l1
    if (done === maxIterations || (enough && ((due && (l1 <= EXACT_STEP || atRounding)) || done === budget))) break
    if (done === budget) {
      throw new TrustmeshError(
        'LIMIT_EXCEEDED',
        `The request was not met within ${budget} iterations. Raise alpha or epsilon, or ask for fewer iterations.`,
      )
    }
    if (halfSteps) for (let i = 0; i < size; i++) next[i] = (next[i] + trust[i]) / 2
    ;[trust, next] = [next, trust]
  }

  // No sum in a step has more terms than `size`, and a step contracts the error by `1 - alpha`.
  const rounding = 2 * (size + 4) * Number.EPSILON
  const scoreBound = Math.min(2, ((1 - alpha) * lastStep + rounding) / alpha)
  const values = next.slice()
  const distrusts = localTrust.values.some((value) => value < 0)
  if (distrusts) spread(localTrust, rowShares(localTrust, -1), next, -1, values)
  return { values, errorBound: distrusts ? 2 * scoreBound + rounding : scoreBound, stats: tail?.stats }
}
