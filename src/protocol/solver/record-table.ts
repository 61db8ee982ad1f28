import type { FragmentContent, StatementContent } from '../../records/record.js'
import type { Availability, Change, SolverSettings } from './job.js'
import { fragmentRow, type NumberedRatings, numberRatings, type Row, statementRow } from './row.js'
import { RowList } from './row-list.js'
import type { SubjectIndex } from './subject-index.js'

export interface HeldFragment {
  readonly availability: Availability
  readonly row: Row | undefined
  readonly sizeBytes: number
  /** Its author runs the first release, whose bounds can be out of date. */
  readonly isReleased: boolean
}

/** The codes in `states`, where 0 is an author that is not wanted. */
const STATES = [undefined, 'live', 'pending', 'away', 'unusable', 'ended', 'outdated'] as const
/** A change among these states alters a plan only by where the mass goes. */
const ORDINARY_STATES: readonly (Availability | undefined)[] = [undefined, 'live', 'pending', 'away', 'outdated']
const NO_RATINGS: NumberedRatings = { subjects: [], values: [], count: 0 }
const MIN_ENTRIES_TO_REPACK = 16_384
/**
 * In the plan, this much of its mass still passes through an ended statement. So those behind it stay while the budget
 * has room, and a clock that jumps ahead deletes nothing.
 */
const ENDED_WEIGHT = 1e-6

/** What has changed in a table. */
export interface News {
  /** Each author whose statement or fragment has, perhaps more than once. */
  readonly authors: number[]
  /** How many held statements have been replaced by others. */
  replaced: number
  /** Only statements have, and none is or was withheld or ended. */
  isOrdinary: boolean
}

const noNews = (): News => ({ authors: [], replaced: 0, isOrdinary: true })

// Solvers that share an index, as in the simulator, share a model too, and so can share their rows.
const sharedRows = new WeakMap<SubjectIndex, WeakMap<object, Row>>()

/** One topic's records, as a solver sees them, by author number. This peer's own are among them. */
export class RecordTable {
  readonly fragments = new Map<number, HeldFragment>()
  readonly me: number
  hubs: ReadonlySet<number> = new Set()
  /** The size of each author's last known statement, which outlasts the statement. */
  sizes = new Uint32Array(0)
  /** How often the budget has pushed out each author's statement. */
  evictions = new Uint8Array(0)
  /** How often each author's live fragment has been given up for its statement. */
  readonly rejections = new Map<number, number>()
  /** How often a plan has stopped following each author's fragment. */
  readonly unfollows = new Map<number, number>()
  /** The entries of the statements' rows, and of those that have gone since the rest were packed. */
  entries = 0
  private deadEntries = 0
  private news = noNews()
  private states = new Uint8Array(0)
  private readonly statements: RowList
  private readonly endedRows = new Map<number, Row>()
  private readonly rows: WeakMap<object, Row> | undefined

  constructor(
    readonly index: SubjectIndex,
    readonly settings: SolverSettings,
    isShared = false,
  ) {
    this.statements = new RowList(isShared)
    this.me = index.add(settings.id)
    this.setHubs(settings.hubs)
    this.rows = isShared ? (sharedRows.get(index) ?? new WeakMap()) : undefined
    if (this.rows) sharedRows.set(index, this.rows)
  }

  get ownRow(): Row {
    const row = this.statements.get(this.me)
    if (row === undefined) throw new Error("A solver's first job must include this peer's statement")
    return row
  }

  get hasEnded(): boolean {
    return this.endedRows.size > 0
  }

  setHubs(hubs: Iterable<string>): void {
    this.hubs = new Set(Array.from(hubs, (hub) => this.index.add(hub)))
  }

  stateOf(author: number): Availability | undefined {
    return author < this.states.length ? STATES[this.states[author]] : undefined
  }

  statementOf(author: number): Row | undefined {
    return this.statements.get(author)
  }

  hasStatement(author: number): boolean {
    return this.statements.has(author)
  }

  /** The row that the plan walks through: the statement's if there is one, and otherwise the fragment's. */
  plannedRowOf(author: number): Row | undefined {
    const ended = this.endedRows.size > 0 ? this.endedRows.get(author) : undefined
    return ended ?? this.statementOf(author) ?? this.fragments.get(author)?.row
  }

  /** The authors whose statements are wanted, without this peer, that pass a test. */
  wanted(accepts: (author: number) => boolean): number[] {
    const authors: number[] = []
    for (let author = 0; author < this.states.length; author++)
      if (this.states[author] > 0 && author !== this.me && accepts(author)) authors.push(author)
    return authors
  }

  setState(author: number, availability: Availability | undefined): void {
    this.grow()
    this.states[author] = STATES.indexOf(availability)
  }

