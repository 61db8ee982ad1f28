import { quote, TrustmeshError } from '../../errors.js'
import { type Rating, toRatingValue } from '../../graph/rating.js'
import { addRatings } from '../../graph/rating-sum.js'
import { compareSubjects } from '../../graph/subject.js'
import { MAX_TOPICS } from '../../protocol/settings.js'
import { MAX_SUBJECTS } from '../../records/record.js'
import type { Store } from '../../store/store.js'
import { SerialQueue } from '../../util/serial-queue.js'

export interface RatingChange {
  readonly subject: string
  readonly value: number
  readonly time?: number
}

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

  constructor(
    private readonly store: Store,
    private readonly byTopic: Map<string, Map<string, Rating>>,
    private readonly changed: (topic: string, isTally: boolean) => void,
  ) {}

  get topics(): IterableIterator<string> {
    return this.byTopic.keys()
  }

  of(topic: string): ReadonlyMap<string, Rating> {
    return this.byTopic.get(topic) ?? new Map()
  }

  list(topic: string): Rating[] {
    return Array.from(this.of(topic).values(), (rating) => ({ ...rating })).sort((a, b) =>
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
    const ratings = this.byTopic.get(topic) ?? new Map<string, Rating>()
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
    if (ratings.size === 0 && this.byTopic.size >= MAX_TOPICS) {
      throw new TrustmeshError(
        'LIMIT_EXCEEDED',
        `A peer can have ratings in ${MAX_TOPICS} topics, and this one has that many`,
      )
    }
    await this.store.saveRatings(topic, changed)
    for (const rating of changed) {
      if (rating.value === 0) ratings.delete(rating.subject)
      else ratings.set(rating.subject, { ...rating })
    }
    if (ratings.size > 0) this.byTopic.set(topic, ratings)
    else this.byTopic.delete(topic)
    this.changed(topic, isTally)
    return changed
  }
}
