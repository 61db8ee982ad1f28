// Each kind of bad peer gets a bounded cost and a reason, and nothing is lost.
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { answerWant } from '../../src/protocol/answer.js'
import { makeDelta } from '../../src/records/delta.js'
import { crowdNotices } from '../../src/service/topic-status.js'
import { fragmentOf, partsOf, statementOf } from '../support/records.js'
import { DAY, each, MINUTE, names, scriptedPeer, virtualNetwork } from '../support/virtual.js'

const mentionOf = ({ author, sequence, tag }) => ({ author, sequence, tag })
const recordsFor = ({ id, kind }, records) => ({ type: 'records', id, kind, records, isLast: true })

/** `me` trusts an honest `author`, and has a link to `evil`, which answers each want with `serve`. */
function withEvilLink(serve, settings = {}) {
  const world = virtualNetwork({ me: { author: 1 }, author: { shop: 1, cafe: 1 } }, () => settings)
  const { network, peers } = world
  world.start()
  const evil = scriptedPeer(network, 'evil', (message) => (message.type === 'want' ? serve(message) : []))
  network.connect(evil, peers.me)
  const held = peers.author.topic.statement
  const signed = (signer, ratings, sequence = held.sequence + 1) =>
    statementOf(signer, ratings, { sequence, signedAt: network.events.now, expiresAt: network.events.now + DAY })
  const claimNews = () => {
    evil.send(peers.me, { type: 'have', entries: [{ ...mentionOf(held), sequence: held.sequence + 1 }] })
    network.events.run(MINUTE)
  }
  /** The honest author's next change still arrives. */
  const expectNothingLost = () => {
    world.expectExact(peers.me)
    world.rate('author', { other: 1 })
    network.events.run(1000)
    world.expectExact(peers.me)
  }
  return { ...world, evil, held, signed, claimNews, expectNothingLost }
}

test.each([
  [
    'a delta that does not fit its base',
    'unknown-base',
    ({ held, delta }) => [{ ...delta, author: held.author, bodyCopies: [0, 5000, 50] }],
  ],
  ['a delta with a wrong signature', 'forged', ({ held, delta }) => [{ ...delta, author: held.author }]],
  ['an old statement', 'stale', ({ held }) => [held]],
  ['a mention that no record follows', 'undelivered', () => []],
])('%s is refused as %s', (_, cause, recordsOf) => {
  const world = withEvilLink((want) => {
    const delta = makeDelta(world.held, world.signed(world.evil.signer, { cafe: 1, shop: 9 }))
    return [recordsFor(want, recordsOf({ held: world.held, delta }))]
  })
  world.claimNews()
  expect(world.peers.me.blamed).toEqual({ [cause]: 1 })
  expect(world.evil.received.filter(({ type }) => type === 'want')).toHaveLength(1)
  world.expectNothingLost()
})

test('a delta for an author of whom nothing is held is refused', () => {
  const world = withEvilLink((want) => [
    recordsFor(want, [{ ...makeDelta(world.held, world.held), author: world.evil.id }]),
  ])
  world.evil.send(world.peers.me, { type: 'have', entries: [{ author: world.evil.id, sequence: 5, tag: 0 }] })
  world.network.events.run(1000)
  expect(world.peers.me.blamed).toEqual({ 'unknown-base': 1 })
})

test('a link that mentions news and then stays silent holds it up only until another link has been asked', () => {
  const { network, peers, evil, held, rate, expectExact } = withEvilLink(() => [])
  evil.send(peers.me, { type: 'have', entries: [{ ...mentionOf(held), sequence: held.sequence + 99 }] })
  network.events.run(100)
  rate('author', { other: 1 })
  network.events.run(1000)
  expect(peers.me.topic.hasNews).toBe(true)
  network.events.run(15_000)
  expectExact(peers.me)
  expect(peers.me.dropped).toEqual({ undelivered: 1 })
  // It is asked for nothing more while it owes an answer.
  evil.send(peers.me, { type: 'have', entries: [{ ...mentionOf(held), sequence: held.sequence + 100 }] })
  network.events.run(100)
  expect(peers.me.topic.hasNews).toBe(false)
})

test('a batch of unreached authors is not kept, whether or not anything was asked for', () => {
  const world = withEvilLink((want) => [recordsFor(want, puppets)])
  const { network, peers, evil, signed } = world
  const puppets = names('puppet', 200).map((name) => signed(network.keyring.signerOf(name), { scam: 1 }))
  evil.send(peers.me, recordsFor({ id: 77, kind: 'statement' }, puppets))
  world.rate('me', { author: 1, evil: 1 })
  network.events.run(1000)
  expect(peers.me.blamed.unreached).toBeGreaterThanOrEqual(2)
  expect(puppets.filter(({ author }) => peers.me.protocol.holdsRecordsOf(author))).toEqual([])
  expect(puppets.filter(({ isVerified }) => isVerified)).toEqual([])
})

