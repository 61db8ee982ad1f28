import { generateKeyPair } from '@libp2p/crypto/keys'
import { peerIdFromPrivateKey } from '@libp2p/peer-id'
import { expect, test } from 'vitest'
import { verifyProof } from '../../src/records/proof-verify.js'
import { createTestnet } from '../../src/sim/index.js'
import { distanceFrom, exactView } from '../support/exact-views.js'
import { startLibp2p, startService, untilSettled } from '../support/service.js'

async function ratingsOf(nodes, topic = 'default') {
  const lists = await Promise.all(nodes.map((node) => node.ratings({ topic })))
  return new Map(nodes.map(({ id }, i) => [id, new Map(lists[i].map(({ subject, value }) => [subject, value]))]))
}

async function expectExact(node, nodes, { start, ...options } = {}) {
  const exact = exactView(await ratingsOf(nodes, options.topic), start ?? [[node.id, 1]])
  const isExact = async () => {
    const { scores, errorBound, converged } = await node.scores(options)
    return converged && distanceFrom(exact, scores) <= errorBound && distanceFrom(exact, scores, 'distrust') <= 1e-4
  }
  await expect.poll(isExact).toBe(true)
}

/** Each trusts the next. All know only the first one's address. */
async function startChain(length, init = {}) {
  const nodes = [await startService(init)]
  while (nodes.length < length) nodes.push(await startService({ ...init, bootstrap: [nodes[0].address] }))
  for (let i = 1; i < length; i++) await nodes[i - 1].rate(nodes[i].id, 1)
  return nodes
}

test('a fresh node has only itself, and says why', async () => {
  const node = await startService()
  expect(await node.scores()).toMatchObject({ scores: [{ id: node.id, score: 1, distrust: 0 }], converged: true })
  expect(await node.score('nobody')).toMatchObject({ score: 0, distrust: 0, standing: 0 })
  await expect(node.scores({ view: 'global' })).rejects.toThrow('needs hubs')
  const [{ personal, global }] = (await node.status()).topics
  expect([...personal.gaps, ...global.gaps].map(({ reason }) => reason)).toEqual(['no-ratings', 'no-hubs'])
})

test('a rating shows in the very next query', async () => {
  const node = await startService()
  for (let value = 1; value < 6; value++) {
    await node.rate('a', value)
    await node.rate('b', 1)
    const [a, b] = (await node.scoreMany(['a', 'b'])).scores
    expect(a.score / b.score).toBeCloseTo(value, 12)
  }
})

test('peers find each other from a bootstrap peer, and follow added, changed and removed ratings', async () => {
  const nodes = await startChain(5)
  const [first, , third, , last] = nodes
  await last.rateMany([
    { subject: first.id, value: 2 },
    { subject: 'shop', value: 1 },
    { subject: 'fraud', value: -3 },
  ])
  for (const node of nodes) await expectExact(node, nodes)
  expect(first.standing('fraud')).toBeLessThan(-0.5)
  await last.rate('shop', 9, { add: true })
  await expectExact(first, nodes)
  await third.unrate(nodes[3].id)
  await expectExact(first, nodes)
  await expect.poll(async () => (await first.score('shop')).score).toBe(0)
})

test('any weighting of the hubs is composed with no further traffic', async () => {
  const keys = await Promise.all([1, 2].map(() => generateKeyPair('Ed25519')))
  const pretrust = keys.map((key) => peerIdFromPrivateKey(key).toString())
  const left = await startService({ pretrust }, keys[0])
  const init = { pretrust, bootstrap: [left.address] }
  const nodes = [left, await startService(init, keys[1]), await startService(init), await startService(init)]
  const [, right, middle, reader] = nodes
  await left.rate(middle.id, 1)
  await middle.rateMany([
    { subject: right.id, value: 1 },
    { subject: 'x', value: 2 },
  ])
  await right.rateMany([
    { subject: left.id, value: 1 },
    { subject: 'y', value: 1 },
  ])
  await expectExact(reader, nodes, { view: 'global', start: pretrust.map((id) => [id, 0.5]) })
  await untilSettled(...nodes)
  const { traffic } = await reader.status()
  await expectExact(reader, nodes, {
    pretrust: { [left.id]: 9, [right.id]: 1 },
    start: [
      [left.id, 0.9],
      [right.id, 0.1],
    ],
  })
  expect((await reader.status()).traffic.recordsReceived).toBe(traffic.recordsReceived)
  await expectExact(reader, nodes, { pretrust: [middle.id], start: [[middle.id, 1]] })
})

