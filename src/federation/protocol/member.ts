import { TrustmeshError } from '../../errors.js'
import { ALL, AnswerReader, type Listing, listFrom, type Question, writeAnswer } from './answers.js'
import { Block } from './block.js'
import { Directory } from './directory.js'
import { type Addressee, readFrame } from './frames.js'
import { Frame, type Term } from './generated/federation.js'
import { Iteration } from './iteration.js'
import { type Body, Link } from './link.js'
import { Ownership } from './ownership.js'
import { Queries } from './queries.js'
import type { RatingTable } from './ratings.js'
import { type FederatedResult, type Part, resultOf, scoresOf } from './results.js'
import { DEFAULT_TUNING, type Tuning } from './settings.js'
import { differencesBetween, fingerprintOf, listTerms, type Terms } from './terms.js'

export const FEDERATION_PROTOCOL = '/trustmesh/federation/1.0.0'
export const MAX_FRAME_BYTES = 2 * 1024 * 1024

export interface MemberInit {
  readonly terms: Terms
  /** This member's place in `terms.members`. */
  readonly self: number
  readonly ratings: RatingTable
  /** A whole number that no earlier run of this member has used, best a higher one. */
  readonly epoch: number
  readonly tuning?: Partial<Tuning>
}

/** All that is kept about one other member. */
export interface RemoteMember {
  readonly link: Link
  readonly queries: Queries
  standby?: Listing
  standbyAskedAt: number
  /** The rate limit of standby copies: each one fetched moves this time forward by its size. */
  standbyAllowedAt: number
  isFetchingStandby: boolean
}

/**
 * One member of a federation, with no I/O and no clock. After any event, its driver calls `tick`, then `take` for each
 * member as long as that member's stream has room, and `tick` again at `wakeAt`.
 */
export class Member {
  readonly terms: Terms
  readonly block: Block
  readonly iteration: Iteration
  readonly remotes = new Map<number, RemoteMember>()
  readonly fingerprint: Uint8Array<ArrayBuffer>
  private readonly addressee: Addressee
  private readonly listed: Term[]
  private readonly tuning: Tuning

  constructor({ terms, self, ratings, epoch, tuning }: MemberInit, now: number) {
    this.terms = terms
    this.tuning = { ...DEFAULT_TUNING, ...tuning }
    this.listed = listTerms(terms)
    this.fingerprint = fingerprintOf(this.listed)
    this.addressee = {
      name: terms.members[self].name,
      fingerprint: this.fingerprint,
      memberCount: terms.members.length,
    }
    const directory = new Directory(ratings.names, new Ownership(terms.members.map(({ name }) => name)), self)
    this.block = new Block(terms, ratings, directory, this.tuning.chunkSubjects)
    for (const member of terms.members.keys()) {
      if (member === self) continue
      const [link, queries] = [new Link(member, this.block, this.tuning), new Queries(this.tuning)]
      this.remotes.set(member, { link, queries, standbyAskedAt: now, standbyAllowedAt: 0, isFetchingStandby: false })
    }
    const links = [...this.remotes.values()].map(({ link }) => link)
    this.iteration = new Iteration(terms, this.block, links, this.tuning, epoch, now)
  }

  /** Whether all members are here and at rest, within the tolerance. */
  get converged(): boolean {
    const { iteration } = this
    const areAllHere = [...this.remotes.values()].every(({ link }) => link.isLive)
    return areAllHere && iteration.isAtRest && iteration.errorBound <= this.terms.tolerance
  }

  /** Whether nothing is left to solve, send or fetch among the members that can be reached. */
  get settled(): boolean {
    const isDone = (remote: RemoteMember): boolean =>
      !remote.link.isLive || (remote.link.hasAcked(this.iteration.report) && !this.needsStandby(remote))
    return this.iteration.isAtRest && [...this.remotes.values()].every(isDone)
  }

  wakeAt(now: number): number {
    let wakeAt = this.iteration.dueAt(now)
    for (const remote of this.remotes.values()) {
      const { link, queries, standbyAllowedAt } = remote
      wakeAt = Math.min(wakeAt, link.wakeAt, queries.wakeAt)
      if (standbyAllowedAt > now && link.isLive && this.needsStandby(remote))
        wakeAt = Math.min(wakeAt, standbyAllowedAt)
    }
    return wakeAt
  }

