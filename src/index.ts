import './polyfill.js'

export { type ErrorCode, TrustmeshError } from './errors.js'
export type { Pretrust, Rating } from './graph/rating.js'
export type { ReputationComponents } from './net/components.js'
export { connectionGater, type GaterOptions } from './net/embedding/gater.js'
export { appSpecificScore } from './net/embedding/gossip-score.js'
export { tagPeers } from './net/embedding/tags.js'
export type {
  ExplainOptions,
  PinOptions,
  ProofResult,
  ProveOptions,
  RequestProofOptions,
  ScoreExplanation,
} from './net/insight/types.js'
export type {
  ExchangeOptions,
  ExchangeOutcome,
  PeerStatus,
  RateOptions,
  Reputation,
  ReputationEvents,
  ReputationInit,
  ScoresOptions,
  StandingOptions,
  Status,
  Subject,
  SubjectScore,
  TopicOptions,
  ViewOptions,
  ViewResult,
} from './net/reputation.js'
export { reputation } from './net/service.js'
export type { GraphOptions, TrustGraph } from './net/trust-graph.js'
export { createNode, type NodeOptions, type TrustmeshNode } from './node/node.js'
export type { Result, Score } from './rank/result.js'
export type { Proof } from './records/proof.js'
export { type VerifiedProof, type VerifyOptions, verifyProof } from './records/proof-verify.js'
export type { Nickname } from './store/nicknames.js'
export type { Pin } from './store/pins.js'