test('topics are independent, and a peer that rates no one in a topic leaves no gap', async () => {
  const nodes = await startChain(2)
  await nodes[0].rate(nodes[1].id, 1, { topic: 'files' })
  await nodes[1].rate('shop', 1)
  await expectExact(nodes[0], nodes, { topic: 'files' })
  await expectExact(nodes[0], nodes)
  await nodes[1].rate('a.txt', 1, { topic: 'files' })
  await expectExact(nodes[0], nodes, { topic: 'files' })
  expect((await nodes[0].score('shop', { topic: 'files' })).score).toBe(0)
})

test('listeners hear of changed scores', async () => {
  const [first, second] = await startChain(2)
  await untilSettled(first, second)
  const standings = []
  first.addEventListener('scores:change', ({ detail }) =>
    standings.push([detail.view, Math.sign(first.standing('spam'))]),
  )
  await second.rate('spam', -1)
  await expect.poll(() => standings.at(-1)).toEqual(['personal', -1])
})

test('a restarted node answers from its store at once, though all of its peers are gone', async () => {
  const nodes = await startChain(5)
  await nodes[4].rate('far away', 1)
  await expectExact(nodes[0], nodes)
  await untilSettled(...nodes)
  await expect.poll(async () => (await nodes[0].scores()).syncedAt).toBeGreaterThan(0)
  await Promise.all(nodes.slice(1).map(({ libp2p }) => libp2p.stop()))
  await expect.poll(async () => (await nodes[0].status()).connectedPeers).toBe(0)
  const before = await nodes[0].scores()
  const again = await nodes[0].restart()
  expect(again.standing('far away')).toBeGreaterThan(0)
  expect((await again.scores()).scores).toEqual(
    before.scores.map((entry) => ({
      ...entry,
      score: expect.closeTo(entry.score, 9),
      standing: expect.closeTo(entry.standing, 9),
    })),
  )
  expect(again.peers().map(({ id }) => id)).toEqual(expect.arrayContaining(nodes.slice(1).map(({ id }) => id)))
  expect(await again.scores()).toMatchObject({ converged: true, syncedAt: before.syncedAt })
})

test('when either end of an idle link restarts at a new port, they reconnect and carry on', async () => {
  const nodes = await startChain(2)
  // Two nodes that have not met yet are settled too.
  await expectExact(nodes[0], nodes)
  for (const end of [0, 1]) {
    await untilSettled(...nodes)
    nodes[end] = await nodes[end].restart({ bootstrap: [] })
    await nodes[1].rate(`after restart ${end}`, 1)
    await expectExact(nodes[0], nodes)
  }
})

test('a peer that is offline still counts for a newcomer, through a peer that holds its records', async () => {
  const [holder, author] = await startChain(2)
  await author.rate('shop', 1)
  await expectExact(holder, [holder, author])
  await author.libp2p.stop()
  const newcomer = await startService({ bootstrap: [holder.address] })
  await newcomer.rate(author.id, 1)
  await expect.poll(async () => (await newcomer.score('shop')).score).toBeCloseTo(0.85 ** 2 / (1 + 0.85 + 0.85 ** 2), 6)
})

test('status names a trustee that cannot be reached, and one with another damping', async () => {
  const node = await startService()
  const odd = await startService({ damping: 0.5, private: true, bootstrap: [node.address] })
  const absent = peerIdFromPrivateKey(await generateKeyPair('Ed25519'))
  await odd.rate('shop', 1)
  await node.rateMany([
    { subject: absent, value: 2 },
    { subject: odd.id, value: 1 },
  ])
  await expect
    .poll(async () => (await node.status()).topics[0].personal.gaps)
    .toMatchObject([
      { reason: 'unreachable', peer: absent.toString() },
      { reason: 'other-model', peer: odd.id, message: expect.stringContaining('damping 0.5') },
    ])
  expect(await node.score('shop')).toMatchObject({ score: 0, converged: false })
})

