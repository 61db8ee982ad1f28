import { keyText, type RecordKey, type SignedRecord } from '../records/record.js'
import type { Step } from './events.js'
import { Retries } from './retries.js'
import {
  DEFAULT_MAX_FOLLOWERS,
  MAX_SUBSCRIPTIONS,
  MAX_SUBSCRIPTIONS_PER_PEER,
  OFFER_WINDOW,
  type ProtocolSettings,
} from './settings.js'
import type { Ack, Offer, Subscribe } from './wire/messages.js'

const REFERRALS = 2
/** A subscription and its replacement. With more, one peer could fill a record's audience. */
const MAX_SUBSCRIPTIONS_TO_ONE_RECORD = 2

/** What this peer can offer of one record. */
export interface HeldRecord {
  readonly record?: SignedRecord
  readonly distance: number
}

interface Subscription {
  readonly peer: string
  readonly id: number
  readonly audience: Audience
  readonly send: boolean
  /** The highest sequence number and version that the subscriber is known to have. */
  have: number
  acknowledged: number
  last?: Offer
}

interface Audience {
  readonly key: RecordKey
  readonly subscriptions: Set<Subscription>
}

/** The holder's side: tells each subscriber what this peer has. Few offers are out at a time, so changes coalesce. */
export class Publisher {
  private readonly byPeer = new Map<string, Map<number, Subscription>>()
  private readonly audiences = new Map<string, Audience>()
  private readonly followers = new Map<string, number>()
  private readonly unacknowledged: Retries<Subscription>
  private count = 0

  constructor(
    private readonly step: Step,
    private readonly settings: ProtocolSettings,
    private readonly heldRecordOf: (key: RecordKey) => HeldRecord,
    private readonly ownKeyAbandoned: (key: RecordKey) => void,
  ) {
    this.unacknowledged = new Retries(step, settings.timing.retryMs)
  }

  get wakeAt(): number {
    return this.unacknowledged.wakeAt
  }

  get settled(): boolean {
    return this.unacknowledged.size === 0
  }

  /** Whether a peer subscribes to this peer's own records. */
  isFollowedBy(peer: string): boolean {
    return this.followers.has(peer)
  }

  subscribe(peer: string, { id, key, have, send }: Subscribe): void {
    const subscriptions = this.byPeer.get(peer) ?? new Map<number, Subscription>()
    if (subscriptions.has(id)) return
    if (subscriptions.size >= MAX_SUBSCRIPTIONS_PER_PEER || this.count >= MAX_SUBSCRIPTIONS) {
      this.step.effects.push({
        type: 'send',
        peer,
        message: { type: 'offer', id, version: 1, sequence: 0, distance: 0 },
      })
      return
    }
    const audience = this.audiences.get(keyText(key)) ?? { key, subscriptions: new Set() }
    if (audience.subscriptions.size >= (this.settings.maxFollowers ?? DEFAULT_MAX_FOLLOWERS)) {
      this.refer(peer, { type: 'subscribe', id, key, have, send }, audience)
      return
    }
    const subscription = { peer, id, audience, send, have, acknowledged: 0, last: undefined }
    this.byPeer.set(peer, subscriptions.set(id, subscription))
    if (audience.subscriptions.add(subscription).size === 1) this.audiences.set(keyText(key), audience)
    this.recount(subscription, 1)
    this.offer(subscription, this.heldRecordOf(key))
    const ids: number[] = []
    for (const other of audience.subscriptions) if (other.peer === peer) ids.push(other.id)
    if (ids.length > MAX_SUBSCRIPTIONS_TO_ONE_RECORD) this.cancel(peer, Math.min(...ids))
  }

