// Finds the row and column numbers that pandas and R write around a table, which would pass for ids.
import { isIndexName } from '../columns.js'
import { isNumber } from '../numbers.js'
import { choosesIds, type ParserContext } from '../row.js'
import { looksLikeUnixTime } from '../schemas.js'
import { isDate } from '../times.js'

type Rows = readonly (readonly string[])[]

/** Whether these are `first`, `first + 1` and so on. */
export function countsFrom(first: number, cells: readonly string[]): boolean {
  return cells.length > 0 && cells.every((cell, at) => cell === String(first + at))
}

function isWhole(cell: string | undefined): boolean {
  return /^\d+(?:\.0)?$/.test(cell ?? '')
}

function isText(cell: string | undefined): boolean {
  return cell !== undefined && cell !== '' && !isNumber(cell) && !isDate(cell)
}

/** Whether the first row is the names that pandas or R make up: `0,1,2` or `V1,V2,V3`, or any above row numbers. */
export function isMadeUpHeader([cells, ...below]: Rows, delimiter: string, { schema, notice }: ParserContext): boolean {
  if (below.length === 0) return false
  if (cells[0] === '' && cells.length > 1 && below.every((row) => row[0] !== '' && row.length <= cells.length)) {
    const names = cells.filter((name) => !isIndexName(name))
    if (countsFrom(0, names) || (!names.some(isNumber) && below.every((row) => isWhole(row[0])))) return true
  }
  if (cells.length < 2) return false
  const ids = below.flatMap((row) => row.slice(0, schema.hasFlags ? 2 : 1))
  const stem = /^(V|X|[Cc]ol(?:umn)?_?|_c)[01]$/.exec(cells[0])?.[1]
  if (stem)
    return (
      cells.every((name) => name.startsWith(stem)) &&
      !ids.some((id) => id.startsWith(stem) && isWhole(id.slice(stem.length)))
    )
  if (!countsFrom(0, cells)) return false
  if (ids.every(isText) || (!schema.hasFlags && below.every((row) => isText(row[0])))) return true
  // Among ids that are numbers, `0,1,2` could be either. It is likelier a rating where other ids are as small.
  if (delimiter === ' ' || !schema.hasFlags) return false
  const standsApart = ids.every((id) => !isWhole(id) || Number(id) > 2)
  if (standsApart && cells.length > 2) return true
  if (standsApart || (cells.length > 2 && delimiter === ',')) {
    notice(`The first row, ${cells.join()}, is read as a rating. If it numbers the columns, add --header`)
  }
  return false
}

/** Whether the header lacks a name for a first column of row numbers, as R's `write.table` leaves it. */
export function lacksIndexName([header, ...below]: Rows, delimiter: string, isQuoted: boolean): boolean {
  if (below.length === 0 || header.length < 2 || header[0] === '' || header.some(isNumber)) return false
  if (!below.every((row) => row.length === header.length + 1 && isWhole(row[0]))) return false
  const numbers = below.map((row) => row[0])
  if (isQuoted && delimiter === ' ') return new Set(numbers).size === numbers.length
  if (!countsFrom(1, numbers)) return false
  return (
    below.every((row) => isText(row[1]) && isText(row[2])) ||
    (/\s/.test(delimiter) && header.length > 2 && below.length > 1)
  )
}

/** How many columns at the left number the rows. */
export function countIndexColumns(header: readonly string[], rows: Rows, context: ParserContext): number {
  if (header.length === 0) return hasBareIndex(rows, context) ? 1 : 0
  const isIndex = (column: number): boolean => {
    const cells = rows.map((row) => row[column])
    if (!isIndexName(header[column]) || header.length - column <= 2) return false
    // Rows that were filtered, sorted or joined keep their old numbers.
    if (/^$|^Unnamed/.test(header[column])) return cells.every(isWhole) || header.length - column > 3
    return countsFrom(0, cells) || countsFrom(1, cells)
  }
  let count = 0
  while (count < header.length && isIndex(count)) count++
  return count
}

/** With no header, only the numbers themselves can tell. */
function hasBareIndex(rows: Rows, { schema, options, notice }: ParserContext): boolean {
  const numbers = rows.map((row) => row[0])
  if (!schema.hasFlags || choosesIds(options) || options.valueColumn || rows.length < 2) return false
  if (!(countsFrom(0, numbers) || countsFrom(1, numbers)) || rows.some((row) => row.length < 3)) return false
  const hasValues =
    rows.length > 2 && !options.timeColumn && rows.every((row) => isNumber(row[3] ?? '') && !looksLikeUnixTime(row[3]))
  // The two columns of ids are those that have more in common.
  const shared = (column: number): number => {
    const next = new Set(rows.map((row) => row[column + 1]))
    return new Set(rows.map((row) => row[column]).filter((cell) => next.has(cell))).size
  }
  if (rows.every((row) => isText(row[1]) && isText(row[2])) || (hasValues && shared(1) > shared(0))) {
    notice('The first column is taken for row numbers. If it gives the authors, add --from-column 1')
    return true
  }
  if (hasValues || rows.length >= 10) {
    const flags = `--from-column 2 --to-column 3 --value-column ${rows[0].length > 3 ? 4 : 'none'} --time-column none`
    notice(`The first column is read as authors. If it numbers the rows, add ${flags}`)
  }
  return false
}