  apply({ kind, author: name, availability, content, sizeBytes = 0 }: Change): void {
    const { index, settings } = this
    const author = index.add(name)
    if (kind === 'fragment') {
      const row = content && this.rowOf(content, () => fragmentRow(index, content as FragmentContent, settings))
      const isReleased = content !== undefined && content.signedAt === undefined
      this.deadEntries += this.fragments.get(author)?.row?.length ?? 0
      if (availability) this.fragments.set(author, { availability, row, sizeBytes, isReleased })
      else this.fragments.delete(author)
      this.news.authors.push(author)
      if (author !== this.me) this.news.isOrdinary = false
      return
    }
    const statement = content as StatementContent | undefined
    const make = (ratings: StatementContent): Row =>
      statementRow(index, author, numberRatings(index, ratings, settings.fadeDays !== undefined), settings)
    // An ended statement's row is altered, so it is not shared.
    const rowOf = (ratings: StatementContent): Row =>
      availability === 'ended' ? make(ratings) : this.rowOf(ratings, () => make(ratings))
    this.setStatement(author, availability, statement && !statement.withheld ? rowOf(statement) : undefined, sizeBytes)
  }

  setStatement(
    author: number,
    availability: Availability | undefined,
    given: Row | undefined,
    sizeBytes: number,
  ): void {
    const { news, endedRows } = this
    const earlier = this.statementOf(author)
    if (endedRows.size > 0) endedRows.delete(author)
    if (availability === 'ended' && given) {
      for (let k = given.endsAt; k < given.end; k++) given.values[k] *= ENDED_WEIGHT
      endedRows.set(author, given)
    }
    const row = availability === 'ended' ? statementRow(this.index, author, NO_RATINGS, this.settings) : given
    news.authors.push(author)
    if (earlier && row) news.replaced++
    news.isOrdinary &&= ORDINARY_STATES.includes(availability) && ORDINARY_STATES.includes(this.stateOf(author))
    this.entries += (row?.length ?? 0) - (earlier?.length ?? 0)
    this.deadEntries += earlier?.length ?? 0
    this.setState(author, availability)
    this.statements.set(author, row)
    if (sizeBytes > 0) this.sizes[author] = sizeBytes
  }

  /** What has changed since the last call. */
  takeNews(): News {
    const { news } = this
    this.news = noNews()
    if (this.deadEntries > Math.max(this.entries / 2, MIN_ENTRIES_TO_REPACK)) {
      this.deadEntries = 0
      // Shared rows stay where they are, or each solver would move them all.
      if (this.rows === undefined) this.repack()
    }
    return news
  }

  /** The error of a row that was chosen for this author. */
  errorOf(author: number, row: Row): number {
    // Other ratings could take all that the author passes on, and give it to others.
    if (!row.isFragment) return this.stateOf(author) === 'outdated' ? 2 * this.settings.damping : 0
    return this.fragments.get(author)?.availability === 'live' ? row.bounds.error : row.bounds.staleError
  }

  /** The authors whose statements rate any of these subjects. */
  ratersOf(subjects: ReadonlySet<number>): number[] {
    const rates = (author: number): boolean => {
      const row = this.statements.get(author)
      // A statement's first entry is its author.
      if (row) for (let k = row.trustAt + 1; k < row.end; k++) if (subjects.has(row.subjects[k])) return true
      return false
    }
    return [this.me].filter(rates).concat(this.wanted(rates))
  }

  /** How many times names occur in all rows. */
  countEntries(): number {
    return this.otherRows().reduce((count, row) => count + row.length, this.entries)
  }

  /** Makes room for every subject of the index. */
  grow(): void {
    const { size } = this.index
    if (this.states.length >= size) return
    const capacity = Math.max(size, Math.ceil(1.5 * this.states.length))
    const grown = {
      states: new Uint8Array(capacity),
      sizes: new Uint32Array(capacity),
      evictions: new Uint8Array(capacity),
    }
    for (const name of ['states', 'sizes', 'evictions'] as const) grown[name].set(this[name])
    Object.assign(this, grown)
  }

  private repack(): void {
    const { statements } = this
    for (let author = 0; author < statements.size; author++) {
      const row = statements.get(author)
      row?.repack()
      statements.set(author, row)
    }
    for (const row of this.otherRows()) row.repack()
  }

  /** The rows that are not in `statements`. */
  private otherRows(): Row[] {
    return [...this.endedRows.values(), ...[...this.fragments.values()].flatMap(({ row }) => row ?? [])]
  }

  private rowOf(content: object, make: () => Row): Row {
    const known = this.rows?.get(content)
    if (known) return known
    const row = make()
    this.rows?.set(content, row)
    return row
  }
}
