import type { Rows } from '../../graph/graph.js'
import { borrowScratch, growScratch } from '../../graph/scratch.js'
import type { Equation, Matrix } from '../equation.js'
import type { Evidence } from '../verify.js'
import { KERNEL_BASE64 } from './generated/kernel-bytes.js'

type Variable = { value: number }
type Address =
  | 'offsets'
  | 'scales'
  | 'chunkTargets'
  | 'chunkValues'
  | 'exchange'
  | 'products'
  | 'mixture'
  | 'checked'
  | 'source'
  | 'sums'
  | 'keys'

/** What assembly/index.ts exports. The files beside it say what each name means. */
export interface Kernel
  extends Record<
    Address | 'coreStart' | 'coreEnd' | 'change' | 'mass' | 'unit' | 'mostEntries' | 'unusual' | 'CHUNK' | 'DEPTH',
    Variable
  > {
  memory: WebAssembly.Memory
  bytesReserved(): number
  reserveRows(size: number, keepsSelf: boolean): void
  scaleChunk(first: number, last: number, damping: number, mu: number, keepsSelf: boolean): void
  countChunk(first: number, last: number): void
  placeRows(): number
  reserveEntries(): void
  reserveVectors(): void
  fillChunk(first: number, last: number): void
  begin(): number
  sweep(first: number, last: number): void
  measure(first: number, last: number, slot: number): void
  mix(first: number, last: number, slot: number): void
  finish(signed: boolean): void
  reserveResidual(): void
  addInflowChunk(first: number, last: number, keepsSelf: boolean): void
  subtractOwn(): void
  reserveKeys(size: number): void
  sortKeys(size: number): void
  sumOf(address: number): number
  sizeWithout(address: number, share: number): number
}

/** Below this many entries, setting the kernel up costs more than it saves. */
export const MIN_KERNEL_ENTRIES = 8192
/** Addresses come back as signed 32-bit numbers. */
const MAX_BYTES = 2 ** 31 - 2 ** 20
const MAX_BYTES_PER_ROW = 100

let compiled: WebAssembly.Module | undefined
const kernels = new WeakMap<WebAssembly.Memory, Kernel>()

function kernelBytes(): Uint8Array<ArrayBuffer> {
  const text = atob(KERNEL_BASE64)
  const bytes = new Uint8Array(text.length)
  for (let i = 0; i < bytes.length; i++) bytes[i] = text.charCodeAt(i)
  return bytes
}

function createKernel(memory: WebAssembly.Memory): Kernel {
  compiled ??= new WebAssembly.Module(kernelBytes())
  const kernel = new WebAssembly.Instance(compiled, { env: { memory } }).exports as unknown as Kernel
  kernels.set(memory, kernel)
  return kernel
}

export function doublesAt(kernel: Kernel, address: Address, length: number): Float64Array {
  return new Float64Array(kernel.memory.buffer, kernel[address].value, length)
}

function streamEntries(kernel: Kernel, { targets, values }: Rows, take: (first: number, last: number) => void): void {
  const chunk = kernel.CHUNK.value
  const chunkTargets = new Uint32Array(kernel.memory.buffer, kernel.chunkTargets.value, chunk)
  const chunkValues = doublesAt(kernel, 'chunkValues', chunk)
  for (let first = 0; first < targets.length; first += chunk) {
    const last = Math.min(first + chunk, targets.length)
    chunkTargets.set(targets.subarray(first, last))
    chunkValues.set(values.subarray(first, last))
    take(first, last)
  }
}

/** There is none where WebAssembly or the memory is not to be had. Plain JavaScript then does the work. */
function borrowKernel(): Kernel | undefined {
  const memory = borrowScratch()
  try {
    return memory && (kernels.get(memory) ?? createKernel(memory))
  } catch {
    return undefined
  }
}

