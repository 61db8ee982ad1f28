import type { Rows } from '../../graph/graph.js'
import type { Matrix } from '../../rank/equation.js'
import { followMatrix } from '../../rank/models/ratings.js'
import { followingOf } from '../../rank/models/walks.js'
import type { SparseSystem } from '../../rank/system.js'
import type { Directory } from './directory.js'
import type { Terms } from './terms.js'

/** A member's ratings, made ready for solving. */
export interface Layout {
  /** These three are by id. */
  readonly rows: Rows
  readonly matrix: Matrix
  /** Marks the ids that one of this member's authors rates, and those authors. */
  readonly rated: Uint8Array
  readonly gap: number
  /** The weights among this member's own subjects, by row of its block. */
  readonly inner: SparseSystem
  /** Ratings by authors who belong to another member, as happens when the members change. They count for nothing. */
  readonly misplaced: number
}

function innerSystem({ offsets, targets, values, scales, keepsSelf }: Matrix, directory: Directory): SparseSystem {
  const own = directory.idsOf(directory.self)
  const counts = (id: number, k: number): boolean =>
    values[k] > 0 && (keepsSelf || targets[k] !== id) && directory.ownerOf(targets[k]) === directory.self
  const starts = new Uint32Array(own.length + 1)
  for (let row = 0; row < own.length; row++) {
    const id = own[row]
    starts[row + 1] = starts[row]
    if (id + 1 < offsets.length)
      for (let k = offsets[id]; k < offsets[id + 1]; k++) if (counts(id, k)) starts[row + 1]++
  }
  const count = starts[own.length]
  const inner = { offsets: starts, targets: new Uint32Array(count), weights: new Float64Array(count) }
  for (let row = 0, next = 0; row < own.length; row++) {
    const id = own[row]
    for (let k = offsets[id]; next < starts[row + 1]; k++) {
      if (!counts(id, k)) continue
      inner.targets[next] = directory.placeOf(targets[k])
      inner.weights[next++] = values[k] * (scales?.[id] ?? 1)
    }
  }
  return inner
}

export function layOut(rows: Rows, directory: Directory, terms: Terms): Layout {
  const { offsets, targets } = rows
  const rated = new Uint8Array(offsets.length - 1)
  let misplaced = 0
  for (let author = 0; author < rated.length; author++) {
    const count = offsets[author + 1] - offsets[author]
    if (count === 0) continue
    if (directory.ownerOf(author) !== directory.self) misplaced += count
    else {
      rated[author] = 1
      for (let k = offsets[author]; k < offsets[author + 1]; k++) rated[targets[k]] = 1
    }
  }
  for (let id = 0; id < rated.length; id++) if (rated[id]) directory.place(id)
  const { matrix, gap } = followMatrix(rows, followingOf(terms))
  return { rows, matrix, rated, gap, misplaced, inner: innerSystem(matrix, directory) }
}
