import type { Delta } from '../../records/delta.js'
import type { KeyRecord } from '../../records/key-record.js'
import type { RecordKind, RecordParts, Version } from '../../records/record.js'

/** What a peer holds of one author. */
export interface Mention extends Version {
  readonly author: string
  /** Above 0, it asks the receiver to follow the author, and to ask its own links with one less. */
  readonly hops?: number
  /** The sender does not follow this author, though it may hold a statement. */
  readonly isUnwanted?: boolean
}

export interface Have {
  readonly type: 'have'
  readonly topic: string
  readonly entries: readonly Mention[]
  /** The entries belong to the ranges that the next `Ranges` lists. */
  readonly isListing?: boolean
}

/** One round of comparing two sets of authors. A range is those whose position begins with `depth` given hex digits. */
export interface Ranges {
  readonly type: 'ranges'
  readonly topic: string
  /** Drawn for each comparison, so that no author can aim at a fingerprint. */
  readonly salt: number
  readonly depth: number
  /** For each of these ranges, `counts` and `fingerprints` have 16 parts. */
  readonly split: readonly number[]
  readonly counts: readonly number[]
  readonly fingerprints: readonly number[]
  readonly listed: readonly number[]
  /** The sender is busy, and will begin a comparison of its own. */
  readonly isLater?: boolean
}

export interface Want {
  readonly type: 'want'
  readonly id: number
  readonly topic: string
  readonly kind: RecordKind
  /** The versions that the sender holds. */
  readonly entries: readonly Mention[]
  /** Also asks for the statements that these lead to. */
  readonly walk?: { readonly limit: number; readonly maxBytes: number; readonly except: readonly string[] }
}

/** A whole record, or a statement's difference from the version that was named in the `Want`. */
export type Delivery = (RecordParts | Delta) & { readonly author: string }

export interface Records {
  readonly type: 'records'
  readonly id: number
  readonly topic: string
  readonly kind: RecordKind
  readonly records: readonly Delivery[]
  readonly isLast: boolean
}

/** Asks for offers of an author's fragment. With `relay`, the receiver is to follow the author if it does not already. */
export interface Follow {
  readonly type: 'follow'
  readonly topic: string
  readonly author: string
  readonly mode: 'watch' | 'relay' | 'stop'
}

export interface FragmentOffer extends Version {
  readonly type: 'fragment'
  readonly topic: string
  readonly author: string
  /** 1 from the author, 2 from a peer that follows the author, and so on. 0 from one that does not. */
  readonly distance: number
  readonly canRelay: boolean
}

export interface Ping {
  readonly type: 'ping' | 'pong'
  /** The sender's time of day. */
  readonly time: number
  /** In a pong: some of the sender's links. */
  readonly peers: readonly string[]
  /** In a link's first ping: tells the sender from other runs of its key. */
  readonly run?: number
  /** In a pong: two runs of the receiver's key take turns to link to the sender. */
  readonly isKeyShared?: boolean
}

export interface Keys {
  readonly type: 'keys'
  readonly records: readonly KeyRecord[]
}

/** With one sum it begins a comparison of moves and retirements, and with more it answers one. */
export interface KeySums {
  readonly type: 'key-sums'
  readonly salt: number
  /** How many records the one who begins holds. */
  readonly count: number
  readonly sums: readonly number[]
}

export type TopicMessage = Have | Ranges | Want | Records | Follow | FragmentOffer

/** A link delivers these in order, and loses none until it ends. */
export type Message = TopicMessage | Ping | Keys | KeySums

// A message that breaks one of these limits ends its link.
export const MAX_ENTRIES = 4096
export const MAX_RECORDS_PER_MESSAGE = 256
export const MAX_SPLIT_RANGES = 4096
export const MAX_PEERS_PER_PONG = 16
export const MAX_KEY_BUCKETS = 4096
export const RANGE_PARTS = 16
export const MAX_RANGE_DEPTH = 7

export function isDelta(delivery: RecordParts | Delta): delivery is Delta {
  return 'bodyCopies' in delivery
}
