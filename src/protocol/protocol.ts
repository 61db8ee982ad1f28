import { isPeerId, type Signer } from '../records/identity.js'
import { RecordError, type RecordKey, type SignedRecord, type StatementContent } from '../records/record.js'
import { Author, NO_RATINGS } from './author.js'
import type { Effect, ProtocolEvent, Step } from './events.js'
import { type HeldRecord, Publisher } from './publisher.js'
import { sizeOfRecord } from './record-quota.js'
import { Replicator } from './replicator.js'
import type { ProtocolSettings } from './settings.js'
import type { Solution, SolveJob } from './solver/job.js'
import { Topic } from './topic.js'
import { distanceToOffer } from './want-list-entry.js'
import type { Ack, Offer, Request } from './wire/messages.js'

function toContent(ratings: ReadonlyMap<string, number>, author: string): StatementContent {
  const counted = [...ratings].filter(([subject, value]) => subject !== author && value !== 0)
  const values = Float64Array.from(counted, ([, value]) => value)
  return { subjects: counted.map(([subject]) => subject), values, withheld: false }
}

/**
 * One peer's side of the records protocol. It takes events and the time, and returns effects. It has no I/O, clock or
 * randomness of its own, so the daemon and the simulator run the same code.
 */
export class Protocol {
  private readonly step: Step
  private readonly followed = new Map<string, Topic>()
  private readonly author: Author
  private readonly publisher: Publisher
  private readonly replicator: Replicator
  private renewAt: number

  /** @param sequence From `firstSequence`. */
  constructor(
    readonly settings: ProtocolSettings,
    signer: Signer,
    sequence: number,
    now: number,
  ) {
    this.step = { now, effects: [] }
    this.author = new Author(this.step, settings, signer, sequence)
    this.publisher = new Publisher(
      this.step,
      settings,
      (key) => this.heldRecordOf(key),
      (key) => this.author.forgetIdleRecord(key),
    )
    this.replicator = new Replicator(this.step, settings, this.followed, (key) => this.publisher.notify(key))
    this.renewAt = now + settings.timing.renewalMs
  }

  /** When `wake` is next due. Any event may change it. */
  get wakeAt(): number {
    let time = Math.min(this.renewAt, this.publisher.wakeAt, this.replicator.wakeAt)
    for (const topic of this.followed.values()) time = Math.min(time, topic.wakeAt)
    return time
  }

  /** Whether nothing is waiting to be fetched, solved, published or acknowledged. */
  get settled(): boolean {
    for (const topic of this.followed.values()) if (!topic.settled) return false
    return this.publisher.settled && this.replicator.settled
  }

  get topics(): ReadonlyMap<string, Topic> {
    return this.followed
  }

  /** The authors that this peer means to stay connected to. */
  get keptPeers(): ReadonlySet<string> {
    return this.replicator.keptPeers
  }

  /** The size of all records here, this peer's own included. */
  get heldBytes(): number {
    let bytes = this.replicator.heldBytes
    for (const { statement, fragment } of this.followed.values())
      bytes += sizeOfRecord(statement) + sizeOfRecord(fragment)
    return bytes
  }

  /** Where `handle` throws, the state already counts on the effects that it had made by then. */
  get lastEffects(): readonly Effect[] {
    return this.step.effects
  }

  /** Whether any record of this author is held. */
  holdsRecordsOf(author: string): boolean {
    return this.replicator.holdsRecordsOf(author)
  }

  isFollowedBy(peer: string): boolean {
    return this.publisher.isFollowedBy(peer)
  }

  handle(event: ProtocolEvent, now: number): Effect[] {
    this.step.now = now
    this.step.effects = []
    this.dispatch(event)
    return this.step.effects
  }

  private dispatch(event: ProtocolEvent): void {
    switch (event.type) {
      case 'wake':
        this.wake()
        break
      case 'link:up':
        this.replicator.linkUp(event.peer)
        break
      case 'link:down':
        this.replicator.linkDown(event.peer)
        break
      case 'subscriber:gone':
        this.publisher.removePeer(event.peer)
        break
      case 'dial:fail':
        this.replicator.dialFailed(event.peer)
        break
      case 'peer:found':
        this.replicator.peerFound(event.peer)
        break
      case 'message':
        this.receive(event.peer, event.message)
        break
      case 'announced':
        this.replicator.announced(event.key, event.sequence, event.via)
        break
      case 'ratings':
        this.rate(event.topic, toContent(event.ratings, this.settings.id))
        break
      case 'follow':
        this.follow(event.topic)
        break
      case 'restore':
        this.restore(event.record)
        break
      case 'hold':
        this.hold(this.follow(event.topic), event.statements ?? [], event.extraRoots ?? [], this.step.now + event.forMs)
        break
      case 'busy':
        for (const topic of this.followed.values()) topic.postpone(event.forMs)
        break
      case 'flush':
        this.start(this.follow(event.topic).takeHurriedJob())
        break
      case 'solved':
        this.finishJob(this.follow(event.topic), event.solution)
    }
  }

