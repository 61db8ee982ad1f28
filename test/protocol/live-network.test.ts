// What must hold where peers are away, trust different people, and keep changing their ratings.
import { expect, test } from 'vitest'
import { DEFAULT_TIMING } from '../../src/protocol/settings.js'
import { isDelta } from '../../src/protocol/wire/messages.js'
import { CodecSizer, Meter } from '../../src/sim/simulator/meter.js'
import { NO_FAULTS } from '../../src/sim/virtual-network.js'
import { DAY, each, MINUTE, names, virtualNetwork } from '../support/virtual.js'

/** Lets months pass in few events. */
const SLOW = {
  timing: { ...DEFAULT_TIMING, pingMs: DAY, maxRedialMs: DAY, rotationMs: 20 * DAY, reconcileMs: 20 * DAY },
}

function ring(count, settings = {}) {
  const all = names('p', count)
  const ratings = each(all, (_, i) => ({ [all[(i + 1) % count]]: 2, [all[(7 * i + 3) % count]]: 1, [`shop ${i}`]: 1 }))
  return virtualNetwork(ratings, () => ({ hubs: ['p0', 'p1'], ...settings }))
}

test('a peer keeps about eight links, whatever the number of authors', () => {
  const { network, peers, start, expectExact } = ring(120)
  start()
  network.events.run(20 * MINUTE)
  const counts = Object.values(peers)
    .map((peer) => network.connectionCountOf(peer))
    .sort((a, b) => a - b)
  expect(counts[0]).toBeGreaterThanOrEqual(4)
  expect(counts[60]).toBeLessThanOrEqual(12)
  expectExact(peers.p77)
})

test('one change reaches each peer once, as a delta of some 120 bytes', () => {
  const { network, peers, rate, start, settle, expectExact } = ring(40)
  network.meter = new Meter(() => new CodecSizer())
  start()
  const deliveries = []
  network.tamper = (_from, to, message) => {
    for (const record of message.kind === 'statement' ? (message.records ?? []) : []) deliveries.push({ to, record })
    return message
  }
  const before = network.meter.flush()
  rate('p9', { p10: 5, p26: 1, 'shop 9': 1 })
  settle()
  expect(new Set(deliveries.map(({ to }) => to)).size).toBe(39)
  expect(deliveries).toHaveLength(39)
  expect(deliveries.every(({ record }) => isDelta(record) && record.body.length < 24)).toBe(true)
  expect((network.meter.flush() - before) / 40).toBeLessThan(600)
  for (const peer of Object.values(peers)) expectExact(peer)
})

test('a change by an author with whom I have no link reaches me in seconds', () => {
  const trustees = names('t', 60)
  const ratings = { me: each(trustees, () => 1), ...each(trustees, (name) => ({ [`shop of ${name}`]: 1 })) }
  const { network, peers, rate, start, scoreOf, expectExact } = virtualNetwork(ratings, (name) =>
    name === 'me' ? { maxLinks: 4 } : {},
  )
  start()
  const unlinked = trustees.filter((name) => !peers.me.protocol.links.has(peers[name].id))
  expect(unlinked.length).toBeGreaterThan(40)
  for (const name of unlinked) rate(name, { [`new shop of ${name}`]: 1 })
  network.events.run(2000)
  for (const name of unlinked) expect(scoreOf('me', `new shop of ${name}`)).toBeGreaterThan(0)
  expectExact(peers.me)
})

test('among twenty communities with no common hub, each change reaches each holder, and syncedAt claims no more', () => {
  const communities = names('c', 20).map((name) => names(`${name}-`, 6))
  const ratings = Object.assign(
    {},
    ...communities.map((members) => each(members, (_, i) => ({ [members[(i + 1) % 6]]: 1 }))),
  )
  for (const [from, to] of [
    [0, 7],
    [7, 13],
    [3, 19],
    [19, 3],
    [11, 2],
  ])
    ratings[communities[from][2]][communities[to][4]] = 1
  const { network, peers, rate, start, check, expectExact } = virtualNetwork(ratings, (name) => ({
    hubs: [name.replace(/-\d+/, '-0')],
  }))
  start()
  const all = Object.keys(ratings)
  for (let round = 0; round < 6; round++) {
    // Some holders are away for the change, and come back to whatever links they find.
    const away = all.filter(() => network.random() < 0.25)
    for (const name of away) peers[name].stop()
    network.events.run(5000)
    const changedAt = network.events.now
    for (const name of all.filter((one) => peers[one].running && network.random() < 0.1))
      rate(name, { ...ratings[name], [`shop ${round}`]: 1 })
    network.events.run(3000)
    for (const name of away) peers[name].start()
    for (let step = 0; step < 8; step++) {
      network.events.run(500)
      const claiming = Object.values(peers).filter(({ topic }) => topic.syncedAt > changedAt)
      for (const peer of claiming) expect(check(peer).error).toBeLessThan(1e-4)
    }
    network.events.run(MINUTE)
    for (const peer of Object.values(peers)) {
      expectExact(peer)
      expect(peer.topic.syncedAt).toBeGreaterThan(changedAt)
    }
  }
})

