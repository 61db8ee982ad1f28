import { expect, onTestFinished, test, vi } from 'vitest'
import { PEER_RATES } from '../../../src/net/limits/peer-rate-limiter.js'
import { ReleasedPeers } from '../../../src/protocol/released/adapter.js'
import { Frame } from '../../../src/records/generated/records.js'
import { alice, DAY_MS, fragmentOf, partsOf, statementOf } from '../../support/records.js'
import { startNode, startService } from '../../support/service.js'
import { startTestPeer } from '../../support/start-test-peer.js'
import { offer, subscribe, times } from '../../support/test-peer.js'

const NONE = { forged: 0, stale: 0, expired: 0, oversized: 0, malformed: 0, conflicting: 0 }

/** Connects a peer that the node trusts. `give` offers records one after another, and waits until they are handled. */
async function link(node, peer, kind = 'statement') {
  const { asked, connection } = await peer.connect(node.address)
  const wire = await asked
  const [{ id }] = await wire.take(({ key }) => key?.kind === kind && key.author === peer.id)
  let version = 0
  const give = async (...records) => {
    await wire.send(records.map((record) => offer(id, ++version, record)))
    await wire.take((message) => message.type === 'ack' && message.id === id && message.version === version)
  }
  return { wire, connection, give }
}

async function startTrusting(init = { mode: 'full' }, kind = 'statement') {
  const [node, peer] = await Promise.all([startService(init), startTestPeer()])
  await node.rate(peer.id, 1)
  return { node, peer, ...(await link(node, peer, kind)) }
}

const droppedBy = async (node) => (await node.status()).dropped
const scoreOf = async (node, subject) => (await node.score(subject)).score

async function isServed(node, peer) {
  const { asking } = await peer.connect(node.address)
  await asking.send([subscribe(1, node.id)])
  return (await asking.take(({ record }) => record)).length > 0
}

test('each kind of bad record is dropped and counted under its reason, and good ones still count', async () => {
  const { node, peer, give, connection } = await startTrusting()
  const events = []
  node.addEventListener('record:drop', ({ detail }) => events.push(`${detail.from} ${detail.reason}`))
  const signed = (ratings, options = {}) => statementOf(peer.signer, ratings, { sequence: 5, ...options })
  const bad = [
    ['forged', statementOf(alice, { evil: 1 })],
    ['forged', signed({ evil: 1 }, { topic: 'files' })],
    ['expired', signed({ evil: 1 }, { signedAt: Date.now() + 2 * DAY_MS })],
    ['malformed', signed({ evil: Number.NaN })],
    ['oversized', { ...partsOf(signed({ evil: 1 })), body: new Uint8Array(6 * 2 ** 20) }],
  ]
  await give(...bad.map(([, record]) => record), signed({ good: 1 }))
  expect(events).toEqual(bad.map(([reason]) => `${peer.id} ${reason}`))

  // An older statement changes nothing.
  await connection.close()
  const again = await link(node, peer)
  await again.give(signed({ evil: 1 }, { sequence: 4 }))
  expect(await droppedBy(node)).toEqual({ ...NONE, forged: 2, expired: 1, malformed: 1, oversized: 1 })
  expect(await scoreOf(node, 'evil')).toBe(0)
  expect(await scoreOf(node, 'good')).toBeGreaterThan(0)
  await again.give(
    ...[signed({ one: 1 }, { sequence: 6 }), signed({ other: 1 }, { sequence: 6 })].sort((a, b) => a.tag - b.tag),
  )
  expect(await droppedBy(node)).toMatchObject({ conflicting: 1 })
})

test('a trusted peer cannot mint rank with a fragment', async () => {
  const { node, peer, give } = await startTrusting({ maxStatements: 0 }, 'fragment')
  await give(fragmentOf(peer.signer, { trust: { evil: 50 } }))
  expect(await droppedBy(node)).toEqual({ ...NONE, malformed: 1 })
  expect(await scoreOf(node, 'evil')).toBe(0)
})

