import { decodeVarints, doubleAt } from './arrays.js'
import { Body } from './generated/records.js'
import { ID_CHARACTERS } from './identity.js'
import {
  type Fragment,
  MAX_LIFETIME_MS,
  type RecordHeader,
  type RecordKey,
  type RecordParts,
  SIGNATURE_BYTES,
  type StatementContent,
  type Version,
} from './record.js'

export type SignedRecord = Statement | Fragment

// A buffer of its own would cost more than most statements' bytes, so small ones share pages.
const PAGE_BYTES = 32 * 1024
const MAX_SHARED_BYTES = PAGE_BYTES / 16
/** What an author's id, and the objects around a record, count for in a budget. */
const RECORD_OVERHEAD_BYTES = 96
const SUBJECT_BYTES = 4

let page = new Uint8Array(0)
let usedBytes = 0

/** A record's size in compact form, in which a peer's id is a number. Budgets count this. */
export function sizeOfParts({ subjects, body }: Pick<RecordParts, 'subjects' | 'body'>): number {
  let bytes = RECORD_OVERHEAD_BYTES + body.length + SUBJECT_BYTES * subjects.length
  // Other text of an id's length takes as much memory as an id, so the length is test enough.
  for (const subject of subjects) if (subject.length !== ID_CHARACTERS) bytes += subject.length
  return bytes
}

export function sizeOfRecord(record: SignedRecord | undefined): number {
  return record === undefined ? 0 : record.kind === 'statement' ? record.sizeBytes : sizeOfParts(record)
}

/** An author's place in the order by which two peers compare what they hold: 32 bits, by FNV-1a. */
export function positionOf(author: string): number {
  let hash = 0x811c9dc5
  for (let i = 0; i < author.length; i++) hash = Math.imul(hash ^ author.charCodeAt(i), 0x01000193)
  return hash
}

/**
 * One author's signed list of ratings. A peer holds up to a million, so it keeps only the signed bytes, and reads
 * values from them on demand. Its content never changes.
 */
export class Statement implements RecordKey, RecordParts, RecordHeader, StatementContent, Version {
  readonly topic: string
  readonly author: string
  readonly subjects: readonly string[]
  readonly sequence: number
  readonly signedAt: number | undefined
  /** From then on its author counts as rating no one. */
  readonly endsAt: number
  readonly withheld: boolean
  readonly sizeBytes: number
  readonly position: number
  /** The first four bytes of the signature. */
  readonly digest: number
  isVerified = false
  /** The signature and then the body lie in `bytes`, from `start` on. */
  private bytes = page
  private start = 0
  private readonly length: number
  private readonly ratingsOffset: number

  /** @param fields The decoded `parts.body`, whose arrays are views of it. */
  constructor({ topic, author }: Omit<RecordKey, 'kind'>, parts: RecordParts, fields: Body) {
    const { subjects, body, signature } = parts
    this.topic = topic
    this.author = author
    this.subjects = subjects
    this.sequence = fields.sequence
    this.signedAt = fields.signedAt || undefined
    const lifetimeMs = Math.min(1000 * fields.lifetimeSeconds, MAX_LIFETIME_MS)
    this.endsAt = fields.signedAt ? fields.signedAt + lifetimeMs : fields.expiresAt
    this.withheld = fields.withheld
    this.sizeBytes = sizeOfParts(parts)
    this.position = positionOf(author)
    this.digest = (signature[0] << 24) | (signature[1] << 16) | (signature[2] << 8) | signature[3]
    this.length = SIGNATURE_BYTES + body.length
    this.ratingsOffset = subjects.length > 0 ? SIGNATURE_BYTES + fields.ratings.byteOffset - body.byteOffset : 0
    this.allocate()
    this.bytes.set(signature, this.start)
    this.bytes.set(body, this.start + SIGNATURE_BYTES)
  }

  get kind(): 'statement' {
    return 'statement'
  }

  get tag(): number {
    return this.digest >>> 16
  }

  get signature(): Uint8Array {
    return this.slice(0, SIGNATURE_BYTES)
  }

  get body(): Uint8Array {
    return this.slice(SIGNATURE_BYTES, this.length)
  }

  get bodyBytes(): number {
    return this.length - SIGNATURE_BYTES
  }

  /** Decodes the body anew. */
  get fields(): Body {
    return Body.decode(this.body)
  }

  get expiresAt(): number {
    return this.fields.expiresAt
  }

  get damping(): number {
    return this.fields.damping
  }

  get mu(): number {
    return this.fields.mu
  }

  /** A new array each time. */
  get values(): Float64Array {
    const values = new Float64Array(this.subjects.length)
    this.copyValues(values, 0)
    return values
  }

  get days(): Int32Array | undefined {
    const { days } = this.fields
    return days.length === 0 ? undefined : new Int32Array(decodeVarints(days, this.subjects.length).buffer)
  }

  /** Writes the values into an array, from a place on. */
  copyValues(target: Float64Array, at: number): void {
    const { bytes } = this
    for (let i = 0, from = this.start + this.ratingsOffset; i < this.subjects.length; i++, from += 8) {
      target[at + i] = doubleAt(bytes, from)
    }
  }

  /** Whether the rating at this position is positive. It reads only the sign bit. */
  trustsAt(position: number): boolean {
    return this.bytes[this.start + this.ratingsOffset + 8 * position + 7] < 0x80
  }

  /** Moves to the newest page. Once all held statements have, the pages that they shared with replaced ones are free. */
  repack(): void {
    if (this.length > MAX_SHARED_BYTES) return
    const earlier = this.slice(0, this.length)
    this.allocate()
    this.bytes.set(earlier, this.start)
  }

  /** Moves to memory of its own. */
  detach(): void {
    this.bytes = new Uint8Array(this.slice(0, this.length))
    this.start = 0
  }

  private allocate(): void {
    if (this.length > MAX_SHARED_BYTES) {
      this.bytes = new Uint8Array(this.length)
      return
    }
    if (usedBytes + this.length > page.length) [page, usedBytes] = [new Uint8Array(PAGE_BYTES), 0]
    this.bytes = page
    this.start = usedBytes
    usedBytes += this.length
  }

  private slice(from: number, to: number): Uint8Array {
    return this.bytes.subarray(this.start + from, this.start + to)
  }
}
