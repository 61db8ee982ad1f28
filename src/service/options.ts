import type { AbortOptions, PeerId } from '@libp2p/interface'
import { quote, TrustmeshError } from '../errors.js'
import type { Pretrust } from '../graph/rating.js'
import type { BoundaryName } from '../rank/local-view/options.js'
import { checkOptionNames } from '../util/options.js'

/** What is rated: any text of 1 to 256 bytes. A peer id stands for its text form. */
export type Subject = string | PeerId

/** Whose standpoint a ranking has: the hubs', this peer's, or this peer's with its pins. */
export type ViewName = 'global' | 'personal' | 'local'

/** Chooses a topic. */
export interface TopicOptions extends AbortOptions {
  /**
   * The trust graph to use.
   * @default 'default'
   */
  topic?: string
}

/** The options of `rate` and `rateMany`. */
export interface RateOptions extends TopicOptions {
  /** Add the value to the present rating instead of replacing it. */
  add?: boolean
}

/** How a dealing with another peer went. */
export type ExchangeOutcome = 'good' | 'bad'

/** The options of `recordExchange`. */
export interface ExchangeOptions {
  /**
   * The trust graph to use.
   * @default 'default'
   */
  topic?: string
  /**
   * What the exchange adds to the rating, or takes away.
   * @default 1
   */
  weight?: number
}

/** Chooses the view from which a standing is read. */
export interface StandingOptions {
  /**
   * The trust graph to use.
   * @default 'default'
   */
  topic?: string
  /** `personal` where it is left out. */
  view?: 'global' | 'personal'
}

/** Chooses a view. */
export interface ViewOptions extends TopicOptions {
  /** `personal` where it is left out, `global` where `pretrust` is given, or `local` where one of its options is. */
  view?: ViewName
  /** The weighting of the global view, instead of the configured one. */
  pretrust?: Pretrust
  /**
   * For the local view: how many positive hops its interior reaches, from 0 to 16.
   * @default 2
   */
  radius?: number
  /**
   * For the local view: whose opinion holds outside the interior.
   * @default 'friends'
   */
  boundary?: BoundaryName
  /** For the local view: take the boundary from this other topic's local view. */
  boundaryTopic?: string
  /**
   * For the local view: how many hops from a pin the interior follows those who depend on it.
   * @default 64
   */
  pinRadius?: number
}

/** The options of `score` and `scoreMany`. */
export interface ScoreOptions extends ViewOptions {
  /**
   * Ask the hubs for the global scores, so that a peer with a small budget can score anyone. That shows the hubs the
   * subjects. The standings then follow from score and distrust alone.
   * @default false
   */
  ask?: boolean
}

/** Chooses a view, and a page of its scores. */
export interface ScoresOptions extends ViewOptions {
  /** Return only so many scores. */
  top?: number
  /** Skip so many of the best first. */
  offset?: number
}

/** The options of `pin`. */
export interface PinOptions extends TopicOptions {
  /** Make the value an upper limit, from 0 to 1. */
  cap?: boolean
}

/** The options of `explain`. */
export interface ExplainOptions extends ViewOptions {
  /**
   * How many paths of trust to give, and of distrust: at most 100.
   * @default 5
   */
  paths?: number
}

/** The options of `requestProof`. */
export interface RequestProofOptions extends TopicOptions {
  /** The hubs to prove from: by default this node's, or failing that the node itself. */
  pretrust?: Pretrust
}

/** The options of `prove`. */
export interface ProveOptions extends RequestProofOptions {
  /**
   * The most statements in the proof, up to 1,024.
   * @default 64
   */
  maxStatements?: number
}

/** The options of `graph`. */
export interface GraphOptions extends ViewOptions {
  /** How many subjects to take besides this peer: 100 by default, and at most 500. */
  top?: number
  /** First ask the network for the statements that are not held. The local view never asks, which would betray pins. */
  fetch?: boolean
}

/** The options of `join`. */
export interface JoinOptions extends TopicOptions {
  /** A rating for the peer that invites, in `topic`. Without one, it is not rated. */
  trust?: number
}

type AnyOptions = ExchangeOptions &
  ExplainOptions &
  GraphOptions &
  JoinOptions &
  PinOptions &
  ProveOptions &
  RateOptions &
  ScoreOptions &
  ScoresOptions

/** One list for all methods, so that a program can pass the same object to several. */
const KNOWN: Record<keyof AnyOptions, true> = {
  add: true,
  ask: true,
  boundary: true,
  boundaryTopic: true,
  cap: true,
  fetch: true,
  maxStatements: true,
  offset: true,
  paths: true,
  pinRadius: true,
  pretrust: true,
  radius: true,
  signal: true,
  top: true,
  topic: true,
  trust: true,
  view: true,
  weight: true,
}

export function checkOptions(options: unknown): void {
  checkOptionNames<AnyOptions>(options, KNOWN)
}

export function toCount(name: string, value: number | undefined): number | undefined {
  if (value === undefined || (Number.isInteger(value) && value >= 0)) return value
  throw new TrustmeshError('INVALID_INPUT', `${name} must be a whole number, 0 or more, not ${quote(value)}`)
}
