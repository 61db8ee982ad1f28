import type { RecordFault, RecordKey, SignedRecord } from '../records/record.js'
import type { Solution, SolveJob } from './solver/job.js'
import type { Offer, Request } from './wire/messages.js'

export type ProtocolEvent =
  /** The time given by `wakeAt` has come. */
  | { readonly type: 'wake' }
  /** We can now send requests to this peer, or no longer can. Messages of one link never arrive on the next. */
  | { readonly type: 'link:up' | 'link:down'; readonly peer: string }
  /** This peer can no longer send us requests. */
  | { readonly type: 'subscriber:gone'; readonly peer: string }
  /** A `dial` effect ends in this or in `link:up`. */
  | { readonly type: 'dial:fail'; readonly peer: string }
  /** There is news of where this peer is, so a failed dial is worth repeating now. */
  | { readonly type: 'peer:found'; readonly peer: string }
  | { readonly type: 'message'; readonly peer: string; readonly message: Request | Offer }
  /** The author has signed word of a new record, and `via` passed it on. */
  | { readonly type: 'announced'; readonly key: RecordKey; readonly sequence: number; readonly via: string }
  /** This peer's complete ratings in a topic, already on disk. */
  | { readonly type: 'ratings'; readonly topic: string; readonly ratings: ReadonlyMap<string, number> }
  | { readonly type: 'follow'; readonly topic: string }
  /** A record from this peer's own store. */
  | { readonly type: 'restore'; readonly record: SignedRecord }
  /** For a while, hold these authors' statements and follow these standpoints, whatever their mass. */
  | {
      readonly type: 'hold'
      readonly topic: string
      readonly statements?: readonly string[]
      readonly extraRoots?: readonly string[]
      readonly forMs: number
    }
  /** This peer is overloaded. For a while, it publishes a fragment only where its own ratings have changed. */
  | { readonly type: 'busy'; readonly forMs: number }
  /** Solve what has changed without waiting for more. */
  | { readonly type: 'flush'; readonly topic: string }
  /** A `solve` effect ends in this. Without a solution the solver is lost, and the next job starts a new one. */
  | { readonly type: 'solved'; readonly topic: string; readonly solution?: Solution }

export type Effect =
  | { readonly type: 'send'; readonly peer: string; readonly message: Request | Offer }
  | { readonly type: 'dial'; readonly peer: string; readonly via?: string }
  /** We have no more need of a connection that we asked for. */
  | { readonly type: 'release'; readonly peer: string }
  | { readonly type: 'solve'; readonly job: SolveJob }
  /** This peer has a new record of its own. */
  | { readonly type: 'announce'; readonly record: SignedRecord }
  | { readonly type: 'store'; readonly record: SignedRecord }
  | { readonly type: 'forget'; readonly key: RecordKey }
  /** Save this: the next start must number its records above it. */
  | { readonly type: 'reserve'; readonly sequence: number }
  /** It is `blameless` where the record is valid, and only this peer's own budget keeps it out. */
  | {
      readonly type: 'drop'
      readonly peer: string
      readonly fault: RecordFault
      readonly reason: string
      readonly blameless?: boolean
    }

/** What the parts of the state machine share during a step. */
export interface Step {
  now: number
  effects: Effect[]
}

export const NEVER = Number.POSITIVE_INFINITY
