// Ratings, fragments and hubs with each moved id replaced by its successor. What solves them knows nothing of keys.
import { MAX_ERROR } from '../../records/check.js'
import type { Column, FragmentContent, StatementContent } from '../../records/record.js'
import type { KeyStates } from './states.js'

type Ratings = Pick<StatementContent, 'subjects' | 'values' | 'days' | 'signedAt' | 'counted'>

function add(a: number, b: number): number {
  return Math.max(-Number.MAX_VALUE, Math.min(a + b, Number.MAX_VALUE))
}

/**
 * Trust goes to the current id, and is dropped where there is none. A complaint goes there too, and copies of it stay
 * on the old id and go to every other heir. Ratings of one sign add up, but trust never cancels a complaint.
 * Mere copies come first. Returns the same list where it names no such key.
 */
export function renameRatings<List extends Ratings>(states: KeyStates, author: string, list: List): List | Ratings {
  const { all } = states
  if (all.size === 0 || !list.subjects.some((subject) => all.has(subject))) return list
  const { subjects, values, days, signedAt } = list
  const entries = new Map<string, { subject: string; value: number; counted: number; day: number }>()
  subjects.forEach((given, k) => {
    const put = (subject: string, isCopy: boolean): void => {
      if (subject === author) return
      const key = (values[k] > 0 ? '+' : '-') + subject
      const { value = 0, counted = 0, day = 0 } = entries.get(key) ?? {}
      const sums = { value: add(value, values[k]), counted: isCopy ? counted : add(counted, values[k]) }
      entries.set(key, { subject, ...sums, day: Math.max(day, days?.[k] ?? 0) })
    }
    const current = states.currentOf(given) ?? (values[k] < 0 ? given : author)
    if (current === author) return
    put(current, false)
    if (values[k] > 0 || !all.has(given)) return
    for (const heir of [given, ...states.heirsOf(given)]) if (heir !== current) put(heir, true)
  })
  const renamed = [...entries.values()].sort((a, b) => Number(b.counted === 0) - Number(a.counted === 0))
  return {
    subjects: renamed.map(({ subject }) => subject),
    values: Float64Array.from(renamed, ({ value }) => value),
    counted: Float64Array.from(renamed, ({ counted }) => counted),
    days: days && Int32Array.from(renamed, ({ day }) => day),
    signedAt,
  }
}

/**
 * A fragment whose author knows of the moves has only copies of complaints on old ids, and comes out the same. In any
 * other, the walk has gone through an old id, so twice the mass that did counts as error.
 */
export function renameFragment<Content extends FragmentContent>(
  states: KeyStates,
  fragment: Content,
  damping: number,
): Content {
  const { all } = states
  if (all.size === 0 || !fragment.subjects.some((subject) => all.has(subject))) return fragment
  const places = new Map<string, number>()
  const placeOf = (subject: string): number => places.get(subject) ?? places.set(subject, places.size).size - 1
  const [trust, ends, distrust] = [0, 1, 2].map(() => new Map<number, number>())
  const addTo = (sums: Map<number, number>, subject: string | undefined, value: number): void => {
    if (subject !== undefined) sums.set(placeOf(subject), (sums.get(placeOf(subject)) ?? 0) + value)
  }
  let misled = 0
  fragment.subjects.forEach((subject, k) => {
    addTo(trust, states.currentOf(subject), fragment.trust[k])
    if (all.has(subject)) misled += fragment.trust[k] / (1 - damping)
  })
  fragment.ends.positions.forEach((position, k) => {
    const current = states.currentOf(fragment.subjects[position])
    addTo(ends, current, fragment.ends.values[k])
    if (current === undefined) misled += fragment.ends.values[k]
  })
  const { positions, values } = fragment.distrust
  for (let k = 0; k < positions.length; k++) addTo(distrust, fragment.subjects[positions[k]], values[k])
  for (let k = 0; k < positions.length; k++) {
    const subject = fragment.subjects[positions[k]]
    for (const heir of all.has(subject) ? states.heirsOf(subject) : [])
      distrust.set(placeOf(heir), Math.max(distrust.get(placeOf(heir)) ?? 0, values[k]))
  }
  const columnOf = (sums: Map<number, number>): Column => ({
    positions: Uint32Array.from(sums.keys()),
    values: Float64Array.from(sums.values()),
  })
  return {
    ...fragment,
    subjects: [...places.keys()],
    trust: Float64Array.from(places.values(), (place) => trust.get(place) ?? 0),
    ends: columnOf(ends),
    distrust: columnOf(distrust),
    error: Math.min(MAX_ERROR, fragment.error + 2 * misled),
  }
}

/** The weights of hubs, by their current ids. A retired hub's is shared out among the others. */
export function renameHubs(states: KeyStates, weights: ReadonlyMap<string, number>): ReadonlyMap<string, number> {
  if (states.all.size === 0 || ![...weights.keys()].some((hub) => states.all.has(hub))) return weights
  const renamed = new Map<string, number>()
  let total = 0
  for (const [hub, weight] of weights) {
    const current = states.currentOf(hub)
    if (current === undefined || weight === 0) continue
    renamed.set(current, (renamed.get(current) ?? 0) + weight)
    total += weight
  }
  return new Map(Array.from(renamed, ([hub, weight]) => [hub, weight / total]))
}

/**
 * The changes that put a peer's trust on the new ids, with 0 for a removal. Its complaints stay where they are, since
 * they follow a move even if it is voided. A complaint about the new id stays too, and the trust then ends.
 */
export function trustAfterMoves(
  moves: ReadonlyMap<string, string>,
  ratingOf: (subject: string) => number | undefined,
  self: string,
): Map<string, number> {
  const changes = new Map<string, number>()
  for (const [old, current] of moves) {
    const value = ratingOf(old) ?? 0
    if (value <= 0) continue
    changes.set(old, 0)
    const present = changes.get(current) ?? ratingOf(current) ?? 0
    if (present >= 0 && current !== self) changes.set(current, add(present, value))
  }
  return changes
}
