import type { Connection, Stream } from '@libp2p/interface'
import { TrustmeshError } from '../../errors.js'
import { bulkOf, RECORDS_PROTOCOL, type WireMessage } from '../../protocol/wire/codec.js'
import { sharedAbortController, withDeadline } from '../../util/deadline.js'
import type { ReputationComponents } from '../components.js'
import { isUsedByOthers } from '../connections/connection-pruner.js'
import { Admission, type AdmissionPolicy } from '../limits/admission.js'
import type { Traffic } from '../traffic.js'
import { PeerStream } from './peer-stream.js'

export interface PeerStreamsListener {
  /** This peer's own stream to another is open, or is no longer. */
  up(peer: string, connection: Connection): void
  down(peer: string): void
  /** Another peer's stream to this one has ended. */
  gone(peer: string): void
  message(peer: string, message: WireMessage, connection: Connection): void
  /** A stream was ended because of what arrived on it. */
  fault(peer: string, error: Error): void
}

const OPEN_TIMEOUT_MS = 20_000
const ANSWERS = new Set<WireMessage['type']>(['offer', 'reply'])

/** The refusal of a subscription: there is nothing to be had here. */
function emptyOffer(id: number): WireMessage {
  return { type: 'offer', id, version: 1, sequence: 0, distance: 0 }
}

/**
 * The streams of the records protocol. Each peer opens its own to the other, asks on it, and is answered on it.
 * So two peers that connect at the same moment have nothing to agree on.
 */
export class PeerStreams {
  readonly traffic: Traffic = {
    messagesSent: 0,
    messagesReceived: 0,
    bytesSent: 0,
    bytesReceived: 0,
    recordsSent: 0,
    recordsReceived: 0,
  }
  readonly admission: Admission
  private readonly outbound = new Map<string, PeerStream>()
  private readonly inbound = new Map<string, PeerStream>()
  private readonly opening = new Map<string, Promise<void>>()
  private readonly stopping = sharedAbortController()

  constructor(
    private readonly components: ReputationComponents,
    node: AdmissionPolicy,
    private readonly listener: PeerStreamsListener,
  ) {
    this.admission = new Admission(node, {
      users: () => [...this.outbound.values(), ...this.inbound.values()],
      expel: (peer, error) => this.expel(peer, error),
    })
  }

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
    for (const { framed } of [...this.outbound.values(), ...this.inbound.values()]) framed.close()
    this.admission.memory.stop()
    await this.components.registrar.unhandle(RECORDS_PROTOCOL)
  }

  /** Resolves once there is a link to the connection's peer. */
  open(connection: Connection): Promise<void> {
    const peer = connection.remotePeer.toString()
    if (this.outbound.has(peer)) return Promise.resolve()
    const refusal = this.admission.refusalOf(peer)
    if (refusal) {
      // Whoever announces a new connection is still setting it up.
      setImmediate(() => connection.abort(refusal))
      return Promise.reject(refusal)
    }
    let opened = this.opening.get(peer)
    if (opened === undefined) {
      opened = this.openStream(peer, connection).finally(() => this.opening.delete(peer))
      this.opening.set(peer, opened)
    }
    return opened
  }

  /** A message for a peer that has no stream is dropped: the state machine is told of that loss in any case. */
  send(peer: string, message: WireMessage): void {
    const peerStream = (ANSWERS.has(message.type) ? this.inbound : this.outbound).get(peer)
    if (peerStream === undefined) return
    this.traffic.messagesSent++
    if (message.type === 'offer' && message.record) this.traffic.recordsSent++
    peerStream.framed.send(message)
    const bulk = bulkOf(message)
    if (bulk > 0) this.admission.memory.note(bulk)
  }

  /** Ends a peer's streams and their connections. Only a ban takes a connection that the application uses too. */
  private expel(peer: string, error: Error): void {
    for (const peerStream of [this.inbound.get(peer), this.outbound.get(peer)]) {
      peerStream?.framed.close(error)
      if (peerStream && (this.admission.refusalOf(peer) || !isUsedByOthers(peerStream.connection)))
        peerStream.connection.abort(error)
    }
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
    const refusal = this.stopping.signal.reason ?? this.admission.refusalOf(peer)
    if (refusal) return stream.abort(refusal)
    this.attach(this.outbound, peer, stream, connection, () => this.listener.down(peer))
    this.listener.up(peer, connection)
  }

  private accept(stream: Stream, connection: Connection): void {
    const peer = connection.remotePeer.toString()
    if (this.admission.refusalOf(peer) || !this.admission.allows(peer, 'streams')) {
      stream.abort(new TrustmeshError('LIMIT_EXCEEDED', 'The peer is refused for now'))
      return
    }
    const replaced = this.inbound.get(peer)
    replaced?.framed.close()
    // A peer that starts over on a new connection has restarted, and the old one is dead though it may look open.
    const ours = this.outbound.get(peer)
    if (replaced && ours && ours.connection !== connection) ours.framed.close()
    this.attach(this.inbound, peer, stream, connection, () => this.listener.gone(peer))
    this.tryOpen(connection)
  }

  private attach(
    peerStreams: Map<string, PeerStream>,
    peer: string,
    stream: Stream,
    connection: Connection,
    ended: () => void,
  ): void {
    const { traffic, listener, admission } = this
    const peerStream: PeerStream = new PeerStream(peer, connection, stream, () => admission.isReliedOn(peer), {
      message: (message) => {
        // Questions come on the peer's stream, and answers on ours.
        if (ANSWERS.has(message.type) !== (peerStreams === this.outbound)) return
        traffic.messagesReceived++
        if (message.type === 'offer' && message.record) traffic.recordsReceived++
        if (admission.admits(peerStream, message)) listener.message(peer, message, connection)
        else if (message.type === 'subscribe') this.send(peer, emptyOffer(message.id))
      },
      close: (error) => {
        peerStreams.delete(peer)
        if (error) listener.fault(peer, error)
        ended()
      },
      sent: (bytes) => {
        traffic.bytesSent += bytes
        admission.memory.note(bytes)
      },
      received: (bytes) => {
        traffic.bytesReceived += bytes
        admission.memory.note(bytes)
      },
      slicer: () => admission.slicerOf(peer),
    })
    peerStreams.set(peer, peerStream)
  }
}
