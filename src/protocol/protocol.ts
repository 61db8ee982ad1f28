import { seededRandom } from '../graph/random.js'
import type { Signer } from '../records/identity.js'
import type { SignedRecord } from '../records/statement.js'
import { answerWant } from './answer.js'
import { Author, NO_RATINGS } from './author.js'
import { Context, type Link } from './context.js'
import { type AnyMessage, type Effect, NEVER, type ProtocolEvent, type Time } from './events.js'
import { KeyRecords } from './keys/key-records.js'
import { KeySync } from './keys/key-sync.js'
import { recordsOfOldKeys } from './keys/old-keys.js'
import type { KeyStates } from './keys/states.js'
import { AuthorChecks } from './links/author-checks.js'
import { Heartbeat } from './links/heartbeat.js'
import { LinkManager } from './links/link-manager.js'
import { SharedKeys } from './links/shared-keys.js'
import { standingsIn } from './links/standings.js'
import { ReleasedPeers } from './released/adapter.js'
import { isReleasedMessage } from './released/messages.js'
import { MAX_TOPICS, type ProtocolSettings } from './settings.js'
import { StatementCache } from './statements/cache.js'
import { History } from './statements/history.js'
import { Topic, type TopicComponents } from './topic.js'
import { UpdateBudget } from './update-budget.js'

/** The topics that exist only for links' sake, of all links together. Each link may name `MAX_TOPICS`. */
export const MAX_PASSIVE_TOPICS = 2048
/** The time of day has jumped where it and the timers' clock drift apart by this much between two events. */
const CLOCK_JUMP_MS = 60_000
/** Working out the states of keys reads each of their records and each held rating. The rest after it is some ten times as long. */
const KEY_REST_MS = { perKey: 0.1, perHeldByte: 2e-5 }

/**
 * One peer's side of the records protocol. It takes events and the time, and returns effects. It has no I/O, clock or
 * randomness of its own, so the daemon and the simulator run the same code.
 *
 * An event only changes state. Then each topic that it touched is flushed, which sends whatever has become due.
 */
export class Protocol {
  readonly sharedKeys: SharedKeys
  private readonly context: Context
  private readonly components: TopicComponents
  private readonly followed = new Map<string, Topic>()
  private readonly all = new Map<string, Topic>()
  /** The topics that each link has named and that this peer does not follow. */
  private readonly named = new Map<string, Set<string>>()
  private readonly touched = new Set<Topic>()
  private readonly manager: LinkManager
  private readonly checks: AuthorChecks
  private readonly heartbeat: Heartbeat
  private readonly released: ReleasedPeers
  private sweepAt = -NEVER
  private updateKeysAt = -NEVER

  /** @param sequence From `firstSequence`. It seeds this run's randomness too, unless `seed` is given. */
  constructor(
    readonly settings: ProtocolSettings,
    private readonly signer: Signer,
    sequence: number,
    time: Time,
    seed = sequence,
  ) {
    const context = Object.assign(new Context(settings, seededRandom(seed)), time, { wakeAt: time.now })
    const history = new History(context)
    const keyRecords = new KeyRecords(
      context,
      (key) => this.needsRecordsOf(key),
      (key) => [...this.followed.values()].some(({ renamer }) => renamer.isComplainedOf(key)),
    )
    this.context = context
    this.components = {
      context,
      history,
      author: new Author(context, signer, sequence),
      cache: new StatementCache(context, (statement) => history.addDropped(statement)),
      budget: new UpdateBudget(context, settings.updateRate),
      keys: new KeySync(context, keyRecords),
      oldKeys: [],
      countFollowed: () => this.followed.size,
    }
    this.released = new ReleasedPeers(context, (name, peer) => this.topicFor(name, peer))
    this.sharedKeys = new SharedKeys(context)
    this.manager = new LinkManager(context, standingsIn(this.followed, context))
    this.checks = new AuthorChecks(context, this.manager, (topic, author) => this.released.vouches(topic, author))
    this.heartbeat = new Heartbeat(context, this.manager, this.checks, this.sharedKeys, this.followed)
  }

