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

/** A statement's ratings by subject number. They are the first `count` of the two arrays. */
export interface NumberedRatings {
  readonly subjects: ArrayLike<number>
  readonly values: ArrayLike<number>
  readonly count: number
  /** Given only under a fade: one day for all, or one for each rating. */
  readonly days?: Int32Array | number
  /** `StatementContent.counted`. */
  readonly counted?: Float64Array
}

const EXACT: Bounds = { unresolved: 0, error: 0, staleError: 0 }
// Arrays of its own would cost ten times as much as most rows' entries, so short rows share pages.
const PAGE_ENTRIES = 4096
const MAX_SHARED_ENTRIES = PAGE_ENTRIES / 16

/** Arrays that rows share, or that a long one has to itself. */
export interface Page {
  readonly subjects: Uint32Array
  readonly values: Float64Array
  used: number
}

const pageOf = (size: number): Page => ({ subjects: new Uint32Array(size), values: new Float64Array(size), used: 0 })

let newest = pageOf(0)

/** A page that has room for so many entries after those that are used. */
function pageFor(length: number): Page {
  if (length > MAX_SHARED_ENTRIES) return pageOf(length)
  if (newest.used + length > newest.subjects.length) newest = pageOf(PAGE_ENTRIES)
  return newest
}

/**
 * What becomes of a unit of mass that reaches an author. Statements and fragments both come down to this. It has three
 * columns, which follow each other in `subjects` and `values`: trust from `trustAt`, distrust from `distrustAt`, and
 * from `endsAt` up to `end` the mass that goes on to other authors. Its content never changes, but its place may.
 */
export class Row {
  subjects: Uint32Array
  values: Float64Array
  /** `Complaints.copies`. */
  copies = 0
  bounds = EXACT
  /** Kept only under a fade: one day for all entries, or one for each. */
  days: Int32Array | number | undefined

  /**
   * @param medianRating For standing: the distrust that a rating of the author's median size would have. It is 0 for a
   * statement with no negative rating, and undefined for a fragment.
   */
  constructor(
    public page: Page,
    public trustAt: number,
    public distrustAt: number,
    public endsAt: number,
    public end: number,
    readonly medianRating: number | undefined,
  ) {
    this.subjects = page.subjects
    this.values = page.values
  }

  /** Whether the arguments of its constructor say all of it. */
  get isPlain(): boolean {
    return !this.isFragment && this.copies === 0 && this.days === undefined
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
    if (this.length === subjects.length) return
    const page = pageFor(this.length)
    page.used += this.length
    const shift = page.used - end
    for (let from = trustAt; from < end; from++) {
      page.subjects[from + shift] = subjects[from]
      page.values[from + shift] = values[from]
    }
    this.page = page
    this.subjects = page.subjects
    this.values = page.values
    this.trustAt += shift
    this.distrustAt += shift
    this.endsAt += shift
    this.end += shift
  }
}

function newRow(trustCount: number, distrustCount: number, endCount: number, medianRating?: number, given?: Page): Row {
  const page = given ?? pageFor(trustCount + distrustCount + endCount)
  page.used += trustCount + distrustCount + endCount
  const endsAt = page.used - endCount
  return new Row(page, endsAt - distrustCount - trustCount, endsAt - distrustCount, endsAt, page.used, medianRating)
}

/** @param isDated Whether standing fades, and so needs the days. */
export function numberRatings(index: SubjectIndex, statement: StatementContent, isDated: boolean): NumberedRatings {
  const subjects = statement.subjects.map((subject) => index.add(subject))
  const days = isDated ? daysOf(statement) : undefined
  return { subjects, values: statement.values, count: subjects.length, days, counted: statement.counted }
}

/**
 * The first entry of a statement's row is its author's own.
 * @param page Where to put it.
 */
export function statementRow(
  index: SubjectIndex,
  author: number,
  ratings: NumberedRatings,
  model: Model,
  page?: Page,
): Row {
  const { subjects, values, count, days, counted } = ratings
  let [most, least, trustees, peers] = [0, 0, 0, 0]
  for (let k = 0; k < count; k++) {
    most = Math.max(most, values[k])
    least = Math.min(least, counted ? counted[k] : values[k])
    if (values[k] < 0) continue
    trustees++
    if (index.isPeer(subjects[k])) peers++
  }
  // Dividing by the largest first keeps the sums finite.
  let [trustSum, distrustSum] = [0, 0]
  for (let k = 0; k < count; k++) {
    if (values[k] < 0) distrustSum += (counted ? counted[k] : values[k]) / least
    else trustSum += values[k] / most
  }
  const kept = 1 - model.damping
  const passed = (model.damping * trustees) / (trustees + model.mu)
  const size = least === 0 ? 0 : counted ? medianSize(counted) : medianSize(values, 0, count)
  const median = size && kept * (-size / least / distrustSum)
  const rowDays = typeof days === 'object' ? new Int32Array(1 + count) : days
  const row = newRow(1 + trustees - peers, count - trustees, peers, median, page)
  row.days = rowDays
  if (counted) row.copies = countCopies(counted)
  let { trustAt, distrustAt, endsAt } = row
  row.subjects[trustAt] = author
  row.values[trustAt++] = kept
  for (let k = 0; k < count; k++) {
    const isEnd = values[k] >= 0 && index.isPeer(subjects[k])
    const place = values[k] < 0 ? distrustAt++ : isEnd ? endsAt++ : trustAt++
    row.subjects[place] = subjects[k]
    // A subject that is not a peer rates no one, so the walk ends there.
    if (values[k] < 0) row.values[place] = kept * (values[k] / least / distrustSum)
    else row.values[place] = (isEnd ? passed : kept * passed) * (values[k] / most / trustSum)
    if (typeof days === 'object') (rowDays as Int32Array)[place - row.trustAt] = days[k]
  }
  return row
}

export function fragmentRow(index: SubjectIndex, fragment: FragmentContent, model: Model): Row {
  const subjects = index.addList(fragment.subjects)
  const { trust, distrust, ends, unresolved, error } = fragment
  // The author's own 1 - c is certain. The rest of the claim may all be wrong, and up to c may belong elsewhere.
  const claimed = Math.max(0, sumOf(trust) + sumOf(ends.values) - (1 - model.damping))
  const bounds = { unresolved, error, staleError: Math.max(error, claimed + model.damping - unresolved) }
  const row = newRow(subjects.length, distrust.values.length, ends.values.length)
  row.bounds = bounds
  row.subjects.set(subjects, row.trustAt)
  row.values.set(trust, row.trustAt)
  for (const [{ positions, values }, at] of [[distrust, row.distrustAt] as const, [ends, row.endsAt] as const]) {
    for (let k = 0; k < positions.length; k++) row.subjects[at + k] = subjects[positions[k]]
    row.values.set(values, at)
  }
  return row
}
