import { circuitRelayServer, circuitRelayTransport } from '@libp2p/circuit-relay-v2'
import { identify } from '@libp2p/identify'
import { KEEP_ALIVE } from '@libp2p/interface'
import { tcp } from '@libp2p/tcp'
import { expect, test } from 'vitest'
import { RECORDS_PROTOCOL } from '../../../src/protocol/wire/codec.js'
import { isLinked, startHost, startLibp2p, untilSettled } from '../../support/service.js'

const hasLink = ({ streams }) => streams.some(({ protocol }) => protocol === RECORDS_PROTOCOL)

test('an application that is nearly full keeps every connection, and its trusted peers get a tag', async () => {
  const { libp2p, trust } = await startHost({ connectionManager: { maxConnections: 8 } })
  const connections = []
  for (let i = 0; i < 7; i++) {
    const other = await startLibp2p()
    await libp2p.peerStore.merge(other.peerId, { tags: { [KEEP_ALIVE]: {} } })
    connections.push(await libp2p.dial(other.getMultiaddrs()))
  }
  const [friend, stranger] = connections.map(({ remotePeer }) => remotePeer)
  const isTagged = async (peer) => (await libp2p.peerStore.get(peer)).tags.has('trustmesh')
  await trust.rate(friend, 1)
  await expect.poll(() => isTagged(friend)).toBe(true)
  expect(await isTagged(stranger)).toBe(false)
  expect(connections.map(({ status }) => status)).toEqual(Array(7).fill('open'))
})

test("a peer that sends garbage is refused, and the application's connection to it stays", async () => {
  const [{ libp2p, trust }, other] = [await startHost(), await startLibp2p()]
  const connection = await other.dial(libp2p.getMultiaddrs())
  const { admission } = trust.started.network.links
  await connection.newStream(RECORDS_PROTOCOL)
  await expect.poll(() => trust.peers()).toMatchObject([{ connected: true }])
  const id = other.peerId.toString()
  for (let i = 0; i < 10_000 && !admission.refusalOf(id); i++) admission.blame(id, 'malformed')
  expect(trust.peers()).toMatchObject([{ connected: false }])
  expect(libp2p.getConnections()).toMatchObject([{ status: 'open' }])
})

/** Two applications that can meet through a relay with libp2p's own limits. */
async function startBehindRelay(alsoListen = []) {
  const relay = await startLibp2p({ services: { identify: identify(), relay: circuitRelayServer() } })
  const circuit = relay.getMultiaddrs()[0].encapsulate('/p2p-circuit')
  const start = (listen) =>
    startHost({
      addresses: { listen },
      transports: [tcp(), circuitRelayTransport()],
      services: { identify: identify() },
    })
  const [a, b] = [await start([]), await start([circuit.toString(), ...alsoListen])]
  await b.trust.rate('shop', 1)
  return { a, b, address: circuit.encapsulate(`/p2p/${b.trust.id}`) }
}

test("records take a circuit of their own, and leave the application's limited one alone", async () => {
  const { a, b, address } = await startBehindRelay()
  const theirs = await a.libp2p.dial(address)
  await untilSettled(a.trust, b.trust)
  expect([theirs.limits.bytes > 0, isLinked(a.trust, b.trust)]).toEqual([true, false])
  await a.trust.connect(address)
  await a.trust.rate(b.trust.id, 1)
  await expect.poll(() => a.trust.standing('shop')).toBeGreaterThan(0)
  expect([theirs.status, hasLink(theirs)]).toEqual(['open', false])
})

test('a link through a relay moves to a direct connection, and its circuit closes', async () => {
  const { a, b, address } = await startBehindRelay(['/ip4/127.0.0.1/tcp/0'])
  await a.trust.connect(address)
  const describe = () => a.libp2p.getConnections(b.libp2p.peerId).map((each) => [each.direct, hasLink(each)])
  await expect.poll(describe).toEqual([[true, true]])
  await a.trust.rate(b.trust.id, 1)
  await expect.poll(() => a.trust.standing('shop')).toBeGreaterThan(0)
})
