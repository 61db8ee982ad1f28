import { quote } from '../../errors.js'
import { MAX_LINES, MAX_ROW_BYTES, overLimit, rowTooLong } from '../limits.js'
import { FROM, fault, type Parser, type ParserContext, TO, VALUE } from '../row.js'
import { findLayout, type Layout } from './layout.js'
import { MatrixBody } from './matrix.js'
import { PlainRows } from './plain-rows.js'
import { commentKind } from './sample.js'
import { nextLine, Scanner, SPACE, TAB, wholeLines } from './scanner.js'
import { TableRow } from './table-row.js'

/** Reads CSV, TSV, edge lists, adjacency lists and matrices. */
export class TableParser implements Parser {
  private readonly context: ParserContext
  private readonly cursor = { line: 1 }
  private body: TableBody | MatrixBody | undefined

  constructor(context: ParserContext) {
    this.context = context
  }

  get line(): number {
    return (this.body?.row ?? this.cursor).line
  }

  parse(given: Buffer, isLast: boolean): number {
    const bytes = wholeLines(given, isLast)
    let start = 0
    if (!this.body) {
      const layout = findLayout(bytes, this.context, this.cursor)
      if (!layout) return isLast ? given.length : 0
      this.body = 'labels' in layout ? new MatrixBody(layout, this.context) : new TableBody(layout, this.context)
      start = layout.start
    }
    const used = this.body.read(bytes, start)
    if (isLast && used < bytes.length) throw fault('A quote opens on this line and is never closed')
    return used
  }
}

class TableBody {
  readonly row: TableRow
  private readonly scanner: Scanner
  private readonly layout: Layout
  private readonly context: ParserContext
  private readonly isAdjacency: boolean
  /** The first cell of the header, as bytes, to notice cheaply when it comes again. */
  private readonly firstName: Buffer | undefined
  /** Neo4j's APOC exports nodes and relationships in one table. */
  private readonly hasNodeRows: boolean
  private readonly plainRows: PlainRows | undefined

  constructor(layout: Layout, context: ParserContext) {
    this.isAdjacency = context.options.inputFormat === 'adjacency'
    this.scanner = new Scanner(layout.delimiter, this.isAdjacency ? MAX_ROW_BYTES : undefined)
    this.layout = layout
    this.context = context
    this.firstName = layout.header.length > 1 ? Buffer.from(layout.header[0]) : undefined
    this.row = new TableRow(this.scanner, layout, context)
    this.plainRows = this.plainReader()
    this.hasNodeRows = layout.header.includes('_labels') && layout.header.includes('_start')
  }

  /** Passes on each whole row, and returns where it stopped. */
  read(bytes: Buffer, from: number): number {
    const { row } = this
    const scanner = this.scanner
    const { width } = this.layout
    const { onRow } = this.context
    const isOrdinary = !this.hasNodeRows && row.directionColumn < 0
    row.load(bytes, from)
    let start = from
    while (start < bytes.length) {
      start = this.readPlainRows(bytes, start)
      if (start === bytes.length) break
      const comment = commentKind(bytes, start)
      if (comment !== undefined && (comment === 'sure' || !this.startsWithId(bytes, start))) {
        start = nextLine(bytes, start)
        row.line++
        continue
      }
      const end = scanner.scan(start)
      if (end < 0) break
      if (end - start > MAX_ROW_BYTES) throw rowTooLong()
      if (scanner.count > width) throw this.tooWide()
      if (scanner.count > 0 && !this.repeatsHeader()) {
        if (this.isAdjacency) this.readNeighbours()
        else if (isOrdinary) onRow(row)
        else this.readExportedRow()
      }
      row.line += 1 + scanner.innerLines
      start = end
    }
    if (row.line > MAX_LINES) throw overLimit(`There are more than ${MAX_LINES} lines, the limit`)
    return start
  }

  private plainReader(): PlainRows | undefined {
    const { columns, delimiter, header, width } = this.layout
    const { plainSinkFor } = this.context
    const { expectsValue } = this.row
    const isInOrder = columns[FROM] === 0 && columns[TO] === 1 && (!expectsValue || (columns[VALUE] === 2 && width > 2))
    // A header of numbers could come again.
    if (
      !plainSinkFor ||
      !isInOrder ||
      this.row.directionColumn >= 0 ||
      this.isAdjacency ||
      /[-\d]/.test(delimiter) ||
      /^\d+$/.test(header[0])
    )
      return undefined
    const mark = delimiter.charCodeAt(0)
    return new PlainRows(mark, mark === SPACE ? TAB : mark, expectsValue, plainSinkFor(this.row.isMutual))
  }

  private readPlainRows(bytes: Buffer, start: number): number {
    const plain = this.plainRows
    if (plain === undefined) return start
    try {
      return plain.read(bytes, start)
    } finally {
      this.row.line += plain.count
    }
  }

  /** A graph tool's row may describe a node, or give its own direction. */
  private readExportedRow(): void {
    const { row } = this
    if (this.hasNodeRows && row.isBlank(FROM) && row.isBlank(TO)) return
    if (row.directionColumn >= 0) row.readDirection()
    this.context.onRow(row)
  }

  /** A row with one id alone has no subject. */
  private readNeighbours(): void {
    const { row } = this
    const scanner = this.scanner
    row.columns[FROM] = 0
    for (let cell = Math.min(scanner.count - 1, 1); cell < scanner.count; cell++) {
      row.columns[TO] = cell === 0 ? -1 : cell
      this.context.onRow(row)
    }
  }

  /** `#name,...` is an id in a table with a header, where comments are rare, and a comment in a bare list. */
  private startsWithId(bytes: Buffer, start: number): boolean {
    const { delimiter, header } = this.layout
    const { schema, notice } = this.context
    const cellCount = bytes.toString('latin1', start, nextLine(bytes, start)).split(delimiter).length
    if (cellCount < Math.max(header.length, schema.required.length)) return false
    const isId = header.length > 0 && delimiter !== ' '
    notice(
      isId
        ? 'Rows that start with # or % are read as data. To make one a comment, put a space after the mark'
        : 'Lines that start with # or % are skipped as comments. To keep such an id, put it in quotes',
    )
    return isId
  }

  /** Files that were joined end to end have their header more than once. */
  private repeatsHeader(): boolean {
    const name = this.firstName
    if (name === undefined) return false
    const { bytes, starts, ends, count } = this.scanner
    // Compared from the end, as a byte-order mark may come first.
    for (let back = 1; back <= name.length; back++) {
      if (ends[0] - back < starts[0] || bytes[ends[0] - back] !== name[name.length - back]) return false
    }
    const { header } = this.layout
    if (count !== header.length || !this.scanner.roughCells().every((cell, at) => cell === header[at])) return false
    this.context.notice('The header comes more than once, and its repeats are skipped')
    return true
  }

  private tooWide(): Error {
    const { delimiter, header, width } = this.layout
    const metis = this.layout.sample.every(({ cells }) => /^\d*$/.test(cells.join('')))
      ? ', and METIS --input-format metis'
      : ''
    const adjacency =
      this.context.schema.hasFlags && header.length === 0
        ? `; an adjacency list needs --input-format adjacency${metis}`
        : ''
    return fault(
      `The row ${this.scanner.quoteRow()} has ${this.scanner.count} cells, but ${header.length > 0 ? 'the header has' : 'the others have'} ` +
        `${header.length || width}. A cell that holds ${delimiter === ' ' ? 'a space' : quote(delimiter)} needs quotes${adjacency}`,
    )
  }
}
