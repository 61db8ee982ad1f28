import { withRoom } from './subject-set.js'

/** Packing leaves this share of the room free, so that its cost is spread over as many new entries. */
const SPARE_SHARE = 0.25
const MIN_SPARE = 64

/**
 * A list of subject numbers for each row, with a value for each if `hasValues`, all in one pair of arrays. Row `i` lies
 * from `starts[i]` for `lengths[i]` places. A row that outgrows its room moves to the end, and when the end is reached
 * all are packed into new arrays. So any change may replace the arrays.
 */
export class Lists {
  /** The entries of all rows. */
  count = 0
  starts = new Uint32Array(0)
  lengths = new Uint32Array(0)
  subjects = new Uint32Array(0)
  values = new Float64Array(0)
  private rooms = new Uint32Array(0)
  private top = 0

  constructor(private readonly hasValues: boolean) {}

  grow(rowCount: number): void {
    this.starts = withRoom(this.starts, rowCount)
    this.lengths = withRoom(this.lengths, rowCount)
    this.rooms = withRoom(this.rooms, rowCount)
  }

  /** Makes room for so many more entries at once, which saves packing again and again while a graph is loaded. */
  reserve(entries: number): void {
    if (this.top + entries <= this.subjects.length) return
    const { starts, lengths, rooms, subjects, values } = this
    // A row keeps some of its spare room. Otherwise the long ones would all move again at once.
    let needed = entries
    for (let row = 0; row < rooms.length; row++) {
      rooms[row] = Math.min(rooms[row], 2 * lengths[row])
      needed += rooms[row]
    }
    const capacity = needed + Math.ceil(SPARE_SHARE * Math.max(needed, rooms.length)) + MIN_SPARE
    this.subjects = new Uint32Array(capacity)
    if (this.hasValues) this.values = new Float64Array(capacity)
    this.top = 0
    for (let row = 0; row < rooms.length; row++) {
      for (let from = starts[row], to = this.top, end = from + lengths[row]; from < end; from++, to++) {
        this.subjects[to] = subjects[from]
        if (this.hasValues) this.values[to] = values[from]
      }
      starts[row] = this.top
      this.top += rooms[row]
    }
  }

  /** Gives a row room for at least so many entries, and keeps those that it has. */
  makeRoom(row: number, room: number): void {
    if (room <= this.rooms[row]) return
    this.reserve(room)
    const start = this.starts[row]
    const end = start + this.lengths[row]
    if (end > start) this.subjects.copyWithin(this.top, start, end)
    if (end > start && this.hasValues) this.values.copyWithin(this.top, start, end)
    this.starts[row] = this.top
    this.rooms[row] = room
    this.top += room
  }

  clear(row: number): void {
    this.count -= this.lengths[row]
    this.lengths[row] = 0
  }

  add(row: number, subject: number, value = 0): void {
    const length = this.lengths[row]
    if (length === this.rooms[row]) this.makeRoom(row, length + (length >> 1) + 2)
    const place = this.starts[row] + this.lengths[row]++
    this.subjects[place] = subject
    if (this.hasValues) this.values[place] = value
    this.count++
  }

  /** Where a subject is in the arrays, or -1 if it is not in the row. */
  find(row: number, subject: number): number {
    const { subjects } = this
    for (let k = this.starts[row], end = k + this.lengths[row]; k < end; k++) if (subjects[k] === subject) return k
    return -1
  }

  /** Removes a subject, if it is there. The row's last entry takes its place. */
  remove(row: number, subject: number): void {
    const place = this.find(row, subject)
    if (place < 0) return
    const last = this.starts[row] + --this.lengths[row]
    this.subjects[place] = this.subjects[last]
    if (this.hasValues) this.values[place] = this.values[last]
    this.count--
  }
}
