import type { Traffic } from '../net/traffic.js'
import type { Explanation } from '../rank/explain/explain.js'
import type { Result, Score } from '../rank/result.js'
import type { StandingEvidence } from '../rank/standing/explain.js'
import type { Proof } from '../records/proof.js'
import type { VerifiedProof } from '../records/proof-verify.js'
import type { Pin } from '../store/pins.js'
import type { ViewName } from './options.js'

/** How current a result is. */
export interface Freshness {
  /**
   * The last time at which this peer had checked all but the tolerance of the view's mass with other peers, in
   * milliseconds since 1970, or null if it never has. It is always given.
   */
  syncedAt?: number | null
  /** With `ask`: the hubs that answered. What this peer holds stands in for the others. */
  askedHubs?: string[]
}

/** What has become of a subject's key. At most one of these is given. */
export interface KeyChange {
  /** The id that it has moved to, for which its ratings now count. It keeps only its complaints. */
  movedTo?: string
  /** It has no trust and no say, and passes nothing on. */
  retired?: boolean
  /** Its earlier ids, the latest first. */
  movedFrom?: string[]
}

/** Some subjects' entries in a view, with the bound of that view. */
export interface SubjectScores extends Result, Freshness {
  scores: (Score & KeyChange)[]
}

/** A page of the scores of a view. */
export interface ViewResult extends SubjectScores {
  /** How many subjects the whole view has. */
  total: number
  /** In the local view: the subjects whose values were solved for. The others have their pin or the boundary's value. */
  interior?: string[]
}

/** One subject's entry in a view, with the bound of that view. */
export interface SubjectScore extends Score, Freshness, KeyChange {
  /** An upper bound on the L1 distance from the exact scores. `Result.errorBound` gives its conditions. */
  errorBound: number
  converged: boolean
}

/** One reason why a view is incomplete. */
export interface Gap {
  reason: 'no-ratings' | 'no-hubs' | 'fetching' | 'unreachable' | 'away' | 'other-model' | 'budget' | 'inherited'
  /** A closer cause, where there is one: `clock`, `deferred` or `size`. Later releases may add more. */
  cause?: string
  /** The peer concerned, where there is one. */
  peer?: string
  /** Where this is the sum of many small gaps of one reason: how many. */
  count?: number
  /** How much this adds to the view's error bound. */
  error: number
  /** The cause and the remedy in a sentence. */
  message: string
}

/** How complete a view is. */
export interface ViewStatus extends Pick<Freshness, 'syncedAt'> {
  subjects: number
  errorBound: number
  converged: boolean
  /** The largest first. */
  gaps: Gap[]
}

/** What a peer holds in one topic, and how complete its views are. */
export interface TopicStatus {
  topic: string
  ratings: number
  statements: number
  fragments: number
  personal: ViewStatus
  global: ViewStatus
}

/** Why a record was refused. */
export type DropReason = 'forged' | 'stale' | 'expired' | 'oversized' | 'malformed' | 'conflicting'

/** What one peer has sent that was refused for one cause. */
export interface Refusal {
  peer: string
  reason: DropReason
  /**
   * A closer cause, where there is one: `clock`, `budget`, `unknown-base`, `unreached`, `undelivered` or `withdrawn`.
   * Later releases may add more.
   */
  cause?: string
  count: number
  /** The last such refusal in a sentence, and its time in milliseconds since 1970. */
  message: string
  time: number
}

/** The state of a peer. */
export interface Status {
  id: string
  addresses: string[]
  mode: 'light' | 'full'
  private: boolean
  damping: number
  tolerance: number
  hubs: { id: string; weight: number }[]
  connectedPeers: number
  /** Whether nothing is waiting to be dialled, fetched, solved or published. */
  settled: boolean
  topics: TopicStatus[]
  traffic: Traffic
  dropped: Record<DropReason, number>
  /** The latest refusals, by peer and cause. It is always given. */
  refusals?: Refusal[]
  /** What the operator should know, each in a sentence. It is always given. */
  warnings?: string[]
  /** What this run has merged from other data folders with its key, or could not, which rated peers have moved, and whether a crowd has dialled in. */
  notices?: string[]
}

/** The detail of a `scores:change` event. */
export interface ScoresChange {
  topic: string
  view: 'global' | 'personal'
  errorBound: number
  converged: boolean
}

/** Where a score comes from. In the local view, amounts are raw, `through` attributes nothing and there are no paths. */
export interface ScoreExplanation extends Explanation, Freshness, KeyChange {
  view: ViewName
  standing: number
  /** Who vouches, who complains and who has lost their say. It is left out where the setting `standing` is `shares`. */
  evidence?: StandingEvidence
  errorBound: number
  converged: boolean
  /** In the local view: the subject's pin or cap, or the pin at 0 that follows from this peer's negative rating. */
  pin?: Pin
}

/** A proof of a lower bound on a subject's score. */
export interface ProofResult extends VerifiedProof {
  /** The hubs from which it shows `atLeast`. */
  hubs: { id: string; weight: number }[]
  /** `JSON.stringify` makes the proof file of it. */
  proof: Proof
}

/** One rating in a `TrustGraph`. */
export interface GraphEdge {
  from: string
  to: string
  value: number
  /** Its part of all the author's ratings of the same sign, including those that leave this graph. */
  share: number
}

/** The part of a view around this peer, for drawing. */
export interface TrustGraph {
  /** This peer, then the subjects with most score and distrust together. */
  nodes: Score[]
  /** The ratings among them. */
  edges: GraphEdge[]
  /** The peers among them whose statement is not held, and whose ratings are therefore missing. */
  missing: string[]
}
