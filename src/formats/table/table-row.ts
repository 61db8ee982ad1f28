import { quote } from '../../errors.js'
import { internAuthor } from '../../graph/subject.js'
import { normalName, saysUndirected } from '../columns.js'
import { NumberReader } from '../numbers.js'
import {
  countsBothWays,
  FROM,
  fault,
  type Interner,
  type ParserContext,
  type Role,
  type Row,
  TIME,
  VALUE,
} from '../row.js'
import { TimeReader, unitInName } from '../times.js'
import { namesTotal } from '../totals.js'
import { IdCache } from './id-cache.js'
import type { Layout } from './layout.js'
import { MAX_NUMBER_DIGITS } from './plain-rows.js'
import { sampleRows } from './sample.js'
import type { Scanner } from './scanner.js'

const ZERO = 48
const MINUS = 45
const POINT = 46
/** Up to this many digits, dividing by a power of ten rounds exactly as `Number` does. */
const MAX_EXACT_DIGITS = 15
const POWERS_OF_TEN = Float64Array.from({ length: MAX_EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`))
const ROUNDED_BY_SPREADSHEET = /^\d[.,]\d+E\+\d\d$/

/** The scanner's current row, by role. Plain ids and numbers are read straight from the bytes. */
export class TableRow implements Row {
  line: number
  /** For each role, the index of its cell, or -1. */
  readonly columns: Int32Array
  /** The cell that says whether a row is undirected, as in Gephi's tables, or -1. */
  readonly directionColumn: number
  isMutual: boolean
  private readonly scanner: Scanner
  private readonly layout: Layout
  private readonly context: ParserContext
  private readonly numbers: NumberReader
  private readonly times: TimeReader
  private readonly sampleHasValues: boolean
  /** The same bytes can mean another id inside quotes. */
  private readonly caches = [new IdCache(), new IdCache()]
  private pieceStart = 0
  private view: DataView = new DataView(new ArrayBuffer(0))

  constructor(scanner: Scanner, layout: Layout, context: ParserContext) {
    const { options } = context
    const { columns, delimiter, header, sample } = layout
    this.line = layout.line
    this.columns = Int32Array.from(columns)
    this.scanner = scanner
    this.layout = layout
    this.context = context
    this.isMutual = countsBothWays(layout.isSymmetric, context)
    this.directionColumn = header.findIndex(
      (name, at) => saysUndirected(name, sample[0]?.cells[at] ?? '') !== undefined,
    )
    const lookAhead = (role: Role) => (): string[] =>
      sampleRows(scanner.bytes, { start: this.pieceStart, line: 0 }, delimiter, Number.POSITIVE_INFINITY).map(
        ({ cells }) => cells[columns[role]] ?? '',
      )
    this.numbers = new NumberReader(options.decimal, delimiter !== ';', lookAhead(VALUE))
    for (const { cells } of sample) this.numbers.observe(cells[columns[VALUE]] ?? '')
    this.sampleHasValues = sample.some(({ cells }) => cells[columns[VALUE]])
    const timeUnit = options.timeUnit ?? unitInName(normalName(header[columns[TIME]] ?? ''))
    this.times = new TimeReader({ ...options, timeUnit }, lookAhead(TIME))
  }

  load(bytes: Buffer, start: number): void {
    this.pieceStart = start
    this.scanner.bytes = bytes
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  }

  /** Takes the current row's direction from `directionColumn`. */
  readDirection(): void {
    const column = this.directionColumn
    this.isMutual = countsBothWays(
      saysUndirected(this.layout.header[column], this.scanner.text(column)) === true,
      this.context,
    )
  }

  /** Whether a row with no value is worth an error or a notice. */
  get expectsValue(): boolean {
    const isChosen = this.context.options.valueColumn !== undefined
    return this.has(VALUE) && (this.layout.header.length > 0 || isChosen || this.sampleHasValues)
  }

  has(role: Role): boolean {
    return this.columns[role] >= 0
  }

  isBlank(role: Role): boolean {
    return !this.has(role) || this.scanner.isEmpty(this.columns[role])
  }

  text(role: Role): string {
    const text = this.has(role) ? this.scanner.text(this.columns[role]) : ''
    if (text === '') throw this.missing(role)
    if (role < VALUE && ROUNDED_BY_SPREADSHEET.test(text)) {
      this.context.notice('Some ids look like long numbers that a spreadsheet has rounded, as in 1.23E+17')
    }
    return text
  }

  intern(role: Role, ids: Interner): number {
    const scanner = this.scanner
    const cell = this.columns[role]
    if (scanner.isEmpty(cell)) throw this.missing(role)
    const bytes = scanner.bytes
    const start = scanner.starts[cell]
    const end = scanner.ends[cell]
    if (end - start <= MAX_NUMBER_DIGITS && (bytes[start] !== ZERO || end - start === 1)) {
      let number = 0
      let at = start
      for (; at < end; at++) {
        const digit = bytes[at] - ZERO
        if (digit >>> 0 > 9) break
        number = number * 10 + digit
      }
      if (at === end) return ids.internNumber(number)
    }
    const cache = this.caches[scanner.quoted[cell]]
    let index = cache.get(this.view, start, end)
    if (index < 0) {
      index = role === FROM ? internAuthor(ids, this.text(role)) : ids.intern(this.text(role))
      cache.set(bytes, start, end, index)
    }
    return index
  }

  value(): number | undefined {
    const scanner = this.scanner
    const cell = this.columns[VALUE]
    if (cell < 0) return undefined
    if (scanner.isEmpty(cell)) return this.absentValue(cell)
    const bytes = scanner.bytes
    const end = scanner.ends[cell]
    const isNegative = bytes[scanner.starts[cell]] === MINUS
    const start = scanner.starts[cell] + (isNegative ? 1 : 0)
    let number = 0
    let pointAt = -1
    for (let at = start; at < end; at++) {
      const digit = bytes[at] - ZERO
      if (digit >>> 0 <= 9) number = number * 10 + digit
      else if (bytes[at] === POINT && pointAt < 0 && this.numbers.takesPoint) pointAt = at
      else return this.unusualValue()
    }
    const digits = end - start - (pointAt < 0 ? 0 : 1)
    if (digits === 0 || digits > MAX_EXACT_DIGITS) return this.unusualValue()
    if (pointAt >= 0) number /= POWERS_OF_TEN[end - pointAt - 1]
    return isNegative ? 0 - number : number
  }

  time(): number | undefined {
    const text = this.has(TIME) ? this.scanner.text(this.columns[TIME]) : ''
    return text === '' ? undefined : this.times.read(text)
  }

  private unusualValue(): number {
    const { schema } = this.context
    const text = this.text(VALUE)
    const { header, sample } = this.layout
    if (header.length === 0 && this.line === sample[0]?.line && !schema.isValue(text)) {
      const hasNoValues =
        sample.length > 1 && !sample.some(({ cells }) => schema.isValue(cells[this.columns[VALUE]] ?? ''))
      if (schema.hasFlags && hasNoValues) {
        throw fault(
          `The value ${quote(text)} is not a finite number. To count each row as 1, add --value-column none. ` +
            'If a row lists several subjects, add --input-format adjacency',
        )
      }
      const fix = schema.hasFlags ? 'add --header' : `call them "id" and "${schema.labels[VALUE]}"`
      throw fault(`The value ${quote(text)} is not a finite number. If this line names the columns, ${fix}`)
    }
    return this.numbers.read(text, schema.labels[VALUE])
  }

  /** A list with no header may leave a value out, but an empty cell in a column of values is a gap. */
  private absentValue(cell: number): undefined {
    if (!this.expectsValue) return undefined
    const isNamed = this.layout.header.length > 0 || this.context.options.valueColumn !== undefined
    if (isNamed || cell < this.scanner.written) throw this.missing(VALUE)
    if (this.context.schema.hasFlags)
      this.context.notice(
        'Some rows have no value, and each of them counts as 1. For an adjacency list, add --input-format adjacency',
      )
    return undefined
  }

  private missing(role: Role): Error {
    const { schema } = this.context
    const cells = this.scanner.roughCells()
    const isFirst = this.line === this.layout.sample[0]?.line
    let hint = ''
    if (cells.some(namesTotal)) hint = '. If this is a row of totals, remove it'
    else if (isFirst && cells[0] === '') hint = '. If this row holds units or notes, remove it'
    else if (cells.length === 1 && isFirst && schema.hasFlags)
      hint = '. Cells are split at commas, tabs, semicolons, bars or spaces; --delimiter names another mark'
    return fault(`The ${schema.labels[role]} is missing from the row ${this.scanner.quoteRow()}${hint}`)
  }
}
