import { expect, test } from 'vitest'
import { VirtualNetwork } from '../../src/sim/virtual-network.js'

const MINUTE = 60_000

/** The reader has one link, so it only visits the author. `silence` drops so many of the author's offers. */
function readerWithoutLinks() {
  const network = new VirtualNetwork(1)
  const reader = network.add('reader', { maxLinks: 1, mode: 'full' })
  const [friend, author] = ['friend', 'author'].map((name) => network.add(name))
  reader.setRatings(new Map([[friend.id, 9]]).set(author.id, 1))
  for (const peer of [reader, friend, author]) peer.start()
  network.settle()
  const dropped = { count: 0 }
  const silence = (limit) => {
    network.tamper = (from, _to, message) => (from === author && dropped.count++ < limit ? undefined : message)
  }
  return { network, reader, author, silence, dropped }
}

test('a visit that gets no answer is repeated, and not put off until the next round', () => {
  const { network, reader, author, silence } = readerWithoutLinks()
  silence(3)
  author.setRatings(new Map([['news', 1]]))
  network.events.run(15 * MINUTE)
  expect(network.settle()).toBe(true)
  expect(reader.view().scoreOf('news').score).toBeCloseTo(0.07225 / 1.92225, 9)
})

test('an author that never answers is soon visited no more often than one that does', () => {
  const { network, silence, dropped } = readerWithoutLinks()
  silence(Number.POSITIVE_INFINITY)
  network.events.run(30 * MINUTE)
  dropped.count = 0
  network.events.run(60 * MINUTE)
  expect(dropped.count).toBeGreaterThan(0)
  expect(dropped.count).toBeLessThanOrEqual(6)
})

test('visits that find nothing new cause no records to be sent', () => {
  const network = new VirtualNetwork(1)
  const [watcher, reader, friend, author] = ['watcher', 'reader', 'friend', 'author'].map((name) =>
    network.add(name, { maxLinks: 1, private: true }),
  )
  watcher.setRatings(new Map([[reader.id, 1]]))
  reader.setRatings(new Map([[friend.id, 9]]).set(author.id, 1))
  author.setRatings(new Map([[friend.id, 1]]))
  // Answers take a while, so that a visit lasts long enough for a draft.
  network.faults = { ...network.faults, delayMs: 200 }
  for (const peer of [watcher, reader, friend, author]) peer.start()
  network.events.run(120 * MINUTE)
  const { records, messages } = network
  network.events.run(60 * MINUTE)
  expect(network.messages).toBeGreaterThan(messages)
  expect(network.records).toBe(records)
})
