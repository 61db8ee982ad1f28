// Touching a fresh page of memory can cost as much as ten sweeps over it. So the room in which the builder collects
// a large graph goes on to the solver, and from one solve to the next, until the collector takes it.

const PAGE_BYTES = 2 ** 16

let spare: WeakRef<WebAssembly.Memory> | undefined

/** The spare memory, for work that is over before anything else can run. There is none without WebAssembly. */
export function borrowScratch(): WebAssembly.Memory | undefined {
  try {
    const memory = spare?.deref() ?? new WebAssembly.Memory({ initial: 1 })
    returnScratch(memory)
    return memory
  } catch {
    return undefined
  }
}

/** The same, for the caller alone until it is returned. */
export function takeScratch(): WebAssembly.Memory | undefined {
  const memory = borrowScratch()
  spare = undefined
  return memory
}

export function returnScratch(memory: WebAssembly.Memory): void {
  spare = new WeakRef(memory)
}

/** Says whether the memory now has this size. Growing it empties every array that was made on it. */
export function growScratch(memory: WebAssembly.Memory, bytes: number): boolean {
  const missing = bytes - memory.buffer.byteLength
  try {
    if (missing > 0) memory.grow(Math.ceil(missing / PAGE_BYTES))
    return true
  } catch {
    return false
  }
}

/** Room with any contents, good until the scratch memory is next used. */
export function scratchDoubles(length: number): Float64Array {
  const buffer = spare?.deref()?.buffer
  return buffer && 8 * length <= buffer.byteLength ? new Float64Array(buffer, 0, length) : new Float64Array(length)
}
