import { expect, test } from 'vitest'
import { seededRandom } from '../../../src/graph/random.js'
import { KEY_LIMITS } from '../../../src/protocol/keys/key-records.js'
import { MAX_MOVES_FOLLOWED } from '../../../src/protocol/keys/states.js'
import { DEFAULT_TIMING } from '../../../src/protocol/settings.js'
import { rank } from '../../../src/rank/index.js'
import { readKeyRecord, signMove, signRetirement } from '../../../src/records/key-record.js'
import { NO_FAULTS } from '../../../src/sim/virtual-network.js'
import { distanceFrom, exactView } from '../../support/exact-views.js'
import { DAY, each, MINUTE, names, scriptedPeer, virtualNetwork } from '../../support/virtual.js'

/** A virtual network in which peers can change their keys. */
function keyedNetwork(ratings, settingsOf = () => ({}), seed = 1) {
  const world = virtualNetwork(ratings, settingsOf, seed)
  const { network, peers } = world
  const signerOf = (name) => network.keyring.signerOf(name)
  /** The peer carries on under another name. `oldKeys` takes the place of the plain move. */
  const rotate = (name, next, oldKeys = undefined) => {
    const old = peers[name]
    old.stop()
    const peer = network.add(next, old.settings)
    peer.oldKeys = oldKeys ?? [...old.oldKeys, { signer: old.signer, movedTo: peer.id }]
    Object.assign(peer, { disk: old.copyDisk(), bootstrap: [...network.running].slice(0, 2).map(({ id }) => id) })
    peers[next] = peer
    peer.start()
    return peer
  }
  const tell = (from, to, records) => {
    const speaker = scriptedPeer(network, from)
    network.connect(speaker, peers[to])
    network.send(speaker, peers[to].id, { type: 'keys', records })
    network.events.after(30_000, () => network.noteState(Object.assign(speaker, { running: false })))
    return speaker
  }
  const stateOf = (peer, name) => peer.protocol.keyStates.all.get(network.idOf(name))
  const entryOf = (name, subject) => peers[name].view().scoreOf(network.idOf(subject))
  return { ...world, signerOf, rotate, tell, stateOf, entryOf }
}

function randomRatings(random, count) {
  const all = names('p', count)
  const pick = () => all[Math.floor(random() * count)]
  return each(all, (name, i) => {
    const given = { [pick()]: -1 - random(), [pick()]: 1 + random(), [pick()]: 2, [all[(i + 1) % count]]: 1, item: 0.5 }
    delete given[name]
    return given
  })
}

test.each([1, 2, 3, 4, 5, 6])('after moves, scores and standings are those of the renamed graph, seed %i', (seed) => {
  const ratings = randomRatings(seededRandom(seed), 12)
  const world = keyedNetwork(ratings, () => ({ hubs: ['p0', 'p1'] }), seed)
  const { network, peers, rotate, settle } = world
  network.faults = { ...NO_FAULTS, loss: 0.1, jitterMs: 200, solveMs: 50 }
  world.start()
  rotate('p0', 'q0')
  rotate('p5', 'q5')
  settle()
  rotate('q5', 'r5')
  settle()
  const newId = new Map(
    [
      ['p0', 'q0'],
      ['p5', 'r5'],
    ].map((pair) => pair.map((name) => network.idOf(name))),
  )
  const rename = (id) => newId.get(id) ?? id
  const running = [...network.running]
  const lists = new Map(
    running.map((peer) => [peer.id, new Map([...peer.ratings].map(([id, value]) => [rename(id), value]))]),
  )
  const edges = [...lists].flatMap(([from, list]) => Array.from(list, ([to, value]) => ({ from, to, value })))
  for (const peer of running) {
    for (const hubs of [[peer.id], [peers.p0.id, peers.p1.id]]) {
      const view = peer.view(new Map(hubs.map((id) => [id, 1 / hubs.length])))
      const exact = exactView(lists, new Map(hubs.map((id) => [rename(id), 1 / hubs.length])))
      expect(view.errorBound).toBeLessThan(1e-4)
      expect(distanceFrom(exact, view.list())).toBeLessThanOrEqual(view.errorBound + 1e-12)
      for (const { id, distrust, standing } of rank(edges, { pretrust: hubs.map(rename), tolerance: 1e-12 }).scores) {
        expect(view.scoreOf(id).distrust).toBeCloseTo(distrust, 8)
        expect(view.scoreOf(id).standing).toBeCloseTo(standing, 5)
      }
      for (const [old, current] of newId)
        expect(view.scoreOf(old)).toMatchObject({
          score: 0,
          distrust: expect.closeTo(view.scoreOf(current).distrust, 12),
        })
    }
    // Released peers and proofs go by the old key's last statement.
    expect(peer.topic.replica.get(peers.p5.id).subjects).toEqual([peers.q5.id])
    expect(peer.blamed).toEqual({})
  }
})

