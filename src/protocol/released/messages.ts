import type { RecordKey, RecordParts } from '../../records/record.js'

// The messages of /trustmesh/records/1.0.0. They are state, not steps: any of them may be lost, repeated or overtaken.

/** Asks to be told of a record from now on. The id is never used again. */
export interface Subscribe {
  readonly type: 'subscribe'
  readonly id: number
  readonly key: RecordKey
  readonly have: number
  readonly send: boolean
}

export interface Ack {
  readonly type: 'ack'
  readonly id: number
  readonly version: number
  readonly reminder?: RecordParts
}

export interface Cancel {
  readonly type: 'cancel'
  readonly id: number
}

export type Request = Subscribe | Ack | Cancel

/** What a holder has. It stops offering on a subscription while too many offers are unacknowledged. */
export interface Offer {
  readonly type: 'offer'
  readonly id: number
  readonly version: number
  readonly sequence: number
  /** 1 from the author, 2 from a peer that follows the author, and so on; 0 from one that does not. */
  readonly distance: number
  readonly record?: RecordParts
  /** The holder is full, and this is its only offer. These peers follow the record, and can be asked instead. */
  readonly referrals?: readonly string[]
}

export type ReleasedMessage = Request | Offer

export function isReleasedMessage(message: { readonly type: string }): message is ReleasedMessage {
  return message.type === 'subscribe' || message.type === 'ack' || message.type === 'cancel' || message.type === 'offer'
}
