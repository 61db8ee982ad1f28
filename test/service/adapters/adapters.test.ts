import { generateKeyPair } from '@libp2p/crypto/keys'
import { gossipsub } from '@libp2p/gossipsub'
import { identify } from '@libp2p/identify'
import { peerIdFromPrivateKey } from '@libp2p/peer-id'
import { expect, test } from 'vitest'
import { appSpecificScore, connectionGater, reputation, tagPeers } from '../../../src/index.js'
import { startLibp2p, startService } from '../../support/service.js'
import { temporaryFolder } from '../../support/temporary.js'

const newTrust = (init = {}) => reputation({ path: temporaryFolder(), ...init })
const isConnected = (node, other) => node.getConnections(other.peerId).length > 0

async function startGated(options = {}, trust = newTrust()) {
  return startLibp2p({ connectionGater: connectionGater(trust, options), services: { reputation: trust } })
}

/** Resolves once the other end has accepted the connection or hung up. */
async function isAccepted(guest, host) {
  const connection = await guest.dial(host.getMultiaddrs()).catch(() => undefined)
  await expect.poll(() => connection?.status !== 'open' || isConnected(host, guest)).toBe(true)
  return isConnected(host, guest)
}

test('the gater cuts off a peer that a trustee reports, refuses it both ways, and relents', async () => {
  const [node, friend, cheat] = await Promise.all([startGated(), startService(), startLibp2p()])
  const trust = node.services.reputation
  await trust.connect(friend.address)
  await trust.rate(friend.id, 1)
  expect(await isAccepted(cheat, node)).toBe(true)

  await friend.rate(cheat.peerId, -1)
  await expect.poll(() => isConnected(node, cheat) || isConnected(cheat, node)).toBe(false)
  expect(await isAccepted(cheat, node)).toBe(false)
  await expect(node.dial(cheat.getMultiaddrs())).rejects.toMatchObject({ name: 'DialDeniedError' })
  const withoutId = cheat.getMultiaddrs()[0].decapsulate(`/p2p/${cheat.peerId}`)
  await expect(node.dial(withoutId)).rejects.toMatchObject({ name: 'ConnectionInterceptedError' })
  expect(isConnected(node, friend.libp2p)).toBe(true)

  await node.stop()
  await node.start()
  expect(await isAccepted(cheat, node)).toBe(false)

  await trust.unrate(friend.id)
  await expect.poll(() => trust.standing(cheat.peerId)).toBe(0)
  expect(await isAccepted(cheat, node)).toBe(true)
})

test('the gater keeps out 100 banned peers, though a friend praises them', async () => {
  const [node, friend, stranger] = await Promise.all([startGated(), startService(), startLibp2p()])
  const keys = await Promise.all(Array.from({ length: 100 }, () => generateKeyPair('Ed25519')))
  const rated = (value) => keys.map((key) => ({ subject: peerIdFromPrivateKey(key), value }))
  const trust = node.services.reputation
  await friend.rateMany(rated(5))
  await trust.connect(friend.address)
  await trust.rateMany([{ subject: friend.id, value: 10 }, ...rated(-1)])
  await expect.poll(async () => (await trust.score(rated(5)[0].subject)).score).toBeGreaterThan(0)
  for (const privateKey of keys) {
    const banned = await startLibp2p({ privateKey })
    await expect(node.dial(banned.getMultiaddrs())).rejects.toMatchObject({ name: 'DialDeniedError' })
    if (privateKey === keys[0] || privateKey === keys[99]) expect(await isAccepted(banned, node)).toBe(false)
    await banned.stop()
  }
  expect(await isAccepted(stranger, node)).toBe(true)
})

test('the gater cuts off a peer when only its standing has moved', async () => {
  const [node, friend, cheat] = await Promise.all([startGated(), startService(), startLibp2p()])
  const trust = node.services.reputation
  await friend.rateMany([
    ...['x', 'y'].map((subject) => ({ subject, value: 10 })),
    { subject: cheat.peerId, value: -0.01 },
  ])
  await trust.connect(friend.address)
  await trust.rate(friend.id, 1)
  await expect.poll(() => trust.standing(cheat.peerId)).toBeLessThan(0)
  expect(await isAccepted(cheat, node)).toBe(true)
  await friend.rate(cheat.peerId, -10)
  await expect.poll(() => isConnected(node, cheat)).toBe(false)
})

