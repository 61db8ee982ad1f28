// The solvers that repeat one fixed rule over the whole equation.
import { transpose } from '../../../graph/graph.js'
import { seededRandom } from '../../../graph/random.js'
import { addProduct, compact, type Equation } from '../../equation.js'
import { addScaled, distanceBetween, normalise, scale, sizeOf } from '../../vectors.js'
import { verify } from '../../verify.js'
import { pushSweep } from '../sweeps.js'
import { chainOf, walk } from './chain.js'
import type { Iteration, SolverSettings } from './iteration.js'

/**
 * The textbook iteration, from the start distribution. The mass of dead ends jumps where the answer is normalised,
 * and is dropped where it is raw.
 */
export function power(equation: Equation, { start }: SolverSettings): Iteration {
  const { source, gap, fixed } = equation
  const rows = compact(equation.matrix)
  if (equation.normalised) return walk(chainOf(rows, source), start && normalise(start))
  let x = start ?? scale(source.slice(), 1 / gap)
  for (const row of fixed ?? []) x[row] = source[row]
  let next: Float64Array = new Float64Array(x.length)
  return {
    step() {
      next.set(source)
      addProduct(next, x, rows)
      ;[x, next] = [next, x]
      return distanceBetween(x, next) / sizeOf(x)
    },
    vector: () => x,
  }
}

/** Each row is recomputed in turn from the newest values of those that rate it. */
export function gaussSeidel({ matrix, source }: Equation, { start }: SolverSettings): Iteration {
  const { offsets, targets: authors, values } = transpose(compact(matrix))
  const x = start ?? source.slice()
  return {
    step() {
      let change = 0
      for (let row = 0; row < x.length; row++) {
        let inflow = source[row]
        let own = 0
        for (let k = offsets[row], end = offsets[row + 1]; k < end; k++) {
          if (authors[k] === row) own += values[k]
          else inflow += x[authors[k]] * values[k]
        }
        const value = inflow / (1 - own)
        change += Math.abs(value - x[row])
        x[row] = value
      }
      return change / sizeOf(x)
    },
    vector: () => x,
  }
}

/** Moves only the residuals that are large for their cost, so the work stays where the mass is. */
export function push(equation: Equation, { start }: SolverSettings): Iteration {
  const { matrix, source } = equation
  const x = start ?? new Float64Array(source.length)
  const residual = start ? verify(equation, x).residual : source.slice()
  let left = sizeOf(residual)
  return {
    step() {
      // Some row always holds more than the mean for each entry.
      pushSweep(matrix, x, residual, left / (2 * matrix.targets.length + 1))
      left = sizeOf(residual)
      return left / sizeOf(x)
    },
    vector: () => x,
  }
}

/** How many ticks of values are kept. A power of 2. */
const AGES = 4
const AWAKE_SHARE = 0.75

/** Peers with no common clock: at each tick only some update, from values that are up to three ticks old. */
export function asynchronous({ matrix, source }: Equation, { start, seed }: SolverSettings): Iteration {
  const { offsets, targets: authors, values } = transpose(compact(matrix))
  const random = seededRandom(seed)
  const x = start ?? source.slice()
  const history = new Float64Array(AGES * x.length).map((_, i) => x[Math.floor(i / AGES)])
  // A row that sleeps through a tick has still not settled.
  const lastChanges = x.map((value, row) => Math.abs(value) + Math.abs(source[row]))
  let tick = 0
  return {
    step() {
      for (let row = 0; row < x.length; row++) {
        if (random() >= AWAKE_SHARE) continue
        const delays = (random() * 2 ** 32) | 0
        let value = source[row]
        for (let k = offsets[row], end = offsets[row + 1]; k < end; k++) {
          value += history[AGES * authors[k] + ((delays >>> (2 * (k & 15))) & (AGES - 1))] * values[k]
        }
        lastChanges[row] = Math.abs(value - x[row])
        x[row] = value
      }
      tick = (tick + 1) % AGES
      for (let row = 0; row < x.length; row++) history[AGES * row + tick] = x[row]
      return sizeOf(lastChanges) / sizeOf(x)
    },
    vector: () => x,
  }
}

/** The walk with no damping. It stands still half of the time, so that it settles on a cycle too. */
export function undamped({ matrix, source }: Equation, { start }: SolverSettings): Iteration {
  const walker = walk(chainOf(compact(matrix), source), start && normalise(start))
  return {
    step() {
      const before = walker.vector().slice()
      const change = walker.step()
      addScaled(scale(walker.vector(), 0.5), before, 0.5)
      return change
    },
    vector: walker.vector,
  }
}