  /** When `wake` is next due. Any event may change it. */
  get wakeAt(): number {
    return this.context.wakeAt
  }

  /** Whether nothing is waiting to be dialled, compared, fetched, solved or published. */
  get settled(): boolean {
    for (const topic of this.all.values()) if (!topic.settled) return false
    if (this.components.keys.records.isChanged) return false
    return this.manager.settled && this.checks.settled && !this.released.isWaiting
  }

  /** The followed topics. */
  get topics(): ReadonlyMap<string, Topic> {
    return this.followed
  }

  get links(): ReadonlyMap<string, Link> {
    return this.context.links
  }

  /** Which keys have moved or are retired. */
  get keyStates(): KeyStates {
    return this.components.keys.records.states
  }

  /** How many keys have a move or a retirement. */
  get keyCount(): number {
    return this.components.keys.records.held.size
  }

  get heldBytes(): number {
    return this.context.heldBytes
  }

  /** Where `handle` throws, the state already counts on the effects that it had made by then. */
  get lastEffects(): readonly Effect[] {
    return this.context.effects
  }

  /** Whether a released peer has yet to say what it holds. */
  get isWaitingForReleased(): boolean {
    return this.released.isWaiting
  }

  hasChosen(peer: string): boolean {
    return this.manager.own.has(peer)
  }

  /** Whether this peer chose a link to that one, or much of its trust passes through it. */
  reliesOn(peer: string): boolean {
    if (this.hasChosen(peer)) return true
    for (const { replica } of this.followed.values()) if (replica.heaviest.has(peer)) return true
    return false
  }

  /** Whether a search for this author is still of use. */
  seeks(author: string): boolean {
    return [...this.followed.values()].some((topic) => this.checks.isUnheard(author, topic))
  }

  holdsRecordsOf(author: string): boolean {
    return [...this.all.values()].some(({ replica, fragments }) => replica.get(author) ?? fragments.get(author))
  }

  /** What a restart would find in the store. */
  snapshot(): { records: SignedRecord[]; guests: SignedRecord[] } {
    const [records, guests]: SignedRecord[][] = [[], []]
    for (const { name, replica, fragments, isFollowed } of this.all.values()) {
      for (const record of isFollowed ? replica.wanted.values() : []) if (record) records.push(record)
      for (const { record } of fragments.entries.values()) if (record) records.push(record)
      for (const { record, isGuest } of replica.cache.entriesOf(name)) if (record && isGuest) guests.push(record)
    }
    return { records, guests }
  }

  handle(event: ProtocolEvent, { now, date }: Time): Effect[] {
    const { context } = this
    const hasJumped = Math.abs(date - context.date - (now - context.now)) > CLOCK_JUMP_MS
    context.advance({ now, date }, event.type === 'wake')
    if (hasJumped) this.recheckAll()
    if (event.type === 'wake' || hasJumped) this.wake()
    this.dispatch(event)
    this.flush(event.type === 'flush' ? event.topic : undefined)
    return context.effects
  }

