// Bitcoin OTC's 100 most active users as real peers: `npm run bench -- network [light] [mixed] [full]`.
// Each mode runs in a process of its own.
import { spawnSync } from 'node:child_process'
import { setTimeout as sleep } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'
import { isBoundTrue } from '../../dist/sim/comparison.js'
import { createTestnet } from '../../dist/sim/index.js'
import { dataFile, hasData, NO_DATA } from '../support/data.js'
import { readPublicRatings } from '../support/public-ratings.js'

const PRETRUST = ['1', '7', '35', '1810', '2642']
const PEERS = 100
const TOLERANCE = 1e-4
/** Longer than the state machine's first retry, which a network that only seemed settled would send. */
const SILENCE_MS = 25_000

async function totalsOf({ peers }) {
  const statuses = await Promise.all(peers.map(({ node }) => node.status()))
  const sum = (name) => statuses.reduce((total, { traffic }) => total + traffic[name], 0)
  return { messages: sum('messagesSent'), records: sum('recordsSent'), bytes: sum('bytesReceived') }
}

/** Runs `begin`, lets the network settle, and gives what that cost. */
async function costOf(begin, before = { messages: 0, records: 0, bytes: 0 }) {
  const startedAt = performance.now()
  const testnet = await begin()
  await testnet.settle()
  const seconds = Math.round((performance.now() - startedAt) / 1000)
  const totals = await totalsOf(testnet)
  const views = (await testnet.report()).peers.flatMap(({ personal, global }) => [personal, global])
  if (!views.every((view) => isBoundTrue(view) && view.errorBound <= TOLERANCE)) process.exitCode = 1
  const worst = (measure) => Math.max(...views.map((view) => view[measure])).toExponential(1)
  const row = {
    seconds,
    messages: totals.messages - before.messages,
    records: totals.records - before.records,
    'kB a peer': Number(((totals.bytes - before.bytes) / PEERS / 1000).toFixed(1)),
    'worst error': worst('error'),
    'worst bound': worst('errorBound'),
    'peak MB': Math.round((process.resourceUsage().maxRSS * 1024) / 1e6),
  }
  return { testnet, totals, row }
}

/** The peer with the median number of ratings doubles its first positive one. */
async function changeOneRating(testnet) {
  const raters = await Promise.all(testnet.peers.map(async ({ node }) => ({ node, ratings: await node.ratings() })))
  const { node, ratings } = raters.sort((a, b) => a.ratings.length - b.ratings.length)[PEERS >> 1]
  const { subject, value } = ratings.find((rating) => rating.value > 0)
  await node.rate(subject, 2 * value)
  return testnet
}

async function measure(mode) {
  const ratings = readPublicRatings(dataFile('soc-sign-bitcoinotc.csv.gz'))
  const first = await costOf(() => createTestnet({ ratings, peers: PEERS, pretrust: PRETRUST, mode }))
  const { testnet } = first
  await sleep(SILENCE_MS)
  const idle = await totalsOf(testnet)
  const change = await costOf(() => changeOneRating(testnet), idle)
  await testnet.stop()
  console.log(mode)
  console.table({ 'to settle': first.row, 'one changed rating': change.row })
  const strays = idle.records - first.totals.records
  console.log(`Once settled: ${idle.messages - first.totals.messages} messages in ${SILENCE_MS / 1000} s.`)
  if (strays > 0) process.exitCode = 1
}

const modes = process.argv.length > 2 ? process.argv.slice(2) : ['light', 'mixed', 'full']
if (!hasData) console.log(`Skipped: ${NO_DATA}`)
else if (modes.length === 1) await measure(modes[0])
else {
  for (const mode of modes) {
    const { status } = spawnSync(process.execPath, [fileURLToPath(import.meta.url), mode], { stdio: 'inherit' })
    if (status !== 0) process.exitCode = 1
  }
}
