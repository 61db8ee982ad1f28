// libp2p's own monitor opens a stream for each ping, and writes to the peer store at both ends. A ping of yamux is one frame.
import type { StreamMuxerFactory } from '@libp2p/interface'
import type { yamux } from '@libp2p/yamux'
import { unref } from '#platform/util/runtime'

/** It is under the two minutes after which libp2p's TCP ends a silent connection. */
const PING_INTERVAL_MS = 90_000
/** One late answer ends a connection, so this allows for a busy event loop. */
const PING_TIMEOUT_MS = 40_000

type Yamux = ReturnType<ReturnType<typeof yamux>>

/** Pings each connection now and then, and ends one that does not answer. */
export function withKeepAlive(
  factory: Yamux,
  intervalMs = PING_INTERVAL_MS,
  timeoutMs = PING_TIMEOUT_MS,
): StreamMuxerFactory {
  const createStreamMuxer: StreamMuxerFactory['createStreamMuxer'] = (connection) => {
    const muxer = factory.createStreamMuxer(connection)
    const ping = (): unknown =>
      muxer.ping({ signal: AbortSignal.timeout(timeoutMs) }).catch((error) => connection.abort(error))
    const timer = unref(setInterval(ping, intervalMs))
    connection.addEventListener('close', () => clearInterval(timer))
    return muxer
  }
  return { protocol: factory.protocol, createStreamMuxer }
}
