// The sums of src/rank/verify.ts, operation for operation, so that both give the same bits. They read the caller's
// rows, and nothing that a solver has made of them.
import { chunkTargets, chunkValues, offsets, scales, shares, size } from './layout'
import { f64At, reserve, setF64, u32At } from './memory'

/** By row: a sum and its rounding error. */
export let sums: usize = 0
/** By row, filled by the caller: the vector to check, and the source. */
export let checked: usize = 0
export let source: usize = 0

let currentRow: u32 = 0

export function reserveResidual(): void {
  checked = shares
  source = reserve(8 * size)
  sums = reserve(16 * size)
  currentRow = 0
}

export function addInflowChunk(first: u32, last: u32, keepsSelf: bool): void {
  const targets = chunkTargets - 4 * first
  const values = chunkValues - 8 * first
  const base = sums
  if (first === 0) memory.fill(base, 0, 16 * size)
  let row = currentRow
  for (let k = first; ; row++) {
    const end = min(u32At(offsets, row + 1), last)
    const share = f64At(checked, row) * f64At(scales, row)
    const skipped = keepsSelf ? size : row
    if (share === 0) k = end
    for (; k < end; k++) {
      const target = u32At(targets, k)
      const value = f64At(values, k)
      if (value <= 0 || target === skipped) continue
      const at = base + (target << 4)
      const term = share * value - load<f64>(at, 8)
      const before = load<f64>(at)
      const after = before + term
      store<f64>(at, after)
      store<f64>(at, after - before - term, 8)
    }
    if (k === last) break
  }
  currentRow = row
}

/** Leaves the residual at the start of `sums`. */
export function subtractOwn(): void {
  for (let row: u32 = 0; row < size; row++) {
    setF64(sums, row, f64At(sums, 2 * row) - f64At(checked, row) + f64At(source, row) - f64At(sums, 2 * row + 1))
  }
}

export function sumOf(vector: usize): f64 {
  let sum: f64 = 0
  let lost: f64 = 0
  for (let row: u32 = 0; row < size; row++) {
    const value = f64At(vector, row)
    const next = sum + value
    const added = next - sum
    lost += sum - (next - added) + (value - added)
    sum = next
  }
  return sum + lost
}

/** The L1 size of `vector - share × source`. */
export function sizeWithout(vector: usize, share: f64): f64 {
  let total: f64 = 0
  for (let row: u32 = 0; row < size; row++) total += abs(f64At(vector, row) - share * f64At(source, row))
  return total
}
