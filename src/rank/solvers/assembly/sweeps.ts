// Gauss-Seidel sweeps for `x = source + x W`, and the vector work of Anderson's acceleration.
import {
  coreEnd,
  coreStart,
  cursors,
  hasLoops,
  loops,
  places,
  scales,
  shares,
  size,
  spent,
  starts,
  weightBytes,
} from './layout'
import { DEPTH, f64At, reserve, setF64, u32At } from './memory'

/** By row: where the caller puts the source, and later the vector to which the answer is added. */
export let exchange: usize = 0
/** What `measure` found: the newest difference's product with each difference, and then the step's. */
export let products: usize = 0
/** Filled by the caller: how much of each earlier move `mix` takes back. */
export let mixture: usize = 0
/** The L1 sizes of what `sweep` changed and wrote, added up until the caller clears them. */
export let change: f64 = 0
export let mass: f64 = 0

/** All values are kept times this, which brings them into the range of single precision. */
export let unit: f64 = 1

// By place. A row's value is its inflow from others, and its factor includes what it passes to itself.
let sources: usize = 0
let values: usize = 0
let factors: usize = 0
// By place in the core. These only steer the acceleration, so single precision is enough.
let steps: usize = 0
/** For every four places: the `DEPTH` latest differences between one step and the next. */
let differences: usize = 0
/** Likewise, between one sweep's result and the next. */
let moves: usize = 0

const GROUP_BYTES: u32 = 16 * DEPTH

function groupCount(): u32 {
  return (coreEnd - coreStart + 3) >> 2
}

export function reserveVectors(): void {
  // Touching fresh memory costs more than a sweep over it, so arrays that have done their job are used again.
  exchange = shares
  values = scales
  steps = cursors
  sources = spent
  factors = spent + 8 * size + 64
  products = reserve(16 * DEPTH)
  mixture = reserve(4 * DEPTH)
  differences = reserve(GROUP_BYTES * groupCount())
  moves = reserve(GROUP_BYTES * groupCount())
}

function gainOf(row: u32): f64 {
  return hasLoops ? 1 / (1 - f64At(loops, row)) : 1
}

/** The L1 size of what is in `exchange`. */
function exchangeSize(): f64 {
  let sum: f64 = 0
  for (let row: u32 = 0; row < size; row++) sum += abs(f64At(exchange, row))
  return sum
}

/** Starts from the source in `exchange`. Returns how much of it is outside the core. */
export function begin(): f64 {
  unit = 1 / max(exchangeSize(), 1e-300)
  let outside: f64 = 0
  for (let row: u32 = 0; row < size; row++) {
    const place = u32At(places, row)
    const source = f64At(exchange, row) * unit
    setF64(sources, place, source)
    setF64(factors, place, f64At(scales, row) * gainOf(row))
    outside += select<f64>(0, abs(source), place - coreStart < coreEnd - coreStart)
  }
  memory.copy(values, sources, 8 * size)
  for (let place: u32 = 0; place < coreEnd; place++) setF64(shares, place, f64At(values, place) * f64At(factors, place))
  memory.fill(steps, 0, 16 * groupCount())
  memory.fill(differences, 0, GROUP_BYTES * groupCount())
  memory.fill(moves, 0, GROUP_BYTES * groupCount())
  return outside
}

/** `Weight` is `u8` where entries have none. */
function term<Weight>(entry: usize): f64 {
  const share = load<f64>(load<u32>(entry))
  return isFloat<Weight>() ? share * f64(load<Weight>(entry, 4)) : share
}

function sweepWith<Weight>(first: u32, last: u32): void {
  const stride: u32 = isFloat<Weight>() ? 4 + sizeof<Weight>() : 4
  let changed: f64 = 0
  let written: f64 = 0
  let entry = u32At(starts, first)
  for (let place = first; place < last; place++) {
    const end = u32At(starts, place + 1)
    let value = f64At(sources, place)
    for (; entry + 4 * stride <= end; entry += 4 * stride) {
      const pair = term<Weight>(entry) + term<Weight>(entry + stride)
      value += pair + (term<Weight>(entry + 2 * stride) + term<Weight>(entry + 3 * stride))
    }
    if (entry + 2 * stride <= end) {
      value += term<Weight>(entry) + term<Weight>(entry + stride)
      entry += 2 * stride
    }
    if (entry < end) {
      value += term<Weight>(entry)
      entry += stride
    }
    const step = value - f64At(values, place)
    setF64(values, place, value)
    setF64(shares, place, value * f64At(factors, place))
    if (place < coreEnd) store<f32>(steps + 4 * (place - coreStart), f32(step))
    changed += abs(step)
    written += abs(value)
  }
  change += changed
  mass += written
}

