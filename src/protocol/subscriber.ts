import { checkExpiry, checkSignature, readRecord } from '../records/check.js'
import { isPeerId } from '../records/identity.js'
import { RecordError, type RecordParts, type SignedRecord } from '../records/record.js'
import { NEVER, type Step } from './events.js'
import { Referrals } from './referrals.js'
import { Retries } from './retries.js'
import { MAX_DISTANCE, OFFER_WINDOW, type ProtocolSettings } from './settings.js'
import { distanceOf, heldSequence, isAwaited, type Link, type Source, type WantListEntry } from './want-list-entry.js'
import type { Offer, Request } from './wire/messages.js'

/** Where the author is not at hand, other peers are asked, a few at a time. All of these are guesses. */
const SOURCES_AT_A_TIME = 2
const MAX_SOURCES = 12
/** A held statement is exact without its author, so it is not worth as many. */
const MAX_SOURCES_OF_HELD_STATEMENT = 4
/** Two may send records, so that one cannot hold them back. The others only send word. */
const MAX_SENDERS = 2
const GAPS_TO_END_A_RUN = 3

export interface SubscriberOwner {
  /** The linked peers that are worth asking for others' records, the likeliest first. */
  helpers(): Iterable<string>
  /** Whether a link to this author is about to open. Asking others meanwhile would multiply the cost of every start. */
  isExpected(author: string): boolean
  /** Whether a checked record may be held. */
  makeRoom(record: SignedRecord): boolean
  /** A slot's record or sources have changed. */
  changed(slot: WantListEntry, earlier: SignedRecord | undefined): void
}

/** The asking side: finds sources for each wanted record, and checks what they send. */
export class Subscriber {
  readonly links = new Map<string, Link>()
  private readonly unanswered: Retries<Source>
  private readonly referrals: Referrals
  private readonly ackDueAt = new Map<Source, number>()
  private nextAckAt = NEVER
  private lastId = 0

  constructor(
    private readonly step: Step,
    private readonly settings: ProtocolSettings,
    private readonly owner: SubscriberOwner,
  ) {
    this.unanswered = new Retries(step, settings.timing.retryMs)
    this.referrals = new Referrals(step)
  }

  get wakeAt(): number {
    return Math.min(this.unanswered.wakeAt, this.referrals.wakeAt, this.nextAckAt)
  }

  get settled(): boolean {
    return this.unanswered.size === 0 && this.ackDueAt.size === 0
  }

  addLink(peer: string, passing: boolean): void {
    this.links.set(peer, { peer, sources: new Map(), passing })
  }

  /** A link that was passing is there to stay. */
  keepLink(peer: string): void {
    const link = this.links.get(peer)
    if (!link?.passing) return
    link.passing = false
    for (const { slot } of [...link.sources.values()]) this.refresh(slot, slot.record)
  }

  /** Returns the slots that have lost a source. */
  removeLink(peer: string): WantListEntry[] {
    const sources = [...(this.links.get(peer)?.sources.values() ?? [])]
    this.links.delete(peer)
    for (const source of sources) this.forget(source)
    return sources.map(({ slot }) => slot)
  }

  /** Brings a slot's subscriptions into line with the links that there are and with what they have said. */
  refresh(slot: WantListEntry, earlier: SignedRecord | undefined): void {
    const authorLink = this.links.get(slot.author)
    const direct =
      authorLink && (slot.sources.find(({ link }) => link === authorLink) ?? this.open(slot, authorLink, true))
    if (direct && !direct.failed && !direct.link.passing) {
      if (direct.sequence > 0 && slot.sources.length > 1) this.closeWhere(slot, (source) => source !== direct)
    } else {
      this.askMore(slot)
      this.chooseSenders(slot)
      const isAdrift = distanceOf(slot) === 0
      for (const source of slot.sources) {
        if (!source.referred) continue
        if (!isAdrift) this.unanswered.delete(source)
        else if (!this.unanswered.has(source)) this.unanswered.add(source)
      }
    }
    this.owner.changed(slot, earlier)
  }

  /** Asks a peer for a record that no one whom we follow vouches for, in place of a source that has nothing. */
  alsoAsk(slot: WantListEntry, peer: string): void {
    const link = this.links.get(peer)
    if (link === undefined || slot.distance > 0 || slot.sources.some((source) => source.link === link)) return
    const hasAuthor = slot.sources.some((source) => source.link.peer === slot.author && !source.failed)
    if (hasAuthor || this.owner.isExpected(slot.author)) return
    if (slot.sources.length >= MAX_SOURCES) {
      const spent = slot.sources.filter((source) => source.link.peer !== slot.author && !isAwaited(source))
      const worst = spent.find(({ failed, sequence }) => failed || sequence === 0) ?? spent[0]
      if (worst === undefined) return
      this.close(worst)
    }
    this.open(slot, link, slot.sources.length === 0)
    this.owner.changed(slot, slot.record)
  }