test('a peer that knows only one whom it distrusts still finds the network', () => {
  const { peers, start, expectExact } = virtualNetwork({ a: { shop: 1 }, b: {}, me: { a: 1, b: -1 } })
  peers.me.bootstrap = [peers.b.id]
  // No search can find the author while it is away.
  start(['a', 'b'])
  peers.a.stop()
  start(['me'])
  expectExact(peers.me)
})

test('a peer that is cut off still answers, and its syncedAt stands still', () => {
  const { network, peers, start, expectExact } = ring(6)
  expect(peers.p2.start() ?? peers.p2.topic.syncedAt).toBeUndefined()
  start()
  network.events.run(MINUTE)
  network.partition((a, b) => (a === peers.p2.id) === (b === peers.p2.id))
  const cutAt = network.events.now
  network.events.run(60 * MINUTE)
  expect(peers.p2.topic.syncedAt).toBeGreaterThan(cutAt - MINUTE)
  expect(peers.p2.topic.syncedAt).toBeLessThan(cutAt)
  expect(peers.p3.topic.syncedAt).toBeGreaterThan(network.events.now - MINUTE)
  expectExact(peers.p2)
})

test('thousands of rated peers that are long gone neither crowd out those that are there, nor cause a storm of dials', () => {
  const present = names('t', 5)
  const me = { ...each(names('gone', 3000), () => 10), ...each(present, () => 1) }
  const ratings = { me, ...each(present, (name) => ({ [`shop of ${name}`]: 1 })) }
  const { network, peers, start, scoreOf } = virtualNetwork(ratings, () => ({ maxStatements: 8 }))
  start()
  for (const name of present) expect(scoreOf('me', `shop of ${name}`)).toBeGreaterThan(0)
  const before = network.dials
  network.events.run(10 * MINUTE)
  expect(network.dials - before).toBeLessThan(16 + 600 / 2 + 20)
  const { gaps, rawError } = peers.me.view().raw
  const sum = gaps.find(({ peer }) => peer === undefined)
  expect(sum).toMatchObject({ reason: 'unreachable', count: 2990 })
  expect(sum.rawError).toBeGreaterThan(0.99 * rawError)
})

test('searches for an author that is never found back off to once a day', () => {
  const { network, start } = virtualNetwork({ me: { gone: 1 } }, () => SLOW)
  start()
  network.events.run(3 * DAY)
  const before = network.dials
  network.events.run(10 * DAY)
  expect(network.dials - before).toBe(10)
})

test("two peers that cannot be dialled get each other's ratings through a third that trusts neither", () => {
  const { network, peers, rate, start, settle, scoreOf } = virtualNetwork({
    third: {},
    a: { b: 1, x: 1 },
    b: { a: 1, y: 1 },
  })
  network.canReach = (...ends) => ends.includes(peers.third.id)
  peers.a.bootstrap = peers.b.bootstrap = [peers.third.id]
  start()
  rate('b', { a: 1, z: 1 })
  settle()
  expect([scoreOf('a', 'y'), Math.sign(scoreOf('a', 'z')), Math.sign(scoreOf('b', 'x'))]).toEqual([0, 1, 1])
  expect(peers.third.topic.replica.count).toBe(0)
})

test('one who rates and leaves still counts when it is trusted later, after a restart of its host too', () => {
  const { peers, rate, start, settle, scoreOf } = virtualNetwork({ host: {}, guest: { shop: 1 } })
  start()
  peers.guest.stop()
  peers.host.stop()
  start(['host'])
  rate('host', { guest: 1 })
  settle()
  expect(scoreOf('host', 'shop')).toBeGreaterThan(0.28)
})

