// Changes of statements as a few typed arrays, which cross to another thread far more quickly than objects and names.
import { daysOf } from '../../rank/standing/fade.js'
import type { StatementContent } from '../../records/record.js'
import { Statement } from '../../records/statement.js'
import type { Availability, Change } from './job.js'
import type { RecordTable } from './record-table.js'
import { statementRow } from './row.js'
import { shortLived } from './slab.js'
import type { SubjectIndex } from './subject-index.js'

export interface StatementBatch {
  readonly authors: Uint32Array
  readonly availabilities: readonly (Availability | undefined)[]
  readonly sizes: Uint32Array
  /** How many ratings each author has, or -1 where they are not known. */
  readonly counts: Int32Array
  /** Each author's ratings and then a spare entry, which is the room that its row needs. */
  readonly subjects: Uint32Array
  readonly values: Float64Array
  /** By author. It is empty unless standing fades. */
  readonly days: readonly (Int32Array | number)[]
  /** By author's place, for the few lists that have it. */
  readonly counted: ReadonlyMap<number, Float64Array>
}

/** The worker takes in one batch while the next is made. */
const CHANGES_PER_BATCH = 8192

/** The changes of one batch, by column. */
interface Pending {
  readonly authors: number[]
  readonly availabilities: (Availability | undefined)[]
  readonly sizes: number[]
  readonly contents: (StatementContent | undefined)[]
}

function countOf(content: StatementContent | undefined): number {
  if (content === undefined || content.withheld) return -1
  return content instanceof Statement ? content.count : content.subjects.length
}

/** Turns changes into batches, and numbers their names in an index. */
export class Batcher {
  /** For each list that statements share: one more than each name's number, or 0 until the name is met. */
  private readonly sharedLists = new WeakMap<readonly string[], Uint32Array>()
  private readonly pending: Pending[] = []

  constructor(
    private readonly index: SubjectIndex,
    private readonly isDated: boolean,
  ) {}

  /**
   * Takes a change of a statement. Authors are numbered now and their subjects later, so that the order of the numbers
   * is that of the rows in memory.
   */
  add({ author, availability, content, sizeBytes = 0 }: Change): void {
    const { pending } = this
    if (pending.length === 0 || pending[pending.length - 1].authors.length === CHANGES_PER_BATCH)
      pending.push({ authors: [], availabilities: [], sizes: [], contents: [] })
    const { authors, availabilities, sizes, contents } = pending[pending.length - 1]
    const number = this.index.add(author)
    if (content instanceof Statement && content.sharedNames)
      this.numbersFor(content.sharedNames)[content.placeAt(0)] = number + 1
    authors.push(number)
    availabilities.push(availability)
    sizes.push(sizeBytes)
    contents.push(content as StatementContent | undefined)
  }

  /** The changes that have been added since the last call. */
  *take(): Iterable<StatementBatch> {
    for (let next = this.pending.shift(); next; next = this.pending.shift()) yield this.toBatch(next)
  }

  private toBatch({ authors, availabilities, sizes, contents }: Pending): StatementBatch {
    const counts = new Int32Array(contents.map(countOf))
    const length = counts.reduce((sum, count) => sum + count + 1, 0)
    const [subjects, values] = [new Uint32Array(length), new Float64Array(length)]
    const counted = new Map<number, Float64Array>()
    let end = 0
    contents.forEach((statement, i) => {
      if (statement === undefined || counts[i] < 0) return
      if (statement.counted) counted.set(i, statement.counted)
      if (statement instanceof Statement) statement.copyValues(values, end)
      else values.set(statement.values, end)
      this.numberSubjects(statement, subjects, end)
      end += counts[i] + 1
    })
    const days = this.isDated ? contents.map((content) => daysOf(content ?? {})) : []
    const numbers = { authors: new Uint32Array(authors), sizes: new Uint32Array(sizes) }
    return { ...numbers, availabilities, counts, subjects, values, days, counted }
  }

  private numberSubjects(statement: StatementContent, target: Uint32Array, at: number): void {
    const { index } = this
    const names = statement instanceof Statement && statement.sharedNames
    if (!names) {
      const { subjects } = statement
      for (let i = 0; i < subjects.length; i++) target[at + i] = index.add(subjects[i])
      return
    }
    const numbers = this.numbersFor(names)
    for (let i = 0, { count } = statement; i < count; i++) {
      const place = statement.placeAt(i + 1)
      numbers[place] ||= index.add(names[place]) + 1
      target[at + i] = numbers[place] - 1
    }
  }

  private numbersFor(names: readonly string[]): Uint32Array {
    let numbers = this.sharedLists.get(names)
    if (numbers === undefined) {
      numbers = new Uint32Array(names.length)
      this.sharedLists.set(names, numbers)
    }
    return numbers
  }
}

/**
 * Takes in part of a solver's next job. The index must have every number in the batch. The rows are written over its
 * ratings, so its arrays become their page.
 */
export function applyBatch(table: RecordTable, batch: StatementBatch): void {
  const { authors, availabilities, sizes, counts, subjects, values, days, counted } = batch
  const page = { subjects, values, used: 0 }
  const most = counts.reduce((largest, count) => Math.max(largest, count), 0)
  const copy = { subjects: shortLived(Uint32Array, most), values: shortLived(Float64Array, most) }
  for (let i = 0; i < authors.length; i++) {
    const count = counts[i]
    for (let k = 0; k < count; k++) {
      copy.subjects[k] = subjects[page.used + k]
      copy.values[k] = values[page.used + k]
    }
    const ratings = { subjects: copy.subjects, values: copy.values, count, days: days.at(i), counted: counted.get(i) }
    const row = count < 0 ? undefined : statementRow(table.index, authors[i], ratings, table.settings, page)
    table.setStatement(authors[i], availabilities[i], row, sizes[i])
  }
}
