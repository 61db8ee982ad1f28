// Adjacency matrices: the cell in row `a` and column `b` is the rating that `a` gives `b`.
import { quote } from '../../errors.js'
import { isUsualName } from '../columns.js'
import { JsonRow } from '../json/json-row.js'
import { anyNumber, isNumber } from '../numbers.js'
import { choosesIds, fault, type ParserContext } from '../row.js'
import { EDGES } from '../schemas.js'
import { namesTotal } from '../totals.js'
import { namesColumns } from './header.js'
import { countsFrom } from './row-numbers.js'
import { commentKind, type Place, SAMPLE_ROWS, type SampleRow } from './sample.js'
import { nextLine, Scanner } from './scanner.js'

/** Its place is where the first row of numbers starts. */
export interface MatrixLayout extends Place {
  delimiter: string
  /** The id of each column. */
  labels: readonly string[]
  /** Whether each row starts with its id. Otherwise row `i` has the id of column `i`. */
  hasRowLabels: boolean
}

type Rows = readonly (readonly string[])[]

/** What to say of a file that is taken for a matrix. */
export const MATRIX_NOTICE =
  'Reading it as a matrix in which each row rates the columns. If each row is one rating, add --from-column, --to-column and --value-column'

/** Whether a cell of a matrix gives no rating. */
export function isEmptyCell(cell: string): boolean {
  return cell === '' || cell === '0' || cell === 'NA' || anyNumber(cell) === 0
}

function isCell(cell: string): boolean {
  return isEmptyCell(cell) || isNumber(cell)
}

/** Whether a file that starts with these rows could have `count` in all. */
function hasRowCount(rows: Rows, count: number): boolean {
  return rows.length === count || (rows.length >= SAMPLE_ROWS - 1 && rows.length < count)
}

/** Whether these first rows, with no labels, are a square of numbers that is unlikely to be a list of ratings. */
export function isBareMatrix(rows: Rows): boolean {
  const size = rows[0]?.length ?? 0
  if (size < 3 || !hasRowCount(rows, size)) return false
  if (!rows.every((row) => row.length === size && row.every(isNumber))) return false
  return size > 4 || rows.every((row, at) => isEmptyCell(row[at]))
}

/** Whether rows that start with their ids are a matrix under these labels. `corner` is the cell above the ids. */
export function isLabelledMatrix(corner: string, labels: readonly string[], rows: Rows): boolean {
  const ids = rows.map((row) => row[0])
  if (labels.length < 2 || isNumber(corner) || new Set(ids).size < Math.max(ids.length, 1)) return false
  const cells = rows.flatMap((row) => row.slice(1))
  const badCells = cells.filter((cell) => !isCell(cell)).length
  const known = new Set(labels)
  const shared = ids.filter((id) => known.has(id)).length
  // Where the ids clearly match, a cell that is not a number is a fault in a matrix, and reading it says so.
  const mayHaveFaults = shared > 2 && !labels.some(isNumber) && 3 * badCells < cells.length
  if (rows.some((row) => row.length > labels.length + 1) || (badCells > 0 && !mayHaveFaults)) return false
  // pandas numbers the rows and columns of any table so.
  if (labels[0].startsWith('Unnamed: ')) return false
  if (countsFrom(0, labels)) {
    return labels.length > 4
      ? hasRowCount(rows, labels.length)
      : ids.length === labels.length && rows.every((row, at) => isEmptyCell(row[at + 1] ?? ''))
  }
  if (shared > 1 && 2 * shared >= ids.length) return true
  if (labels.some((label) => label.length > 1 && isUsualName(label, EDGES))) return false
  return corner === '' && (!ids.some(isNumber) || (labels.length > 4 && labels.every(isNumber)))
}

