// The statements of one topic that a peer holds.
//
// An author is *wanted* while trust reaches it within the budget, or a search holds it. A wanted author is *pending*
// until the links have been asked, and then either held or *missing*. This peer is always among the wanted. Other
// authors' statements are in the cache, or nowhere.
import { checkSignature, checkTime } from '../../records/check.js'
import { compareVersions, MAX_CLOCK_LEAD_MS, RecordError } from '../../records/record.js'
import type { Statement } from '../../records/statement.js'
import type { Context } from '../context.js'
import { NEVER } from '../events.js'
import type { Availability, Change } from '../solver/job.js'
import type { StatementCache } from './cache.js'
import type { History } from './history.js'

/** Why a newer statement that is known of is not held. */
export type Obstacle = 'clock' | 'budget' | 'deferred'

/** Statements arrive before the solver weighs them, so a budget is passed by up to this factor until the next solve. */
export const BUDGET_SLACK = 2

export class Replica {
  readonly wanted = new Map<string, Statement | undefined>()
  readonly pending = new Set<string>()
  readonly obstacles = new Map<string, Obstacle>()
  /** The authors whose state the links have yet to hear of, each with the links that know it already. */
  readonly changed = new Map<string, string[]>()
  /** Those among them that this peer has stopped following. */
  readonly givenUp = new Set<string>()
  /** The authors of most mass, heaviest first, by the last plan. No other has more than `lightMass`. */
  heaviest: ReadonlyMap<string, number> = new Map()
  lightMass = 0
  /** Of the statements of wanted authors, without this peer's own. */
  count = 0
  sizeBytes = 0
  /** How many authors have come to be wanted in this run. */
  additions = 0
  /** When a statement of a new author last came. */
  grewAt = -NEVER
  /** Statements of this peer's own key that links have brought. */
  readonly ofOwnKey: Statement[] = []
  /** The authors whose statements the solver takes as ended. That can change only outside the next two dates. */
  private readonly ended = new Set<string>()
  private lastEndAt = -NEVER
  private nextEndAt = NEVER
  private replacedBytes = 0

  constructor(
    readonly topic: string,
    private readonly context: Context,
    readonly cache: StatementCache,
    readonly history: History,
    private readonly tell: (change: Change) => void,
  ) {
    this.wanted.set(context.settings.id, undefined)
  }

  get(author: string): Statement | undefined {
    return this.wanted.get(author) ?? this.cache.find(this.topic, author)?.record
  }

  /** Whether a newer statement of this author would be kept. */
  isOfInterest(author: string): boolean {
    return this.wanted.has(author) || this.cache.find(this.topic, author)?.isRefused === false
  }

  /** Whether a statement is wanted and no link has shown one. One that was refused would be refused again. */
  isMissing(author: string): boolean {
    return this.wanted.has(author) && !this.get(author) && !this.obstacles.has(author)
  }

  /** Returns whether the links must be asked for it. */
  want(author: string): boolean {
    if (this.wanted.has(author)) return false
    const cached = this.cache.take(this.topic, author)
    this.wanted.set(author, undefined)
    this.additions++
    if (cached) this.hold(cached, [])
    else this.markPending(author)
    return cached === undefined
  }

  markPending(author: string): void {
    this.pending.add(author)
    this.tell(this.changeOf(author))
  }

  /** The link that was asked has nothing more to give. The others then hear what this peer lacks. */
  finish(author: string): void {
    if (this.obstacles.get(author) === 'deferred') this.setObstacle(author, undefined)
    if (!this.pending.delete(author)) return
    this.changed.set(author, [])
    this.tell(this.changeOf(author))
  }

  evict(author: string): void {
    const record = this.wanted.get(author)
    if (!this.wanted.delete(author)) return
    this.pending.delete(author)
    this.obstacles.delete(author)
    this.changed.set(author, [])
    this.tell({ kind: 'statement', author })
    if (record === undefined) return
    this.recount(undefined, record)
    this.context.effects.push({ type: 'forget', key: record })
    const isKept = this.context.links.has(author) && this.cache.put(this.cache.addGuest(this.topic, author), record)
    if (isKept) this.giveUp(author)
    else this.history.addDropped(record)
  }

  /** The links must hear that this peer no longer follows an author. */
  giveUp(author: string): void {
    this.givenUp.add(author)
    this.changed.set(author, [])
  }

  setOwn(statement: Statement): void {
    const earlier = this.wanted.get(statement.author)
    if (earlier) this.history.addReplaced(earlier)
    this.wanted.set(statement.author, statement)
    this.changed.set(statement.author, [])
  }

  /** The last statement of a key that this peer used before. */
  setLast(statement: Statement): void {
    this.want(statement.author)
    const earlier = this.get(statement.author)
    if (earlier) this.history.addReplaced(earlier)
    this.hold(statement, [])
  }

  /** A statement from this peer's own store. The next plan says whether it stays. */
  restore(record: Statement): void {
    this.wanted.set(record.author, record)
    this.recount(record, undefined)
    this.tell(this.changeOf(record.author, record))
  }

  setObstacle(author: string, obstacle: Obstacle | undefined): void {
    if (this.obstacles.get(author) === obstacle || !this.wanted.has(author) || author === this.context.settings.id)
      return
    if (obstacle) this.obstacles.set(author, obstacle)
    else this.obstacles.delete(author)
    this.tell(this.changeOf(author))
  }

