import type { PlainRowSink } from '../row.js'
import { CR, LF } from './scanner.js'

const ZERO = 48
const MINUS = 45
/** Longer numbers go the way of text, which keeps the arithmetic on them within small integers. */
export const MAX_NUMBER_DIGITS = 7

/** Most large edge lists have nothing but rows of two whole numbers, and perhaps a whole value. This reads just those. */
export class PlainRows {
  /** The rows that the last call read. */
  count = 0

  constructor(
    private readonly delimiter: number,
    private readonly otherDelimiter: number,
    private readonly hasValue: boolean,
    private readonly sink: PlainRowSink,
  ) {}

  /** Returns where the first row of another form begins. The bytes must end with a line end. */
  read(bytes: Buffer, from: number): number {
    const { delimiter, otherDelimiter, hasValue, sink } = this
    let start = from
    this.count = 0
    while (start < bytes.length) {
      let at = start
      let byte = bytes[at]
      let author = 0
      for (; (byte - ZERO) >>> 0 <= 9; byte = bytes[++at]) author = (author * 10 + byte - ZERO) | 0
      if (!isNumber(bytes, start, at) || (byte !== delimiter && byte !== otherDelimiter)) break
      let first = ++at
      let subject = 0
      for (byte = bytes[at]; (byte - ZERO) >>> 0 <= 9; byte = bytes[++at]) subject = (subject * 10 + byte - ZERO) | 0
      if (!isNumber(bytes, first, at)) break
      let value = 1
      if (hasValue) {
        if (byte !== delimiter && byte !== otherDelimiter) break
        const isNegative = bytes[++at] === MINUS
        first = at += isNegative ? 1 : 0
        value = 0
        for (byte = bytes[at]; (byte - ZERO) >>> 0 <= 9; byte = bytes[++at]) value = (value * 10 + byte - ZERO) | 0
        if (!isNumber(bytes, first, at)) break
        if (isNegative) value = 0 - value
      }
      if (byte === CR && bytes[at + 1] === LF) at++
      else if (byte !== LF) break
      sink(author, subject, value)
      this.count++
      start = at + 1
    }
    return start
  }
}

/** Whether these digits spell a number in the one usual way, and so not as `007`. */
function isNumber(bytes: Buffer, start: number, end: number): boolean {
  return end - start === 1 || (end > start && end - start <= MAX_NUMBER_DIGITS && bytes[start] !== ZERO)
}