  /** Returns the key of the subscription, if there is one. */
  acknowledge(peer: string, { id, version }: Ack): RecordKey | undefined {
    const subscription = this.byPeer.get(peer)?.get(id)
    if (subscription?.last === undefined || version <= subscription.acknowledged) return undefined
    const { last } = subscription
    subscription.acknowledged = Math.min(version, last.version)
    if (version >= last.version) {
      this.unacknowledged.delete(subscription)
      if (last.record) subscription.have = last.sequence
      // An offer is kept for its numbers. Keeping its record would hold on to every replaced one.
      subscription.last = { ...last, record: undefined }
    }
    this.offer(subscription, this.heldRecordOf(subscription.audience.key))
    return subscription.audience.key
  }

  cancel(peer: string, id: number): void {
    const subscriptions = this.byPeer.get(peer)
    const subscription = subscriptions?.get(id)
    if (subscriptions === undefined || subscription === undefined) return
    subscriptions.delete(id)
    if (subscriptions.size === 0) this.byPeer.delete(peer)
    const { audience } = subscription
    audience.subscriptions.delete(subscription)
    if (audience.subscriptions.size === 0) {
      this.audiences.delete(keyText(audience.key))
      if (audience.key.author === this.settings.id) this.ownKeyAbandoned(audience.key)
    }
    this.unacknowledged.delete(subscription)
    this.recount(subscription, -1)
  }

  removePeer(peer: string): void {
    for (const id of this.byPeer.get(peer)?.keys() ?? []) this.cancel(peer, id)
  }

  /** What this peer has of a record has changed. */
  notify(key: RecordKey): void {
    const audience = this.audiences.get(keyText(key))
    if (audience === undefined) return
    const stock = this.heldRecordOf(key)
    for (const subscription of audience.subscriptions) this.offer(subscription, stock)
  }

  /** The keys of this peer's own records that someone subscribes to. */
  ownKeysInDemand(): RecordKey[] {
    return [...this.audiences.values()].map(({ key }) => key).filter(({ author }) => author === this.settings.id)
  }

  wake(): void {
    for (const { peer, last } of this.unacknowledged.takeDue()) {
      if (last) this.step.effects.push({ type: 'send', peer, message: last })
    }
  }

  private offer(subscription: Subscription, { record, distance }: HeldRecord): void {
    const { id, last, peer } = subscription
    const sequence = record?.sequence ?? 0
    const version = (last?.version ?? 0) + 1
    if (version > subscription.acknowledged + OFFER_WINDOW) return
    if (last?.sequence === sequence && last.distance === distance) return
    // Each offer stands alone, so a record is sent again until it is known to have arrived.
    const isNews = subscription.send && sequence > subscription.have
    subscription.last = { type: 'offer', id, version, sequence, distance, record: isNews ? record : undefined }
    this.unacknowledged.add(subscription)
    this.step.effects.push({ type: 'send', peer, message: subscription.last })
  }

  /**
   * Answers once, and names peers that follow the record, so that the cost of a change does not grow with the network.
   * The record comes along, so those who crowd an audience cannot keep it from others.
   */
  private refer(peer: string, { id, key, have, send }: Subscribe, { subscriptions }: Audience): void {
    const referrals: string[] = []
    // Moving each to the back spreads newcomers over the whole audience.
    for (const subscription of [...subscriptions].slice(0, REFERRALS)) {
      subscriptions.delete(subscription)
      subscriptions.add(subscription)
      referrals.push(subscription.peer)
    }
    const { record } = this.heldRecordOf(key)
    const sequence = record?.sequence ?? 0
    const news = send && sequence > have ? record : undefined
    this.step.effects.push({
      type: 'send',
      peer,
      message: { type: 'offer', id, version: 1, sequence, distance: 0, record: news, referrals },
    })
  }

  private recount({ peer, audience }: Subscription, change: 1 | -1): void {
    this.count += change
    if (audience.key.author !== this.settings.id) return
    const count = (this.followers.get(peer) ?? 0) + change
    if (count > 0) this.followers.set(peer, count)
    else this.followers.delete(peer)
  }
}
