import { quote, TrustmeshError } from '../../errors.js'
import { checkCount, checkRange } from '../../util/options.js'
import type { RawVector, Standpoint } from '../search/sources.js'
import type { Sparse } from '../search/sparse.js'
import type { StandingModel } from '../standing/formula.js'
import { DEFAULT_SAMPLES, MAX_SAMPLES } from './sample.js'

export const BOUNDARIES = ['friends', 'global', 'zero', 'sample'] as const
export type BoundaryName = (typeof BOUNDARIES)[number]

export interface LocalViewOptions {
  /** This peer. `ratingsOf(self)` must give its own ratings, published or not; none means that it has none. */
  self: string
  /** The raw vector from `self`. */
  personal: RawVector
  /** The hubs' view. The `global` boundary needs it, and `sample` draws from it while `self` trusts no peer. */
  global?: Standpoint
  /** The default is `friends`. A vector, such as another topic's view, is used as it is. */
  boundary?: BoundaryName | RawVector
  /** How many positive hops the interior reaches. The default is 2. */
  radius?: number
  /** The interior also takes in those who depend on a pinned or capped subject, up to so many hops from it. The default is 0. */
  pinRadius?: number
  /** The most of those. The default is 4,096. */
  maxDependants?: number
  /** Fetch the lists of so many of the boundary's heaviest, so that asking for one does not betray a pin. The default is 0. */
  cover?: number
  /** The interior keeps this many subjects, by personal score. The default is 1,024. */
  maxSize?: number
  /** Fixed raw values, from -1 to 1. They beat caps, and the 0 that follows from an own negative rating. */
  pins?: Sparse
  /** Upper limits on raw values, from 0 to 1. */
  caps?: Sparse
  /** For `sample`: how many peers to draw (16), and the seed (1). */
  samples?: number
  seed?: number
  /** The most lists to fetch for the pins, and again for the boundary's inflow. The default is 2,048. */
  maxStatements?: number
  /** Fetching stops once what is missing would add less than this to the bound. The default is 1e-4. */
  tolerance?: number
  /** The prior of `standing`, as a share of all trust. By default it follows the size of the view. */
  prior?: number
  /** As in `rank`. */
  standing?: StandingModel
  /** As in `rank`, by the lists' dates. */
  fadeDays?: number
  /** Milliseconds since 1970. A rating that is dated later counts as of now. */
  now?: number
}

type Optional = 'global' | 'prior' | 'standing' | 'fadeDays' | 'now'
export type LocalSettings = Required<Omit<LocalViewOptions, Optional>> & Pick<LocalViewOptions, Optional>

const MAX_RADIUS = 16
const MAX_PIN_RADIUS = 256

export function toLocalSettings(options: LocalViewOptions): LocalSettings {
  const { boundary = 'friends', pins = new Map(), caps = new Map() } = options
  if (typeof boundary === 'string' && !BOUNDARIES.includes(boundary)) {
    throw new TrustmeshError(
      'INVALID_INPUT',
      `There is no boundary ${quote(boundary)}; choose ${BOUNDARIES.join(', ')}`,
    )
  }
  for (const [id, value] of pins) checkRange(value, `The pin of ${quote(id)}`, -1, 1)
  for (const [id, value] of caps) checkRange(value, `The cap of ${quote(id)}`, 0, 1)
  if (options.prior !== undefined) checkRange(options.prior, 'The prior', 0)
  return {
    ...options,
    boundary,
    pins,
    caps,
    radius: checkCount(options.radius ?? 2, 'The radius', 0, MAX_RADIUS),
    pinRadius: checkCount(options.pinRadius ?? 0, 'The radius around pins', 0, MAX_PIN_RADIUS),
    maxDependants: checkCount(options.maxDependants ?? 4096, 'The number of dependants', 0),
    cover: checkCount(options.cover ?? 0, 'The cover', 0),
    maxSize: checkCount(options.maxSize ?? 1024, 'The size of the interior', 1),
    samples: checkCount(options.samples ?? DEFAULT_SAMPLES, 'The number of samples', 1, MAX_SAMPLES),
    seed: checkCount(options.seed ?? 1, 'The seed', 0),
    maxStatements: checkCount(options.maxStatements ?? 2048, 'The number of statements', 0),
    tolerance: checkRange(options.tolerance ?? 1e-4, 'The tolerance', 0),
  }
}
