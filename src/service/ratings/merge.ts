// Merges a statement of this peer's own key into its ratings. They are an observed-remove map, in which the later of
// two concurrent changes wins.

import { decodeFloats } from '../../records/arrays.js'
import { usualSpelling } from '../../records/peer-spelling.js'
import { DAY_MS, MAX_SUBJECTS } from '../../records/record.js'
import {
  hasSeen,
  MAX_REMOVALS,
  RELEASED_WRITER,
  removalKeyOf,
  type Stamp,
  type Stamps,
  stampsOf,
} from '../../records/stamps.js'
import type { Statement } from '../../records/statement.js'
import type { StampedRating, TopicHistory } from '../../store/own-history.js'

/** How long the first release's statements lasted, which is all that tells when one was signed. */
const RELEASED_LIFETIME_MS = 14 * DAY_MS

export interface Merge {
  /** With a value of 0 for one that is removed. */
  readonly changes: StampedRating[]
  readonly history: TopicHistory
  /** The ratings for which the topic had no room. */
  readonly leftOut: number
}

interface Own {
  readonly ratings: ReadonlyMap<string, StampedRating>
  readonly history: TopicHistory
  /** For the changes that the merge itself makes. It is later than any in either. */
  readonly stamp: Stamp
}

export function signedAtOf(statement: Statement): number {
  return statement.signedAt ?? statement.expiresAt - RELEASED_LIFETIME_MS
}

function compareStamps(a: Stamp, b: Stamp): number {
  return a[1] - b[1] || a[0] - b[0]
}

/** A history that has seen these changes too. */
export function extend(
  history: TopicHistory,
  stamps: Iterable<Stamp>,
  removed: Iterable<readonly [number, Stamp]>,
): TopicHistory {
  const vector = new Map(history.vector)
  for (const stamp of stamps) if (!hasSeen(vector, stamp)) vector.set(...stamp)
  const byAge = (a: readonly [number, Stamp], b: readonly [number, Stamp]): number =>
    compareStamps(a[1], b[1]) || a[0] - b[0]
  const latest = new Map([...history.removals, ...removed].sort(byAge))
  return { vector, removals: new Map([...latest].sort(byAge).slice(-MAX_REMOVALS)) }
}

/** The ratings as their author gave them, before any half-life. */
function ratingsIn(statement: Statement, stamps: Stamps): Map<string, StampedRating> {
  const { subjects, days, fields, author } = statement
  const read = (bytes: Uint8Array): ArrayLike<number> | undefined =>
    fields.halfLifeMs > 0 ? decodeFloats(bytes, subjects.length, true) : undefined
  const [values = statement.values, times] = [read(fields.rawRatings), read(fields.times)]
  const ratings = new Map<string, StampedRating>()
  subjects.forEach((name, i) => {
    const [subject, time] = [usualSpelling(name), times?.[i] ?? (days ? days[i] * DAY_MS : signedAtOf(statement))]
    if (subject !== author && Number.isFinite(values[i] + time))
      ratings.set(subject, { subject, value: values[i], time, stamp: stamps.ratings[i] })
  })
  return ratings
}

function finish(
  { history, stamp }: Own,
  theirs: Stamps,
  changes: StampedRating[],
  removed: Iterable<readonly [number, Stamp]>,
): TopicHistory {
  const removals = [...removed]
  const isUsed = changes.some((change) => change.stamp === stamp) || removals.some(([, one]) => one === stamp)
  return extend(history, [...theirs.vector, ...(isUsed ? [stamp] : [])], removals)
}

/**
 * Takes in the changes that these ratings have not seen.
 * @throws RecordError
 */
export function mergeStatement(own: Own, statement: Statement): Merge {
  const { ratings, history } = own
  const theirs = stampsOf(statement)
  const given = ratingsIn(statement, theirs)
  const isOnlyOurs = (stamp: Stamp | undefined): stamp is Stamp => stamp !== undefined && !hasSeen(theirs.vector, stamp)
  // The first release has no stamps to go by, so its ratings yield to any of this folder's.
  const prevails = (stamp: Stamp, over: Stamp | undefined): boolean =>
    !hasSeen(history.vector, stamp) &&
    !(isOnlyOurs(over) && (stamp[0] === RELEASED_WRITER || compareStamps(over, stamp) > 0))
  const changes: StampedRating[] = []
  for (const rating of ratings.values()) {
    const removal = theirs.removals.get(removalKeyOf(rating.subject))
    const isRemoved = !isOnlyOurs(rating.stamp) || (removal !== undefined && prevails(removal, rating.stamp))
    if (isRemoved && !given.has(rating.subject)) changes.push({ ...rating, value: 0 })
  }
  let room = MAX_SUBJECTS - ratings.size + changes.length
  for (const rating of given.values()) {
    const present = ratings.get(rating.subject)
    if (!prevails(rating.stamp, present?.stamp ?? history.removals.get(removalKeyOf(rating.subject)))) continue
    if (present || room-- > 0)
      changes.push(rating.stamp[0] === RELEASED_WRITER ? { ...rating, stamp: own.stamp } : rating)
  }
  return { changes, history: finish(own, theirs, changes, theirs.removals), leftOut: Math.max(0, -room) }
}

/**
 * Keeps these ratings as they are, and makes that a change which is later than all in the statement.
 * @throws RecordError
 */
export function undoStatement(own: Own, statement: Statement): Merge {
  const { ratings, stamp } = own
  const theirs = stampsOf(statement)
  const given = ratingsIn(statement, theirs)
  const differs = ({ subject, stamp: ours }: StampedRating): boolean =>
    compareStamps(ours, given.get(subject)?.stamp ?? [0, 0]) !== 0
  const changes = [...ratings.values()].filter(differs).map((rating) => ({ ...rating, stamp }))
  const removed = [...given.keys()].filter((subject) => !ratings.has(subject))
  const history = finish(
    own,
    theirs,
    changes,
    removed.map((subject) => [removalKeyOf(subject), stamp]),
  )
  return { changes, history, leftOut: 0 }
}
