import { TrustmeshError } from '../../errors.js'
import { seededRandom } from '../../graph/random.js'
import type { Rows } from '../search/rows.js'
import type { RawVector, Search, Sources } from '../search/sources.js'
import { type Sparse, sizeOf } from '../search/sparse.js'
import type { LocalSettings } from './options.js'
import { sampleByWeight } from './sample.js'

/** The values outside the interior, before pins and caps. */
export interface Boundary {
  readonly vector: RawVector
  /** Known where the vector solves this topic's own equation, which then says how much inflow to expect. */
  readonly start?: Sparse
}

const ZERO: Boundary = { vector: { trust: new Map(), distrust: new Map(), errorBound: 0 }, start: new Map() }

/** The equation is linear, so the average of many peers' vectors takes one solve. */
function* averageOf(sources: Sources, weights: Sparse): Search<Boundary> {
  const total = sizeOf(weights)
  if (total === 0) return ZERO
  const start = new Map(Array.from(weights, ([id, weight]) => [id, weight / total]))
  yield { vectorFrom: start }
  return { start, vector: sources.requestedVector() ?? { ...ZERO.vector, errorBound: 1 } }
}

function* friendsBoundary(sources: Sources, rows: Rows, settings: LocalSettings): Search<Boundary> {
  const { self, personal } = settings
  // The direct rating alone gives a trustee this much, even if the personal view has not caught up with it.
  const weights = new Map<string, number>()
  for (const [id, share] of rows.of(self).trust) {
    weights.set(id, Math.max(personal.trust.get(id) ?? 0, (1 - rows.model.damping) * share))
  }
  const average = yield* averageOf(sources, weights)
  const misweighed = weights.size > 1 && average !== ZERO ? Math.min((2 * personal.errorBound) / sizeOf(weights), 2) : 0
  return { ...average, vector: { ...average.vector, errorBound: average.vector.errorBound + misweighed } }
}

function drawAdvisers(
  sources: Sources,
  pins: Sparse,
  { self, personal, global, samples, seed }: LocalSettings,
): Sparse {
  const canAdvise = ([id]: [string, number]): boolean => id !== self && (pins.get(id) ?? 1) > 0 && sources.canRate(id)
  const drawFrom = (scores: Sparse = new Map()): Sparse =>
    sampleByWeight(new Map([...scores].filter(canAdvise)), samples, seededRandom(seed))
  const known = drawFrom(personal.trust)
  return known.size > 0 ? known : drawFrom(global?.vector.trust)
}

export function* findBoundary(sources: Sources, rows: Rows, pins: Sparse, settings: LocalSettings): Search<Boundary> {
  switch (settings.boundary) {
    case 'zero':
      return ZERO
    case 'friends':
      return yield* friendsBoundary(sources, rows, settings)
    case 'sample':
      return yield* averageOf(sources, drawAdvisers(sources, pins, settings))
    case 'global':
      if (settings.global) return settings.global
      throw new TrustmeshError('INVALID_INPUT', 'The global boundary needs hubs, and none are set')
    default:
      return { vector: settings.boundary }
  }
}
