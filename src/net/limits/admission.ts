import { unref } from '#platform/util/runtime'
import { TrustmeshError } from '../../errors.js'
import { MAX_WALK_STATEMENTS } from '../../protocol/answer.js'
import type { Protocol } from '../../protocol/protocol.js'
import type { Subscribe } from '../../protocol/released/messages.js'
import type { RecordFault } from '../../records/record.js'
import { TimeSlicer } from '../../util/time-slicer.js'
import { type PeerStream, type StreamMessage, SUBSCRIPTION_BYTES } from '../streams/peer-stream.js'
import { MemoryBudget, type MemoryUser } from './memory-budget.js'
import { type Act, BAN_MS, PEER_RATES, PeerRateLimiter } from './peer-rate-limiter.js'

export interface AdmissionPolicy {
  readonly protocol: Protocol
  /** A hub, a peer that the operator chose, a link of this node's own choosing, or an author of much mass. Others are strangers. */
  isReliedOn(peer: string): boolean
}

export interface AdmittedStreams {
  users(): Iterable<MemoryUser>
  expel(peer: string, error: Error): void
}

/** What a message counts for beyond its authors, what a signature check does, and how many authors a comparison passes for one. */
const WORK = { message: 16, signature: 8, scannedPerUnit: 16 } as const
const PACE_MS = 100
/** Any message may leave an answer waiting. */
const MESSAGE_BYTES = 128
/** What a link's following of one fragment keeps in the state machine. */
const FOLLOW_BYTES = 400
/** No honest peer passes these on. A clock can be wrong about expiry, and a conflict is the author's doing. */
const SENDERS_FAULTS = new Set<RecordFault>(['forged', 'stale', 'oversized', 'malformed'])

function followersIn({ links }: Protocol): MemoryUser[] {
  return [...links.values()].flatMap(({ peer, follows }) =>
    follows > 0 ? [{ peer, sizeBytes: FOLLOW_BYTES * follows, slim: () => {} }] : [],
  )
}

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
      users: () => [...links.users(), ...followersIn(node.protocol)],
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

  /** Resolves once the peer may have the work that these messages call for. */
  async pace(peer: string, messages: readonly StreamMessage[]): Promise<void> {
    const cost = Math.min(
      messages.reduce((sum, message) => sum + this.workOf(message), 0),
      PEER_RATES.work.burst,
    )
    while (!this.allows(peer, 'work', cost))
      await new Promise((resolve) =>
        unref(setTimeout(resolve, Math.max(PACE_MS, (250 * cost) / PEER_RATES.work.perSecond))),
      )
  }

  admits(stream: PeerStream, message: StreamMessage): boolean {
    this.memory.note(message.type === 'subscribe' ? SUBSCRIPTION_BYTES : MESSAGE_BYTES)
    // That may have been the last straw, and the state machine must not hear from a peer that it has seen off.
    if (stream.framed.closed) return false
    if (message.type === 'cancel') stream.subscriptions.delete(message.id)
    if (message.type === 'hello') return this.allows(stream.peer, 'hellos')
    return message.type !== 'subscribe' || this.admitsSubscription(stream, message)
  }

  private workOf(message: StreamMessage): number {
    const heldIn = (topic: string): number => this.node.protocol.topics.get(topic)?.replica.wanted.size ?? 0
    switch (message.type) {
      case 'have':
        return WORK.message + message.entries.length
      case 'want':
        return (
          WORK.message +
          message.entries.length +
          Math.min(message.walk?.limit ?? 0, heldIn(message.topic), MAX_WALK_STATEMENTS)
        )
      case 'ranges':
        return WORK.message + message.counts.length + heldIn(message.topic) / WORK.scannedPerUnit
      case 'records':
        return WORK.message + WORK.signature * message.records.length
      case 'keys':
        return WORK.message + 2 * WORK.signature * message.records.length
      case 'key-sums':
        return WORK.message + message.sums.length + 2 * this.node.protocol.keyCount
      default:
        return message.type === 'ping' || message.type === 'follow' || message.type === 'fragment' ? WORK.message : 1
    }
  }

  private admitsSubscription({ peer, subscriptions }: PeerStream, { id, key }: Subscribe): boolean {
    if (subscriptions.has(id)) return true
    if (!this.memory.hasRoomFor(peer)) return false
    const { topics, settings } = this.node.protocol
    const topic = topics.get(key.topic)
    const isHeld = topic?.replica.wanted.has(key.author) === true
    if (!isHeld && !this.allows(peer, key.author === settings.id ? 'idleTopics' : 'unheldSubscriptions')) return false
    subscriptions.add(id)
    return true
  }
}
