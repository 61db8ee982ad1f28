// Real nodes through weeks of shifted time, with sleep, changes of address and restarts of their relay. A newcomer must
// then find them all and get exact views: `npm run soak -- weeks [DAYS]`. It runs in a network namespace of its own.
import assert from 'node:assert/strict'
import { execFileSync, spawnSync } from 'node:child_process'
import { readlinkSync } from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'
import { build } from 'esbuild'
import { scratchFolder } from '../support/daemon-process.js'
import { advance, shiftDate } from '../support/shifted-time.js'

const HOUR_MS = 3600_000
const PATIENCE_MS = 60_000
const [days = '35', outerNamespace] = process.argv.slice(2)
if (!/^[1-9]\d*$/.test(days)) throw new Error('Give a number of days')

if (outerNamespace === undefined) {
  if (spawnSync('unshare', ['-rn', 'ip', 'link']).status !== 0) {
    console.log('Skipped: it needs unshare, ip, and leave to make a network namespace.')
    process.exit(0)
  }
  const inner = [process.execPath, fileURLToPath(import.meta.url), days, readlinkSync('/proc/self/ns/net')]
  process.exit(spawnSync('unshare', ['-rn', ...inner], { stdio: 'inherit' }).status ?? 1)
}
assert.match(outerNamespace, /^net:/)
assert.notEqual(readlinkSync('/proc/self/ns/net'), outerNamespace)

const { createNode } = await import('../../dist/index.js')
// The reference is a TypeScript file, which Node 20 cannot load.
const entryPoints = [fileURLToPath(new URL('../support/exact-views.ts', import.meta.url))]
const [{ text }] = (await build({ entryPoints, write: false })).outputFiles
const { distanceFrom, exactView } = await import(`data:text/javascript,${encodeURIComponent(text)}`)

const ip = (line) => execFileSync('ip', line.split(' '))
const HOST = '10.0.0.1'
let moves = 0
/** Every connection is made from the address that this takes away, and so dies without a word. */
function changeAddress() {
  const addressOf = (move) => `10.0.1.${1 + (move % 250)}`
  ip(`addr add ${addressOf(moves + 1)}/32 dev lo`)
  ip(`route replace local ${HOST} dev lo table local src ${addressOf(moves + 1)}`)
  if (moves > 0) ip(`addr del ${addressOf(moves)}/32 dev lo`)
  moves++
}
ip('link set lo up')
ip(`addr add ${HOST}/32 dev lo`)
changeAddress()

/** Gives the seconds that it took. */
async function until(what, condition) {
  const startedAt = process.uptime()
  while (!(await condition())) {
    assert.ok(1000 * (process.uptime() - startedAt) < PATIENCE_MS, `In vain: ${what}`)
    await sleep(50)
  }
  return process.uptime() - startedAt
}

const relayOptions = { dir: scratchFolder(), relay: true, listen: [`/ip4/${HOST}/tcp/4777`] }
let relay = await createNode(relayOptions)
const bootstrap = relay.addresses
const open = [`/ip4/${HOST}/tcp/0`]
const nodes = []
for (const listen of [open, open, open, [], [`${bootstrap[0]}/p2p-circuit`]]) {
  nodes.push(await createNode({ dir: scratchFolder(), bootstrap, listen }))
}
const ratings = new Map()
async function rate(node, subject, value) {
  ratings.set(node.id, (ratings.get(node.id) ?? new Map()).set(subject, value))
  await node.rate(subject, value)
}
async function isExact(node, options = {}, start = node.id) {
  const { scores, converged, errorBound } = await node.scores(options)
  return converged && distanceFrom(exactView(ratings, new Map([[start, 1]])), scores) <= errorBound + 1e-12
}
const areExact = async () => (await Promise.all(nodes.map((node) => isExact(node)))).every(Boolean)
for (const [i, node] of nodes.entries()) await rate(node, nodes[(i + 1) % nodes.length].id, 2)
await until('the first views', areExact)

const INCIDENTS = {
  sleep: () => shiftDate(8 * HOUR_MS),
  'change of address': changeAddress,
  'restart of the relay': async () => {
    await relay.stop()
    relay = await createNode(relayOptions)
  },
}
const slowest = {}
let [timers, changes] = [0, 0]
for (let day = 0; day < Number(days); day++) {
  // The first day has every incident, and each later one has one.
  const names = Object.keys(INCIDENTS).filter((_, i) => day === 0 || i === day % 3)
  for (const name of names) {
    await INCIDENTS[name]()
    // The last node never rates again, so its statement lasts only by being renewed.
    await rate(nodes[changes % (nodes.length - 1)], `shop ${changes % 7}`, ++changes)
    const seconds = await until(`exact views on day ${day}, after a ${name}`, areExact)
    slowest[name] = Math.max(slowest[name] ?? 0, Number(seconds.toFixed(1)))
  }
  for (let hour = 0; hour < 24; hour++) {
    timers += advance(HOUR_MS)
    await sleep(50)
  }
  if (day % 7 === 6) console.log(`Week ${(day + 1) / 7} has passed.`)
}

await until('an address for every node', () => nodes.every(({ addresses }) => addresses.length > 0))
const newcomer = await createNode({ dir: scratchFolder(), bootstrap, listen: open, pretrust: [nodes[1].id] })
for (const { id } of nodes) await until(`finding ${id}`, () => newcomer.connect(`/p2p/${id}`).catch(() => false))
await rate(newcomer, nodes[0].id, 1)
await until("the newcomer's personal view", () => isExact(newcomer))
await until("the newcomer's global view", () => isExact(newcomer, { view: 'global' }, nodes[1].id))
console.log(`${days} days, ${timers} long timers. A newcomer found all ${nodes.length} nodes, and has exact views.`)
console.log('The most seconds until all views were exact again:', slowest)
await Promise.all([newcomer, relay, ...nodes].map((node) => node.stop()))
process.exit(0)
