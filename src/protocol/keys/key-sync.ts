// Keeps the links in step with this peer's moves and retirements, and says when a move has been held for long enough.
//
// These records are rare and small, so a new one is pushed whole to every link. A new link is sent one sum over all of
// them. If its own differs, it answers with a sum for each of some buckets, and gets the buckets that differ.
import type { KeyRecord } from '../../records/key-record.js'
import { DAY_MS } from '../../records/record.js'
import { positionOf } from '../../records/statement.js'
import type { Context } from '../context.js'
import { NEVER } from '../events.js'
import {
  type Have,
  isDelta,
  type KeySums,
  type Keys,
  MAX_KEY_BUCKETS,
  MAX_RECORDS_PER_MESSAGE,
  type Records,
  type Want,
} from '../wire/messages.js'
import { type KeyRecords, MOVE_WAIT_MS } from './key-records.js'

const RECORDS_PER_BUCKET = 4

interface KeyLink {
  /** When the comparison began, and its salt until it is answered. */
  readonly comparedAt: number
  salt: number | undefined
}

/** The salt comes first, so that no one can aim at a sum beforehand. */
function hashOf({ key, successor = '' }: KeyRecord, salt: number): number {
  return positionOf(salt + key + successor) >>> 0
}

function bucketOf(hash: number, buckets: number): number {
  return Math.floor((hash * buckets) / 2 ** 32)
}

export class KeySync {
  /** The ids of this peer's own earlier keys. A new link is sent their records at once. */
  readonly own = new Set<string>()
  private readonly links = new Map<string, KeyLink>()
  private checkAt = NEVER
  /** What the last `moves:due` had, and when it was. */
  private due = { text: '', date: -NEVER }

  constructor(
    private readonly context: Context,
    readonly records: KeyRecords,
  ) {}

  linkUp(peer: string): void {
    if (this.context.links.get(peer)?.isReleased) return
    this.sendAlong(peer, this.own)
    this.compare(peer)
  }

  linkDown(peer: string): void {
    this.links.delete(peer)
  }

  /** After a jump of the clock, or a sleep, what the links last said is out of date. */
  recheck(): void {
    for (const link of this.context.links.values()) link.clockLeadMs = undefined
    for (const peer of this.links.keys()) this.compare(peer)
  }

  /** Keeps the records that are new, and passes them on. */
  take(records: readonly KeyRecord[], source?: string): void {
    const { context } = this
    const heldAt = Math.max(context.date, this.dateOfLinks() ?? -NEVER)
    const kept: KeyRecord[] = []
    for (const record of records) {
      const accept = (): unknown => this.records.accept(record, heldAt) && kept.push(record)
      // One forgery is enough: the rest would each cost a signature check.
      if (!context.check(source ?? context.settings.id, accept)) break
    }
    for (const peer of this.links.keys()) if (peer !== source) this.send(peer, kept)
  }

  receive(peer: string, message: Keys | KeySums): void {
    if (message.type === 'keys') this.take(message.records, peer)
    else this.receiveSums(peer, message)
  }

  /** A link that lacks an author's statement hears if its key has moved, since it may have none in this topic. */
  answerHave(peer: string, { entries }: Have): void {
    if (this.records.held.size === 0) return
    const lacked = entries.flatMap(({ author, sequence, isUnwanted }) =>
      sequence === 0 && !isUnwanted ? [author] : [],
    )
    this.sendAlong(peer, lacked)
  }

  /** Sends the records that go with the statements or fragments that a link has asked for. */
  followAnswer(peer: string, { entries, kind }: Want, answer: readonly Records[]): void {
    if (this.records.held.size === 0) return
    const whole = answer.flatMap(({ records }) => records.flatMap((record) => (isDelta(record) ? [] : record.author)))
    this.sendAlong(peer, [...entries.map(({ author }) => author), ...whole], kind === 'statement' ? whole : [])
  }

  sweep(): void {
    const { now, timing } = this.context
    this.records.dropSpares()
    for (const [peer, { comparedAt }] of this.links) if (now - comparedAt >= timing.reconcileMs) this.compare(peer)
    this.checkAt = now
  }