function kernelFor({ offsets, targets }: Rows, keepsSelf: boolean): Kernel | undefined {
  const kernel = targets.length === 0 ? undefined : borrowKernel()
  if (!kernel) return undefined
  const { memory } = kernel
  kernel.reserveRows(offsets.length - 1, keepsSelf)
  if (!growScratch(memory, kernel.bytesReserved())) return undefined
  new Uint32Array(memory.buffer, kernel.offsets.value, offsets.length).set(offsets)
  return kernel
}

/** The rows, best first but for scores that agree to 8 digits, or nothing where the kernel would not pay. */
export function orderInKernel(scores: Float64Array): Uint32Array | undefined {
  const kernel = scores.length < MIN_KERNEL_ENTRIES ? undefined : borrowKernel()
  if (!kernel) return undefined
  kernel.reserveKeys(scores.length)
  if (!growScratch(kernel.memory, kernel.bytesReserved())) return undefined
  doublesAt(kernel, 'keys', scores.length).set(scores)
  kernel.sortKeys(scores.length)
  return new Uint32Array(kernel.memory.buffer, kernel.keys.value, scores.length).slice()
}

/** Fills in each row's scale and returns the most entries in a row, or nothing if the rows are at all unusual. */
export function scaleInKernel(
  rows: Rows,
  { damping, mu, keepsSelf }: { damping: number; mu: number; keepsSelf: boolean },
  scales: Float64Array,
): number | undefined {
  const kernel = rows.targets.length < MIN_KERNEL_ENTRIES ? undefined : kernelFor(rows, keepsSelf)
  if (!kernel) return undefined
  streamEntries(kernel, rows, (first, last) => kernel.scaleChunk(first, last, damping, mu, keepsSelf))
  if (kernel.unusual.value) return undefined
  scales.set(doublesAt(kernel, 'scales', scales.length))
  return kernel.mostEntries.value
}

function kernelWithScales(matrix: Matrix): Kernel | undefined {
  const kernel = kernelFor(matrix, matrix.keepsSelf)
  const scales = kernel && doublesAt(kernel, 'scales', matrix.offsets.length - 1)
  if (matrix.scales) scales?.set(matrix.scales)
  else scales?.fill(1)
  return kernel
}

/** What `gatherEvidence` gives, to the last bit, with no wait for the engine to optimise it. It lies in the scratch memory. */
export function evidenceInKernel({ matrix, source }: Equation, x: Float64Array): Evidence | undefined {
  const size = x.length
  const kernel = matrix.targets.length < MIN_KERNEL_ENTRIES ? undefined : kernelWithScales(matrix)
  if (!kernel) return undefined
  kernel.reserveResidual()
  if (!growScratch(kernel.memory, kernel.bytesReserved())) return undefined
  const copies = { x: doublesAt(kernel, 'checked', size), source: doublesAt(kernel, 'source', size) }
  copies.x.set(x)
  copies.source.set(source)
  streamEntries(kernel, matrix, (first, last) => kernel.addInflowChunk(first, last, matrix.keepsSelf))
  kernel.subtractOwn()
  return {
    ...copies,
    residual: doublesAt(kernel, 'sums', size),
    sumOf: ({ byteOffset }) => kernel.sumOf(byteOffset),
    sizeWithout: ({ byteOffset }, share) => kernel.sizeWithout(byteOffset, share),
  }
}

/**
 * A kernel that holds the matrix, ready to sweep, until the next call to this module. There is none where WebAssembly
 * is not allowed or the kernel would need over 2 GB, and plain JavaScript sweeps then take over.
 */
export function loadKernel(matrix: Matrix): Kernel | undefined {
  const size = matrix.offsets.length - 1
  const kernel = kernelWithScales(matrix)
  if (!kernel) return undefined
  streamEntries(kernel, matrix, kernel.countChunk)
  if (kernel.placeRows() + MAX_BYTES_PER_ROW * size > MAX_BYTES) return undefined
  kernel.reserveEntries()
  kernel.reserveVectors()
  if (!growScratch(kernel.memory, kernel.bytesReserved())) return undefined
  streamEntries(kernel, matrix, kernel.fillChunk)
  return kernel
}
