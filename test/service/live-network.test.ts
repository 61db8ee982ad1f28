import { join } from 'node:path'
import { expect, test, vi } from 'vitest'
import { signerFromSeed } from '../../src/records/identity.js'
import { DAY_MS } from '../../src/records/record.js'
import { signStatement } from '../../src/records/sign.js'
import { headerOf, seedOf, stockStore } from '../support/holder.js'
import { startService, untilSettled } from '../support/service.js'
import { temporaryFolder } from '../support/temporary.js'

const scoreOf = async (node, subject, options) => (await node.score(subject, options)).score
const shops = (count, value = 1) => Array.from({ length: count }, (_, i) => ({ subject: `shop ${i}`, value }))

async function startFriends(init = {}, authorInit = {}) {
  const friend = await startService(init)
  const author = await startService({ ...authorInit, bootstrap: [friend.address] })
  await Promise.all([friend.rate(author.id, 1), author.rate('old', 1)])
  await expect.poll(() => scoreOf(friend, 'old')).toBeGreaterThan(0)
  return { friend, author }
}

test.each([
  ['a rating', (author) => author.rate('new', 1)],
  ['an exchange', (author) => author.recordExchange('new', 'good')],
])('%s just before stop() is published', async (_, change) => {
  const { friend, author } = await startFriends()
  await change(author)
  await author.libp2p.stop()
  await expect.poll(() => scoreOf(friend, 'new')).toBeGreaterThan(0)
})

test("a query sees the caller's own writes in a topic that is solved in another thread", async () => {
  const node = await startService()
  await node.rateMany(shops(30_000))
  for (let round = 0; round < 4; round++) {
    await node.rate(`new ${round}`, 1)
    expect(await node.score(`new ${round}`)).toMatchObject({
      score: expect.closeTo(0.85 / 1.85 / (30_001 + round), 10),
      converged: true,
    })
  }
})

test('a peer that knows of a newer record never gives the old answer as converged', async () => {
  const { friend, author } = await startFriends()
  await friend.rateMany(shops(30_000))
  await untilSettled(friend, author)
  const { recordsReceived } = (await friend.status()).traffic
  await author.rate('new', 1)
  const answers = []
  const look = async () => {
    const isKnown = (await friend.status()).traffic.recordsReceived > recordsReceived
    const { score, converged } = await friend.score('new')
    if (isKnown) answers.push({ isNew: score > 0, converged })
    return score > 0 && converged
  }
  await expect.poll(look, { interval: 1 }).toBe(true)
  expect(answers).not.toContainEqual({ isNew: false, converged: true })
})

test('syncedAt is null until a link has been checked, and then follows the time', async () => {
  expect(await (await startService()).score('x')).toMatchObject({ syncedAt: null })
  const { friend } = await startFriends()
  const heardAt = Date.now()
  await expect.poll(async () => (await friend.score('old')).syncedAt).toBeGreaterThan(heardAt - 5000)
  expect((await friend.status()).topics[0].personal.syncedAt).toBeLessThanOrEqual(Date.now())
})