  /**
   * Ratings are not moved on this peer's word alone. Its clock may be wrong, or it may have been away while the move
   * was voided. So a link must have had time to tell it, and most links' clocks must agree.
   */
  flush(): void {
    const { context, records } = this
    if (records.held.size === 0 || records.isChanged || !context.isDue(this.checkAt)) return
    this.checkAt = NEVER
    const theirs = this.dateOfLinks(context.now - context.timing.newsMs)
    if (theirs === undefined) return
    records.redate(Math.max(context.date, theirs))
    const moves = records.movesHeldBy(Math.min(context.date, theirs) - MOVE_WAIT_MS)
    const text = [...moves].join()
    // It is said again each day, for ratings that have been given to an old id since.
    if (moves.size === 0 || (text === this.due.text && Math.abs(context.date - this.due.date) < DAY_MS)) return
    this.due = { text, date: context.date }
    context.effects.push({ type: 'moves:due', moves })
  }

  /** @param successors The moves into these keys go too, since complaints follow them. */
  private sendAlong(peer: string, keys: Iterable<string>, successors: Iterable<string> = []): void {
    const { held, states } = this.records
    if (held.size === 0 || !this.context.links.has(peer)) return
    const chosen = new Set<string>()
    for (const key of keys) if (held.has(key)) chosen.add(key)
    for (const successor of successors) for (const key of states.movedInto(successor)) chosen.add(key)
    const entries = [...chosen].flatMap((key) => held.get(key) ?? [])
    this.send(
      peer,
      entries.map(({ record }) => record),
    )
  }

  private receiveSums(peer: string, { salt, count, sums }: KeySums): void {
    const link = this.links.get(peer)
    if (sums.length === 1) {
      if (this.sumsOf(salt, 1)[0] === sums[0]) return
      const wanted = Math.ceil(count / RECORDS_PER_BUCKET)
      const buckets = Math.max(2, Math.min(wanted, MAX_KEY_BUCKETS))
      this.context.send(peer, { type: 'key-sums', salt, count: 0, sums: this.sumsOf(salt, buckets) })
    } else if (link?.salt === salt) {
      link.salt = undefined
      const ours = this.sumsOf(salt, sums.length)
      const differs = (bucket: number): boolean => ours[bucket] !== sums[bucket]
      const all = this.records.all.map(({ record }) => record)
      this.send(
        peer,
        all.filter((record) => differs(bucketOf(hashOf(record, salt), sums.length))),
      )
    }
  }

  /** The lower median of the clocks of the links that were compared with by this time. */
  private dateOfLinks(comparedBy = NEVER): number | undefined {
    const { links, date } = this.context
    const leads = [...this.links]
      .flatMap(([peer, { comparedAt }]) => (comparedAt <= comparedBy ? (links.get(peer)?.clockLeadMs ?? []) : []))
      .sort((a, b) => a - b)
    return leads.length > 0 ? date + leads[(leads.length - 1) >> 1] : undefined
  }

  private compare(peer: string): void {
    const { context } = this
    const count = this.records.all.length
    const salt = count > 0 ? Math.floor(context.random() * 2 ** 32) : undefined
    this.links.set(peer, { comparedAt: context.now, salt })
    this.checkAt = Math.min(this.checkAt, context.now + context.timing.newsMs)
    if (salt !== undefined) context.send(peer, { type: 'key-sums', salt, count, sums: this.sumsOf(salt, 1) })
  }

  private sumsOf(salt: number, buckets: number): number[] {
    const sums = new Uint32Array(buckets)
    for (const { record } of this.records.all) {
      const hash = hashOf(record, salt)
      sums[bucketOf(hash, buckets)] += hash
    }
    return [...sums]
  }

  private send(peer: string, records: readonly KeyRecord[]): void {
    if (this.context.links.get(peer)?.isReleased) return
    for (let first = 0; first < records.length; first += MAX_RECORDS_PER_MESSAGE)
      this.context.send(peer, { type: 'keys', records: records.slice(first, first + MAX_RECORDS_PER_MESSAGE) })
  }
}
