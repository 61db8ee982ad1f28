import { solveSystem } from '../system.js'
import type { Rows } from './rows.js'
import type { RawVector, Search, Sources } from './sources.js'
import { addScaled, type Sparse, sumOf } from './sparse.js'
import { toSystem } from './subsystem.js'

const MAX_ROUNDS = 8
const MIN_ROUNDS_TO_SPEND_ALL = 4
const MAX_RESIDUAL = 1e-13

/** Steps through the lists of `walked`: the mass that passes each of them, and the mass that stops at anyone else. */
function walk(rows: Rows, start: Sparse, walked: string[]): { passing: Sparse; stopped: Sparse; residual: number } {
  const system = toSystem(walked, (id) => rows.of(id).trust)
  const source = Float64Array.from(walked, (id) => start.get(id) ?? 0)
  const { vector, residual } = solveSystem(system, source, { maxResidual: MAX_RESIDUAL })
  const passing = new Map(walked.map((id, place) => [id, vector[place]]))
  const stopped = new Map(start)
  for (const [id, mass] of passing) addScaled(stopped, rows.of(id).trust, mass)
  for (const id of walked) stopped.delete(id)
  return { passing, stopped, residual }
}

/**
 * The raw vector from `start`, whose weights sum to 1. Mass that reaches a peer that the node follows takes that
 * peer's vector; anyone else is stepped over by its list, heaviest first, until `tolerance` or the budget is reached.
 */
export function* opinionOf(
  sources: Sources,
  rows: Rows,
  start: Sparse,
  { tolerance, maxStatements }: { tolerance: number; maxStatements: number },
): Search<RawVector> {
  const { damping } = rows.model
  const followed = new Map<string, RawVector | undefined>()
  const walked: string[] = []
  const limit = rows.askedCount + maxStatements
  let flow = walk(rows, start, walked)
  for (let round = 0; ; round++) {
    for (const id of flow.stopped.keys()) if (!followed.has(id)) followed.set(id, sources.vectorOf(id))
    const massOf = (id: string): number => flow.stopped.get(id) ?? 0
    const open = [...flow.stopped.keys()].filter((id) => !followed.get(id) && (rows.canAsk(id) || rows.lists.has(id)))
    if (round === MAX_ROUNDS || sumOf(open, massOf) <= tolerance) break
    const room = Math.min(Math.ceil(maxStatements / MIN_ROUNDS_TO_SPEND_ALL), limit - rows.askedCount)
    yield* rows.fetch(rows.wanted(open, massOf, room))
    for (const id of open) if (rows.lists.has(id)) walked.push(id)
    if (walked.length > flow.passing.size) flow = walk(rows, start, walked)
  }

  const [trust, distrust] = [new Map<string, number>(), new Map<string, number>()]
  let errorBound = flow.residual
  for (const [id, mass] of flow.passing) {
    trust.set(id, (1 - damping) * mass)
    addScaled(distrust, rows.of(id).distrust, (1 - damping) * mass)
    errorBound += Number.EPSILON * mass * (rows.of(id).trust.size + followed.size + 8)
  }
  for (const [id, mass] of flow.stopped) {
    const vector = followed.get(id) ?? {
      trust: new Map([[id, 1 - damping]]),
      distrust: new Map(),
      errorBound: sources.canRate(id) ? damping : 0,
    }
    addScaled(trust, vector.trust, mass)
    addScaled(distrust, vector.distrust, mass)
    errorBound += mass * (vector.errorBound + Number.EPSILON * (followed.size + 8))
  }
  return { trust, distrust, errorBound }
}
