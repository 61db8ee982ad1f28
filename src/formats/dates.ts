/** A date as written, before it is known whether the day or the month comes first. */
export interface WrittenDate {
  /** Milliseconds since 1970 under each order, or undefined where that gives no real date. */
  dmy: number | undefined
  mdy: number | undefined
}

const MAX_DATE_LENGTH = 80
const MONTHS = 'january february march april may june july august september october november december'.split(' ')
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /
const CLOCK = /(?:t|,? (?:at )?)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?(?: ?([ap])\.?m\.?)?(.*)$/
const ZONE = /^ ?(?:z|utc|gmt)?(?: ?([+-])(\d\d?):?(\d\d)?)?(?: utc| \(.*\))?$/
const YEAR_FIRST = /^(\d{4})(?:[-/]|\. ?|年)(\d\d?)(?:[-/]|\. ?|月)(\d\d?)[.日]?$|^(\d{4})(\d\d)(\d\d)$/
const YEAR_LAST = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)$/
const DAY_THEN_NAME = /^(\d\d?)(?:st|nd|rd|th|\.)?[ -]([a-z]{3,9})\.?,?[ -](\d{4}|\d\d)$/
const NAME_THEN_DAY = /^([a-z]{3,9})\.? (\d\d?)(?:st|nd|rd|th)?,? (\d{4})$/

function dayOf(yearText: string, month: number, day: number): number | undefined {
  // Two-digit years follow POSIX.
  const year = Number(yearText) + (yearText.length > 2 ? 0 : Number(yearText) < 69 ? 2000 : 1900)
  const date = new Date(0)
  date.setUTCFullYear(year, month - 1, day)
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? date.getTime() : undefined
}

function monthOf(name: string): number {
  return MONTHS.findIndex((month) => month.startsWith(name)) + 1
}

function daysOf(text: string): [number | undefined, number | undefined] {
  const certain = (day: number | undefined): [number | undefined, number | undefined] => [day, day]
  let parts = YEAR_FIRST.exec(text)
  if (parts) return certain(dayOf(parts[1] ?? parts[4], Number(parts[2] ?? parts[5]), Number(parts[3] ?? parts[6])))
  parts = DAY_THEN_NAME.exec(text)
  if (parts) return certain(dayOf(parts[3], monthOf(parts[2]), Number(parts[1])))
  parts = NAME_THEN_DAY.exec(text)
  if (parts) return certain(dayOf(parts[3], monthOf(parts[1]), Number(parts[2])))
  parts = YEAR_LAST.exec(text)
  if (!parts) return certain(undefined)
  const [first, second] = [Number(parts[1]), Number(parts[3])]
  return [dayOf(parts[4], second, first), dayOf(parts[4], first, second)]
}

/** Milliseconds from midnight UTC. */
function clockOf([, hourText, minutes, seconds = '0', fraction = '0', half, rest]: RegExpExecArray):
  | number
  | undefined {
  const zone = ZONE.exec(rest)
  const hour = Number(hourText)
  if (!zone || hour > (half ? 12 : 23) || Number(minutes) > 59 || Number(seconds) > 60) return undefined
  const offsetMinutes = (zone[1] === '-' ? -1 : 1) * (Number(zone[2] ?? 0) * 60 + Number(zone[3] ?? 0))
  const hours = half ? (hour % 12) + (half === 'p' ? 12 : 0) : hour
  const wholeSeconds = (hours * 60 + Number(minutes) - offsetMinutes) * 60 + Number(seconds)
  return wholeSeconds * 1000 + Math.round(Number(`0.${fraction}`) * 1000)
}

/** `Date.parse` would not do: it guesses the order, uses the machine's time zone, and finds a date in "user 1". */
export function parseDate(text: string): WrittenDate | undefined {
  if (text.length > MAX_DATE_LENGTH) return undefined
  const plain = text.normalize('NFKC').toLowerCase().replace(/\s+/g, ' ').trim().replace(WEEKDAY, '')
  const clock = CLOCK.exec(plain)
  const clockMs = clock ? clockOf(clock) : 0
  if (clockMs === undefined) return undefined
  const [dmy, mdy] = daysOf(plain.slice(0, clock?.index)).map((day) => (day === undefined ? day : day + clockMs))
  return dmy === undefined && mdy === undefined ? undefined : { dmy, mdy }
}
