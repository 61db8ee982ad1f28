import { decodeVarints } from './arrays.js'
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

/** A longer list of subjects is kept once it has been spelled out. A shorter one costs little to make again. */
const MAX_RESPELLED_SUBJECTS = 16

/** Where the parts of a statement lie, from its start. After the body come the places of its names, if it has them. */
const SEQUENCE = 0
const SIGNED_AT = 8
const ENDS_AT = 16
const SIZE = 24
const COUNT = 28
const BODY_LENGTH = 32
const RATINGS_OFFSET = 36
const SIGNATURE = 40
const BODY = SIGNATURE + SIGNATURE_BYTES

/** The bits of a statement's flags. */
const WITHHELD = 1
const PLACED = 2
const VERIFIED = 4

let page = new DataView(new ArrayBuffer(0))
let pageBytes = new Uint8Array(0)
let usedBytes = 0

/** A statement's names, as places in a list that many statements share. */
export interface PlacedNames {
  /** The author's, and then each subject's. */
  readonly places: ArrayLike<number>
  /** The sum of `sizeOfSubject`. */
  readonly sizeBytes: number
}

/** What a subject of so many characters counts for. Other text of an id's length takes as much memory as an id. */
export function sizeOfSubject(length: number): number {
  return length === ID_CHARACTERS ? SUBJECT_BYTES : SUBJECT_BYTES + length
}

