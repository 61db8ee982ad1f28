import type { Signer } from '../records/identity.js'
import type { KeyRecord } from '../records/key-record.js'
import type { FaultCause, RecordFault, RecordKey } from '../records/record.js'
import type { OwnContent } from '../records/sign.js'
import type { SignedRecord, Statement } from '../records/statement.js'
import type { ReleasedMessage } from './released/messages.js'
import type { Solution, SolveJob } from './solver/job.js'
import type { Message } from './wire/messages.js'

export type AnyMessage = Message | ReleasedMessage

/** Timers go by `now`, which never goes back. Records go by `date`, the time of day, which may be wrong or jump. */
export interface Time {
  readonly now: number
  readonly date: number
}

/** The highest sequence number that was held of an author whose statement is no longer kept. */
export interface DroppedAuthor {
  readonly topic: string
  readonly author: string
  readonly sequence: number
}

export interface HeldKeyRecord {
  readonly record: KeyRecord
  /** The time of day at which it came. */
  readonly heldAt: number
}

/** A key that this peer has moved from, or has retired. A retired one may be its current key. */
export interface OldSigner {
  readonly signer: Signer
  readonly movedTo?: string
  readonly isRetired?: boolean
}

export type ProtocolEvent =
  /** The time given by `wakeAt` has come. */
  | { readonly type: 'wake' }
  /** A released peer speaks only version 1.0.0. Messages of one link never arrive on the next. */
  | { readonly type: 'link:up'; readonly peer: string; readonly isReleased?: boolean }
  | { readonly type: 'link:down'; readonly peer: string }
  /** A released peer's own stream has ended, and its subscriptions with it. */
  | { readonly type: 'subscriber:gone'; readonly peer: string }
  /** A `dial` effect ends in this or in `link:up`. */
  | { readonly type: 'dial:fail'; readonly peer: string }
  /** A peer that may be worth a link: one met before, or one that holds records which this peer seeks. */
  | { readonly type: 'peer:found'; readonly peer: string; readonly isHolder?: boolean }
  /** This machine has slept or has other addresses, so dials that failed say nothing of the next. */
  | { readonly type: 'host:change' }
  /** The settings, which had no hubs, now have some. */
  | { readonly type: 'hubs:change' }
  | { readonly type: 'message'; readonly peer: string; readonly message: AnyMessage }
  /** This peer's complete ratings in a topic, already on disk. A change of tallies alone may wait to be published. */
  | { readonly type: 'ratings'; readonly topic: string; readonly ratings: OwnContent; readonly isTally?: boolean }
  /** Publish now whatever tallies wait. */
  | { readonly type: 'publish' }
  | { readonly type: 'follow'; readonly topic: string }
  /** What this peer's own store has. It comes before anything else. */
  | {
      readonly type: 'restore'
      readonly records?: Iterable<SignedRecord>
      readonly guests?: Iterable<SignedRecord>
      readonly displaced?: Iterable<SignedRecord>
      readonly dropped?: Iterable<DroppedAuthor>
      readonly syncedAt?: ReadonlyMap<string, number>
      readonly keyRecords?: Iterable<HeldKeyRecord>
      readonly oldKeys?: readonly OldSigner[]
    }
  /** For a while, hold these authors' statements and follow these standpoints, whatever their mass. */
  | {
      readonly type: 'hold'
      readonly topic: string
      readonly statements?: readonly string[]
      readonly extraRoots?: readonly string[]
      readonly forMs: number
    }
  /** Solve what has changed without waiting for more. */
  | { readonly type: 'flush'; readonly topic: string }
  /** A `solve` effect ends in this. Without a solution the solver is lost, and the next job starts a new one. */
  | { readonly type: 'solved'; readonly topic: string; readonly solution?: Solution }

export interface Drop {
  readonly peer: string
  readonly fault: RecordFault
  readonly cause?: FaultCause
  readonly reason: string
  /** The sender may well be honest. */
  readonly isBlameless?: boolean
}

export type Effect =
  | { readonly type: 'send'; readonly peer: string; readonly message: AnyMessage }
  /** `via` is a link that may know the address. A search turns to the DHT too, for the peer and for its holders. */
  | { readonly type: 'dial'; readonly peer: string; readonly via?: string; readonly isSearch?: boolean }
  /** This peer has no more need of a connection that it asked for. */
  | { readonly type: 'release'; readonly peer: string }
  | { readonly type: 'solve'; readonly job: SolveJob }
  /** A guest's statement is held only because its author linked to this peer. */
  | { readonly type: 'store'; readonly record: SignedRecord; readonly isGuest?: boolean }
  | { readonly type: 'forget'; readonly key: RecordKey; readonly isGuest?: boolean }
  /** Save this. A sequence number of 0 removes it. */
  | { readonly type: 'dropped'; readonly dropped: DroppedAuthor }
  | { readonly type: 'displaced'; readonly statement: Statement; readonly isKept: boolean }
  /** This statement of this peer's own key has changes that its ratings lack. It ends in a `ratings` event. */
  | { readonly type: 'merge'; readonly statement: Statement }
  /** Save this move or retirement. Without `heldAt`, remove it. */
  | { readonly type: 'key-record'; readonly record: KeyRecord; readonly heldAt?: number }
  /** The states of keys have changed. */
  | { readonly type: 'keys:change' }
  /** These moves have been held for 30 days, so this peer's ratings of the old ids are to be put on the new ones. */
  | { readonly type: 'moves:due'; readonly moves: ReadonlyMap<string, string> }
  /** This key was in use before this run, and is or was private. */
  | { readonly type: 'was-private' }
  /** A link says that another peer runs with this key. */
  | { readonly type: 'shared-key'; readonly peer: string }
  | { readonly type: 'synced'; readonly topic: string; readonly date: number }
  /** Save this: the next start must number its records above it. */
  | { readonly type: 'reserve'; readonly sequence: number }
  | ({ readonly type: 'drop' } & Drop)

export const NEVER = Number.POSITIVE_INFINITY
