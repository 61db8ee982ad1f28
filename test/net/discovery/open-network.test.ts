import { generateKeyPair } from '@libp2p/crypto/keys'
import { peerIdFromPrivateKey } from '@libp2p/peer-id'
import { multiaddr } from '@multiformats/multiaddr'
import { expect, onTestFinished, test, vi } from 'vitest'
import { Dht, holderKey } from '../../../src/net/discovery/dht.js'
import { isLinked, startLibp2p, startNode, untilSettled } from '../../support/service.js'

const scoreOf = async (node, subject, options) => (await node.score(subject, options)).score

/** A DHT server that does not speak the records protocol, so that nothing can be learnt from it in any other way. */
async function startSignpost() {
  const { reachOptions } = await import('../../../src/node/libp2p/discovery-services.js')
  const { ping } = await import('@libp2p/ping')
  const { services } = await reachOptions({ listen: ['/ip4/127.0.0.1/tcp/0'], dht: true, relay: false })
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
  const hub = await startNode({ relay: true, dht: false })
  const options = { listen: [], dht: false, bootstrap: hub.addresses }
  const [author, reader] = [await startNode(options), await startNode(options)]
  await expect.poll(() => author.addresses).toContainEqual(expect.stringContaining('/p2p-circuit'))
  await reader.connect(author.addresses[0])
  await reader.rate(author.id, 1)
  // It is too large for the hub to keep for a guest, so it can come only through the circuit.
  await author.rateMany(Array.from({ length: 10_000 }, (_, i) => ({ subject: `${i}`.padStart(250, 'x'), value: 1 })))
  await expect.poll(() => reader.scores({ top: 0 })).toMatchObject({ total: 10_002, converged: true })
})

test("two peers that cannot be dialled get each other's ratings through a third that trusts neither, with no relay", async () => {
  const third = await startNode({ dht: false })
  const options = { listen: [], dht: false, bootstrap: third.addresses }
  const [a, b] = [await startNode(options), await startNode(options)]
  await Promise.all([a.rate(b.id, 1), b.rate(a.id, 1)])
  await Promise.all([a.rate('x', 1), b.rate('y', 1)])
  await expect.poll(async () => Math.min(await scoreOf(a, 'y'), await scoreOf(b, 'x'))).toBeGreaterThan(0)
  expect([isLinked(a, b), (await third.status()).topics[0].statements]).toEqual([false, 0])
})

test('a peer with more trustees than links hears of each change', async () => {
  const meetingPoint = await startNode({ dht: false })
  const reader = await startNode({ dht: false, maxLinks: 1, bootstrap: meetingPoint.addresses })
  const trustees = []
  while (trustees.length < 5)
    trustees.push(await startNode({ dht: false, listen: [], maxLinks: 1, bootstrap: meetingPoint.addresses }))
  await reader.rateMany(trustees.map(({ id }) => ({ subject: id, value: 1 })))
  await untilSettled(reader, ...trustees)
  await Promise.all(trustees.map((trustee, i) => trustee.rate(`shop ${i}`, 1)))
  await expect.poll(() => reader.scores({ top: 0 })).toMatchObject({ total: 11, converged: true })
})

test("the DHT's connections close once its lookups are over", async () => {
  const signpost = await startSignpost()
  const [other, node] = [await startSignpost(), await joinThrough(signpost)]
  await other.dial(signpost.getMultiaddrs())
  await expect.poll(() => signpost.services.trustmeshDht.routingTable.size).toBe(2)
  const dialled = []
  node.libp2p.addEventListener('peer:connect', ({ detail }) => dialled.push(detail.toString()))
  // A lookup goes on to the other peer only where that is nearer to the id, as it is for half of all ids.
  while (!dialled.includes(other.peerId.toString())) {
    const id = peerIdFromPrivateKey(await generateKeyPair('Ed25519'))
    await expect(node.connect(`/p2p/${id}`)).rejects.toThrow('knows where')
  }
  await expect
    .poll(() => node.libp2p.getConnections(other.peerId).filter(({ direction }) => direction === 'outbound'))
    .toEqual([])
})

test('trusted peers keep their connections, and can still get in, when strangers crowd a node', async () => {
  const lean = { dht: false }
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

test("a newcomer's DHT search finds every peer of a network that is an hour old, and a day", async () => {
  const first = await startNode()
  const others = []
  while (others.length < 5) others.push(await joinThrough(first.libp2p))
  await expect.poll(() => first.libp2p.services.trustmeshDht.routingTable.size).toBe(5)
  const realNow = Date.now
  onTestFinished(() => void vi.restoreAllMocks())
  for (const hours of [1.1, 25]) {
    vi.spyOn(Date, 'now').mockImplementation(() => realNow() + hours * 3600_000)
    // It has no links, through which it would learn the addresses afresh.
    const newcomer = await startSignpost()
    await newcomer.dial(first.libp2p.getMultiaddrs())
    await expect.poll(() => newcomer.services.trustmeshDht.routingTable.size).toBeGreaterThan(0)
    const dht = new Dht(newcomer.services.trustmeshDht)
    for (const { id, addresses } of others) expect(await dht.findPeer(id)).toEqual(addresses)
    await newcomer.stop()
  }
})

test('a holder that no peer has noted is withdrawn from the DHT', async () => {
  const kad = (await startNode()).libp2p.services.trustmeshDht
  const dht = new Dht(kad)
  const providing = dht.provide('absent')
  const holders = () => kad.providers.getProviders(holderKey('absent'))
  await expect.poll(holders).toHaveLength(1)
  dht.stop()
  await providing
  await expect.poll(holders).toEqual([])
})

test('a holder tells a bootstrap peer again after that has restarted', async () => {
  const privateKey = await generateKeyPair('Ed25519')
  const hub = await startNode({ privateKey })
  const [address] = hub.addresses
  const holder = await startNode()
  const author = await startNode({ dht: false, bootstrap: holder.addresses })
  await Promise.all([author.rate('shop', 1), holder.rate(author.id, 1)])
  await expect.poll(() => scoreOf(holder, 'shop')).toBeGreaterThan(0)
  await author.stop()
  // With a link to the author too, the hub would follow it for the holder, which would then have no cause to search.
  await holder.connect(address)
  const holdersAt = async ({ libp2p }) =>
    (await libp2p.services.trustmeshDht.providers.getProviders(holderKey(author.id))).map(String)
  await expect.poll(() => holdersAt(hub)).toContain(holder.id)
  await hub.stop()
  const back = await startNode({ privateKey, listen: [address.replace(/\/p2p\/.*/, '')] })
  await expect.poll(() => holdersAt(back)).toContain(holder.id)
})