  /** A stream to a member has opened, or the last one has ended. */
  connected(member: number, isUp: boolean, now: number): void {
    const { link, queries } = this.remoteOf(member)
    link.isUp = isUp
    link.differences = undefined
    link.restart()
    queries.restart()
    if (isUp) this.iteration.memberJoined(now)
    else queries.abandon()
  }

  ratingsChanged(now: number): void {
    this.iteration.ratingsChanged(now)
    this.iteration.review(now)
  }

  /** Throws INVALID_MESSAGE for a frame that it refuses, of which nothing is used. */
  receive(member: number, bytes: Uint8Array, now: number): void {
    const { iteration } = this
    const { link, queries } = this.remoteOf(member)
    const inflow = this.block.inflows[member]
    const { isAgreed, epoch, hello, ack, report, piece, query, answer } = readFrame(bytes, this.addressee, inflow)
    if (ack && ack.epoch > iteration.epoch) this.raiseEpochAbove(ack.epoch)
    if (epoch < link.epoch) {
      link.owesAck = true
      return
    }
    if (epoch > link.epoch) {
      link.epoch = epoch
      link.restart()
      queries.restart()
    }
    link.heard(now)
    if (hello) {
      const differences = isAgreed ? [] : differencesBetween(this.listed, hello.terms)
      link.differences = isAgreed || differences.length > 0 ? differences : ['its terms have another fingerprint']
      if (hello.isReply) link.greeted()
      else link.owesReply = true
    }
    if (!isAgreed) return
    if (ack?.epoch === iteration.epoch) link.acked(ack.sequence)
    if (report) link.takeReport(report, iteration.epoch)
    if (piece && inflow.take(epoch, piece)) iteration.flowArrived()
    if (query) queries.takeQuery(query.id, query.question)
    if (answer) queries.takeAnswer(epoch, answer, now)
  }

  /** Does what is due: at most one solve. */
  tick(now: number): void {
    const { iteration } = this
    for (const { link, queries } of this.remotes.values()) {
      link.tick(now)
      if (queries.tick(now)) link.fellSilent()
      if (!link.isLive) queries.abandon()
    }
    iteration.review(now)
    if (iteration.dueAt(now) <= now) iteration.solve(now)
    for (const remote of this.remotes.values()) this.renewStandby(remote, now)
  }

  /** The next frame for a member. Frames are made only when asked for, so a slow stream holds back its sender. */
  take(member: number, now: number): Uint8Array | undefined {
    const { link, queries } = this.remoteOf(member)
    const { iteration } = this
    if (!link.isUp) return undefined
    const greeting = link.nextGreeting(this.listed, now)
    if (greeting || !link.isAgreed) return greeting && this.encode(member, greeting)
    const body =
      queries.nextQuery(iteration.epoch, now) ??
      queries.nextAnswer((question) => this.list(question, now)) ??
      link.nextChunk(iteration.report, now) ??
      link.nextReport(iteration.report, now)
    return body && this.encode(member, body)
  }

  /** Asks all members, and calls `done` once each has answered or counts as away. */
  query(question: Question, now: number, done: (result: FederatedResult) => void): void {
    const parts = new Map<number, Part>()
    const add = (member: number, answer: Listing | undefined): void => {
      parts.set(member, { isFresh: answer !== undefined, listing: answer ?? this.remoteOf(member).standby })
      if (parts.size < this.terms.members.length) return
      const context = { terms: this.terms, ownership: this.block.directory.ownership, reports: this.iteration.reports }
      const inOrder = [...parts].sort(([a], [b]) => a - b).map(([, part]) => part)
      done(resultOf(question, inOrder, context))
    }
    add(this.block.directory.self, this.list(question, now))
    for (const [member, { link, queries }] of this.remotes) {
      if (link.isLive) queries.ask(question, now, (answer) => add(member, answer))
      else add(member, undefined)
    }
  }