  private receive(peer: string, message: Request | Offer): void {
    if (message.type === 'offer') this.replicator.receive(peer, message)
    else if (message.type === 'subscribe') this.publisher.subscribe(peer, message)
    else if (message.type === 'cancel') this.publisher.cancel(peer, message.id)
    else this.acknowledge(peer, message)
  }

  private acknowledge(peer: string, ack: Ack): void {
    const key = this.publisher.acknowledge(peer, ack)
    if (ack.reminder === undefined || key?.author !== this.settings.id) return
    const { record } = this.heldRecordOf(key)
    try {
      if (record && this.author.catchUp(record, ack.reminder)) this.renew()
    } catch (error) {
      if (!(error instanceof RecordError)) throw error
      this.step.effects.push({ type: 'drop', peer, fault: error.fault, reason: error.message })
    }
  }

  private heldRecordOf(key: RecordKey): HeldRecord {
    if (key.author !== this.settings.id) {
      const slot = this.replicator.find(key)
      return { record: slot?.record, distance: slot ? distanceToOffer(slot) : 0 }
    }
    const topic = this.followed.get(key.topic)
    const record = topic ? topic[key.kind] : this.author.idleRecord(key.kind, key.topic)
    return { record, distance: topic || record ? 1 : 0 }
  }

  private follow(name: string): Topic {
    return this.followed.get(name) ?? this.rate(name, NO_RATINGS)
  }

  private rate(name: string, ratings: StatementContent): Topic {
    const topic = this.followed.get(name) ?? new Topic(name, this.step, this.settings)
    this.followed.set(name, topic)
    topic.setRatings(ratings)
    // A private peer's statement says nothing, and a new one would only tell when it rates.
    if (topic.statement === undefined || !this.settings.private) {
      topic.statement = this.author.statement(name, ratings)
      this.publish(topic.statement)
    }
    return topic
  }

  private restore(record: SignedRecord): void {
    const isKept = record.expiresAt > this.step.now && record.author !== this.settings.id
    if (isKept && this.replicator.makeRoom(record)) this.replicator.want(this.follow(record.topic), record, record)
    else this.step.effects.push({ type: 'forget', key: record })
  }

  private hold(topic: Topic, statements: readonly string[], extraRoots: readonly string[], endsAt: number): void {
    for (const author of statements) {
      if (author === this.settings.id || !isPeerId(author)) continue
      topic.heldStatements.set(author, Math.max(endsAt, topic.heldStatements.get(author) ?? 0))
      this.replicator.want(topic, { kind: 'statement', author })
    }
    for (const extraRoot of extraRoots) {
      if (!topic.extraRoots.has(extraRoot)) topic.touch()
      topic.extraRoots.set(extraRoot, Math.max(endsAt, topic.extraRoots.get(extraRoot) ?? 0))
    }
    this.replicator.expireAt(endsAt)
  }

  private wake(): void {
    if (this.renewAt <= this.step.now) this.renew()
    this.publisher.wake()
    this.replicator.wake()
    for (const topic of this.followed.values()) this.start(topic.takeJob())
  }

  private start(job: SolveJob | undefined): void {
    if (job) this.step.effects.push({ type: 'solve', job })
  }

  private finishJob(topic: Topic, solution: Solution | undefined): void {
    if (topic.finishJob(solution?.draft) && solution?.draft) {
      const fragment = this.author.fragment(topic.name, solution.draft.content)
      topic.setFragment(fragment)
      this.publish(fragment)
    }
    if (solution) this.replicator.follow(topic, solution)
    if (solution === undefined || solution.bloated) topic.resetSolver(solution ? 0 : this.settings.timing.retryMs)
  }

  private publish(record: SignedRecord): void {
    this.publisher.notify(record)
    this.step.effects.push({ type: 'announce', record })
  }

  /** Signs all own records again, with new sequence numbers and expiry. */
  private renew(): void {
    this.renewAt = this.step.now + this.settings.timing.renewalMs
    this.author.forgetIdleRecords()
    for (const topic of this.followed.values()) {
      topic.statement = this.author.statement(topic.name, topic.ratings)
      if (topic.fragment) topic.setFragment(this.author.fragment(topic.name, topic.fragment))
    }
    for (const key of this.publisher.ownKeysInDemand()) this.publisher.notify(key)
  }
}
