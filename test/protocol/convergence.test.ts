import fc from 'fast-check'
import { expect, test } from 'vitest'
import { DEFAULT_TIMING } from '../../src/protocol/settings.js'
import { NO_FAULTS, VirtualNetwork } from '../../src/sim/virtual-network.js'
import { distanceFrom, exactView } from '../support/exact-views.js'

const RUNS = { seed: 20, numRuns: Number(process.env.PROPERTY_RUNS ?? 15) }
const HARSH = { loss: 0.2, repeats: 0.2, delayMs: 5, jitterMs: 300 }
const seeds = fc.integer({ min: 0, max: 2 ** 31 }).filter(Boolean)

function randomNetwork(seed, settingsOf = () => ({})) {
  const network = new VirtualNetwork(seed)
  const { random } = network
  const below = (limit) => Math.floor(random() * limit)
  const ids = Array.from({ length: 3 + below(12) }, (_, i) => network.idOf(`peer ${i}`))
  const subjects = [...ids, ...ids, 'shop', 'file', '__proto__']
  const randomRatings = () =>
    new Map(Array.from({ length: below(6) }, () => [subjects[below(subjects.length)], below(8) - 1.5]))
  const hubs = ids.slice(0, below(3))
  const peers = ids.map((_, i) => network.add(`peer ${i}`, { hubs, ...settingsOf(random, ids) }))
  for (const peer of peers) {
    peer.bootstrap = [ids[0]]
    peer.setRatings(randomRatings())
    peer.start()
  }
  return { network, peers, randomRatings, pick: () => peers[below(peers.length)] }
}

/** Each running peer's personal view, and a lopsided weighting of its hubs, beside the exact ones. */
function* viewsOf(peers) {
  const ratings = new Map(peers.map((peer) => [peer.id, peer.disk.ratings.get('default')]))
  for (const peer of peers.filter(({ protocol }) => protocol)) {
    const { hubs } = peer.settings
    const total = (hubs.length * (hubs.length + 1)) / 2
    for (const start of [new Map([[peer.id, 1]]), new Map(hubs.map((hub, i) => [hub, (i + 1) / total]))]) {
      if (start.size === 0) continue
      const view = peer.view(start)
      const exact = exactView(ratings, start, peer.settings)
      const [error, distrustError] = ['score', 'distrust'].map((column) => distanceFrom(exact, view.list(), column))
      yield { error, distrustError, bound: view.errorBound, tolerance: peer.settings.tolerance }
    }
  }
}

function expectTrueBounds(peers) {
  for (const { error, bound } of viewsOf(peers)) expect(error).toBeLessThanOrEqual(bound)
}

function expectExact(peers) {
  for (const { error, distrustError, bound, tolerance } of viewsOf(peers)) {
    expect(error).toBeLessThanOrEqual(bound)
    expect(bound).toBeLessThanOrEqual(tolerance)
    expect(distrustError).toBeLessThanOrEqual(tolerance)
  }
}

test('under loss, repeats and reordering, peers reach the exact vectors, follow changes, and then sign nothing', () => {
  const run = (seed) => {
    const { network, peers, randomRatings, pick } = randomNetwork(seed)
    network.faults = HARSH
    for (let round = 0; round < 2; round++) {
      expect(network.settle(10 * 3600_000)).toBe(true)
      expectExact(peers)
      const signed = () => peers.map(({ topic }) => topic.statement.sequence)
      const before = signed()
      network.events.run(120_000)
      expect(signed()).toEqual(before)
      pick().setRatings(randomRatings())
      pick().setRatings(new Map())
    }
  }
  fc.assert(fc.property(seeds, run), RUNS)
})

test('peers with different hubs, modes and privacy still agree with the exact vectors', () => {
  const run = (seed) => {
    const model = { damping: [0.5, 0.85][seed % 2], mu: [0, 0, 2][seed % 3], tolerance: seed % 5 === 0 ? 1e-8 : 1e-4 }
    const { network, peers } = randomNetwork(seed, (random, ids) => ({
      ...model,
      hubs: ids.filter(() => random() < 0.2),
      mode: random() < 0.3 ? 'full' : 'light',
      private: random() < 0.3,
    }))
    network.faults = { ...HARSH, loss: 0.05 }
    expect(network.settle(10 * 3600_000)).toBe(true)
    expectExact(peers)
  }
  fc.assert(fc.property(seeds, run), RUNS)
})

test('bounds stay true while peers are away and ratings change behind them, and tighten on their return', () => {
  const run = (seed) => {
    const { network, peers, randomRatings, pick } = randomNetwork(seed, (random) => ({ private: random() < 0.4 }))
    network.faults = { ...NO_FAULTS, jitterMs: 50 }
    expect(network.settle()).toBe(true)
    pick().stop()
    pick().stop()
    for (const peer of [pick(), pick()]) if (peer.protocol) peer.setRatings(randomRatings())
    expect(network.settle()).toBe(true)
    expectTrueBounds(peers)
    for (const peer of peers) peer.start()
    network.events.run(DEFAULT_TIMING.maxRedialMs)
    expect(network.settle()).toBe(true)
    expectExact(peers)
  }
  fc.assert(fc.property(seeds, run), RUNS)
})

test('bounds stay true, and the network settles, with fragments cut short and tight budgets', () => {
  const run = (seed) => {
    const budgets = { maxEntries: 2 + (seed % 5), maxLinks: 1 + (seed % 4), maxStatements: seed % 7 }
    const { network, peers } = randomNetwork(seed, (random) => ({
      ...budgets,
      mode: random() < 0.3 ? 'full' : 'light',
    }))
    network.events.run(60_000)
    expect(network.settle()).toBe(true)
    expectTrueBounds(peers)
  }
  fc.assert(fc.property(seeds, run), RUNS)
})
