import type { Rows } from '../../../graph/graph.js'
import { addProduct, compact, rowSums } from '../../equation.js'
import { addScaled, distanceBetween, dropNegatives, normalise, scale, sizeOf, sumOf } from '../../vectors.js'
import { verify } from '../../verify.js'
import type { Iteration, IterativeSolver, SolverSettings } from './iteration.js'

/**
 * The Google matrix, kept sparse: follow `rows`, and with the chance that is left (`leaks`) jump by `jump`.
 * Its stationary vector is a multiple of the solution of `x = jump + x rows`.
 */
export interface Chain {
  readonly rows: Rows
  readonly jump: Float64Array
  readonly leaks: Float64Array
}

/** Finds a chain's stationary vector. Its start and its answers sum to 1. */
export type ChainSolver = (chain: Chain, settings: SolverSettings) => Iteration

export function chainOf(rows: Rows, source: Float64Array): Chain {
  return { rows, jump: normalise(source.slice()), leaks: rowSums(rows).map((sum) => Math.max(1 - sum, 0)) }
}

/** The mass that jumps in one step. */
export function jumpingMass({ leaks }: Chain, distribution: Float64Array): number {
  let mass = 0
  for (let row = 0; row < leaks.length; row++) mass += distribution[row] * leaks[row]
  return mass
}

/** Writes the distribution one step later to `next`. */
export function advance(chain: Chain, distribution: Float64Array, next: Float64Array): Float64Array {
  addProduct(next.fill(0), distribution, chain.rows)
  return addScaled(next, chain.jump, Math.max(1 - sumOf(next), 0))
}

/** The power method. */
export function walk(chain: Chain, start: Float64Array = chain.jump.slice()): Iteration {
  let current = start
  let next: Float64Array = new Float64Array(start.length)
  return {
    step() {
      ;[current, next] = [advance(chain, current, next), current]
      return distanceBetween(current, next)
    },
    vector: () => current,
  }
}

/** Lets a solver for Markov chains solve any equation. A source of both signs is solved as two chains. */
export function onChains(solver: ChainSolver): IterativeSolver {
  return (equation, settings) => {
    const rows = compact(equation.matrix)
    const { start } = settings
    // A signed start cannot be split between the two chains, so they solve for what it lacks.
    const base = equation.signed ? start : undefined
    const source = base ? verify(equation, base).residual : equation.source
    const parts = [1, -1].flatMap((sign) => {
      const side = dropNegatives(scale(source.slice(), sign))
      const supply = sumOf(side)
      if (supply === 0) return []
      const chain = chainOf(rows, side)
      const iteration = solver(chain, { ...settings, start: start && !base ? normalise(start) : undefined })
      return [{ chain, iteration, supply: sign * supply }]
    })
    const share = base ? sizeOf(source) / sizeOf(equation.source) : 1
    return {
      step: () => share * Math.max(0, ...parts.map(({ iteration }) => iteration.step())),
      vector() {
        const x = base?.slice() ?? new Float64Array(source.length)
        for (const { chain, iteration, supply } of parts) {
          const distribution = iteration.vector()
          addScaled(x, distribution, supply / jumpingMass(chain, distribution))
        }
        return x
      },
    }
  }
}
