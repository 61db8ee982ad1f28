import { type NameTable, withCapacity } from './names.js'
import type { Ownership } from './ownership.js'

/**
 * For each member, the list of its subjects that this one has to do with. This member's own list gives the rows of its
 * block, and the others give the positions of its flows. Lists only grow, so a name need be sent just once.
 */
export class Directory {
  private readonly lists: Uint32Array[]
  private readonly lengths: number[]
  /** By id, each plus one so that 0 means not yet known. */
  private owners = new Uint8Array(0)
  private places = new Uint32Array(0)

  constructor(
    readonly names: NameTable,
    readonly ownership: Ownership,
    readonly self: number,
  ) {
    this.lists = ownership.members.map(() => new Uint32Array(0))
    this.lengths = ownership.members.map(() => 0)
  }

  idsOf(member: number): Uint32Array {
    return this.lists[member].subarray(0, this.lengths[member])
  }

  ownerOf(id: number): number {
    if (!this.owners[id]) {
      const { bytes, starts, size } = this.names
      this.owners = withCapacity(this.owners, size)
      this.owners[id] = 1 + this.ownership.ofBytes(bytes, starts[id], starts[id + 1])
    }
    return this.owners[id] - 1
  }

  /** An id's position in its owner's list, or -1. */
  placeOf(id: number): number {
    return (this.places[id] ?? 0) - 1
  }

  /** Adds an id to its owner's list if need be, and returns its position. */
  place(id: number): number {
    if (!this.places[id]) {
      const owner = this.ownerOf(id)
      this.places = withCapacity(this.places, this.names.size)
      this.lists[owner] = withCapacity(this.lists[owner], this.lengths[owner] + 1)
      this.lists[owner][this.lengths[owner]] = id
      this.places[id] = ++this.lengths[owner]
    }
    return this.places[id] - 1
  }
}
