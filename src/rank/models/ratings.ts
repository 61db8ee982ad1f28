import { quote } from '../../errors.js'
import { GraphBuilder } from '../../graph/builder.js'
import type { Graph, Rows } from '../../graph/graph.js'
import { scratchDoubles } from '../../graph/scratch.js'
import { datesBothWays, withLatestTimes } from '../../graph/times.js'
import { invalid } from '../../util/options.js'
import type { Matrix } from '../equation.js'
import { scaleInKernel } from '../solvers/kernel.js'

/** The chance of following one of an author's `n` positive ratings is `damping × n / (n + mu)`. */
export interface Following {
  damping: number
  mu: number
  keepsSelf: boolean
}

/** A row whose total is outside this range is scaled first, so that nothing overflows or underflows. */
const MIN_TOTAL = 1e-100
const MAX_TOTAL = 1e100

function malformed(row: number): Error {
  return invalid(`Row ${row} of the graph has an offset out of order, an unknown target or a value that is not finite`)
}

/** Checks a graph that may have been made by hand. `followMatrix` does so as it goes. */
export function checkRows({ offsets, targets, values }: Rows): void {
  const size = offsets.length - 1
  for (let row = 0; row < size; row++) {
    if (offsets[row + 1] < offsets[row] || offsets[row + 1] > targets.length) throw malformed(row)
    for (let k = offsets[row]; k < offsets[row + 1]; k++) {
      if (!(targets[k] < size) || !Number.isFinite(values[k])) throw malformed(row)
    }
  }
}

/** The same rows, each divided by its largest value that counts. */
function tamed({ offsets, targets, values }: Rows, keepsSelf: boolean): Rows {
  const scaled = new Float64Array(values.length)
  for (let row = 0; row + 1 < offsets.length; row++) {
    let largest = 0
    for (let k = offsets[row]; k < offsets[row + 1]; k++) {
      if (keepsSelf || targets[k] !== row) scaled[k] = Math.max(values[k], 0)
      largest = Math.max(largest, scaled[k])
    }
    for (let k = offsets[row]; k < offsets[row + 1]; k++) {
      // A rating that underflows still counts as one.
      if (scaled[k] > 0) scaled[k] = Math.max(scaled[k] / largest, Number.MIN_VALUE)
    }
  }
  return { offsets, targets, values: scaled }
}

/** Fills in each row's scale. Returns the most positive ratings in a row, or -1 if the values need taming. */
function measureRows({ offsets, targets, values }: Rows, following: Following, scales: Float64Array): number {
  const { damping, mu, keepsSelf } = following
  const size = scales.length
  let most = 0
  for (let row = 0; row < size; row++) {
    const skipped = keepsSelf ? -1 : row
    const end = offsets[row + 1]
    if (end < offsets[row] || end > targets.length) throw malformed(row)
    let total = 0
    let lost = 0
    let count = 0
    for (let k = offsets[row]; k < end; k++) {
      const value = values[k]
      const target = targets[k]
      if (target >= size || value * 0 !== 0) throw malformed(row)
      if (value <= 0 || target === skipped) continue
      const next = total + value
      const added = next - total
      lost += total - (next - added) + (value - added)
      total = next
      count++
    }
    if (count === 0) continue
    if (total < MIN_TOTAL || total > MAX_TOTAL) return -1
    scales[row] = (damping * (count / (count + mu))) / (total + lost)
    most = Math.max(most, count)
  }
  return most
}

/** Each author's positive ratings, scaled to sum to its chance of following one. */
export function followMatrix(rows: Rows, following: Following): { matrix: Matrix; gap: number } {
  const { offsets, targets, values } = rows
  const { damping, mu, keepsSelf } = following
  const scales = new Float64Array(offsets.length - 1)
  const most = scaleInKernel(rows, following, scales) ?? measureRows(rows, following, scales)
  if (most < 0) {
    checkRows(rows)
    return followMatrix(tamed(rows, keepsSelf), following)
  }
  const gap = mu === 0 ? 1 - damping : 1 - damping + (damping * mu) / (most + mu)
  return { matrix: { offsets, targets, values, scales, keepsSelf }, gap }
}

/** `scores × N`: each author's score, shared among those whom it rates negatively. It is in the scratch memory. */
export function distrustOf({ offsets, targets, values }: Rows, scores: Float64Array, keepsSelf: boolean): Float64Array {
  const distrust = scratchDoubles(scores.length).fill(0)
  for (let row = 0; row < scores.length; row++) {
    // An author whose score is negative has no say.
    if (scores[row] <= 0) continue
    const start = offsets[row]
    const end = offsets[row + 1]
    const skipped = keepsSelf ? -1 : row
    let lowest = 0
    for (let k = start; k < end; k++) if (values[k] < lowest && targets[k] !== skipped) lowest = values[k]
    if (lowest === 0) continue
    let total = 0
    for (let k = start; k < end; k++) if (values[k] < 0 && targets[k] !== skipped) total += values[k] / lowest
    for (let k = start; k < end; k++) {
      if (values[k] < 0 && targets[k] !== skipped) distrust[targets[k]] += (scores[row] * (values[k] / lowest)) / total
    }
  }
  return distrust
}

/** Each rating runs both ways, so those that two ids gave each other add up. */
export function undirected(graph: Graph): Graph {
  const { ids, offsets, targets, values } = graph
  checkRows(graph)
  const builder = new GraphBuilder()
  const indexes = Uint32Array.from(ids, (id, row) => {
    const index = builder.intern(id)
    if (index !== row) throw invalid(`The id ${quote(id)} is in the graph twice`)
    return index
  })
  for (const row of indexes) {
    for (let k = offsets[row]; k < offsets[row + 1]; k++) {
      builder.add(row, targets[k], values[k])
      if (targets[k] !== row) builder.add(targets[k], row, values[k])
    }
  }
  return graph.times ? withLatestTimes(builder.build(), datesBothWays(graph)) : builder.build()
}
