import type { StreamMuxerFactory } from '@libp2p/interface'

const ESTABLISHED = 3

// These are yamux's private fields, so package.json pins its version. The test of this file says what they save.
interface YamuxStream {
  state: number
  recvWindow: number
  recvWindowCapacity: number
  sendWindowUpdate?(): void
}
interface YamuxMuxer {
  _newStream?(...details: unknown[]): YamuxStream
}

function delayUpdates(stream: YamuxStream): YamuxStream {
  const send = stream.sendWindowUpdate?.bind(stream)
  if (send === undefined) return stream
  stream.sendWindowUpdate = () => {
    const canWait = stream.state === ESTABLISHED && stream.recvWindowCapacity > stream.recvWindow / 2
    if (!canWait) send()
  }
  return stream
}

/** yamux answers every frame with a window update, which doubles the packets. Half a window is soon enough. */
export function withFewerWindowUpdates(factory: StreamMuxerFactory): StreamMuxerFactory {
  const createStreamMuxer: StreamMuxerFactory['createStreamMuxer'] = (connection) => {
    const muxer = factory.createStreamMuxer(connection)
    const inner = muxer as YamuxMuxer
    const newStream = inner._newStream?.bind(inner)
    if (newStream) inner._newStream = (...details) => delayUpdates(newStream(...details))
    return muxer
  }
  return { protocol: factory.protocol, createStreamMuxer }
}