test('with every hub and nine peers in ten away, the rest carry on, and a newcomer gets exact views from any of them', () => {
  const { network, peers, idOf, rate, start, settle, expectExact } = ring(100)
  start()
  const left = names('p', 100).filter((_, i) => i % 10 === 5)
  for (const [name, peer] of Object.entries(peers)) if (!left.includes(name)) peer.stop()
  network.events.run(15 * MINUTE)
  rate('p15', { p16: 1, 'new shop': 3 })
  settle()
  const hubs = [idOf('p0'), idOf('p1')]
  for (const name of left) {
    expectExact(peers[name])
    const newcomer = network.add(`newcomer at ${name}`, { hubs })
    newcomer.bootstrap = [idOf(name)]
    newcomer.start()
    settle()
    expectExact(newcomer, new Map(hubs.map((hub) => [hub, 0.5])))
    newcomer.stop()
  }
})

test.each([
  ['a budget of 0', { maxStatements: 0 }],
  ['all peers private', { private: true }],
])('with %s, fragments alone converge', (_, settings) => {
  const { network, peers, rate, start, settle, expectExact } = ring(24, settings)
  start()
  rate('p9', { p3: 1, other: 1 })
  settle()
  network.events.run(MINUTE)
  settle()
  for (const peer of Object.values(peers)) expectExact(peer)
  expect(peers.p5.topic.fragments.isFollowingAny).toBe(true)
})

test("a newcomer's first answer comes from fragments, which it stops following once it holds the statements", () => {
  const { network, peers, idOf, start, settle, check, expectExact } = ring(30)
  start()
  const hubs = [idOf('p0'), idOf('p1')]
  const weights = new Map(hubs.map((hub) => [hub, 0.5]))
  const newcomer = network.add('newcomer', { hubs })
  newcomer.bootstrap = [hubs[0]]
  const held = []
  network.tamper = (from, to, message) => {
    if (to !== newcomer.id || message.type !== 'records' || message.kind !== 'statement') return message
    held.push(() => network.send(from, to, message))
    return undefined
  }
  newcomer.start()
  network.events.run(500)
  expect(newcomer.topic.replica.count).toBe(0)
  expectExact(newcomer, weights)
  network.tamper = (_from, _to, message) => message
  for (const send of held) send()
  settle()
  expect(check(newcomer, weights).bound).toBeLessThan(1e-9)
  expect(newcomer.topic.fragments.isFollowingAny).toBe(false)
  // Only a hub drafts with no follower.
  expect(Object.keys(peers).filter((name) => peers[name].topic.isDrafting)).toEqual(['p0', 'p1'])
})

test('coming back when nothing has changed costs a few hundred bytes a link', () => {
  const { network, peers, start, settle } = ring(60)
  network.meter = new Meter(() => new CodecSizer())
  start()
  const { sequence } = peers.p7.topic.statement
  peers.p7.stop()
  settle()
  network.meter.flush()
  const before = peers.p7.traffic.bytesReceived + peers.p7.traffic.bytesSent
  const { records } = network
  start(['p7'])
  network.meter.flush()
  const bytes = peers.p7.traffic.bytesReceived + peers.p7.traffic.bytesSent - before
  expect(bytes / network.connectionCountOf(peers.p7)).toBeLessThan(2000)
  expect([network.records, peers.p7.topic.statement.sequence]).toEqual([records, sequence])
})

test('ratings count for two years after their author has left, and then as no ratings, for a newcomer too', () => {
  const { network, peers, start, scoreOf } = virtualNetwork(
    { me: { author: 1 }, author: { shop: 1 }, late: { author: 1 } },
    () => SLOW,
  )
  start(['me', 'author'])
  peers.author.stop()
  network.events.run(728 * DAY)
  expect(scoreOf('me', 'shop')).toBeGreaterThan(0.28)
  // It has been signed again each month, so released peers would still take it.
  expect(peers.me.topic.statement.expiresAt).toBeGreaterThan(network.events.now + 29 * DAY)
  network.events.run(4 * DAY)
  peers.late.bootstrap = [peers.me.id]
  start(['late'])
  for (const name of ['me', 'late']) {
    expect(scoreOf(name, 'shop')).toBe(0)
    expect(peers[name].view().errorBound).toBeLessThan(1e-9)
  }
})

