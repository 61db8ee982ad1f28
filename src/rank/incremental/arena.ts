// The rows that incremental solves share. There is no object for a row: an entry takes 12 bytes, and 4 in an index.
import { Lists } from './lists.js'
import { withRoom } from './subject-set.js'

/** Values by subject number. None is negative, and no subject is there twice. */
export interface Entries {
  readonly subjects: ArrayLike<number>
  readonly values: ArrayLike<number>
}

/**
 * What becomes of a unit of mass that reaches an author. `ends` sums to at most the damping, and together with `trust`
 * and `unresolved` to at most 1.
 */
export interface Row {
  /** The raw score that goes no further, the author's own `1 - damping` included. If left out, there is only that. */
  readonly trust?: Entries
  readonly distrust: Entries
  /** The mass that goes on to other subjects. */
  readonly ends: Entries
  /** The raw score whose place is not known. */
  readonly unresolved: number
  /** How far `trust` may be from the truth, in L1. */
  readonly error: number
  /**
   * The `distrust` value that a rating of the author's median size would have. It is undefined for a fragment, whose
   * distrust is weighed already.
   */
  readonly medianRating: number | undefined
  /** `Complaints.copies`. */
  readonly copies?: number
}

/** Keeps state that depends on the rows. */
export interface ArenaListener {
  /** There are new subjects, from `first` up to the arena's size. */
  grown(first: number): void
  /** An author's row is about to be replaced. */
  beforeRow(author: number): void
  afterRow(author: number): void
}

const NO_ENTRIES: Entries = { subjects: [], values: [] }
/** The row of a subject that rates no one. New subjects have it. */
export const EMPTY_ROW: Row = { distrust: NO_ENTRIES, ends: NO_ENTRIES, unresolved: 0, error: 0, medianRating: 0 }

const [WAS_THERE, IS_THERE] = [1, 2]

/** One row for each subject. Its listeners hear of every change. */
export class Arena {
  size = 0
  readonly ends = new Lists(true)
  /** `trust` in the unit of mass, less what the author keeps anyway. */
  readonly credits = new Lists(true)
  readonly distrust = new Lists(true)
  /** By subject: the authors that have it among their ends. */
  readonly raters = new Lists(false)
  /** By subject: the authors that distrust it. */
  readonly complainers = new Lists(false)
  /** By author: `medianRating`, or NaN for a fragment. */
  medians = new Float64Array(0)
  /** `Row.copies`, for the few authors that have any. */
  readonly copies = new Map<number, number>()
  /** By author: `unresolved + error`. */
  uncertainties = new Float64Array(0)
  /** By author: how far a unit of mass that it has yet to pass on can move the raw scores. */
  onward = new Float64Array(0)
  /** Until a row has had credits, trust is just mass. */
  hasHadCredits = false
  readonly listeners = new Set<ArenaListener>()
  private marks = new Uint8Array(0)
  private isIndexed = true

  /** @param damping From 0 up to, but not including, 1. */
  constructor(readonly damping: number) {}

  /** Adds subjects until there are `size`. */
  grow(size: number): void {
    const first = this.size
    if (size <= first) return
    this.size = size
    for (const lists of [this.ends, this.credits, this.distrust, this.raters, this.complainers]) lists.grow(size)
    this.medians = withRoom(this.medians, size)
    this.uncertainties = withRoom(this.uncertainties, size)
    this.onward = withRoom(this.onward, size)
    this.marks = withRoom(this.marks, size)
    for (const listener of this.listeners) listener.grown(first)
  }

  /** Copies a row in. With none, the author's ratings are unknown, so all that it would pass on is unresolved. */
  set(author: number, row: Row = { ...EMPTY_ROW, unresolved: this.damping }): void {
    for (const listener of this.listeners) listener.beforeRow(author)
    const passed = this.replace(this.ends, this.raters, author, row.ends)
    this.replace(this.distrust, this.complainers, author, row.distrust)
    this.medians[author] = row.medianRating ?? Number.NaN
    if (row.copies) this.copies.set(author, row.copies)
    else if (this.copies.size > 0) this.copies.delete(author)
    this.uncertainties[author] = row.unresolved + row.error
    this.onward[author] = passed + this.replaceCredits(author, row.trust) + this.uncertainties[author]
    for (const listener of this.listeners) listener.afterRow(author)
  }

  /** Runs `setRows`, and indexes all rows at the end, which is quicker for many. There must be no listener yet. */
  load(setRows: () => void): void {
    this.isIndexed = false
    setRows()
    this.isIndexed = true
    this.index(this.ends, this.raters)
    this.index(this.distrust, this.complainers)
  }

  private index({ starts, lengths, subjects, count }: Lists, authors: Lists): void {
    const counts = new Uint32Array(this.size)
    for (let author = 0; author < this.size; author++) {
      authors.clear(author)
      for (let k = starts[author], end = k + lengths[author]; k < end; k++) counts[subjects[k]]++
    }
    authors.reserve(count)
    for (let subject = 0; subject < this.size; subject++) authors.makeRoom(subject, counts[subject])
    for (let author = 0; author < this.size; author++) {
      for (let k = starts[author], end = k + lengths[author]; k < end; k++) authors.add(subjects[k], author)
    }
  }

  /** Replaces one column of a row, and the author's place in its index. Returns the sum of the values. */
  private replace(column: Lists, authors: Lists, author: number, { subjects, values }: Entries): number {
    const { marks, isIndexed } = this
    if (isIndexed) {
      const start = column.starts[author]
      const end = start + column.lengths[author]
      for (let k = start; k < end; k++) marks[column.subjects[k]] = WAS_THERE
      for (let i = 0; i < subjects.length; i++) {
        if (!(values[i] > 0)) continue
        if (marks[subjects[i]] === WAS_THERE) marks[subjects[i]] = IS_THERE
        else authors.add(subjects[i], author)
      }
      for (let k = start; k < end; k++) {
        if (marks[column.subjects[k]] === WAS_THERE) authors.remove(column.subjects[k], author)
        marks[column.subjects[k]] = 0
      }
    }
    column.clear(author)
    column.makeRoom(author, subjects.length)
    let sum = 0
    for (let i = 0; i < subjects.length; i++) {
      if (!(values[i] > 0)) continue
      column.add(author, subjects[i], values[i])
      sum += values[i]
    }
    return sum
  }

  /** Returns the L1 size of the credits, as raw scores. */
  private replaceCredits(author: number, trust: Entries | undefined): number {
    const { credits } = this
    credits.clear(author)
    if (trust === undefined) return 0
    const kept = 1 - this.damping
    let own = -kept
    let size = 0
    for (let i = 0; i < trust.subjects.length; i++) {
      if (trust.subjects[i] === author) own += trust.values[i]
      else if (trust.values[i] > 0) {
        credits.add(author, trust.subjects[i], trust.values[i] / kept)
        size += trust.values[i]
      }
    }
    if (own !== 0) credits.add(author, author, own / kept)
    this.hasHadCredits ||= credits.count > 0
    return size + Math.abs(own)
  }
}
