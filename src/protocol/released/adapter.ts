// Lets the state machine deal with peers of the first release, which know only subscriptions.
//
// A released peer's subscription to a statement is served from the replica, and makes this peer follow the author on
// its behalf. This peer subscribes in turn to the statements that it lacks, its heaviest, and those of released authors.
// Subscriptions to fragments are the same thing as follows, and are translated both ways.
import { readRecord } from '../../records/check.js'
import { keyText, NO_VERSION, type RecordKey } from '../../records/record.js'
import type { SignedRecord } from '../../records/statement.js'
import type { Context } from '../context.js'
import { MAX_HOPS } from '../settings.js'
import type { Topic } from '../topic.js'
import type { Message } from '../wire/messages.js'
import type { Ack, Offer, ReleasedMessage, Subscribe } from './messages.js'

/** The offers on one subscription that may be unacknowledged. */
export const OFFER_WINDOW = 6
/** In each direction, for one peer. */
export const MAX_SUBSCRIPTIONS = 262_144

/** A released peer's subscription here. */
interface Served extends Pick<Subscribe, 'id' | 'key' | 'send'> {
  /** The highest sequence number that it has or has been sent. */
  sent: number
  acknowledged: number
  distance: number
  last: Offer | undefined
}

/** This peer's subscription at a released peer. */
interface Opened {
  readonly id: number
  readonly key: RecordKey
  version: number
  distance: number
}

interface ReleasedPeer {
  readonly served: Map<number, Served>
  /** By `keyText`. A released peer has at most two to one record, and only the newer needs news. */
  readonly servedByKey: Map<string, Served>
  readonly opened: Map<number, Opened>
  readonly openedByKey: Map<string, Opened>
  /** When each subscription that has had no answer was sent. */
  readonly unanswered: Map<number, number>
}

export class ReleasedPeers {
  private readonly peers = new Map<string, ReleasedPeer>()
  private lastId = 0

  /** @param topicFor Undefined where a peer has named too many topics. */
  constructor(
    private readonly context: Context,
    private readonly topicFor: (name: string, peer: string) => Topic | undefined,
  ) {}

  /** Whether a subscription waits for its first answer. */
  get isWaiting(): boolean {
    const { now, timing } = this.context
    for (const { unanswered } of this.peers.values()) {
      for (const sentAt of unanswered.values()) if (now < sentAt + timing.answerMs) return true
    }
    return false
  }

  vouches(topic: string, author: string): boolean {
    if (this.peers.size === 0) return false
    const key = keyText({ kind: 'statement', topic, author })
    return [...this.peers.values()].some(({ openedByKey }) => (openedByKey.get(key)?.distance ?? 0) > 0)
  }

  linkDown(peer: string): void {
    this.peers.delete(peer)
  }

  subscriberGone(peer: string): void {
    for (const id of [...(this.peers.get(peer)?.served.keys() ?? [])]) this.cancel(peer, id)
  }

  receive(peer: string, message: ReleasedMessage): void {
    if (message.type === 'subscribe') this.subscribe(peer, message)
    else if (message.type === 'cancel') this.cancel(peer, message.id)
    else if (message.type === 'ack') this.acknowledge(peer, message)
    else this.takeOffer(peer, message)
  }

  /** Does for a released peer what a message would do for a new one. */
  translate(peer: string, message: Message): void {
    const topic = 'topic' in message ? this.topicFor(message.topic, peer) : undefined
    if (topic === undefined) return
    const state = this.stateOf(peer)
    if (message.type === 'have') for (const { author } of message.entries) this.sync(peer, topic, author)
    else if (message.type === 'ranges') {
      const keys = [...state.served.values(), ...state.opened.values()].map(({ key }) => key)
      const known = keys
        .filter((key) => key.kind === 'statement' && key.topic === topic.name)
        .map(({ author }) => author)
      for (const author of new Set([peer, ...topic.replica.wanted.keys(), ...known])) this.sync(peer, topic, author)
    } else if (message.type === 'follow') {
      this.setOpen(
        peer,
        topic,
        { kind: 'fragment', topic: topic.name, author: message.author },
        message.mode !== 'stop',
      )
    } else if (message.type === 'fragment') {
      const served = state.servedByKey.get(keyText({ ...message, kind: 'fragment' }))
      if (served) served.distance = message.distance
      if (served) this.offer(peer, topic, served)
    }
  }