test('a link can have only so many strangers followed on its behalf, and they get no rank', () => {
  const { network, peers, evil, expectNothingLost } = withEvilLink(() => [])
  const entries = names('puppet', 3000).map((name) => ({ author: network.idOf(name), sequence: 0, tag: 0, hops: 100 }))
  evil.send(peers.me, { type: 'have', entries })
  network.events.run(1000)
  const replies = evil.received.flatMap((message) => message.entries ?? [])
  expect(replies.filter(({ isUnwanted }) => isUnwanted)).toHaveLength(3000 - 1024)
  expectNothingLost()
})

test('a link that holds all news back hides nothing while one honest link remains', () => {
  const { network, peers, rate, start, expectExact } = virtualNetwork({
    mute: { author: 1 },
    honest: { author: 1 },
    me: { author: 1 },
    author: { shop: 1 },
  })
  network.canReach = (...ends) => !(ends.includes(peers.me.id) && ends.includes(peers.author.id))
  start()
  network.tamper = (from, _to, message) => (from === peers.mute && message.type === 'have' ? undefined : message)
  rate('author', { other: 1 })
  network.events.run(1000)
  expectExact(peers.me)
})

test('an author that changes a thousand times a second is fetched about once a second, and its last word arrives', () => {
  const { network, peers, rate, start, settle, expectExact } = virtualNetwork({
    me: { author: 1 },
    author: {},
    far: { me: 1 },
  })
  start()
  const { records } = network
  for (let change = 1; change <= 3000; change++) {
    rate('author', { shop: change, cafe: 1 })
    network.events.run(1)
  }
  expect(peers.me.view().raw.gaps[0]).toMatchObject({ reason: 'outdated', peer: peers.author.id })
  settle()
  expect(network.records - records).toBeLessThanOrEqual(2 * (8 + 5))
  for (const name of ['me', 'far']) expectExact(peers[name])
})

test('puppets that all keep changing share one budget by mass, and what is put off counts in the bound', () => {
  const rate = { burst: 64 * 1024, perSecond: 16 * 1024 }
  const store = new Map()
  const world = withEvilLink(
    (want) => answerWant(want, { get: (author) => (want.kind === 'statement' ? store.get(author) : undefined) }),
    { updateRate: rate },
  )
  const { network, peers, evil, signed } = world
  const signers = names('puppet', 700).map((name) => network.keyring.signerOf(name))
  store.set(
    evil.id,
    signed(
      evil.signer,
      signers.map(({ id }) => [id, 1]),
    ),
  )
  const changeAll = (round) => {
    for (const signer of signers) store.set(signer.id, signed(signer, { [`scam ${round}`]: 1 }, round))
    evil.send(peers.me, { type: 'have', entries: Array.from(store.values(), mentionOf) })
  }
  changeAll(1)
  world.rate('me', { author: 99, evil: 1 })
  network.events.run(2000)
  expect(peers.me.topic.replica.count).toBe(702)
  const countAsked = () =>
    evil.received.reduce((sum, { type, entries }) => sum + (type === 'want' ? entries.length : 0), 0)
  const before = countAsked()
  for (let round = 2; round < 5; round++) {
    changeAll(round)
    network.events.run(2000)
    world.rate('author', { [`shop ${round}`]: 1 })
    network.events.run(1000)
    expect(world.scoreOf('me', `shop ${round}`)).toBeGreaterThan(0)
  }
  expect(countAsked() - before).toBeLessThan((rate.burst + 9 * rate.perSecond) / 1024 + 10)
  const view = peers.me.view()
  const outdated = ['scam 1', 'scam 2', 'scam 3'].reduce((sum, id) => sum + view.scoreOf(id).score, 0)
  expect(outdated).toBeGreaterThan(0)
  expect(view.errorBound).toBeGreaterThan(2 * outdated)
  network.events.run(20 * MINUTE)
  expect(peers.me.view().errorBound).toBeLessThan(1e-4)
})

