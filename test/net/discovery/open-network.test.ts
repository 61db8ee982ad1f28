import { generateKeyPair } from '@libp2p/crypto/keys'
import { peerIdFromPrivateKey } from '@libp2p/peer-id'
import { multiaddr } from '@multiformats/multiaddr'
import { expect, onTestFinished, test } from 'vitest'
import { channelOf } from '../../../src/net/discovery/announcements.js'
import { holderKey } from '../../../src/net/discovery/dht.js'
import { createNode } from '../../../src/node/node.js'
import { Announcement } from '../../../src/records/generated/records.js'
import { startLibp2p, untilSettled } from '../../support/service.js'

async function startNode(options = {}) {
  const node = await createNode(options)
  onTestFinished(() => node.stop())
  return node
}

const scoreOf = async (node, subject, options) => (await node.score(subject, options)).score
const isLinked = (node, { id }) => node.peers().some((peer) => peer.id === id && peer.connected)

/** A DHT server that does not speak the records protocol, so that nothing can be learnt from it in any other way. */
async function startSignpost() {
  const { reachOptions } = await import('../../../src/node/libp2p/discovery-services.js')
  const { ping } = await import('@libp2p/ping')
  const { services } = await reachOptions({ listen: ['/ip4/127.0.0.1/tcp/0'], dht: true, gossip: false, relay: false })
  return startLibp2p({ services: { ...services, ping: ping() } })
}

/** A node that is given no address but the signpost. */
async function joinThrough(signpost, options) {
  const node = await startNode(options)
  await node.libp2p.dial(signpost.getMultiaddrs())
  await expect.poll(() => node.libp2p.services.trustmeshDht.routingTable.size).toBeGreaterThan(0)
  return node
}

test('one DHT address is enough to reach a peer by its id', async () => {
  const signpost = await startSignpost()
  const author = await joinThrough(signpost)
  await author.rate('shop', 1)
  const reader = await joinThrough(signpost)
  expect(await reader.connect(`/p2p/${author.id}`)).toMatchObject({ id: author.id, connected: true })
  await reader.rate(author.id, 1)
  await expect.poll(() => scoreOf(reader, 'shop')).toBeGreaterThan(0.28)
})

test("the holder of an absent author's records says so in the DHT, and a newcomer gets them", async () => {
  const signpost = await startSignpost()
  const holder = await joinThrough(signpost)
  const author = await startNode({ dht: false, bootstrap: holder.addresses })
  await author.rate('shop', 1)
  await holder.rate(author.id, 1)
  await expect.poll(() => scoreOf(holder, 'shop')).toBeGreaterThan(0)
  await author.stop()
  const providers = () => signpost.services.trustmeshDht.providers.getProviders(holderKey(author.id))
  await expect.poll(async () => (await providers()).map(String)).toEqual([holder.id])
  const newcomer = await joinThrough(signpost)
  await newcomer.rate(author.id, 1)
  await expect.poll(() => scoreOf(newcomer, 'shop')).toBeGreaterThan(0.28)
})

test('a peer that listens on no address takes part through a relay, beyond the default 128 KiB', async () => {
  const hub = await startNode({ relay: true, dht: false, gossip: false })
  const options = { listen: [], dht: false, gossip: false, bootstrap: hub.addresses }
  const [author, reader] = [await startNode(options), await startNode(options)]
  await author.rateMany(Array.from({ length: 2000 }, (_, i) => ({ subject: `${i}`.padStart(100, 'x'), value: 1 })))
  await reader.rate(author.id, 1)
  await expect.poll(() => reader.scores({ top: 0 })).toMatchObject({ total: 2002, converged: true })
  const connections = reader.libp2p.getConnections().filter(({ remotePeer }) => remotePeer.toString() === author.id)
  expect(connections.map(({ remoteAddr }) => remoteAddr.toString())).toContainEqual(
    expect.stringContaining('/p2p-circuit'),
  )
})