  abandon(slot: WantListEntry): void {
    this.referrals.remove(slot)
    this.closeWhere(slot, () => true)
  }

  receive(peer: string, offer: Offer): void {
    const { id, version } = offer
    const link = this.links.get(peer)
    const source = link?.sources.get(id)
    if (source === undefined) {
      if (link) this.send(peer, { type: 'cancel', id })
      return
    }
    const { slot } = source
    const earlier = slot.record
    const isNew = version > source.version
    // Each referral may cost a dial, so a subscription makes them only once.
    const referrals = source.version === 0 ? offer.referrals?.filter(isPeerId) : undefined
    if (isNew) this.take(source, offer)
    if (isNew && this.canDelayAck(source)) this.delayAck(source)
    else this.acknowledge(source)
    if (!isNew) return
    source.offeredAt = this.step.now
    this.refresh(slot, earlier)
    if (referrals === undefined || slot.distance > 0) return
    const named = referrals.slice(0, SOURCES_AT_A_TIME).filter((other) => other !== this.settings.id)
    for (const other of named) this.alsoAsk(slot, other)
    const unlinked = named.filter((other) => !this.links.has(other))
    if (unlinked.length > 0) this.referrals.add(slot, { peers: unlinked, via: peer })
  }

  wake(): void {
    this.referrals.wake()
    if (this.nextAckAt <= this.step.now) {
      this.nextAckAt = NEVER
      for (const [source, dueAt] of this.ackDueAt) {
        if (dueAt <= this.step.now) this.acknowledge(source)
        else this.nextAckAt = Math.min(this.nextAckAt, dueAt)
      }
    }
    for (const source of this.unanswered.takeDue()) {
      if (!source.link.sources.has(source.id)) continue
      if (source.version === 0) this.sendSubscribe(source)
      else this.unanswered.delete(source)
      // Its referrals have come to nothing, so it is asked again, for the record and for others.
      if (source.referred && source.slot.distance === 0) this.reopen(source, true)
      if (source.failed) continue
      source.failed = true
      this.refresh(source.slot, source.slot.record)
    }
  }

  /** An author that has lost its data offers less than we hold. */
  private isBehind({ link, slot, sequence }: Source): boolean {
    return link.peer === slot.author && sequence > 0 && sequence < heldSequence(slot)
  }

  /** On a real connection an acknowledgement costs about as much as the offer, so a run of offers shares one. */
  private canDelayAck(source: Source): boolean {
    const isInRun = this.step.now - source.offeredAt < this.settings.timing.maxAckDelayMs
    return isInRun && source.version - source.acknowledged < OFFER_WINDOW - 1 && !this.isBehind(source)
  }

  private delayAck(source: Source): void {
    const { now } = this.step
    const dueAt = now + Math.min(this.settings.timing.maxAckDelayMs, GAPS_TO_END_A_RUN * (now - source.offeredAt))
    this.ackDueAt.set(source, dueAt)
    this.nextAckAt = Math.min(this.nextAckAt, dueAt)
  }

  private acknowledge(source: Source): void {
    const { id, version, slot, link } = source
    source.acknowledged = version
    this.ackDueAt.delete(source)
    this.send(link.peer, { type: 'ack', id, version, reminder: this.isBehind(source) ? slot.record : undefined })
  }

  private take(source: Source, offer: Offer): void {
    const { slot, link } = source
    source.version = offer.version
    source.sequence = offer.sequence
    // Only the author is at distance 1.
    const isPossible = offer.distance === 1 ? link.peer === slot.author : offer.distance <= MAX_DISTANCE
    source.distance = isPossible ? offer.distance : 0
    source.referred = offer.referrals !== undefined
    source.failed = source.referred
    try {
      if (offer.record) this.accept(source, offer.record)
    } catch (error) {
      if (!(error instanceof RecordError)) throw error
      this.step.effects.push({ type: 'drop', peer: link.peer, fault: error.fault, reason: error.message })
      source.failed = true
    }
    if (source.send && source.sequence > heldSequence(slot)) source.failed = true
    if (!isAwaited(source)) this.unanswered.delete(source)
    else if (!this.unanswered.has(source)) this.unanswered.add(source)
  }

