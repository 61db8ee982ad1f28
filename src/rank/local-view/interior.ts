import type { Rows } from '../search/rows.js'
import type { Search } from '../search/sources.js'
import { heaviest } from '../search/sparse.js'
import type { LocalSettings } from './options.js'

/**
 * This peer and those within `radius` positive hops, capped in size by personal score. It takes one round for each hop.
 * Pins play no part in it, so its requests say nothing about them.
 */
export function* findNeighbourhood(rows: Rows, { self, personal, radius, maxSize }: LocalSettings): Search<string[]> {
  const scoreOf = (id: string): number => (id === self ? Number.MAX_VALUE : (personal.trust.get(id) ?? 0))
  const reached = new Set([self])
  let fresh = [self]
  for (let hop = 0; hop < radius; hop++) {
    const followed = heaviest(fresh, scoreOf, maxSize)
    yield* rows.fetch(followed)
    fresh = [...new Set(followed.flatMap((id) => [...rows.of(id).trust.keys()]))].filter((id) => !reached.has(id))
    for (const id of fresh) reached.add(id)
  }
  return heaviest(reached, scoreOf, maxSize)
}
