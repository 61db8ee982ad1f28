import { scratchDoubles } from '../graph/scratch.js'
import { compareSubjects } from '../graph/subject.js'
import type { Outcome } from './models/outcome.js'
import { orderInKernel } from './solvers/kernel.js'
import { scale } from './vectors.js'
import { ROUNDING, roundedUp, verify } from './verify.js'

/** Scores further apart than this share of their size are never taken for a tie. */
const MAX_TIE_WIDTH = 1e-7
/** One score's relative error can be some way above the bound on the whole. */
const TIE_WIDTH_PER_BOUND = 16
const MAX_INSERTION_SORT = 12
const LOW_WORD = new Uint32Array(new Float64Array([1]).buffer)[0] === 0 ? 0 : 1
/** Room for any row, which leaves 28 bits of the score: well within the tie width. */
const ROW_MASK = 2 ** 24 - 1

function scratchCopy(vector: Float64Array): Float64Array {
  const copy = scratchDoubles(vector.length)
  copy.set(vector)
  return copy
}

/**
 * The rows, best first but for scores that agree to 8 digits. The row rides in the low bits of its score, so the
 * engine's own sort of numbers does the work, several times faster than one with a comparison function.
 */
function roughOrder(scores: Float64Array): Uint32Array {
  const keys = scale(scratchCopy(scores), -1)
  const words = new Uint32Array(keys.buffer, keys.byteOffset, 2 * keys.length)
  for (let row = 0; row < keys.length; row++) words[2 * row + LOW_WORD] = (words[2 * row + LOW_WORD] & ~ROW_MASK) | row
  keys.sort()
  const order = new Uint32Array(keys.length)
  for (let place = 0; place < order.length; place++) order[place] = words[2 * place + LOW_WORD] & ROW_MASK
  return order
}

/** Where each run of nearly equal scores begins and ends, for those that begin among the first `count` places. */
function closeRuns(order: Uint32Array, scores: Float64Array, count: number): number[] {
  const runs: number[] = []
  let start = 0
  for (let end = 1; start < count; end++) {
    const score = scores[order[end - 1]]
    if (end < order.length && Math.abs(score - scores[order[end]]) <= MAX_TIE_WIDTH * Math.abs(score) + 1e-300) continue
    if (end - start > 1) runs.push(start, end)
    start = end
  }
  return runs
}

function areEqual(order: Uint32Array, start: number, end: number, scores: Float64Array): boolean {
  for (let place = start + 1; place < end; place++) if (scores[order[place]] !== scores[order[start]]) return false
  return true
}

/** Most runs are a few rows long, and for those a call of the engine's sort would cost more than the sorting. */
function sortRun(order: Uint32Array, start: number, end: number, compare: (a: number, b: number) => number): void {
  if (end - start > MAX_INSERTION_SORT) {
    const rows = new Array<number>(end - start)
    for (let i = 0; i < rows.length; i++) rows[i] = order[start + i]
    order.set(rows.sort(compare), start)
    return
  }
  for (let next = start + 1; next < end; next++) {
    const row = order[next]
    let place = next
    for (; place > start && compare(order[place - 1], row) > 0; place--) order[place] = order[place - 1]
    order[place] = row
  }
}

/** Gives each group of scores within `width` of each other their mean. Returns the L1 size of the change. */
function level(rows: Uint32Array, scores: Float64Array, width: number): number {
  sortRun(rows, 0, rows.length, (a, b) => scores[b] - scores[a])
  let moved = 0
  for (let start = 0, end = 1; start < rows.length; start = end++) {
    const highest = scores[rows[start]]
    let shortfall = 0
    for (; end < rows.length && highest - scores[rows[end]] <= width * Math.abs(highest); end++) {
      shortfall += highest - scores[rows[end]]
    }
    if (shortfall === 0) continue
    const mean = highest - shortfall / (end - start)
    for (let place = start; place < end; place++) {
      moved += Math.abs(scores[rows[place]] - mean)
      scores[rows[place]] = mean
    }
  }
  return moved
}

/**
 * A solver leaves ids of equal rank a hair apart, and that noise would decide their order. This makes them equal
 * again, unless that would cost the tolerance, and keeps the bound true.
 */
function restoreTies(outcome: Outcome, order: Uint32Array, runs: number[], tolerance: number): Outcome {
  const { scores, errorBound, solved } = outcome
  const width = Math.min(TIE_WIDTH_PER_BOUND * (errorBound ?? ROUNDING), MAX_TIE_WIDTH)
  const before = scratchCopy(scores)
  const fixed = solved?.equation.fixed
  let moved = 0
  for (let i = 0; i < runs.length; i += 2) {
    if (areEqual(order, runs[i], runs[i + 1], scores)) continue
    const rows = order.slice(runs[i], runs[i + 1])
    moved += level(fixed ? rows.filter((row) => !fixed.has(row)) : rows, scores, width)
  }
  if (errorBound === null || moved === 0) return outcome
  let bound = roundedUp(errorBound + moved, scores.length)
  if (solved && outcome.converged && bound > tolerance) {
    bound = verify(solved.equation, scale(scores.slice(), solved.mass)).errorBound + (solved.mass === 1 ? 0 : ROUNDING)
  }
  if (!outcome.converged || bound <= tolerance) return { ...outcome, errorBound: bound }
  scores.set(before)
  return outcome
}

/** The best `top` rows in order, ties by id, and the outcome with its ties made exact in place. */
export function putInOrder(
  ids: readonly string[],
  found: Outcome,
  { top = ids.length, tolerance }: { top?: number; tolerance: number },
): { order: Uint32Array; outcome: Outcome } {
  const order = orderInKernel(found.scores) ?? roughOrder(found.scores)
  const runs = closeRuns(order, found.scores, Math.min(top, ids.length))
  const outcome = restoreTies(found, order, runs, tolerance)
  const { scores } = outcome
  const compare = (a: number, b: number): number =>
    scores[a] === scores[b] ? compareSubjects(ids[a], ids[b]) : scores[a] < scores[b] ? 1 : -1
  for (let i = 0; i < runs.length; i += 2) sortRun(order, runs[i], runs[i + 1], compare)
  return { order: order.subarray(0, top), outcome }
}
