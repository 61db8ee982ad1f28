import type { Rating } from '../graph/rating.js'
import { toCsvCell, toJsonText } from './cell.js'
import { unitBySize } from './times.js'

const YEAR_10000_MS = Date.UTC(10_000, 0)

/** The text of a file that `readRatings` reads back as exactly these ratings. */
export function formatRatings(ratings: readonly Rating[], format: 'csv' | 'json'): string {
  if (format === 'json') {
    const timeUnit = ratings.every(({ time }) => time === 0 || unitBySize(time) === 'ms') ? undefined : 'ms'
    return `${toJsonText({ timeUnit, ratings: ratings.map(({ subject, value, time }) => ({ subject, value, time })) })}\n`
  }
  const datesAreExact = ratings.every(({ time }) => Number.isInteger(time) && time >= 0 && time < YEAR_10000_MS)
  const rows = ratings.map(
    ({ subject, value, time }) =>
      `${toCsvCell(subject)},${value},${datesAreExact ? new Date(time).toISOString() : time}\n`,
  )
  return `subject,value,${datesAreExact ? 'time' : 'time_ms'}\n${rows.join('')}`
}
