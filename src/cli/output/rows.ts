import { printable } from '../../errors.js'
import { toCsvCell } from '../../formats/cell.js'
import { printJson, printText } from './streams.js'

export const OUTPUT_FORMATS = ['table', 'csv', 'json'] as const
export type OutputFormat = (typeof OUTPUT_FORMATS)[number]

/** A field of the rows, or a heading with a way to get its cell. */
export type Column<Row> = (keyof Row & string) | { heading: string; cell: (row: Row, index: number) => unknown }

/** The rows printed at once: few enough that their strings are freed by a minor garbage collection. */
const ROWS_PER_WRITE = 512
/** Formatting is most of the cost of a long table, so a column of numbers is sized by this many rows at each end. */
const MEASURED_ROWS = 1000
/** One long id should not push every other row's numbers off the screen. A peer id has 52 characters. */
const MAX_PADDED_WIDTH = 64
const PLAIN = /^[ -~]*$/
const ZERO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}]/u
const DOUBLE_WIDTH = /[\p{sc=Han}\p{sc=Hangul}\u3000-\u30ff\uff01-\uff60\p{Emoji_Presentation}]/u

/** Prints rows as a table or CSV with the given columns, or whole as the JSON `{[key]: rows}`. */
export function printRows<Row>(
  key: string,
  rows: readonly Row[],
  columns: readonly Column<Row>[],
  format: OutputFormat,
): void {
  if (format === 'json') printJson({ [key]: rows })
  else if (format === 'csv') printCsv(rows, columns)
  else printTable(rows, columns)
}

/** Prints one object: as a name and a value on each line, as one CSV row, or as JSON. */
export function printFields(fields: object, format: OutputFormat): void {
  const record = fields as Record<string, unknown>
  const names = Object.keys(record).filter((name) => record[name] !== undefined)
  if (format === 'json') printJson(fields)
  else if (format === 'csv') printCsv([record], names)
  else {
    const width = Math.max(...names.map((name) => name.length))
    printLines(names.length, (row) => `${printable(names[row]).padEnd(width)}  ${tableCell(record[names[row]])}`)
  }
}

/**
 * The same text as `String` gives, in half the time, since `String` caches its results and so slows garbage collection.
 */
function allDigits(value: number): string {
  return Number.isFinite(value) ? JSON.stringify(value) : String(value)
}

/** Six significant digits, for reading. CSV and JSON keep every digit. */
export function formatNumber(value: number): string {
  if (Number.isSafeInteger(value) || !Number.isFinite(value)) return allDigits(value)
  if (Math.abs(value) < 1e-4) return value.toExponential(5)
  const text = value.toPrecision(6)
  return text.endsWith('0') ? String(Number(text)) : text
}

function headingOf<Row>(column: Column<Row>): string {
  return typeof column === 'string' ? column : column.heading
}

function cellOf<Row>(column: Column<Row>, row: Row, index: number): unknown {
  return typeof column === 'string' ? row[column] : column.cell(row, index)
}

function textOf(value: unknown): string {
  if (value === undefined || value === null) return ''
  if (Array.isArray(value)) return value.map(textOf).join(' ')
  return typeof value === 'object' ? JSON.stringify(value) : String(value)
}

function tableCell(value: unknown): string {
  if (typeof value === 'number') return formatNumber(value)
  const text = textOf(value)
  return PLAIN.test(text) ? text : printable(text)
}

function widthOf(text: string): number {
  if (PLAIN.test(text)) return text.length
  let width = 0
  for (const character of text) width += ZERO_WIDTH.test(character) ? 0 : DOUBLE_WIDTH.test(character) ? 2 : 1
  return width
}

function printLines(count: number, lineAt: (index: number) => string): void {
  for (let start = 0; start < count && process.stdout.writable; start += ROWS_PER_WRITE) {
    let text = ''
    for (let index = start; index < Math.min(count, start + ROWS_PER_WRITE); index++) text += `${lineAt(index)}\n`
    printText(text)
  }
}

function printCsv<Row>(rows: readonly Row[], columns: readonly Column<Row>[]): void {
  printText(`${columns.map((column) => toCsvCell(headingOf(column))).join(',')}\n`)
  printLines(rows.length, (index) => {
    let line = ''
    for (let at = 0; at < columns.length; at++) {
      const value = cellOf(columns[at], rows[index], index)
      line += (at === 0 ? '' : ',') + (typeof value === 'number' ? allDigits(value) : toCsvCell(textOf(value)))
    }
    return line
  })
}

function measure<Row>(rows: readonly Row[], column: Column<Row>): { width: number; alignsRight: boolean } {
  let width = widthOf(printable(headingOf(column)))
  let alignsRight = false
  for (let index = 0; index < rows.length; index++) {
    if (alignsRight && index === MEASURED_ROWS) index = Math.max(index, rows.length - MEASURED_ROWS)
    const value = cellOf(column, rows[index], index)
    if (typeof value === 'number') alignsRight = true
    width = Math.max(width, widthOf(tableCell(value)))
  }
  return { width: Math.min(width, MAX_PADDED_WIDTH), alignsRight }
}

function printTable<Row>(rows: readonly Row[], columns: readonly Column<Row>[]): void {
  const sizes = columns.map((column) => measure(rows, column))
  const spaces = Array.from({ length: MAX_PADDED_WIDTH + 1 }, (_, count) => ' '.repeat(count))
  printLines(rows.length + 1, (lineIndex) => {
    let line = ''
    for (let at = 0; at < columns.length; at++) {
      const { alignsRight, width } = sizes[at]
      const value = lineIndex === 0 ? headingOf(columns[at]) : cellOf(columns[at], rows[lineIndex - 1], lineIndex - 1)
      const cell = tableCell(value)
      const padding = spaces[Math.max(width - (typeof value === 'number' ? cell.length : widthOf(cell)), 0)]
      if (at > 0) line += '  '
      line += alignsRight ? padding + cell : at === columns.length - 1 ? cell : cell + padding
    }
    return line
  })
}
