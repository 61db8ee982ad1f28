import { expect } from 'vitest'
import { noTraffic } from '../../src/sim/simulator/meter.js'
import { VirtualNetwork } from '../../src/sim/virtual-network.js'
import { distanceFrom, exactView } from './exact-views.js'

export const MINUTE = 60_000
export const DAY = 1440 * MINUTE

/**
 * Peers by name on a virtual network, each told of one earlier peer at random.
 * `ratings` maps each name to its ratings, in which the names stand for ids.
 */
export function virtualNetwork(ratings, settingsOf = () => ({}), seed = 1) {
  const network = new VirtualNetwork(seed)
  const peers = {}
  const idOf = (name) => (name in ratings || /^(gone|evil|puppet)/.test(name) ? network.idOf(name) : name)
  const rate = (name, given) =>
    peers[name].setRatings(new Map(Object.entries(given).map(([subject, value]) => [idOf(subject), value])))
  for (const name of Object.keys(ratings)) {
    const earlier = Object.values(peers)
    const { hubs = [], ...settings } = settingsOf(name)
    peers[name] = network.add(name, { ...settings, hubs: hubs.map(idOf) })
    if (earlier.length > 0) peers[name].bootstrap = [earlier[Math.floor(network.random() * earlier.length)].id]
    rate(name, ratings[name])
  }
  const settle = () => expect(network.settle()).toBe(true)
  const start = (names = Object.keys(peers)) => {
    for (const name of names) peers[name].start()
    settle()
  }
  const scoreOf = (name, subject) => peers[name].view().scoreOf(idOf(subject)).score
  /** The distance of a view from an independent solution of everyone's present ratings, and its bound. */
  const check = (peer, start = new Map([[peer.id, 1]])) => {
    const view = peer.view(start)
    const exact = exactView(new Map(Object.values(peers).map(({ id, ratings }) => [id, ratings])), start)
    return { error: distanceFrom(exact, view.list()), bound: view.errorBound }
  }
  const expectExact = (peer, start = undefined) => {
    const { error, bound } = check(peer, start)
    expect(error).toBeLessThanOrEqual(bound + 1e-12)
    expect(bound).toBeLessThanOrEqual(1e-4)
  }
  return { network, peers, idOf, rate, settle, start, scoreOf, check, expectExact }
}

/** A peer that the test speaks for. `answer` is given each message that it gets, and returns those to send back. */
export function scriptedPeer(network, name, answer = () => []) {
  const endpoint = {
    id: network.idOf(name),
    signer: network.keyring.signerOf(name),
    running: true,
    run: 1,
    traffic: noTraffic(),
    received: [],
    send: (to, message) => network.send(endpoint, to.id, { topic: 'default', ...message }),
    handle({ type, peer, message }) {
      if (type !== 'message') return
      endpoint.received.push(message)
      for (const reply of answer(message) ?? []) endpoint.send({ id: peer }, reply)
    },
  }
  network.attach(endpoint)
  return endpoint
}

export const names = (prefix, count) => Array.from({ length: count }, (_, i) => `${prefix}${i}`)
export const each = (list, valueFor) => Object.fromEntries(list.map((name, i) => [name, valueFor(name, i)]))
