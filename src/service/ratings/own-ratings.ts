import { quote, TrustmeshError } from '../../errors.js'
import { type Rating, toRatingValue } from '../../graph/rating.js'
import { addRatings } from '../../graph/rating-sum.js'
import { compareSubjects } from '../../graph/subject.js'
import { trustAfterMoves } from '../../protocol/keys/rename.js'
import { MAX_TOPICS } from '../../protocol/settings.js'
import { MAX_SUBJECTS } from '../../records/record.js'
import { covers, RELEASED_WRITER, removalKeyOf, type Stamp, vectorOf } from '../../records/stamps.js'
import type { Statement } from '../../records/statement.js'
import { type SavedRatings, type StampedRating, saveRatings, type TopicHistory } from '../../store/own-history.js'
import type { Database } from '../../store/types.js'
import { SerialQueue } from '../../util/serial-queue.js'
import { extend, mergeStatement, signedAtOf, undoStatement } from './merge.js'

export interface RatingChange {
  readonly subject: string
  readonly value: number
  readonly time?: number
}

/** What a merge did to the ratings. */
export interface MergeCounts {
  readonly added: number
  readonly changed: number
  readonly removed: number
  readonly leftOut: number
  readonly isUndone: boolean
}

/** Counters are seconds from here, which keeps them short, and no clock takes them beyond the year 3000. */
const COUNTER_EPOCH = Date.UTC(2026, 0, 1)
const MAX_CLOCK_COUNTER = 2 ** 35
/** The furthest from 1970 that a Date reaches. */
const MAX_TIME_MS = 8.64e15

/** Checks changes, and adds up those of one subject. */
function merge(changes: Iterable<RatingChange>): Map<string, RatingChange> {
  const merged = new Map<string, RatingChange>()
  for (const { subject, value, time } of changes) {
    if (time !== undefined && !(typeof time === 'number' && Math.abs(time) <= MAX_TIME_MS)) {
      throw new TrustmeshError(
        'INVALID_INPUT',
        `The time of a rating must be in milliseconds since 1970, not ${quote(time)}`,
      )
    }
    const earlier = merged.get(subject)
    const latest = time === undefined || (earlier?.time ?? time) > time ? earlier?.time : time
    merged.set(subject, { subject, value: addRatings(earlier?.value, toRatingValue(value)), time: latest })
  }
  return merged
}

/** This peer's own ratings. Changes are made one after another, and count only once they are on disk. */
export class OwnRatings {
  private readonly queue = new SerialQueue()
  private readonly byTopic: SavedRatings['ratings']

  constructor(
    private readonly database: Database,
    private readonly saved: SavedRatings,
    private readonly hasDates: boolean,
    private readonly changed: (topic: string, isTally: boolean) => void,
  ) {
    this.byTopic = saved.ratings
  }

  get topics(): IterableIterator<string> {
    return this.byTopic.keys()
  }

  of(topic: string): ReadonlyMap<string, StampedRating> {
    return this.byTopic.get(topic) ?? new Map()
  }

  historyOf(topic: string): TopicHistory {
    return this.saved.histories.get(topic) ?? this.saved.blank
  }

  list(topic: string): Rating[] {
    return Array.from(this.of(topic).values(), ({ subject, value, time }) => ({ subject, value, time })).sort((a, b) =>
      compareSubjects(a.subject, b.subject),
    )
  }

  /** Makes all of the changes or none. Resolves to the ratings that changed, with a value of 0 for one removed. */
  change(topic: string, changes: Iterable<RatingChange>, add: boolean): Promise<Rating[]> {
    const merged = merge(changes)
    return this.queue.take(() => this.apply(topic, merged.values(), add))
  }

  /** Adds to ratings. A full topic refuses only the new subjects, so that a crowd of them cannot shield a cheat. */
  addWhatFits(topic: string, sums: ReadonlyMap<string, number>): Promise<void> {
    return this.queue.take(async () => {
      const ratings = this.of(topic)
      let room = MAX_SUBJECTS - ratings.size
      const changes = Array.from(sums, ([subject, value]) => ({ subject, value }))
      const fitting = changes.filter(({ subject, value }) => ratings.has(subject) || value === 0 || room-- > 0)
      await this.apply(topic, fitting, true, true)
      if (room >= 0) return
      const message = `A peer can have ${MAX_SUBJECTS} ratings in a topic, so ${quote(topic)} had no room for ${-room} more`
      throw new TrustmeshError('LIMIT_EXCEEDED', message)
    })
  }