  private accept(source: Source, parts: RecordParts): void {
    const { slot } = source
    const held = slot.record
    // The cheap checks come first.
    const record = readRecord(slot, parts)
    source.sequence = record.sequence
    if (held && record.sequence <= source.have) {
      throw new RecordError('stale', `Sequence ${record.sequence} was sent to a peer that has ${source.have}`)
    }
    // Two senders can race, and that is no fault of either.
    if (held && (record.sequence < held.sequence || Buffer.compare(record.signature, held.signature) === 0)) return
    checkExpiry(record, this.step.now)
    checkSignature(record)
    if (!this.owner.makeRoom(record)) {
      const reason = `There is no room for the ${record.kind} of ${record.author}. Raise maxHeldMib to hold it.`
      this.step.effects.push({ type: 'drop', peer: source.link.peer, fault: 'oversized', reason, blameless: true })
      source.failed = true
      return
    }
    if (record.sequence !== held?.sequence) {
      slot.record = record
      return
    }
    // Whoever sees both versions keeps the same one.
    if (Buffer.compare(record.signature, held.signature) > 0) slot.record = record
    const reason = `${record.author} signed two records with sequence ${record.sequence}`
    this.step.effects.push({ type: 'drop', peer: record.author, fault: 'conflicting', reason })
  }

  private askMore(slot: WantListEntry): void {
    if (distanceOf(slot) > 0 || slot.sources.some(isAwaited) || this.owner.isExpected(slot.author)) return
    const limit = slot.kind === 'statement' && slot.record ? MAX_SOURCES_OF_HELD_STATEMENT : MAX_SOURCES
    const enough = Math.min(limit, slot.sources.length + SOURCES_AT_A_TIME)
    const ask = (peer: string): void => {
      const link = this.links.get(peer)
      if (link === undefined || slot.sources.some((source) => source.link === link)) return
      this.open(slot, link, slot.sources.length === 0)
    }
    if (slot.via !== undefined && slot.sources.length < enough) ask(slot.via)
    for (const peer of slot.sources.length < enough ? this.owner.helpers() : []) {
      ask(peer)
      if (slot.sources.length >= enough) return
    }
  }

  /** Where a source has word of a newer record, it is asked to send it. */
  private chooseSenders(slot: WantListEntry): void {
    const senders = slot.sources.filter(({ send, link }) => send && link.peer !== slot.author)
    if (senders.some(isAwaited)) return
    let best: Source | undefined
    for (const source of slot.sources) {
      if (!source.send && !source.failed && source.sequence > (best?.sequence ?? heldSequence(slot))) best = source
    }
    if (best === undefined) return
    if (senders.length >= MAX_SENDERS) {
      const worst = senders.find(({ failed, distance }) => failed || distance === 0) ?? senders[0]
      // One that failed stays as it is. Asked afresh, it could claim news and be chosen again, for ever.
      if (!worst.failed) this.reopen(worst, false)
    }
    this.reopen(best, true)
  }

  private open(slot: WantListEntry, link: Link, send: boolean): Source {
    const id = ++this.lastId
    const source = {
      id,
      slot,
      link,
      have: heldSequence(slot),
      send,
      version: 0,
      acknowledged: 0,
      offeredAt: -NEVER,
      sequence: 0,
      distance: 0,
      failed: false,
      referred: false,
    }
    link.sources.set(id, source)
    slot.sources = [...slot.sources, source]
    this.unanswered.add(source)
    this.sendSubscribe(source)
    return source
  }

  private reopen(source: Source, send: boolean): void {
    this.close(source)
    this.open(source.slot, source.link, send)
  }

  private closeWhere(slot: WantListEntry, isSpare: (source: Source) => boolean): void {
    for (const source of slot.sources.filter(isSpare)) this.close(source)
  }

  private close(source: Source): void {
    this.forget(source)
    this.send(source.link.peer, { type: 'cancel', id: source.id })
  }

  private forget(source: Source): void {
    source.link.sources.delete(source.id)
    source.slot.sources = source.slot.sources.filter((other) => other !== source)
    this.unanswered.delete(source)
    this.ackDueAt.delete(source)
  }

  private sendSubscribe({ id, slot, link, have, send }: Source): void {
    this.send(link.peer, { type: 'subscribe', id, key: slot, have, send })
  }

  private send(peer: string, message: Request): void {
    this.step.effects.push({ type: 'send', peer, message })
  }
}
