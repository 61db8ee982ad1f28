import type { LocalSettings } from './local-options.js'
import type { Rows } from './rows.js'
import type { Search } from './sources.js'
import { heaviest, type Sparse } from './sparse.js'

/**
 * This peer and those within `radius` positive hops, without the pinned, capped in size by personal score.
 * The hops pass through pinned subjects: those whom they vouch for must be inside to feel the pin.
 * It takes one round for each hop.
 */
export function* findInterior(rows: Rows, pins: Sparse, settings: LocalSettings): Search<string[]> {
  const { self, personal, radius, pinRadius, maxSize } = settings
  const scoreOf = (id: string): number => (id === self ? Number.MAX_VALUE : (personal.trust.get(id) ?? 0))
  const reached = new Set<string>()
  let frontier = new Set<string>()
  for (let hopsLeft = Math.max(radius, pinRadius); ; hopsLeft--) {
    if (hopsLeft === radius) frontier.add(self)
    if (hopsLeft === pinRadius && pinRadius > 0)
      for (const id of [...pins.keys(), ...settings.caps.keys()]) frontier.add(id)
    const fresh = [...frontier].filter((id) => !reached.has(id))
    for (const id of fresh) reached.add(id)
    if (hopsLeft === 0) break
    const followed = heaviest(fresh, scoreOf, maxSize)
    yield* rows.fetch(followed)
    frontier = new Set(followed.flatMap((id) => [...rows.of(id).trust.keys()]))
  }
  const unpinned = [...reached].filter((id) => !pins.has(id))
  return heaviest(unpinned, scoreOf, maxSize)
}
