import type { Signer } from '../records/identity.js'
import {
  DAY_MS,
  type Fragment,
  type FragmentContent,
  MAX_CLOCK_LEAD_MS,
  MAX_LIFETIME_MS,
  MAX_SEQUENCE,
  type RecordHeader,
  type Version,
} from '../records/record.js'
import { type OwnContent, signFragment, signStatement } from '../records/sign.js'
import { covers, vectorOf } from '../records/stamps.js'
import type { SignedRecord, Statement } from '../records/statement.js'
import type { Context } from './context.js'
import { NEVER } from './events.js'

/** Sequence numbers are saved this many at a time, so that publishing need not wait for the disk. */
export const SEQUENCE_BLOCK = 2 ** 24
/** No clock, however wrong, takes the count beyond this. It leaves room for four million restarts. */
export const MAX_CLOCK_SEQUENCE = MAX_SEQUENCE - 2 ** 46

/** Milliseconds since 1970 reach this in the year 2527, and microseconds did in 1970. */
export const MAX_BLANK_SEQUENCE = 2 ** 44

/** Whether a statement is from a folder that has never rated. */
export function isBlank({ sequence }: Version): boolean {
  return sequence > 0 && sequence < MAX_BLANK_SEQUENCE
}

export const NO_RATINGS: OwnContent = { subjects: [], values: new Float64Array(0), withheld: false }
const WITHHELD: OwnContent = { ...NO_RATINGS, withheld: true }

/**
 * Where a run starts counting. The clock carries it past a restored backup's, and the random step makes it unlikely
 * that two runs give one number to different records, even where the clock is wrong too.
 * The caller saves `SEQUENCE_BLOCK` more than this before it starts.
 */
export function firstSequence(reserved: number, date: number, random: number): number {
  return Math.max(reserved, Math.min(Math.floor(date) * 1000, MAX_CLOCK_SEQUENCE)) + Math.floor(random * 2 ** 20)
}

function areEqual<Item>(a: ArrayLike<Item> = [], b: ArrayLike<Item> = []): boolean {
  if (a.length !== b.length) return false
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false
  return true
}

/** Signs this peer's own records. */
export class Author {
  /** All that this run signs, but for blank statements, has a higher number. */
  readonly firstSequence: number
  private reserved: number
  private overtakeAt = -NEVER
  private overtakeGapMs = 0

  constructor(
    private readonly context: Context,
    private readonly signer: Signer,
    private sequence: number,
  ) {
    this.firstSequence = sequence
    this.reserved = sequence + SEQUENCE_BLOCK
  }

  /** @param earlier The new statement does not end before this one, or a withdrawn rating could outlive its withdrawal. */
  statement(topic: string, ratings: OwnContent, earlier: Statement | undefined): Statement {
    const content = this.publicPartOf(ratings)
    const isEmpty = content.subjects.length === 0 && !content.withheld && !content.stamps?.vector.size
    const after = earlier?.sequence ?? 0
    const next = this.nextHeader()
    // A folder that has never rated numbers in milliseconds, and so never outbids a real statement of its key.
    const sequence =
      isEmpty && after < MAX_BLANK_SEQUENCE
        ? Math.max(after + this.step, Math.min(next.signedAt, MAX_BLANK_SEQUENCE))
        : next.sequence
    const header = { ...next, sequence }
    const lifetimeMs = Math.min(MAX_LIFETIME_MS, Math.max(this.lifetimeMs, (earlier?.endsAt ?? 0) - header.signedAt))
    const expiresAt = Math.min(header.expiresAt, Math.floor(header.signedAt + lifetimeMs))
    const lifetimeSeconds = Math.ceil(lifetimeMs / 1000)
    return signStatement(this.signer, topic, { ...header, expiresAt, lifetimeSeconds }, content)
  }

  fragment(topic: string, content: FragmentContent): Fragment {
    return signFragment(this.signer, topic, this.nextHeader(), content)
  }

  /** Whether a statement already says what a new one would. A private peer's new one would only tell when it rates. */
  isCurrent(statement: Statement | undefined, ratings: OwnContent): boolean {
    if (statement === undefined || this.needsRenewal(statement)) return false
    const { subjects, values, days, withheld, halfLife, stamps } = this.publicPartOf(ratings)
    if (stamps && !covers(vectorOf(statement), stamps.vector)) return false
    const isSameForm = statement.withheld === withheld && statement.fields.halfLifeMs === (halfLife?.ms ?? 0)
    const lastsEnough = statement.endsAt - (statement.signedAt ?? 0) >= this.lifetimeMs
    const isSameList = areEqual(statement.subjects, subjects) && areEqual(statement.values, values)
    return isSameForm && lastsEnough && isSameList && areEqual(statement.days, days)
  }

  /** A record is signed again when it grows old, and when it was signed by a clock that has since been put back. */
  needsRenewal({ signedAt = 0 }: SignedRecord): boolean {
    const { date, timing } = this.context
    return date - signedAt >= Math.min(timing.renewalMs, this.lifetimeMs / 2) || signedAt - date > MAX_CLOCK_LEAD_MS / 2
  }

  /** Another peer holds a record of this key with this sequence number, so the count must go on above it. */
  skipPast(sequence: number): void {
    if (sequence >= this.sequence)
      this.sequence = Math.min(sequence + SEQUENCE_BLOCK + this.step, MAX_SEQUENCE - SEQUENCE_BLOCK)
  }

  /**
   * When to sign a record in place of another folder's. Two that run at once may never agree, as where their settings
   * differ, so each further turn comes later.
   */
  turnToOvertake(): number {
    const { now, timing } = this.context
    if (now <= this.overtakeAt) return this.overtakeAt
    const isAgain = now - this.overtakeAt < 2 * timing.maxTallyGapMs
    this.overtakeGapMs = isAgain
      ? Math.min(timing.maxTallyGapMs, Math.max(timing.firstRedialMs, 2 * this.overtakeGapMs))
      : 0
    this.overtakeAt = now + this.overtakeGapMs
    return this.overtakeAt
  }

  /** A random step for each run, so that two which count on from the same record seldom reach the same number. */
  private get step(): number {
    return 1 + (this.firstSequence % 4096)
  }

  private get lifetimeMs(): number {
    return this.context.settings.ratingLifetimeDays * DAY_MS
  }

  private publicPartOf(ratings: OwnContent): OwnContent {
    return this.context.settings.private ? WITHHELD : ratings
  }

  private nextHeader(): Required<RecordHeader> {
    const { settings, timing, effects, date } = this.context
    if (++this.sequence > this.reserved - SEQUENCE_BLOCK / 2) {
      this.reserved = this.sequence + SEQUENCE_BLOCK
      effects.push({ type: 'reserve', sequence: this.reserved })
    }
    const signedAt = Math.max(1, Math.floor(date))
    const { damping, mu } = settings
    return { sequence: this.sequence, signedAt, expiresAt: signedAt + timing.expiryMs, damping, mu }
  }
}
