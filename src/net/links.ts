import type { Connection, Stream } from '@libp2p/interface'
import {
  FrameDecoder,
  FrameEncoder,
  MAX_FRAME_BYTES,
  RECORDS_PROTOCOL,
  type WireMessage,
} from '../exchange/records/codec.js'
import { Channel } from './channel.js'
import type { ReputationComponents } from './components.js'
import { sharedAbortController, withDeadline } from './deadline.js'
import type { Traffic } from './reputation.js'

export interface LinksListener {
  /** This peer's own stream to another is open, or is no longer. */
  up(peer: string, connection: Connection): void
  down(peer: string): void
  /** Another peer's stream to this one has ended. */
  gone(peer: string): void
  message(peer: string, message: WireMessage, connection: Connection): void
  /** A stream was ended because of what arrived on it. */
  fault(peer: string, error: Error): void
}

interface Side {
  readonly channel: Channel<WireMessage>
  readonly connection: Connection
}

const OPEN_TIMEOUT_MS = 20_000
const MAX_SHARED_NAMES = 262_144
const ANSWERS = new Set<WireMessage['type']>(['offer', 'reply'])

// Most streams define the same names, so one copy of each serves the whole process.
const sharedNames = new Map<string, string>()

function shareName(name: string): string {
  const known = sharedNames.get(name)
  if (known !== undefined) return known
  if (sharedNames.size === MAX_SHARED_NAMES) sharedNames.clear()
  sharedNames.set(name, name)
  return name
}

/**
 * The streams of the records protocol. Each peer opens its own to the other, asks on it, and is answered on it.
 * So two peers that connect at the same moment have nothing to agree on.
 */
export class Links {
  readonly traffic: Traffic = {
    messagesSent: 0,
    messagesReceived: 0,
    bytesSent: 0,
    bytesReceived: 0,
    recordsSent: 0,
    recordsReceived: 0,
  }
  private readonly outbound = new Map<string, Side>()
  private readonly inbound = new Map<string, Side>()
  private readonly opening = new Map<string, Promise<void>>()
  private readonly stopping = sharedAbortController()

  constructor(
    private readonly components: ReputationComponents,
    private readonly listener: LinksListener,
  ) {}

  get peers(): IterableIterator<string> {
    return this.outbound.keys()
  }

  get size(): number {
    return this.outbound.size
  }

  has(peer: string): boolean {
    return this.outbound.has(peer)
  }

  connectionTo(peer: string): Connection | undefined {
    return this.outbound.get(peer)?.connection
  }

  async start(): Promise<void> {
    const { registrar, events, connectionManager } = this.components
    await registrar.handle(RECORDS_PROTOCOL, (stream, connection) => this.accept(stream, connection), {
      // One each way, and room for its replacement.
      maxInboundStreams: 2,
      maxOutboundStreams: 2,
      runOnLimitedConnection: true,
    })
    events.addEventListener('connection:open', this.onConnection)
    for (const connection of connectionManager.getConnections()) this.tryOpen(connection)
  }

  async stop(): Promise<void> {
    this.stopping.abort()
    this.components.events.removeEventListener('connection:open', this.onConnection)
    for (const { channel } of [...this.outbound.values(), ...this.inbound.values()]) channel.close()
    await this.components.registrar.unhandle(RECORDS_PROTOCOL)
  }

  /** Resolves once there is a link to the connection's peer. */
  open(connection: Connection): Promise<void> {
    const peer = connection.remotePeer.toString()
    if (this.outbound.has(peer)) return Promise.resolve()
    let opened = this.opening.get(peer)
    if (opened === undefined) {
      opened = this.openStream(peer, connection).finally(() => this.opening.delete(peer))
      this.opening.set(peer, opened)
    }
    return opened
  }

  /** A message for a peer that has no stream is dropped: the state machine is told of that loss in any case. */
  send(peer: string, message: WireMessage): void {
    const side = (ANSWERS.has(message.type) ? this.inbound : this.outbound).get(peer)
    if (side === undefined) return
    this.traffic.messagesSent++
    if (message.type === 'offer' && message.record) this.traffic.recordsSent++
    side.channel.send(message)
  }

  /** How many answers wait for a peer to read them. */
  answersQueued(peer: string): number {
    return this.inbound.get(peer)?.channel.queued ?? 0
  }

  private readonly onConnection = ({ detail }: CustomEvent<Connection>): void => this.tryOpen(detail)

  private tryOpen(connection: Connection): void {
    // In an application's node, many peers do not speak this protocol.
    this.open(connection).catch(() => {})
  }

  private async openStream(peer: string, connection: Connection): Promise<void> {
    const stream = await withDeadline(OPEN_TIMEOUT_MS, this.stopping.signal, (signal) =>
      connection.newStream(RECORDS_PROTOCOL, { signal, runOnLimitedConnection: true }),
    )
    if (this.stopping.signal.aborted) return stream.abort(this.stopping.signal.reason)
    this.attach(this.outbound, peer, stream, connection, () => this.listener.down(peer))
    this.listener.up(peer, connection)
  }

  private accept(stream: Stream, connection: Connection): void {
    const peer = connection.remotePeer.toString()
    const replaced = this.inbound.get(peer)
    replaced?.channel.close()
    // A peer that starts over on a new connection has restarted, and the old one is dead though it may look open.
    const ours = this.outbound.get(peer)
    if (replaced && ours && ours.connection !== connection) ours.channel.close()
    this.attach(this.inbound, peer, stream, connection, () => this.listener.gone(peer))
    this.tryOpen(connection)
  }

  private attach(
    sides: Map<string, Side>,
    peer: string,
    stream: Stream,
    connection: Connection,
    ended: () => void,
  ): void {
    const { traffic, listener } = this
    const [encoder, decoder] = [new FrameEncoder(), new FrameDecoder(shareName)]
    const codec = {
      maxFrameBytes: MAX_FRAME_BYTES,
      encode: encoder.encode.bind(encoder),
      decode: decoder.decode.bind(decoder),
    }
    const channel = new Channel<WireMessage>(stream, codec, {
      message: (message) => {
        // Questions come on the peer's stream, and answers on ours.
        if (ANSWERS.has(message.type) !== (sides === this.outbound)) return
        traffic.messagesReceived++
        if (message.type === 'offer' && message.record) traffic.recordsReceived++
        listener.message(peer, message, connection)
      },
      close: (error) => {
        sides.delete(peer)
        if (error) listener.fault(peer, error)
        ended()
      },
      sent: (bytes) => {
        traffic.bytesSent += bytes
      },
      received: (bytes) => {
        traffic.bytesReceived += bytes
      },
    })
    sides.set(peer, { channel, connection })
  }
}
