// Turns the rows around, so that a sweep reads each row's inflow, and sorts them by how many entries they have.
// Neighbouring rows then take the same branches, and the most read values share cache lines.
import { CHUNK, f64At, reserve, reset, setF64, setU32, u32At } from './memory'

/** Rows with more inflows than this are not sorted among themselves. */
const MAX_SORTED: u32 = 1023
const DEAD_END: u32 = MAX_SORTED + 1
/** Marks a row's count where the row has an entry for another. */
const PASSES_ON: u32 = 1 << 31

// Filled by the caller.
export let offsets: usize = 0
export let chunkTargets: usize = 0
export let chunkValues: usize = 0
/** By row: its scale. */
export let scales: usize = 0

/** Holds the chunk and the offsets. Once the entries are written, it has room for two doubles for each row. */
export let spent: usize = 0

export let size: u32 = 0
/** The places before this have no inflow, and those from `coreEnd` no outflow. Only those between need sweeps. */
export let coreStart: u32 = 0
export let coreEnd: u32 = 0
/** The bytes of weight in an entry: none if every value is 1, and 4 if none loses a bit by it. */
export let weightBytes: u32 = 0
export let hasLoops = false
/** By row: the weight of its entries for itself. */
export let loops: usize = 0
/** By row: its place. */
export let places: usize = 0
/** By place: the address of its first entry. An entry is the address of its author's share, and then its weight. */
export let starts: usize = 0
/** By place: what each of its entries passes on, before the weight. */
export let shares: usize = 0

/** By row: how many inflows it has, and later where the next one goes. */
export let cursors: usize = 0
let buckets: usize = 0
let entryCount: u32 = 0
let keepsSelf = false
let currentRow: u32 = 0

export function reserveRows(rowCount: u32, selfCounts: bool): void {
  reset()
  size = rowCount
  keepsSelf = selfCounts
  weightBytes = entryCount = currentRow = 0
  hasLoops = false
  buckets = reserve(4 * (DEAD_END + 1))
  spent = reserve(max(4 * size + 12 * CHUNK, 16 * size + 64))
  chunkValues = spent
  chunkTargets = chunkValues + 8 * CHUNK
  offsets = chunkTargets + 4 * CHUNK
  scales = reserve(8 * size)
  cursors = reserve(4 * size)
  places = reserve(4 * size)
  starts = reserve(4 * size)
  shares = reserve(8 * size)
}

/** The first pass, over the entries from `first` up to `last`, which are in the chunk. */
export function countChunk(first: u32, last: u32): void {
  const counts = cursors
  const targets = chunkTargets - 4 * first
  const values = chunkValues - 8 * first
  if (first === 0) memory.fill(counts, 0, 4 * size)
  let row = currentRow
  for (let k = first; ; row++) {
    const end = min(u32At(offsets, row + 1), last)
    let kept: u32 = 0
    for (; k < end; k++) {
      const target = u32At(targets, k)
      if (target === row) {
        hasLoops = keepsSelf
        continue
      }
      if (load<u64>(values + 8 * k) !== reinterpret<u64>(1.0)) {
        const value = f64At(values, k)
        if (!(value > 0)) continue
        weightBytes |= f64(f32(value)) === value ? 4 : 8
      }
      setU32(counts, target, u32At(counts, target) + 1)
      kept++
    }
    if (kept > 0) setU32(counts, row, u32At(counts, row) | PASSES_ON)
    entryCount += kept
    if (k === last) break
  }
  currentRow = row
}

function bucketOf(count: u32): u32 {
  const inflows = count & ~PASSES_ON
  return select(min(inflows, MAX_SORTED), DEAD_END, (inflows === 0) | (count >= PASSES_ON))
}

/** Gives each row its place, by a counting sort. Returns how many bytes the entries will need. */
export function placeRows(): f64 {
  weightBytes = min(weightBytes, 8)
  currentRow = 0
  memory.fill(buckets, 0, 4 * (DEAD_END + 1))
  for (let row: u32 = 0; row < size; row++) {
    const bucket = bucketOf(u32At(cursors, row))
    setU32(buckets, bucket, u32At(buckets, bucket) + 1)
  }
  for (let bucket: u32 = 0, place: u32 = 0; bucket <= DEAD_END; bucket++) {
    const count = u32At(buckets, bucket)
    setU32(buckets, bucket, place)
    place += count
  }
  coreStart = u32At(buckets, 1)
  coreEnd = u32At(buckets, DEAD_END)
  for (let row: u32 = 0; row < size; row++) {
    const count = u32At(cursors, row)
    const bucket = bucketOf(count)
    const place = u32At(buckets, bucket)
    setU32(buckets, bucket, place + 1)
    setU32(places, row, place)
    setU32(starts, place, count & ~PASSES_ON)
  }
  return f64(entryCount) * f64(4 + weightBytes)
}

export function reserveEntries(): void {
  const entryBytes = 4 + weightBytes
  let address = u32(reserve(entryCount * entryBytes))
  for (let place: u32 = 0; place < size; place++) {
    const count = u32At(starts, place)
    setU32(starts, place, address)
    address += count * entryBytes
  }
  setU32(starts, size, address)
  if (hasLoops) loops = reserve(8 * size)
  for (let row: u32 = 0; row < size; row++) setU32(cursors, row, u32At(starts, u32At(places, row)))
}

/** The second pass, which writes the entries. */
export function fillChunk(first: u32, last: u32): void {
  const next = cursors
  const bytes = weightBytes
  if (first === 0 && hasLoops) memory.fill(loops, 0, 8 * size)
  const targets = chunkTargets - 4 * first
  const values = chunkValues - 8 * first
  let row = currentRow
  for (let k = first; ; row++) {
    const end = min(u32At(offsets, row + 1), last)
    const share = u32(shares) + 8 * u32At(places, row)
    for (; k < end; k++) {
      const value = f64At(values, k)
      const target = u32At(targets, k)
      if (!(value > 0)) continue
      if (target === row) {
        if (hasLoops) setF64(loops, row, f64At(loops, row) + value * f64At(scales, row))
        continue
      }
      const entry = u32At(next, target)
      setU32(next, target, entry + 4 + bytes)
      store<u32>(entry, share)
      if (bytes === 4) store<f32>(entry, f32(value), 4)
      else if (bytes === 8) store<f64>(entry, value, 4)
    }
    if (k === last) break
  }
  currentRow = row
}