test('with all peers private, fragments follow a move', () => {
  const ratings = { a: { b: 1, c: -1 }, b: { c: 1 }, c: { item: 1, a: 1 } }
  const { start, rotate, settle, entryOf, scoreOf } = keyedNetwork(ratings, () => ({ private: true }))
  start()
  const [before, item] = [entryOf('a', 'c'), scoreOf('a', 'item')]
  rotate('c', 'd')
  settle()
  expect(entryOf('a', 'd').score).toBeCloseTo(before.score, 4)
  expect(entryOf('b', 'd').distrust).toBeCloseTo(entryOf('b', 'c').distrust, 6)
  expect(entryOf('b', 'd').distrust).toBeGreaterThan(0)
  expect([entryOf('a', 'c').score, scoreOf('a', 'item')]).toEqual([0, expect.closeTo(item, 4)])
})

test.each(Array.from({ length: 12 }, (_, i) => i + 1))(
  'whatever is said across a partition, all agree, no trust is minted and no complaint shed, seed %i',
  (seed) => {
    const random = seededRandom(seed)
    const honest = names('p', 8)
    const ratings = each(honest, (_, i) => ({ [honest[(i + 1) % 8]]: 2, ...(i % 3 === 0 && { evil0: i ? 1 : -1 }) }))
    const { network, peers, start, settle, tell, signerOf, stateOf, entryOf } = keyedNetwork(ratings, undefined, seed)
    network.faults = { ...NO_FAULTS, loss: 0.15, jitterMs: 500, solveMs: 50 }
    start()
    const evil = names('evil', 6)
    const rawOf = (name) => {
      const view = peers[name].view()
      return evil.reduce((sum, id) => sum + view.scoreOf(network.idOf(id)).score, 0)
    }
    const before = each(honest, rawOf)

    const sides = new Map(honest.map((name) => [peers[name].id, random() < 0.5]))
    network.partition((a, b) => !sides.has(a) || !sides.has(b) || sides.get(a) === sides.get(b))
    const pick = (list) => list[Math.floor(random() * list.length)]
    const moves = []
    for (let step = 0; step < 1 + (seed % 6); step++) {
      const from = step === 0 ? 'evil0' : pick(['evil0', ...moves.map(([, to]) => to)])
      const to = pick(evil.filter((name) => name !== from))
      const isRetirement = step > 0 && random() < 0.2
      if (!isRetirement) moves.push([from, to])
      tell(`puppet${step}`, pick(honest), [
        isRetirement ? signRetirement(signerOf(from)) : signMove(signerOf(from), signerOf(to)),
      ])
      network.events.run(2000 * random())
    }
    network.partition()
    network.events.run(15 * MINUTE)
    settle()
    expect(network.components()).toHaveLength(1)
    for (const name of honest) {
      expect(evil.map((key) => stateOf(peers[name], key))).toEqual(evil.map((key) => stateOf(peers.p0, key)))
      expect(rawOf(name)).toBeLessThanOrEqual(before[name] + 1e-12)
    }
    expect(stateOf(peers.p0, 'evil0')).toBeDefined()
    for (const key of new Set(moves.flat())) expect(entryOf('p0', key).standing).toBeLessThan(-0.5)
  },
)