  private stateOf(peer: string): ReleasedPeer {
    const state = this.peers.get(peer) ?? {
      served: new Map(),
      servedByKey: new Map(),
      opened: new Map(),
      openedByKey: new Map(),
      unanswered: new Map(),
    }
    this.peers.set(peer, state)
    return state
  }

  private send(peer: string, message: ReleasedMessage): void {
    this.context.effects.push({ type: 'send', peer, message })
  }

  /** Brings the subscriptions to an author's statement, in both directions, into line with the replica. */
  private sync(peer: string, topic: Topic, author: string): void {
    const { replica, gossip, name } = topic
    const key = { kind: 'statement', topic: name, author } as const
    const { servedByKey, openedByKey } = this.stateOf(peer)
    const served = servedByKey.get(keyText(key))
    if (served) this.offer(peer, topic, served)
    if (author === this.context.settings.id) return
    if (!replica.wanted.has(author) && author === peer && topic.isFollowed) replica.cache.addGuest(name, author)
    else if (!replica.wanted.has(author) && served) this.relay(peer, topic, author)
    const isWorthIt = author === peer || gossip.asked.has(author) || replica.get(author)?.signedAt === undefined
    this.setOpen(peer, topic, key, replica.isOfInterest(author) && (isWorthIt || openedByKey.has(keyText(key))))
  }

  private relay(peer: string, { name, replica }: Topic, author: string): void {
    if (replica.cache.relay(name, author, peer, MAX_HOPS)) replica.changed.set(author, [])
  }

  private setOpen(peer: string, topic: Topic, key: RecordKey, isOpen: boolean): void {
    const { opened, openedByKey, unanswered } = this.stateOf(peer)
    const known = openedByKey.get(keyText(key))
    if (known && !isOpen) {
      opened.delete(known.id)
      openedByKey.delete(keyText(key))
      unanswered.delete(known.id)
      this.send(peer, { type: 'cancel', id: known.id })
    } else if (known === undefined && isOpen && opened.size < MAX_SUBSCRIPTIONS) {
      const subscription = { id: ++this.lastId, key, version: 0, distance: 0 }
      opened.set(subscription.id, subscription)
      openedByKey.set(keyText(key), subscription)
      unanswered.set(subscription.id, this.context.now)
      this.send(peer, {
        type: 'subscribe',
        id: subscription.id,
        key,
        have: this.heldOf(topic, key)?.sequence ?? 0,
        send: true,
      })
    }
  }

  private heldOf(topic: Topic, { kind, author }: RecordKey): SignedRecord | undefined {
    return kind === 'statement' ? topic.replica.get(author) : topic.fragments.get(author)
  }

  private subscribe(peer: string, message: Subscribe): void {
    const { served, servedByKey } = this.stateOf(peer)
    const { id, key } = message
    if (served.has(id)) return
    const topic = served.size < MAX_SUBSCRIPTIONS ? this.topicFor(key.topic, peer) : undefined
    if (topic === undefined) {
      this.send(peer, { type: 'offer', id, version: 1, sequence: 0, distance: 0 })
      return
    }
    // A spread with further fields would make an object several times this size.
    const subscription = {
      id,
      key,
      send: message.send,
      sent: message.have,
      acknowledged: 0,
      distance: 0,
      last: undefined,
    }
    served.set(id, subscription)
    servedByKey.set(keyText(key), subscription)
    if (key.kind === 'fragment') topic.fragments.receiveFollow(peer, { ...key, mode: 'relay' })
    else {
      if (topic.statement === undefined) topic.own.publish()
      this.sync(peer, topic, key.author)
    }
  }

