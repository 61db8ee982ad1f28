import { TrustmeshError } from '../errors.js'

export type RecordKind = 'statement' | 'fragment'

/** An author has at most one current record of each kind in a topic. */
export interface RecordKey {
  readonly kind: RecordKind
  readonly topic: string
  readonly author: string
}

/** What travels. Nothing in it is changed once made, so results are cached by the identity of its parts. */
export interface RecordParts {
  readonly subjects: readonly string[]
  readonly body: Uint8Array
  readonly signature: Uint8Array
}

/** An author of `n` positive ratings passes on `damping * n / (n + mu)` of the mass that reaches it. */
export interface Model {
  readonly damping: number
  readonly mu: number
}

export interface RecordHeader extends Model {
  readonly sequence: number
  readonly expiresAt: number
}

export interface StatementContent {
  readonly subjects: readonly string[]
  readonly values: Float64Array
  /** The day of each rating, in whole days since 1970 UTC. It is absent where the author has turned dates off. */
  readonly days?: Int32Array
  /** Milliseconds since 1970. */
  readonly signedAt?: number
  /** The author is private. Such a statement is empty, and serves to retire earlier ones. */
  readonly withheld: boolean
}

export type Floats = Float32Array | Float64Array

/** Values for some of a record's subjects. */
export interface Column {
  /** Ascending. */
  readonly positions: Uint32Array
  readonly values: Floats
}

/** The claim that the author's raw vector is within `unresolved + error` of `trust + Σ ends[h] × x_h`. */
export interface FragmentContent {
  readonly subjects: readonly string[]
  readonly trust: Floats
  readonly distrust: Column
  readonly ends: Column
  readonly unresolved: number
  readonly error: number
}

export interface Statement extends RecordKey, RecordParts, RecordHeader, StatementContent {
  readonly kind: 'statement'
}

export interface Fragment extends RecordKey, RecordParts, RecordHeader, FragmentContent {
  readonly kind: 'fragment'
}

export type SignedRecord = Statement | Fragment

/** Twice the users of the largest public trust graph that we rank. */
export const MAX_SUBJECTS = 262_144
export const MAX_ENDS = 1024
/** Room for `MAX_SUBJECTS` entries with float64 trust and distrust. */
export const MAX_BODY_BYTES = 5 * 1024 * 1024
/** Receivers refuse a later expiry, so that no record outlives its author for long. */
export const MAX_LIFETIME_MS = 90 * 24 * 3600 * 1000
/** Microseconds since 1970 reach this in the year 2112. It leaves an author room to go on counting. */
export const MAX_SEQUENCE = 2 ** 52

export type RecordFault = 'forged' | 'stale' | 'expired' | 'oversized' | 'malformed' | 'conflicting'

export class RecordError extends TrustmeshError {
  readonly fault: RecordFault

  constructor(fault: RecordFault, message: string) {
    super('INVALID_RECORD', message)
    this.fault = fault
  }
}

/** Authors' ids all have one length, so no separator is needed. */
export function keyText({ kind, topic, author }: RecordKey): string {
  return (kind === 'statement' ? 's' : 'f') + author + topic
}

export function sameModel(a: Model, b: Model): boolean {
  return a.damping === b.damping && a.mu === b.mu
}
