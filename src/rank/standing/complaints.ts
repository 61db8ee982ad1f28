// How much a negative rating weighs.
import type { Rows } from '../../graph/graph.js'

/** An author can warn of this many strangers at full weight. */
const FREE_WARNINGS = 100
/** Where complaints cost exactly the author's voice, rounding must not decide whether it can afford them. */
const BUDGET_SLACK = 1 + 1e-9
const PRECISION = 1e-12
const MAX_STEPS = 100

export interface Complaints extends Rows {
  /**
   * By author: how many of its first entries only copy another onto a key that has moved or been moved to. They cost it
   * nothing, or a subject could thin out its critics' weight by signing moves.
   */
  readonly copies?: ArrayLike<number>
}

let sortBuffer = new Float64Array(64)

/** The lower median of the sizes of `values` from `start` up to `end`. Zeros, and the entry at `skipped`, do not count. */
export function medianSize(values: ArrayLike<number>, start = 0, end = values.length, skipped = -1): number {
  if (sortBuffer.length < end - start) sortBuffer = new Float64Array(2 * (end - start))
  const sizes = sortBuffer
  let count = 0
  let areEqual = true
  for (let k = start; k < end; k++) {
    if (values[k] === 0 || k === skipped) continue
    sizes[count] = Math.abs(values[k])
    if (sizes[count++] !== sizes[0]) areEqual = false
  }
  if (count === 0) return 0
  if (!areEqual) sizes.subarray(0, count).sort()
  return sizes[(count - 1) >> 1]
}

/** `Complaints.copies` of one list, in which nothing of a copy counts. */
export function countCopies(counted: Float64Array | undefined): number {
  return counted?.reduce((count, value) => count + Number(value === 0), 0) ?? 0
}

/** A complaint that is milder than its author's usual rating counts in proportion. A harsher one counts as 1. */
export function complaintSize(magnitude: number, median: number): number {
  return magnitude >= median ? 1 : magnitude / median
}

/** The negative ratings of other subjects with their sizes, and the place of each among the given entries. */
export function complaintsIn({ offsets, targets, values }: Rows): Rows & { places: Uint32Array } {
  let count = 0
  for (let k = 0; k < values.length; k++) if (values[k] < 0) count++
  const starts = new Uint32Array(offsets.length)
  const [subjects, sizes, places] = [new Uint32Array(count), new Float64Array(count), new Uint32Array(count)]
  count = 0
  for (let author = 0; author + 1 < offsets.length; author++) {
    const start = offsets[author]
    const end = offsets[author + 1]
    const first = count
    let own = -1
    for (let k = start; k < end; k++) {
      if (targets[k] === author) own = k
      else if (values[k] < 0) places[count++] = k
    }
    starts[author + 1] = count
    if (count === first) continue
    const median = medianSize(values, start, end, own)
    for (let k = first; k < count; k++) {
      subjects[k] = targets[places[k]]
      sizes[k] = complaintSize(-values[places[k]], median)
    }
  }
  return {
    offsets: starts,
    targets: subjects.subarray(0, count),
    values: sizes.subarray(0, count),
    places: places.subarray(0, count),
  }
}

/**
 * The weight `w` of an author's complaint of size 1: the largest up to its voice for which the cost,
 * `Σ max(min(w m, trust of the subject), w m / 100)` over its complaints of size `m`, is within that voice.
 */
export function complaintWeight(complaints: Complaints, author: number, voice: number, trust: Float64Array): number {
  const { offsets, targets, values: sizes, copies } = complaints
  const start = offsets[author] + (copies ? copies[author] : 0)
  const end = offsets[author + 1]
  const budget = voice * BUDGET_SLACK
  let low = 0
  let high = voice
  // The cost is piecewise linear, so Newton's step is exact once it is on the right piece. Bisection keeps it safe.
  for (let weight = voice, step = 0; step < MAX_STEPS && high - low > PRECISION * high; step++) {
    let fixed = 0
    let slope = 0
    for (let k = start; k < end; k++) {
      const full = weight * sizes[k]
      const held = trust[targets[k]]
      if (full <= held) slope += sizes[k]
      else if (full >= FREE_WARNINGS * held) slope += sizes[k] / FREE_WARNINGS
      else fixed += held
    }
    const excess = fixed + slope * weight - budget
    if (Math.abs(excess) <= PRECISION * budget) return weight
    if (excess < 0) low = weight
    else high = weight
    const next = (budget - fixed) / slope
    weight = next > low && next < high ? next : (low + high) / 2
  }
  return low
}
