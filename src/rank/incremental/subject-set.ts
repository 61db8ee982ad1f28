type Numbers = Float64Array | Uint32Array | Int32Array | Uint8Array

const GROWTH = 1.5

/** The array itself if it has room for `length` numbers, and otherwise a longer copy that is padded with `fill`. */
export function withRoom<List extends Numbers>(array: List, length: number, fill = 0): List {
  if (length <= array.length) return array
  const longer = new (array.constructor as new (length: number) => List)(
    Math.max(length, Math.ceil(GROWTH * array.length)),
  )
  longer.set(array)
  if (fill !== 0) longer.fill(fill, array.length)
  return longer
}

/** A set of subject numbers that gives them back in the order in which they came. */
export class SubjectSet {
  size = 0
  private isMember = new Uint8Array(0)
  /** A ring, whose first member is at `head`. */
  private members = new Uint32Array(0)
  private head = 0

  /** Makes room for the numbers below `count`. */
  grow(count: number): void {
    if (count <= this.isMember.length) return
    const { members, head } = this
    this.isMember = withRoom(this.isMember, count)
    this.members = new Uint32Array(this.isMember.length)
    this.members.set(members.subarray(head))
    this.members.set(members.subarray(0, head), members.length - head)
    this.head = 0
  }

  add(subject: number): void {
    if (this.isMember[subject] !== 0) return
    this.isMember[subject] = 1
    const place = this.head + this.size++
    this.members[place < this.members.length ? place : place - this.members.length] = subject
  }

  /** Adds all the numbers below `count`. */
  addAll(count: number): void {
    for (let subject = 0; subject < count && this.size < count; subject++) this.add(subject)
  }

  /** Removes and returns the first member. There must be one. */
  take(): number {
    const subject = this.members[this.head++]
    if (this.head === this.members.length) this.head = 0
    this.size--
    this.isMember[subject] = 0
    return subject
  }
}
