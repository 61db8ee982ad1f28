import type { Pretrust } from '../graph/rating.js'
import type { Score } from './result.js'
import type { StandingModel } from './standing/formula.js'

export const ALGORITHMS = [
  'eigentrust',
  'pagerank',
  'inverse-pagerank',
  'hits',
  'trustrank',
  'dirichletrank',
  'twostage',
  'dirichlet',
] as const
/**
 * What `rank` computes. `eigentrust` with `pretrust` suits reputation. docs/ranking.md says what the others are for.
 */
export type Algorithm = (typeof ALGORITHMS)[number]

export const SOLVERS = [
  'auto',
  'power',
  'gauss-seidel',
  'push',
  'async',
  'monte-carlo',
  'full-aggregation',
  'partial-aggregation',
  'blockrank',
  'lump-dangling',
  'dpc',
] as const
/** How `rank` computes it. `auto` is the fastest, and the others are there to compare methods. */
export type Solver = (typeof SOLVERS)[number]

export const TRUST_RULES = ['pagerank', 'dampening', 'splitting'] as const
/**
 * How TrustRank passes trust on: weakened at each step (`dampening`), divided among an author's ratings (`splitting`),
 * or both (`pagerank`).
 */
export type TrustRule = (typeof TRUST_RULES)[number]

/** What is known of a subject from outside the ratings, for example by vetting it. */
export type Verdict = 'good' | 'bad'

export type ById<Value> = ReadonlyMap<string, Value> | Readonly<Record<string, Value>>

export const DEFAULT_TOLERANCE = 1e-9
export const DEFAULT_MU = 20

/** The options of `rank`. One that is unknown gives a warning in the result. */
export interface RankOptions {
  /**
   * What to compute.
   * @default 'eigentrust'
   */
  algorithm?: Algorithm
  /**
   * How to compute it. Where `iterations` is given, `auto` means `power`.
   * @default 'auto'
   */
  solver?: Solver
  /** Where the walk starts and jumps to. Without it every id starts alike, so fake ids can inflate scores. */
  pretrust?: Pretrust
  /**
   * The chance of following a rating, from 0 to 1.
   * @default 0.85
   */
  damping?: number
  /**
   * The `errorBound` to reach.
   * @default 1e-9
   */
  tolerance?: number
  /** Run exactly this many power iterations, whatever the tolerance. */
  iterations?: number
  /**
   * Give up after this many iterations, with `converged: false`.
   * @default 100000
   */
  maxIterations?: number
  /** An earlier result's scores to start from. Ids that have left the graph are skipped. */
  start?: readonly Pick<Score, 'id' | 'score'>[] | ById<number>
  /**
   * Read each rating as running both ways.
   * @default false
   */
  undirected?: boolean
  /**
   * For `eigentrust`, `pagerank` and `inverse-pagerank`: drop the mass of dead ends, and do not scale to sum to 1.
   * @default false
   */
  raw?: boolean
  /** Return only this many of the best scores. */
  top?: number
  /** The evidence at which `standing` reaches half way. Default: a twentieth of the mean score, up to 10,000 ids. */
  prior?: number
  /** How `standing` is found. Default `weighted`. With `shares` it is `(score - distrust) / (score + distrust + prior)`. */
  standing?: StandingModel
  /** A rating's part in `standing` halves for every so many days by which it is older than the newest. Default: never. */
  fadeDays?: number
  /** Subtracted from each value, such as 3 for one to five stars. In a `Graph`, repeated pairs are already one value. */
  neutral?: number
  /** For `dirichlet`: the fixed values. All other ids are the interior. */
  boundary?: ById<number>
  /**
   * For `dirichletrank` and `twostage`: the strength of the prior.
   * @default 20
   */
  mu?: number
  /** For `trustrank`, in place of `pretrust`: the good ids become the seeds. */
  verdicts?: ById<Verdict>
  /**
   * For `trustrank`: how trust is passed on.
   * @default 'pagerank'
   */
  rule?: TrustRule
  /**
   * For `monte-carlo` and `async`: the seed of their random choices.
   * @default 1
   */
  seed?: number
  /** For the block solvers: each id's block, or how many blocks to make. */
  blocks?: ById<string | number> | number
}

export const SEED_METHODS = ['inverse-pagerank', 'pagerank'] as const

/** The options of `proposeSeeds`. */
export interface SeedOptions
  extends Pick<RankOptions, 'damping' | 'tolerance' | 'iterations' | 'maxIterations' | 'undirected'> {
  /**
   * `inverse-pagerank` prefers those from whom many can be reached, and `pagerank` the most prominent.
   * @default 'inverse-pagerank'
   */
  method?: (typeof SEED_METHODS)[number]
  /**
   * How many to propose.
   * @default 20
   */
  top?: number
}