  /** This member's own subjects' share of the global scores. It asks no one. */
  share(now: number): FederatedResult {
    const { entries } = this.list({ top: ALL }, now)
    const { reports, errorBound } = this.iteration
    const scores = scoresOf(entries, reports, this.terms).sort((a, b) => b.score - a.score || (a.id < b.id ? -1 : 1))
    const away = [...this.remotes].filter(([, { link }]) => !link.isLive)
    const stale = away.map(([member]) => this.terms.members[member].name)
    return { scores, errorBound, converged: this.converged, total: scores.length, stale }
  }

  /** What is held from a member, as frames that `restore` takes after a restart. */
  *save(member: number): Generator<Uint8Array> {
    const { link, standby } = this.remoteOf(member)
    const { self } = this.block.directory
    const inflow = this.block.inflows[member]
    for (const flow of inflow.messages()) yield this.encode(self, { flow }, inflow.flow.stamp.epoch)
    if (link.report) yield this.encode(self, { report: link.report }, link.reportEpoch)
    if (standby) for (const answer of writeAnswer(0, standby)) yield this.encode(self, { answer }, standby.epoch)
  }

  /** Frames that were saved under other terms are passed over. */
  restore(member: number, frames: Iterable<Uint8Array>): void {
    const remote = this.remoteOf(member)
    const inflow = this.block.inflows[member]
    const reader = new AnswerReader()
    for (const bytes of frames) {
      const { isAgreed, epoch, piece, report, answer } = readFrame(bytes, this.addressee, inflow)
      if (!isAgreed) return
      remote.link.epoch = Math.max(remote.link.epoch, epoch)
      if (piece && inflow.take(epoch, piece)) this.iteration.flowArrived()
      if (report) Object.assign(remote.link, { report, reportEpoch: epoch })
      if (answer) remote.standby = reader.take(epoch, answer)
    }
  }

  private remoteOf(member: number): RemoteMember {
    const remote = this.remotes.get(member)
    if (!remote) throw new TrustmeshError('UNAUTHORIZED', `There is no other member with the number ${member}`)
    return remote
  }

  private encode(member: number, body: Body, epoch = this.iteration.epoch): Uint8Array {
    return Frame.encode({ to: this.terms.members[member].name, fingerprint: this.fingerprint, epoch, ...body })
  }

  private list(question: Question, now: number): Listing {
    const { iteration } = this
    iteration.review(now)
    // An answer reflects every rating that has been acknowledged.
    if (iteration.report.unsolved) iteration.solve(now)
    return { epoch: iteration.epoch, report: iteration.report, ...listFrom(this.block, question) }
  }

  /**
   * Moves to a higher epoch than an earlier run used, as after a restore. The odd step avoids that run's other epochs.
   */
  private raiseEpochAbove(epoch: number): void {
    this.iteration.epoch = epoch + 1 + (this.iteration.epoch % 65_521)
    for (const { link, queries } of this.remotes.values()) {
      link.restart()
      queries.restart()
    }
  }

  private needsStandby({ link, standby }: RemoteMember): boolean {
    const isCurrent = standby?.epoch === link.epoch && standby.report.sequence >= (link.currentReport?.sequence ?? 0)
    return this.tuning.standby > 0 && !isCurrent
  }

  private renewStandby(remote: RemoteMember, now: number): void {
    const { standby: top, standbyAgeMs, standbyEntryMs } = this.tuning
    if (!remote.link.isLive || remote.isFetchingStandby || now < remote.standbyAllowedAt || !this.needsStandby(remote))
      return
    if (now < remote.standbyAskedAt + standbyAgeMs && !this.iteration.isAtRest) return
    remote.isFetchingStandby = true
    remote.standbyAskedAt = now
    remote.queries.ask({ top, distrusted: Math.ceil(top / 4) }, now, (listing) => {
      remote.isFetchingStandby = false
      if (!listing) return
      remote.standby = listing
      const costMs = Math.min(listing.entries.length * standbyEntryMs, standbyAgeMs)
      remote.standbyAllowedAt = Math.max(remote.standbyAllowedAt, now - standbyAgeMs) + costMs
    })
  }
}