test('a crowd that dials in and names only itself displaces none of the links that a peer chose', () => {
  const honest = names('p', 12)
  const { network, peers, rate, start, expectExact } = virtualNetwork(
    each(honest, (_, i) => ({ [honest[(i + 1) % 12]]: 1 })),
  )
  start()
  const crowd = names('evil', 200).map((name) =>
    scriptedPeer(network, name, ({ type, time }) =>
      type === 'ping' ? [{ type: 'pong', time, peers: crowd.slice(0, 16).map(({ id }) => id) }] : [],
    ),
  )
  const isHonest = (id) => network.peers.has(id)
  const chosen = () =>
    [...peers.p11.protocol.links.keys()].filter((id) => isHonest(id) && peers.p11.protocol.hasChosen(id)).length
  const before = chosen()
  expect(before).toBeGreaterThan(0)
  expect(crowdNotices(peers.p11.protocol)).toEqual([])
  for (const member of crowd) network.connect(member, peers.p11)
  expect(crowdNotices(peers.p11.protocol)).toEqual([expect.stringContaining('200 strangers have dialled in')])
  network.events.run(30 * MINUTE)
  expect(chosen()).toBeGreaterThanOrEqual(before)
  rate('p5', { p6: 1, news: 1 })
  network.events.run(1000)
  expectExact(peers.p11)
})

test('whatever links say, a peer keeps only genuine records, mints nothing and comes to rest', () => {
  const seen = { held: 0, refused: 0 }
  const small = fc.oneof({ arbitrary: fc.nat(6), weight: 4 }, fc.constantFrom(1000, 2 ** 32 - 1))
  const step = fc.record({
    type: fc.nat(9),
    who: fc.nat(1),
    a: small,
    b: small,
    picks: fc.array(fc.nat(), { maxLength: 4 }),
  })
  const property = fc.property(fc.boolean(), fc.array(step, { minLength: 30, maxLength: 60 }), (isReleased, steps) => {
    const { network, peers, start } = virtualNetwork({ me: { evil0: 1 } })
    const links = ['evil0', 'evil1'].map((name) => scriptedPeer(network, name))
    const header = (sequence) => ({ sequence, signedAt: network.events.now, expiresAt: network.events.now + DAY })
    const records = [...links, peers.me].flatMap(({ signer }) =>
      [1, 2, 1000].flatMap((sequence) => [
        statementOf(signer, { shop: 1, [links[Number(signer.id === links[0].id)].id]: 1 }, header(sequence)),
        fragmentOf(signer, { trust: { shop: 0.15 }, ends: { [links[1].id]: 0.85 }, ...header(sequence) }),
      ]),
    )
    const deliveries = [
      ...records.map((record) => ({ ...partsOf(record), author: record.author })),
      { ...partsOf(records[4]), subjects: ['forged', links[1].id], author: links[0].id },
      { ...partsOf(fragmentOf(links[0].signer, { trust: { forged: 2 }, ...header(5000) })), author: links[0].id },
      { subjects: [], body: Uint8Array.of(255), signature: new Uint8Array(64), author: links[0].id },
      { ...makeDelta(records[0], records[2]), author: links[0].id },
    ]
    start()
    network.connect(links[0], peers.me)
    network.connect(links[1], peers.me)
    if (isReleased) peers.me.handle({ type: 'link:up', peer: links[1].id, isReleased })
    network.events.run(50)
    for (const { type, who, a, b, picks } of steps) {
      const link = links[who]
      if (type === 3 && !isReleased) {
        link.send(peers.me, { type: 'have', entries: [mentionOf(records[4])] })
        network.events.run(30)
      }
      const entries = picks.map((pick) => ({
        ...mentionOf(records[pick % records.length]),
        hops: a,
        isUnwanted: b === 0,
      }))
      const { author } = records[a % records.length]
      const kind = b % 2 ? 'statement' : 'fragment'
      const asked = link.received.findLast((message) => message.type === 'want' || message.type === 'subscribe') ?? {
        id: a,
        kind,
      }
      const chosen = picks.map((pick) => deliveries[pick % deliveries.length])
      const messages =
        link === links[1] && isReleased
          ? [
              {
                type: 'subscribe',
                id: a,
                key: { kind, topic: b === 3 ? '__proto__' : 'default', author },
                have: b,
                send: true,
              },
              { type: 'offer', id: asked.id, version: a, sequence: b, distance: b, record: chosen[0] },
              { type: 'ack', id: a, version: b, reminder: chosen[0] },
              { type: 'cancel', id: a },
            ]
          : [
              { type: 'have', entries, isListing: a === 1 },
              { type: 'want', id: a, kind, entries, walk: { limit: b, maxBytes: 1e6, except: [] } },
              { ...recordsFor(asked, chosen), isLast: a > 0 },
              {
                ...recordsFor(
                  asked,
                  deliveries
                    .filter(
                      (one, i) =>
                        one.author === asked.entries?.[0]?.author && i % 2 === Number(asked.kind === 'fragment'),
                    )
                    .slice(a % 4, (a % 4) + 1),
                ),
              },
              { type: 'follow', author, mode: ['watch', 'relay', 'stop'][b % 3] },
              { type: 'fragment', author, sequence: b, tag: 0, distance: a, canRelay: b === 1 },
              {
                type: 'ranges',
                salt: a,
                depth: b % 2,
                split: [0],
                counts: new Array(16).fill(a),
                fingerprints: new Array(16).fill(b),
                listed: [b],
              },
              { type: 'have', topic: '__proto__', entries },
            ]
      link.send(peers.me, messages[type % messages.length])
      network.events.run(type === 9 ? 20_000 : 30)
    }
    expect(network.settle()).toBe(true)
    const view = peers.me.view()
    expect(view.scoreOf('forged').score).toBe(0)
    expect(view.mass).toBeLessThanOrEqual(1 + 1e-6)
    expect(peers.me.topic.statement.subjects).toEqual([links[0].id])
    seen.held += peers.me.topic.replica.count
    seen.refused += Object.keys(peers.me.dropped).length
  })
  fc.assert(property, { seed: 1, numRuns: 80 })
  expect(Math.min(seen.held, seen.refused)).toBeGreaterThan(10)
})

