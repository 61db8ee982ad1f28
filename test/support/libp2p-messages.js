// A message of the DHT, written by hand for a test peer to send.
import { createHash } from 'node:crypto'
import * as lp from 'it-length-prefixed'

const prefixed = (...parts) => lp.encode.single(Buffer.concat(parts)).subarray()
const field = (number, ...parts) => Buffer.concat([Uint8Array.of((number << 3) | 2), prefixed(...parts)])
const LOOPBACK_ADDRESS = Uint8Array.of(4, 127, 0, 0, 1, 6, 0, 1)

/** A framed ADD_PROVIDER, by which a peer says that it holds what the text names. */
export function addProvider(peerId, text) {
  const key = field(2, Uint8Array.of(0x12, 32), createHash('sha256').update(text).digest())
  return prefixed(Uint8Array.of(8, 2), key, field(9, field(1, peerId.toMultihash().bytes), field(2, LOOPBACK_ADDRESS)))
}
