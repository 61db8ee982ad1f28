/**
 * Peer-to-peer reputation over libp2p. A peer keeps its own ratings, exchanges signed records with the peers that it
 * trusts, and scores strangers from them.
 *
 * `createNode` starts a whole peer. `reputation` is the same as a service for your own libp2p node. `verifyProof`
 * checks another peer's claim offline.
 *
 * @packageDocumentation
 */

import './polyfill.js'

export { type ErrorCode, TrustmeshError } from './errors.js'
export type { Pretrust, Rating } from './graph/rating.js'
export type { ReputationComponents } from './net/components.js'
export type { PeerStatus } from './net/peer-status.js'
export { createNode, type NodeOptions, type TrustmeshNode } from './node/node.js'
export { type KeyOptions, type Rotation, retireKey, rotateKey } from './node/rotation.js'
export type { Result, Score } from './rank/result.js'
export type { StandingEvidence } from './rank/standing/explain.js'
export type { Proof } from './records/proof.js'
export { type VerifiedProof, type VerifyOptions, verifyProof } from './records/proof-verify.js'
export { connectionGater, type GaterOptions } from './service/adapters/gater.js'
export { appSpecificScore } from './service/adapters/gossip-score.js'
export { tagPeers } from './service/adapters/tags.js'
export type { Reputation, ReputationEvents, ReputationInit } from './service/interface.js'
export type { Invitation, Invitations, JoinResult } from './service/invitations/interface.js'
export type {
  ExchangeOptions,
  ExchangeOutcome,
  ExplainOptions,
  GraphOptions,
  JoinOptions,
  PinOptions,
  ProveOptions,
  RateOptions,
  RequestProofOptions,
  ScoreOptions,
  ScoresOptions,
  StandingOptions,
  Subject,
  TopicOptions,
  ViewOptions,
} from './service/options.js'
export type { ProofResult, ScoreExplanation, Status, SubjectScore, TrustGraph, ViewResult } from './service/results.js'
export { reputation } from './service/service.js'
export type { Nickname } from './store/nicknames.js'
export type { Pin } from './store/pins.js'
