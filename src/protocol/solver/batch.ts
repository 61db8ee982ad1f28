// Changes of statements as a few typed arrays, which cross to another thread far more quickly than objects and names.
import { daysOf } from '../../rank/standing/fade.js'
import type { StatementContent } from '../../records/record.js'
import { Statement } from '../../records/statement.js'
import type { Availability, Change } from './job.js'
import type { SubjectIndex } from './subject-index.js'

export interface StatementBatch {
  readonly authors: Uint32Array
  readonly availabilities: readonly (Availability | undefined)[]
  readonly sizes: Uint32Array
  /** Where each author's ratings end in `subjects` and `values`, or -1 where they are not known. */
  readonly ends: Int32Array
  readonly subjects: Uint32Array
  readonly values: Float64Array
  /** By author. It is empty unless standing fades. */
  readonly days: readonly (Int32Array | number)[]
  /** By author's place, for the few lists that have it. */
  readonly counted: ReadonlyMap<number, Float64Array>
}

function countOf(content: Change['content']): number {
  return content instanceof Statement ? content.count : (content?.subjects.length ?? 0)
}

/** Turns changes into batches, and numbers their names in an index. */
export class Batcher {
  /** For each list that statements share: one more than each name's number, or 0 until the name is met. */
  private readonly sharedLists = new WeakMap<readonly string[], Uint32Array>()

  constructor(
    private readonly index: SubjectIndex,
    private readonly isDated: boolean,
  ) {}

  /** @param changes Of statements alone. */
  *batchesOf(changes: readonly Change[], batchSize: number): Iterable<StatementBatch> {
    // Authors are numbered before their subjects, so that the order of the numbers is that of the rows in memory.
    const authors = new Uint32Array(changes.length)
    for (let i = 0; i < changes.length; i++) authors[i] = this.numberAuthor(changes[i])
    for (let first = 0; first < changes.length; first += batchSize) {
      yield this.toBatch(changes.slice(first, first + batchSize), authors.slice(first, first + batchSize))
    }
  }

  private toBatch(changes: readonly Change[], authors: Uint32Array): StatementBatch {
    const count = changes.reduce((sum, { content }) => sum + countOf(content), 0)
    const sizes = new Uint32Array(changes.length)
    const ends = new Int32Array(changes.length).fill(-1)
    const [subjects, values] = [new Uint32Array(count), new Float64Array(count)]
    const counted = new Map<number, Float64Array>()
    let end = 0
    changes.forEach(({ content, sizeBytes = 0 }, i) => {
      sizes[i] = sizeBytes
      const statement = content as StatementContent | undefined
      if (statement === undefined || statement.withheld) return
      if (statement instanceof Statement) statement.copyValues(values, end)
      else values.set(statement.values, end)
      this.numberSubjects(statement, subjects, end)
      end += countOf(statement)
      ends[i] = end
      const { counted: parts } = content as StatementContent
      if (parts) counted.set(i, parts)
    })
    const days = this.isDated ? changes.map(({ content }) => daysOf(content ?? {})) : []
    const availabilities = changes.map(({ availability }) => availability)
    return { authors, availabilities, sizes, ends, subjects, values, days, counted }
  }

  private numberAuthor({ author, content }: Change): number {
    const number = this.index.add(author)
    const names = content instanceof Statement && content.sharedNames
    if (names) this.numbersFor(names)[content.placeAt(0)] = number + 1
    return number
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
