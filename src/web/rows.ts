import type { Score } from '../rank/result.js'

export interface Row extends Score {
  /** Its place in the view. A subject that is only rated, pinned or named has none. */
  place?: number
  rating?: number
  isPinned: boolean
  name?: string
  /** What a search looks through. */
  text: string
}

export const FILTERS = {
  All: () => true,
  Rated: (row) => row.rating !== undefined,
  Distrusted: (row) => row.standing < 0,
  Pinned: (row) => row.isPinned,
} satisfies Record<string, (row: Row) => boolean>

export interface Order {
  by: 'score' | 'standing' | 'rating'
  isAscending: boolean
}

const fold = (text: string): string => text.normalize().toLowerCase()

export function toRows(
  scores: readonly Score[],
  ratings: ReadonlyMap<string, number>,
  pins: ReadonlyMap<string, unknown>,
  names: ReadonlyMap<string, string>,
): Row[] {
  const others = new Set([...ratings.keys(), ...pins.keys(), ...names.keys()])
  for (const { id } of scores) others.delete(id)
  return [...scores, ...Array.from(others, (id) => ({ id, score: 0, distrust: 0, standing: 0 }))].map((score, i) => ({
    ...score,
    place: i < scores.length ? i + 1 : undefined,
    rating: ratings.get(score.id),
    isPinned: pins.has(score.id),
    name: names.get(score.id),
    text: fold(`${names.get(score.id) ?? ''}\n${score.id}`),
  }))
}

export function findRows(rows: readonly Row[], search: string, filter: keyof typeof FILTERS, order: Order): Row[] {
  // A short id may be pasted with its ellipsis.
  const wanted = fold(search.trim().replace(/^…/, ''))
  const sign = order.isAscending ? 1 : -1
  return rows
    .filter((row) => FILTERS[filter](row) && row.text.includes(wanted))
    .sort((a, b) => sign * ((a[order.by] ?? 0) - (b[order.by] ?? 0)))
}
