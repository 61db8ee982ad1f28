// Limits on the streams that libp2p's own protocols accept, where its defaults would let a stranger take much memory.
import type {
  Connection,
  Libp2pEvents,
  Stream,
  StreamMessageEvent,
  StreamMuxer,
  StreamMuxerFactory,
  TypedEventTarget,
} from '@libp2p/interface'
import type { Registrar } from '@libp2p/interface-internal'
import { TrustmeshError } from '../../errors.js'
import { TokenBucket } from '../../util/token-bucket.js'

/** The rate of DHT requests on one connection, in bytes. A request has 50 to a few hundred. The limit is a guess. */
export const DHT_RATE = { burst: 256 * 1024, perSecond: 32 * 1024 }
/** The same for all connections together, since anyone can open more. kad-dht keeps 10 kB of a request for ten seconds. */
export const TOTAL_DHT_RATE = { burst: 512 * 1024, perSecond: 64 * 1024 }
/** The bytes charged for opening a stream, and on top of each piece of data. */
const DHT_OVERHEAD_BYTES = 256
const MAX_PREFIX_BYTES = 5
/** The most streams with no protocol yet, on one connection. trustmesh opens about 6, and up to 24 more on a relay. */
export const MAX_UNNAMED_STREAMS = 64

/** Follows the pieces of a stream, and says whether they are still within its first length-prefixed frame. */
function oneFrameOnly(): (piece: StreamMessageEvent['data']) => boolean {
  let [leftBytes, scale, hasLength] = [0, 1, false]
  return (piece) => {
    let place = 0
    for (const byte of hasLength ? [] : piece.subarray(0, Math.min(piece.byteLength, MAX_PREFIX_BYTES))) {
      leftBytes += scale * (byte & 0x7f)
      scale *= 0x80
      place++
      hasLength = byte < 0x80
      if (hasLength) break
    }
    leftBytes -= piece.byteLength - place
    return leftBytes >= 0
  }
}

/**
 * kad-dht takes any number of requests of 4 MiB each, and answers all that one packet holds before other work gets a
 * turn. This gives it a registrar that meters them, and allows one on each stream, which is all that kad-dht sends.
 */
export function withMeteredRequests<Components extends { registrar: Registrar }>(components: Components): Components {
  const { registrar } = components
  const buckets = new WeakMap<Connection, TokenBucket>()
  const total = new TokenBucket(TOTAL_DHT_RATE)
  const charge = (connection: Connection, bytes: number): boolean => {
    const bucket = buckets.get(connection) ?? new TokenBucket(DHT_RATE)
    buckets.set(connection, bucket)
    return bucket.take(DHT_OVERHEAD_BYTES + bytes) && total.take(DHT_OVERHEAD_BYTES + bytes)
  }
  const refuse = (stream: Stream): void =>
    stream.abort(new TrustmeshError('LIMIT_EXCEEDED', 'The peer asks too much of the DHT'))
  const handle: Registrar['handle'] = (protocol, handler, options) =>
    registrar.handle(
      protocol,
      (stream, connection) => {
        if (!charge(connection, 0)) return refuse(stream)
        // A listener would be too late to keep refused data from the handler.
        const dispatch = stream.dispatchEvent.bind(stream)
        const isFirstRequest = oneFrameOnly()
        stream.dispatchEvent = (event: Event): boolean => {
          if (event.type !== 'message') return dispatch(event)
          const { data } = event as StreamMessageEvent
          if (charge(connection, data.byteLength) && isFirstRequest(data)) return dispatch(event)
          refuse(stream)
          return false
        }
        return handler(stream, connection)
      },
      options,
    )
  return Object.create(components, { registrar: { value: Object.create(registrar, { handle: { value: handle } }) } })
}

function limitUnnamedStreams(muxer: StreamMuxer): void {
  muxer.addEventListener('stream', ({ detail: stream }) => {
    const unnamed = muxer.streams.filter(({ direction, protocol }) => direction === 'inbound' && protocol === '')
    if (unnamed.length > MAX_UNNAMED_STREAMS)
      stream.abort(new TrustmeshError('LIMIT_EXCEEDED', 'The peer opens streams and names no protocol'))
  })
}

/** A stream that names no protocol counts against no protocol's limit, and yamux would allow 1,000 of them. */
export function withFewUnnamedStreams(
  factory: StreamMuxerFactory,
  events: TypedEventTarget<Libp2pEvents>,
): StreamMuxerFactory {
  // A muxer's first listener gets its early streams, so this one must wait until libp2p has added its own.
  const waiting = new Set<StreamMuxer>()
  const attend = (): void => {
    for (const muxer of waiting) {
      if (muxer.status === 'open' && muxer.listenerCount('stream') === 0) continue
      waiting.delete(muxer)
      limitUnnamedStreams(muxer)
    }
  }
  events.addEventListener('connection:open', attend)
  const createStreamMuxer: StreamMuxerFactory['createStreamMuxer'] = (connection) => {
    attend()
    const muxer = factory.createStreamMuxer(connection)
    waiting.add(muxer)
    return muxer
  }
  return { protocol: factory.protocol, createStreamMuxer }
}
