// Bitcoin OTC's users as simulated peers: `npm run bench -- sim [SIZE...]`. Each size runs in a process of its own.
import { spawnSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { CENTRAL_TOLERANCE } from '../../dist/sim/comparison.js'
import { hubsOf, toPopulation } from '../../dist/sim/population.js'
import { distanceOf, Reference } from '../../dist/sim/simulator/reference.js'
import { Simulation } from '../../dist/sim/simulator/simulation.js'
import { dataFile, hasData, NO_DATA } from '../support/data.js'
import { readPublicRatings } from '../support/public-ratings.js'

const TOLERANCE = 1e-4
/** Each personal view needs a central solution of its own, so only about so many are checked. */
const PERSONAL_SAMPLE = 200

const cpuSeconds = () => (process.cpuUsage().user + process.cpuUsage().system) / 1e6
const peakMegabytes = () => Math.round(process.resourceUsage().maxRSS / 1000)
const largest = (values) => values.reduce((most, value) => Math.max(most, value), 0)
const total = (values) => values.reduce((sum, value) => sum + value, 0)

function spread(values) {
  const sorted = values.toSorted((a, b) => a - b)
  const figures = { median: sorted[sorted.length >> 1], mean: total(sorted) / sorted.length, most: sorted.at(-1) }
  return Object.fromEntries(Object.entries(figures).map(([name, value]) => [name, Math.round(value)]))
}

function printCosts({ peers, network, hubs }) {
  const measures = {
    'messages sent': ({ traffic }) => traffic.messagesSent,
    'kB sent': ({ traffic }) => traffic.bytesSent / 1000,
    'kB received': ({ traffic }) => traffic.bytesReceived / 1000,
    'records held': ({ topic }) => topic.replica.count,
    'kB held': ({ protocol }) => protocol.heldBytes / 1000,
    connections: (peer) => network.connectionCountOf(peer),
  }
  const [light, full] = [false, true].map((isHub) => peers.filter(({ id }) => hubs.has(id) === isHub))
  const rowOf = (measure) => ({ ...spread(light.map(measure)), 'hubs, mean': spread(full.map(measure)).mean })
  console.table(Object.fromEntries(Object.entries(measures).map(([name, measure]) => [name, rowOf(measure)])))
}

function checkViews(simulation) {
  const { peers } = simulation
  const reference = new Reference(simulation.currentRatings(), simulation.options)
  const check = (peer, name) => {
    const view = simulation.viewOf(peer, name)
    return { error: distanceOf(view, reference.scoresFrom(simulation.startOf(peer, name))), bound: view.errorBound }
  }
  const sample = peers.filter((_, i) => i % Math.ceil(peers.length / PERSONAL_SAMPLE) === 0)
  const summarise = (views) => ({
    checked: views.length,
    'worst error': Number(largest(views.map(({ error }) => error)).toPrecision(2)),
    'worst bound': Number(largest(views.map(({ bound }) => bound)).toPrecision(2)),
    'false bounds': views.filter(({ error, bound }) => error > bound + CENTRAL_TOLERANCE).length,
    'above tolerance': views.filter(({ bound }) => bound > TOLERANCE).length,
  })
  const global = summarise(peers.map((peer) => check(peer, 'global')))
  const personal = summarise(sample.map((peer) => check(peer, 'personal')))
  console.table({ global, personal })
  const roughCount = peers.filter((peer) => simulation.viewOf(peer, 'personal').errorBound > TOLERANCE).length
  console.log(`Of all personal views, ${roughCount} have a bound above the tolerance.`)
  return global['above tolerance'] + global['false bounds'] + personal['false bounds'] === 0
}

/** A peer with the median number of ratings doubles its first positive one. */
function printCostOfChange(simulation) {
  const { peers, network } = simulation
  const trusteesOf = ({ ratings }) => [...ratings].filter(([, value]) => value > 0)
  const raters = peers.filter((peer) => trusteesOf(peer).length > 1).sort((a, b) => a.ratings.size - b.ratings.size)
  const peer = raters[raters.length >> 1]
  const [subject, value] = trusteesOf(peer)[0]
  const [messages, bytes] = [network.messages, simulation.bytes]
  peer.setRatings(new Map(peer.ratings).set(subject, 2 * value))
  const settled = simulation.settle()
  const megabytes = ((simulation.bytes - bytes) / 1e6).toFixed(1)
  console.log(
    `One changed rating of ${peer.ratings.size}: ${network.messages - messages} messages, ${megabytes} MB in all.`,
  )
  return settled
}

function measure(size) {
  const population = toPopulation({ ratings: readPublicRatings(dataFile('soc-sign-bitcoinotc.csv.gz')), peers: size })
  const hubs = hubsOf(population)
  const simulation = new Simulation(population, { seed: 1, hubs, damping: 0.85, mu: 0, tolerance: TOLERANCE })
  const { network, peers } = simulation
  const startedAt = network.events.now
  const progress = () =>
    `${(network.events.now - startedAt) / 1000} virtual s, ${network.messages} messages, ${Math.round(simulation.bytes / 1e6)} MB; ` +
    `${cpuSeconds().toFixed(0)} s CPU, ${process.uptime().toFixed(0)} s wall, peak ${peakMegabytes()} MB resident`
  let shownAt = cpuSeconds()
  network.onProgress = () => {
    if (cpuSeconds() - shownAt < 20) return
    shownAt = cpuSeconds()
    console.error(`  ${progress()}`)
  }
  const ratingCount = total(peers.map(({ ratings }) => ratings.size))
  console.log(`\n${peers.length} peers, ${ratingCount} ratings, hubs ${[...hubs.keys()].join(', ')}`)
  simulation.start()
  const settled = simulation.settle()
  console.log(`${settled ? 'Settled' : 'NOT SETTLED'}: ${progress()}`)
  printCosts(simulation)
  const isRight = checkViews(simulation)
  console.log(`With the checks: ${progress()}`)
  return settled && isRight && printCostOfChange(simulation)
}

const sizes = process.argv.length > 2 ? process.argv.slice(2) : ['100', '1000', '5881']
if (!hasData) console.log(`Skipped: ${NO_DATA}`)
else if (sizes.length === 1) process.exitCode = measure(Number(sizes[0])) ? 0 : 1
else {
  for (const size of sizes) {
    const { status } = spawnSync(process.execPath, [fileURLToPath(import.meta.url), size], { stdio: 'inherit' })
    if (status !== 0) process.exitCode = 1
  }
}