  private dispatch(event: ProtocolEvent): void {
    switch (event.type) {
      case 'link:up':
        this.linkUp(event.peer, event.isReleased === true)
        break
      case 'link:down':
        this.linkDown(event.peer)
        break
      case 'subscriber:gone':
        this.released.subscriberGone(event.peer)
        break
      case 'dial:fail':
        if (this.context.links.has(event.peer)) break
        this.manager.lost(event.peer)
        this.checks.ended(event.peer, false)
        break
      case 'peer:found':
        this.manager.add(event.peer)
        if (event.isHolder) this.manager.check(event.peer, false)
        break
      case 'host:change':
        this.manager.retry()
        this.checks.retry()
        break
      case 'hubs:change':
        for (const name of this.followed.keys()) this.open(name).schedule.resetSolver(0)
        break
      case 'message':
        this.receive(event.peer, event.message)
        break
      case 'ratings':
        this.followed.set(event.topic, this.open(event.topic))
        this.open(event.topic).setRatings(event.ratings, event.isTally === true)
        break
      case 'publish':
        for (const name of this.followed.keys()) this.open(name).own.publish()
        break
      case 'follow':
      case 'flush':
        this.follow(event.topic)
        break
      case 'restore':
        this.restore(event)
        break
      case 'hold':
        this.follow(event.topic).hold(event.statements ?? [], event.extraRoots ?? [], this.context.now + event.forMs)
        break
      case 'solved':
        this.follow(event.topic).finishJob(event.solution)
        this.checks.touch()
        this.heartbeat.hurry()
    }
  }

  private flush(hurried: string | undefined): void {
    const { context, touched } = this
    this.updateKeyStates(hurried !== undefined)
    // Translating may touch a topic again, but only to send what it has just been asked for.
    while (touched.size > 0) {
      for (const topic of touched) {
        touched.delete(topic)
        topic.flush(topic.name === hurried)
      }
      for (const { peer, message } of context.untranslated.splice(0)) this.released.translate(peer, message)
    }
    this.checks.flush(this.followed.values())
    this.manager.flush()
    this.heartbeat.flush()
    this.components.keys.flush()
    context.isDue(this.sweepAt)
  }

  private updateKeyStates(isHurried: boolean): void {
    const { context } = this
    const { records } = this.components.keys
    if (!records.isChanged || !(isHurried || context.isDue(this.updateKeysAt))) return
    const { id } = context.settings
    const own = records.states.all.get(id)
    records.updateStates()
    this.updateKeysAt =
      context.now + KEY_REST_MS.perKey * records.held.size + KEY_REST_MS.perHeldByte * context.heldBytes
    context.effects.push({ type: 'keys:change' })
    const isNewlyRetired = records.states.all.get(id)?.retiredBy && !own?.retiredBy
    for (const topic of this.followed.values()) {
      this.touched.add(topic)
      if (isNewlyRetired) topic.own.publish()
    }
  }

  private needsRecordsOf(key: string): boolean {
    if (key === this.settings.id || this.components.keys.own.has(key)) return true
    for (const { replica, renamer, own } of this.followed.values())
      if (replica.isOfInterest(key) || renamer.named.has(key) || own.rates(key)) return true
    return false
  }

  private wake(): void {
    const { context } = this
    context.wakeAt = NEVER
    for (const topic of this.all.values()) this.touched.add(topic)
    if (this.sweepAt > context.now) return
    this.sweepAt = context.now + context.timing.pingMs
    this.components.cache.sweep()
    if (this.followed.size > 0 && !this.components.keys.records.isChanged) this.components.keys.sweep()
    const inUse = new Set([...this.named.values()].flatMap((names) => [...names]))
    for (const topic of this.all.values()) {
      const isIdle = !topic.isFollowed && !inUse.has(topic.name) && topic.fragments.sizeBytes === 0
      if (isIdle && topic.replica.count === 0) this.all.delete(topic.name)
      else topic.sweep()
    }
  }

  /** After a jump of the clock, or a sleep, records that were refused may be good, and news may have been missed. */
  private recheckAll(): void {
    this.sweepAt = -NEVER
    this.checks.retry()
    this.components.keys.recheck()
    for (const topic of this.all.values()) {
      for (const peer of topic.gossip.links.keys()) topic.gossip.recheck(peer)
      topic.fragments.recheck()
    }
  }

  private open(name: string): Topic {
    const topic = this.all.get(name) ?? new Topic(name, this.components)
    this.all.set(name, topic)
    this.touched.add(topic)
    return topic
  }

  private follow(name: string): Topic {
    if (!this.followed.has(name)) this.dispatch({ type: 'ratings', topic: name, ratings: NO_RATINGS })
    return this.open(name)
  }

