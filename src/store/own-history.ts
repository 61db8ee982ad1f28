// A peer's own ratings on disk, with the stamps that let it merge those of another data folder.
import type { Rating } from '../graph/rating.js'
import { RELEASED_WRITER, type Stamp, type Stamps } from '../records/stamps.js'
import { type Database, fingerprintOf, getJson, parseJson, putJson, scan, type Write, write } from './database.js'
import { keyOf, namesOf, PREFIXES, RESTORED_KEY, WRITER_KEY } from './keys.js'

export interface StampedRating extends Rating {
  readonly stamp: Stamp
}

export type TopicHistory = Omit<Stamps, 'ratings'>

interface WriterRow {
  readonly id: number
  readonly fingerprint: string | undefined
  /** The stamp of the ratings that have none of their own. */
  readonly first: Stamp
  /** No statement that the first release signed from this folder has a higher sequence number. */
  readonly released: number
}

export interface SavedRatings {
  /** This data folder's id as a writer. */
  readonly writer: number
  /** The history of a topic that has none. */
  readonly blank: TopicHistory
  /** Statements that were signed by then are undone, not merged. */
  readonly restoredAt: number
  /** By topic, then subject. */
  readonly ratings: Map<string, Map<string, StampedRating>>
  readonly histories: Map<string, TopicHistory>
}

/** A copy of a folder must write under an id of its own, or each would take the other's changes as seen. */
async function loadWriter(database: Database, sequence: number): Promise<WriterRow> {
  const [known, fingerprint] = [(await getJson(database, WRITER_KEY)) as WriterRow | undefined, fingerprintOf(database)]
  if (known && known.fingerprint === fingerprint) return known
  const id = 1 + Math.floor(Math.random() * (2 ** 28 - 1))
  const writer: WriterRow = { first: [id, 1], released: sequence, ...known, id, fingerprint }
  await write(database, [putJson(WRITER_KEY, writer)], true)
  return writer
}

/** A time that lies ahead is from a wrong clock, and would undo all that other folders publish until then. */
async function loadRestoredAt(database: Database): Promise<number> {
  const [restoredAt, now] = [Number((await getJson(database, RESTORED_KEY)) ?? 0), Date.now()]
  if (restoredAt > now) await write(database, [putJson(RESTORED_KEY, now)], true)
  return Math.min(restoredAt, now)
}

/** @param sequence The sequence number that was stored before this run. */
export async function loadRatings(database: Database, sequence: number): Promise<SavedRatings> {
  const { id, first, released } = await loadWriter(database, sequence)
  const blank = { vector: new Map(released > 0 ? [[RELEASED_WRITER, released]] : []), removals: new Map() }
  const [ratings, histories]: [SavedRatings['ratings'], SavedRatings['histories']] = [new Map(), new Map()]
  await scan(database, PREFIXES.history, (key, bytes) => {
    const { vector, removals } = parseJson(bytes) as { vector: Stamp[]; removals: [number, Stamp][] }
    histories.set(namesOf(PREFIXES.history, key)[0], { vector: new Map(vector), removals: new Map(removals) })
  })
  await scan(database, PREFIXES.rating, (key, bytes) => {
    const [topic, subject] = namesOf(PREFIXES.rating, key)
    const { value, time, stamp = first } = parseJson(bytes) as StampedRating
    if (!Number.isFinite(value) || !Number.isFinite(time)) throw new Error(`${key} is not a rating`)
    ratings.set(topic, (ratings.get(topic) ?? new Map()).set(subject, { subject, value, time, stamp }))
    const { vector, removals } = histories.get(topic) ?? blank
    if (stamp[1] > (vector.get(stamp[0]) ?? 0)) histories.set(topic, { vector: new Map([...vector, stamp]), removals })
  })
  return { writer: id, blank, restoredAt: await loadRestoredAt(database), ratings, histories }
}

/** Writes all or nothing. A value of 0 removes the rating. */
export function saveRatings(
  database: Database,
  topic: string,
  ratings: readonly (Rating & { readonly stamp?: Stamp })[],
  history?: TopicHistory,
): Promise<void> {
  const writes = ratings.map(({ subject, value, time, stamp }): Write => {
    const key = keyOf(PREFIXES.rating, topic, subject)
    return value === 0 ? { type: 'del', key } : putJson(key, { value, time, stamp })
  })
  if (history)
    writes.push(
      putJson(keyOf(PREFIXES.history, topic), { vector: [...history.vector], removals: [...history.removals] }),
    )
  return write(database, writes, true)
}

/** Keeps the ratings, and forgets how they came about, as if a new folder had just given them all. */
export async function forgetHistory(database: Database): Promise<void> {
  const writes: Write[] = [{ type: 'del', key: WRITER_KEY }]
  await scan(database, PREFIXES.history, (key) => writes.push({ type: 'del', key }))
  await scan(database, PREFIXES.rating, (key, bytes) => {
    const { value, time } = parseJson(bytes) as Rating
    writes.push(putJson(key, { value, time }))
  })
  await write(database, writes, true)
}
