// Tells the header, and any title above it, from the data.
import { columnsByName, hasRequired, isPosition, isUsualName } from '../columns.js'
import { isNumber } from '../numbers.js'
import { columnChoices, type ParserContext, VALUE } from '../row.js'
import { isDate } from '../times.js'
import { type SampleRow, usualWidth } from './sample.js'

const MAX_TITLE_ROWS = 30
/** How many columns are searched for ids. */
const ID_COLUMNS = 8
const NO_NUMBER = /^[+-]?(?:nan|inf|infinity|n\/?a|null|none|nil|undefined|true|false|#.*|\W*)$/i

function recurs(cell: string, rows: readonly SampleRow[]): boolean {
  return rows.some(({ cells }) => cells.lastIndexOf(cell, ID_COLUMNS - 1) >= 0)
}

/** `i`, `node1` and `userA` are usual names of columns, unless the rows below have such ids. */
function isLikeTheIds(name: string, below: readonly SampleRow[]): boolean {
  if (name.length === 1) return recurs(name, below)
  const stem = /^((?:node|user|id).?)[\dab]$/i.exec(name)?.[1]
  return stem !== undefined && below.some(({ cells }) => cells.slice(0, ID_COLUMNS).some((id) => id.startsWith(stem)))
}

/** Whether these cells name every column that is needed, by their usual names or as the flags do. */
export function namesColumns(cells: readonly string[], below: readonly SampleRow[], context: ParserContext): boolean {
  const { schema, options } = context
  const columns = columnsByName(cells, schema, options)
  const choices = columnChoices(options)
  const named = columns.filter((column, role) => column >= 0 && !isPosition(choices[role] ?? ''))
  if (named.length === 0 || !hasRequired(columns, schema)) return false
  const lastNeeded = Math.max(...schema.required.map((role) => (role === VALUE ? 0 : columns[role])))
  // The words of a title may be names too, as in "Ratings from May to June".
  if (below.length > 0 && below.every((row) => row.cells.length <= lastNeeded)) return false
  if (named.length > 2 && columns[VALUE] >= 0) return true
  // `from,to,5` is a rating.
  if (cells.some((cell) => isNumber(cell) || isDate(cell))) return false
  return !named.some((column) => isLikeTheIds(cells[column], below))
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

/** How many rows at the top are a title: words alone, and fewer cells than the rows below. */
export function countTitleRows(rows: readonly SampleRow[], { schema }: ParserContext): number {
  if (schema.required.length < 2) return 0
  const width = usualWidth(rows.slice(rows.length >> 1))
  // A header may leave the column of row numbers unnamed.
  const count = rows.findIndex(
    ({ cells }) => cells.filter((cell, at) => cell !== '' || (at === 0 && width > 2)).length >= width,
  )
  const table = rows.slice(count)
  // A row with the wrong delimiter or a missing cell is a fault, and not a title.
  const isTitle = ({ cells }: SampleRow): boolean => {
    const text = cells.filter(Boolean).join(' ')
    const hasOneCell = cells.filter(Boolean).length === 1
    const firstWords = text.split(/[ ,]/, 2)
    if (!/\p{L}/u.test(text) || /[\t;|]/.test(text) || firstWords.some((word) => recurs(word, table))) return false
    // A header may be one name short.
    if (width > 3 && cells.length === width - 1 && cells.some((cell) => schema.names[VALUE].includes(cell)))
      return false
    return hasOneCell || (!firstWords.some(isNumber) && table.every((row) => isNumber(row.cells[0])))
  }
  return count > 0 && rows.slice(0, count).every(isTitle) ? count : 0
}

/** Whether the first row is a header in words that we do not know. `valueColumn` is where values would be. */
export function looksLikeHeader(rows: readonly SampleRow[], valueColumn: number, { schema }: ParserContext): boolean {
  const [{ cells }, ...below] = rows
  if (cells.some((cell) => isNumber(cell) || isDate(cell))) return false
  const usual = cells.filter((cell) => cell.length > 1 && isUsualName(cell, schema) && !isLikeTheIds(cell, below))
  const valueName = cells[valueColumn]
  const namesValue = valueName !== undefined && !schema.isValue(valueName) && !NO_NUMBER.test(valueName)
  if (usual.length > 1 || (usual.length === 1 && namesValue)) return true
  // A column of values that has lost its ids is not a list of ids.
  const isLoneValueName = cells.length === 1 && schema.names[VALUE].includes(cells[0]) && cells[0].length > 1
  if (isLoneValueName && below.length > 0 && below.every((row) => schema.isValue(row.cells[0]))) return true
  if (below.length < 2 || cells.some((cell) => cell !== '' && recurs(cell, below))) return false
  if (cells.length > 1 && below.every((row) => row.cells.slice(0, 2).every(isNumber))) return true
  // Ids come up again in a real graph, and names of columns do not.
  const idsRecur = below.some((row, at) => recurs(row.cells[0], below.slice(at + 1)))
  return namesValue && idsRecur && below.every((row) => schema.isValue(row.cells[valueColumn] ?? ''))
}
