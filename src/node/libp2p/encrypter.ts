import { type NoiseComponents, noise } from '@chainsafe/libp2p-noise'
import type { ConnectionEncrypter, MessageStream } from '@libp2p/interface'
import { noiseCrypto } from '#platform/node/libp2p/noise-crypto'

/** Noise hands over a message's length and its body apart, and TCP would make a system call and a packet of each. */
function inOnePiece<Stream extends MessageStream>(stream: Stream): Stream {
  const send = stream.send.bind(stream)
  stream.send = (data) => send(data.subarray())
  return stream
}

/** The stock Noise, which here sends each message as one packet. */
export function encrypter(components: NoiseComponents): ConnectionEncrypter {
  const secure = noise({ crypto: noiseCrypto })(components)
  const [outbound, inbound] = [secure.secureOutbound.bind(secure), secure.secureInbound.bind(secure)]
  secure.secureOutbound = (stream, options) => outbound(inOnePiece(stream), options)
  secure.secureInbound = (stream, options) => inbound(inOnePiece(stream), options)
  return secure
}
