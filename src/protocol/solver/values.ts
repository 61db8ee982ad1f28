import { solveTransposed } from '../../rank/system.js'
import type { RecordTable } from './record-table.js'
import type { Row } from './row.js'
import type { Subgraph } from './subgraph.js'

export interface ValuesQuery {
  readonly subject: string
  readonly starts: readonly string[]
}

/** One subject's entry in the raw vector from each start. */
export interface Values {
  readonly trust: number[]
  readonly distrust: number[]
}

const MAX_CHANGE = 1e-14

function entryOf({ subjects, values, trustAt, distrustAt, endsAt }: Row, isTrust: boolean, subject: number): number {
  let sum = 0
  for (let k = isTrust ? trustAt : distrustAt; k < (isTrust ? distrustAt : endsAt); k++) {
    if (subjects[k] === subject) sum += values[k]
  }
  return sum
}

/** Solves the equation backwards, from the subject, so that one solve serves any number of starts. */
export function valuesAt(
  table: RecordTable,
  { authors, rowAt, system }: Subgraph,
  subject: number,
  starts: number[],
): Values {
  const places = new Map(authors.map((author, place) => [author, place]))
  const solve = (column: 'trust' | 'distrust'): number[] => {
    const kept = column === 'trust' ? 1 - table.settings.damping : 0
    const emitted = Float64Array.from(authors, (author, place) => {
      const row = rowAt(place)
      return row ? entryOf(row, column === 'trust', subject) : author === subject ? kept : 0
    })
    const values = solveTransposed(system, emitted, { absolute: MAX_CHANGE })
    return starts.map((start) => values[places.get(start) as number])
  }
  return { trust: solve('trust'), distrust: solve('distrust') }
}