  /** The topic that a link has named, unless it has named too many. */
  private topicFor(name: string, peer: string): Topic | undefined {
    if (this.followed.has(name)) return this.open(name)
    const names = this.named.get(peer) ?? new Set()
    const isFull = !this.all.has(name) && this.all.size - this.followed.size >= MAX_PASSIVE_TOPICS
    if (!names.has(name) && (names.size >= MAX_TOPICS || (isFull && !this.reliesOn(peer)))) return undefined
    this.named.set(peer, names.add(name))
    return this.open(name)
  }

  private restore({
    records = [],
    guests = [],
    displaced = [],
    dropped = [],
    syncedAt = new Map(),
    keyRecords = [],
    oldKeys = [],
  }: ProtocolEvent & { type: 'restore' }): void {
    const { cache, history, keys } = this.components
    const own = recordsOfOldKeys(oldKeys, this.signer)
    this.components.oldKeys = oldKeys
    for (const entry of keyRecords) keys.records.restore(entry)
    for (const { key } of own) keys.own.add(key)
    keys.take(own)
    for (const record of displaced) if (record.kind === 'statement') history.displaced.restore(record)
    for (const author of dropped) history.addDropped(author, true)
    for (const record of records) this.open(record.topic).restore(record)
    for (const record of guests) {
      if (record.kind !== 'statement' || this.all.get(record.topic)?.replica.wanted.has(record.author)) continue
      cache.put(cache.addGuest(record.topic, record.author), record, true)
    }
    for (const [name, date] of syncedAt) this.open(name).syncedAt = date
  }

  private linkUp(peer: string, isReleased: boolean): void {
    const { links } = this.context
    if (links.has(peer)) this.forgetLink(peer)
    links.set(peer, {
      peer,
      isReleased,
      confirmedAt: -NEVER,
      pingedAt: undefined,
      clockLeadMs: undefined,
      follows: 0,
      relays: 0,
    })
    this.manager.linkUp(peer)
    this.checks.ended(peer, true)
    // Searches that failed while this peer was cut off say nothing of their authors.
    if (links.size === 1) this.checks.retry()
    this.heartbeat.linkUp(peer)
    this.components.keys.linkUp(peer)
    for (const name of this.all.keys()) this.open(name).linkUp(peer)
    this.components.history.displaced.linkUp(peer)
  }

  private linkDown(peer: string): void {
    const link = this.context.links.get(peer)
    if (link === undefined) return
    this.checks.linkDown(link)
    this.forgetLink(peer)
    // Another peer with this key has taken the link. Taking it back at once would leave neither with one.
    const isTaken = this.sharedKeys.isReportedBy(peer)
    this.manager.lost(peer, isTaken)
    if (!isTaken) this.checks.retry(peer)
    this.checks.touch()
  }

  private forgetLink(peer: string): void {
    this.context.links.delete(peer)
    this.named.delete(peer)
    this.components.keys.linkDown(peer)
    this.released.linkDown(peer)
    for (const name of this.all.keys()) this.open(name).linkDown(peer)
  }

  private receive(peer: string, message: AnyMessage): void {
    const { context } = this
    const link = context.links.get(peer)
    if (link === undefined || link.isReleased !== isReleasedMessage(message)) return
    if (isReleasedMessage(message)) this.released.receive(peer, message)
    else if ('topic' in message) {
      const topic = this.topicFor(message.topic, peer)
      topic?.receive(peer, message)
      if (message.type === 'ranges' && topic?.isFollowed) {
        this.checks.touch()
        this.heartbeat.hurry()
      }
      if (topic || message.type !== 'want') return
      for (const answer of answerWant(message, { get: () => undefined })) context.send(peer, answer)
    } else if (message.type === 'keys' || message.type === 'key-sums') this.components.keys.receive(peer, message)
    else this.heartbeat.receive(link, message)
  }
}
