import { quote } from '../../errors.js'
import { unguard } from '../cell.js'
import { decodeUtf8 } from '../input/encoding.js'
import { MAX_COLUMNS, overLimit } from '../limits.js'
import { fault } from '../row.js'

export const TAB = 9
export const LF = 10
export const CR = 13
export const SPACE = 32
const QUOTE = 34

/** Where the line after the one that holds `at` starts. The bytes must end with a line end. */
export function nextLine(bytes: Buffer, at: number): number {
  let end = at
  while (bytes[end] !== LF && bytes[end] !== CR) end++
  return bytes[end] === CR && bytes[end + 1] === LF ? end + 2 : end + 1
}

/** The bytes up to the last line end. A final CR waits, since an LF may follow it. */
export function wholeLines(bytes: Buffer, isLast: boolean): Buffer {
  if (isLast) return Buffer.concat([bytes, Buffer.of(LF)])
  let end = bytes.at(-1) === CR ? bytes.length - 1 : bytes.length
  while (end > 0 && bytes[end - 1] !== LF && bytes[end - 1] !== CR) end--
  return bytes.subarray(0, end)
}

/** Finds the cells of one row at a time, as places in the bytes. It makes no strings until asked. */
export class Scanner {
  /** Whole lines: the last byte is a line end, which stops every loop here. */
  bytes: Buffer = Buffer.alloc(0)
  starts = new Int32Array(16)
  ends = new Int32Array(16)
  quoted = new Uint8Array(16)
  /** Cells up to the last that is not empty. */
  count = 0
  /** Cells, with the empty ones at the end. */
  written = 0
  /** Line ends inside the row's quotes. */
  innerLines = 0
  private readonly delimiter: number
  /** Runs of blanks separate cells, and a tab does as well as a space. */
  private readonly otherDelimiter: number
  private readonly otherBlank: number
  private readonly maxCells: number

  constructor(delimiter: string, maxCells = MAX_COLUMNS) {
    this.delimiter = delimiter.charCodeAt(0)
    this.otherDelimiter = this.delimiter === SPACE ? TAB : this.delimiter
    this.otherBlank = this.delimiter === TAB ? SPACE : TAB
    this.maxCells = maxCells
  }

  /** Scans the row at `start`. Returns where the next begins, or -1 where a quote is still open at the end. */
  scan(start: number): number {
    const bytes = this.bytes
    const delimiter = this.delimiter
    const otherDelimiter = this.otherDelimiter
    const otherBlank = this.otherBlank
    let at = start
    let count = 0
    this.innerLines = 0
    for (let cell = 0; ; at++) {
      if (cell === this.starts.length) this.grow()
      let byte = bytes[at]
      while (byte === SPACE || byte === otherBlank) byte = bytes[++at]
      let first = at
      let end: number
      if (byte === QUOTE) {
        end = this.closingQuote(++first)
        if (end < 0) return -1
        at = this.afterQuote(end)
        this.quoted[cell] = 1
        byte = bytes[at]
      } else {
        while (byte !== delimiter && (byte > CR || (byte !== LF && byte !== CR && byte !== otherDelimiter))) {
          byte = bytes[++at]
        }
        end = at
        while (end > first && (bytes[end - 1] === SPACE || bytes[end - 1] === TAB)) end--
        this.quoted[cell] = 0
      }
      this.starts[cell] = first
      this.ends[cell++] = end
      if (end > first) count = cell
      if (byte === LF || byte === CR) {
        this.count = count
        this.written = delimiter === SPACE ? count : cell
        return byte === CR && bytes[at + 1] === LF ? at + 2 : at + 1
      }
    }
  }

  isEmpty(cell: number): boolean {
    return cell >= this.count || this.starts[cell] === this.ends[cell]
  }

  text(cell: number): string {
    return cell >= this.count ? '' : this.clean(cell, decodeUtf8(this.bytes, this.starts[cell], this.ends[cell]))
  }

  /** Every cell, even if it is not valid UTF-8. */
  roughCells(): string[] {
    return Array.from({ length: this.count }, (_, cell) =>
      this.clean(cell, this.bytes.toString('utf8', this.starts[cell], this.ends[cell])),
    )
  }

  /** The row, for a message. */
  quoteRow(): string {
    return quote(this.roughCells().join(String.fromCharCode(this.delimiter === TAB ? SPACE : this.delimiter)))
  }

  private clean(cell: number, raw: string): string {
    const text = this.quoted[cell] ? raw.replaceAll('""', '"') : raw.trim()
    // `="007"` is how exports keep a spreadsheet from dropping the zeros.
    return text.startsWith('="') ? (/^="([^"]*)"$/.exec(text)?.[1] ?? text) : unguard(text)
  }

  private closingQuote(first: number): number {
    const bytes = this.bytes
    for (let at = first; at < bytes.length; at++) {
      const byte = bytes[at]
      if (byte === QUOTE && bytes[++at] !== QUOTE) return at - 1
      if (byte === LF || (byte === CR && bytes[at + 1] !== LF)) this.innerLines++
    }
    return -1
  }

  private afterQuote(quoteAt: number): number {
    for (let at = quoteAt + 1; ; at++) {
      const byte = this.bytes[at]
      if (byte === this.delimiter || byte === this.otherDelimiter || byte === LF || byte === CR) return at
      if (byte !== SPACE && byte !== TAB) {
        throw fault('Text follows a closing quote. A quote is missing, or one inside a cell is not doubled ("")')
      }
    }
  }

  private grow(): void {
    const size = 2 * this.starts.length
    if (size > this.maxCells) throw overLimit(`The row has more than ${this.maxCells} cells, the limit`)
    const { starts, ends, quoted } = this
    this.starts = new Int32Array(size)
    this.ends = new Int32Array(size)
    this.quoted = new Uint8Array(size)
    this.starts.set(starts)
    this.ends.set(ends)
    this.quoted.set(quoted)
  }
}
