import { quote } from '../errors.js'
import { addRatings } from '../graph/rating-sum.js'
import { toAuthor, toSubject } from '../graph/subject.js'
import { checkHeldRows } from './limits.js'
import type { ReadOptions, Source } from './options.js'
import { FROM, fault, listOf, type Row, TO } from './row.js'
import { RatingScale } from './scale.js'
import { inFile, nameOf, noticeRepeats, scanRows } from './scan.js'
import { EDGES, OWN_RATINGS } from './schemas.js'
import { TotalsGuard } from './totals.js'

export interface FileRating {
  subject: string
  value: number
  /** Milliseconds since 1970. Left out where the file has none. */
  time?: number
}

export interface RatingsOptions extends ReadOptions {
  /** Whose rows to take from a file of `from,to,value`. Not needed where it has one author. */
  author?: string
  /** The author to take where the file has several and `author` is left out: the reader's own peer id. */
  defaultAuthor?: string
}

const MAX_LISTED_AUTHORS = 9

/** One author's rows, with those for one subject added up under the latest time. */
class RatingList {
  readonly bySubject = new Map<string, FileRating>()
  repeats = 0
  private readonly totals = new TotalsGuard()

  constructor(readonly scale: RatingScale) {}

  add(subject: string, row: Row): void {
    const rating = this.bySubject.get(subject) ?? { subject, value: 0 }
    if (this.bySubject.has(subject)) this.repeats++
    const value = row.value() ?? 1
    rating.value = addRatings(rating.value, this.scale.ratingOf(row.value()))
    if (!Number.isFinite(rating.value))
      throw fault(`The ratings of ${quote(subject)} add up to more than a number can hold`)
    const time = row.time()
    if (time !== undefined) rating.time = Math.max(time, rating.time ?? time)
    if (time === undefined && !row.has(FROM)) this.totals.check(subject, value)
    this.totals.add(value)
    checkHeldRows(this.bySubject.set(subject, rating).size)
  }
}

/** One peer's ratings: `subject,value[,time]` as `formatRatings` writes it, or one author's rows of `from,to,value`. */
export async function readRatings(source: Source, options: RatingsOptions = {}): Promise<FileRating[]> {
  const wanted = options.author === undefined ? options.defaultAuthor : toAuthor(options.author)
  const hasAuthors = options.author !== undefined || options.inputFormat === 'adjacency'
  const authors = new Set<string>()
  const ofWanted = new RatingList(new RatingScale(options))
  const ofSoleAuthor = new RatingList(new RatingScale(options))
  let rowCount = 0
  await scanRows(source, hasAuthors ? EDGES : OWN_RATINGS, options, (row) => {
    if (!row.has(TO)) return
    rowCount++
    const subject = toSubject(row.text(TO))
    const author = row.has(FROM) ? toAuthor(row.text(FROM)) : undefined
    if (author !== undefined && authors.size < MAX_LISTED_AUTHORS) authors.add(author)
    if (author === undefined || author === wanted) ofWanted.add(subject, row)
    else if (row.isMutual && subject === wanted) ofWanted.add(author, row)
    else if (authors.size === 1 && !hasAuthors) ofSoleAuthor.add(subject, row)
  })
  const list = ofWanted.bySubject.size > 0 ? ofWanted : ofSoleAuthor
  if (list === ofSoleAuthor && rowCount > 0 && (hasAuthors || authors.size > 1)) {
    const problem =
      options.author === undefined ? 'It has the ratings of several authors' : `It has no rating by ${quote(wanted)}`
    throw inFile(fault(`${problem}. Choose one with --author: ${listOf([...authors])}`), source)
  }
  const others = rowCount - list.bySubject.size - list.repeats
  if (others > 0) options.onNotice?.(`${nameOf(source)}: Rows by other authors are left out: ${others}.`)
  noticeRepeats(list.repeats, source, options)
  list.scale.noticeStars(source)
  return [...list.bySubject.values()]
}
