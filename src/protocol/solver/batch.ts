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

/** @param changes Of statements alone. */
export function toBatch(index: SubjectIndex, changes: readonly Change[], isDated: boolean): StatementBatch {
  const count = changes.reduce((sum, { content }) => sum + (content?.subjects.length ?? 0), 0)
  const [authors, sizes] = [new Uint32Array(changes.length), new Uint32Array(changes.length)]
  const ends = new Int32Array(changes.length).fill(-1)
  const [subjects, values] = [new Uint32Array(count), new Float64Array(count)]
  const counted = new Map<number, Float64Array>()
  let end = 0
  changes.forEach(({ author, content, sizeBytes = 0 }, i) => {
    authors[i] = index.add(author)
    sizes[i] = sizeBytes
    const statement = content as StatementContent | undefined
    if (statement === undefined || statement.withheld) return
    if (statement instanceof Statement) statement.copyValues(values, end)
    else values.set(statement.values, end)
    for (const subject of statement.subjects) subjects[end++] = index.add(subject)
    ends[i] = end
    const { counted: parts } = content as StatementContent
    if (parts) counted.set(i, parts)
  })
  const days = isDated ? changes.map(({ content }) => daysOf(content ?? {})) : []
  return {
    authors,
    availabilities: changes.map(({ availability }) => availability),
    sizes,
    ends,
    subjects,
    values,
    days,
    counted,
  }
}
