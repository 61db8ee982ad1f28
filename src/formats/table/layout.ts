import { quote } from '../../errors.js'
import { type Columns, isPosition } from '../columns.js'
import { columnChoices, fault, listOf, type ParserContext, VALUE } from '../row.js'
import { chooseColumns } from './choose-columns.js'
import { findDelimiter } from './delimiter.js'
import { countTitleRows, findNamedHeader, looksLikeHeader, namesColumns } from './header.js'
import { findMatrix, type MatrixLayout } from './matrix.js'
import { isMadeUpHeader, lacksIndexName } from './row-numbers.js'
import { commentKind, type Place, SAMPLE_ROWS, type SampleRow, sampleRows, usualWidth } from './sample.js'
import { nextLine } from './scanner.js'

/** Its place is where the data starts. */
export interface Layout extends Place {
  delimiter: string
  /** Empty where the file has none. */
  header: readonly string[]
  columns: Columns
  /** No row may have text in more cells than this. */
  width: number
  /** The first rows of data. */
  sample: readonly SampleRow[]
  /** The file says that it lists each pair once, for both directions. */
  isSymmetric: boolean
}

/** Where the parser is, so that a fault found here has the right line. */
export interface Cursor {
  line: number
}

const DELIMITER_SAMPLE_BYTES = 2 ** 16

/** Reads the lines above the table: those to skip, comments, and Excel's `sep=`. */
function readPreamble(bytes: Buffer, skipLines: number): Place & { banner: string; separator?: string } {
  let banner = ''
  let separator: string | undefined
  let start = 0
  let line = 1
  for (; start < bytes.length; line++) {
    const end = nextLine(bytes, start)
    if (line > skipLines) {
      const text = bytes.toString('utf8', start, end)
      const declared = /^"?sep=([\t ,;|:])"?[\t,;]*[\r\n]/i.exec(text)?.[1]
      if (declared) separator = declared
      else if (commentKind(bytes, start) === 'sure') banner ||= text
      else if (text.trim() !== '') break
    }
    start = end
  }
  return { start, line, banner, separator }
}

