// One topic of one peer: its records, and the parts that fetch, share and solve them.
//
// A topic is *followed* once this peer rates in it or is asked about it. Otherwise it exists only for links' sake: it
// has no solver, and says that this peer rates no one, since others' bounds depend on that.

import { readRecord } from '../records/check.js'
import { isPeerId } from '../records/identity.js'
import type { OwnContent } from '../records/sign.js'
import type { SignedRecord, Statement } from '../records/statement.js'
import { answerWant } from './answer.js'
import { type Author, MAX_BLANK_SEQUENCE } from './author.js'
import type { Context } from './context.js'
import { NEVER, type OldSigner } from './events.js'
import { Fetcher } from './fetcher.js'
import { Fragments } from './fragments/fragments.js'
import { OwnFragment } from './fragments/own-fragment.js'
import type { KeySync } from './keys/key-sync.js'
import { LastStatements } from './keys/old-keys.js'
import { Renamer } from './keys/renamer.js'
import { OwnStatement } from './own-statement.js'
import { SolveSchedule, type Workload } from './solve-schedule.js'
import type { Change, Plan, Solution } from './solver/job.js'
import type { StatementCache } from './statements/cache.js'
import { HANDED_BACK } from './statements/displaced.js'
import { Gossip } from './statements/gossip.js'
import type { History } from './statements/history.js'
import { Replica } from './statements/replica.js'
import type { UpdateBudget } from './update-budget.js'
import { isDelta, type Records, type TopicMessage, type Want } from './wire/messages.js'

/** A peer that holds fewer statements than this asks for all that its roots reach. */
const MAX_HELD_TO_WALK = 256
/** So often the solver forgets which authors the budget has pushed out. */
const RETRY_EVICTED_MS = 3600_000

/** What the topics of one peer share. */
export interface TopicComponents {
  readonly context: Context
  readonly author: Author
  readonly cache: StatementCache
  readonly history: History
  readonly budget: UpdateBudget
  readonly keys: KeySync
  oldKeys: readonly OldSigner[]
  /** How many topics are followed. */
  countFollowed(): number
}

export class Topic implements Workload {
  readonly replica: Replica
  readonly fetcher: Fetcher
  readonly gossip: Gossip
  readonly fragments: Fragments
  readonly schedule: SolveSchedule
  readonly renamer: Renamer
  isFollowed = false
  readonly own: OwnStatement
  /** The wanted authors of whom no statement is to be had, heaviest first. */
  missing: readonly string[] = []
  /** The time of day at which all but the tolerance of the mass had last been checked with others. */
  syncedAt: number | undefined
  /** When each hold ends. */
  readonly heldStatements = new Map<string, number>()
  readonly extraRoots = new Map<string, number>()
  private readonly context: Context
  private readonly lastStatements: LastStatements
  private readonly ownFragment: OwnFragment
  private retryEvictedAt = -NEVER

  constructor(
    readonly name: string,
    private readonly components: TopicComponents,
  ) {
    const { context, cache, history, budget, keys } = components
    this.context = context
    this.schedule = new SolveSchedule(context, this)
    const replica = new Replica(name, context, cache, history, (change) => this.schedule.tell(change))
    const heaviest = (): ReadonlyMap<string, number> => replica.heaviest
    this.replica = replica
    this.own = new OwnStatement(context, components.author, replica, () =>
      keys.records.states.all.get(context.settings.id),
    )
    this.ownFragment = new OwnFragment(context, components.author, this)
    this.lastStatements = new LastStatements(context, components.author, replica)
    this.fetcher = new Fetcher(context, budget, {
      topic: name,
      kind: 'statement',
      minGapMs: context.timing.updateGapMs,
      heaviest,
      get: (author) => replica.get(author),
      accept: (record, holders, isWalked) => {
        if (isWalked) replica.want(record.author)
        replica.accept(record as Statement, holders)
      },
      defer: (author) => replica.obstacles.has(author) || replica.setObstacle(author, 'deferred'),
      finish: (author) => replica.finish(author),
      recheck: (peer) => this.gossip.recheck(peer),
      walk: (authors) => this.walkFrom(authors),
    })
    this.gossip = new Gossip(context, replica, this.fetcher)
    this.fragments = new Fragments(name, context, budget, heaviest, this.schedule)
    this.renamer = new Renamer(context, {
      ownKeys: keys.own,
      held: () => this.held(),
      retell: (change) => this.schedule.tell(change),
      resetSolver: () => this.schedule.resetSolver(0),
      want: (author) => this.want(author),
      evict: (author) => this.evict(author),
    })
  }

