import type { AbortOptions, PeerId, TypedEventTarget } from '@libp2p/interface'
import type { Multiaddr } from '@multiformats/multiaddr'
import type { Pretrust, Rating } from '../graph/rating.js'
import type { BoundaryName } from '../rank/local-view/options.js'
import type { Result, Score } from '../rank/result.js'
import type { InsightMethods } from './insight-types.js'
import type { GraphOptions, TrustGraph } from './views/trust-graph.js'

/** Any text of 1 to 256 bytes. A peer id stands for its text form. */
export type Subject = string | PeerId

export type ViewName = 'global' | 'personal' | 'local'

export interface TopicOptions extends AbortOptions {
  /** `default` where it is left out. */
  topic?: string
}

export interface RateOptions extends TopicOptions {
  /** Add the value to the present rating instead of replacing it. */
  add?: boolean
}

export type ExchangeOutcome = 'good' | 'bad'

export interface ExchangeOptions {
  /** `default` where it is left out. */
  topic?: string
  /** What the exchange adds to the rating, or takes away: 1 by default. */
  weight?: number
}

export interface StandingOptions {
  /** `default` where it is left out. */
  topic?: string
  /** `personal` where it is left out. */
  view?: 'global' | 'personal'
}

export interface ViewOptions extends TopicOptions {
  /** `personal` where it is left out, `global` where `pretrust` is given, or `local` where one of its options is. */
  view?: ViewName
  /** The weighting of the global view, instead of the configured one. */
  pretrust?: Pretrust
  /** For the local view: how many positive hops its interior reaches, from 0 to 16. 2 by default. */
  radius?: number
  /** For the local view: whose opinion holds outside the interior. `friends` by default. */
  boundary?: BoundaryName
  /** For the local view: take the boundary from this other topic's local view. */
  boundaryTopic?: string
  /** For the local view: how many hops from a pin the interior follows those who depend on it. 64 by default. */
  pinRadius?: number
}

export interface ScoresOptions extends ViewOptions {
  /** Return only so many scores. */
  top?: number
  /** Skip so many of the best first. */
  offset?: number
}

export interface ViewResult extends Result {
  /** How many subjects the whole view has. */
  total: number
  /** In the local view: the subjects whose values were solved for. The others have their pin or the boundary's value. */
  interior?: string[]
}

export interface SubjectScore extends Score {
  errorBound: number
  converged: boolean
}

export interface PeerStatus {
  id: string
  addresses: string[]
  connected: boolean
  /** When it was last connected, in milliseconds since 1970. */
  lastSeen: number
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

export interface ViewStatus {
  subjects: number
  errorBound: number
  converged: boolean
  /** The largest first. */
  gaps: Gap[]
}

export interface TopicStatus {
  topic: string
  ratings: number
  statements: number
  fragments: number
  personal: ViewStatus
  global: ViewStatus
}

export interface Traffic {
  messagesSent: number
  messagesReceived: number
  bytesSent: number
  bytesReceived: number
  recordsSent: number
  recordsReceived: number
}

export type DropReason = 'forged' | 'stale' | 'expired' | 'oversized' | 'malformed' | 'conflicting'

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

export interface ScoresChange {
  topic: string
  view: 'global' | 'personal'
  errorBound: number
  converged: boolean
}

export interface ReputationEvents {
  /** A view's scores or its bound have changed. */
  'scores:change': CustomEvent<ScoresChange>
  /** This peer's own ratings in a topic have changed, and are on disk. */
  'ratings:change': CustomEvent<{ topic: string }>
  /** A pin or a cap has changed, and with it the local view. */
  'pins:change': CustomEvent<{ topic: string }>
  /** A nickname has changed. */
  'names:change': CustomEvent<Record<string, never>>
  /** A peer that speaks the records protocol has come or gone. */
  'peers:change': CustomEvent<{ id: string; connected: boolean }>
  /** A record was refused. */
  'record:drop': CustomEvent<{ from: string; reason: DropReason; message: string }>
  /** Work in the background failed, such as a write to a full disk. The node carries on. */
  'task:fail': CustomEvent<Error>
}

export interface Reputation extends TypedEventTarget<ReputationEvents>, InsightMethods {
  /** This peer's id. */
  readonly id: string

