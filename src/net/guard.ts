import { TrustmeshError } from '../errors.js'
import type { WireMessage } from '../exchange/records/codec.js'
import type { Exchange } from '../exchange/records/exchange.js'
import type { Subscribe } from '../exchange/records/messages.js'
import type { RecordFault } from '../records/record.js'
import { type Act, BAN_MS, Conduct } from './conduct.js'
import { MemoryBudget, type Tenant } from './memory-budget.js'
import type { Side } from './side.js'
import { Turns } from './turns.js'

export interface GuardedNode {
  readonly exchange: Exchange
  /** A hub, a peer that the operator chose, or an author that this node stays connected to. Others are strangers. */
  isReliedOn(peer: string): boolean
}

export interface GuardedLinks {
  tenants(): Iterable<Tenant>
  expel(peer: string, error: Error): void
}

/** What a subscription keeps in the state machine. */
const SUBSCRIPTION_BYTES = 700
/** One to an idle topic keeps a signed record too. This is more, so that strangers cannot take all of those. */
const IDLE_SUBSCRIPTION_BYTES = 8192
/** Any message may leave an answer waiting. */
const MESSAGE_BYTES = 128
/** No honest peer passes these on. A clock can be wrong about expiry, and a conflict is the author's doing. */
const SENDERS_FAULTS = new Set<RecordFault>(['forged', 'stale', 'oversized', 'malformed'])

/** Keeps the peers on the records protocol within their limits, before the state machine hears from them. */
export class Guard {
  readonly memory: MemoryBudget
  private readonly conduct: Conduct
  private readonly strangersTurns = new Turns()

  constructor(
    private readonly node: GuardedNode,
    private readonly links: GuardedLinks,
  ) {
    const isReliedOn = (peer: string): boolean => node.isReliedOn(peer)
    this.conduct = new Conduct(isReliedOn)
    this.memory = new MemoryBudget({
      tenants: () => links.tenants(),
      isReliedOn,
      heldBytes: () => node.exchange.heldBytes,
      evict: (peer) => links.expel(peer, new TrustmeshError('LIMIT_EXCEEDED', 'The peer takes too much memory')),
    })
  }

  isReliedOn(peer: string): boolean {
    return this.node.isReliedOn(peer)
  }

  /** All strangers together get as much of the processor as one peer that this node relies on. */
  turnsOf(peer: string): Turns | undefined {
    return this.isReliedOn(peer) ? undefined : this.strangersTurns
  }

  allows(peer: string, act: Act, cost = 1): boolean {
    return this.conduct.allows(peer, act, cost)
  }

  /** Why this peer gets no link, if it does not. */
  refusalOf(peer: string): TrustmeshError | undefined {
    if (!this.conduct.isBanned(peer)) return undefined
    return new TrustmeshError(
      'LIMIT_EXCEEDED',
      `${peer} kept sending bad records, and is refused for ${BAN_MS / 60_000} minutes`,
    )
  }

  /** A record or frame from this peer was dropped. */
  blame(peer: string, fault: RecordFault): void {
    if (!SENDERS_FAULTS.has(fault) || this.conduct.allows(peer, 'badRecords')) return
    this.conduct.ban(peer)
    this.links.expel(peer, this.refusalOf(peer) as Error)
  }

  admits(side: Side, message: WireMessage): boolean {
    this.memory.note(message.type === 'subscribe' ? SUBSCRIPTION_BYTES : MESSAGE_BYTES)
    // That may have been the last straw, and the state machine must not hear from a peer that it has seen off.
    if (side.channel.closed) return false
    if (message.type === 'cancel') side.removeSubscription(message.id)
    if (message.type === 'hello') return this.allows(side.peer, 'hellos')
    return message.type !== 'subscribe' || this.admitsSubscription(side, message)
  }

  private admitsSubscription(side: Side, { id, key }: Subscribe): boolean {
    if (side.hasSubscription(id)) return true
    if (!this.memory.hasRoomFor(side.peer)) return false
    const { topics, settings } = this.node.exchange
    const topic = topics.get(key.topic)
    const isOwn = key.author === settings.id
    const isStocked = topic !== undefined && (isOwn || topic.slots[key.kind].has(key.author))
    if (!isStocked && !this.allows(side.peer, isOwn ? 'idleTopics' : 'vainSubscriptions')) return false
    side.addSubscription(id, isOwn && !isStocked ? IDLE_SUBSCRIPTION_BYTES : SUBSCRIPTION_BYTES)
    return true
  }
}