  /**
   * Keeps a statement if it is newer than the one held, and of interest.
   * @param holders The links that are known to have it.
   * @throws RecordError
   */
  accept(record: Statement, holders: string[]): void {
    const { author, sequence } = record
    const held = this.get(author)
    if (compareVersions(record, held) <= 0 || (held === undefined && !this.isOfInterest(author))) return
    // An author that was restored from a backup stands by its older statement.
    if (held === undefined && this.history.isWithdrawn(record) && !holders.includes(author)) {
      throw new RecordError('stale', `This peer has held a newer statement of ${author}`, 'withdrawn')
    }
    checkSignature(record)
    if (author === this.context.settings.id) {
      this.ofOwnKey.push(record)
      return
    }
    this.checkTime(record, held)
    if (sequence === held?.sequence) {
      const reason = `${author} signed two statements with sequence ${sequence}`
      this.context.effects.push({ type: 'drop', peer: author, fault: 'conflicting', reason })
    }
    const entry = this.cache.find(this.topic, author)
    if (entry) {
      // Where there is no room, the links hear that this peer no longer follows the author.
      const isKept = this.cache.put(entry, record)
      this.changed.set(author, isKept ? holders : [])
      if (!isKept) {
        this.history.addDropped(record)
        return
      }
    } else {
      this.checkRoom(record, held)
      this.hold(record, holders)
    }
    this.history.displaced.replace(record, held, holders[0])
    if (held) this.history.addReplaced(held)
    else this.history.removeDropped(record)
    this.replacedBytes += held?.sizeBytes ?? 0
  }

  /**
   * Takes a statement that a link hands back, as one that its author's newest has displaced.
   * @throws RecordError
   */
  takeBack(record: Statement, sender: string): void {
    const held = this.get(record.author)
    if (record.author !== this.context.settings.id) {
      if (held) this.history.displaced.offer(record, held, sender)
      return
    }
    checkSignature(record)
    this.ofOwnKey.push(record)
  }

  /** Tells the solver of statements that have ended, or that count again now that the clock has been put back. */
  sweep(): void {
    const { date } = this.context
    if (this.replacedBytes > Math.max(this.sizeBytes / 4, 256 * 1024)) this.repack()
    if (date >= this.lastEndAt && date < this.nextEndAt) return
    ;[this.lastEndAt, this.nextEndAt] = [-NEVER, NEVER]
    for (const record of this.wanted.values()) {
      if (record === undefined || record.author === this.context.settings.id) continue
      const hadEnded = this.ended.has(record.author)
      if (this.hasEnded(record) !== hadEnded) this.tell(this.changeOf(record.author))
    }
  }

  changeOf(author: string, record = this.wanted.get(author)): Change {
    const availability = this.availabilityOf(author, record)
    return { kind: 'statement', author, availability, content: record, sizeBytes: record?.sizeBytes }
  }

  private hasEnded({ author, endsAt }: Statement): boolean {
    if (endsAt <= this.context.date) {
      this.ended.add(author)
      this.lastEndAt = Math.max(this.lastEndAt, endsAt)
      return true
    }
    if (this.ended.size > 0) this.ended.delete(author)
    this.nextEndAt = Math.min(this.nextEndAt, endsAt)
    return false
  }

  private availabilityOf(author: string, record: Statement | undefined): Availability {
    if (record === undefined) return this.pending.has(author) ? 'pending' : 'away'
    const availability = this.hasEnded(record) ? 'ended' : record.withheld ? 'unusable' : 'live'
    return this.obstacles.size > 0 && this.obstacles.has(author) ? 'outdated' : availability
  }

  private checkTime(record: Statement, held: Statement | undefined): void {
    const { date } = this.context
    try {
      checkTime(record, date)
      // A clock that is years behind must not wipe out its author's ratings.
      if (record.endsAt <= date && (record.signedAt ?? NEVER) < (held?.signedAt ?? 0) - MAX_CLOCK_LEAD_MS) {
        throw new RecordError(
          'expired',
          `A statement of ${record.author} is dated before the one that it replaces`,
          'clock',
        )
      }
    } catch (error) {
      this.setObstacle(record.author, 'clock')
      throw error
    }
  }

  private checkRoom({ author, sizeBytes }: Statement, held: Statement | undefined): void {
    const { heldBytes, maxHeldBytes } = this.context
    const growth = sizeBytes - (held?.sizeBytes ?? 0)
    if (sizeBytes <= maxHeldBytes && (growth <= 0 || heldBytes + growth <= BUDGET_SLACK * maxHeldBytes)) return
    this.obstacles.set(author, 'budget')
    this.pending.delete(author)
    // Once the solver knows the size, it makes room or gives the author up.
    this.tell({ ...this.changeOf(author), sizeBytes })
    throw new RecordError(
      'oversized',
      `There is no room for the statement of ${author}. Raise maxHeldMib to hold it.`,
      'budget',
    )
  }

  private hold(record: Statement, holders: string[]): void {
    const { author } = record
    const earlier = this.wanted.get(author)
    this.wanted.set(author, record)
    this.pending.delete(author)
    this.obstacles.delete(author)
    this.recount(record, earlier)
    if (earlier === undefined) this.grewAt = this.context.now
    this.changed.set(author, holders)
    this.context.effects.push({ type: 'store', record })
    this.tell(this.changeOf(author))
  }

  private recount(added: Statement | undefined, removed: Statement | undefined): void {
    const growth = (added?.sizeBytes ?? 0) - (removed?.sizeBytes ?? 0)
    this.count += Number(added !== undefined) - Number(removed !== undefined)
    this.sizeBytes += growth
    this.context.heldBytes += growth
    if (added === undefined && removed) {
      this.ended.delete(removed.author)
      this.replacedBytes += removed.sizeBytes
    }
  }

  private repack(): void {
    this.replacedBytes = 0
    for (const record of this.wanted.values()) record?.repack()
    for (const { record } of this.cache.entriesOf(this.topic)) record?.repack()
    this.history.repack()
  }
}
