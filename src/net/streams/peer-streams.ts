// The streams of the records protocol, one link for each peer.
//
// A link of version 2 is one stream, opened by whoever dialled. A link to a released peer is two: each side opens its
// own, asks on it, and is answered on it. That link is up once this peer's own stream is open, and ends with it.

import type { Connection, Stream } from '@libp2p/interface'
import { defer } from '#platform/util/runtime'
import { TrustmeshError } from '../../errors.js'
import { RELEASED_PROTOCOL } from '../../protocol/released/codec.js'
import { RECORDS_PROTOCOL } from '../../protocol/wire/codec.js'
import { sharedAbortController, withDeadline } from '../../util/deadline.js'
import type { ReputationComponents } from '../components.js'
import { isUsedByOthers, type Ownership, ownershipOf } from '../connections/ownership.js'
import { Admission, type AdmissionPolicy } from '../limits/admission.js'
import { countMessage, noTraffic, type Traffic } from '../traffic.js'
import { PeerStream, type StreamMessage, sizeOfMessage } from './peer-stream.js'
import { SharedNames } from './shared-names.js'
import { verifyRecords } from './verify-ahead.js'

export interface PeerStreamsListener {
  /** There is a link to a peer, in place of any earlier one. */
  up(peer: string, connection: Connection, isReleased: boolean): void
  down(peer: string): void
  /** A released peer's own stream has ended. */
  gone(peer: string): void
  /** There are two connections to a peer, and the link is on the other one. */
  spare(connection: Connection): void
  message(peer: string, message: StreamMessage, connection: Connection): void
  /** A stream was ended because of what arrived on it. */
  fault(peer: string, error: Error): void
}

const PROTOCOLS = [RECORDS_PROTOCOL, RELEASED_PROTOCOL]
const OPEN_TIMEOUT_MS = 20_000
/** A second stream within this time was opened at the same moment as the first. A later one means a restart. */
const CROSSING_MS = 5000
const ANSWERS = new Set<StreamMessage['type']>(['offer', 'reply'])

export class PeerStreams {
  readonly traffic: Traffic = noTraffic()
  readonly admission: Admission
  private readonly links = new Map<string, PeerStream>()
  /** Released peers' own streams. */
  private readonly asking = new Map<string, PeerStream>()
  private readonly opening = new Map<string, Promise<void>>()
  private readonly names = new SharedNames()
  private readonly ownership: Ownership
  private readonly stopping = sharedAbortController()

  constructor(
    private readonly components: ReputationComponents,
    node: AdmissionPolicy,
    private readonly listener: PeerStreamsListener,
  ) {
    this.ownership = ownershipOf(components)
    this.admission = new Admission(node, {
      users: () => [...this.links.values(), ...this.asking.values()],
      expel: (peer, error) => this.expel(peer, error),
    })
  }

  get peers(): IterableIterator<string> {
    return this.links.keys()
  }

  get size(): number {
    return this.links.size
  }

  has(peer: string): boolean {
    return this.links.has(peer)
  }

  connectionTo(peer: string): Connection | undefined {
    return this.links.get(peer)?.connection
  }

  /** When bytes last arrived from a peer, by `performance.now()`. */
  heardAt(peer: string): number {
    return Math.max(this.links.get(peer)?.heardAt ?? 0, this.asking.get(peer)?.heardAt ?? 0)
  }

  async start(): Promise<void> {
    const { registrar, events, connectionManager } = this.components
    // One each way, and room for its replacement.
    const options = { maxInboundStreams: 2, maxOutboundStreams: 2, runOnLimitedConnection: true }
    for (const protocol of PROTOCOLS)
      await registrar.handle(protocol, (stream, connection) => this.accept(stream, connection), options)
    events.addEventListener('connection:open', this.onConnection)
    for (const connection of connectionManager.getConnections()) this.tryOpen(connection)
  }

  async stop(): Promise<void> {
    this.stopping.abort()
    this.components.events.removeEventListener('connection:open', this.onConnection)
    for (const { framed } of [...this.links.values(), ...this.asking.values()]) framed.close()
    this.admission.memory.stop()
    for (const protocol of PROTOCOLS) await this.components.registrar.unhandle(protocol)
  }

  /** Resolves once there is a link to the connection's peer. A link through a relay moves to a direct connection. */
  open(connection: Connection): Promise<void> {
    const peer = connection.remotePeer.toString()
    const link = this.links.get(peer)
    if (link && (link.isReleased || link.connection.direct || !connection.direct)) return Promise.resolve()
    const refusal = this.admission.refusalOf(peer)
    if (refusal) return Promise.reject(refusal)
    let opened = this.opening.get(peer)
    if (opened === undefined) {
      opened = this.openStream(peer, connection).finally(() => this.opening.delete(peer))
      this.opening.set(peer, opened)
    }
    return opened
  }

  /** Ends a link, and leaves its connection open. */
  close(peer: string, error?: Error): void {
    this.links.get(peer)?.framed.close(error)
  }

  /** A message for a peer that has no stream is dropped: the state machine is told of that loss in any case. */
  send(peer: string, message: StreamMessage): void {
    const link = this.links.get(peer)
    const stream = link?.isReleased && ANSWERS.has(message.type) ? this.asking.get(peer) : link
    if (stream === undefined) return
    countMessage(this.traffic, 'Sent', message)
    stream.framed.send(message)
    const bulk = sizeOfMessage(message)
    if (bulk > 0) this.admission.memory.note(bulk)
  }

