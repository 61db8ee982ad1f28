import { type SparseSystem, solveSystem } from '../../rank/system.js'
import type { Row } from './row.js'
import { borrowEdges, shortLived } from './slab.js'
import type { SubjectIndex } from './subject-index.js'

/** The authors that mass reaches from some seeds, with one record for each. The seeds come first. */
export interface Subgraph {
  /** Subject numbers. */
  readonly authors: readonly number[]
  /** The row at a position, or undefined where the walk stops. */
  readonly rowAt: (position: number) => Row | undefined
  readonly system: SparseSystem
}

/** The mass that passes through each author of a network. */
export interface Flow {
  readonly authors: readonly number[]
  readonly masses: Float64Array
  /** Mass that is not accounted for. A unit of it can move the raw vector by at most 1. */
  readonly residual: number
}

export type RowChoice = (author: number) => Row | undefined

/** The rows of so many authors do not fit a processor's cache, so the order in which they are read matters. */
const MIN_AUTHORS_TO_SORT = 16_384

/** Puts the authors from a position on in the order of their numbers, which is mostly that of their rows in memory. */
function sortFrom(first: number, authors: number[], positions: Int32Array): void {
  if (authors.length - first < MIN_AUTHORS_TO_SORT) return
  for (let author = 0, position = first; position < authors.length; author++) {
    if (positions[author] < first) continue
    authors[position] = author
    positions[author] = position++
  }
}

/**
 * After the seeds come the nearest authors, or in a large subgraph those with the lowest numbers. The subgraph
 * is good until the next walk, or until a choice changes.
 * @param seeds Distinct subject numbers.
 */
export function walk(index: SubjectIndex, seeds: Iterable<number>, choose: RowChoice): Subgraph {
  const positions = index.borrowPositions()
  const authors = [...seeds]
  const seedCount = authors.length
  authors.forEach((author, position) => {
    positions[author] = position
  })
  const rowAt = (position: number): Row | undefined => choose(authors[position])
  let edgeCount = 0
  for (let position = 0, levelEnd = seedCount; position < authors.length; position++) {
    if (position === levelEnd) {
      sortFrom(position, authors, positions)
      levelEnd = authors.length
    }
    const row = rowAt(position)
    if (row === undefined) continue
    const { subjects, endsAt, end } = row
    edgeCount += end - endsAt
    for (let k = endsAt; k < end; k++) {
      if (positions[subjects[k]] < 0) positions[subjects[k]] = authors.push(subjects[k]) - 1
    }
  }
  sortFrom(seedCount, authors, positions)

  const offsets = shortLived(Uint32Array, authors.length + 1)
  const { targets, weights } = borrowEdges(edgeCount)
  for (let position = 0, edge = 0; position < authors.length; position++) {
    const row = rowAt(position)
    if (row !== undefined) {
      const { subjects, values, end } = row
      for (let k = row.endsAt; k < end; k++, edge++) {
        targets[edge] = positions[subjects[k]]
        weights[edge] = values[k]
      }
    }
    offsets[position + 1] = edge
  }
  for (const author of authors) positions[author] = -1
  return { authors, rowAt, system: { offsets, targets, weights } }
}

function carryOver(index: SubjectIndex, earlier: Flow, authors: readonly number[]): Float64Array {
  const positions = index.borrowPositions()
  earlier.authors.forEach((author, position) => {
    positions[author] = position
  })
  const start = new Float64Array(authors.length)
  authors.forEach((author, position) => {
    if (positions[author] >= 0) start[position] = earlier.masses[positions[author]]
  })
  for (const author of earlier.authors) positions[author] = -1
  return start
}

/** Below this a solve is so quick that it goes on to full precision, and starts afresh so that it repeats exactly. */
const SMALL_NETWORK_EDGES = 2000
const FULL_PRECISION = 1e-13

/** @param seedMasses The mass that starts at each of the network's seeds. */
export function solveFlow(
  index: SubjectIndex,
  { authors, system }: Subgraph,
  seedMasses: ArrayLike<number>,
  maxResidual: number,
  earlier?: Flow,
): Flow {
  const source = shortLived(Float64Array, authors.length)
  source.set(seedMasses)
  const options =
    system.targets.length < SMALL_NETWORK_EDGES
      ? { maxResidual: Math.min(maxResidual, FULL_PRECISION) }
      : { maxResidual, start: earlier && carryOver(index, earlier, authors) }
  const { vector, residual } = solveSystem(system, source, options)
  // The exact masses are not negative, so this only brings them closer; but it would add to the residual.
  let clipped = 0
  for (let i = 0; i < vector.length; i++) {
    if (vector[i] >= 0) continue
    clipped -= vector[i]
    vector[i] = 0
  }
  return { authors, masses: vector, residual: residual + 2 * clipped }
}