test('a hub serves a few followers, who serve the rest, and all hear its announcements', async () => {
  const privateKey = await generateKeyPair('Ed25519')
  const shared = { pretrust: [peerIdFromPrivateKey(privateKey).toString()], dht: false }
  const hub = await startNode({ ...shared, privateKey, maxFollowers: 1 })
  const pruner = []
  while (pruner.length < 4) {
    pruner.push(await startNode({ ...shared, bootstrap: hub.addresses }))
    await expect.poll(async () => (await pruner.at(-1).scores({ view: 'global' })).converged).toBe(true)
  }
  await untilSettled(hub, ...pruner)
  const gossip = pruner[3].libp2p.services.trustmeshGossip
  await expect.poll(() => gossip.getMeshPeers(channelOf(hub.id)).length).toBeGreaterThan(0)
  const heard = []
  gossip.addEventListener('message', ({ detail }) =>
    heard.push([detail.from.toString(), Announcement.decode(detail.data).topic]),
  )
  const before = (await hub.status()).traffic.recordsSent
  await hub.rate('news', 1)
  for (const node of pruner) await expect.poll(() => scoreOf(node, 'news', { view: 'global' })).toBeGreaterThan(0.45)
  await untilSettled(hub, ...pruner)
  expect((await hub.status()).traffic.recordsSent - before).toBe(2)
  await expect.poll(() => heard).toContainEqual([hub.id, 'default'])
})

test('a peer with more trustees than links still hears from them all', async () => {
  const lean = { dht: false, gossip: false }
  const meetingPoint = await startNode(lean)
  const reader = await startNode({ ...lean, maxLinks: 1, bootstrap: meetingPoint.addresses })
  const trustees = []
  while (trustees.length < 5) {
    const trustee = await startNode(lean)
    await trustee.connect(meetingPoint.addresses[0])
    await trustee.rate(`shop ${trustees.push(trustee)}`, 1)
  }
  await reader.rateMany(trustees.map(({ id }) => ({ subject: id, value: 1 })))
  await expect.poll(() => reader.scores({ top: 0 })).toMatchObject({ total: 11, converged: true })
  await expect.poll(() => trustees.filter((trustee) => isLinked(reader, trustee)).length).toBe(1)
})

test('trusted peers keep their connections, and can still get in, when strangers crowd a node', async () => {
  const lean = { dht: false, gossip: false }
  const [node, early, late] = [
    await startNode({ ...lean, maxConnections: 4 }),
    await startNode(lean),
    await startNode(lean),
  ]
  await node.rateMany([early, late].map(({ id }) => ({ subject: id, value: 1 })))
  // A peer counts as trusted only once its rating has been solved.
  await expect.poll(() => scoreOf(node, early.id)).toBeGreaterThan(0)
  await early.connect(node.addresses[0])
  const [firstConnection] = early.libp2p.getConnections()
  const crowdIn = async () => {
    for (let i = 0; i < 3; i++) await (await startLibp2p()).dial(multiaddr(node.addresses[0])).catch(() => {})
  }
  await crowdIn()
  await late.connect(node.addresses[0])
  await crowdIn()
  await expect.poll(() => node.libp2p.getConnections().length).toBeLessThanOrEqual(3)
  expect([firstConnection.status, isLinked(node, late)]).toEqual(['open', true])
})

test('a bootstrap peer that does not answer is reported, and joined once it does', async () => {
  const privateKey = await generateKeyPair('Ed25519')
  const gone = await startNode({ privateKey })
  const [address] = gone.addresses
  await gone.stop()
  const node = await startNode({ bootstrap: [address] })
  const failures = []
  node.addEventListener('task:fail', ({ detail }) => failures.push(detail.message))
  await expect.poll(() => failures).toContainEqual(expect.stringContaining('nothing is listening there'))
  const back = await startNode({ privateKey, listen: [address.replace(/\/p2p\/.*/, '')] })
  await expect.poll(() => isLinked(node, back)).toBe(true)
})