  /** Resolves once the rating is on disk. A value of 0 removes the rating. */
  rate(subject: Subject, value: number, options?: RateOptions): Promise<Rating>
  /** Stores all of the ratings or none, and resolves to how many changed. Values for one subject add up. */
  rateMany(
    ratings: Iterable<{ subject: Subject; value: number; time?: number }>,
    options?: RateOptions,
  ): Promise<number>
  /** Resolves to whether there was a rating. */
  unrate(subject: Subject, options?: TopicOptions): Promise<boolean>
  /**
   * Adds an exchange to the subject's rating. It returns at once, and the sums are written once a second.
   * @returns Whether it counts, which it does not for this peer itself or while the node is not running.
   */
  recordExchange(subject: Subject, outcome: ExchangeOutcome, options?: ExchangeOptions): boolean
  /** Resolves once the exchanges recorded so far are on disk. */
  flushExchanges(options?: AbortOptions): Promise<void>
  /** This peer's own ratings, by subject. */
  ratings(options?: TopicOptions): Promise<Rating[]>

  scores(options?: ScoresOptions): Promise<ViewResult>
  /** All zeros for an unknown subject. */
  score(subject: Subject, options?: ViewOptions): Promise<SubjectScore>
  /** The scores of the given subjects, in the order given. */
  scoreMany(subjects: Iterable<Subject>, options?: ViewOptions): Promise<Result>
  /** The standing in the last solved view, for hot paths. It never waits or throws, and gives 0 for an unknown subject. */
  standing(subject: Subject, options?: StandingOptions): number
  /** This peer, the subjects that weigh most in a view, and the ratings among them that held statements give. */
  graph(options?: GraphOptions): Promise<TrustGraph>

  /** Connects to a peer and remembers it. */
  connect(address: string | Multiaddr, options?: AbortOptions): Promise<PeerStatus>
  /** The connected and the remembered peers. */
  peers(): PeerStatus[]
  /** Covers all followed topics unless one is given. */
  status(options?: TopicOptions): Promise<Status>
}

export interface ReputationInit {
  /** The LevelDB folder. Give this or `database`. */
  path?: string
  // Not `AbstractLevel`, to which TypeScript cannot assign a sublevel under `exactOptionalPropertyTypes`.
  /** An abstract-level database that holds nothing else, such as a sublevel. Its owner closes it. */
  database?: Record<'open' | 'get' | 'batch' | 'keys' | 'iterator', (...parameters: never[]) => unknown>
  /** The hubs. */
  pretrust?: Pretrust
  /** Multiaddrs to connect to on starting. */
  bootstrap?: readonly string[]
  /** `light` (the default) relies on its trustees' fragments. `full` solves statements itself. */
  mode?: 'light' | 'full'
  /** Publish fragments, but no list of ratings. */
  private?: boolean
  /** Topics to follow from the start. Others are followed once they are rated or queried. */
  topics?: readonly string[]
  /** Above 0 and at most 0.99; 0.85 by default. All peers of a network should agree on it. */
  damping?: number
  /** Above 0, it chooses the two-stage model, where an author of few ratings passes on less. 0 by default. */
  mu?: number
  /** The error bound to settle at, from 1e-10 to 1; 1e-4 by default. */
  tolerance?: number
  /** The prior of `standing`. By default it follows the size of the view. */
  prior?: number
  /** Halve a rating's weight for each such span by which it is older than this peer's newest. */
  halfLifeDays?: number
  /** The entries that this peer's fragment keeps: 8,192 by default, and at most 262,144. */
  maxEntries?: number
  /** The statements held for each topic: by default 1,024 in light mode and 200,000 in full mode. */
  maxStatements?: number
  /** The authors to stay connected to: 128 by default. */
  maxLinks?: number
  /** The peers to keep up to date with one record: 256 by default. Further ones are referred to those. */
  maxFollowers?: number
  /** The size of other peers' records to hold, in all topics together: 1,024 MiB by default. The largest give way. */
  maxHeldMib?: number
}
