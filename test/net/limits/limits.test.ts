import { expect, test } from 'vitest'
import { PEER_RATES } from '../../../src/net/limits/peer-rate-limiter.js'
import { MAX_TOPICS } from '../../../src/protocol/settings.js'
import { Frame } from '../../../src/records/generated/records.js'
import { callApi, startDaemon } from '../../support/daemon.js'
import { startService } from '../../support/service.js'
import { startTestPeer } from '../../support/start-test-peer.js'
import { madeUpId, subscribe, times } from '../../support/test-peer.js'

const MIB = 2 ** 20
const query = (id, question) => ({ type: 'query', query: { id, ...question } })
const askRaters = (id) => query(id, { raters: { topic: 'default', subjects: ['shop'] } })
const isReply = ({ type }) => type === 'reply'

async function join(node, peer = undefined) {
  return (await (peer ?? (await startTestPeer())).connect(node.address ?? node.addresses[0])).asking
}

/** Resolves once the node has handled all that was sent before. */
async function roundTrip(wire) {
  const id = 1e6 + wire.received.length
  await wire.send([query(id, { addresses: { peers: [] } })])
  await wire.take(({ reply }) => reply?.id === id)
}

async function startRater() {
  const node = await startService()
  await node.rate('shop', 1)
  await node.scores()
  return node
}

test('65 requests at once to one peer are all answered', async () => {
  const node = await startRater()
  const wire = await join(node)
  const requests = times(65, (id) => [
    askRaters(id),
    query(100 + id, { addresses: { peers: [node.id] } }),
    subscribe(id, node.id, { topic: `topic ${id}` }),
  ])
  await wire.send(requests.flat())
  const replies = (await wire.take(isReply, 130)).map(({ reply }) => reply)
  expect(replies.filter(({ refused }) => refused)).toEqual([])
  expect(replies.filter(({ raters }) => raters[0] === node.id)).toHaveLength(65)
  await wire.take(({ record }) => record, 65)
})

test('past their rates, questions are refused at once, and strangers cannot use up the share of a trustee', async () => {
  const node = await startRater()
  const trustee = await startTestPeer()
  await node.rate(trustee.id, 1)
  await node.scores()
  const [trusted, ...strangers] = await Promise.all([join(node, trustee), ...times(8, () => join(node))])
  const answered = async (wire, count) => {
    await wire.send(times(count, askRaters))
    return (await wire.take(isReply, count)).filter(({ reply }) => !reply.refused).length
  }
  const startedAt = performance.now()
  const counts = await Promise.all(strangers.map((wire) => answered(wire, 400)))
  const seconds = (performance.now() - startedAt) / 1000
  expect(Math.max(...counts)).toBeLessThanOrEqual(128 + 8 * seconds)
  expect(counts.reduce((sum, count) => sum + count)).toBeLessThanOrEqual(512 + 32 * seconds)
  expect(await answered(trusted, 128)).toBe(128)
})

test('made-up topics get only so many signatures, and a followed topic is still served', async () => {
  const node = await startRater()
  const wire = await join(node)
  await wire.send([...times(3000, (id) => subscribe(id, node.id, { topic: `topic ${id}` })), subscribe(3000, node.id)])
  const offers = await wire.take(({ type }) => type === 'offer', 3001)
  expect(offers.filter(({ record }) => record).length - 1).toBe(MAX_TOPICS)
  expect(offers.find(({ id }) => id === 3000).record.subjects).toEqual(['shop'])
})

test('hellos past their rate are ignored', async () => {
  const [node, peer] = await Promise.all([startService(), startTestPeer()])
  const wire = await join(node, peer)
  const addressOf = (port) => Uint8Array.of(4, 127, 0, 0, 1, 6, 0, port)
  for (let port = 1; port <= 250; port++)
    await wire.writeFrame(Frame.encode({ hello: { addresses: [addressOf(port)] } }))
  await roundTrip(wire)
  const ports = node.peers()[0].addresses.map((address) => Number(address.split('/')[4]))
  expect(ports).toContain(PEER_RATES.hellos.burst)
  expect(ports.filter((port) => port > 234).length).toBeLessThan(8)
})

const longNames = (round) => Frame.encode({ names: times(4096, (i) => `${round} ${i}`.padEnd(256, 'x')) })

test('strangers that fill the memory with names or partial frames are dropped, and modest or trusted peers are not', async () => {
  const node = await startRater()
  const trustee = await startTestPeer()
  await node.rate(trustee.id, 1)
  await node.scores()
  const [trusted, modest, namer, ...hoarders] = await Promise.all([join(node, trustee), ...times(8, () => join(node))])
  const names = longNames(0)
  // Seven of the eight MiB that the length promises.
  const partial = Buffer.concat([Uint8Array.of(0x80, 0x80, 0x80, 0x04), new Uint8Array(7 * MIB)])
  for (let i = 0; i < 10; i++) await trusted.writeFrame(names)
  await Promise.all(hoarders.map((wire) => wire.write(partial)))
  // Each counts for all eight, so two are just too many.
  await expect.poll(() => hoarders.filter(({ ended }) => !ended).length).toBe(1)
  for (let i = 0; i < 40; i++) await namer.writeFrame(names)
  await expect.poll(() => namer.ended).toBe(true)
  await Promise.all([trusted, modest].map(roundTrip))
  expect(Object.values((await node.status()).dropped)).toEqual(times(6, () => 0))
})

test('SIGTERM ends a daemon cleanly while peers stall its streams both ways', async () => {
  const daemon = await startDaemon()
  const ratings = times(4000, (i) => ({ subject: String(i).padEnd(256, 'x'), value: 1 }))
  expect((await callApi(daemon, 'POST /v1/ratings', { ratings })).status).toBe(200)
  const status = async () => (await callApi(daemon, 'GET /v1/status')).body
  await status()
  const [reader, writer] = await Promise.all([join(daemon), join(daemon)])
  reader.stream.pause()
  await reader.send([subscribe(1, daemon.id), subscribe(2, madeUpId(1))])
  await writer.write(Uint8Array.of(100, 1, 2))
  await expect.poll(async () => (await status()).traffic.bytesSent).toBeGreaterThan(1_000_000)
  const stoppedAt = performance.now()
  expect((await daemon.stop()).status).toBe(0)
  expect(performance.now() - stoppedAt).toBeLessThan(5000)
})