  get statement(): Statement | undefined {
    return this.own.statement
  }

  get ratings(): OwnContent {
    return this.own.ratings
  }

  /** Whether the solver has seen everything that is held. */
  get solved(): boolean {
    const { isChanged, states } = this.components.keys.records
    return !this.isFollowed || (this.schedule.solved && !isChanged && states === this.renamer.states)
  }

  /** Whether a record is on its way, or the links have yet to say if they have one. */
  get fetching(): boolean {
    return this.fetcher.isFetching || this.fragments.fetcher.isFetching
  }

  /** Whether a newer record than the solver has seen is held, or is mentioned by a link. */
  get hasNews(): boolean {
    if (!this.solved) return true
    for (const author of this.fetcher.claimed())
      if (this.replica.wanted.has(author) && author !== this.context.settings.id) return true
    for (const author of this.fragments.fetcher.claimed()) if (this.fragments.entries.get(author)?.isWanted) return true
    return false
  }

  get settled(): boolean {
    const isIdle = this.fetcher.settled && this.gossip.settled && this.fragments.settled
    return isIdle && this.own.settled && this.ownFragment.settled && (!this.isFollowed || this.schedule.settled)
  }

  get sizeBytes(): number {
    return this.replica.sizeBytes + this.fragments.sizeBytes / 8 + 16 * this.ratings.subjects.length
  }

  get isCatchingUp(): boolean {
    return this.fetcher.isCatchingUp
  }

  get isDrafting(): boolean {
    const { id, hubs } = this.context.settings
    return this.fragments.isOwnFollowed || (this.renamer.hasOtherHubs ? this.renamer.hubs.has(id) : hubs.includes(id))
  }

  get fragmentSize(): number {
    return this.fragments.own?.subjects.length ?? 0
  }

  *everything(): Iterable<Change> {
    const author = this.context.settings.id
    yield { kind: 'fragment', author, availability: 'live', content: this.fragments.own }
    yield* this.held(false)
  }

  setRatings(ratings: OwnContent, isTally: boolean): void {
    const { links, settings } = this.context
    if (!this.isFollowed) for (const peer of links.keys()) this.gossip.recheck(peer)
    this.isFollowed = true
    this.retryEvictedAt = -NEVER
    this.schedule.tellOwn({ kind: 'statement', author: settings.id, availability: 'live', content: ratings })
    this.own.setRatings(ratings, isTally)
  }

  restore(record: SignedRecord): void {
    if (record.author === this.context.settings.id) {
      if (record.kind === 'statement') this.replica.setOwn(record)
      this.components.author.skipPast(record.sequence)
    } else if (record.kind === 'statement') this.replica.restore(record)
    else this.fragments.restore(record)
  }

  hold(statements: readonly string[], extraRoots: readonly string[], endsAt: number): void {
    for (const author of statements) {
      if (author === this.context.settings.id || !isPeerId(author)) continue
      this.heldStatements.set(author, Math.max(endsAt, this.heldStatements.get(author) ?? 0))
      this.want(author)
    }
    for (const root of extraRoots) {
      if (!this.extraRoots.has(root)) this.schedule.touch()
      this.extraRoots.set(root, Math.max(endsAt, this.extraRoots.get(root) ?? 0))
    }
  }

