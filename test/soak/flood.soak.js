// Floods a real daemon on loopback in several ways: `npm run soak -- flood [CPU_SECONDS_EACH [NAME]]`.
// It must stay under 300 MB, and go on answering its operator and a peer that it trusts.
import { execFileSync } from 'node:child_process'
import { once, setMaxListeners } from 'node:events'
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as delay, setImmediate as nextTurn } from 'node:timers/promises'
import { DHT_PROTOCOL } from '../../dist/net/discovery/dht.js'
import { Frame } from '../../dist/records/generated/records.js'
import { ANSWER_TIMEOUT_MS, launchDaemon, scratchFolder } from '../support/daemon-process.js'
import { addProvider } from '../support/libp2p-messages.js'
import { createTestPeer, madeUpId, offer, subscribe, times, Wire } from '../support/test-peer.js'

const MAX_RESIDENT_MB = 300
/** A flood lasts until it has cost the daemon its seconds of CPU, or for this many times as long by the clock. */
const PATIENCE = 4
const STRANGERS = 24
const MAX_CONNECTIONS_EACH = 20
const MIB = 2 ** 20

let counter = 0
const batch = (count, make) => times(count, () => make(++counter))
const longName = (i) => String(i).padEnd(256, 'x')
const NAMES = Frame.encode({ names: times(4096, longName) })
const SUBJECTS = times(64, longName)
const LIST = new Uint8Array(262_144)
const TINY_FIELDS = Frame.encode({
  replies: times(200, () => ({ addresses: times(256, () => ({ addresses: times(16, () => new Uint8Array(0)) })) })),
})
const ZEROS = new Uint8Array(MIB)

/** The length of a frame of 8 MiB, and of one just within the DHT's 4 MiB. */
const [LONG_FRAME, LONG_DHT_FRAME] = [Uint8Array.of(0x80, 0x80, 0x80, 0x04), Uint8Array.of(0xff, 0xff, 0xff, 0x01)]

/** Writes on a new stream of another protocol. It is only the end of the connection that ends such a flood. */
async function writeAside({ connection }, protocol, ...pieces) {
  const stream = await connection.newStream(protocol, { maxOutboundStreams: 1024 }).catch(() => undefined)
  const wire = stream && new Wire(stream, { keep: false })
  for (const piece of pieces) await wire?.write(piece)
  return wire
}

const mention = (i, hops = 0) => ({ author: madeUpId(i), sequence: 1, tag: 0, hops })
/** The floods that speak version 2 of the protocol. The others pose as released peers. */
const OF_VERSION_2 = ['mentions', 'new topics', 'unread walks', 'comparisons', 'follows']

