import { TrustmeshError } from '../errors.js'
import { growScratch, returnScratch, takeScratch } from './scratch.js'

const FIRST_CHUNK_ROWS = 256
/** Smaller chunks are plain arrays, so a small graph needs no scratch memory. */
const MIN_SCRATCH_ROWS = 2 ** 14
const MAX_CHUNK_ROWS = 2 ** 22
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
  #memory: WebAssembly.Memory | undefined
  readonly #inScratch: { chunk: Chunk; address: number; rows: number }[] = []
  #scratchBytes = 0

  add(): Chunk {
    const rows = Math.min(Math.max(this.capacity, FIRST_CHUNK_ROWS), MAX_CHUNK_ROWS, MAX_RATINGS - this.capacity)
    if (rows === 0) throw new TrustmeshError('LIMIT_EXCEEDED', `A graph can have at most ${MAX_RATINGS} ratings`)
    const chunk = this.#addInScratch(rows) ?? { pairs: new Uint32Array(2 * rows), values: new Int8Array(rows) }
    this.all.push(chunk)
    this.capacity += rows
    return chunk
  }

  /** The chunks must not be used after this. */
  release(): void {
    if (this.#memory) returnScratch(this.#memory)
  }

  #addInScratch(rows: number): Chunk | undefined {
    if (rows < MIN_SCRATCH_ROWS) return undefined
    this.#memory ??= takeScratch()
    if (!this.#memory || !growScratch(this.#memory, this.#scratchBytes + 9 * rows)) return undefined
    const added: Chunk = { pairs: new Uint32Array(), values: new Int8Array() }
    this.#inScratch.push({ chunk: added, address: this.#scratchBytes, rows })
    this.#scratchBytes += 9 * rows
    const { buffer } = this.#memory
    for (const { chunk, address, rows: length } of this.#inScratch) {
      if (chunk.values instanceof Int8Array) chunk.values = new Int8Array(buffer, address, length)
      chunk.pairs = new Uint32Array(buffer, address + length, 2 * length)
    }
    return added
  }
}
