import { decayValues } from '../../rank/half-life.js'
import { DAY_MS } from '../../records/record.js'
import type { OwnContent } from '../../records/sign.js'
import type { StampedRating, TopicHistory } from '../../store/own-history.js'

/** The last day that a varint of three bytes holds, in the year 7711. */
const MAX_DAY = 2 ** 21 - 1
/** With more, the raw values and times would not fit in a statement's body. */
const MAX_RAW_RATINGS = 131_072

/** A peer's ratings as it signs them. They are sorted, so that the same ratings always give the same statement. */
export function toOwnContent(
  ratings: ReadonlyMap<string, StampedRating>,
  history: TopicHistory,
  { id, halfLifeDays, ratingDates }: { id: string; halfLifeDays?: number; ratingDates: boolean },
): OwnContent {
  const subjects = [...ratings.keys()].filter((subject) => subject !== id).sort()
  const listed = subjects.map((subject) => ratings.get(subject) as StampedRating)
  const rawValues = Float64Array.from(listed, ({ value }) => value)
  const times = Float64Array.from(listed, ({ time }) => time)
  const ms = halfLifeDays === undefined ? undefined : halfLifeDays * DAY_MS
  // A rating that is tiny already must keep its sign.
  const decayed =
    ms && decayValues(rawValues, times, ms).map((value, i) => value || Math.sign(rawValues[i]) * Number.MIN_VALUE)
  const content = {
    subjects,
    values: decayed || rawValues,
    withheld: false,
    stamps: { ...history, ratings: listed.map(({ stamp }) => stamp) },
  }
  if (!ratingDates) return content
  const days = Int32Array.from(times, (time) => Math.min(Math.max(0, Math.floor(time / DAY_MS)), MAX_DAY))
  return {
    ...content,
    days,
    halfLife: ms === undefined || subjects.length > MAX_RAW_RATINGS ? undefined : { ms, rawValues, times },
  }
}
