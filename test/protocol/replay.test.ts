import { expect, test } from 'vitest'
import { keyText } from '../../src/records/record.js'
import { Attacker } from '../../src/sim/simulator/attacker.js'
import { VirtualNetwork } from '../../src/sim/virtual-network.js'

test("a replayed fragment does not beat the absent author's newer statement", () => {
  const network = new VirtualNetwork(1)
  const hubs = [network.idOf('hub')]
  const [alice, bob, hub] = ['alice', 'bob', 'hub', 'carol', 'mallory'].map((name) => {
    const peer = network.add(name, { hubs, mode: name === 'hub' ? 'full' : 'light' })
    peer.start()
    return peer
  })
  const trusting = (name) => new Map([[network.idOf(name), 1]])
  for (const peer of [alice, hub]) peer.setRatings(trusting('bob'))
  bob.setRatings(trusting('mallory'))
  expect(network.settle()).toBe(true)
  const old = alice.disk.records.get(keyText({ kind: 'fragment', topic: 'default', author: bob.id }))

  alice.stop()
  bob.setRatings(trusting('carol'))
  expect(network.settle()).toBe(true)
  bob.stop()
  alice.start()
  const replayer = new Attacker(network, network.idOf('replayer'), alice.settings, {
    heldRecordOf: (key) => (keyText(key) === keyText(old) ? { record: old, distance: 2 } : { distance: 0 }),
  })
  network.attach(replayer)
  network.connect(replayer, alice)
  expect(network.settle()).toBe(true)

  expect(replayer.traffic.messagesSent).toBeGreaterThan(0)
  expect(alice.view().scoreOf(network.idOf('mallory')).score).toBe(0)
  expect(alice.view().scoreOf(network.idOf('carol')).score).toBeCloseTo(0.85 ** 2 / (1 + 0.85 + 0.85 ** 2), 4)
})
