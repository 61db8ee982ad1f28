import type { GossipSub, GossipsubMessage, Message, TopicValidatorResult } from '@libp2p/gossipsub'
import type { ProtocolEvent } from '../../protocol/events.js'
import { Announcement } from '../../records/generated/records.js'
import { isPeerId } from '../../records/identity.js'
import { fromWireKind, toWireKind } from '../../records/portable.js'
import type { SignedRecord } from '../../records/record.js'

/** A topic's name has at most 64 bytes, so this is ample. */
const MAX_ANNOUNCEMENT_BYTES = 256
/** A settling fragment changes many times a second, and only the last of them need be announced. */
const ANNOUNCE_DELAY_MS = 1000

export function channelOf(hub: string): string {
  return `/trustmesh/hub/${hub}`
}

function validatorFor(hub: string): (peer: unknown, message: Message) => TopicValidatorResult {
  return (_peer, message) => {
    const isGenuine = message.type === 'signed' && message.from.toString() === hub
    return (isGenuine && message.data.length <= MAX_ANNOUNCEMENT_BYTES ? 'accept' : 'reject') as TopicValidatorResult
  }
}

/** Each hub has a gossip topic, which those who pre-trust it join, and on which only it may publish. */
export class Announcements {
  private readonly hubs: ReadonlyMap<string, string>
  private readonly unannounced = new Map<string, SignedRecord>()
  private timer: NodeJS.Timeout | undefined

  constructor(
    private readonly gossip: GossipSub,
    private readonly id: string,
    hubs: readonly string[],
    private readonly dispatch: (event: ProtocolEvent) => void,
  ) {
    this.hubs = new Map(hubs.filter((hub) => isPeerId(hub) && hub !== id).map((hub) => [channelOf(hub), hub]))
  }

  start(): void {
    this.gossip.addEventListener('gossipsub:message', this.receive)
    this.gossip.topicValidators.set(channelOf(this.id), validatorFor(this.id))
    for (const [framed, hub] of this.hubs) {
      this.gossip.topicValidators.set(framed, validatorFor(hub))
      this.gossip.subscribe(framed)
    }
  }

  stop(): void {
    clearTimeout(this.timer)
    this.gossip.removeEventListener('gossipsub:message', this.receive)
  }

  /** Does nothing unless some peer takes this one for a hub. */
  announce(record: SignedRecord): void {
    this.unannounced.set(record.kind + record.topic, record)
    this.timer ??= setTimeout(() => this.publish(), ANNOUNCE_DELAY_MS)
  }

  private publish(): void {
    this.timer = undefined
    for (const { kind, topic, sequence } of this.unannounced.values()) {
      const data = Announcement.encode({ kind: toWireKind(kind), topic, sequence })
      // It fails where no one listens.
      this.gossip.publish(channelOf(this.id), data).catch(() => {})
    }
    this.unannounced.clear()
  }

  private readonly receive = ({ detail: { msg, propagationSource } }: CustomEvent<GossipsubMessage>): void => {
    const author = this.hubs.get(msg.topic)
    const announcement = author === undefined ? undefined : decode(msg.data)
    const kind = announcement && fromWireKind(announcement.kind)
    if (author === undefined || announcement === undefined || kind === undefined) return
    const { topic, sequence } = announcement
    this.dispatch({ type: 'announced', key: { kind, topic, author }, sequence, via: propagationSource.toString() })
  }
}

function decode(data: Uint8Array): Announcement | undefined {
  try {
    return Announcement.decode(data)
  } catch {
    return undefined
  }
}