test("the owner's word voids a thief's move, for a newcomer too", () => {
  const ratings = { a: { owner: 1, b: 1 }, b: { owner: 1 }, critic: { owner: -1 }, owner: { good: 1 }, late: { a: 1 } }
  const { network, peers, start, settle, rotate, stateOf, entryOf, scoreOf } = keyedNetwork(ratings)
  start(['a', 'b', 'critic', 'owner'])
  const thief = rotate('owner', 'evil')
  thief.setRatings(new Map([['scam', 1]]))
  settle()
  expect([scoreOf('a', 'scam') > 0, scoreOf('a', 'good')]).toEqual([true, 0])

  peers.owner.start()
  settle()
  expect(stateOf(peers.owner, 'owner')).toEqual({ movedTo: thief.id })
  expect([...peers.owner.ratings.keys()]).toEqual(['good'])
  peers.owner.stop()
  peers.owner.oldKeys = [{ signer: peers.owner.signer, isRetired: true }]
  start(['owner'])
  peers.late.bootstrap = [peers.b.id]
  start(['late'])
  for (const peer of network.running) expect(stateOf(peer, 'owner')).toEqual({ retiredBy: 'own word' })
  for (const name of ['a', 'late']) {
    expect([
      scoreOf(name, 'scam'),
      scoreOf(name, 'good'),
      entryOf(name, 'evil').score,
      entryOf(name, 'owner').score,
    ]).toEqual([0, 0, 0, 0])
    expect(peers[name].view().errorBound).toBeLessThan(1e-9)
    expect(peers[name].topic.replica.get(peers.owner.id).subjects).toEqual([])
  }
  for (const key of ['owner', 'evil']) expect(entryOf('critic', key).standing).toBeLessThan(-0.5)
})

test('a view whose only hub is retired is empty, and says that it knows nothing', () => {
  const { peers, start, settle, tell, signerOf } = keyedNetwork({ a: {}, hub: { x: 1 } }, () => ({ hubs: ['hub'] }))
  start()
  tell('puppet', 'a', [signRetirement(signerOf('hub'))])
  settle()
  const view = peers.a.view(new Map([[peers.hub.id, 1]]))
  expect([view.list(), view.errorBound]).toEqual([[], 2])
})

// Weeks pass quickly where idle peers do little.
const SLOW = () => ({
  timing: { ...DEFAULT_TIMING, pingMs: 60 * MINUTE, rotationMs: DAY, reconcileMs: DAY, maxRedialMs: 60 * MINUTE },
})

test('after 30 days a rating is put on the new id, and is then safe from a theft of the old key', () => {
  const ratings = { a: { old: 3 }, away: { old: 3 }, critic: { old: -1 }, old: { good: 1 } }
  const { network, peers, start, settle, rotate, tell, signerOf, scoreOf, entryOf } = keyedNetwork(ratings, SLOW)
  start()
  const { id } = rotate('old', 'new')
  settle()
  peers.away.stop()
  network.events.run(29 * DAY)
  expect([...peers.a.ratings]).toEqual([[peers.old.id, 3]])
  network.events.run(1.1 * DAY)
  expect([...peers.a.ratings]).toEqual([[id, 3]])

  tell('puppet', 'a', [signMove(signerOf('old'), signerOf('evil'))])
  settle()
  // One that was away hears that the move is void before it acts on it.
  peers.away.bootstrap = [peers.a.id]
  start(['away'])
  network.events.run(DAY)
  expect([scoreOf('a', 'good') > 0, scoreOf('away', 'good'), [...peers.away.ratings.keys()]]).toEqual([
    true,
    0,
    [peers.old.id],
  ])
  expect(entryOf('critic', 'new').standing).toBeLessThan(-0.5)
})

test('a clock that jumps ahead moves no rating', () => {
  const { network, peers, start, settle, rotate } = keyedNetwork({ a: { old: 3 }, b: {}, old: {} })
  start()
  rotate('old', 'new')
  settle()
  peers.a.skewMs = 40 * DAY
  network.events.run(5 * MINUTE)
  expect([...peers.a.ratings.keys()]).toEqual([peers.old.id])
})

test('a move without both signatures is refused, and one that is replayed changes nothing', () => {
  const { network, peers, start, settle, tell, signerOf, stateOf } = keyedNetwork({ a: { evil: -1, b: 1 }, b: {} })
  start()
  const real = signMove(signerOf('evil'), signerOf('evil2'))
  const pushed = signMove(signerOf('evil'), { id: peers.b.id, sign: signerOf('evil').sign })
  tell('puppet0', 'a', [pushed])
  settle()
  expect([stateOf(peers.a, 'evil'), peers.a.blamed]).toEqual([undefined, { forged: 1 }])
  const speaker = tell('puppet1', 'a', [real])
  network.events.run(5000)
  const { keyStates } = peers.a.protocol
  const sent = peers.a.traffic.messagesSent
  for (let i = 0; i < 100; i++)
    network.send(speaker, peers.a.id, { type: 'keys', records: [readKeyRecord(real.bytes)] })
  network.events.run(100)
  expect(stateOf(peers.a, 'evil')).toEqual({ movedTo: real.successor })
  expect(peers.a.protocol.keyStates).toBe(keyStates)
  expect(peers.a.traffic.messagesSent).toBe(sent)
})

