// Each row's scale, as `measureRows` in src/rank/models/ratings.ts finds it. That one also deals with unusual rows.
import { chunkTargets, chunkValues, offsets, scales, size } from './layout'
import { f64At, setF64, u32At } from './memory'

/** The most entries that count in one row. */
export let mostEntries: u32 = 0
/** Whether a row was malformed or out of range, which makes the scales void. */
export let unusual = false

// A row may go on in the next chunk.
let currentRow: u32 = 0
let carriedTotal: f64 = 0
let carriedLost: f64 = 0
let carriedCount: u32 = 0

export function scaleChunk(first: u32, last: u32, damping: f64, mu: f64, keepsSelf: bool): void {
  const targets = chunkTargets - 4 * first
  const values = chunkValues - 8 * first
  const rowCount = size
  const entryCount = u32At(offsets, rowCount)
  if (first === 0) {
    mostEntries = currentRow = carriedCount = 0
    carriedTotal = carriedLost = 0
    unusual = false
  }
  let row = currentRow
  let total = carriedTotal
  let lost = carriedLost
  let count = carriedCount
  for (let k = first; row < rowCount; row++) {
    const rowEnd = u32At(offsets, row + 1)
    const end = min(rowEnd, last)
    const skipped = keepsSelf ? rowCount : row
    if (rowEnd < k || rowEnd > entryCount) unusual = true
    let ones: u32 = 0
    for (; k < end; k++) {
      const target = u32At(targets, k)
      if (target >= rowCount) unusual = true
      // Most ratings are 1, and those can be counted.
      if (load<u64>(values + 8 * k) === reinterpret<u64>(1.0)) {
        ones += u32(target !== skipped)
        continue
      }
      const value = f64At(values, k)
      if (!(abs(value) <= f64.MAX_VALUE)) unusual = true
      if (value <= 0 || target === skipped) continue
      const next = total + value
      lost += roundingOf(total, value, next)
      total = next
      count++
    }
    lost += roundingOf(total, f64(ones), total + f64(ones))
    total += f64(ones)
    count += ones
    if (rowEnd > last) break
    if (count > 0 && !(total >= 1e-100 && total <= 1e100)) unusual = true
    setF64(scales, row, count === 0 ? 0 : (damping * (f64(count) / (f64(count) + mu))) / (total + lost))
    mostEntries = max(mostEntries, count)
    total = lost = 0
    count = 0
  }
  currentRow = row
  carriedTotal = total
  carriedLost = lost
  carriedCount = count
}

/** Exactly what `sum`, the rounded `a + b`, lacks. */
function roundingOf(a: f64, b: f64, sum: f64): f64 {
  const added = sum - a
  return a - (sum - added) + (b - added)
}
