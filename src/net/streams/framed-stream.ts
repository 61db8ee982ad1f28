import type { Stream } from '@libp2p/interface'
import * as lp from 'it-length-prefixed'
import { pipe } from 'it-pipe'
import { encodingLength } from 'uint8-varint'
import type { Uint8ArrayList } from 'uint8arraylist'
import { defer } from '#platform/util/runtime'
import { TrustmeshError } from '../../errors.js'
import { TimeSlicer } from '../../util/time-slicer.js'

export interface FrameCodec<Message> {
  readonly maxFrameBytes: number
  /** Takes at least one message off the queue. Encoding waits until the stream has room, so a queue holds no bytes. */
  encode(queue: Set<Message>): Uint8Array[]
  decode(frame: Uint8Array): Message[]
  /** The memory that a waiting message keeps, where that is much more than its place in a queue. */
  bulkOf?(message: Message): number
}

export interface FrameListener<Message> {
  /** Work to finish before a frame's messages are handled. The stream is not read meanwhile. */
  prepare?(messages: Message[]): Promise<void> | undefined
  message(message: Message): void
  /** Called once. A failure of `message` or of the codec ends the channel too. */
  close(error: Error | undefined): void
  sent(bytes: number): void
  received(bytes: number): void
  /** A frame of this length has begun. */
  expects?(bytes: number): void
  /** Turns to share with other channels, in place of its own. */
  slicer?(): TimeSlicer | undefined
}

/** Room for an offer on each of a released peer's subscriptions, and then some. */
export const MAX_QUEUED_MESSAGES = 400_000
/** A reader that takes nothing for this long is dropped. */
export const STALL_TIMEOUT_MS = 60_000
/** So is one that reads so slowly that a message waits this long. Waiting offers keep replaced records alive. */
export const MAX_QUEUE_WAIT_MS = 300_000
/** Reading stops once this much is waiting to be handled. */
export const MAX_BACKLOG_BYTES = 128 * 1024
/** Above yamux's largest default window, all of which may arrive after a pause. */
const READ_BUFFER_BYTES = 17 * 1024 * 1024
/** What a waiting message costs, and a piece of a frame beyond its bytes. */
const MESSAGE_BYTES = 128
const PIECE_BYTES = 256
/** A byte of a frame can name a subject, which takes this many in a decoded list. */
const DECODED_BYTES_PER_BYTE = 8

/** Length-prefixed frames on a libp2p stream, with back-pressure both ways. */
export class FramedStream<Message> {
  /** A set, so that a message which is sent again while it still waits is sent once. */
  private readonly queue = new Set<Message>()
  private readonly bulky = new Map<Message, number>()
  private readonly ownSlicer = new TimeSlicer()
  private newest: Message | undefined
  private isFlushDue = false
  private stallTimer: NodeJS.Timeout | undefined
  private waitTimer: NodeJS.Timeout | undefined
  /** What has arrived is first backlog, then part of an incomplete frame, then decoded. */
  private backlogBytes = 0
  private unframedBytes = 0
  /** The length of the frame being read. It counts at once, so that one which will not fit is not read first. */
  private frameBytes = 0
  private pieces = 0
  private decodedBytes = 0
  private isResuming = false
  private isClosed = false

  constructor(
    readonly stream: Stream,
    private readonly codec: FrameCodec<Message>,
    private readonly listener: FrameListener<Message>,
  ) {
    stream.maxReadBufferLength = Math.max(stream.maxReadBufferLength, READ_BUFFER_BYTES)
    stream.addEventListener('drain', () => {
      clearTimeout(this.stallTimer)
      this.stallTimer = undefined
      this.scheduleFlush()
    })
    stream.addEventListener('message', ({ data }) => {
      this.backlogBytes += data.byteLength + PIECE_BYTES
      if (!this.isResuming) this.pauseIfBehind()
    })
    stream.addEventListener('close', ({ error }) => queueMicrotask(() => this.close(error)))
    this.read().then(
      () => this.close(),
      (error) => this.close(error),
    )
  }

  get closed(): boolean {
    return this.isClosed
  }

  get queued(): number {
    return this.queue.size
  }

  /** About how much memory waits here, to be handled or to be read by the peer. */
  get sizeBytes(): number {
    const { readBufferLength, writeBufferLength } = this.stream
    const arrived =
      this.backlogBytes + Math.max(this.unframedBytes, this.frameBytes) + this.pieces * PIECE_BYTES + this.decodedBytes
    let bytes = readBufferLength + arrived + writeBufferLength + this.queue.size * MESSAGE_BYTES
    for (const bulk of this.bulky.values()) bytes += bulk
    return bytes
  }

  send(message: Message): void {
    if (this.closed) return
    this.queue.add(message)
    this.newest = message
    const bulk = this.codec.bulkOf?.(message)
    if (bulk) this.bulky.set(message, bulk)
    this.scheduleFlush()
  }

