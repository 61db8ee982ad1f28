// Bitcoin OTC's most active users as real peers in one process, with a daemon's settings and the DHT on:
// `npm run bench -- network [PEERS...]`. Each size runs in a process of its own. Linux only: it reads /proc.
import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'
import { limitHeapGrowth } from '../../dist/cli/heap.js'
import { isBoundTrue } from '../../dist/sim/comparison.js'
import { createTestnet } from '../../dist/sim/index.js'
import { dataFile, hasData, NO_DATA } from '../support/data.js'
import { readPublicRatings } from '../support/public-ratings.js'

const TOLERANCE = 1e-4
const CHANGES = 5
/** Long enough for the links that a peer adds after its first minute to have come. */
const WARM_UP_MS = 70_000
/** One ping from each end of a connection. */
const IDLE_MS = 90_000
/** Larger networks are only settled. */
const MAX_PEERS_TO_WATCH = 100

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1]
const round = (value, digits = 1) => Number(value.toFixed(digits))

/** All that has crossed the loopback interface, with the headers of TCP and IP. Nothing else may be using it. */
function loopbackBytes() {
  return Number(/^\s*lo:\s*(\d+)/m.exec(readFileSync('/proc/net/dev', 'utf8'))[1])
}

async function protocolBytes({ peers }) {
  const statuses = await Promise.all(peers.map(({ node }) => node.status()))
  return statuses.reduce((sum, { traffic }) => sum + traffic.bytesReceived, 0)
}

/** The kilobytes that each peer gets while `work` runs. */
async function costOf(testnet, work) {
  const before = [await protocolBytes(testnet), loopbackBytes()]
  const result = await work()
  const [wire, protocol] = [loopbackBytes() - before[1], (await protocolBytes(testnet)) - before[0]]
  return { result, wire: wire / testnet.peers.length / 1000, protocol: protocol / testnet.peers.length / 1000 }
}

/** A peer that the hubs' trust reaches doubles a positive rating. Resolves to the seconds until every peer shows it. */
async function changeOneRating({ peers }, { node, ratings }) {
  const { subject, value } = ratings.find((rating) => rating.value > 0)
  const scoreAt = async (peer) => (await peer.node.score(subject, { view: 'global' })).score
  const before = await Promise.all(peers.map(scoreAt))
  const startedAt = performance.now()
  await node.rate(subject, 2 * value)
  for (const [i, peer] of peers.entries()) while ((await scoreAt(peer)) === before[i]) await sleep(10)
  const seconds = (performance.now() - startedAt) / 1000
  // The last mentions are still on their way.
  await sleep(300)
  return seconds
}

async function watch(testnet) {
  await sleep(WARM_UP_MS)
  const idle = await costOf(testnet, () => sleep(IDLE_MS))
  const all = await Promise.all(
    testnet.peers.map(async ({ node }) => ({
      node,
      ratings: await node.ratings(),
      ...(await node.score(node.id, { view: 'global' })),
    })),
  )
  const raters = all.filter(({ score, ratings }) => score > 0 && ratings.filter(({ value }) => value > 0).length > 1)
  raters.sort((a, b) => a.ratings.length - b.ratings.length)
  const changes = []
  for (const rater of raters.slice(raters.length >> 1).slice(0, CHANGES))
    changes.push(await costOf(testnet, () => changeOneRating(testnet, rater)))
  return {
    'idle: kB a peer a minute': round((idle.wire * 60_000) / IDLE_MS),
    'one change: kB a peer': round(median(changes.map(({ wire }) => wire)), 2),
    "one change: the protocol's kB": round(median(changes.map(({ protocol }) => protocol)), 2),
    'one change: seconds to every peer': round(median(changes.map(({ result }) => result)), 2),
  }
}

async function measure(size) {
  const ratings = readPublicRatings(dataFile('soc-sign-bitcoinotc.csv.gz'))
  await limitHeapGrowth('testnet')
  const startedAt = performance.now()
  const testnet = await createTestnet({ ratings, peers: size, dht: true })
  await testnet.settle()
  const settling = {
    'seconds to settle': round((performance.now() - startedAt) / 1000),
    'CPU seconds': round((process.cpuUsage().user + process.cpuUsage().system) / 1e6),
    'peak MB': Math.round((process.resourceUsage().maxRSS * 1024) / 1e6),
    "the protocol's kB a peer": round((await protocolBytes(testnet)) / size / 1000),
  }
  const watched = size <= MAX_PEERS_TO_WATCH && !process.argv.includes('settle') ? await watch(testnet) : {}
  await testnet.settle()
  const views = (await testnet.report()).peers.flatMap(({ personal, global }) => [personal, global])
  if (!views.every((view) => isBoundTrue(view) && view.errorBound <= TOLERANCE)) process.exitCode = 1
  const worst = (name) => Math.max(...views.map((view) => view[name])).toExponential(1)
  const connections = median(testnet.peers.map(({ node }) => node.libp2p.getConnections().length))
  console.log(`${size} peers`)
  console.table({
    ...settling,
    ...watched,
    'connections of a median peer': connections,
    'worst error': worst('error'),
    'worst bound': worst('errorBound'),
  })
  await testnet.stop()
}

const given = process.argv.slice(2).filter((word) => word !== 'settle')
const sizes = given.length > 0 ? given : ['40', '100', '500']
if (!hasData) console.log(`Skipped: ${NO_DATA}`)
else if (sizes.length === 1) await measure(Number(sizes[0]))
else {
  for (const size of sizes) {
    const flags = process.argv.filter((word) => word === 'settle')
    const { status } = spawnSync(process.execPath, [fileURLToPath(import.meta.url), size, ...flags], {
      stdio: 'inherit',
    })
    if (status !== 0) process.exitCode = 1
  }
}
