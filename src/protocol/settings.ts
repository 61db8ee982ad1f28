import type { SolverSettings } from './solver/job.js'

export interface ProtocolSettings extends SolverSettings {
  readonly private: boolean
  /** The subscribers that one record may have here. Further ones are referred to these. */
  readonly maxFollowers?: number
  /** The size of other peers' records that may be held, in all topics together. */
  readonly maxHeldMib?: number
  readonly timing: Timing
}

const SECOND = 1000
const MINUTE = 60 * SECOND
const DAY = 24 * 60 * MINUTE

/** The publishing pace was tuned on Bitcoin OTC. The rest are guesses. */
export const DEFAULT_TIMING = {
  /** Changes that arrive within this time share a solve. */
  solveDelayMs: 15,
  /** The least time between two fragments is this, and a little more for each entry, up to a limit. */
  publishGapMs: 10,
  publishGapPerEntryMs: 6,
  maxPublishGapMs: 5 * SECOND,
  /** A fragment waits this long for peers that are being dialled, rather than spread word that they are away. */
  graceMs: 15 * SECOND,
  /** The same, where this peer's own ratings have changed. */
  shortGraceMs: 2 * SECOND,
  /** An unanswered message is sent again after one to two of these, and then less often. */
  retryMs: 10 * SECOND,
  /** While offers keep coming, one acknowledgement serves several. It waits at most this long. */
  maxAckDelayMs: 6 * SECOND,
  firstRedialMs: 250,
  maxRedialMs: MINUTE,
  /** An author beyond the budget of links is visited this often, for at most `visitMs`. */
  revisitMs: 10 * MINUTE,
  visitMs: 10 * SECOND,
  /** The pace of visits for records that we lack, and for those that we only wish to check. */
  visitGapMs: 10,
  checkGapMs: 200,
  /** How long an absent peer goes on counting. */
  lifetimeMs: 14 * DAY,
  renewalMs: DAY,
}

export type Timing = Readonly<typeof DEFAULT_TIMING>

/** With `MAX_DISTANCE` steps of this many, a record reaches any network. */
export const DEFAULT_MAX_FOLLOWERS = 256
/** The offers on one subscription that may be unacknowledged. Beyond it, changes coalesce at the holder. */
export const OFFER_WINDOW = 6
export const DEFAULT_MAX_HELD_MIB = 1024
/** Word that an author is present travels this far. The limit ends a rumour that goes round in a circle. */
export const MAX_DISTANCE = 6
/** Enough for a full peer's whole budget of statements. */
export const MAX_SUBSCRIPTIONS_PER_PEER = 262_144
export const MAX_SUBSCRIPTIONS = 524_288
export const MAX_TOPICS = 256
