import { type SparseSystem, solveTransposed } from '../system.js'
import type { Row, Rows } from './rows.js'
import type { Sparse } from './sparse.js'
import { toSystem } from './subsystem.js'

/** The held authors, numbered, as a small graph between a start and one subject. */
export interface Subgraph extends SparseSystem {
  readonly ids: readonly string[]
  readonly start: Float64Array
  /** What each passes straight to the subject, for each unit of its mass. */
  readonly lastStep: Float64Array
}

// These flows only rank authors, so they can be rough.
const PRECISION = 1e-4
const MAX_SWEEPS = 200

export function toSubgraph(rows: Rows, start: Sparse, lastStepOf: (row: Row) => number): Subgraph {
  const ids = [...rows.lists.keys()]
  return {
    ...toSystem(ids, (id) => rows.of(id).trust),
    ids,
    start: Float64Array.from(ids, (id) => start.get(id) ?? 0),
    lastStep: Float64Array.from(ids, (id) => lastStepOf(rows.of(id))),
  }
}

/** For every author, the mass that comes to it from the start by way of `members` alone. */
export function massVia({ offsets, targets, weights, start }: Subgraph, members: readonly number[]): Float64Array {
  const mass = start.slice()
  const passed = new Float64Array(mass.length)
  for (let sweep = 0, isMoving = true; isMoving && sweep < MAX_SWEEPS; sweep++) {
    isMoving = false
    for (const author of members) {
      const fresh = mass[author] - passed[author]
      if (fresh <= PRECISION * mass[author]) continue
      isMoving = true
      passed[author] = mass[author]
      for (let k = offsets[author]; k < offsets[author + 1]; k++) mass[targets[k]] += fresh * weights[k]
    }
  }
  return mass
}

/** For every author, how much of its mass would come to the subject by way of `members` alone. */
export function reachVia(subgraph: Subgraph, members: readonly number[]): Float64Array {
  const { offsets, targets, weights, lastStep } = subgraph
  const reach = solveTransposed(subgraph, lastStep, { relative: PRECISION, members })
  return lastStep.map((sum, author) => {
    for (let k = offsets[author]; k < offsets[author + 1]; k++) sum += weights[k] * reach[targets[k]]
    return sum
  })
}

/** The mass that comes to the subject from the start by way of `members`. */
export function arrivingVia({ start }: Subgraph, members: readonly number[], reach: Float64Array): number {
  return members.reduce((sum, author) => sum + start[author] * reach[author], 0)
}