  private cancel(peer: string, id: number): void {
    const { served, servedByKey } = this.stateOf(peer)
    const subscription = served.get(id)
    served.delete(id)
    if (subscription === undefined || servedByKey.get(keyText(subscription.key)) !== subscription) return
    const { key } = subscription
    servedByKey.delete(keyText(key))
    if (key.kind === 'fragment') this.topicFor(key.topic, peer)?.fragments.receiveFollow(peer, { ...key, mode: 'stop' })
  }

  private offer(peer: string, topic: Topic, subscription: Served): void {
    const { settings, links, date } = this.context
    const { id, key, last } = subscription
    const isOwn = key.author === settings.id
    const held = isOwn && key.kind === 'fragment' && !topic.fragments.isOwnCurrent ? undefined : this.heldOf(topic, key)
    // A released peer refuses a statement that is past `expiresAt`, however long it lasts here.
    const record = held && held.expiresAt > date ? held : undefined
    const distance =
      key.kind === 'fragment' ? subscription.distance : isOwn ? 1 : record && links.has(key.author) ? 2 : 0
    const sequence = record?.sequence ?? 0
    const version = (last?.version ?? 0) + 1
    if (
      version > subscription.acknowledged + OFFER_WINDOW ||
      (last?.sequence === sequence && last.distance === distance)
    )
      return
    const isNews = subscription.send && sequence > subscription.sent
    if (isNews) subscription.sent = sequence
    subscription.last = { type: 'offer', id, version, sequence, distance }
    this.send(peer, { type: 'offer', id, version, sequence, distance, record: isNews ? record : undefined })
  }

  private acknowledge(peer: string, { id, version, reminder }: Ack): void {
    const subscription = this.peers.get(peer)?.served.get(id)
    const topic = subscription && this.topicFor(subscription.key.topic, peer)
    if (subscription?.last === undefined || topic === undefined) return
    const { key, last } = subscription
    subscription.acknowledged = Math.max(subscription.acknowledged, Math.min(version, last.version))
    if (key.author === this.context.settings.id) {
      if (version >= last.version && last.sequence === topic.statement?.sequence) topic.own.isDelivered = true
      if (reminder) this.context.check(peer, () => this.accept(topic, readRecord(key, reminder), peer))
    }
    this.offer(peer, topic, subscription)
  }

  private accept(topic: Topic, record: SignedRecord, peer: string): void {
    if (record.kind === 'statement') topic.replica.accept(record, [peer])
    else topic.fragments.accept(record)
  }

  private takeOffer(peer: string, offer: Offer): void {
    const { id, version, record: parts } = offer
    const { opened, unanswered } = this.stateOf(peer)
    const subscription = opened.get(id)
    const topic = subscription && this.topicFor(subscription.key.topic, peer)
    if (subscription === undefined || topic === undefined) {
      this.send(peer, { type: 'cancel', id })
      return
    }
    const { key } = subscription
    let { sequence } = offer
    if (version > subscription.version) {
      const isGood = this.context.check(peer, () => {
        const record = parts && readRecord(key, parts)
        sequence = record?.sequence ?? sequence
        if (record) this.accept(topic, record, peer)
      })
      const held = this.heldOf(topic, key) ?? NO_VERSION
      const isCurrent = isGood && sequence === held.sequence
      unanswered.delete(id)
      Object.assign(subscription, { version, distance: isCurrent || sequence === 0 ? offer.distance : 0 })
      if (key.kind === 'fragment') {
        const { distance } = subscription
        const stated = isCurrent ? { sequence, tag: held.tag } : NO_VERSION
        topic.fragments.receiveOffer(peer, {
          type: 'fragment',
          topic: key.topic,
          author: key.author,
          ...stated,
          distance,
          canRelay: false,
        })
      }
    }
    const held = this.heldOf(topic, key)
    // An author that has lost its data offers less than this peer holds.
    const isBehind = key.author === peer && sequence > 0 && sequence < (held?.sequence ?? 0)
    this.send(peer, { type: 'ack', id, version: subscription.version, reminder: isBehind ? held : undefined })
  }
}