test('a withdrawn rating does not come back, though its author was dropped and a link holds the old statement', () => {
  const { network, peers, rate, start, settle, scoreOf } = virtualNetwork({
    me: { author: 1 },
    author: { thief: 1 },
    sleeper: { author: 1 },
  })
  start()
  peers.sleeper.stop()
  rate('author', { shop: 1 })
  settle()
  peers.author.stop()
  rate('me', {})
  settle()
  peers.me.stop()
  start(['me', 'sleeper'])
  network.connect(peers.me, peers.sleeper)
  rate('me', { author: 1 })
  settle()
  expect(scoreOf('me', 'thief')).toBe(0)
  expect(peers.me.dropped.withdrawn).toBeGreaterThan(0)
  expect(peers.me.view().errorBound).toBeGreaterThan(0.1)
})

test('a statement does not end before the one that it replaced', () => {
  const { network, peers, start } = virtualNetwork({ author: { thief: 1 } })
  start()
  const { endsAt } = peers.author.topic.statement
  peers.author.stop()
  const brief = network.add('author', { ratingLifetimeDays: 1 })
  brief.disk = peers.author.disk
  brief.setRatings(new Map())
  brief.start()
  expect(brief.topic.statement.subjects).toEqual([])
  expect(brief.topic.statement.endsAt).toBeGreaterThanOrEqual(endsAt)
})

test.each([20 * DAY, -20 * DAY, 2000 * DAY, -20_000 * DAY])(
  'a clock that is %d ms off for a while does no lasting harm',
  (skewMs) => {
    const ratings = { a: { b: 1, absent: 1 }, b: { a: 1, x: 1 }, absent: { behind: 1 }, behind: { shop: 1 } }
    const { network, peers, rate, start, settle, check, expectExact } = virtualNetwork(ratings)
    start()
    peers.absent.stop()
    peers.behind.stop()
    peers.a.skewMs = skewMs
    rate('a', { b: 1, absent: 1, y: 1 })
    rate('b', { a: 1, z: 1 })
    network.events.run(MINUTE)
    settle()
    // What is refused counts in the bound.
    const { error, bound } = check(peers.b)
    expect(error).toBeLessThanOrEqual(bound + 1e-12)
    peers.a.skewMs = 0
    network.events.run(MINUTE)
    settle()
    for (const name of ['a', 'b']) expectExact(peers[name])
  },
)

test('tallies that keep moving are published ever less often, unless a sign flips', () => {
  const { network, peers, start } = virtualNetwork({ me: { shop: 1 } })
  start()
  const times = new Set()
  let value = 1
  for (let second = 0; second < 1800; second++) {
    peers.me.setRatings(new Map([['shop', ++value]]), 'default', true)
    network.events.run(1000)
    times.add(peers.me.topic.statement.signedAt)
  }
  const gaps = [...times].slice(1).map((time, i) => time - [...times][i])
  expect(gaps.length).toBeLessThan(16)
  expect(gaps.at(-1)).toBe(5 * MINUTE)
  peers.me.setRatings(new Map([['shop', -1]]), 'default', true)
  expect([...peers.me.topic.statement.values]).toEqual([-1])
})

test('held statements stay within maxHeldMib, and a large one of little mass gives way', () => {
  const bulky = (name) => each(names(name.padEnd(240, 'x'), 2500), () => 1)
  const ratings = { me: { heavy: 10, light: 1, small: 1 }, light: bulky('l'), heavy: bulky('h'), small: { shop: 1 } }
  const { peers, idOf, start, check } = virtualNetwork(ratings, (name) =>
    name === 'me' ? { maxHeldMib: 1 } : { maxEntries: 4 },
  )
  start()
  const held = ['heavy', 'light', 'small'].filter((name) => peers.me.topic.replica.wanted.get(idOf(name)))
  expect(held).toEqual(['heavy', 'small'])
  expect(peers.me.protocol.heldBytes).toBeLessThanOrEqual(2 ** 20)
  const { error, bound } = check(peers.me)
  expect(error).toBeLessThanOrEqual(bound)
})

test('an author is sought only until a link brings its statement', () => {
  const { peers, start } = virtualNetwork({ a: { c: 1 }, b: { c: 1 }, c: { item: 1 } })
  peers.c.bootstrap = [peers.b.id]
  start(['b', 'c'])
  peers.c.stop()
  peers.b.stop()
  start(['a'])
  expect(peers.a.protocol.seeks(peers.c.id)).toBe(true)
  start(['b'])
  expect(peers.a.protocol.seeks(peers.c.id)).toBe(false)
})

