import { countCopies, medianSize } from '../../rank/standing/complaints.js'
import { daysOf } from '../../rank/standing/fade.js'
import { sumOf } from '../../records/arrays.js'
import type { FragmentContent, Model, StatementContent } from '../../records/record.js'
import type { SubjectIndex } from './subject-index.js'

/** What a row leaves uncertain. */
export interface Bounds {
  readonly unresolved: number
  readonly error: number
  /** The error once the author no longer follows changes further along. */
  readonly staleError: number
}

/** A statement's ratings by subject number. They lie in the two arrays from `from` up to `to`. */
export interface NumberedRatings {
  readonly subjects: ArrayLike<number>
  readonly values: ArrayLike<number>
  readonly from: number
  readonly to: number
  /** Given only under a fade: one day for all, or one for each rating. */
  readonly days?: Int32Array | number
  /** `StatementContent.counted`. */
  readonly counted?: Float64Array
}

const EXACT: Bounds = { unresolved: 0, error: 0, staleError: 0 }
// Arrays of its own would cost ten times as much as most rows' entries, so short rows share pages.
const PAGE_ENTRIES = 4096
const MAX_SHARED_ENTRIES = PAGE_ENTRIES / 16

let page = { subjects: new Uint32Array(0), values: new Float64Array(0), used: 0 }

/**
 * What becomes of a unit of mass that reaches an author. Statements and fragments both come down to this. It has three
 * columns, which follow each other in `subjects` and `values`: trust from `trustAt`, distrust from `distrustAt`, and
 * from `endsAt` up to `end` the mass that goes on to other authors. Its content never changes, but its place may.
 */
export class Row {
  subjects = page.subjects
  values = page.values
  trustAt = 0
  distrustAt: number
  endsAt: number
  end: number
  /** `Complaints.copies`. */
  copies = 0

  /**
   * @param medianRating For standing: the distrust that a rating of the author's median size would have. It is 0 for a
   * statement with no negative rating, and undefined for a fragment.
   * @param days Kept only under a fade: one day for all entries, or one for each.
   */
  constructor(
    trustCount: number,
    distrustCount: number,
    endCount: number,
    readonly medianRating: number | undefined,
    readonly bounds = EXACT,
    readonly days?: Int32Array | number,
  ) {
    this.distrustAt = trustCount
    this.endsAt = trustCount + distrustCount
    this.end = this.endsAt + endCount
    this.allocate()
  }

  get length(): number {
    return this.end - this.trustAt
  }

  get isFragment(): boolean {
    return this.medianRating === undefined
  }

  /** One column's part of the arrays. Loops over many rows read the places instead. */
  column(name: 'trust' | 'distrust' | 'ends'): { subjects: Uint32Array; values: Float64Array } {
    const from = name === 'trust' ? this.trustAt : name === 'distrust' ? this.distrustAt : this.endsAt
    const to = name === 'trust' ? this.distrustAt : name === 'distrust' ? this.endsAt : this.end
    return { subjects: this.subjects.subarray(from, to), values: this.values.subarray(from, to) }
  }

  /** The day of the entry at a place, in days since 1970, or NaN. */
  dayAt(place: number): number {
    const { days = Number.NaN } = this
    return typeof days === 'number' ? days : days[place - this.trustAt]
  }

  /** Moves to the newest page. Once all held rows have, the pages that they shared with replaced ones are free. */
  repack(): void {
    const { subjects, values, trustAt, end } = this
    if (this.length > MAX_SHARED_ENTRIES) return
    this.allocate()
    for (let from = trustAt, to = this.trustAt; from < end; from++, to++) {
      this.subjects[to] = subjects[from]
      this.values[to] = values[from]
    }
  }

