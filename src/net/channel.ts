import { setImmediate as nextTurn } from 'node:timers/promises'
import type { Stream } from '@libp2p/interface'
import * as lp from 'it-length-prefixed'
import { pipe } from 'it-pipe'
import type { Uint8ArrayList } from 'uint8arraylist'
import { TrustmeshError } from '../errors.js'

export interface ChannelCodec<Message> {
  readonly maxFrameBytes: number
  /** Takes at least one message off the queue. Encoding waits until the stream has room, so a queue holds no bytes. */
  encode(queue: Set<Message>): Uint8Array[]
  decode(frame: Uint8Array): Message[]
}

export interface ChannelListener<Message> {
  message(message: Message): void
  /** Called once. A failure of `message` or of the codec ends the channel too. */
  close(error: Error | undefined): void
  sent(bytes: number): void
  received(bytes: number): void
}

/** Room for an offer on each of a peer's subscriptions, and then some. */
const MAX_QUEUED_MESSAGES = 400_000
/** A reader that takes nothing for this long is dropped. */
const STALL_TIMEOUT_MS = 60_000
/** Reading stops once this much is waiting to be handled. */
const MAX_BACKLOG_BYTES = 512 * 1024
/** Above yamux's largest default window, all of which may arrive after a pause. */
const READ_BUFFER_BYTES = 17 * 1024 * 1024
/** Reading gives way to other work this often. */
const TURN_MS = 4

/** Length-prefixed frames on a libp2p stream, with back-pressure both ways. */
export class Channel<Message> {
  /** A set, so that a message which is sent again while it still waits is sent once. */
  private readonly queue = new Set<Message>()
  private isFlushDue = false
  private stallTimer: NodeJS.Timeout | undefined
  private backlogBytes = 0
  private closed = false

  constructor(
    readonly stream: Stream,
    private readonly codec: ChannelCodec<Message>,
    private readonly listener: ChannelListener<Message>,
  ) {
    stream.maxReadBufferLength = Math.max(stream.maxReadBufferLength, READ_BUFFER_BYTES)
    stream.addEventListener('drain', () => {
      clearTimeout(this.stallTimer)
      this.stallTimer = undefined
      this.scheduleFlush()
    })
    stream.addEventListener('message', ({ data }) => {
      this.backlogBytes += data.byteLength
      if (this.backlogBytes > MAX_BACKLOG_BYTES && stream.readStatus === 'readable') stream.pause()
    })
    stream.addEventListener('close', ({ error }) => queueMicrotask(() => this.close(error)))
    this.read().then(
      () => this.close(),
      (error) => this.close(error),
    )
  }

  get queued(): number {
    return this.queue.size
  }

  send(message: Message): void {
    if (this.closed) return
    this.queue.add(message)
    this.scheduleFlush()
  }

  close(error?: Error): void {
    if (this.closed) return
    this.closed = true
    this.queue.clear()
    clearTimeout(this.stallTimer)
    // A graceful close would wait for a peer that may never read. Messages are state, so none need be delivered.
    this.stream.abort(error ?? new Error('The channel is closed'))
    this.listener.close(error)
  }

  private scheduleFlush(): void {
    if (this.isFlushDue) return
    this.isFlushDue = true
    setImmediate(() => {
      this.isFlushDue = false
      try {
        this.flush()
      } catch (error) {
        this.close(error as Error)
      }
    })
  }

  private flush(): void {
    const { queue, stream } = this
    const endsAt = performance.now() + TURN_MS
    while (queue.size > 0 && !stream.writableNeedsDrain) {
      for (const frame of this.codec.encode(queue)) {
        const prefixed = lp.encode.single(frame).subarray()
        this.listener.sent(prefixed.length)
        stream.send(prefixed)
      }
      if (performance.now() > endsAt) break
    }
    if (queue.size > MAX_QUEUED_MESSAGES)
      throw new TrustmeshError('LIMIT_EXCEEDED', 'The peer asks for more than it reads')
    if (this.closed) return
    if (stream.writableNeedsDrain) {
      this.stallTimer ??= setTimeout(() => this.close(new Error('The peer has stopped reading')), STALL_TIMEOUT_MS)
    } else if (queue.size > 0) this.scheduleFlush()
  }

  private async *metered(
    chunks: AsyncIterable<Uint8Array | Uint8ArrayList>,
  ): AsyncIterable<Uint8Array | Uint8ArrayList> {
    for await (const chunk of chunks) {
      const size = chunk.byteLength
      this.listener.received(size)
      yield chunk
      this.backlogBytes -= size
      if (this.backlogBytes <= 0 && this.stream.readStatus === 'paused') this.stream.resume()
    }
  }

  private read(): Promise<void> {
    return pipe(
      this.stream,
      (chunks) => this.metered(chunks),
      (chunks) => lp.decode(chunks, { maxDataLength: this.codec.maxFrameBytes }),
      async (frames) => {
        let workMs = 0
        for await (const frame of frames) {
          let startedAt = performance.now() - workMs
          for (const message of this.codec.decode(frame.subarray())) {
            if (this.closed) return
            this.listener.message(message)
            if (performance.now() - startedAt < TURN_MS) continue
            await nextTurn()
            startedAt = performance.now()
          }
          workMs = performance.now() - startedAt
        }
      },
    )
  }
}