  linkUp(peer: string): void {
    const { replica } = this
    if (this.isFollowed || replica.cache.hasTopic(this.name)) this.gossip.linkUp(peer)
    this.fragments.linkChanged(peer)
    if (this.context.links.size > 1 || replica.count >= MAX_HELD_TO_WALK) return
    // A newcomer asks its first link straight away, and compares afterwards.
    for (const [author, record] of replica.wanted) {
      if (record || author === this.context.settings.id) continue
      replica.markPending(author)
      this.fetcher.seek(author)
      if (this.fragments.entries.has(author)) this.fragments.fetcher.seek(author)
    }
  }

  linkDown(peer: string): void {
    this.fetcher.linkDown(peer)
    this.gossip.linkDown(peer)
    this.fragments.linkChanged(peer)
  }

  receive(peer: string, message: TopicMessage): void {
    const { id, private: isPrivate } = this.context.settings
    switch (message.type) {
      case 'have': {
        const own = message.entries.find(({ author }) => author === id)
        if (own && this.statement === undefined) this.own.publish()
        if (own && own.sequence === this.statement?.sequence) this.own.isDelivered = true
        else if (
          own &&
          isPrivate &&
          own.sequence > MAX_BLANK_SEQUENCE &&
          own.sequence < this.components.author.firstSequence
        )
          this.context.effects.push({ type: 'was-private' })
        this.gossip.receiveHave(peer, message)
        this.components.keys.answerHave(peer, message)
        break
      }
      case 'ranges':
        if (this.statement === undefined) this.own.publish()
        this.gossip.receiveRanges(peer, message)
        break
      case 'want':
        this.answer(peer, message)
        break
      case 'records':
        if (message.id === HANDED_BACK) this.takeBack(peer, message)
        else (message.kind === 'statement' ? this.fetcher : this.fragments.fetcher).receive(peer, message)
        break
      case 'follow':
        this.fragments.receiveFollow(peer, message)
        break
      case 'fragment':
        this.fragments.receiveOffer(peer, message)
    }
  }

  finishJob(solution: Solution | undefined): void {
    const { schedule, fragments } = this
    const wasDraft = schedule.isDraftRunning
    if (schedule.finishJob(solution?.draft) && solution?.draft) this.ownFragment.publish(solution.draft.content)
    else if (wasDraft && solution && !solution.draft) {
      fragments.setOwn(fragments.own, this.isDrafting)
      // It was not renewed while no one followed it.
      this.ownFragment.renew()
    }
    if (solution) this.apply(solution.plan)
    if (solution === undefined || solution.bloated) schedule.resetSolver(solution ? 0 : this.context.timing.answerMs)
  }

  /** Does what depends on the time of day, and ends holds. */
  sweep(): void {
    const { author } = this.components
    if (this.statement && author.needsRenewal(this.statement)) this.own.publish()
    this.ownFragment.renew()
    this.replica.sweep()
    this.fragments.sweep()
    for (const holds of [this.heldStatements, this.extraRoots]) {
      for (const [id, endsAt] of holds) if (endsAt <= this.context.now && holds.delete(id)) this.schedule.touch()
    }
  }

  /** Does all that is due. */
  flush(isHurried = false): void {
    const { context, replica, fragments, schedule, renamer } = this
    const { keys, oldKeys } = this.components
    if (this.isFollowed) renamer.flush(keys.records.states)
    if (this.isFollowed && oldKeys.length > 0) this.lastStatements.flush(oldKeys, renamer.states)
    this.own.flush()
    this.ownFragment.flush()
    fragments.flush()
    this.fetcher.flush()
    this.gossip.flush()
    const job = this.isFollowed ? schedule.takeJob(isHurried) : undefined
    if (job === undefined) return
    const retryEvicted = this.retryEvictedAt <= context.now
    if (retryEvicted) this.retryEvictedAt = context.now + RETRY_EVICTED_MS
    const extraRoots = [...this.extraRoots.keys()].filter((root) => !renamer.states.all.has(root))
    const renamed = { changes: renamer.rename(job.changes), hubs: renamer.hasOtherHubs ? renamer.hubs : undefined }
    const maxBytes = Math.max(
      this.roomBytes + replica.sizeBytes + fragments.sizeBytes,
      context.maxHeldBytes / this.components.countFollowed(),
    )
    context.effects.push({
      type: 'solve',
      job: { ...job, ...renamed, topic: this.name, extraRoots, maxBytes, retryEvicted, now: context.date },
    })
  }