/** Recomputes the places from `first` up to `last`, each from the newest values of the others. */
export function sweep(first: u32, last: u32): void {
  if (weightBytes === 0) sweepWith<u8>(first, last)
  else if (weightBytes === 4) sweepWith<f32>(first, last)
  else sweepWith<f64>(first, last)
}

function addLanes(index: u32, lanes: v128): void {
  const low = f64(f32x4.extract_lane(lanes, 0)) + f64(f32x4.extract_lane(lanes, 1))
  const high = f64(f32x4.extract_lane(lanes, 2)) + f64(f32x4.extract_lane(lanes, 3))
  setF64(products, index, f64At(products, index) + low + high)
}

function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b))
}

/** Completes the difference in `slot`, which `mix` began, and adds these groups' part to `products`. */
export function measure(first: u32, last: u32, slot: u32): void {
  const zero = f32x4.splat(0)
  let newest0 = zero
  let newest1 = zero
  let newest2 = zero
  let newest3 = zero
  let step0 = zero
  let step1 = zero
  let step2 = zero
  let step3 = zero
  for (let group = first; group < last; group++) {
    const at = differences + GROUP_BYTES * group
    const step = v128.load(steps + 16 * group)
    const newest = f32x4.sub(step, v128.load(at + 16 * slot))
    v128.store(at + 16 * slot, newest)
    newest0 = addProduct(newest0, newest, v128.load(at))
    newest1 = addProduct(newest1, newest, v128.load(at, 16))
    newest2 = addProduct(newest2, newest, v128.load(at, 32))
    newest3 = addProduct(newest3, newest, v128.load(at, 48))
    step0 = addProduct(step0, step, v128.load(at))
    step1 = addProduct(step1, step, v128.load(at, 16))
    step2 = addProduct(step2, step, v128.load(at, 32))
    step3 = addProduct(step3, step, v128.load(at, 48))
  }
  addLanes(0, newest0)
  addLanes(1, newest1)
  addLanes(2, newest2)
  addLanes(3, newest3)
  addLanes(4, step0)
  addLanes(5, step1)
  addLanes(6, step2)
  addLanes(7, step3)
}

function shiftPair(offset: usize, lanes: v128): void {
  const pair = f64x2.sub(v128.load(values + offset), f64x2.promote_low_f32x4(lanes))
  v128.store(values + offset, pair)
  v128.store(shares + offset, f64x2.mul(pair, v128.load(factors + offset)))
}

/** Completes the move in `slot`, takes `mixture` of the moves back from the values, and begins the next slot. */
export function mix(first: u32, last: u32, slot: u32): void {
  const part0 = v128.load32_splat(mixture)
  const part1 = v128.load32_splat(mixture, 4)
  const part2 = v128.load32_splat(mixture, 8)
  const part3 = v128.load32_splat(mixture, 12)
  const next = 16 * ((slot + 1) % DEPTH)
  for (let group = first; group < last; group++) {
    const at = moves + GROUP_BYTES * group
    const step = v128.load(steps + 16 * group)
    v128.store(at + 16 * slot, f32x4.sub(step, v128.load(at + 16 * slot)))
    const early = addProduct(f32x4.mul(part0, v128.load(at)), part1, v128.load(at, 16))
    const shift = addProduct(addProduct(early, part2, v128.load(at, 32)), part3, v128.load(at, 48))
    v128.store(at + next, shift)
    v128.store(differences + GROUP_BYTES * group + next, step)
    const offset = 8 * coreStart + 32 * group
    shiftPair(offset, shift)
    shiftPair(offset + 16, f32x4.shuffle(shift, shift, 2, 3, 2, 3))
  }
}

/** Adds the answer to the vector in `exchange`. Unless `signed`, no sum is left below 0. */
export function finish(signed: bool): void {
  const least = signed ? -f64.MAX_VALUE : 0
  const inverse = 1 / unit
  for (let row: u32 = 0; row < size; row++) {
    const sum = f64At(exchange, row) + f64At(values, u32At(places, row)) * gainOf(row) * inverse
    setF64(exchange, row, max(sum, least))
  }
}