/** Each sends a little more, and resolves to whether to go on with this connection. */
const FLOODS = {
  subscriptions: ({ asking }) => asking.send(batch(1024, (id) => subscribe(id, madeUpId(id)))),
  topics: ({ asking }) => asking.send(batch(1024, (id) => subscribe(id, daemon.id, { topic: `t${id}` }))),
  queries: ({ asking }) =>
    asking.send(
      batch(64, (id) => ({ type: 'query', query: { id, raters: { topic: 'default', subjects: SUBJECTS } } })),
    ),
  hellos: ({ asking }) =>
    asking.send([{ type: 'hello', hello: { addresses: batch(16, (i) => Uint8Array.of(4, 127, 0, 0, 1, 6, 0, i)) } }]),
  names: ({ asking }) => asking.writeFrame(NAMES),
  lists: ({ asking }) =>
    asking.writeFrame(
      Frame.encode({ names: ['a'], acks: [{ reminder: { subjects: LIST, list: 1 + (++counter % 16) } }] }),
    ),
  'empty frames': ({ asking }) => asking.write(ZEROS),
  'partial frames': async ({ asking, closed }) => {
    for (const piece of [LONG_FRAME, ...times(7, () => ZEROS)]) await asking.write(piece)
    return closed
  },
  'stalled readers': ({ asking }) => {
    if (asking.stream.readStatus === 'readable') asking.stream.pause()
    return asking.send(batch(1024, (id) => subscribe(id, daemon.id)))
  },
  'unasked offers': async ({ asked }) => (await asked).send(batch(1024, (id) => offer(id, 1, undefined))),
  'DHT entries': async (link, { libp2p }) => {
    await Promise.all(
      batch(16, (i) =>
        writeAside(link, DHT_PROTOCOL, addProvider(libp2p.peerId, String(i)))
          .then((wire) => wire?.stream.close())
          .catch(() => {}),
      ),
    )
    return true
  },
  'DHT batches': async (link, { libp2p }) => {
    await writeAside(link, DHT_PROTOCOL, Buffer.concat(batch(256, (i) => addProvider(libp2p.peerId, String(i)))))
    return true
  },
  'DHT partial frames': async (link) => {
    await writeAside(link, DHT_PROTOCOL, LONG_DHT_FRAME, ZEROS, ZEROS, ZEROS)
    return true
  },
  mentions: (link) => link.sync.send([{ type: 'have', topic: 'default', entries: batch(4096, (i) => mention(i, 8)) }]),
  'new topics': (link) =>
    link.sync.send(
      batch(256, (i) => ({ type: 'have', topic: `t${i}`, entries: [{ ...mention(i), author: daemon.id }] })),
    ),
  'unread walks': ({ sync }) => {
    if (sync.stream.readStatus === 'readable') sync.stream.pause()
    const entries = [{ author: daemon.id, sequence: 0, tag: 0 }]
    return sync.send(
      batch(256, (id) => ({
        type: 'want',
        id,
        topic: 'default',
        kind: 'statement',
        entries,
        walk: { limit: 1e6, maxBytes: 1e9, except: [] },
      })),
    )
  },
  comparisons: (link) =>
    link.sync.send(
      batch(64, (salt) => ({
        type: 'ranges',
        topic: 'default',
        salt,
        depth: 0,
        split: [0],
        counts: times(16, () => 9999),
        fingerprints: times(16, () => 1),
        listed: [],
      })),
    ),
  follows: (link) =>
    link.sync.send(batch(1024, (i) => ({ type: 'follow', topic: 'default', author: madeUpId(i), mode: 'relay' }))),
  'unnamed streams': async ({ connection, closed }) => {
    for (let i = 0; i < 900 && connection.muxer.status === 'open'; i++) await connection.muxer.createStream()
    return closed
  },
  // Last, since it gets its senders refused.
  'tiny fields': ({ asking }) => asking.writeFrame(TINY_FIELDS),
}

const [seconds, only] = [Number(process.argv[2] ?? 3), process.argv[3]]
if (!(seconds > 0 && seconds <= 60) || (only !== undefined && !Object.hasOwn(FLOODS, only))) {
  console.error(`Give up to 60 seconds for each flood, and perhaps one of: ${Object.keys(FLOODS).join(', ')}`)
  process.exit(2)
}

const daemon = await launchDaemon(join(scratchFolder(), 'daemon'))
const { child, call } = daemon

async function cpuSeconds() {
  return Number(/^process_cpu_seconds_total (\S+)/m.exec(await call('/metrics'))[1])
}

/** The kernel's own high-water mark where there is one, and otherwise the present size. */
function residentMb() {
  const status = `/proc/${child.pid}/status`
  const kib = existsSync(status)
    ? /VmHWM:\s*(\d+)/.exec(readFileSync(status, 'utf8'))[1]
    : execFileSync('ps', ['-o', 'rss=', '-p', String(child.pid)], { encoding: 'utf8' })
  return Math.round((Number(kib) * 1024) / 1e6)
}

