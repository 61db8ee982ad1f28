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
export type Solver = (typeof SOLVERS)[number]

export const TRUST_RULES = ['pagerank', 'dampening', 'splitting'] as const
export type TrustRule = (typeof TRUST_RULES)[number]

export type Verdict = 'good' | 'bad'

export type ById<Value> = ReadonlyMap<string, Value> | Readonly<Record<string, Value>>

export const DEFAULT_TOLERANCE = 1e-9
export const DEFAULT_MU = 20

export interface RankOptions {
  /** Default `eigentrust`. */
  algorithm?: Algorithm
  /** Default `auto`, or `power` where `iterations` is given. */
  solver?: Solver
  /** Where the walk starts and jumps to. Default: every id alike. */
  pretrust?: Pretrust
  /** The chance of following a rating, from 0 to 1. Default 0.85. */
  damping?: number
  /** The `errorBound` to reach. Default 1e-9. */
  tolerance?: number
  /** Run exactly this many power iterations, whatever the tolerance. */
  iterations?: number
  /** Give up after this many iterations, with `converged: false`. */
  maxIterations?: number
  /** An earlier result's scores to start from. Ids that have left the graph are skipped. */
  start?: readonly Pick<Score, 'id' | 'score'>[] | ById<number>
  /** Read each rating as running both ways. */
  undirected?: boolean
  /** For `eigentrust`, `pagerank` and `inverse-pagerank`: drop the mass of dead ends, and do not scale to sum to 1. */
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
  /** For `dirichletrank` and `twostage`: the strength of the prior. Default 20. */
  mu?: number
  /** For `trustrank`, in place of `pretrust`: the good ids become the seeds. */
  verdicts?: ById<Verdict>
  /** For `trustrank`: how trust is passed on. Default `pagerank`, which both dampens and splits. */
  rule?: TrustRule
  /** For `monte-carlo` and `async`. Default 1. */
  seed?: number
  /** For the block solvers: each id's block, or how many blocks to make. */
  blocks?: ById<string | number> | number
}

export const SEED_METHODS = ['inverse-pagerank', 'pagerank'] as const

export interface SeedOptions
  extends Pick<RankOptions, 'damping' | 'tolerance' | 'iterations' | 'maxIterations' | 'undirected'> {
  /** Default `inverse-pagerank`, which prefers those from whom many can be reached. */
  method?: (typeof SEED_METHODS)[number]
  /** How many to propose. Default 20. */
  top?: number
}
