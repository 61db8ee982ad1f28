import { expect, test } from 'vitest'
import { DISPLACED_LIMITS, HANDED_BACK } from '../../../src/protocol/statements/displaced.js'
import { signStatement } from '../../../src/records/sign.js'
import { MINUTE, scriptedPeer, virtualNetwork } from '../../support/virtual.js'

/** One rating, as a data folder that has seen no other's changes gives it. */
const contentOf = (writer, counter, subjects = [`item${writer}`]) => ({
  subjects,
  values: Float64Array.from(subjects, () => 1),
  withheld: false,
  stamps: {
    vector: new Map([[writer, counter]]),
    ratings: subjects.map(() => [writer, counter]),
    removals: new Map(),
  },
})

/** Three holders in a line, or a circle. The author can reach only the one that it was last started beside. */
function line(isCircle = false) {
  const holder = { author: 1 }
  const world = virtualNetwork({ near: holder, middle: holder, far: holder, author: {} })
  const { network, peers, settle } = world
  const { near, middle, far, author } = peers
  const blank = author.copyDisk()
  const allow = (extra) => {
    const pairs = [[near, middle], [middle, far], extra, ...(isCircle ? [[far, near]] : [])]
    network.partition((...ids) => pairs.some((pair) => pair.every(({ id }) => ids.includes(id))))
  }
  near.bootstrap = far.bootstrap = [middle.id]
  const publish = (writer, beside) => {
    allow([author, beside])
    Object.assign(author, { disk: { ...blank, records: [], peers: new Set() }, bootstrap: [beside.id] })
    author.start()
    author.handle({ type: 'ratings', topic: 'default', ratings: contentOf(writer, 2) })
    settle()
    author.stop()
    settle()
  }
  /** The subjects of the statements that a holder hands to the author when it links. */
  const handedBy = (holder) => {
    allow([author, holder])
    const listener = scriptedPeer(network, 'author')
    network.connect(listener, holder)
    network.events.run(1000)
    return listener.received.flatMap(({ type, id, records }) =>
      type === 'records' && id === HANDED_BACK ? records.map(({ subjects }) => subjects) : [],
    )
  }
  const handBack = (to, contents) => {
    const speaker = scriptedPeer(network, 'puppet')
    allow([speaker, to])
    network.connect(speaker, to)
    contents.forEach((content, k) => {
      const signedAt = Math.floor(network.events.now)
      const header = { sequence: k + 1, signedAt, expiresAt: signedAt + MINUTE, damping: 0.85, mu: 0 }
      const records = [signStatement(author.signer, 'default', header, content)]
      speaker.send(to, { type: 'records', id: HANDED_BACK, kind: 'statement', records, isLast: true })
    })
    network.events.run(10_000)
  }
  return { ...world, publish, handedBy, handBack }
}

test.each([false, true])('a displaced statement is handed back through a holder, restarted: %s', (isRestarted) => {
  const { peers, start, publish, handedBy } = line()
  start(['far'])
  publish(1, peers.far)
  peers.far.stop()
  start(['near', 'middle'])
  publish(2, peers.near)
  if (isRestarted) peers.middle.stop()
  start(['middle'])
  start(['far'])
  expect(handedBy(peers.near)).toEqual([['item1']])
})

test("replays of one folder's older statements crowd out no other folder's", () => {
  const { peers, start, publish, handedBy, handBack } = line()
  start(['near', 'middle', 'far'])
  publish(1, peers.near)
  const replays = Array.from({ length: 2 * DISPLACED_LIMITS.perAuthor }, (_, k) => contentOf(3, 2 + k))
  handBack(peers.far, [contentOf(2, 2), ...replays])
  expect(handedBy(peers.near)).toEqual([['item2'], ['item3']])
})

test('more displaced statements than a holder keeps do not go round for ever', () => {
  const { peers, start, publish, handedBy, handBack } = line(true)
  start(['near', 'middle', 'far'])
  publish(1, peers.near)
  handBack(
    peers.middle,
    Array.from({ length: 3 * DISPLACED_LIMITS.perAuthor }, (_, k) => contentOf(2 + k, 2)),
  )
  expect(peers.near.protocol.links.size).toBe(2)
  expect(peers.middle.traffic.messagesSent).toBeLessThan(200)
  expect(handedBy(peers.near)).toHaveLength(DISPLACED_LIMITS.perAuthor)
})

test("a peer that takes over another folder's statement does not wait to deliver it", () => {
  const { network, peers, start, publish } = line()
  const { author, near } = peers
  start(['near'])
  publish(1, near)
  author.disk.records = []
  author.start()
  const { own } = author.topic
  const handle = author.handle.bind(author)
  let wasDelivered: boolean | undefined
  author.handle = (event) => {
    handle(event)
    if (own.statement.subjects.length > 0) wasDelivered ??= own.isDelivered
  }
  network.events.run(1000)
  expect(author.topic.statement.sequence).toBe(near.topic.replica.get(author.id).sequence)
  expect(wasDelivered).toBe(true)
})
