import { quote, TrustmeshError } from '../../errors.js'
import type { Pretrust } from '../../graph/rating.js'
import { type RawResult, toRawScores } from '../dirichlet/result.js'
import { toStartWeights } from '../search/options.js'
import { addScaled, addTo, type Sparse, sizeOf } from '../search/sparse.js'
import { toSystem } from '../search/subsystem.js'
import { solveSystem } from '../system.js'
import type { PartialVector } from './partial.js'

/** How some hubs reach each other: all that `composeFromHubs` needs to rank from any weighting of them. */
export interface HubsSkeleton {
  /** The partial vectors, by id. */
  partials: ReadonlyMap<string, PartialVector>
  /**
   * For each start, the mass that passes through each partial vector. Between two hubs it is the one's raw score of
   * the other, over `1 - damping`.
   */
  through: ReadonlyMap<string, ReadonlyMap<string, number>>
}

const MAX_RESIDUAL = 1e-13

/** Solves how the hubs reach each other. It needs the partial vector of every hub that is an end, and no graph. */
export function hubsSkeleton(partialVectors: Iterable<PartialVector>): HubsSkeleton {
  const partials = new Map(Array.from(partialVectors, (partial) => [partial.id, partial]))
  const [first] = partials.values()
  for (const { id, damping, ends } of partials.values()) {
    if (damping !== first.damping) {
      const pair = `${quote(first.id)} and ${quote(id)}`
      throw new TrustmeshError('INVALID_INPUT', `The partial vectors of ${pair} have different damping`)
    }
    for (const hub of ends.keys()) partialOf(partials, hub)
  }
  const ids = [...partials.keys()]
  const system = toSystem(ids, (id) => partialOf(partials, id).ends)
  const through = new Map<string, Sparse>()
  for (const start of ids) {
    const source = Float64Array.from(ids, (id) => (id === start ? 1 : 0))
    const { vector } = solveSystem(system, source, { maxResidual: MAX_RESIDUAL })
    through.set(start, new Map(ids.map((id, place) => [id, vector[place]])))
  }
  return { partials, through }
}

function partialOf(partials: HubsSkeleton['partials'], id: string): PartialVector {
  const partial = partials.get(id)
  if (!partial) throw new TrustmeshError('NOT_FOUND', `There is no partial vector for ${quote(id)}`)
  return partial
}

/**
 * The raw vector for any weighting of the skeleton's starts, by adding up partial vectors. Nothing is solved.
 *
 * @example
 * ```js
 * import { buildGraph, composeFromHubs, hubsSkeleton, partialVector } from 'trustmesh/rank'
 *
 * const graph = buildGraph([{ from: 'north', to: 'south' }, { from: 'south', to: 'carol' }])
 * const hubs = ['north', 'south']
 * const skeleton = hubsSkeleton(hubs.map((hub) => partialVector(graph, hub, hubs)))
 * console.log(composeFromHubs(skeleton, { north: 3, south: 1 }).scores[0].id) // south
 * ```
 */
export function composeFromHubs({ partials, through }: HubsSkeleton, pretrust: Pretrust): RawResult {
  const residual = toStartWeights(pretrust)
  const masses = new Map<string, number>()
  for (const [id, weight] of residual) addScaled(masses, through.get(partialOf(partials, id).id) ?? new Map(), weight)
  const vector = new Map<string, number>()
  let errorBound = 0
  for (const [id, mass] of masses) {
    const partial = partialOf(partials, id)
    addScaled(vector, partial.entries, mass)
    addScaled(residual, partial.ends, mass)
    addTo(residual, id, -mass)
    errorBound += mass * (partial.errorBound + 4 * Number.EPSILON * (partials.size + 2))
  }
  // Mass that the skeleton misplaces would have brought a raw vector, whose size is at most 1.
  return { scores: toRawScores(vector), errorBound: errorBound + sizeOf(residual) }
}