test('a forged statement lets in none of the authors that it names', () => {
  const { network, peers, idOf } = virtualNetwork({ me: { gone: 1 } })
  const puppet = network.keyring.signerOf('puppet')
  const header = { sequence: 5, signedAt: network.events.now, expiresAt: network.events.now + DAY }
  const forged = { ...partsOf(statementOf(puppet, { [idOf('evil')]: 1 }, header)), author: idOf('gone') }
  const evil = scriptedPeer(network, 'evil', (message) =>
    message.walk ? [recordsFor(message, [forged, statementOf(evil.signer, { scam: 1 }, header)])] : [],
  )
  peers.me.start()
  network.events.run(100)
  network.connect(evil, peers.me)
  network.events.run(100)
  expect(peers.me.blamed).toEqual({ forged: 1, unreached: 1 })
  expect(peers.me.protocol.holdsRecordsOf(evil.id)).toBe(false)
})

test('what a link has had followed ends with the link, at the next peer too', () => {
  const { network, peers, evil, idOf } = withEvilLink(() => [])
  const relayed = ({ topic }) => [...topic.replica.cache.entriesOf('default')].filter(({ relay }) => relay).length
  const entries = names('puppet', 1000).map((name) => ({ author: idOf(name), sequence: 0, tag: 0, hops: 8 }))
  const other = scriptedPeer(network, 'evil-other')
  network.connect(other, peers.author)
  evil.send(peers.me, { type: 'have', entries })
  network.events.run(1000)
  expect([relayed(peers.me), relayed(peers.author)]).toEqual([1000, 1000])
  network.disconnect(evil.id, peers.me.id)
  network.events.run(1000)
  expect([relayed(peers.me), relayed(peers.author)]).toEqual([0, 0])
})

test("mentions with no statement behind them take no guest's place", () => {
  const { network, peers, start } = virtualNetwork({ me: {}, guest: { shop: 1 } })
  start()
  peers.guest.stop()
  for (const name of names('evil', 6)) {
    const evil = scriptedPeer(network, name, (message) =>
      message.type === 'want' ? [{ ...recordsFor(message, []), topic: message.topic }] : [],
    )
    network.connect(evil, peers.me)
    for (const topic of names(name, 200))
      evil.send(peers.me, { type: 'have', topic, entries: [{ author: evil.id, sequence: 5, tag: 0 }] })
  }
  network.events.run(1000)
  expect(peers.me.protocol.holdsRecordsOf(peers.guest.id)).toBe(true)
})

test("a guest's statement that outgrows the cache is fetched once, and the old one goes", () => {
  const { network, peers, start, rate } = virtualNetwork({ me: {}, guest: { shop: 1 } }, () => ({ maxHeldMib: 1 }))
  start()
  let fetched = 0
  network.tamper = (_from, _to, message) => {
    if (message.type === 'records') fetched += message.records.length
    return message
  }
  rate(
    'guest',
    each(names('x'.repeat(200), 1500), () => 1),
  )
  network.events.run(MINUTE)
  expect(fetched).toBe(1)
  expect(peers.me.protocol.holdsRecordsOf(peers.guest.id)).toBe(false)
})
