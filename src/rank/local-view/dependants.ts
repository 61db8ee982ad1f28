import type { Rows } from '../search/rows.js'
import type { Search } from '../search/sources.js'
import { addScaled, heaviest, type Sparse } from '../search/sparse.js'
import { toSystem } from '../search/subsystem.js'
import { solveSystem } from '../system.js'
import type { LocalSettings } from './options.js'

const MAX_RESIDUAL = 1e-12

/**
 * Those whose boundary value a pin or a cap would change by a good part. They must be in the interior to feel it.
 *
 * A group whose mass all comes through a pinned subject holds at most `1 / (1 - c)` times what enters it. So some
 * member gets `1 - c` of its value straight from outside the group, and with a lower threshold than that the search
 * cannot stop while any part of a farm is left. It takes one round for each hop.
 */
export function* findDependants(
  rows: Rows,
  boundary: Sparse,
  pins: Sparse,
  { caps, pinRadius, maxDependants, maxStatements }: LocalSettings,
): Search<string[]> {
  const threshold = (1 - rows.model.damping) / 2
  const valueAt = (id: string): number => boundary.get(id) ?? 0
  const changes = new Map<string, number>()
  for (const [id, cap] of caps) if (valueAt(id) > cap) changes.set(id, valueAt(id) - cap)
  for (const [id, pin] of pins) changes.set(id, Math.abs(valueAt(id) - pin))
  const changeOf = (id: string): number => changes.get(id) ?? 0
  const origins = heaviest([...changes.keys()].filter(changeOf), changeOf, maxStatements)
  const dependants: string[] = []
  for (let hop = 0; hop < pinRadius && origins.length > 0 && dependants.length < maxDependants; hop++) {
    const ids = [...origins, ...dependants]
    yield* rows.fetch(ids)
    // An origin passes on its own change and no more, so what comes back to it is left out.
    const source = new Map<string, number>()
    for (const id of origins) addScaled(source, rows.of(id).trust, changeOf(id))
    const system = toSystem(dependants, (id) => rows.of(id).trust)
    const inflow = Float64Array.from(dependants, (id) => source.get(id) ?? 0)
    const { vector } = solveSystem(system, inflow, { maxResidual: MAX_RESIDUAL })
    for (const [place, id] of dependants.entries()) addScaled(source, rows.of(id).trust, vector[place])
    for (const id of ids) source.delete(id)
    const feltBy = (id: string): number => source.get(id) ?? 0
    const fresh = [...source.keys()].filter((id) => !pins.has(id) && feltBy(id) > threshold * Math.abs(valueAt(id)))
    if (fresh.length === 0) break
    dependants.push(...heaviest(fresh, feltBy, maxDependants - dependants.length))
  }
  return dependants
}
