import type { RecordKey, SignedRecord } from '../records/record.js'
import { DialScheduler } from './dial-scheduler.js'
import { NEVER, type Step } from './events.js'
import { RecordQuota } from './record-quota.js'
import { DEFAULT_MAX_HELD_MIB, type ProtocolSettings } from './settings.js'
import type { Availability, Solution, Want } from './solver/job.js'
import { Subscriber } from './subscriber.js'
import type { Topic } from './topic.js'
import {
  distanceOf,
  distanceToOffer,
  heldSequence,
  isAwaited,
  isComing,
  isUsable,
  type WantListEntry,
} from './want-list-entry.js'
import type { Offer } from './wire/messages.js'

/** A peer that turns up is asked for at most so many records that others have already been asked for. */
const MAX_QUESTIONS_FOR_NEWCOMER = 1024
/** The distance of a peer that hears from the author itself. */
const DIRECT = 2

/** Other peers' records: wants them, has them fetched, keeps them current, and lets them go. */
export class Replicator {
  private readonly subscriber: Subscriber
  private readonly contacts: DialScheduler
  private readonly quota: RecordQuota
  /** The slots that no source vouches for. */
  private readonly adrift = new Set<WantListEntry>()
  private nextExpiryAt = NEVER

  /** @param restocked Called when what this peer can offer of a record has changed. */
  constructor(
    private readonly step: Step,
    private readonly settings: ProtocolSettings,
    private readonly topics: ReadonlyMap<string, Topic>,
    private readonly restocked: (key: RecordKey) => void,
  ) {
    this.quota = new RecordQuota((settings.maxHeldMib ?? DEFAULT_MAX_HELD_MIB) * 2 ** 20)
    this.subscriber = new Subscriber(step, settings, {
      makeRoom: (record) => this.makeRoom(record),
      helpers: () => this.helpers(),
      isExpected: (author) => this.keptPeers.has(author) && this.contacts.isLookingFor(author),
      changed: (slot, earlier) => this.update(slot, earlier),
    })
    this.contacts = new DialScheduler(
      step,
      settings,
      (peer) => this.subscriber.links.has(peer),
      (slot) => this.subscriber.refresh(slot, slot.record),
      (peer) => this.subscriber.keepLink(peer),
    )
  }

  get wakeAt(): number {
    return Math.min(this.subscriber.wakeAt, this.contacts.wakeAt, this.nextExpiryAt)
  }

  get settled(): boolean {
    return this.subscriber.settled && this.contacts.settled
  }

  get heldBytes(): number {
    return this.quota.usedBytes
  }

  get keptPeers(): ReadonlySet<string> {
    return this.contacts.keptPeers
  }

  find({ kind, topic, author }: RecordKey): WantListEntry | undefined {
    return this.topics.get(topic)?.slots[kind].get(author)
  }

  holdsRecordsOf(author: string): boolean {
    return this.contacts.slotsOf(author).some(({ record }) => record !== undefined)
  }

  want(topic: Topic, { kind, author, via }: Want, record?: SignedRecord): void {
    if (topic.slots[kind].has(author)) return
    const slot: WantListEntry = {
      kind,
      topic: topic.name,
      author,
      via,
      record,
      sources: [],
      announced: 0,
      availability: 'pending',
      distance: 0,
    }
    topic.slots[kind].set(author, slot)
    this.quota.set(slot, record)
    topic.noteSlot(slot, undefined)
    this.expireAt(record?.expiresAt ?? NEVER)
    this.contacts.add(slot)
    this.subscriber.refresh(slot, slot.record)
  }

  /** Returns whether the record may be held. Larger ones are let go where that takes it. */
  makeRoom(record: SignedRecord): boolean {
    const displaced = this.quota.displacedBy(record, this.find(record))
    for (const slot of displaced ?? []) this.empty(slot)
    return displaced !== undefined
  }

  /** Carries out a solver's plan. */
  follow(topic: Topic, { fetch, evict, links }: Solution): void {
    if (links.length !== topic.links.length || !links.every((peer) => this.keptPeers.has(peer))) {
      topic.links = links
      this.contacts.keep(this.chooseLinks())
    }
    topic.links = links
    for (const want of fetch) this.want(topic, want)
    for (const { kind, author } of evict) {
      const slot = topic.slots[kind].get(author)
      if (slot === undefined || (kind === 'statement' && topic.heldStatements.has(author))) continue
      const staysUntil = topic.evictionBackoff.reprieve(slot, this.step.now)
      if (staysUntil === undefined) this.evict(topic, slot)
      else this.expireAt(staysUntil)
    }
  }

  /** Something that is held is due to end at this time. */
  expireAt(time: number): void {
    this.nextExpiryAt = Math.min(this.nextExpiryAt, time)
  }

  linkUp(peer: string): void {
    this.linkDown(peer)
    const isVisit = this.contacts.isVisiting(peer)
    this.subscriber.addLink(peer, isVisit)
    this.contacts.linkUp(peer)
    for (const slot of this.contacts.slotsOf(peer)) this.subscriber.refresh(slot, slot.record)
    if (isVisit) return
    const [lacking, doubted]: WantListEntry[][] = [[], []]
    for (const slot of [...this.adrift]) {
      if (slot.sources.length === 0) this.subscriber.alsoAsk(slot, peer)
      else (slot.record ? doubted : lacking).push(slot)
    }
    for (const slot of lacking.concat(doubted).slice(0, MAX_QUESTIONS_FOR_NEWCOMER)) this.subscriber.alsoAsk(slot, peer)
  }

