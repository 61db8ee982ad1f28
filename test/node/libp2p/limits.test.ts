import { Key } from 'interface-datastore'
import { expect, onTestFinished, test } from 'vitest'
import { DHT_PROTOCOL } from '../../../src/net/discovery/dht.js'
import {
  BoundedDatastore,
  DATASTORE_LIMITS,
  MAX_HOLDERS_PER_ANSWER,
} from '../../../src/node/libp2p/bounded-datastore.js'
import { DHT_RATE, MAX_UNNAMED_STREAMS } from '../../../src/node/libp2p/stream-limits.js'
import { createNode } from '../../../src/node/node.js'
import { addProvider } from '../../support/libp2p-messages.js'
import { startTestPeer } from '../../support/start-test-peer.js'
import { times, Wire } from '../../support/test-peer.js'

async function namesIn(datastore, prefix) {
  const names = []
  for await (const { key } of datastore.query({ prefix })) names.push(key.toString())
  return names
}

async function startPair() {
  const [node, peer] = [await createNode(), await startTestPeer()]
  onTestFinished(() => node.stop())
  const { connection } = await peer.connect(node.addresses[0])
  const open = async (protocol) => new Wire(await connection.newStream(protocol), { keep: false })
  return { node, peer, connection, open }
}

test("the oldest entries make room, but not this node's, those in use, or those of the other part", async () => {
  const datastore = new BoundedDatastore(new Set(['me']), () => new Set(['linked']))
  const kept = ['/peers/me', '/peers/linked', '/dht/provider/a/holder']
  for (const name of kept) datastore.put(new Key(name), new Uint8Array(10))
  const value = new Uint8Array(8192)
  const room = DATASTORE_LIMITS.peers.totalBytes / value.length
  for (let i = 0; i < 3 * room; i++) datastore.put(new Key(`/peers/${i}`), value)
  const names = await namesIn(datastore, '/')
  expect(names).toEqual(expect.arrayContaining([...kept, `/peers/${3 * room - 1}`]))
  expect(names.length).toBeLessThan(room)
  expect(names.length).toBeGreaterThan(0.8 * room)
  expect(() => datastore.put(new Key('/dht/record/a'), value)).toThrow('may have 1024 bytes')
})

test('a question for holders gets the newest, and the sweep of old entries sees them all', async () => {
  const datastore = new BoundedDatastore(new Set(), () => new Set())
  const names = times(50, (i) => `/dht/provider/a/${i}`)
  for (const name of names) datastore.put(new Key(name), new Uint8Array(1))
  expect(await namesIn(datastore, '/dht/provider/a')).toEqual(names.slice(-MAX_HOLDERS_PER_ANSWER))
  expect(await namesIn(datastore, '/dht/provider')).toEqual(names)
})

test('the DHT keeps what a peer tells it, and ends a stream that is past the rate', async () => {
  const { node, peer, open } = await startPair()
  const { datastore } = node.libp2p.components
  expect(datastore).toBeInstanceOf(BoundedDatastore)
  await (await open(DHT_PROTOCOL)).write(addProvider(peer.libp2p.peerId, 'a'))
  await expect.poll(() => namesIn(datastore, '/dht/provider')).toEqual([expect.stringContaining(peer.id)])

  const wire = await open(DHT_PROTOCOL)
  await wire.write(Uint8Array.of(0xff, 0xff, 0xff, 0x01))
  let sentBytes = 0
  while (sentBytes < 15 * DHT_RATE.burst && (await wire.write(new Uint8Array(65_536)))) sentBytes += 65_536
  expect(wire.ended).toBe(true)
  expect(sentBytes).toBeLessThan(8 * DHT_RATE.burst)
})

test('a stream of the DHT carries one request, in any pieces', async () => {
  const { node, peer, open } = await startPair()
  const { datastore } = node.libp2p.components
  const [first, second] = ['a', 'b'].map((key) => addProvider(peer.libp2p.peerId, key))
  const wire = await open(DHT_PROTOCOL)
  for (const piece of [first.subarray(0, 1), first.subarray(1, 9), first.subarray(9)]) await wire.write(piece)
  await expect.poll(() => namesIn(datastore, '/dht/provider')).toHaveLength(1)
  await wire.write(second)
  await expect.poll(() => wire.ended).toBe(true)
  expect(await namesIn(datastore, '/dht/provider')).toHaveLength(1)
})

test('only so many streams may wait to name their protocol', async () => {
  const { connection } = await startPair()
  const streams = await Promise.all(times(MAX_UNNAMED_STREAMS + 10, () => connection.muxer.createStream()))
  await expect.poll(() => streams.at(-1).status).toBe('reset')
  expect(streams[0].status).toBe('open')
})
