import type { Connection, Stream } from '@libp2p/interface'
import { bulkOf, FrameDecoder, FrameEncoder, MAX_FRAME_BYTES, type WireMessage } from '../../protocol/wire/codec.js'
import type { MemoryUser } from '../limits/memory-budget.js'
import { FramedStream, type FrameListener } from './framed-stream.js'
import { shareName } from './shared-names.js'

/** One stream of the records protocol, and all that is kept because of it. */
export class PeerStream implements MemoryUser {
  readonly framed: FramedStream<WireMessage>
  private readonly encoder = new FrameEncoder()
  private readonly decoder: FrameDecoder
  /** What the state machine keeps for each of the peer's subscriptions. */
  private readonly subscriptions = new Map<number, number>()
  private subscriptionsBytes = 0

  constructor(
    readonly peer: string,
    readonly connection: Connection,
    stream: Stream,
    isReliedOn: () => boolean,
    listener: FrameListener<WireMessage>,
  ) {
    let mayShare = false
    this.decoder = new FrameDecoder((name) => shareName(name, mayShare))
    const decode = (frame: Uint8Array): WireMessage[] => {
      mayShare = isReliedOn()
      return this.decoder.decode(frame)
    }
    const encode = (queue: Set<WireMessage>): Uint8Array[] => this.encoder.encode(queue)
    this.framed = new FramedStream(stream, { maxFrameBytes: MAX_FRAME_BYTES, encode, decode, bulkOf }, listener)
  }

  get sizeBytes(): number {
    return this.framed.sizeBytes + this.encoder.sizeBytes + this.decoder.sizeBytes + this.subscriptionsBytes
  }

  slim(): void {
    this.encoder.forgetNames()
  }

  hasSubscription(id: number): boolean {
    return this.subscriptions.has(id)
  }

  addSubscription(id: number, sizeBytes: number): void {
    this.subscriptions.set(id, sizeBytes)
    this.subscriptionsBytes += sizeBytes
  }

  removeSubscription(id: number): void {
    this.subscriptionsBytes -= this.subscriptions.get(id) ?? 0
    this.subscriptions.delete(id)
  }
}