/** A record's size in compact form, in which a peer's id is a number. Budgets count this. */
function sizeOfParts({ subjects, body }: RecordParts): number {
  let bytes = RECORD_OVERHEAD_BYTES + body.length
  for (const subject of subjects) bytes += sizeOfSubject(subject.length)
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
 * One author's signed list of ratings. A peer holds up to a million, so it keeps its numbers and its signed bytes in a
 * page, and reads them on demand. Its content never changes.
 */
export class Statement implements RecordKey, RecordParts, RecordHeader, StatementContent, Version {
  readonly topic: string
  readonly author: string
  readonly position: number
  /** Its subjects, or the shared list in which they have places. */
  private names: readonly string[]
  private flags: number
  private page = page
  private start = 0

  /**
   * @param fields The decoded `parts.body`, whose arrays are views of it.
   * @param placed With it, `parts.subjects` is the shared list.
   */
  constructor({ topic, author }: Omit<RecordKey, 'kind'>, parts: RecordParts, fields: Body, placed?: PlacedNames) {
    const { subjects, body, signature } = parts
    const count = placed ? placed.places.length - 1 : subjects.length
    this.topic = topic
    this.author = author
    this.position = positionOf(author)
    this.names = subjects
    this.flags = (fields.withheld ? WITHHELD : 0) | (placed ? PLACED : 0)
    const bytes = this.allocate(BODY + body.length + (placed ? 4 * (count + 1) : 0))
    const { page, start } = this
    const lifetimeMs = Math.min(1000 * fields.lifetimeSeconds, MAX_LIFETIME_MS)
    page.setFloat64(start + SEQUENCE, fields.sequence, true)
    page.setFloat64(start + SIGNED_AT, fields.signedAt, true)
    page.setFloat64(start + ENDS_AT, fields.signedAt ? fields.signedAt + lifetimeMs : fields.expiresAt, true)
    page.setInt32(start + SIZE, placed ? RECORD_OVERHEAD_BYTES + body.length + placed.sizeBytes : sizeOfParts(parts))
    page.setInt32(start + COUNT, count)
    page.setInt32(start + BODY_LENGTH, body.length)
    page.setInt32(start + RATINGS_OFFSET, count > 0 ? BODY + fields.ratings.byteOffset - body.byteOffset : 0)
    bytes.set(signature, start + SIGNATURE)
    bytes.set(body, start + BODY)
    for (let i = 0; placed && i <= count; i++) page.setInt32(start + BODY + body.length + 4 * i, placed.places[i])
  }

  get kind(): 'statement' {
    return 'statement'
  }

  get sequence(): number {
    return this.page.getFloat64(this.start + SEQUENCE, true)
  }

  get signedAt(): number | undefined {
    return this.page.getFloat64(this.start + SIGNED_AT, true) || undefined
  }

  /** From then on its author counts as rating no one. */
  get endsAt(): number {
    return this.page.getFloat64(this.start + ENDS_AT, true)
  }

  get withheld(): boolean {
    return (this.flags & WITHHELD) > 0
  }

  /** Whether its signature has been checked. */
  get isVerified(): boolean {
    return (this.flags & VERIFIED) > 0
  }

  get sizeBytes(): number {
    return this.intAt(SIZE)
  }

  /** How many ratings it has. */
  get count(): number {
    return this.intAt(COUNT)
  }

  get subjects(): readonly string[] {
    const { names } = this
    if (this.sharedNames === undefined) return names
    const subjects: string[] = new Array(this.count)
    for (let i = 0; i < subjects.length; i++) subjects[i] = names[this.placeAt(i + 1)]
    if (subjects.length > MAX_RESPELLED_SUBJECTS) {
      this.names = subjects
      this.flags &= ~PLACED
    }
    return subjects
  }

  /** The list that `placeAt` leads into, where it has one. */
  get sharedNames(): readonly string[] | undefined {
    return this.flags & PLACED ? this.names : undefined
  }

  /** The first four bytes of the signature. */
  get digest(): number {
    return this.intAt(SIGNATURE)
  }

  get tag(): number {
    return this.digest >>> 16
  }

  get signature(): Uint8Array {
    return this.slice(SIGNATURE, SIGNATURE_BYTES)
  }

  get body(): Uint8Array {
    return this.slice(BODY, this.bodyBytes)
  }

  get bodyBytes(): number {
    return this.intAt(BODY_LENGTH)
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
    const values = new Float64Array(this.count)
    this.copyValues(values, 0)
    return values
  }

  get days(): Int32Array | undefined {
    const { days } = this.fields
    return days.length === 0 ? undefined : new Int32Array(decodeVarints(days, this.count).buffer)
  }

  markVerified(): void {
    this.flags |= VERIFIED
  }

  /** Writes the values into an array, from a place on. */
  copyValues(target: Float64Array, at: number): void {
    const { page, count } = this
    const from = this.start + this.intAt(RATINGS_OFFSET)
    for (let i = 0; i < count; i++) target[at + i] = page.getFloat64(from + 8 * i, true)
  }

  /** The place in `sharedNames` of its author, at 0, or of a subject, from 1 on. */
  placeAt(position: number): number {
    return this.intAt(BODY + this.bodyBytes + 4 * position)
  }

  /** Whether the rating at this position is positive. It reads only the sign bit. */
  trustsAt(position: number): boolean {
    return this.page.getInt8(this.start + this.intAt(RATINGS_OFFSET) + 8 * position + 7) >= 0
  }

  /** Moves to the newest page. Once all held statements have, the pages that they shared with replaced ones are free. */
  repack(): void {
    if (this.length > MAX_SHARED_BYTES) return
    const earlier = this.slice(0, this.length)
    this.allocate(earlier.length).set(earlier, this.start)
  }

  /** Moves to memory of its own. */
  detach(): void {
    this.page = new DataView(this.slice(0, this.length).slice().buffer)
    this.start = 0
  }

  private get length(): number {
    return BODY + this.bodyBytes + (this.flags & PLACED ? 4 * (this.count + 1) : 0)
  }

  /** Finds room, and returns the bytes of its page. */
  private allocate(length: number): Uint8Array {
    const isShared = length <= MAX_SHARED_BYTES
    if (isShared && usedBytes + length > pageBytes.length) {
      pageBytes = new Uint8Array(PAGE_BYTES)
      page = new DataView(pageBytes.buffer)
      usedBytes = 0
    }
    const bytes = isShared ? pageBytes : new Uint8Array(length)
    this.page = isShared ? page : new DataView(bytes.buffer)
    this.start = isShared ? usedBytes : 0
    if (isShared) usedBytes += length
    return bytes
  }

  private intAt(offset: number): number {
    return this.page.getInt32(this.start + offset)
  }

  private slice(offset: number, length: number): Uint8Array {
    return new Uint8Array(this.page.buffer, this.start + offset, length)
  }
}
