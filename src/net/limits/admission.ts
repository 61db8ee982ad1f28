import { TrustmeshError } from '../../errors.js'
import type { Protocol } from '../../protocol/protocol.js'
import type { WireMessage } from '../../protocol/wire/codec.js'
import type { Subscribe } from '../../protocol/wire/messages.js'
import type { RecordFault } from '../../records/record.js'
import { TimeSlicer } from '../../util/time-slicer.js'
import type { PeerStream } from '../streams/peer-stream.js'
import { MemoryBudget, type MemoryUser } from './memory-budget.js'
import { type Act, BAN_MS, PeerRateLimiter } from './peer-rate-limiter.js'

export interface AdmissionPolicy {
  readonly protocol: Protocol
  /** A hub, a peer that the operator chose, or an author that this node stays connected to. Others are strangers. */
  isReliedOn(peer: string): boolean
}

export interface AdmittedStreams {
  users(): Iterable<MemoryUser>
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
export class Admission {
  readonly memory: MemoryBudget
  private readonly limiter: PeerRateLimiter
  private readonly strangersSlicer = new TimeSlicer()

  constructor(
    private readonly node: AdmissionPolicy,
    private readonly links: AdmittedStreams,
  ) {
    const isReliedOn = (peer: string): boolean => node.isReliedOn(peer)
    this.limiter = new PeerRateLimiter(isReliedOn)
    this.memory = new MemoryBudget({
      users: () => links.users(),
      isReliedOn,
      heldBytes: () => node.protocol.heldBytes,
      evict: (peer) => links.expel(peer, new TrustmeshError('LIMIT_EXCEEDED', 'The peer takes too much memory')),
    })
  }

  isReliedOn(peer: string): boolean {
    return this.node.isReliedOn(peer)
  }

  /** All strangers together get as much of the processor as one peer that this node relies on. */
  slicerOf(peer: string): TimeSlicer | undefined {
    return this.isReliedOn(peer) ? undefined : this.strangersSlicer
  }

  allows(peer: string, act: Act, cost = 1): boolean {
    return this.limiter.allows(peer, act, cost)
  }

  /** Why this peer gets no link, if it does not. */
  refusalOf(peer: string): TrustmeshError | undefined {
    if (!this.limiter.isBanned(peer)) return undefined
    return new TrustmeshError(
      'LIMIT_EXCEEDED',
      `${peer} kept sending bad records, and is refused for ${BAN_MS / 60_000} minutes`,
    )
  }

  /** A record or frame from this peer was dropped. */
  blame(peer: string, fault: RecordFault): void {
    if (!SENDERS_FAULTS.has(fault) || this.limiter.allows(peer, 'badRecords')) return
    this.limiter.ban(peer)
    this.links.expel(peer, this.refusalOf(peer) as Error)
  }

  admits(peerStream: PeerStream, message: WireMessage): boolean {
    this.memory.note(message.type === 'subscribe' ? SUBSCRIPTION_BYTES : MESSAGE_BYTES)
    // That may have been the last straw, and the state machine must not hear from a peer that it has seen off.
    if (peerStream.framed.closed) return false
    if (message.type === 'cancel') peerStream.removeSubscription(message.id)
    if (message.type === 'hello') return this.allows(peerStream.peer, 'hellos')
    return message.type !== 'subscribe' || this.admitsSubscription(peerStream, message)
  }

  private admitsSubscription(peerStream: PeerStream, { id, key }: Subscribe): boolean {
    if (peerStream.hasSubscription(id)) return true
    if (!this.memory.hasRoomFor(peerStream.peer)) return false
    const { topics, settings } = this.node.protocol
    const topic = topics.get(key.topic)
    const isOwn = key.author === settings.id
    const isStocked = topic !== undefined && (isOwn || topic.slots[key.kind].has(key.author))
    if (!isStocked && !this.allows(peerStream.peer, isOwn ? 'idleTopics' : 'unheldSubscriptions')) return false
    peerStream.addSubscription(id, isOwn && !isStocked ? IDLE_SUBSCRIPTION_BYTES : SUBSCRIPTION_BYTES)
    return true
  }
}
