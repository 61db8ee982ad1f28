import { quote } from '../errors.js'
import { parseDate } from './dates.js'
import { anyNumber } from './numbers.js'
import type { ReadOptions, TimeUnit } from './options.js'
import { fault } from './row.js'

const DAY_MS = 86_400_000
/** Spreadsheets count days from 30 December 1899. */
const EXCEL_DAYS_TO_1970 = 25_569
/** The range of a `Date`. */
const MAX_TIME_MS = 8.64e15
const ISO_DATE = /^\d{4}-\d\d-/
const COMPACT_DATE = /^(?:19|20)\d\d(?:0[1-9]|1[0-2])(?:0[1-9]|[12]\d|3[01])$/
/** No locale writes the month first with dots. */
const DOTTED_DATE = /^\d\d?\./

export function isDate(text: string): boolean {
  return anyNumber(text) === undefined && parseDate(text) !== undefined
}

export function isTime(text: string): boolean {
  return anyNumber(text) !== undefined || isDate(text)
}

/** The unit that a column's name gives away, as in `time_ms`. */
export function unitInName(normalName: string): TimeUnit | undefined {
  return normalName.endsWith('ms') ? 'ms' : undefined
}

/** Any time from 1973 to 5138 has a different size in each unit. */
export function unitBySize(count: number): TimeUnit {
  const size = Math.abs(count)
  return size < 1e11 ? 's' : size < 1e14 ? 'ms' : size < 1e17 ? 'us' : 'ns'
}

function toMilliseconds(count: number, unit: TimeUnit): number {
  if (unit === 'ms') return count
  if (unit === 'excel') return Math.round((count - EXCEL_DAYS_TO_1970) * DAY_MS)
  return Math.round(unit === 's' ? count * 1e3 : count / (unit === 'us' ? 1e3 : 1e6))
}

/** Reads one column's times as milliseconds since 1970. */
export class TimeReader {
  private readonly unit: TimeUnit | undefined
  private readonly lookAhead: () => readonly string[]
  private order: ReadOptions['dateOrder']
  private numbersAre: 'counts' | 'dates' | undefined

  /** `lookAhead` gives the column's cells nearby. */
  constructor(options: Pick<ReadOptions, 'timeUnit' | 'dateOrder'>, lookAhead: () => readonly string[] = () => []) {
    this.unit = options.timeUnit
    this.order = options.dateOrder
    this.lookAhead = lookAhead
    this.numbersAre = options.timeUnit && 'counts'
  }

  read(text: string): number {
    const count = ISO_DATE.test(text) ? undefined : anyNumber(text)
    if (count !== undefined) this.numbersAre ??= this.judgeNumbers(text)
    const time =
      count !== undefined && this.numbersAre === 'counts'
        ? toMilliseconds(count, this.unit ?? unitBySize(count))
        : this.readDate(text)
    if (time !== undefined && Math.abs(time) <= MAX_TIME_MS) return time
    throw fault(
      `The time ${quote(text)} is not a date or a Unix time. ` +
        'Write it like 2024-01-31 18:30:00, or leave times out with --time-column none',
    )
  }

  private judgeNumbers(text: string): 'counts' | 'dates' {
    const cells = [text, ...this.lookAhead()].filter((cell) => anyNumber(cell) !== undefined)
    if (cells.every((cell) => COMPACT_DATE.test(cell))) return 'dates'
    // As days these run from 1970 to 2118.
    if (!cells.map(anyNumber).every((count = 0) => count >= EXCEL_DAYS_TO_1970 && count < 80_000)) return 'counts'
    throw fault(
      `The time ${quote(text)} could be a spreadsheet's count of days or a count of seconds. ` +
        'Say which with --time-unit excel or --time-unit s',
    )
  }

  private readDate(text: string): number | undefined {
    const date = parseDate(text)
    if (!date || date.dmy === date.mdy) return date?.dmy
    this.order ??= orderOf(text) ?? this.lookAhead().map(orderOf).find(Boolean)
    if (!this.order) {
      throw fault(
        `The date ${quote(text)} could have the day or the month first. Say which with --date-order dmy or --date-order mdy`,
      )
    }
    const time = date[this.order]
    if (time !== undefined) return time
    throw fault(
      `The date ${quote(text)} does not have the ${this.order === 'dmy' ? 'day' : 'month'} first, as expected`,
    )
  }
}

function orderOf(text: string): ReadOptions['dateOrder'] {
  const date = parseDate(text)
  if (!date || date.dmy === date.mdy) return undefined
  if (date.dmy === undefined) return 'mdy'
  return date.mdy === undefined || DOTTED_DATE.test(text) ? 'dmy' : undefined
}
