import type { ServerResponse } from 'node:http'
import type { FastifyReply } from 'fastify'
import { TrustmeshError } from '../errors.js'
import type { Reputation } from '../service/interface.js'

const EVENTS = [
  'scores:change',
  'ratings:change',
  'pins:change',
  'names:change',
  'peers:change',
  'record:drop',
  'task:fail',
] as const
const MAX_STREAMS = 256
/** A reader that falls this far behind is cut off. It can connect again and read the present state. */
const MAX_BUFFERED_BYTES = 1024 * 1024
/** Proxies commonly close a connection after 30 or 60 idle seconds. */
const HEARTBEAT_MS = 25_000

/** Passes a node's events on to the open server-sent event streams. */
export class EventStreams {
  private readonly node: Reputation
  /** The topic that each stream is limited to. */
  private readonly streams = new Map<ServerResponse, string | undefined>()
  private readonly heartbeat = setInterval(() => this.send(':\n\n'), HEARTBEAT_MS).unref()

  constructor(node: Reputation) {
    this.node = node
    for (const type of EVENTS) node.addEventListener(type, this.forward)
  }

  get size(): number {
    return this.streams.size
  }

  open(reply: FastifyReply, topic: string | undefined): void {
    if (this.size >= MAX_STREAMS) {
      throw new TrustmeshError('LIMIT_EXCEEDED', `${MAX_STREAMS} event streams are open already, which is the limit`)
    }
    const stream = reply.hijack().raw
    if (stream.destroyed) return
    stream.writeHead(200, {
      'content-type': 'text/event-stream',
      'cache-control': 'no-store',
      'x-accel-buffering': 'no',
      connection: 'close',
    })
    stream.write('retry: 1000\n\n')
    this.streams.set(stream, topic)
    stream.once('close', () => this.streams.delete(stream))
  }

  close(): void {
    clearInterval(this.heartbeat)
    for (const type of EVENTS) this.node.removeEventListener(type, this.forward)
    for (const stream of this.streams.keys()) stream.end()
    this.streams.clear()
  }

  private readonly forward = ({ type, detail }: CustomEvent): void => {
    if (this.size === 0) return
    const data = detail instanceof Error ? { message: detail.message } : detail
    this.send(`event: ${type}\ndata: ${JSON.stringify(data)}\n\n`, data.topic)
  }

  private send(text: string, topic?: string): void {
    for (const [stream, wanted] of this.streams) {
      if (topic !== undefined && wanted !== undefined && topic !== wanted) continue
      if (stream.writableLength > MAX_BUFFERED_BYTES) stream.destroy()
      else stream.write(text)
    }
  }
}