/** Linked peers that have never rated. `said` gathers what is mentioned from then on, with its sender and receiver. */
function blankNetwork(all) {
  const blank = virtualNetwork(
    each(all, () => ({})),
    () => ({ hubs: ['p0'] }),
  )
  blank.start(all.slice(0, -1))
  blank.network.events.run(2 * MINUTE)
  const said = []
  blank.network.tamper = ({ id: from }, to, message) => {
    for (const entry of message.type === 'have' ? message.entries : []) said.push({ ...entry, from, to })
    return message
  }
  return { ...blank, said }
}

test('where all rate at once on a busy processor, no author is taken for missing and sought', () => {
  const all = names('p', 80)
  const { network, peers, rate, start, settle, said, expectExact } = blankNetwork(all)
  start()
  network.faults = { ...NO_FAULTS, lagMs: 3000 }
  const { dials } = network
  const trusteesOf = (i) => [1, 3, 7, 19, 31].map((k) => all[(k * i + k + 1) % all.length])
  for (const [i, name] of all.entries())
    rate(
      name,
      each(trusteesOf(i), () => 1),
    )
  settle()
  expectExact(peers.p41)
  expect(said.filter(({ hops, sequence }) => hops > 0 && sequence === 0)).toEqual([])
  expect(network.dials - dials).toBeLessThan(10)
})

test('a guest that has never rated is mentioned to no one else', () => {
  const all = names('p', 12)
  const { idOf, start, said } = blankNetwork(all)
  start()
  const aboutGuest = said.filter(({ author }) => author === idOf('p11'))
  expect(aboutGuest.length).toBeGreaterThan(0)
  expect(aboutGuest.filter(({ author, from, to }) => from !== author && to !== author)).toEqual([])
})

/** Peers with names of one letter, in which only the pairs in `world.pairs` can reach each other. */
function chainOf(ratings, pairs) {
  const world = Object.assign(virtualNetwork(ratings), { pairs })
  const { network, peers, idOf } = world
  network.canReach = (...ends) => world.pairs.some((pair) => [...pair].every((name) => ends.includes(idOf(name))))
  for (const peer of Object.values(peers)) peer.bootstrap = Object.values(peers).map(({ id }) => id)
  return world
}

test('a link that stops trusting a guest who has never rated says so, and is asked to follow it', () => {
  const world = chainOf({ a: { x: 1 }, b: { x: 1 }, c: {}, d: {}, x: {} }, ['ab', 'bc', 'cd', 'xb'])
  const { network, peers, rate, start, settle, expectExact } = world
  start(['a', 'b', 'x'])
  rate('b', {})
  settle()
  start(['c', 'd'])
  peers.x.stop()
  world.pairs = ['ab', 'bc', 'cd', 'xd']
  start(['x'])
  network.events.run(MINUTE)
  rate('x', { shop: 1 })
  network.events.run(2000)
  expectExact(peers.a)
})

test('while timers run late, syncedAt allows for news that is slow', () => {
  const ratings = { ...each([...'abcd'], () => ({ x: 1 })), x: {} }
  const { network, peers, rate, start, scoreOf } = chainOf(ratings, ['ab', 'bc', 'cd', 'xd'])
  start()
  network.faults = { ...NO_FAULTS, lagMs: 2000 }
  for (const shop of names('shop ', 100)) {
    network.events.run(20_000 + 15_000 * network.random())
    const changedAt = network.events.now
    expect(peers.a.topic.syncedAt).toBeGreaterThan(changedAt - MINUTE)
    rate('x', { [shop]: 1 })
    for (; scoreOf('a', shop) === 0; network.events.run(100)) expect(peers.a.topic.syncedAt).toBeLessThan(changedAt)
  }
})

test('an author that is restored from a backup counts again, though its newer statement was dropped', () => {
  const { network, peers, rate, start, settle, expectExact } = virtualNetwork({ me: { author: 1 }, author: { old: 1 } })
  start()
  const backup = peers.author.copyDisk()
  rate('author', { new: 1 })
  settle()
  peers.author.stop()
  rate('me', {})
  settle()
  expect(peers.me.disk.dropped.size).toBe(1)
  peers.author.disk = backup
  rate('me', { author: 1 })
  start(['author'])
  network.events.run(MINUTE)
  expectExact(peers.me)
})
