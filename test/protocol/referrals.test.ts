import { expect, test } from 'vitest'
import { VirtualNetwork } from '../../src/sim/virtual-network.js'

const MAX_FOLLOWERS = 4

function crowdAroundHub(size) {
  const network = new VirtualNetwork(1)
  const settings = { hubs: [network.idOf('hub')], maxFollowers: MAX_FOLLOWERS }
  const [hub, ...crowd] = ['hub', ...Array.from({ length: size }, (_, i) => `peer ${i}`)].map((name) =>
    network.add(name, settings),
  )
  for (const peer of [hub, ...crowd]) {
    peer.start()
    network.events.run(200)
  }
  const expectAllToKnow = (subject, peers = crowd) => {
    network.events.run(120_000)
    expect(network.settle()).toBe(true)
    for (const peer of peers) {
      const view = peer.view(new Map([[hub.id, 1]]))
      expect(view.scoreOf(subject).score).toBeCloseTo(0.85 / 1.85, 5)
      expect(view.errorBound).toBeLessThan(1e-4)
    }
  }
  return { network, hub, crowd, expectAllToKnow }
}

test.each([20, 80])('a change costs a hub the same with %i peers, and reaches them all', (size) => {
  const { network, hub, expectAllToKnow } = crowdAroundHub(size)
  hub.setRatings(new Map([['first', 1]]))
  expectAllToKnow('first')
  let sentByHub = 0
  network.tamper = (from, _to, message) => {
    if (from === hub && message.record) sentByHub++
    return message
  }
  hub.setRatings(new Map([['second', 1]]))
  expectAllToKnow('second')
  expect(sentByHub).toBe(2 * MAX_FOLLOWERS)
})

test('a peer that a follower serves does not wait to ask the hub again', () => {
  const { network } = crowdAroundHub(2 * MAX_FOLLOWERS)
  expect(network.settle(5000)).toBe(true)
})

test('a crowd that five hubs turn away at once dials a few followers each, not a few for each record', () => {
  const network = new VirtualNetwork(1)
  const names = Array.from({ length: 65 }, (_, i) => `peer ${i}`)
  const hubs = names.slice(0, 5).map((name) => network.idOf(name))
  const peers = names.map((name) => network.add(name, { hubs, maxFollowers: 24 }))
  for (const peer of peers) peer.start()
  expect(network.settle()).toBe(true)
  for (const peer of peers.slice(24)) {
    expect(peer.view(new Map(hubs.map((hub) => [hub, 0.2]))).errorBound).toBeLessThan(1e-4)
    expect(network.connectionCountOf(peer)).toBeLessThanOrEqual(hubs.length + 4)
  }
})

test("when a hub's own followers leave, others take their places", () => {
  const { hub, crowd, expectAllToKnow } = crowdAroundHub(20)
  for (const peer of crowd.splice(0, MAX_FOLLOWERS)) peer.stop()
  hub.setRatings(new Map([['news', 1]]))
  expectAllToKnow('news')
})

test("an announcement gets a hub's record past followers that keep it back", () => {
  const { network, hub, crowd, expectAllToKnow } = crowdAroundHub(8)
  network.settle()
  const hoarders = crowd.splice(0, MAX_FOLLOWERS)
  network.tamper = (from, _to, message) => (hoarders.includes(from) && message.type === 'offer' ? undefined : message)
  hub.setRatings(new Map([['news', 1]]))
  network.events.run(60_000)
  expect(crowd[0].view(new Map([[hub.id, 1]])).scoreOf('news').score).toBe(0)
  const { statement, fragment } = hub.protocol.topics.get('default')
  for (const peer of crowd) {
    for (const key of [statement, fragment])
      peer.handle({ type: 'announced', key, sequence: key.sequence, via: hoarders[0].id })
  }
  network.events.run(60_000)
  network.tamper = (_from, _to, message) => message
  for (const peer of crowd) expect(peer.view(new Map([[hub.id, 1]])).scoreOf('news').score).toBeGreaterThan(0.45)
  expectAllToKnow('news')
})
