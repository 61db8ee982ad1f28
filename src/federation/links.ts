import type { Connection, Libp2p, Stream } from '@libp2p/interface'
import { peerIdFromString } from '@libp2p/peer-id'
import { multiaddr } from '@multiformats/multiaddr'
import { messageOf, printable } from '../errors.js'
import { FramedStream } from '../net/streams/framed-stream.js'
import { sharedAbortController, withDeadline } from '../util/deadline.js'
import type { StreamEvent } from './calls.js'
import { FEDERATION_PROTOCOL, MAX_FRAME_BYTES } from './protocol/member.js'
import type { FederationTraffic } from './status.js'

export interface MemberAddress {
  readonly id: string
  /** The member's multiaddrs, each ending in its id. With none, the member has to dial this one. */
  readonly addresses: readonly string[]
}

interface Other extends MemberAddress {
  readonly member: number
  /**
   * The open streams by number, oldest first. All are read and the newest is written, so simultaneous dials do no harm.
   */
  readonly channels: Map<number, FramedStream<Uint8Array>>
  isOpening: boolean
  redialMs: number
  timer?: NodeJS.Timeout
  problem?: string
}

const OPEN_TIMEOUT_MS = 20_000
const FIRST_REDIAL_MS = 250
const MAX_REDIAL_MS = 10_000
const MAX_STREAMS = 4

const newestOf = ({ channels }: Other): number | undefined => [...channels.keys()].at(-1)

/** Keeps a stream open to each other member, and refuses everyone else. */
export class FederationLinks {
  readonly traffic: FederationTraffic = {
    messagesSent: 0,
    messagesReceived: 0,
    bytesSent: 0,
    bytesReceived: 0,
    strangers: 0,
  }
  private readonly others = new Map<string, Other>()
  private readonly stopping = sharedAbortController()
  private lastStream = 0

  constructor(
    private readonly libp2p: Libp2p,
    private readonly members: readonly MemberAddress[],
    private readonly tell: (message: StreamEvent) => void,
  ) {
    for (const [member, { id, addresses }] of members.entries()) {
      if (id === libp2p.peerId.toString()) continue
      this.others.set(id, { member, id, addresses, channels: new Map(), isOpening: false, redialMs: FIRST_REDIAL_MS })
    }
  }

  async start(): Promise<void> {
    await this.libp2p.handle(FEDERATION_PROTOCOL, this.onStream, { maxInboundStreams: MAX_STREAMS })
    this.libp2p.addEventListener('connection:open', this.onConnection)
    for (const other of this.others.values()) void this.open(other)
  }

  async stop(): Promise<void> {
    this.stopping.abort()
    this.libp2p.removeEventListener('connection:open', this.onConnection)
    for (const { timer } of this.others.values()) clearTimeout(timer)
    this.closeStreams()
    await this.libp2p.unhandle(FEDERATION_PROTOCOL)
  }

  closeStreams(): void {
    for (const { channels } of this.others.values()) for (const channel of [...channels.values()]) channel.close()
  }

  /** Why there is no stream to a member. */
  problemOf(member: number): string | undefined {
    const other = this.others.get(this.members[member].id)
    return other?.channels.size === 0 ? other.problem : undefined
  }

  send(member: number, stream: number, frame: Uint8Array): void {
    this.others.get(this.members[member].id)?.channels.get(stream)?.send(frame)
  }

  private readonly onStream = (stream: Stream, { remotePeer }: Connection): void => {
    const other = this.others.get(remotePeer.toString())
    if (other) this.attach(other, stream)
    else {
      this.traffic.strangers++
      stream.abort(new Error('Only members may use this protocol'))
    }
  }

  private readonly onConnection = ({ detail }: CustomEvent<Connection>): void => {
    const other = this.others.get(detail.remotePeer.toString())
    if (other) void this.open(other)
  }

  private async open(other: Other): Promise<void> {
    if (other.isOpening || other.channels.size > 0 || this.stopping.signal.aborted) return
    other.isOpening = true
    try {
      const peer = peerIdFromString(other.id)
      const isConnected = this.libp2p.getConnections(peer).length > 0
      // No dial is made without an address: libp2p would merge another dial of this peer into it, and fail both.
      if (!isConnected && other.addresses.length === 0) throw new Error('It has no address, and has not connected')
      const target = isConnected ? peer : other.addresses.map((address) => multiaddr(address))
      const stream = await withDeadline(OPEN_TIMEOUT_MS, this.stopping.signal, (signal) =>
        this.libp2p.dialProtocol(target, FEDERATION_PROTOCOL, { signal }),
      )
      this.attach(other, stream)
    } catch (error) {
      const isNoMember = (error as Error).name === 'UnsupportedProtocolError'
      other.problem = isNoMember ? 'It is running, but not as a member of a federation' : printable(messageOf(error))
      this.reopenLater(other)
    } finally {
      other.isOpening = false
    }
  }

  private reopenLater(other: Other): void {
    clearTimeout(other.timer)
    if (this.stopping.signal.aborted) return
    other.timer = setTimeout(() => this.open(other), other.redialMs)
    other.redialMs = Math.min(2 * other.redialMs, MAX_REDIAL_MS)
  }

  private attach(other: Other, raw: Stream): void {
    if (this.stopping.signal.aborted) {
      raw.abort(new Error('The member is stopping'))
      return
    }
    const { traffic, tell } = this
    const { member, channels } = other
    const stream = ++this.lastStream
    const codec = {
      maxFrameBytes: MAX_FRAME_BYTES,
      decode: (frame: Uint8Array): Uint8Array[] => [frame],
      encode(queue: Set<Uint8Array>): Uint8Array[] {
        const [frame] = queue
        queue.delete(frame)
        traffic.messagesSent++
        tell({ type: 'sent', member, stream, bytes: frame.length })
        return [frame]
      },
    }
    other.problem = 'It ends the stream at once, so its settings may not list this member'
    const channel = new FramedStream(raw, codec, {
      message(frame) {
        traffic.messagesReceived++
        other.redialMs = FIRST_REDIAL_MS
        other.problem = 'The connection was lost'
        // The frame is a slice of a larger buffer. Copying it keeps that buffer from being sent to the worker.
        tell({ type: 'frame', member, frame: new Uint8Array(frame) })
      },
      close: () => {
        const wasNewest = newestOf(other) === stream
        channels.delete(stream)
        if (wasNewest) tell({ type: 'link', member, stream: newestOf(other) })
        if (channels.size === 0) this.reopenLater(other)
      },
      sent(bytes) {
        traffic.bytesSent += bytes
      },
      received(bytes) {
        traffic.bytesReceived += bytes
      },
    })
    channels.set(stream, channel)
    tell({ type: 'link', member, stream })
    if (channels.size > MAX_STREAMS) [...channels.values()][0].close()
  }
}
