import { normalise } from '../../vectors.js'
import { advance, type Chain, walk } from './chain.js'
import type { Iteration, SolverSettings } from './iteration.js'
import { Lumping } from './lumping.js'
import { toBlocks } from './partition.js'

/** Aitken's limit of a sequence whose error shrinks by a constant factor. */
export function aitken(first: number, second: number, third: number): number {
  const curvature = third - 2 * second + first
  if (Math.abs(curvature) <= 16 * Number.EPSILON * Math.abs(third)) return third
  return first - (second - first) ** 2 / curvature
}

/** The survey's two-stage algorithm (5): first all dead ends are one state, then all the others are. */
export function lumpDangling(chain: Chain, { start = chain.jump }: SolverSettings): Iteration {
  const { offsets } = chain.rows
  const size = chain.jump.length
  const dangles = (row: number): boolean => offsets[row] === offsets[row + 1]
  const firstBlocks = toBlocks(size, (row) => (dangles(row) ? -1 : row))
  const secondBlocks = toBlocks(size, (row) => (dangles(row) ? row : -1))
  const first = new Lumping(chain, firstBlocks)
  const second = new Lumping(chain, secondBlocks)
  // Dead ends all behave alike, so their shares make no difference.
  const shares = first.shares(start)
  const firstStage = walk(first.lump(shares), first.totals(start))
  return {
    step: firstStage.step,
    vector() {
      const known = first.spread(firstStage.vector(), shares)
      const lumped = second.lump(second.shares(known))
      const later = (masses: Float64Array): Float64Array => advance(lumped, masses, new Float64Array(masses.length))
      // This chain has only two kinds of row, so three steps and Aitken's formula give its exact answer.
      const one = later(second.totals(known))
      const two = later(one)
      const three = later(two)
      return normalise(
        known.map((mass, row) => {
          const state = secondBlocks[row]
          return dangles(row) ? Math.max(aitken(one[state], two[state], three[state]), 0) : mass
        }),
      )
    },
  }
}