  close(error?: Error): void {
    if (this.closed) return
    this.isClosed = true
    this.queue.clear()
    this.bulky.clear()
    clearTimeout(this.stallTimer)
    clearTimeout(this.waitTimer)
    // A graceful close would wait for a peer that may never read. Messages are state, so none need be delivered.
    this.stream.abort(error ?? new Error('The channel is closed'))
    this.listener.close(error)
  }

  private get slicer(): TimeSlicer {
    return this.listener.slicer?.() ?? this.ownSlicer
  }

  private scheduleFlush(): void {
    if (this.isFlushDue) return
    this.isFlushDue = true
    defer(() => this.slicer.run((endsAt) => this.flush(endsAt)).catch((error) => this.close(error)))
  }

  private flush(endsAt: number): void {
    const { queue, stream } = this
    this.isFlushDue = false
    while (queue.size > 0 && !stream.writableNeedsDrain) {
      let bytes = 0
      for (const frame of this.codec.encode(queue)) {
        const prefixed = lp.encode.single(frame).subarray()
        bytes += prefixed.length
        stream.send(prefixed)
      }
      for (const message of this.bulky.keys()) {
        if (queue.has(message)) break
        this.bulky.delete(message)
      }
      this.listener.sent(bytes)
      if (performance.now() > endsAt) break
    }
    if (queue.size > MAX_QUEUED_MESSAGES)
      throw new TrustmeshError('LIMIT_EXCEEDED', 'The peer asks for more than it reads')
    if (this.closed) return
    if (stream.writableNeedsDrain) this.watchReader()
    else if (queue.size > 0) this.scheduleFlush()
    if (queue.size > 0) return
    clearTimeout(this.waitTimer)
    this.waitTimer = this.newest = undefined
  }

  private watchReader(): void {
    const giveUp = (reason: string): void => this.close(new TrustmeshError('LIMIT_EXCEEDED', reason))
    const { newest } = this
    this.stallTimer ??= setTimeout(() => giveUp('The peer has stopped reading'), STALL_TIMEOUT_MS)
    this.waitTimer ??= setTimeout(() => {
      this.waitTimer = undefined
      if (this.queue.has(newest as Message)) giveUp('The peer reads too slowly')
    }, MAX_QUEUE_WAIT_MS)
  }

  private pauseIfBehind(): void {
    if (this.backlogBytes > MAX_BACKLOG_BYTES && this.stream.readStatus === 'readable') this.stream.pause()
  }

  private resume(): void {
    // Resuming hands over what was buffered and only then tells the muxer, which would undo a pause made meanwhile.
    this.isResuming = true
    this.stream.resume()
    this.isResuming = false
    this.pauseIfBehind()
  }

  private async *metered(chunks: AsyncIterable<Uint8Array | Uint8ArrayList>): AsyncIterable<Uint8Array> {
    for await (const chunk of chunks) {
      const size = chunk.byteLength
      this.backlogBytes -= size + PIECE_BYTES
      this.unframedBytes += size
      this.pieces++
      this.listener.received(size)
      if (this.closed) return
      // A small piece may be a view of a large packet, which an incomplete frame would keep alive.
      const piece = chunk.subarray()
      yield piece.buffer.byteLength > size + PIECE_BYTES ? new Uint8Array(piece) : piece
      if (this.backlogBytes <= 0 && this.stream.readStatus === 'paused') this.resume()
    }
  }

  private expect(frameBytes: number): void {
    this.frameBytes = frameBytes
    this.listener.expects?.(frameBytes)
  }

  private read(): Promise<void> {
    return pipe(
      this.stream,
      (chunks) => this.metered(chunks),
      (chunks) =>
        lp.decode(chunks, { maxDataLength: this.codec.maxFrameBytes, onLength: (length) => this.expect(length) }),
      async (frames) => {
        for await (const frame of frames) {
          await this.handle(frame)
          if (this.closed) return
          this.unframedBytes -= encodingLength(frame.byteLength) + frame.byteLength
          this.pieces = this.frameBytes = this.decodedBytes = 0
        }
      },
    )
  }

  private async handle(frame: Uint8ArrayList): Promise<void> {
    let messages: Message[] = []
    let next = 0
    await this.slicer.run(() => {
      if (!this.closed) messages = this.codec.decode(frame.subarray())
    })
    this.decodedBytes = messages.reduce(
      (bytes, message) => bytes + MESSAGE_BYTES + (this.codec.bulkOf?.(message) ?? 0),
      frame.byteLength * DECODED_BYTES_PER_BYTE,
    )
    await this.listener.prepare?.(messages)
    const work = (endsAt: number): void => {
      while (next < messages.length && !this.closed) {
        this.listener.message(messages[next++])
        if (performance.now() > endsAt) break
      }
    }
    while (next < messages.length && !this.closed) await this.slicer.run(work)
  }
}
