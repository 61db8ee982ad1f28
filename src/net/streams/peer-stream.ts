import type { Connection, Stream } from '@libp2p/interface'
import {
  RELEASED_PROTOCOL,
  ReleasedDecoder,
  ReleasedEncoder,
  type ReleasedWireMessage,
} from '../../protocol/released/codec.js'
import { isReleasedMessage } from '../../protocol/released/messages.js'
import { bulkOf, FrameDecoder, FrameEncoder, type WireMessage } from '../../protocol/wire/codec.js'
import { MAX_FRAME_BYTES } from '../../protocol/wire/frame.js'
import type { MemoryUser } from '../limits/memory-budget.js'
import { FramedStream, type FrameListener } from './framed-stream.js'

/** A message of either version of the protocol. */
export type StreamMessage = WireMessage | ReleasedWireMessage

interface Encoder {
  readonly sizeBytes: number
  encode(queue: Set<StreamMessage>): Uint8Array[]
  forgetNames(): void
}

/** What a released peer's subscription keeps in the state machine. */
export const SUBSCRIPTION_BYTES = 1000

export function sizeOfMessage(message: StreamMessage): number {
  return isReleasedMessage(message) ? 0 : bulkOf(message)
}

/** One stream of the records protocol, and all that is kept because of it. */
export class PeerStream implements MemoryUser {
  readonly framed: FramedStream<StreamMessage>
  readonly isReleased: boolean
  readonly isOutbound: boolean
  readonly openedAt = performance.now()
  /** When bytes last arrived. */
  heardAt = this.openedAt
  /** The ids of a released peer's subscriptions. */
  readonly subscriptions = new Set<number>()
  private readonly encoder: Encoder
  private readonly decoder: FrameDecoder | ReleasedDecoder

  /** @param sharer Gives the function that shares the names of one frame. */
  constructor(
    readonly peer: string,
    readonly connection: Connection,
    stream: Stream,
    sharer: () => (name: string) => string,
    listener: FrameListener<StreamMessage>,
  ) {
    this.isReleased = stream.protocol === RELEASED_PROTOCOL
    this.isOutbound = stream.direction === 'outbound'
    let share = sharer()
    this.encoder = this.isReleased ? new ReleasedEncoder() : new FrameEncoder()
    this.decoder = new (this.isReleased ? ReleasedDecoder : FrameDecoder)((name) => share(name))
    const decode = (frame: Uint8Array): StreamMessage[] => {
      share = sharer()
      return this.decoder.decode(frame)
    }
    const encode = (queue: Set<StreamMessage>): Uint8Array[] => this.encoder.encode(queue)
    this.framed = new FramedStream(
      stream,
      { maxFrameBytes: MAX_FRAME_BYTES, encode, decode, bulkOf: sizeOfMessage },
      listener,
    )
  }

  get sizeBytes(): number {
    const tables = this.encoder.sizeBytes + this.decoder.sizeBytes
    return this.framed.sizeBytes + tables + SUBSCRIPTION_BYTES * this.subscriptions.size
  }

  slim(): void {
    this.encoder.forgetNames()
  }
}
