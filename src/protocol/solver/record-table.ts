import type { FragmentContent, RecordKind, StatementContent } from '../../records/record.js'
import type { Availability, Change, SolverSettings } from './job.js'
import { fragmentRow, type Row, statementRow } from './row.js'
import type { SubjectIndex } from './subject-index.js'

export interface Holding {
  availability: Availability
  row?: Row
}

/** An author's wanted records. */
export type Holdings = Partial<Record<RecordKind, Holding>>

// Solvers that share an index, as in the simulator, share a model too, and so can share their rows.
const rowCaches = new WeakMap<SubjectIndex, WeakMap<object, Row>>()

/** One topic's records, as a solver sees them. This peer's own are among them. */
export class RecordTable {
  readonly authors = new Map<number, Holdings>()
  readonly me: number
  readonly hubs: ReadonlySet<number>
  private readonly rows: WeakMap<object, Row>

  constructor(
    readonly index: SubjectIndex,
    readonly settings: SolverSettings,
  ) {
    this.me = index.add(settings.id)
    this.hubs = new Set(settings.hubs.map((hub) => index.add(hub)))
    this.rows = rowCaches.get(index) ?? new WeakMap()
    rowCaches.set(index, this.rows)
  }

  get ownRow(): Row {
    const row = this.authors.get(this.me)?.statement?.row
    if (row === undefined) throw new Error("A solver's first job must include this peer's statement")
    return row
  }

  apply({ kind, author: name, availability, content }: Change): void {
    const author = this.index.add(name)
    const holdings = this.authors.get(author) ?? { statement: undefined, fragment: undefined }
    const row =
      content === undefined ? holdings[kind]?.row : (content && this.rowOf(kind, author, content)) || undefined
    holdings[kind] = availability && { availability, row }
    if (holdings.statement || holdings.fragment) this.authors.set(author, holdings)
    else this.authors.delete(author)
  }

  /** The error of a row that was chosen for this author. */
  errorOf(author: number, row: Row): number {
    return row.staleError === row.error || this.authors.get(author)?.fragment?.availability === 'live'
      ? row.error
      : row.staleError
  }

  /** The authors whose statements rate any of these subjects. */
  ratersOf(subjects: ReadonlySet<number>): number[] {
    const raters: number[] = []
    const isSought = (subject: number): boolean => subjects.has(subject)
    for (const [author, { statement }] of this.authors) {
      const row = statement?.row
      if (row === undefined) continue
      // A statement's first entry is its author.
      const ratesOthers = row.trust.subjects.some((subject, i) => i > 0 && isSought(subject))
      if (ratesOthers || row.ends.subjects.some(isSought) || row.distrust.subjects.some(isSought)) raters.push(author)
    }
    return raters
  }

  /** How many times names occur in all rows. */
  countEntries(): number {
    let count = 0
    for (const { statement, fragment } of this.authors.values()) {
      for (const row of [statement?.row, fragment?.row]) {
        if (row) count += row.trust.subjects.length + row.distrust.subjects.length + row.ends.subjects.length
      }
    }
    return count
  }

  private rowOf(kind: RecordKind, author: number, content: StatementContent | FragmentContent): Row {
    let row = this.rows.get(content)
    if (row === undefined) {
      row =
        kind === 'statement'
          ? statementRow(this.index, author, content as StatementContent, this.settings)
          : fragmentRow(this.index, author, content as FragmentContent, this.settings)
      this.rows.set(content, row)
    }
    return row
  }
}