test("with a small budget, ask gives any subject's global score from the hubs' signed entries", async () => {
  const [left, right, rater] = [await startService(), await startService(), await startService()]
  const pretrust = { [left.id]: 3, [right.id]: 1 }
  const small = await startService({ pretrust, maxStatements: 0 })
  const whole = await startService({ pretrust })
  for (const node of [right, rater, small, whole]) await node.connect(left.address)
  await Promise.all([
    left.rate(rater.id, 1),
    right.rateMany([
      { subject: left.id, value: 1 },
      { subject: 'shop 7', value: -1 },
    ]),
  ])
  // More subjects than a fragment keeps.
  await rater.rateMany(shops(9000))
  await expect.poll(() => whole.scores({ view: 'global', top: 0 })).toMatchObject({ total: 9003, converged: true })
  await untilSettled(left, right)
  const subjects = ['shop 7', 'shop 8999', 'unknown', 'shop 7']
  const expected = (await whole.scoreMany(subjects, { view: 'global' })).scores
  // No link is left to open, which would add messages.
  for (const node of [right, rater, whole]) await small.connect(node.address)
  await untilSettled(left, right, rater, whole, small)
  const countSent = async () => (await small.status()).traffic.messagesSent
  const sentBefore = await countSent()
  expect(await small.scoreMany(subjects, { ask: true })).toMatchObject({
    scores: expected.map(({ id, score, distrust }) => ({
      id,
      score: expect.closeTo(score, 9),
      distrust: expect.closeTo(distrust, 9),
    })),
    converged: true,
    askedHubs: [left.id, right.id],
  })
  // One question for each hub.
  expect((await countSent()) - sentBefore).toBe(2)
  expect(await small.score('shop 7', { view: 'global' })).toMatchObject({ converged: false })

  await expect(small.score('x', { ask: true, view: 'personal' })).rejects.toThrow('only for the global view')
  await expect(rater.score('x', { ask: true })).rejects.toThrow('needs hubs')
  await right.libp2p.stop()
  expect(await small.score('shop 7', { ask: true })).toMatchObject({ askedHubs: [left.id], syncedAt: null })
  await left.libp2p.stop()
  await expect(small.score('shop 7', { ask: true })).rejects.toMatchObject({ code: 'UNREACHABLE' })
})

test.each([
  [true, -1],
  [false, 1],
])(
  'with ratingDates %s, a fade makes the standing of a once good shop go to the side of %i',
  async (ratingDates, sign) => {
    const { friend, author } = await startFriends({ fadeDays: 30 }, { ratingDates })
    const critic = await startService({ bootstrap: [friend.address] })
    await author.rateMany([
      { subject: 'old', value: 0 },
      { subject: 'shop', value: 1, time: Date.now() - 365 * 86_400_000 },
    ])
    await critic.rate('shop', -1)
    await friend.rate(critic.id, 0.2)
    await expect.poll(async () => Math.min(...Object.values(await friend.score('shop')).slice(1, 3))).toBeGreaterThan(0)
    expect(Math.sign((await friend.score('shop')).standing)).toBe(sign)
  },
)

test('stop() gives up on a link that never takes the last statement', async () => {
  const { friend, author } = await startFriends()
  const streams = friend.libp2p.getConnections().flatMap((connection) => connection.streams)
  for (const stream of streams) vi.spyOn(stream, 'dispatchEvent').mockReturnValue(true)
  await author.rate('new', 1)
  await author.libp2p.stop()
  expect([author.libp2p.status, await scoreOf(friend, 'new')]).toEqual(['stopped', 0])
})

test('status sums many small gaps by their reason', async () => {
  const node = await startService({ maxFollowers: 4 })
  await node.rateMany(shops(300).map(({ subject }) => ({ subject: signerFromSeed(seedOf(subject)).id, value: 1 })))
  await expect
    .poll(async () => (await node.status()).topics[0].personal.gaps[0])
    .toMatchObject({ count: 290, message: expect.stringContaining('290 more peers') })
})

test.each([
  [59, 0.15 * 0.85],
  [61, 0],
])('a statement that is %i days old counts, and proves a score of %f', async (days, proved) => {
  const [path, hub] = [join(temporaryFolder(), 'store'), signerFromSeed(seedOf('hub'))]
  const ratings = { subjects: ['shop'], values: Float64Array.of(1), withheld: false }
  await stockStore(path, [signStatement(hub, 'default', headerOf(1, Date.now() - days * DAY_MS), ratings)])
  const node = await startService({ path, pretrust: [hub.id] })
  expect(await scoreOf(node, 'shop', { view: 'global' })).toBeCloseTo(0.85 / 1.85, 6)
  expect((await node.prove('shop')).atLeast).toBeCloseTo(proved, 6)
})
