import { encodingLength } from 'uint8-varint'
import { FrameEncoder, type WireMessage } from '../../protocol/wire/codec.js'
import type { Message } from '../../protocol/wire/messages.js'

export interface Traffic {
  messagesSent: number
  bytesSent: number
  bytesReceived: number
}

export function noTraffic(): Traffic {
  return { messagesSent: 0, bytesSent: 0, bytesReceived: 0 }
}

/** Sizes one direction of one stream. */
export interface Sizer {
  /** The bytes of the frames that carry these messages, with their length prefixes. */
  sizeOf(messages: readonly Message[]): number
}

export function withLength(sizeBytes: number): number {
  return encodingLength(sizeBytes) + sizeBytes
}

/** Runs the daemon's encoder. */
export class CodecSizer implements Sizer {
  private readonly encoder = new FrameEncoder()

  sizeOf(messages: readonly Message[]): number {
    let sizeBytes = 0
    for (const queue = new Set<WireMessage>(messages); queue.size > 0; ) {
      for (const frame of this.encoder.encode(queue)) sizeBytes += withLength(frame.length)
    }
    return sizeBytes
  }
}

export interface MeteredStream {
  readonly sizer: Sizer
  readonly from: Traffic
  readonly to: Traffic
}

/** Counts bytes on the wire. What a peer writes to a stream at one instant shares frames, as it does in the daemon. */
export class Meter {
  private readonly unsent = new Map<MeteredStream, Message[]>()
  private writtenAt = 0
  private bytes = 0

  constructor(private readonly createSizer: () => Sizer) {}

  open(from: Traffic, to: Traffic): MeteredStream {
    return { sizer: this.createSizer(), from, to }
  }

  write(stream: MeteredStream, message: Message, now: number): void {
    if (now !== this.writtenAt) this.flush()
    this.writtenAt = now
    const queue = this.unsent.get(stream)
    if (queue) queue.push(message)
    else this.unsent.set(stream, [message])
  }

  /** Brings every peer's count up to date, and returns the total. */
  flush(): number {
    for (const [{ sizer, from, to }, messages] of this.unsent) {
      const sizeBytes = sizer.sizeOf(messages)
      from.bytesSent += sizeBytes
      to.bytesReceived += sizeBytes
      this.bytes += sizeBytes
    }
    this.unsent.clear()
    return this.bytes
  }
}
