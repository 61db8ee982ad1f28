import type { AbortOptions } from '@libp2p/interface'
import type { Pretrust } from '../graph/rating.js'
import type { Explanation } from '../rank/explain/explain.js'
import type { Proof } from '../records/proof.js'
import type { VerifiedProof } from '../records/proof-verify.js'
import type { Nickname } from '../store/nicknames.js'
import type { Pin } from '../store/pins.js'
import type { Subject, TopicOptions, ViewName, ViewOptions } from './interface.js'

export interface PinOptions extends TopicOptions {
  /** Make the value an upper limit, from 0 to 1. */
  cap?: boolean
}

export interface ExplainOptions extends ViewOptions {
  /** How many paths of trust, and of distrust: 5 by default, and at most 100. */
  paths?: number
}

/** In the local view, amounts are raw, `through` attributes nothing and there are no paths. */
export interface ScoreExplanation extends Explanation {
  view: ViewName
  standing: number
  errorBound: number
  converged: boolean
  /** In the local view: the subject's pin or cap, or the pin at 0 that follows from this peer's negative rating. */
  pin?: Pin
}

export interface RequestProofOptions extends TopicOptions {
  /** The hubs to prove from: by default this node's, or failing that the node itself. */
  pretrust?: Pretrust
}

export interface ProveOptions extends RequestProofOptions {
  /** The most statements in the proof: 64 by default, and at most 1,024. */
  maxStatements?: number
}

export interface ProofResult extends VerifiedProof {
  /** The hubs from which it shows `atLeast`. */
  hubs: { id: string; weight: number }[]
  /** `JSON.stringify` makes the proof file of it. */
  proof: Proof
}

/** The part of `Reputation` with which a user sees why a score is what it is, overrules it, and proves it. */
export interface InsightMethods {
  /** Fixes a subject's raw value in the local view, from -1 to 1. Resolves once that is on disk. It is never sent. */
  pin(subject: Subject, value: number, options?: PinOptions): Promise<Pin>
  /** Removes a pin or a cap, and resolves to whether there was one. */
  unpin(subject: Subject, options?: TopicOptions): Promise<boolean>
  /** Pins and caps, by subject. */
  pins(options?: TopicOptions): Promise<Pin[]>

  /**
   * Gives a subject a private nickname, in place of any that it had. The command line accepts nicknames. The other
   * methods here do not, so that a subject from a stranger can never be taken for one.
   */
  setNickname(subject: Subject, name: string, options?: AbortOptions): Promise<Nickname>
  /** Stores all of the nicknames or none. */
  setNicknames(nicknames: Iterable<{ subject: Subject; name: string }>, options?: AbortOptions): Promise<Nickname[]>
  /** Resolves to whether the subject had a nickname. */
  removeNickname(subject: Subject, options?: AbortOptions): Promise<boolean>
  /** By name. */
  nicknames(options?: AbortOptions): Promise<Nickname[]>

  /** Contributions that add up to a subject's score and to its distrust, and the strongest paths to it. */
  explain(subject: Subject, options?: ExplainOptions): Promise<ScoreExplanation>
  /** Gathers a few signed statements that show a lower bound on a subject's score. `verifyProof` checks them. */
  prove(subject: Subject, options?: ProveOptions): Promise<ProofResult>
  /** Asks a connected peer for a proof of its own score, and verifies it. */
  requestProof(peer: Subject, options?: RequestProofOptions): Promise<ProofResult>
}
