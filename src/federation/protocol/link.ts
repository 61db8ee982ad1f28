import type { Block } from './block.js'
import { NO_STAMP, type WholeFlow, writeChunk } from './flow.js'
import type { Frame, Report, Term } from './generated/federation.js'
import { isSameFlow } from './reports.js'
import type { Tuning } from './settings.js'

export type Body = Omit<Frame, 'to' | 'fingerprint' | 'epoch'>

const NEVER = Number.POSITIVE_INFINITY

/** When to send something again. */
export class Retry {
  /** When to send again: infinite while no reply is awaited. */
  dueAt = NEVER
  private waitMs = 0

  constructor(private readonly tuning: Tuning) {}

  get isWaiting(): boolean {
    return this.dueAt < NEVER
  }

  start(now: number): void {
    this.waitMs = Math.min(Math.max(2 * this.waitMs, this.tuning.retryMs), this.tuning.maxRetryMs)
    this.dueAt = now + this.waitMs
  }

  /** Whether the wait has run out, which ends it. The next is longer. */
  hasExpired(now: number): boolean {
    if (now < this.dueAt) return false
    this.dueAt = NEVER
    return true
  }

  reset(): void {
    this.dueAt = NEVER
    this.waitMs = 0
  }
}

/** What one member knows of another, and what it still has to send there. */
export class Link {
  isUp = false
  /** How its terms differ from ours. Unknown until it has said hello. */
  differences: string[] | undefined
  isSilent = false
  /** The highest epoch that the other member has used. */
  epoch = 0
  report: Report | undefined
  reportEpoch = 0
  lastHeardAt: number | undefined
  /** The versions of our flow that it was sent. */
  rounds = 0
  owesReply = false
  owesAck = false

  private isGreeted = false
  private sentSequence = 0
  private ackedSequence = 0
  private awaitedSince = NEVER
  private sending: { flow: WholeFlow; next: number } | undefined
  private sentVersion = 0
  private readonly helloRetry: Retry
  private readonly reportRetry: Retry
  private readonly flowRetry: Retry

  constructor(
    readonly member: number,
    private readonly block: Block,
    private readonly tuning: Tuning,
  ) {
    this.helloRetry = new Retry(tuning)
    this.reportRetry = new Retry(tuning)
    this.flowRetry = new Retry(tuning)
  }

  get isAgreed(): boolean {
    return this.isUp && this.differences?.length === 0
  }

  get isLive(): boolean {
    return this.isAgreed && !this.isSilent
  }

  /** Its report, unless it has started again since. */
  get currentReport(): Report | undefined {
    return this.reportEpoch === this.epoch ? this.report : undefined
  }

  get wakeAt(): number {
    const silentAt = this.isSilent ? NEVER : this.awaitedSince + this.tuning.silenceMs
    return Math.min(this.helloRetry.dueAt, this.reportRetry.dueAt, this.flowRetry.dueAt, silentAt)
  }

  /** Forgets what was on its way, since the stream has changed or one end has started again. */
  restart(): void {
    this.isGreeted = this.isSilent = false
    this.sentSequence = this.ackedSequence = 0
    this.awaitedSince = NEVER
    this.sending = undefined
    for (const retry of [this.helloRetry, this.reportRetry, this.flowRetry]) retry.reset()
  }

  heard(now: number): void {
    this.lastHeardAt = now
    this.isSilent = false
    if (this.awaitedSince < NEVER) this.awaitedSince = now
  }

  /** Marks the member as away. It is sent hello until it replies. */
  fellSilent(): void {
    this.isSilent = true
    this.isGreeted = false
  }

  greeted(): void {
    this.isGreeted = true
    this.helloRetry.reset()
  }

  hasAcked({ sequence }: Report): boolean {
    return this.ackedSequence >= sequence
  }

  acked(sequence: number): void {
    this.ackedSequence = Math.max(this.ackedSequence, sequence)
    if (this.ackedSequence < this.sentSequence) return
    this.awaitedSince = NEVER
    this.reportRetry.reset()
  }

  /** Returns whether the report is news. */
  takeReport(report: Report, ownEpoch: number): boolean {
    this.owesAck = true
    if (report.sequence <= (this.currentReport?.sequence ?? 0)) return false
    this.report = report
    this.reportEpoch = this.epoch
    const held = report.held[this.block.directory.self]
    if (held.epoch === ownEpoch && held.version >= this.sentVersion) this.flowRetry.reset()
    return true
  }

  tick(now: number): void {
    this.helloRetry.hasExpired(now)
    this.flowRetry.hasExpired(now)
    if (this.reportRetry.hasExpired(now)) this.sentSequence = 0
    if (now >= this.awaitedSince + this.tuning.silenceMs) this.isSilent = true
  }

  nextGreeting(terms: Term[], now: number): Body | undefined {
    if (this.owesReply) {
      this.owesReply = false
      return { hello: { terms, isReply: true } }
    }
    if (!this.isGreeted && !this.helloRetry.isWaiting) {
      this.helloRetry.start(now)
      return { hello: { terms, isReply: false } }
    }
    if (!this.owesAck) return undefined
    this.owesAck = false
    return { ack: { epoch: this.epoch, sequence: this.currentReport?.sequence ?? 0 } }
  }

  /** One flow is on its way at a time. Versions made meanwhile are skipped, so a slow receiver gets only the newest. */
  nextChunk(own: Report, now: number): Body | undefined {
    const { directory, outflows } = this.block
    const held = this.currentReport?.held[directory.self]
    const sent = own.sent[this.member]
    if (!held || sent.version === 0) return undefined
    if (!this.sending) {
      if (this.flowRetry.isWaiting || isSameFlow(held, sent)) return undefined
      this.sending = { flow: outflows[this.member], next: 0 }
      if (sent.version > this.sentVersion) this.rounds++
      this.sentVersion = sent.version
    }
    const { stamp, chunks } = this.sending.flow
    const chunk = chunks[this.sending.next++]
    const known = (held.epoch === sent.epoch ? held : NO_STAMP).subjects
    const unnamed = directory.idsOf(this.member).subarray(Math.max(known, chunk.offset), chunk.offset + chunk.count)
    if (this.sending.next === chunks.length) {
      this.sending = undefined
      this.flowRetry.start(now)
    }
    return { flow: writeChunk(stamp, chunk, directory.names.pack(unnamed)) }
  }

  nextReport(own: Report, now: number): Body | undefined {
    if (this.hasAcked(own) || this.sentSequence === own.sequence) return undefined
    this.sentSequence = own.sequence
    this.awaitedSince = Math.min(this.awaitedSince, now)
    if (!this.reportRetry.isWaiting) this.reportRetry.start(now)
    return { report: own }
  }
}