test('a bad frame ends its stream and is counted, and the next stream is served', async () => {
  const [node, peer] = await Promise.all([startService(), startTestPeer()])
  const garble = [
    (wire) => wire.writeFrame(Uint8Array.of(0xff, 0xff, 0xff)),
    (wire) => wire.writeFrame(Frame.encode({ subscribes: [{ id: 1, topic: 7 }] })),
    (wire) => wire.write(new Uint8Array(16).fill(0xff)),
    // The length alone, of 256 MiB.
    (wire) => wire.write(Uint8Array.of(0x80, 0x80, 0x80, 0x80, 0x01)),
  ]
  for (const send of garble) {
    const { asking } = await peer.connect(node.address)
    await send(asking)
    await expect.poll(() => asking.ended).toBe(true)
  }
  expect(await droppedBy(node)).toEqual({ ...NONE, malformed: 3, oversized: 1 })
  expect(await isServed(node, peer)).toBe(true)
})

test('a peer that keeps sending bad records is disconnected, and refused for a while', async () => {
  // In an application's node, the connection would stay.
  const [own, peer] = await Promise.all([startNode({ mode: 'full', dht: false }), startTestPeer()])
  const node = Object.assign(own, { address: own.addresses[0] })
  await node.rate(peer.id, 1)
  const { give, connection } = await link(node, peer)
  const forged = statementOf(alice, { evil: 1 })
  await expect(give(...times(1000, () => forged))).rejects.toThrow('The stream ended')
  await expect.poll(() => connection.status).not.toBe('open')
  expect((await droppedBy(node)).forged).toBe(PEER_RATES.badRecords.burst + 1)

  await expect(isServed(node, peer)).rejects.toThrow()
  await expect.poll(() => peer.libp2p.getConnections()).toEqual([])
  const now = performance.now.bind(performance)
  const later = vi.spyOn(performance, 'now').mockImplementation(() => now() + 601_000)
  onTestFinished(() => later.mockRestore())
  expect(await isServed(node, peer)).toBe(true)
})

test('a peer whose clock differs is not disconnected, however many of its records are out of time', async () => {
  const { node, peer, give } = await startTrusting()
  const expiries = times(100, (i) => Date.now() + (91 + i) * DAY_MS)
  await give(...expiries.map((expiresAt) => statementOf(peer.signer, { old: 1 }, { expiresAt })))
  await give(statementOf(peer.signer, { good: 1 }))
  expect(await droppedBy(node)).toEqual({ ...NONE, expired: 100 })
  expect(await scoreOf(node, 'good')).toBeGreaterThan(0)
})

test("a fault in the node's own code while it handles a message is reported, and the link carries on", async () => {
  const { node, peer, give, wire } = await startTrusting()
  const failures = []
  node.addEventListener('task:fail', ({ detail }) => failures.push(detail.message))
  const broken = vi.spyOn(ReleasedPeers.prototype, 'receive').mockImplementationOnce(() => {
    throw new TypeError('A bug')
  })
  onTestFinished(() => broken.mockRestore())
  await wire.send([offer(999, 1, undefined)])
  await give(statementOf(peer.signer, { good: 1 }))
  expect(failures).toEqual(['A bug'])
  expect(await scoreOf(node, 'good')).toBeGreaterThan(0)
})

test('status says who sent what was refused, and why', async () => {
  const [node, peer] = await Promise.all([startService(), startTestPeer()])
  const wire = await peer.link(node.address)
  const entries = [{ author: peer.id, sequence: 9, tag: 0 }]
  await wire.send([{ type: 'have', topic: 'default', entries }])
  const [{ id }] = await wire.take(({ type }) => type === 'want')
  await wire.send([
    {
      type: 'records',
      id,
      topic: 'default',
      kind: 'statement',
      records: [statementOf(alice, { evil: 1 })],
      isLast: true,
    },
  ])
  await expect
    .poll(async () => (await node.status()).refusals)
    .toMatchObject([
      { peer: peer.id, reason: 'stale', cause: 'undelivered', count: 1 },
      { peer: peer.id, reason: 'malformed', cause: 'unreached', message: expect.stringContaining('no trust reaches') },
    ])
})
