// Tells the header, and any title above it, from the data.
import { columnsByName, hasRequired, isPosition, isUsualName } from '../columns.js'
import { isNumber } from '../numbers.js'
import { columnChoices, type ParserContext, VALUE } from '../row.js'
import { isDate } from '../times.js'
import { type SampleRow, usualWidth } from './sample.js'

const MAX_TITLE_ROWS = 30
const NO_NUMBER = /^[+-]?(?:nan|inf|infinity|n\/?a|null|none|nil|undefined|true|false|#.*|\W*)$/i

function recurs(cell: string, rows: readonly SampleRow[]): boolean {
  return rows.some(({ cells }) => cells.includes(cell))
}

/** Whether these cells name every column that is needed, by their usual names or as the flags do. */
export function namesColumns(cells: readonly string[], below: readonly SampleRow[], context: ParserContext): boolean {
  const { schema, options } = context
  const columns = columnsByName(cells, schema, options)
  const choices = columnChoices(options)
  const named = columns.filter((column, role) => column >= 0 && !isPosition(choices[role] ?? ''))
  if (named.length === 0 || !hasRequired(columns, schema)) return false
  if (named.length > 2) return true
  // `from,to,5` is a rating, and so is `i,j` among ids that are letters.
  if (cells.some((cell) => isNumber(cell) || isDate(cell))) return false
  if (named.length === 1 && columns[VALUE] < 0 && 2 * named.length < cells.length && schema.hasFlags) {
    return !below.some((row) => row.cells.length === cells.length && row.cells.every((cell) => !isNumber(cell)))
  }
  return !named.some((column) => (cells[column].length === 1 || named.length === 1) && recurs(cells[column], below))
}

/** The index of the row that names the columns, or -1. */
export function findNamedHeader(rows: readonly SampleRow[], context: ParserContext): number {
  const width = usualWidth(rows.slice(-Math.ceil(rows.length / 2)))
  let fullRows = 0
  for (let at = 0; at < Math.min(rows.length, MAX_TITLE_ROWS) && fullRows < 3; at++) {
    const { cells } = rows[at]
    const isWideEnough = 2 * cells.length > width || at === rows.length - 1
    if (isWideEnough && namesColumns(cells, rows.slice(at + 1), context)) return at
    if (cells.length < width || cells.includes('')) continue
    // A header cannot follow data. In a narrow table, a line such as `Exported,2024` only looks like data.
    fullRows += width > 2 && cells.some(isNumber) ? 3 : 1
  }
  return -1
}

/** How many rows at the top are a title: one cell each, where the rows below need more. */
export function countTitleRows(rows: readonly SampleRow[], { schema }: ParserContext): number {
  const count = rows.findIndex(({ cells }) => cells.filter(Boolean).length > 1)
  if (count <= 0 || schema.required.length < 2) return 0
  // A row with the wrong delimiter, or a lone id, is a fault and not a title.
  const isProse = ({ cells }: SampleRow): boolean => {
    const text = cells.join('')
    return (
      /\p{L}/u.test(text) &&
      !/[\t;|]/.test(text) &&
      !text
        .split(/[ ,]/)
        .slice(0, 2)
        .some((word) => recurs(word, rows.slice(count)))
    )
  }
  return rows.slice(0, count).every(isProse) ? count : 0
}

/** Whether the first row is a header in words that we do not know. `valueColumn` is where values would be. */
export function looksLikeHeader(rows: readonly SampleRow[], valueColumn: number, { schema }: ParserContext): boolean {
  const [{ cells }, ...below] = rows
  if (cells.some((cell) => isNumber(cell) || isDate(cell))) return false
  const usual = cells.filter((cell) => cell.length > 1 && isUsualName(cell, schema) && !recurs(cell, below))
  const valueName = cells[valueColumn]
  const namesValue = valueName !== undefined && !schema.isValue(valueName) && !NO_NUMBER.test(valueName)
  if (usual.length > 1 || (usual.length === 1 && namesValue)) return true
  if (below.length < 2 || cells.some((cell) => cell !== '' && recurs(cell, below))) return false
  if (cells.length > 1 && below.every((row) => row.cells.slice(0, 2).every(isNumber))) return true
  // Ids come up again in a real graph, and names of columns do not.
  const idsRecur = below.some((row, at) => recurs(row.cells[0], below.slice(at + 1)))
  return namesValue && idsRecur && below.every((row) => schema.isValue(row.cells[valueColumn] ?? ''))
}