  private allocate(): void {
    const { length } = this
    const isShared = length <= MAX_SHARED_ENTRIES
    let room = page
    if (!isShared || page.used + length > page.subjects.length) {
      const size = isShared ? PAGE_ENTRIES : length
      room = { subjects: new Uint32Array(size), values: new Float64Array(size), used: 0 }
      if (isShared) page = room
    }
    const shift = room.used - this.trustAt
    room.used += length
    this.subjects = room.subjects
    this.values = room.values
    this.trustAt += shift
    this.distrustAt += shift
    this.endsAt += shift
    this.end += shift
  }
}

/** @param isDated Whether standing fades, and so needs the days. */
export function numberRatings(index: SubjectIndex, statement: StatementContent, isDated: boolean): NumberedRatings {
  const subjects = statement.subjects.map((subject) => index.add(subject))
  const days = isDated ? daysOf(statement) : undefined
  return { subjects, values: statement.values, from: 0, to: subjects.length, days, counted: statement.counted }
}

/** The first entry of a statement's row is its author's own. */
export function statementRow(index: SubjectIndex, author: number, ratings: NumberedRatings, model: Model): Row {
  const { subjects, values, from, to, days, counted } = ratings
  let [most, least, trustees, peers] = [0, 0, 0, 0]
  for (let k = from; k < to; k++) {
    most = Math.max(most, values[k])
    least = Math.min(least, counted ? counted[k - from] : values[k])
    if (values[k] < 0) continue
    trustees++
    if (index.isPeer(subjects[k])) peers++
  }
  // Dividing by the largest first keeps the sums finite.
  let [trustSum, distrustSum] = [0, 0]
  for (let k = from; k < to; k++) {
    if (values[k] < 0) distrustSum += (counted ? counted[k - from] : values[k]) / least
    else trustSum += values[k] / most
  }
  const kept = 1 - model.damping
  const passed = (model.damping * trustees) / (trustees + model.mu)
  const size = least === 0 ? 0 : counted ? medianSize(counted) : medianSize(values, from, to)
  const median = size && kept * (-size / least / distrustSum)
  const rowDays = typeof days === 'object' ? new Int32Array(1 + to - from) : days
  const row = new Row(1 + trustees - peers, to - from - trustees, peers, median, EXACT, rowDays)
  if (counted) row.copies = countCopies(counted)
  let { trustAt, distrustAt, endsAt } = row
  row.subjects[trustAt] = author
  row.values[trustAt++] = kept
  for (let k = from; k < to; k++) {
    const isEnd = values[k] >= 0 && index.isPeer(subjects[k])
    const place = values[k] < 0 ? distrustAt++ : isEnd ? endsAt++ : trustAt++
    row.subjects[place] = subjects[k]
    // A subject that is not a peer rates no one, so the walk ends there.
    if (values[k] < 0) row.values[place] = kept * (values[k] / least / distrustSum)
    else row.values[place] = (isEnd ? passed : kept * passed) * (values[k] / most / trustSum)
    if (typeof days === 'object') (rowDays as Int32Array)[place - row.trustAt] = days[k - from]
  }
  return row
}

export function fragmentRow(index: SubjectIndex, fragment: FragmentContent, model: Model): Row {
  const subjects = index.addList(fragment.subjects)
  const { trust, distrust, ends, unresolved, error } = fragment
  // The author's own 1 - c is certain. The rest of the claim may all be wrong, and up to c may belong elsewhere.
  const claimed = Math.max(0, sumOf(trust) + sumOf(ends.values) - (1 - model.damping))
  const bounds = { unresolved, error, staleError: Math.max(error, claimed + model.damping - unresolved) }
  const row = new Row(subjects.length, distrust.values.length, ends.values.length, undefined, bounds)
  row.subjects.set(subjects, row.trustAt)
  row.values.set(trust, row.trustAt)
  for (const [{ positions, values }, at] of [[distrust, row.distrustAt] as const, [ends, row.endsAt] as const]) {
    for (let k = 0; k < positions.length; k++) row.subjects[at + k] = subjects[positions[k]]
    row.values.set(values, at)
  }
  return row
}
