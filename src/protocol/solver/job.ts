import type { StandingModel } from '../../rank/standing/formula.js'
import type { FragmentContent, Model, RecordKind, StatementContent } from '../../records/record.js'

// What passes between the state machine and a topic's solver. It is plain data, so the solver may be in another thread.

export interface SolverSettings extends Model {
  readonly id: string
  readonly hubs: readonly string[]
  readonly mode: 'light' | 'full'
  readonly tolerance: number
  readonly maxEntries: number
  readonly maxStatements: number
  readonly maxLinks: number
  /** `weighted` where it is left out. */
  readonly standing?: StandingModel
  readonly prior?: number
  readonly fadeDays?: number
}

/**
 * - `live`: the record is held, and newer ones will arrive.
 * - `pending`: we are still finding out.
 * - `away`: no one whom we reach follows the author.
 * - `unusable`: the statement is withheld, or the fragment is of another model.
 */
export type Availability = 'live' | 'pending' | 'away' | 'unusable'

export interface RecordName {
  readonly kind: RecordKind
  readonly author: string
}

export interface Change extends RecordName {
  /** Left out once the record is no longer wanted. */
  readonly availability?: Availability
  /** Null where no usable record is held. Left out where it is unchanged. */
  readonly content?: StatementContent | FragmentContent | null
}

export interface SolveJob {
  readonly topic: string
  /** Start a new solver: `changes` has everything. */
  readonly reset: boolean
  /** Too costly for the main thread. It changes only together with `reset`. */
  readonly large: boolean
  readonly changes: readonly Change[]
  /** Standpoints to follow besides this peer and its hubs. */
  readonly extraRoots: readonly string[]
  /** Also work out this peer's own fragment. */
  readonly draft: boolean
  /** The changes are only newer versions of held fragments, so the plan can wait for the draft that follows. */
  readonly ripplesOnly?: boolean
  /** Milliseconds since 1970. Under a fade, a rating that is dated later counts as of now. */
  readonly now?: number
}

export interface Want extends RecordName {
  /** The author whose record names this one, and who may well know more of it. */
  readonly via?: string
}

export interface Draft {
  readonly content: FragmentContent
  /** How far the published fragment is from this one. */
  readonly movement: number
}

export interface Solution {
  readonly fetch: readonly Want[]
  readonly evict: readonly RecordName[]
  /** The authors worth a lasting connection, the heaviest first. */
  readonly links: readonly string[]
  /** Given where one was asked for and the published fragment no longer serves. */
  readonly draft?: Draft
  /** Most of the names that the solver keeps are no longer in any record. */
  readonly bloated: boolean
}

export interface RawGap {
  readonly reason: 'fetching' | 'unreachable' | 'away' | 'other-model' | 'budget' | 'inherited'
  readonly peer: string
  readonly rawError: number
}

/** A view before it is normalised. The arrays follow the solver's subject index. */
export interface RawView {
  readonly trust: Float64Array
  readonly distrust: Float64Array
  /** Left out where standing follows from `trust` and `distrust` alone. */
  readonly standing?: Float64Array
  readonly rawError: number
  /** The largest sources of `rawError`. */
  readonly gaps: readonly RawGap[]
}
