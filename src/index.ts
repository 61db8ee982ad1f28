import './polyfill.js'

export { type ErrorCode, TrustmeshError } from './errors.js'
export type { Pretrust, Rating } from './graph/rating.js'
export type { ReputationComponents } from './net/components.js'
export type {
  PeerStatus,
  RateOptions,
  Reputation,
  ReputationEvents,
  ReputationInit,
  ScoresOptions,
  Status,
  Subject,
  SubjectScore,
  TopicOptions,
  ViewOptions,
  ViewResult,
} from './net/reputation.js'
export { reputation } from './net/service.js'
export { createNode, type NodeOptions, type TrustmeshNode } from './node/node.js'
export type { Result, Score } from './rank/result.js'
