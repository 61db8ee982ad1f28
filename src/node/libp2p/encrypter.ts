import { type NoiseComponents, noise } from '@chainsafe/libp2p-noise'
import type { ConnectionEncrypter, MessageStream } from '@libp2p/interface'
import type { Uint8ArrayList } from 'uint8arraylist'
import { noiseCrypto } from './noise-crypto.js'

/** Noise hands over a message's length and its body apart, and TCP would make a system call and a packet of each. */
function inOnePiece<Stream extends MessageStream>(stream: Stream): Stream {
  const send = stream.send.bind(stream)
  stream.send = (data) => send(data.subarray())
  return stream
}

const TOO_SHORT = new RangeError('The length is incomplete')

function readLength(bytes: Uint8ArrayList): number {
  if (bytes.byteLength < 2) throw TOO_SHORT
  return bytes.getUint16(0)
}

/** Noise ends each packet by throwing a new error, whose stack trace costs more than decrypting the packet. */
function withCheapLengths<Secured extends { connection: MessageStream }>(secured: Secured): Secured {
  const { decoder } = secured.connection as { decoder?: { lengthDecoder?: unknown } }
  if (decoder?.lengthDecoder) decoder.lengthDecoder = readLength
  return secured
}

/** Noise, tuned for many connections that carry small messages. */
export function encrypter(components: NoiseComponents): ConnectionEncrypter {
  const secure = noise({ crypto: noiseCrypto })(components)
  const [outbound, inbound] = [secure.secureOutbound.bind(secure), secure.secureInbound.bind(secure)]
  secure.secureOutbound = (stream, options) => outbound(inOnePiece(stream), options).then(withCheapLengths)
  secure.secureInbound = (stream, options) => inbound(inOnePiece(stream), options).then(withCheapLengths)
  return secure
}