test('above 0, the gater lets in only the trusted of its topic and the allowed', async () => {
  const [friend, relay, stranger] = await Promise.all([startLibp2p(), startLibp2p(), startLibp2p()])
  const node = await startGated({ minStanding: 0.1, topic: 'files', allow: [relay.peerId] })
  await node.services.reputation.rate(stranger.peerId, 1)
  await node.services.reputation.rate(friend.peerId, 1, { topic: 'files' })
  await node.services.reputation.scores({ topic: 'files' })
  expect(await Promise.all([friend, relay, stranger].map((guest) => isAccepted(guest, node)))).toEqual([
    true,
    true,
    false,
  ])
})

test('gossipsub ignores a distrusted peer, and still hears a stranger', async () => {
  const trust = newTrust()
  const pubsub = gossipsub({ scoreParams: { appSpecificScore: appSpecificScore(trust) } })
  const node = await startLibp2p({ services: { pubsub, identify: identify(), reputation: trust } })
  const startOther = () => startLibp2p({ services: { identify: identify(), pubsub: gossipsub() } })
  const [cheat, stranger] = await Promise.all([startOther(), startOther()])
  await node.services.reputation.rate(cheat.peerId, -1)
  const { standing } = await node.services.reputation.score(cheat.peerId)
  const heard = []
  node.services.pubsub.addEventListener('message', ({ detail }) => heard.push(Buffer.from(detail.data).toString()))
  node.services.pubsub.subscribe('room')
  for (const [name, other] of Object.entries({ cheat, stranger })) {
    await other.dial(node.getMultiaddrs())
    await expect.poll(() => other.services.pubsub.getSubscribers('room').length).toBe(1)
    const send = async () => (await other.services.pubsub.publish('room', Buffer.from(name))).recipients
    await expect.poll(send).toHaveLength(1)
  }
  await expect.poll(() => heard).toContain('stranger')
  expect(heard).not.toContain('cheat')
  expect(node.services.pubsub.getScore(cheat.peerId.toString())).toBeCloseTo(100 * standing)
})

test('tags follow standing, and libp2p closes the untagged connection first', async () => {
  const trust = newTrust()
  tagPeers(trust)
  const node = await startLibp2p({ connectionManager: { maxConnections: 2 }, services: { reputation: trust } })
  const [stranger, friend, latecomer] = await Promise.all([startLibp2p(), startLibp2p(), startLibp2p()])
  const tagOf = async ({ peerId }) =>
    (await node.peerStore.get(peerId)).tags.get('trustmesh-standing/personal/default')?.value
  // Left to itself, libp2p would close the friend's: it is the only inbound one.
  await node.dial(stranger.getMultiaddrs())
  await friend.dial(node.getMultiaddrs())
  await node.services.reputation.rate(friend.peerId, 1)
  const { standing } = await node.services.reputation.score(friend.peerId)
  await expect.poll(() => tagOf(friend)).toBe(Math.ceil(100 * standing))
  expect(await tagOf(stranger)).toBeUndefined()

  const pruned = new Promise((resolve) => node.addEventListener('connection:prune', ({ detail }) => resolve(detail)))
  await node.dial(latecomer.getMultiaddrs())
  const [closed] = await pruned
  expect([stranger, latecomer].map(({ peerId }) => peerId.toString())).toContain(closed.remotePeer.toString())

  await node.services.reputation.rate(friend.peerId, -1)
  await expect.poll(() => tagOf(friend)).toBeUndefined()
})

test.each([
  [() => connectionGater({}), 'what reputation() returned'],
  [() => connectionGater(newTrust(), { minStanding: Number.NaN }), 'from -1 to 1, not NaN'],
  [() => connectionGater(newTrust(), { allow: 'peer' }), 'a list of peer ids'],
  [() => appSpecificScore(newTrust(), { view: 'global' }), 'needs hubs'],
  [() => appSpecificScore(newTrust(), { view: 'local' }), 'personal or global'],
  [() => tagPeers(newTrust(), { topic: '' }), 'cannot be empty'],
])('bad options are refused before the node exists: %#', (make, cause) => {
  expect(make).toThrow(cause)
})