/** SNAP and NumPy name the columns in the last comment above the data. */
function headerInComment(
  bytes: Buffer,
  delimiter: string,
  sample: readonly SampleRow[],
  context: ParserContext,
): string[] {
  if (sample.length === 0 || context.options.header === false) return []
  const above = bytes.toString('utf8', 0, sample[0].start).trimEnd()
  const lastLine = above.slice(Math.max(above.lastIndexOf('\n'), above.lastIndexOf('\r')) + 1)
  if (!/^[#%]/.test(lastLine)) return []
  const text = Buffer.from(`${lastLine.replace(/^[\s#%]+/, '')}\n`)
  const cells = sampleRows(text, { start: 0, line: 1 }, delimiter, 1)[0]?.cells ?? []
  return cells.length === usualWidth(sample) && namesColumns(cells, sample, context) ? cells : []
}

function matrixUnderTitle(
  rows: readonly SampleRow[],
  delimiter: string,
  context: ParserContext,
): MatrixLayout | undefined {
  const titles = findNamedHeader(rows, context) < 0 ? countTitleRows(rows, context) : 0
  return titles > 0 ? findMatrix(rows.slice(titles), delimiter, context) : undefined
}

function findHeader(
  rows: readonly SampleRow[],
  delimiter: string,
  context: ParserContext,
): { headerAt: number; dataAt: number } {
  const { schema, options } = context
  const named = options.header === false ? -1 : findNamedHeader(rows, context)
  if (named >= 0) return { headerAt: named, dataAt: named + 1 }
  const titles = options.header === false ? 0 : countTitleRows(rows, context)
  const table = rows.slice(titles)
  if (table.length === 0) return { headerAt: -1, dataAt: titles }
  const isChosenByName = columnChoices(options).some((choice) => choice && choice !== 'none' && !isPosition(choice))
  if (options.header ?? isChosenByName) return { headerAt: titles, dataAt: titles + 1 }
  const valueColumn = schema.byPosition(table.slice(1).map((row) => row.cells)).indexOf(VALUE)
  const cells = table.map((row) => row.cells)
  const isHeader =
    options.header !== false &&
    (isMadeUpHeader(cells, delimiter, context) || looksLikeHeader(table, valueColumn, context))
  if (!isHeader) return { headerAt: -1, dataAt: titles }
  const fix = schema.hasFlags && cells[0][0] !== '' ? '. If it is data, add --no-header' : ''
  context.notice(`Line ${table[0].line} is taken as the header: ${listOf(table[0].cells)}${fix}`)
  return { headerAt: titles, dataAt: titles + 1 }
}

/** Works out from the start of a file how its table is laid out. Undefined where these bytes hold no row. */
export function findLayout(bytes: Buffer, context: ParserContext, cursor: Cursor): Layout | MatrixLayout | undefined {
  const { options } = context
  const { banner, separator, ...top } = readPreamble(bytes, options.skipLines ?? 0)
  cursor.line = top.line
  if (top.start === bytes.length) return undefined
  const start = bytes.toString('latin1', top.start, top.start + DELIMITER_SAMPLE_BYTES)
  const nulAt = start.indexOf('\0')
  if (nulAt >= 0) {
    cursor.line += start.slice(0, nulAt).split(/\r\n?|\n/).length - 1
    throw fault('There is a NUL byte, so this is not a text file, or it is UTF-16 and needs --encoding utf-16le')
  }
  const sampleWith = (delimiter: string): SampleRow[] => sampleRows(bytes, top, delimiter, SAMPLE_ROWS)
  const delimiter = options.delimiter ?? separator ?? findDelimiter(sampleWith, start, context)
  const isSymmetric = /^% sym\b|^%%MatrixMarket.* symmetric|^# Undirected graph\b/i.test(banner)
  if (options.inputFormat === 'adjacency') {
    return {
      ...top,
      delimiter,
      header: [],
      columns: [0, 1, -1, -1],
      width: Number.POSITIVE_INFINITY,
      sample: [],
      isSymmetric,
    }
  }
  if (/^% bip\b/.test(banner)) context.notice('The file is bipartite, but equal ids on its two sides are read as one')

  const rows = sampleWith(delimiter)
  // The first row of a Matrix Market file gives its size.
  const isMatrix = banner.startsWith('%%MatrixMarket') && rows.length > 0
  const matrix = isMatrix
    ? undefined
    : (findMatrix(rows, delimiter, context) ?? matrixUnderTitle(rows, delimiter, context))
  if (matrix) return matrix
  const isQuoted = bytes[rows[1]?.start] === 34
  if (
    options.header !== false &&
    !isMatrix &&
    lacksIndexName(
      rows.map((row) => row.cells),
      delimiter,
      isQuoted,
    )
  ) {
    rows[0].cells.unshift('')
    if (!isQuoted)
      context.notice(
        'The header is one name short, so the first column is taken for row numbers. If it gives the authors, add --skip-lines 1 --from-column 1',
      )
  }
  const { headerAt, dataAt } = isMatrix ? { headerAt: -1, dataAt: 1 } : findHeader(rows, delimiter, context)
  const titles = headerAt >= 0 ? headerAt : isMatrix ? 0 : dataAt
  if (titles > 0)
    context.notice(`Skipped the title above line ${rows[titles].line}: ${quote(rows[0].cells.join(' ').trim())}`)
  const sample = rows.slice(dataAt)
  const header = rows[headerAt]?.cells ?? headerInComment(bytes, delimiter, sample, context)
  cursor.line = (rows[headerAt] ?? sample[0] ?? top).line
  const columns = chooseColumns(header, sample, context)
  const width = Math.max(header.length || usualWidth(sample), Math.max(...columns) + 1)

  const isNamedInComment = headerAt < 0 && header.length > 0
  const place = isNamedInComment ? sample[0] : (rows[dataAt - 1]?.next ?? top)
  return { start: place.start, line: place.line, delimiter, header, columns, width, sample, isSymmetric }
}
