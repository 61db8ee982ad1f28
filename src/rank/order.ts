import { scratchDoubles } from '../graph/scratch.js'
import { compareSubjects } from '../graph/subject.js'
import type { Outcome } from './models/outcome.js'
import { scale } from './vectors.js'
import { ROUNDING, roundedUp, verify } from './verify.js'

/** Scores further apart than this share of their size are never taken for a tie. */
const MAX_TIE_WIDTH = 1e-7
/** One score's relative error can be some way above the bound on the whole. */
const TIE_WIDTH_PER_BOUND = 16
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

interface Run {
  start: number
  rows: number[]
}

/** The runs of nearly equal scores that begin among the first `count` places. */
function closeRuns(order: Uint32Array, scores: Float64Array, count: number): Run[] {
  const areClose = (a: number, b: number): boolean => Math.abs(a - b) <= MAX_TIE_WIDTH * Math.abs(a) + 1e-300
  const runs: Run[] = []
  for (let start = 0, end = 1; start < count; start = end++) {
    while (end < order.length && areClose(scores[order[end - 1]], scores[order[end]])) end++
    if (end - start === 1) continue
    const rows: number[] = []
    for (let place = start; place < end; place++) rows.push(order[place])
    runs.push({ start, rows })
  }
  return runs
}

/** Gives each group of scores within `width` of each other their mean. Returns the L1 size of the change. */
function level(rows: number[], scores: Float64Array, width: number): number {
  if (rows.every((row) => scores[row] === scores[rows[0]])) return 0
  rows.sort((a, b) => scores[b] - scores[a])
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
function restoreTies(outcome: Outcome, runs: Run[], tolerance: number): Outcome {
  const { scores, errorBound, solved } = outcome
  const width = Math.min(TIE_WIDTH_PER_BOUND * (errorBound ?? ROUNDING), MAX_TIE_WIDTH)
  const before = scratchCopy(scores)
  const fixed = solved?.equation.fixed
  let moved = 0
  for (const { rows } of runs) moved += level(fixed ? rows.filter((row) => !fixed.has(row)) : rows, scores, width)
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
  const order = roughOrder(found.scores)
  const runs = closeRuns(order, found.scores, Math.min(top, ids.length))
  const outcome = restoreTies(found, runs, tolerance)
  const { scores } = outcome
  for (const { start, rows } of runs) {
    order.set(
      rows.sort((a, b) => scores[b] - scores[a] || compareSubjects(ids[a], ids[b])),
      start,
    )
  }
  return { order: order.subarray(0, top), outcome }
}