  linkDown(peer: string): void {
    const orphans = this.subscriber.removeLink(peer)
    this.contacts.linkDown(peer)
    for (const slot of orphans) this.subscriber.refresh(slot, slot.record)
  }

  dialFailed(peer: string): void {
    this.contacts.dialFailed(peer)
  }

  peerFound(peer: string): void {
    this.contacts.found(peer)
  }

  announced(key: RecordKey, sequence: number, via: string): void {
    const slot = this.find(key)
    if (slot === undefined || sequence <= slot.announced) return
    slot.announced = sequence
    this.subscriber.refresh(slot, slot.record)
    this.subscriber.alsoAsk(slot, via)
  }

  receive(peer: string, offer: Offer): void {
    this.subscriber.receive(peer, offer)
  }

  wake(): void {
    this.subscriber.wake()
    this.contacts.wake()
    if (this.nextExpiryAt <= this.step.now) this.expire()
  }

  /** Takes the topics' heaviest authors in turn, so that a large topic cannot crowd out a small one. */
  private chooseLinks(): Set<string> {
    const chosen = new Set<string>()
    for (let rank = 0; rank < this.settings.maxLinks; rank++) {
      for (const { links } of this.topics.values()) {
        if (rank < links.length && chosen.size < this.settings.maxLinks) chosen.add(links[rank])
      }
    }
    return chosen
  }

  private *helpers(): Iterable<string> {
    yield* this.settings.hubs
    yield* this.contacts.keptPeers
    for (const { peer, passing } of this.subscriber.links.values()) if (!passing) yield peer
  }

  /** A fragment from before the author's last statement may be a replay, unless the author itself stands by it. */
  private isSuperseded(slot: WantListEntry): boolean {
    if (slot.kind === 'statement' || slot.distance === DIRECT) return false
    const statement = this.find({ ...slot, kind: 'statement' })
    return statement !== undefined && heldSequence(statement) > heldSequence(slot)
  }

  private availabilityOf(slot: WantListEntry): Availability {
    const { record, sources } = slot
    if (record && !isUsable(record, this.settings)) return 'unusable'
    if (slot.distance > 0) return this.isSuperseded(slot) ? 'away' : 'live'
    const isUnderWay = sources.some(
      (source) =>
        !(record && source.link.passing) &&
        (isAwaited(source) || (!source.failed && source.sequence > heldSequence(slot))),
    )
    // A held statement is of use as it is, so nothing waits for its author.
    const needsAuthor = slot.kind === 'fragment' || record === undefined
    return isUnderWay || (needsAuthor && this.contacts.isLookingFor(slot.author)) ? 'pending' : 'away'
  }

  private update(slot: WantListEntry, earlier: SignedRecord | undefined): void {
    const topic = this.topics.get(slot.topic) as Topic
    const { record, availability } = slot
    const offered = distanceToOffer(slot)
    slot.distance = distanceOf(slot)
    if (slot.distance === 0) this.adrift.add(slot)
    else this.adrift.delete(slot)
    this.contacts.review(slot)
    slot.availability = this.availabilityOf(slot)
    // Waiting for a peer that is itself waiting to publish would only make both slower.
    topic.expect(slot, slot.availability === 'pending' && !slot.sources.some(isComing))
    if (record !== earlier) {
      this.quota.set(slot, record)
      this.step.effects.push(record ? { type: 'store', record } : { type: 'forget', key: slot })
      this.expireAt(record?.expiresAt ?? NEVER)
    }
    if (record !== earlier || slot.availability !== availability) topic.noteSlot(slot, earlier)
    if (record !== earlier || distanceToOffer(slot) !== offered) this.restocked(slot)
    const fragment = slot.kind === 'statement' && record !== earlier && topic.slots.fragment.get(slot.author)
    if (fragment && fragment.distance > DIRECT) this.update(fragment, fragment.record)
  }

  private evict(topic: Topic, slot: WantListEntry): void {
    this.subscriber.abandon(slot)
    this.contacts.remove(slot)
    this.adrift.delete(slot)
    this.quota.set(slot, undefined)
    topic.removeSlot(slot)
    if (slot.record === undefined) return
    this.step.effects.push({ type: 'forget', key: slot })
    this.restocked(slot)
  }

  private empty(slot: WantListEntry): void {
    const { record } = slot
    slot.record = undefined
    // The subscriptions said that we have it.
    this.subscriber.abandon(slot)
    this.subscriber.refresh(slot, record)
  }

  private expire(): void {
    const { now } = this.step
    this.nextExpiryAt = NEVER
    for (const topic of this.topics.values()) {
      for (const slot of [...topic.slots.statement.values(), ...topic.slots.fragment.values()]) {
        const { record } = slot
        if (record && record.expiresAt <= now) this.empty(slot)
        else this.expireAt(record?.expiresAt ?? NEVER)
      }
      for (const holds of [topic.heldStatements, topic.extraRoots, topic.evictionBackoff.stays]) {
        for (const [author, endsAt] of holds) {
          if (endsAt > now) this.expireAt(endsAt)
          else if (holds.delete(author)) topic.touch()
        }
      }
    }
    // Many records expire at about the same time, and one sweep serves them all.
    this.nextExpiryAt = Math.max(this.nextExpiryAt, now + this.settings.timing.shortGraceMs)
  }
}