  /** Ends a peer's streams, and those of their connections that are trustmesh's to end. */
  private expel(peer: string, error: Error): void {
    for (const stream of [this.asking.get(peer), this.links.get(peer)]) {
      stream?.framed.close(error)
      if (stream === undefined || !this.ownership.mayAbort(stream.connection)) continue
      if (this.admission.refusalOf(peer) || !isUsedByOthers(stream.connection)) stream.connection.abort(error)
    }
  }

  private readonly onConnection = ({ detail: connection }: CustomEvent<Connection>): void => {
    const peer = connection.remotePeer.toString()
    const refusal = this.admission.refusalOf(peer)
    // Whoever announces a new connection is still setting it up.
    if (refusal && this.ownership.ownsNode) defer(() => connection.abort(refusal))
    else if (connection.direction === 'outbound' && !this.ownership.lookupDials.has(peer)) this.tryOpen(connection)
  }

  private tryOpen(connection: Connection): void {
    if (!this.ownership.maySpend(connection)) return
    // In an application's node, many peers do not speak this protocol.
    this.open(connection).catch(() => {})
  }

  private async openStream(peer: string, connection: Connection): Promise<void> {
    const stream = await withDeadline(OPEN_TIMEOUT_MS, this.stopping.signal, (signal) =>
      connection.newStream(PROTOCOLS, { signal, runOnLimitedConnection: true }),
    )
    const refusal = this.stopping.signal.reason ?? this.admission.refusalOf(peer)
    if (refusal) stream.abort(refusal)
    else this.link(peer, stream, connection)
  }

  private accept(stream: Stream, connection: Connection): void {
    const peer = connection.remotePeer.toString()
    // On a limited connection, it is for whoever dialled to say what the bytes are spent on.
    const isReserved = connection.direction === 'outbound' && !this.ownership.maySpend(connection)
    if (isReserved || this.admission.refusalOf(peer) || !this.admission.allows(peer, 'streams')) {
      stream.abort(new TrustmeshError('LIMIT_EXCEEDED', 'The peer is refused for now'))
    } else if (stream.protocol === RECORDS_PROTOCOL) this.link(peer, stream, connection)
    else this.acceptReleased(peer, stream, connection)
  }

  private acceptReleased(peer: string, stream: Stream, connection: Connection): void {
    const [replaced, link] = [this.asking.get(peer), this.links.get(peer)]
    replaced?.framed.close()
    // A peer that starts over on a new connection has restarted, and the old one is dead though it may look open.
    if (link && (!link.isReleased || (replaced && link.connection !== connection))) link.framed.close()
    this.attach(this.asking, peer, stream, connection, () => this.listener.gone(peer), this.open(connection))
  }

  /** Whether a new stream is kept in place of a live link. Undefined where the peer has started over, and it must be. */
  private prevails(stream: Stream, connection: Connection, earlier: PeerStream): boolean | undefined {
    if (earlier.isReleased) return undefined
    if (connection.direct && !earlier.connection.direct) return true
    const isOutbound = stream.direction === 'outbound'
    if (earlier.isOutbound === isOutbound || performance.now() - earlier.openedAt >= CROSSING_MS) return undefined
    // Both ends keep the direct one, or else the stream that the lower id opened.
    return (
      connection.direct === earlier.connection.direct && isOutbound === this.components.peerId.toString() < earlier.peer
    )
  }

  private link(peer: string, stream: Stream, connection: Connection): void {
    const earlier = this.links.get(peer)
    const isKept = earlier && this.prevails(stream, connection, earlier)
    if (earlier && isKept !== undefined && earlier.connection !== connection)
      this.listener.spare(isKept ? earlier.connection : connection)
    if (isKept === false) {
      stream.abort(new Error('There is a link already'))
      return
    }
    this.links.delete(peer)
    earlier?.framed.close()
    const link = this.attach(this.links, peer, stream, connection, () => {
      this.asking.get(peer)?.framed.close()
      this.listener.down(peer)
    })
    this.listener.up(peer, connection, link.isReleased)
  }

  /** @param linked Nothing is read before this has resolved. */
  private attach(
    streams: Map<string, PeerStream>,
    peer: string,
    stream: Stream,
    connection: Connection,
    ended: () => void,
    linked?: Promise<void>,
  ): PeerStream {
    const { traffic, listener, admission } = this
    const sharer = (): ((name: string) => string) => {
      const mayAdd = admission.isReliedOn(peer)
      return (name) => this.names.share(name, mayAdd)
    }
    const attached: PeerStream = new PeerStream(peer, connection, stream, sharer, {
      async prepare(messages) {
        await linked
        await admission.pace(peer, messages)
        await Promise.all(messages.map((message) => 'records' in message && verifyRecords(message)))
      },
      message: (message) => {
        // A released peer's questions come on its own stream, and its answers on this peer's.
        if (attached.isReleased && ANSWERS.has(message.type) !== attached.isOutbound) return
        countMessage(traffic, 'Received', message)
        if (admission.admits(attached, message)) listener.message(peer, message, connection)
        else if (message.type === 'subscribe')
          this.send(peer, { type: 'offer', id: message.id, version: 1, sequence: 0, distance: 0 })
      },
      close(error) {
        if (error) listener.fault(peer, error)
        if (streams.get(peer) !== attached) return
        streams.delete(peer)
        ended()
      },
      sent(bytes) {
        traffic.bytesSent += bytes
        admission.memory.note(bytes)
      },
      received(bytes) {
        attached.heardAt = performance.now()
        traffic.bytesReceived += bytes
        admission.memory.note(bytes)
      },
      expects: (bytes) => admission.memory.note(bytes),
      slicer: () => admission.slicerOf(peer),
    })
    linked?.catch((error) => attached.framed.close(error))
    streams.set(peer, attached)
    return attached
  }
}