/** The layout of a matrix, where the flags ask for one or the first rows look like one. */
export function findMatrix(
  sample: readonly SampleRow[],
  delimiter: string,
  context: ParserContext,
): MatrixLayout | undefined {
  const { schema, options, notice } = context
  const isAsked = options.inputFormat === 'matrix'
  if (sample.length === 0 || !schema.hasFlags) return undefined
  const rows = sample.map((row) => row.cells)
  const [top, ...below] = rows
  if (!isAsked && (options.inputFormat || choosesIds(options) || namesColumns(top, sample.slice(1), context)))
    return undefined
  const width = Math.max(...below.map((row) => row.length))
  const { start, line } = sample[0]
  let layout: MatrixLayout | undefined
  // R writes no cell above the rows' ids.
  const [corner, ...labels] = width > top.length && top[0] !== '' ? ['', ...top] : top
  const isSquare = width === top.length && top[0] !== '' && below.every((row) => row.every(isCell))
  const hasTopLabels = isSquare && (options.header ?? (!top.some(isNumber) || countsFrom(0, top)))
  if (
    options.header !== false &&
    isLabelledMatrix(corner, labels, below) &&
    (corner === top[0] || below.every((row) => top.includes(row[0])))
  ) {
    layout = { ...sample[0].next, delimiter, labels, hasRowLabels: true }
  } else if (hasTopLabels && (isAsked ? below.length <= top.length : isBareMatrix(below))) {
    layout = { ...sample[0].next, delimiter, labels: top, hasRowLabels: false }
  } else if (isAsked ? width <= top.length && top.every(isNumber) : !options.header && isBareMatrix(rows)) {
    layout = { start, line, delimiter, labels: top.map((_, at) => String(at)), hasRowLabels: false }
  } else if (isAsked) layout = { ...sample[0].next, delimiter, labels, hasRowLabels: true }
  if (layout && !isAsked) notice(MATRIX_NOTICE)
  return layout
}

/** Passes on a row for each cell that is not empty or 0. */
export class MatrixBody {
  readonly row: JsonRow
  private readonly scanner: Scanner
  private rowCount = 0

  constructor(
    private readonly layout: MatrixLayout,
    private readonly context: ParserContext,
  ) {
    this.scanner = new Scanner(layout.delimiter)
    this.row = new JsonRow(context, layout.delimiter !== ';')
    this.row.line = layout.line
    this.row.isMutual = context.options.undirected === true
    const { labels } = layout
    if (new Set(labels).size < labels.length) throw fault('Two columns of the matrix have the same id')
  }

  /** Reads each whole row, and returns where it stopped. */
  read(bytes: Buffer, from: number): number {
    const { scanner, row } = this
    scanner.bytes = bytes
    let start = from
    while (start < bytes.length) {
      const isComment = commentKind(bytes, start) === 'sure'
      const end = isComment ? nextLine(bytes, start) : scanner.scan(start)
      if (end < 0) break
      if (!isComment && scanner.count > 0) this.readRow()
      row.line += 1 + (isComment ? 0 : scanner.innerLines)
      start = end
    }
    return start
  }

  private readRow(): void {
    const { scanner, row } = this
    const { labels, hasRowLabels } = this.layout
    const first = hasRowLabels ? 1 : 0
    const author = hasRowLabels ? scanner.text(0) : labels[this.rowCount++]
    if (author === undefined)
      throw fault('The matrix has more rows than columns. If each row is one rating, add --input-format table')
    if (namesTotal(author) && !labels.slice(0, -1).includes(author)) {
      throw fault(`${quote(author)} looks like a row of totals. Remove it, and any column of totals`)
    }
    if (scanner.count > first + labels.length || scanner.written < first + labels.length) {
      throw fault(
        `The row of ${quote(author)} has ${scanner.written - first} cells, but the matrix has ${labels.length} columns`,
      )
    }
    if (author === 'All' && labels.at(-1) === 'All') {
      this.context.notice('The row and column "All" are read as an id. If they are totals, remove them')
    }
    let hasRated = false
    for (let cell = first; cell < scanner.count; cell++) {
      const value = scanner.text(cell)
      if (isEmptyCell(value)) continue
      row.cells = [author, labels[cell - first], value]
      this.context.onRow(row)
      hasRated = true
    }
    row.cells = [author]
    if (!hasRated) this.context.onRow(row)
  }
}
