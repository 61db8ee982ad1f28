// Gauss-Seidel with Anderson's acceleration: after each sweep, take the blend of the last few results whose steps
// cancel best. That removes the slow errors of small closed circles, with no search for components.
import { doublesAt, type Kernel } from './kernel.js'

/** Work goes in slices, since the engine swaps in its optimised code only between calls. */
const SLICE = 2048
/** A difference that the newer ones explain but for this share is mostly single-precision noise. */
const MIN_NOVELTY = 1e-5
/** After this many sweeps with no new low, the acceleration pauses, for twice as long each time. */
const PATIENCE = 6

function inSlices(
  first: number,
  last: number,
  work: (first: number, last: number, slot: number) => void,
  slot = 0,
): void {
  for (let from = first; from < last; from += SLICE) work(from, Math.min(from + SLICE, last), slot)
}

/** Solves the normal equations over `slots`, newest first, leaving out any that adds nothing to those before it. */
export function leastSquares(gram: number[][], right: ArrayLike<number>, slots: number[]): number[] {
  const depth = gram.length
  const rows = gram.map((row, slot) => [...row, right[slot]])
  const used: number[] = []
  for (const pivot of slots) {
    if (!(rows[pivot][pivot] > MIN_NOVELTY * gram[pivot][pivot])) continue
    used.push(pivot)
    for (const other of slots) {
      if (other === pivot) continue
      const factor = rows[other][pivot] / rows[pivot][pivot]
      for (let column = 0; column <= depth; column++) rows[other][column] -= factor * rows[pivot][column]
    }
  }
  const solution = rows.map((row, slot) => (used.includes(slot) ? row[depth] / row[slot] : 0))
  return solution.every(Number.isFinite) ? solution : solution.fill(0)
}

/** Sweeps a loaded kernel until `isDone` accepts a sweep's change and the mass that it left. Returns the count. */
export function accelerate(
  kernel: Kernel,
  size: number,
  maxSweeps: number,
  isDone: (change: number, mass: number) => boolean,
): number {
  const [coreStart, coreEnd, depth] = [kernel.coreStart.value, kernel.coreEnd.value, kernel.DEPTH.value]
  const groups = Math.ceil((coreEnd - coreStart) / 4)
  const products = doublesAt(kernel, 'products', 2 * depth)
  const mixture = new Float32Array(kernel.memory.buffer, kernel.mixture.value, depth)
  const gram = Array.from({ length: depth }, () => new Array<number>(depth).fill(0))
  let slots: number[] = []
  let lowest = Number.POSITIVE_INFINITY
  let lastLow = 0
  let pause = PATIENCE
  let pausedUntil = 1
  let sweeps = 1
  for (; ; sweeps++) {
    kernel.change.value = kernel.mass.value = 0
    inSlices(coreStart, coreEnd, kernel.sweep)
    const change = kernel.change.value
    if (isDone(change, kernel.mass.value) || !Number.isFinite(change) || sweeps >= maxSweeps) break
    if (change < lowest) [lowest, lastLow] = [change, sweeps]
    if (sweeps - Math.max(lastLow, pausedUntil) >= PATIENCE) {
      // Plain sweeps always gain, unless rounding is all that is left.
      if (change < 64 * Number.EPSILON * kernel.mass.value) break
      pause *= 2
      pausedUntil = sweeps + pause
    }
    const slot = sweeps % depth
    products.fill(0)
    inSlices(0, groups, kernel.measure, slot)
    for (let other = 0; other < depth; other++) gram[slot][other] = gram[other][slot] = products[other]
    slots = sweeps <= pausedUntil ? [] : [slot, ...slots.slice(0, depth - 1)]
    mixture.set(leastSquares(gram, products.subarray(depth), slots))
    inSlices(0, groups, kernel.mix, slot)
  }
  inSlices(coreEnd, size, kernel.sweep)
  return sweeps
}
