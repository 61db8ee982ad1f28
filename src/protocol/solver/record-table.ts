import type { FragmentContent, StatementContent } from '../../records/record.js'
import type { Availability, Change, SolverSettings } from './job.js'
import { fragmentRow, type Row, statementRow } from './row.js'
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
const NO_RATINGS: StatementContent = { subjects: [], values: new Float64Array(0), withheld: false }
/**
 * In the plan, this much of its mass still passes through an ended statement. So those behind it stay while the budget
 * has room, and a clock that jumps ahead deletes nothing.
 */
const ENDED_WEIGHT = 1e-6

// Solvers that share an index, as in the simulator, share a model too, and so can share their rows.
const sharedRows = new WeakMap<SubjectIndex, WeakMap<object, Row>>()

/** One topic's records, as a solver sees them, by author number. This peer's own are among them. */
export class RecordTable {
  readonly fragments = new Map<number, HeldFragment>()
  readonly me: number
  readonly hubs: ReadonlySet<number>
  /** The size of each author's last known statement, which outlasts the statement. */
  sizes = new Uint32Array(0)
  /** How often the budget has pushed out each author's statement. */
  evictions = new Uint8Array(0)
  private states = new Uint8Array(0)
  private readonly statements: (Row | undefined)[] = []
  private readonly endedRows = new Map<number, Row>()
  private readonly rows: WeakMap<object, Row> | undefined

  constructor(
    readonly index: SubjectIndex,
    readonly settings: SolverSettings,
    isShared = false,
  ) {
    this.me = index.add(settings.id)
    this.hubs = new Set(settings.hubs.map((hub) => index.add(hub)))
    this.rows = isShared ? (sharedRows.get(index) ?? new WeakMap()) : undefined
    if (this.rows) sharedRows.set(index, this.rows)
  }

  get ownRow(): Row {
    const row = this.statements[this.me]
    if (row === undefined) throw new Error("A solver's first job must include this peer's statement")
    return row
  }

  stateOf(author: number): Availability | undefined {
    return author < this.states.length ? STATES[this.states[author]] : undefined
  }

  statementOf(author: number): Row | undefined {
    return author < this.statements.length ? this.statements[author] : undefined
  }

  /** The row that the plan walks through: the statement's if there is one, and otherwise the fragment's. */
  plannedRowOf(author: number): Row | undefined {
    const ended = this.endedRows.size > 0 ? this.endedRows.get(author) : undefined
    return ended ?? this.statementOf(author) ?? this.fragments.get(author)?.row
  }

  /** The authors whose statements are wanted, without this peer. */
  *wanted(): Iterable<number> {
    for (let author = 0; author < this.states.length; author++)
      if (this.states[author] > 0 && author !== this.me) yield author
  }

  setState(author: number, availability: Availability | undefined): void {
    this.grow()
    this.states[author] = STATES.indexOf(availability)
  }

  apply({ kind, author: name, availability, content, sizeBytes = 0 }: Change): void {
    const author = this.index.add(name)
    if (kind === 'fragment') {
      const row =
        content && this.rowOf(content, () => fragmentRow(this.index, content as FragmentContent, this.settings))
      const isReleased = content !== undefined && content.signedAt === undefined
      if (availability) this.fragments.set(author, { availability, row, sizeBytes, isReleased })
      else this.fragments.delete(author)
      return
    }
    const statement = content as StatementContent | undefined
    const rowOf = (ratings: StatementContent): Row => statementRow(this.index, author, ratings, this.settings)
    let row = statement && !statement.withheld ? this.rowOf(statement, () => rowOf(statement)) : undefined
    if (this.endedRows.size > 0) this.endedRows.delete(author)
    if (availability === 'ended') {
      if (row) {
        const values = Float64Array.from(row.ends.values, (mass) => mass * ENDED_WEIGHT)
        this.endedRows.set(author, { ...row, ends: { subjects: row.ends.subjects, values } })
      }
      row = rowOf(NO_RATINGS)
    }
    this.setState(author, availability)
    this.statements[author] = row
    if (sizeBytes > 0) this.sizes[author] = sizeBytes
  }

  /** The error of a row that was chosen for this author. */
  errorOf(author: number, row: Row): number {
    // Other ratings could take all that the author passes on, and give it to others.
    if (row === this.statementOf(author)) return this.stateOf(author) === 'outdated' ? 2 * this.settings.damping : 0
    return this.fragments.get(author)?.availability === 'live' ? row.error : row.staleError
  }

  /** The authors whose statements rate any of these subjects. */
  ratersOf(subjects: ReadonlySet<number>): number[] {
    const isSought = (subject: number): boolean => subjects.has(subject)
    return [this.me, ...this.wanted()].filter((author) => {
      const row = this.statements[author]
      // A statement's first entry is its author.
      const ratesOthers = row?.trust.subjects.some((subject, i) => i > 0 && isSought(subject))
      return ratesOthers || row?.ends.subjects.some(isSought) || row?.distrust.subjects.some(isSought)
    })
  }

  /** How many times names occur in all rows. */
  countEntries(): number {
    let count = 0
    for (const row of [
      ...this.statements,
      ...this.endedRows.values(),
      ...Array.from(this.fragments.values(), ({ row }) => row),
    ]) {
      if (row) count += 1 + row.trust.subjects.length + row.distrust.subjects.length + row.ends.subjects.length
    }
    return count
  }

  /** Makes room for every subject of the index. */
  grow(): void {
    const { size } = this.index
    while (this.statements.length < size) this.statements.push(undefined)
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

  private rowOf(content: object, make: () => Row): Row {
    const known = this.rows?.get(content)
    if (known) return known
    const row = make()
    this.rows?.set(content, row)
    return row
  }
}
