// A radix sort of the rows by their scores, for src/rank/order.ts.
import { reserve, reset, setU32, u32At } from './memory'

/** A key's lowest bits hold its row, and the others the start of its score. */
const ROW_BITS: u32 = 24
const DIGIT_BITS: u32 = 10
const DIGITS: u32 = 4
const RADIX: u32 = 1 << DIGIT_BITS

/** Where the caller puts the scores, and then finds the rows. */
export let keys: usize = 0
let spare: usize = 0
let counts: usize = 0

export function reserveKeys(size: u32): void {
  reset()
  counts = reserve(4 * DIGITS * RADIX)
  keys = reserve(8 * size)
  spare = reserve(8 * size)
}

function countOf(key: u64, digit: u32): u32 {
  return digit * RADIX + (u32(key >> (ROW_BITS + digit * DIGIT_BITS)) & (RADIX - 1))
}

/** Leaves the rows at `keys`, best first but for scores that agree to 8 digits. */
export function sortKeys(size: u32): void {
  const rowMask = (u64(1) << ROW_BITS) - 1
  memory.fill(counts, 0, 4 * DIGITS * RADIX)
  for (let row: u32 = 0; row < size; row++) {
    // The bits of a negative double already rise as it falls. Those of a positive one are turned around.
    const bits = load<i64>(keys + 8 * row)
    const key = (u64(bits < 0 ? bits : bits ^ i64.MAX_VALUE) & ~rowMask) | row
    store<u64>(keys + 8 * row, key)
    for (let digit: u32 = 0; digit < DIGITS; digit++) {
      setU32(counts, countOf(key, digit), u32At(counts, countOf(key, digit)) + 1)
    }
  }
  for (let digit: u32 = 0; digit < DIGITS; digit++) {
    const from = digit % 2 === 0 ? keys : spare
    const to = digit % 2 === 0 ? spare : keys
    for (let at = digit * RADIX, place: u32 = 0; at < (digit + 1) * RADIX; at++) {
      const count = u32At(counts, at)
      setU32(counts, at, place)
      place += count
    }
    for (let i: u32 = 0; i < size; i++) {
      const key = load<u64>(from + 8 * i)
      const place = u32At(counts, countOf(key, digit))
      setU32(counts, countOf(key, digit), place + 1)
      store<u64>(to + 8 * place, key)
    }
  }
  for (let place: u32 = 0; place < size; place++) setU32(keys, place, u32(load<u64>(keys + 8 * place) & rowMask))
}
