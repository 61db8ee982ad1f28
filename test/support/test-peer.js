// A peer that speaks the records protocol by hand, well or badly, to a node that the test started on loopback.
import '../../dist/polyfill.js'
import { once } from 'node:events'
import { noise } from '@chainsafe/libp2p-noise'
import { generateKeyPair } from '@libp2p/crypto/keys'
import { tcp } from '@libp2p/tcp'
import { yamux } from '@libp2p/yamux'
import { multiaddr } from '@multiformats/multiaddr'
import * as lp from 'it-length-prefixed'
import { createLibp2p } from 'libp2p'
import { RELEASED_PROTOCOL, ReleasedDecoder, ReleasedEncoder } from '../../dist/protocol/released/codec.js'
import { FrameDecoder, FrameEncoder, RECORDS_PROTOCOL } from '../../dist/protocol/wire/codec.js'
import { MAX_FRAME_BYTES } from '../../dist/protocol/wire/frame.js'
import { signerFromSeed } from '../../dist/records/identity.js'

/** One stream. `received` has what was read from it, and `ended` says whether it is over. */
export class Wire extends EventTarget {
  received = []
  ended = false
  #encoder

  constructor(stream, { keep = true } = {}) {
    super()
    this.stream = stream
    this.#encoder = stream.protocol === RELEASED_PROTOCOL ? new ReleasedEncoder() : new FrameEncoder()
    const end = () => {
      this.ended = true
      this.dispatchEvent(new Event('change'))
    }
    stream.addEventListener('close', end)
    stream.addEventListener('drain', () => this.dispatchEvent(new Event('change')))
    if (keep) this.#read().then(end, end)
    else stream.addEventListener('message', () => {})
  }

  async #read() {
    const decoder = this.stream.protocol === RELEASED_PROTOCOL ? new ReleasedDecoder() : new FrameDecoder()
    for await (const frame of lp.decode(this.stream, { maxDataLength: MAX_FRAME_BYTES })) {
      for (const message of decoder.decode(frame.subarray())) this.received.push(message)
      this.dispatchEvent(new Event('change'))
    }
  }

  /** Resolves once the stream has room again, to whether it is still open. */
  async write(bytes) {
    if (this.ended || this.stream.writeStatus !== 'writable') return false
    this.stream.send(bytes)
    while (this.stream.writableNeedsDrain && !this.ended) await once(this, 'change')
    return !this.ended
  }

  writeFrame(bytes) {
    return this.write(lp.encode.single(bytes, { maxDataLength: Number.POSITIVE_INFINITY }))
  }

  async send(messages) {
    const queue = new Set(messages)
    while (queue.size > 0) {
      for (const frame of this.#encoder.encode(queue)) if (!(await this.writeFrame(frame))) return false
    }
    return true
  }

  /** Resolves to the messages that match, once there are so many. */
  async take(matches, count = 1) {
    for (;;) {
      const found = this.received.filter(matches)
      if (found.length >= count) return found
      if (this.ended) throw new Error(`The stream ended after ${found.length} of ${count} messages`)
      await once(this, 'change')
    }
  }
}

/** It listens on no address. `options.keep: false` throws away what arrives. */
export async function createTestPeer(options = {}) {
  const privateKey = await generateKeyPair('Ed25519')
  const libp2p = await createLibp2p({
    privateKey,
    transports: [tcp()],
    connectionEncrypters: [noise()],
    streamMuxers: [yamux()],
    connectionMonitor: { enabled: false },
  })
  let nextAsked = Promise.withResolvers()
  await libp2p.handle(RELEASED_PROTOCOL, (stream) => nextAsked.resolve(new Wire(stream, options)))
  return {
    id: libp2p.peerId.toString(),
    signer: signerFromSeed(privateKey.raw),
    libp2p,
    /** Links as a released peer. Gives `asking`, this peer's own stream, and `asked`, which resolves to the node's. */
    async connect(address) {
      if (!address.startsWith('/ip4/127.0.0.1/')) throw new Error(`${address} is not on loopback`)
      nextAsked = Promise.withResolvers()
      const connection = await libp2p.dial(multiaddr(address))
      const asking = new Wire(await connection.newStream(RELEASED_PROTOCOL), options)
      return { connection, asking, asked: nextAsked.promise }
    },
    /** Links by version 2, and gives the one stream. */
    async link(address) {
      if (!address.startsWith('/ip4/127.0.0.1/')) throw new Error(`${address} is not on loopback`)
      return new Wire(await libp2p.dialProtocol(multiaddr(address), RECORDS_PROTOCOL), options)
    },
    stop: () => libp2p.stop(),
  }
}

export const subscribe = (id, author, { kind = 'statement', topic = 'default' } = {}) => ({
  type: 'subscribe',
  id,
  key: { kind, topic, author },
  have: 0,
  send: true,
})

export const offer = (id, version, record) => ({ type: 'offer', id, version, sequence: 0, distance: 1, record })

/** Well-formed peer ids that no one has the key of. */
export function madeUpId(number) {
  const digits = String(number).padStart(12, '0').replaceAll('0', 'z')
  return `12D3KooWB${'x'.repeat(31)}${digits}`
}

export const times = (count, make) => Array.from({ length: count }, (_, i) => make(i))
