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
  /** Peers of the first release, and proofs, take the record until then. A fragment ends then for everyone. */
  readonly expiresAt: number
  /** Undefined in a record of the first release. */
  readonly signedAt?: number | undefined
}

/** Tells two records of one key apart. The higher sequence number wins, and then the higher tag. */
export interface Version {
  /** 0 for no record. */
  readonly sequence: number
  /** The first two bytes of the signature. */
  readonly tag: number
}

export interface StatementContent {
  readonly subjects: readonly string[]
  readonly values: Float64Array
  /**
   * Only once moved ids have been renamed, and never signed: the part of each value that counts when the list is scaled.
   * The rest is copies of complaints.
   */
  readonly counted?: Float64Array
  /** The day of each rating, in whole days since 1970 UTC. It is absent where the author has turned dates off. */
  readonly days?: Int32Array | undefined
  /** Milliseconds since 1970. */
  readonly signedAt?: number | undefined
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

export interface Fragment extends RecordKey, RecordParts, RecordHeader, Version, FragmentContent {
  readonly kind: 'fragment'
}

/** Twice the users of the largest public trust graph that we rank. */
export const MAX_SUBJECTS = 262_144
export const MAX_ENDS = 1024
/** Room for `MAX_SUBJECTS` entries with float64 trust and distrust, or as many dated ratings. */
export const MAX_BODY_BYTES = 5 * 1024 * 1024
export const SIGNATURE_BYTES = 64
export const DAY_MS = 86_400_000
/** Receivers refuse an `expiresAt` that is further away. */
export const MAX_EXPIRY_MS = 90 * DAY_MS
/** The longest that a statement counts after it was signed. */
export const MAX_LIFETIME_MS = 730 * DAY_MS
/** A record that was signed further in the future than this is refused. */
export const MAX_CLOCK_LEAD_MS = DAY_MS
/** Microseconds since 1970 reach this in the year 2112. It leaves an author room to go on counting. */
export const MAX_SEQUENCE = 2 ** 52

export type RecordFault = 'forged' | 'stale' | 'expired' | 'oversized' | 'malformed' | 'conflicting'

/** A closer cause of a refusal than its `RecordFault`, which programs may switch on and so cannot grow. */
export type FaultCause = 'clock' | 'budget' | 'unknown-base' | 'unreached' | 'undelivered' | 'withdrawn'

export class RecordError extends TrustmeshError {
  constructor(
    readonly fault: RecordFault,
    message: string,
    readonly detail?: FaultCause,
  ) {
    super('INVALID_RECORD', message)
  }
}

export const NO_VERSION: Version = { sequence: 0, tag: 0 }

/** Above 0 where `a` is the newer. */
export function compareVersions(a: Version = NO_VERSION, b: Version = NO_VERSION): number {
  return a.sequence - b.sequence || a.tag - b.tag
}

export function tagOf(signature: Uint8Array): number {
  return (signature[0] << 8) | signature[1]
}

/** Authors' ids all have one length, so no separator is needed. */
export function keyText({ kind, topic, author }: RecordKey): string {
  return (kind === 'statement' ? 's' : 'f') + author + topic
}

export function sameModel(a: Model, b: Model): boolean {
  return a.damping === b.damping && a.mu === b.mu
}
