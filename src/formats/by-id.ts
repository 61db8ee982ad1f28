// Files with one id a row.
import { quote } from '../errors.js'
import { toSubject } from '../graph/subject.js'
import type { Verdict } from '../rank/options.js'
import { checkHeldRows } from './limits.js'
import type { ReadOptions, Source } from './options.js'
import { fault, type Row, type Schema, TO, VALUE } from './row.js'
import { scanRows } from './scan.js'
import { BLOCKS, ID_VALUES, VERDICTS, verdictOf } from './schemas.js'
import { TotalsGuard } from './totals.js'

export interface ValuesOptions extends ReadOptions {
  /** The value of an id that is listed alone. Without it, such a row is an error. */
  defaultValue?: number
}

async function readById<Value>(
  source: Source,
  schema: Schema,
  options: ReadOptions,
  valueIn: (row: Row) => Value | undefined,
): Promise<Map<string, Value>> {
  const values = new Map<string, Value>()
  await scanRows(source, schema, options, (row) => {
    const id = toSubject(row.text(TO))
    const value = valueIn(row)
    if (value === undefined) return
    const earlier = values.get(id) ?? value
    if (earlier !== value) throw fault(`${quote(id)} is listed twice, with ${quote(earlier)} and ${quote(value)}`)
    checkHeldRows(values.set(id, value).size)
  })
  return values
}

/** Rows of `id,value`, for pre-trust, a boundary or a start vector. The CSV or JSON of a result gives its scores. */
export function readValues(source: Source, options: ValuesOptions = {}): Promise<Map<string, number>> {
  const totals = new TotalsGuard()
  return readById(source, ID_VALUES, options, (row) => {
    const value = row.value() ?? options.defaultValue
    if (value === undefined) throw fault(`${quote(row.text(TO))} has no value. Each row must be id,value`)
    totals.check(row.text(TO), value)
    totals.add(value)
    return value
  })
}

/** Rows of `id,good` and `id,bad`. An id with no verdict has not been vetted yet, and is left out. */
export function readVerdicts(source: Source, options: ReadOptions = {}): Promise<Map<string, Verdict>> {
  return readById(source, VERDICTS, options, (row) => {
    if (row.isBlank(VALUE)) return undefined
    const verdict = verdictOf(row.text(VALUE))
    if (!verdict) throw fault(`The verdict ${quote(row.text(VALUE))} must be "good" or "bad"`)
    return verdict
  })
}

/** Rows of `id,block`. A block's name is any text. */
export function readBlocks(source: Source, options: ReadOptions = {}): Promise<Map<string, string>> {
  return readById(source, BLOCKS, options, (row) => row.text(VALUE).normalize('NFC'))
}
