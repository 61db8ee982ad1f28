import { expect, test, vi } from 'vitest'
import { Solver } from '../../src/protocol/solver/solver.js'
import { VirtualNetwork } from '../../src/sim/virtual-network.js'

test('while a dense network settles, few drafts are made only to be thrown away', () => {
  const network = new VirtualNetwork(1)
  network.faults = { ...network.faults, jitterMs: 200 }
  const ids = Array.from({ length: 16 }, (_, i) => network.idOf(`peer ${i}`))
  // Many subjects make fragments large, and so the gap between two of them long.
  const files = Array.from({ length: 400 }, (_, i) => [`file ${i}`, 0.001])
  ids.forEach((_, i) => {
    const peer = network.add(`peer ${i}`)
    const trustees = ids.slice(1).filter(() => network.random() < 0.7)
    peer.setRatings(new Map([...trustees.map((id) => [id, 1]), [ids[0], 0.01], ...files]))
    peer.start()
  })
  const published = new Set()
  network.tamper = (_from, _to, message) => {
    if (message.record?.kind === 'fragment') published.add(message.record)
    return message
  }
  const solve = vi.spyOn(Solver.prototype, 'solve')
  expect(network.settle()).toBe(true)
  const drafts = solve.mock.calls.filter(([job]) => job.draft).length
  solve.mockRestore()
  expect(published.size).toBeGreaterThan(10 * ids.length)
  expect(drafts).toBeLessThan(1.5 * published.size)
})

test('queries do not make a peer publish sooner', () => {
  const network = new VirtualNetwork(1)
  const peer = network.add('alice')
  peer.start()
  network.settle()
  const { sequence } = peer.protocol.topics.get('default').fragment
  network.events.run(60_000)
  peer.setRatings(new Map([['file', 1]]))
  // The draft is due by this peer's clock, but its timer has not had its turn.
  peer.skewMs = 1000
  expect(peer.view().scoreOf('file').score).toBeGreaterThan(0)
  expect(peer.protocol.topics.get('default').fragment.sequence).toBe(sequence)
  network.settle()
  expect(peer.protocol.topics.get('default').fragment.subjects).toContain('file')
})

test("a large topic rests between solves of others' changes, but takes its own at once", () => {
  const network = new VirtualNetwork(1)
  const [reader, author] = ['reader', 'author'].map((name) => network.add(name, { mode: 'full' }))
  const shops = Array.from({ length: 25_000 }, (_, i) => [`shop ${i}`, 1])
  reader.setRatings(new Map([[author.id, 1], ...shops]))
  for (const peer of [reader, author]) peer.start()
  network.settle()
  const solves = vi.spyOn(Solver.prototype, 'solve')
  const countSolves = () => solves.mock.calls.filter(([{ large }]) => large).length
  for (let change = 1; change <= 50; change++) {
    author.setRatings(new Map([[`file ${change}`, 1]]))
    network.events.run(20)
  }
  expect(countSolves()).toBeGreaterThan(1)
  expect(countSolves()).toBeLessThanOrEqual(5)
  solves.mockClear()
  reader.setRatings(new Map(shops))
  network.events.run(20)
  expect(countSolves()).toBe(1)
})
