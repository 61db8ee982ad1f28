import type { Traffic } from '../net/traffic.js'
import type { Explanation } from '../rank/explain/explain.js'
import type { Result, Score } from '../rank/result.js'
import type { StandingEvidence } from '../rank/standing/explain.js'
import type { Proof } from '../records/proof.js'
import type { VerifiedProof } from '../records/proof-verify.js'
import type { Pin } from '../store/pins.js'
import type { ViewName } from './options.js'

/** A page of the scores of a view. */
export interface ViewResult extends Result {
  /** How many subjects the whole view has. */
  total: number
  /** In the local view: the subjects whose values were solved for. The others have their pin or the boundary's value. */
  interior?: string[]
}

/** One subject's entry in a view, with the bound of that view. */
export interface SubjectScore extends Score {
  /** An upper bound on the L1 distance from the exact scores. `Result.errorBound` gives its conditions. */
  errorBound: number
  converged: boolean
}

/** One reason why a view is incomplete. */
export interface Gap {
  reason: 'no-ratings' | 'no-hubs' | 'fetching' | 'unreachable' | 'away' | 'other-model' | 'budget' | 'inherited'
  /** The peer concerned, where there is one. */
  peer?: string
  /** How much this adds to the view's error bound. */
  error: number
  /** The cause and the remedy in a sentence. */
  message: string
}

/** How complete a view is. */
export interface ViewStatus {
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
  /** Whether nothing is waiting to be fetched, solved, published or acknowledged. */
  settled: boolean
  topics: TopicStatus[]
  traffic: Traffic
  dropped: Record<DropReason, number>
}

/** The detail of a `scores:change` event. */
export interface ScoresChange {
  topic: string
  view: 'global' | 'personal'
  errorBound: number
  converged: boolean
}

/** Where a score comes from. In the local view, amounts are raw, `through` attributes nothing and there are no paths. */
export interface ScoreExplanation extends Explanation {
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
