import type { AbortOptions, PrivateKey, TypedEventTarget } from '@libp2p/interface'
import type { Multiaddr } from '@multiformats/multiaddr'
import type { Pretrust, Rating } from '../graph/rating.js'
import type { PeerStatus } from '../net/peer-status.js'
import type { StandingModel } from '../rank/standing/formula.js'
import type { Nickname } from '../store/nicknames.js'
import type { Pin } from '../store/pins.js'
import type {
  ExchangeOptions,
  ExchangeOutcome,
  ExplainOptions,
  GraphOptions,
  PinOptions,
  ProveOptions,
  RateOptions,
  RequestProofOptions,
  ScoreOptions,
  ScoresOptions,
  StandingOptions,
  Subject,
  TopicOptions,
} from './options.js'
import type {
  DropReason,
  ProofResult,
  ScoreExplanation,
  ScoresChange,
  Status,
  SubjectScore,
  SubjectScores,
  TrustGraph,
  ViewResult,
} from './results.js'

/** The events of a running peer. Each carries its data in `detail`. */
export interface ReputationEvents {
  /** A view's scores or its bound have changed. */
  'scores:change': CustomEvent<ScoresChange>
  /** This peer's own ratings in a topic have changed, and are on disk. `merged` says what came from another data folder. */
  'ratings:change': CustomEvent<{ topic: string; merged?: string }>
  /** A pin or a cap has changed, and with it the local view. */
  'pins:change': CustomEvent<{ topic: string }>
  /** A nickname has changed. */
  'names:change': CustomEvent<Record<string, never>>
  /** A peer that speaks the records protocol has come or gone. */
  'peers:change': CustomEvent<{ id: string; connected: boolean }>
  /** A record was refused. */
  'record:drop': CustomEvent<{ from: string; reason: DropReason; message: string; cause?: string }>
  /** Work in the background failed, such as a write to a full disk. The node carries on. */
  'task:fail': CustomEvent<Error>
}

/**
 * A running peer: it keeps its own ratings, swaps records with others, and answers questions about scores.
 *
 * @example
 * await trust.rate(peerId, 5)
 * const { standing } = await trust.score(strangerId)
 */
export interface Reputation extends TypedEventTarget<ReputationEvents> {
  /** This peer's id. */
  readonly id: string

  /**
   * Sets this peer's rating of a subject: positive for trust, negative for distrust, and 0 to remove it.
   * It resolves once the rating is on disk.
   *
   * @example
   * await trust.rate('spam.example', -1)
   */
  rate(subject: Subject, value: number, options?: RateOptions): Promise<Rating>
  /** Stores all of the ratings or none, and resolves to how many changed. Values for one subject add up. */
  rateMany(
    ratings: Iterable<{ subject: Subject; value: number; time?: number }>,
    options?: RateOptions,
  ): Promise<number>
  /** Removes a rating, and resolves to whether there was one. */
  unrate(subject: Subject, options?: TopicOptions): Promise<boolean>
  /**
   * Adds an exchange to the subject's rating. It returns at once, and the sums are written once a second.
   * @returns Whether it counts, which it does not for this peer itself or while the node is not running.
   */
  recordExchange(subject: Subject, outcome: ExchangeOutcome, options?: ExchangeOptions): boolean
  /** Resolves once the exchanges recorded so far are on disk, and publishes them at once. */
  flushExchanges(options?: AbortOptions): Promise<void>
  /** This peer's own ratings, by subject. */
  ratings(options?: TopicOptions): Promise<Rating[]>

  /**
   * The scores of a view, best first.
   *
   * @example
   * const { scores, errorBound } = await trust.scores({ view: 'global', top: 10 })
   */
  scores(options?: ScoresOptions): Promise<ViewResult>
  /**
   * One subject's score, distrust and standing. An unknown subject gets zeros.
   *
   * @example
   * if ((await trust.score(peerId)).standing < -0.5) refuse()
   */
  score(subject: Subject, options?: ScoreOptions): Promise<SubjectScore>
  /** The scores of the given subjects, in the order given. */
  scoreMany(subjects: Iterable<Subject>, options?: ScoreOptions): Promise<SubjectScores>
  /** The standing in the last solved view, for hot paths. It never waits or throws, and gives 0 for an unknown subject. */
  standing(subject: Subject, options?: StandingOptions): number
  /** This peer, the subjects that weigh most in a view, and the ratings among them that held statements give. */
  graph(options?: GraphOptions): Promise<TrustGraph>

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

