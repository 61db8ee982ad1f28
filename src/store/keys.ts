import type { RecordKey } from '../records/record.js'

/** The version of everything below. A change to a key or a value needs a new one, and a migration. */
export const FORMAT_VERSION = 2

/** Every key in the database begins with one of these. What follows is a JSON array, so names may be any text. */
export const PREFIXES = {
  /**
   * `["format"]`, `["sequence"]`, `["respelt"]` and `["restored"]`: a JSON number. `["hubs"]`: JSON `[[id, weight]]`.
   * `["writer"]`: JSON `{id, fingerprint, first, released}`.
   */
  meta: 'meta',
  /** `[topic, subject]`: JSON `{value, time, stamp}`. */
  rating: 'rating',
  /** `[topic]`: JSON `{vector, removals}`, the changes that the ratings have taken in. */
  history: 'history',
  /** `[topic, kind, author]`: the protobuf message `Portable`. This peer's own statements are among them. */
  record: 'record',
  /** The same, for the statement of a peer that has linked to this one and that no trust reaches. */
  guest: 'guest',
  /** `[topic, author, sequence]`: the same, for a statement that its author has yet to merge. */
  displaced: 'displaced',
  /** `[topic, author]`: a JSON number, the highest sequence number of a statement that is no longer kept. */
  dropped: 'dropped',
  /** `[key, successor]`, or `[key]` for a retirement: JSON `{record, heldAt}`, with the record in base 64. */
  keyRecord: 'keyRecord',
  /** `[topic]`: a JSON number, the topic's `syncedAt`. */
  synced: 'synced',
  /** `[id]`: JSON `{addresses, lastSeen, role}`. */
  peer: 'peer',
  /** `[topic, subject]`: JSON `{value, cap, time}`. */
  pin: 'pin',
  /** `[subject]`: the nickname, a JSON string. */
  nickname: 'nickname',
} as const

export type Prefix = (typeof PREFIXES)[keyof typeof PREFIXES]

export function keyOf(prefix: Prefix, ...names: string[]): string {
  return prefix + JSON.stringify(names)
}

export function namesOf(prefix: Prefix, key: string): string[] {
  return JSON.parse(key.slice(prefix.length))
}

/** A backslash is the character after the opening bracket. */
export function rangeOf(prefix: Prefix): { gte: string; lt: string } {
  return { gte: `${prefix}[`, lt: `${prefix}\\` }
}

export const FORMAT_KEY = keyOf(PREFIXES.meta, 'format')
/** It is there once no subject is a peer's CID. */
export const RESPELT_KEY = keyOf(PREFIXES.meta, 'respelt')
/** The hubs that were taken from an invitation. */
export const HUBS_KEY = keyOf(PREFIXES.meta, 'hubs')
export const WRITER_KEY = keyOf(PREFIXES.meta, 'writer')
/** When a backup was last put back. */
export const RESTORED_KEY = keyOf(PREFIXES.meta, 'restored')
export const SEQUENCE_KEY = keyOf(PREFIXES.meta, 'sequence')
/** Only in a browser, which has no file for a key. */
export const PRIVATE_KEY_KEY = keyOf(PREFIXES.meta, 'key')

/** The same, for the content of the file `old-keys`. */
export const OLD_KEYS_KEY = keyOf(PREFIXES.meta, 'oldKeys')

export function recordKey({ topic, kind, author }: RecordKey, isGuest = false): string {
  return keyOf(isGuest ? PREFIXES.guest : PREFIXES.record, topic, kind, author)
}