  /** Takes in a statement of this peer's own key, or undoes it if a backup has been restored since. It tells no one. */
  merge(statement: Statement): Promise<MergeCounts> {
    return this.queue.take(async () => {
      const { topic } = statement
      const [ratings, history, theirs] = [this.of(topic), this.historyOf(topic), vectorOf(statement)]
      const counts = { added: 0, changed: 0, removed: 0, leftOut: 0, isUndone: false }
      if (covers(history.vector, theirs)) return counts
      counts.isUndone = signedAtOf(statement) <= this.saved.restoredAt
      const own = { ratings, history, stamp: this.stampAfter([...history.vector, ...theirs]) }
      const merged = (counts.isUndone ? undoStatement : mergeStatement)(own, statement)
      for (const { subject, value } of merged.changes) {
        const before = ratings.get(subject)?.value
        if (value !== before) counts[value === 0 ? 'removed' : before === undefined ? 'added' : 'changed']++
      }
      await this.save(topic, merged.changes, merged.history)
      return { ...counts, leftOut: merged.leftOut }
    })
  }

  /** Puts this peer's trust in old ids on the new ones. Each rating keeps its time. */
  followMoves(moves: ReadonlyMap<string, string>, self: string): Promise<void> {
    return this.queue.take(async () => {
      for (const [topic, ratings] of [...this.byTopic]) {
        const times = new Map<string, number>()
        for (const [old, current] of moves) {
          for (const { time } of [old, current].flatMap((id) => ratings.get(id) ?? []))
            times.set(current, Math.max(time, times.get(current) ?? time))
        }
        const values = trustAfterMoves(moves, (subject) => ratings.get(subject)?.value, self)
        await this.apply(
          topic,
          Array.from(values, ([subject, value]) => ({ subject, value, time: times.get(subject) })),
          false,
        )
      }
    })
  }

  /** Resolves once the changes asked for so far have been made. */
  flush(): Promise<void> {
    return this.queue.flush()
  }

  private async apply(
    topic: string,
    changes: Iterable<RatingChange>,
    add: boolean,
    isTally = false,
  ): Promise<Rating[]> {
    const ratings = this.of(topic)
    const now = Date.now()
    const changed: Rating[] = []
    let count = ratings.size
    for (const { subject, value: given, time } of changes) {
      const present = ratings.get(subject)
      const before = present?.value ?? 0
      const value = add ? addRatings(before, given) : given
      if (!Number.isFinite(value))
        throw new TrustmeshError('INVALID_INPUT', `The ratings of ${quote(subject)} add up to infinity`)
      // Without a time of its own, a rating that is there already is left alone, so a second import changes nothing.
      if (value === before && (value === 0 || (time ?? present?.time) === present?.time)) continue
      count += Number(value !== 0) - Number(present !== undefined)
      changed.push({ subject, value, time: time ?? now })
    }
    if (changed.length === 0) return changed
    if (count > MAX_SUBJECTS) {
      throw new TrustmeshError(
        'LIMIT_EXCEEDED',
        `A peer can have ${MAX_SUBJECTS} ratings in a topic, and this would make ${count}`,
      )
    }
    const history = this.historyOf(topic)
    const stamp = this.stampAfter(history.vector)
    const removed = changed
      .filter(({ value }) => value === 0)
      .map(({ subject }) => [removalKeyOf(subject), stamp] as const)
    await this.save(
      topic,
      changed.map((rating) => ({ ...rating, stamp })),
      extend(history, [stamp], removed),
    )
    this.changed(topic, isTally)
    return changed
  }

  /** The clock orders changes that know nothing of each other. Where dates are off, the counter must not show it. */
  private stampAfter(earlier: Iterable<Stamp>): Stamp {
    let counter = this.hasDates ? Math.min(Math.floor((Date.now() - COUNTER_EPOCH) / 1000), MAX_CLOCK_COUNTER) : 0
    for (const [writer, last] of earlier) if (writer !== RELEASED_WRITER) counter = Math.max(counter, last + 1)
    return [this.saved.writer, Math.max(2, counter)]
  }

  private async save(topic: string, changed: readonly StampedRating[], history: TopicHistory): Promise<void> {
    const ratings = this.byTopic.get(topic) ?? new Map<string, StampedRating>()
    if (ratings.size === 0 && changed.length > 0 && this.byTopic.size >= MAX_TOPICS) {
      throw new TrustmeshError(
        'LIMIT_EXCEEDED',
        `A peer can have ratings in ${MAX_TOPICS} topics, and this one has that many`,
      )
    }
    await saveRatings(this.database, topic, changed, history)
    this.saved.histories.set(topic, history)
    for (const rating of changed) {
      if (rating.value === 0) ratings.delete(rating.subject)
      else ratings.set(rating.subject, rating)
    }
    if (ratings.size > 0) this.byTopic.set(topic, ratings)
    else this.byTopic.delete(topic)
  }
}