  /** The evidence behind a subject's standing, contributions that add up to its score and distrust, and the strongest paths to it. */
  explain(subject: Subject, options?: ExplainOptions): Promise<ScoreExplanation>
  /** Gathers a few signed statements that show a lower bound on a subject's score. `verifyProof` checks them. */
  prove(subject: Subject, options?: ProveOptions): Promise<ProofResult>
  /** Asks a connected peer for a proof of its own score, and verifies it. */
  requestProof(peer: Subject, options?: RequestProofOptions): Promise<ProofResult>

  /** Connects to a peer and remembers it. */
  connect(address: string | Multiaddr, options?: AbortOptions): Promise<PeerStatus>
  /** The connected and the remembered peers. */
  peers(): PeerStatus[]
  /** This peer's state, and why any view is incomplete. It covers all followed topics unless one is given. */
  status(options?: TopicOptions): Promise<Status>
}

/** A key that a peer has moved from, or has retired. */
export interface OldKey {
  key: PrivateKey
  /** The id of its successor, which is the node's key or another old one. */
  movedTo?: string
  /** It has no say and passes nothing on, whatever moves it has signed. This cannot be undone. */
  retired?: boolean
}

/** The settings of `reputation()`. */
export interface ReputationInit {
  /** The LevelDB folder. Give this or `database`. */
  path?: string
  // Not `AbstractLevel`, to which TypeScript cannot assign a sublevel under `exactOptionalPropertyTypes`.
  /** An abstract-level database that holds nothing else, such as a sublevel. Its owner closes it. */
  database?: Record<'open' | 'get' | 'batch' | 'keys' | 'iterator', (...parameters: never[]) => unknown>
  /**
   * The keys that this peer has moved from or retired, the oldest first. `createNode` adds those of its data folder.
   *
   * @example
   * reputation({ path: './trust', oldKeys: [{ key: oldKey, movedTo: newPeerId.toString() }] })
   */
  oldKeys?: readonly OldKey[]
  /** The hubs: the pre-trusted peers from whose standpoint the global view ranks. */
  pretrust?: Pretrust
  /** Multiaddrs to connect to on starting. */
  bootstrap?: readonly string[]
  /**
   * Chooses the defaults of `maxStatements` and `maxHeldMib`.
   * @default 'light'
   */
  mode?: 'light' | 'full'
  /**
   * Publish fragments, but no list of ratings.
   * @default false
   */
  private?: boolean
  /** Topics to follow from the start. Others are followed once they are rated or queried. */
  topics?: readonly string[]
  /**
   * The share of trust that is passed on: above 0 and at most 0.99. All peers of a network should agree on it.
   * @default 0.85
   */
  damping?: number
  /**
   * Above 0, it chooses the two-stage model, where an author of few ratings passes on less.
   * @default 0
   */
  mu?: number
  /**
   * The error bound to settle at, from 1e-10 to 1.
   * @default 1e-4
   */
  tolerance?: number
  /** The prior of `standing`. By default it follows the size of the view. */
  prior?: number
  /**
   * How standing is found. With `shares` it is `(score - distrust) / (score + distrust + prior)`.
   * @default 'weighted'
   */
  standing?: StandingModel
  /** A rating's part in standing halves for every so many days by which it is older than the view's newest. Off by default. */
  fadeDays?: number
  /** Halve a rating's weight for each such span by which it is older than this peer's newest. */
  halfLifeDays?: number
  /**
   * The entries that this peer's fragment keeps, at most 262,144.
   * @default 8192
   */
  maxEntries?: number
  /**
   * The statements held for each topic, the heaviest first. With 0, this peer goes by fragments alone.
   * @default 100,000 in light mode, and 1,048,576 in full mode
   */
  maxStatements?: number
  /**
   * The most links that this peer opens of its own choosing. It opens about five unless it needs more.
   * @default 16
   */
  maxLinks?: number
  /** It is accepted and has no effect: a change costs a peer one mention for each link. */
  maxFollowers?: number
  /**
   * The size of other peers' records to hold, in MiB, in all topics together.
   * @default 64 in light mode, and 1,024 in full mode
   */
  maxHeldMib?: number
  /**
   * How long this peer's ratings count after it last signed them, which it does monthly while it runs. At most 730.
   * @default 730
   */
  ratingLifetimeDays?: number
  /**
   * Publish the day of each rating, which others' `fadeDays` goes by.
   * @default true
   */
  ratingDates?: boolean
}
