import { quote } from '../../errors.js'
import type { Directory } from './directory.js'
import { type Chunk, malformed, NO_FLOW, readChunk, trustOf, type WholeFlow, writeChunk } from './flow.js'
import type { Flow } from './generated/federation.js'
import { checkName, eachName, textOf } from './names.js'

/** A chunk that has been checked. */
export interface Piece {
  readonly version: number
  readonly subjects: number
  readonly travelled: number
  readonly chunk: Chunk
  readonly names: Uint8Array
  /** The position of the first name. */
  readonly namedFrom: number
}

interface Assembly {
  readonly epoch: number
  readonly version: number
  readonly subjects: number
  readonly pieces: Map<number, Piece>
  covered: number
}

const isAfter = (epoch: number, version: number, other: { epoch: number; version: number }): boolean =>
  epoch > other.epoch || (epoch === other.epoch && version > other.version)

/** The newest whole flow from one member. A newer one takes its place only once all of its chunks are here. */
export class Inflow {
  flow: WholeFlow = NO_FLOW
  /** This member's row for each position. */
  rows = new Uint32Array(0)
  private assembly: Assembly | undefined

  constructor(private readonly directory: Directory) {}

  /** Returns whether the chunk made a flow whole. */
  take(epoch: number, piece: Piece): boolean {
    const { version, subjects, chunk } = piece
    if (!isAfter(epoch, version, this.flow.stamp)) return false
    if (!this.assembly || isAfter(epoch, version, this.assembly)) {
      this.assembly = { epoch, version, subjects, pieces: new Map(), covered: 0 }
    }
    const { assembly } = this
    if (epoch !== assembly.epoch || version !== assembly.version) return false
    const known = epoch === this.flow.stamp.epoch ? this.rows.length : 0
    if (subjects !== assembly.subjects || subjects < known) throw malformed('A flow has lost some of its subjects')
    // The flow refers to names that this member lost in a restart. The next report tells the sender so.
    if (piece.namedFrom > Math.max(known, chunk.offset) || assembly.pieces.has(chunk.offset)) return false
    assembly.pieces.set(chunk.offset, piece)
    assembly.covered += chunk.count
    if (assembly.covered < subjects) return false
    this.assembly = undefined
    this.complete(assembly, known, piece.travelled)
    return true
  }

  /** The flow as messages that stand alone. */
  *messages(): Generator<Flow> {
    const { directory, flow, rows } = this
    for (const chunk of flow.chunks) {
      const own = directory.idsOf(directory.self)
      const ids = rows.subarray(chunk.offset, chunk.offset + chunk.count).map((row) => own[row])
      yield writeChunk(flow.stamp, chunk, directory.names.pack(ids))
    }
  }

  read(message: Flow): Piece {
    const { ownership, self } = this.directory
    const chunk = readChunk(message)
    const { names, version, subjects, travelled } = message
    const named = eachName(names, (start, end) => {
      checkName(names, start, end)
      const owner = ownership.ofBytes(names, start, end)
      if (owner === self) return
      throw malformed(`A flow goes to ${quote(textOf(names, start, end))}, which is ${ownership.members[owner]}'s`)
    })
    if (named > chunk.count) throw malformed(`A chunk has ${named} names for ${chunk.count} subjects`)
    return {
      version,
      subjects,
      travelled,
      chunk,
      names: new Uint8Array(names),
      namedFrom: chunk.offset + chunk.count - named,
    }
  }

  private complete({ epoch, version, subjects, pieces }: Assembly, known: number, travelled: number): void {
    const { directory } = this
    const sorted = [...pieces.values()].sort((a, b) => a.chunk.offset - b.chunk.offset)
    const chunks = sorted.map(({ chunk }) => chunk)
    if (chunks.some(({ offset }, i) => offset !== (i === 0 ? 0 : chunks[i - 1].offset + chunks[i - 1].count))) {
      throw malformed('The chunks of a flow overlap')
    }
    if (subjects > known || known === 0) {
      const rows = new Uint32Array(subjects)
      rows.set(this.rows.subarray(0, known))
      for (const { names, namedFrom } of sorted) {
        eachName(names, (start, end, index) => {
          if (namedFrom + index >= known)
            rows[namedFrom + index] = directory.place(directory.names.intern(names, start, end))
        })
      }
      this.rows = rows
    }
    this.flow = { chunks, stamp: { epoch, version, travelled, subjects, trust: trustOf(chunks) } }
  }
}
