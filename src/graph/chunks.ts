import { TrustmeshError } from '../errors.js'
import { growScratch, returnScratch, takeScratch } from './scratch.js'

const FIRST_CHUNK_ROWS = 256
/** Smaller chunks are plain arrays, so a small graph needs no scratch memory. */
const MIN_SCRATCH_ROWS = 2 ** 14
const MAX_CHUNK_ROWS = 2 ** 20
/** Keeps a target and a position within the 53 bits of one sort key. */
export const MAX_RATINGS = 2 ** 29

export interface Chunk {
  /** Author and subject of each row. */
  pairs: Uint32Array
  /** Small whole numbers, until a value needs more. */
  values: Int8Array | Float64Array
}

/** A list of ratings that grows without being copied. */
export class Chunks {
  readonly all: Chunk[] = []
  capacity = 0
  private memory: WebAssembly.Memory | undefined
  /** Each makes one array again, on the memory's buffer. */
  private readonly views: ((buffer: ArrayBuffer) => void)[] = []
  private scratchBytes = 0

  add(): Chunk {
    const rows = Math.min(Math.max(this.capacity, FIRST_CHUNK_ROWS), MAX_CHUNK_ROWS, MAX_RATINGS - this.capacity)
    if (rows === 0) throw new TrustmeshError('LIMIT_EXCEEDED', `A graph can have at most ${MAX_RATINGS} ratings`)
    const chunk: Chunk = { pairs: new Uint32Array(), values: new Int8Array() }
    this.place(rows, 9, (buffer, address) => {
      if (chunk.values instanceof Int8Array) chunk.values = new Int8Array(buffer, address, rows)
      chunk.pairs = new Uint32Array(buffer, address + rows, 2 * rows)
    })
    this.all.push(chunk)
    this.capacity += rows
    return chunk
  }

  /** Lets a chunk hold any values. */
  widen(chunk: Chunk): void {
    const narrow = chunk.values.slice()
    this.place(narrow.length, 8, (buffer, address) => {
      chunk.values = new Float64Array(buffer, address, narrow.length)
    })
    chunk.values.set(narrow)
  }

  /** The chunks must not be used after this. */
  release(): void {
    if (this.memory) returnScratch(this.memory)
  }

  private place(rows: number, rowBytes: number, view: (buffer: ArrayBuffer, address: number) => void): void {
    const address = this.scratchBytes
    const end = address + rows * rowBytes
    if (rows >= MIN_SCRATCH_ROWS) this.memory ??= takeScratch()
    if (!this.memory || !growScratch(this.memory, end)) {
      view(new ArrayBuffer(rows * rowBytes), 0)
      return
    }
    this.scratchBytes = end
    this.views.push((buffer) => view(buffer, address))
    for (const remake of this.views) remake(this.memory.buffer)
  }
}
