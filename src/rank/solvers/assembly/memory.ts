// The kernel's arrays. A `row` is numbered as the caller has it, and a `place` as `layout.ts` orders it.

/** Entries are copied in this many at a time, so the graph is never held twice. */
export const CHUNK: u32 = 16384
/** How many earlier sweeps the acceleration draws on. More saves no sweeps on the graphs that we measured. */
export const DEPTH: u32 = 4

let top: usize = 0

export function reset(): void {
  top = __heap_base
}

/** Returns uncleared room, padded so that a vector instruction can run past the end. The caller grows the memory. */
export function reserve(bytes: usize): usize {
  const start = (top + 63) & ~63
  top = start + bytes + 64
  return start
}

export function bytesReserved(): usize {
  return top
}

export function u32At(array: usize, index: u32): u32 {
  return load<u32>(array + (index << 2))
}

export function setU32(array: usize, index: u32, value: u32): void {
  store<u32>(array + (index << 2), value)
}

export function f64At(array: usize, index: u32): f64 {
  return load<f64>(array + (index << 3))
}

export function setF64(array: usize, index: u32, value: f64): void {
  store<f64>(array + (index << 3), value)
}