const trustee = await createTestPeer()
const ratings = [trustee.id, ...times(2000, (i) => `shop ${i}`)].map((subject) => ({ subject, value: 1 }))
await call('/v1/ratings', { ratings })
await call('/v1/status')
const trusted = (await trustee.connect(daemon.addresses[0])).asking
const strangers = await Promise.all(times(STRANGERS, () => createTestPeer({ keep: false })))

async function askAsTrustee() {
  const id = ++counter
  await trusted.send([{ type: 'query', query: { id, addresses: { peers: [trustee.id] } } }])
  const late = delay(ANSWER_TIMEOUT_MS, [], { ref: false })
  const [answer] = await Promise.race([trusted.take(({ reply }) => reply?.id === id), late])
  if (answer?.reply.refused !== false) throw new Error('The trusted peer got no answer')
}

async function linkFor(peer, send) {
  if (!OF_VERSION_2.some((name) => FLOODS[name] === send)) return peer.connect(daemon.addresses[0])
  const sync = await peer.link(daemon.addresses[0])
  return { sync, asking: sync, connection: peer.libp2p.getConnections()[0] }
}

/** Connects again whenever it is dropped. Resolves to how often it was. */
async function flood(peer, send, signal) {
  const over = once(signal, 'abort').then(() => false)
  for (let drops = 0; ; drops++) {
    const link = drops < MAX_CONNECTIONS_EACH && (await linkFor(peer, send).catch(() => undefined))
    if (!link) return drops
    link.closed = (async () => {
      while (!link.asking.ended) await once(link.asking, 'change')
      return false
    })()
    while (!signal.aborted && (await Promise.race([send(link, peer), over, link.closed]))) await nextTurn()
    link.connection.abort(new Error('The flood is over'))
    if (signal.aborted) return drops
  }
}

async function timed(task) {
  const startedAt = performance.now()
  await task()
  return Math.round(performance.now() - startedAt)
}

const sends = Object.values(FLOODS).slice(0, -1)
const plans = Object.entries(FLOODS).map(([name, send]) => [name, () => send])
plans.splice(-1, 0, ['all at once', (i) => sends[i % sends.length]])
const rows = { idle: { 'peak MB': residentMb() } }
for (const [name, sendOf] of plans.filter(([name]) => (only ?? name) === name)) {
  const before = (await call('/v1/status')).traffic
  const [endsAt, cpuAtStart] = [performance.now() + 1000 * PATIENCE * seconds, await cpuSeconds()]
  const ending = new AbortController()
  setMaxListeners(2 * STRANGERS, ending.signal)
  const drops = Promise.all(strangers.map((peer, i) => flood(peer, sendOf(i), ending.signal)))
  const [api, peer, sizes] = [[], [], []]
  while (performance.now() < endsAt && (await cpuSeconds()) < cpuAtStart + seconds) {
    api.push(await timed(() => call('/v1/scores?top=1')))
    peer.push(await timed(askAsTrustee))
    sizes.push(residentMb())
    await delay(100)
  }
  ending.abort()
  const dropped = (await drops).reduce((sum, count) => sum + count)
  const { traffic } = await call('/v1/status')
  rows[name] = {
    'peak MB': Math.max(...sizes, residentMb()),
    'MB read': Math.round((traffic.bytesReceived - before.bytesReceived) / 1e5) / 10,
    messages: traffic.messagesReceived - before.messagesReceived,
    dropped,
    'CPU s': Math.round(10 * ((await cpuSeconds()) - cpuAtStart)) / 10,
    'slowest API ms': Math.max(...api),
    'slowest peer ms': Math.max(...peer),
  }
}
console.table(rows)
const peak = Math.max(...Object.values(rows).map((row) => row['peak MB']))
console.log(
  `${STRANGERS} strangers, ${Object.keys(rows).length - 1} floods: the daemon peaked at ${peak} MB, of ${MAX_RESIDENT_MB} allowed.`,
)
process.exit(peak < MAX_RESIDENT_MB ? 0 : 1)