test('a record larger than one libp2p message arrives whole, and is solved off the main thread', async () => {
  const [reader, author] = await startChain(2)
  const subjects = Array.from({ length: 25_000 }, (_, i) => `${i}`.padStart(200, 'x'))
  await author.rateMany(subjects.map((subject) => ({ subject, value: 1 })))
  await expect.poll(() => reader.scores({ top: 0 })).toMatchObject({ total: 25_002, converged: true })
  expect((await reader.status()).traffic.bytesReceived).toBeGreaterThan(4 * 1024 * 1024)
  expect((await reader.score(subjects[777])).score).toBeCloseTo(0.85 ** 2 / (1 + 0.85 + 0.85 ** 2) / 25_000, 10)
})

test('ratings that are added until they cancel leave nothing', async () => {
  const node = await startService()
  for (const value of [0.1, 0.2, -0.3]) await node.rate('added', value, { add: true })
  await node.rateMany([0.1, 0.2, -0.3].map((value) => ({ subject: 'listed', value })))
  for (const weight of [0.1, 0.2]) node.recordExchange('met', 'good', { weight })
  node.recordExchange('met', 'bad', { weight: 0.3 })
  await node.flushExchanges()
  expect(await node.ratings()).toEqual([])
})

test('a misspelt or misplaced option is refused, not ignored', async () => {
  const node = await startService()
  await node.rate('a', 1)
  const faults = []
  node.addEventListener('task:fail', ({ detail }) => faults.push(detail.message))
  for (const [options, message] of [
    ['trades', 'The options must be an object, not "trades"'],
    [{ topc: 'trades' }, 'There is no option "topc"'],
  ]) {
    const calls = [
      ...['rate', 'pin'].map((name) => () => node[name]('a', 0.5, options)),
      ...['unrate', 'unpin', 'score', 'explain', 'prove'].map((name) => () => node[name]('a', options)),
      ...['ratings', 'scores', 'pins', 'status', 'graph'].map((name) => () => node[name](options)),
      async () => node.recordExchange('a', 'good', options),
    ]
    for (const call of calls) await expect(call()).rejects.toMatchObject({ code: 'INVALID_INPUT', message })
    expect([node.standing('a', options), faults.at(-1)]).toEqual([0, message])
  }
  expect([await node.ratings(), await node.pins()]).toMatchObject([[{ subject: 'a', value: 1 }], []])
})

test('so is one of the service, of a verification or of a testnet', async () => {
  await expect(startService({ pretrsut: ['a'] })).rejects.toThrow('There is no option "pretrsut"')
  expect(() => verifyProof('{}', { pretrust: ['a'], subjct: 'b' })).toThrow('There is no option "subjct"')
  await expect(createTestnet({ peer: 3 })).rejects.toThrow('There is no option "peer"')
})

test('bad input is refused with its cause, and changes nothing', async () => {
  const node = await startService()
  await node.rate('a', 1e308)
  await expect(node.rate('a', 1e308, { add: true })).rejects.toThrow('infinity')
  await expect(node.rate('b', Number.NaN)).rejects.toThrow('finite number')
  await expect(node.rate(node.id, 1)).rejects.toThrow('itself')
  await expect(
    node.rateMany([
      { subject: 'b', value: 1 },
      { subject: '', value: 1 },
    ]),
  ).rejects.toThrow('empty')
  await expect(node.rate('b', 1, { topic: 't'.repeat(65) })).rejects.toThrow('limit is 64')
  await expect(node.connect('localhost:4777')).rejects.toThrow('is not an address')
  await expect(node.connect(node.address)).rejects.toThrow('own address')
  await expect(node.connect((await startLibp2p()).getMultiaddrs()[0])).rejects.toThrow('does not speak')
  await expect(startService({ path: node.path })).rejects.toMatchObject({ code: 'IN_USE' })
  await expect(startService({ damping: 1 })).rejects.toThrow('"damping" must be')
  expect(await node.ratings()).toMatchObject([{ subject: 'a', value: 1e308 }])
})

test('ratings that are added at once all count, and a second import changes nothing', async () => {
  const node = await startService()
  await Promise.all(Array.from({ length: 65 }, () => node.rate('a', 1, { add: true })))
  const rows = [
    { subject: 'b', value: 1 },
    { subject: 'b', value: 2 },
    { subject: 'c', value: -1, time: 5 },
  ]
  expect([await node.rateMany(rows), await node.rateMany(rows)]).toEqual([2, 0])
  expect(await (await node.restart()).ratings()).toMatchObject([{ value: 65 }, { value: 3 }, { value: -1, time: 5 }])
})