test('a chain that is too long ends trust, and keeps its complaints', () => {
  const { peers, start, settle, tell, signerOf, entryOf } = keyedNetwork({ a: { evil0: 1 }, b: { evil0: -1 } })
  start()
  const moveOf = (i) => signMove(signerOf(`evil${i}`), signerOf(`evil${i + 1}`))
  tell(
    'puppet0',
    'a',
    Array.from({ length: MAX_MOVES_FOLLOWED }, (_, i) => moveOf(i)),
  )
  settle()
  expect(entryOf('a', `evil${MAX_MOVES_FOLLOWED}`).score).toBeGreaterThan(0.4)
  tell(
    'puppet1',
    'a',
    Array.from({ length: 60 }, (_, i) => moveOf(MAX_MOVES_FOLLOWED + i)),
  )
  settle()
  expect(
    peers.a
      .view()
      .list()
      .map(({ id }) => id),
  ).toEqual([peers.a.id])
  expect(entryOf('b', `evil${MAX_MOVES_FOLLOWED + 60}`).standing).toBeLessThan(-0.5)
})

test("a flood of strangers' records is bounded, and crowds out none that matter", () => {
  const ratings = { a: { b: 1 }, b: { old: 1 }, old: { good: 1 }, late: {} }
  const { network, peers, start, settle, rotate, rate, tell, signerOf, stateOf, scoreOf } = keyedNetwork(ratings)
  // With one link, it has no guest and follows no one on another's behalf.
  network.partition((...ids) => !ids.includes(peers.late.id) || ids.includes(peers.a.id))
  peers.late.bootstrap = [peers.a.id]
  start()
  const flood = names('puppet-', KEY_LIMITS.spareKeys + 200).map((name) => signRetirement(signerOf(name)))
  tell('puppet', 'a', flood)
  network.events.run(1000)
  rotate('old', 'new')
  settle()
  expect(stateOf(peers.a, 'old')).toEqual({ movedTo: peers.new.id })
  expect(stateOf(peers.late, 'old')).toBeUndefined()
  // The move goes with the statement, once trust reaches that.
  peers.new.stop()
  rate('late', { old: 1 })
  settle()
  expect(scoreOf('late', 'old')).toBe(0)
  expect(scoreOf('late', 'good')).toBeGreaterThan(0)

  network.events.run(35 * MINUTE)
  tell('puppet2', 'a', flood.toReversed())
  network.events.run(MINUTE)
  for (const peer of network.running) {
    expect(peer.disk.keyRecords.size).toBeLessThanOrEqual(KEY_LIMITS.spareKeys + 1)
    expect(stateOf(peer, 'old')).toEqual({ movedTo: peers.new.id })
  }
})

test('a key that signs ever more moves costs no more than the limit', () => {
  const { peers, start, settle, tell, signerOf } = keyedNetwork({ a: { evil: 1 }, b: {} })
  start()
  tell(
    'puppet',
    'a',
    names('evil', 40).map((name) => signMove(signerOf('evil'), signerOf(name))),
  )
  settle()
  expect([peers.a, peers.b].map(({ disk }) => disk.keyRecords.size)).toEqual([
    KEY_LIMITS.movesPerKey,
    KEY_LIMITS.movesPerKey,
  ])
})

test("a flood of strangers' records sheds no complaint that another has made", () => {
  const world = keyedNetwork({ a: { b: 1 }, b: { evil0: -1, evil1: 1 } })
  const { network, start, tell, signerOf, entryOf } = world
  start()
  const flood = names('puppet-', KEY_LIMITS.spareKeys + 10).map((name) => signRetirement(signerOf(name)))
  tell('puppet', 'a', flood)
  network.events.run(1000)
  tell('puppet1', 'b', [signMove(signerOf('evil0'), signerOf('evil1'))])
  network.events.run(5000)
  expect(entryOf('a', 'evil1').distrust).toBeGreaterThan(0)
})
