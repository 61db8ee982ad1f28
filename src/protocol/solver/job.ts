import type { StandingModel } from '../../rank/standing/formula.js'
import type { FragmentContent, Model, RecordKind, StatementContent } from '../../records/record.js'

// What passes between the state machine and a topic's solver. It is plain data, so the solver may be in another thread.

export interface SolverSettings extends Model {
  readonly id: string
  readonly hubs: readonly string[]
  /** The hubs' weights, where they are not all alike. */
  readonly pretrust?: ReadonlyMap<string, number>
  readonly tolerance: number
  readonly maxEntries: number
  readonly maxStatements: number
  /** `weighted` where it is left out. */
  readonly standing?: StandingModel
  readonly prior?: number
  readonly fadeDays?: number
}

/**
 * - `live`: the record is held, and newer ones will arrive.
 * - `pending`: the links have yet to say whether they have it.
 * - `away`: no link has the statement, or no link follows the author of the fragment.
 * - `unusable`: the statement is withheld, or the fragment is of another model.
 * - `ended`: the statement's lifetime is over, so its author rates no one.
 * - `outdated`: a newer statement is known of, but is put off or refused.
 */
export type Availability = 'live' | 'pending' | 'away' | 'unusable' | 'ended' | 'outdated'

/** The whole state of one record. */
export interface Change {
  readonly kind: RecordKind
  readonly author: string
  /** Left out once the record is no longer wanted. */
  readonly availability?: Availability
  readonly content?: StatementContent | (FragmentContent & { readonly signedAt?: number })
  readonly sizeBytes?: number
}

export interface SolveJob {
  readonly topic: string
  /** Start a new solver: `changes` has everything. */
  readonly reset: boolean
  /** Too costly for the main thread. It changes only together with `reset`. */
  readonly large: boolean
  /** Read it at once, and only once: a million changes are made as they are read, so that they are never all in memory. */
  readonly changes: Iterable<Change>
  /** In place of the settings' hubs, where one of those has moved or is retired. It changes only together with `reset`. */
  readonly hubs?: ReadonlyMap<string, number>
  /** Standpoints to follow besides this peer and its hubs. */
  readonly extraRoots: readonly string[]
  /** Also work out this peer's own fragment. */
  readonly draft: boolean
  /** The size of the records that this topic may hold. */
  readonly maxBytes: number
  /** Forget which authors the budget has pushed out. */
  readonly retryEvicted?: boolean
  /** Milliseconds since 1970. Under a fade, a rating that is dated later counts as of now. */
  readonly now?: number
}

export interface Draft {
  readonly content: FragmentContent
  /** How far the published fragment is from this one. */
  readonly movement: number
}

/** What to hold. Nothing is wanted of an author that no mass reaches. */
export interface Plan {
  /** Statements to begin wanting, the heaviest first, and to stop wanting. */
  readonly fetch: readonly string[]
  readonly evict: readonly string[]
  /** All the authors whose fragments to follow. */
  readonly fragments: readonly string[]
  /** The wanted authors of most mass, the heaviest first. No other has more than `lightMass`. */
  readonly heaviest: ReadonlyMap<string, number>
  readonly lightMass: number
  /** The wanted authors of whom no link has a statement, the heaviest first. */
  readonly missing: readonly string[]
}

export interface Solution {
  readonly plan: Plan
  /** Given where one was asked for and the published fragment no longer serves. */
  readonly draft?: Draft
  /** Most of the names that the solver keeps are no longer in any record. */
  readonly bloated: boolean
}

export interface RawGap {
  readonly reason: 'fetching' | 'unreachable' | 'away' | 'other-model' | 'budget' | 'inherited' | 'outdated'
  /** Left out where this is the sum of the smaller gaps of one reason. */
  readonly peer?: string
  readonly count: number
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