  private get roomBytes(): number {
    return this.context.maxHeldBytes - this.context.heldBytes
  }

  private want(author: string): void {
    if (this.replica.want(author)) this.fetcher.seek(author)
  }

  private evict(author: string): void {
    if (this.heldStatements.has(author) || this.renamer.named.get(author)) return
    this.replica.evict(author)
    this.fetcher.cancel(author)
  }

  /** This peer's ratings, and the state of each record that it wants of others. */
  private *held(isHeaviestFirst = true): Iterable<Change> {
    const { replica } = this
    const { id } = this.context.settings
    const first = isHeaviestFirst ? replica.heaviest : undefined
    yield { kind: 'statement', author: id, availability: 'live', content: this.ratings }
    yield* this.fragments.changes()
    for (const author of first?.keys() ?? []) if (replica.wanted.has(author)) yield replica.changeOf(author)
    for (const [author, record] of replica.wanted)
      if (author !== id && !first?.has(author)) yield replica.changeOf(author, record)
  }

  private apply({ fetch, evict, fragments, heaviest, lightMass, missing }: Plan): void {
    const { replica } = this
    for (const author of evict) this.evict(author)
    for (const author of fetch) this.want(author)
    for (const [author, obstacle] of replica.obstacles) {
      if (obstacle !== 'budget' || evict.length === 0) continue
      // There may be room for it now.
      replica.changed.set(author, [])
    }
    this.fragments.setWanted(fragments)
    Object.assign(replica, { heaviest, lightMass })
    this.missing = missing
  }

  private walkFrom(authors: readonly string[]): Want['walk'] {
    const { replica, roomBytes } = this
    const limit = this.context.settings.maxStatements - replica.count - authors.length
    // Statements that lead on from a guest's, or a search's, are not this peer's to fetch.
    const areReached = authors.every((author) => replica.wanted.has(author) && !this.heldStatements.has(author))
    if (!areReached || replica.count >= MAX_HELD_TO_WALK || limit <= 0 || roomBytes <= 0) return undefined
    const except = [...replica.wanted].flatMap(([author, record]) => (record ? [author] : []))
    return { limit, maxBytes: Math.floor(roomBytes), except }
  }

  private answer(peer: string, want: Want): void {
    const { replica, fragments, context } = this
    if (this.statement === undefined && want.entries.some(({ author }) => author === context.settings.id))
      this.own.publish()
    if (want.kind === 'statement') this.gossip.retract(peer, want.entries)
    const isStale = (author: string): boolean => author === context.settings.id && !fragments.isOwnCurrent
    const messages = answerWant(want, {
      get: (author) =>
        want.kind === 'statement' ? replica.get(author) : isStale(author) ? undefined : fragments.get(author),
      deltaOf(statement, from) {
        const delta = replica.history.deltaTo(statement, from)
        return delta && { ...delta, author: statement.author }
      },
    })
    for (const message of messages) context.send(peer, message)
    this.components.keys.followAnswer(peer, want, messages)
  }

  private takeBack(peer: string, { records: [parts] }: Records): void {
    if (parts === undefined || isDelta(parts)) return
    const key = { kind: 'statement', topic: this.name, author: parts.author } as const
    this.context.check(peer, () => this.replica.takeBack(readRecord(key, parts) as Statement, peer))
  }
}
