import { DAY_MS } from '../records/record.js'
import type { SolverSettings } from './solver/job.js'

export interface ProtocolSettings extends SolverSettings {
  readonly private: boolean
  /** The most links that this peer opens of its own choosing. */
  readonly maxLinks: number
  /** The size of other peers' records that may be held, in all topics together. */
  readonly maxHeldMib: number
  readonly ratingLifetimeDays: number
  readonly timing: Timing
  /** In place of `UPDATE_RATE`. */
  readonly updateRate?: { readonly burst: number; readonly perSecond: number }
  /** Keeps no replaced statements, and so sends no deltas. */
  readonly sendsWhole?: boolean
}

/** The two modes are two budgets for one algorithm. */
export const BUDGETS = {
  light: { maxStatements: 100_000, maxHeldMib: 64 },
  full: { maxStatements: 1_048_576, maxHeldMib: 1024 },
} as const

const SECOND = 1000
const MINUTE = 60 * SECOND

/** The pace of fragments was tuned on Bitcoin OTC. The rest are guesses. */
export const DEFAULT_TIMING = {
  /** Changes that arrive within this time share a solve. */
  solveDelayMs: 15,
  /** Other authors' changes that arrive within this time are mentioned together. */
  mentionDelayMs: 40,
  /** Links are asked to follow authors once no new statement has come for this long. */
  quietMs: 300,
  /** The least time between two fragments is this, and a little more for each entry, up to a limit. */
  publishGapMs: 10,
  publishGapPerEntryMs: 6,
  maxPublishGapMs: 5 * SECOND,
  /** Sums of exchanges that keep moving are published ever less often. */
  firstTallyGapMs: SECOND,
  maxTallyGapMs: 5 * MINUTE,
  /** One author's statement is fetched this often at most, after a burst. */
  updateGapMs: SECOND,
  /** A link has this long to answer. */
  answerMs: 15 * SECOND,
  /** One link is pinged this often. */
  pingMs: 15 * SECOND,
  /** What `syncedAt` allows for a change that is still on its way. */
  newsMs: 2 * SECOND,
  /** Each link compares what it holds this often, which also renews what it follows for the other. */
  reconcileMs: 30 * MINUTE,
  firstRedialMs: 250,
  maxRedialMs: MINUTE,
  /** The rotating link moves on this often. A link that was opened for a check stays for `visitMs` at least. */
  rotationMs: 5 * MINUTE,
  visitMs: 5 * SECOND,
  /** The gaps between searches for one author double from the first to the last. */
  firstSearchGapMs: SECOND,
  maxSearchGapMs: DAY_MS,
  /** The `expiresAt` of a record, and how often it is signed again. */
  expiryMs: 60 * DAY_MS,
  renewalMs: 30 * DAY_MS,
}

export type Timing = Readonly<typeof DEFAULT_TIMING>

export const DEFAULT_MAX_LINKS = 16
/** Word that the author of a fragment is present travels this far. The limit ends a rumour that goes in a circle. */
export const MAX_DISTANCE = 6
/** A request to follow an author travels through this many peers that do not want that author themselves. */
export const MAX_HOPS = 8
export const MAX_TOPICS = 256
