// One daemon with the default settings on a large graph whose authors are all away. docs/benchmarks/scale.md has the method.
// `npm run bench -- full-node [CASE...] [--keep FOLDER]` runs some cases. The signed graphs take a while to make, and
// `--keep` keeps them for the next run. Linux only: it reads /proc.
import { execFileSync, fork, spawn } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { setTimeout as sleep } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'
import { parseArgs } from 'node:util'
import { hasData, NO_DATA } from '../support/data.js'

const { values: options, positionals } = parseArgs({ options: { keep: { type: 'string' } }, allowPositionals: true })
const pathOf = (name) => fileURLToPath(new URL(name, import.meta.url))
const CHANGES_PER_SECOND = 20
const CHANGING_SECONDS = 15

const folder = mkdtempSync(join(tmpdir(), 'trustmesh-'))
const children = new Set()
process.on('exit', () => {
  for (const child of children) child.kill('SIGKILL')
  rmSync(folder, { recursive: true, force: true, maxRetries: 5 })
})
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1))

const newFolder = () => mkdtempSync(join(folder, 'node-'))
const secondsSince = (began) => Number(((performance.now() - began) / 1000).toFixed(2))

function watched(child) {
  children.add(child)
  return child.on('exit', (code) => {
    if (children.delete(child)) throw new Error(`A process of the benchmark has ended with ${code}`)
  })
}

async function end(child, signal = 'SIGKILL') {
  children.delete(child)
  child.kill(signal)
  await once(child, 'exit')
}

/** The graph's hubs and users, and `stock()`, which gives a new data folder that holds all its statements. */
function loadGraph(name) {
  const place = join(options.keep ?? folder, name)
  mkdirSync(place, { recursive: true })
  if (!existsSync(join(place, 'graph.json'))) execFileSync(process.execPath, [pathOf('full-node-data.js'), name, place])
  const graph = JSON.parse(readFileSync(join(place, 'graph.json'), 'utf8'))
  const stock = (dir = newFolder()) => {
    cpSync(join(place, 'db'), join(dir, 'db'), { recursive: true })
    return dir
  }
  return { ...graph, pretrust: graph.hubs.map(({ id }) => id), stock }
}

async function startHolder(graph, settings) {
  const child = watched(fork(pathOf('full-node-holder.js'), [JSON.stringify({ dir: graph.stock(), ...settings })]))
  const [address] = await once(child, 'message')
  return { child, address }
}

async function startDaemon(pretrust, flags = [], dir = newFolder()) {
  const common = ['--json', '--log-level', 'warn', '--listen', '/ip4/127.0.0.1/tcp/0', '--api', '127.0.0.1:0']
  const args = [pathOf('../../dist/cli/main.js'), 'daemon', '--dir', dir, '--pretrust', pretrust.join(), ...common]
  const stdio = ['ignore', 'pipe', 'inherit']
  const child = watched(spawn(process.execPath, [...process.execArgv, ...args, ...flags], { stdio }))
  const { api } = JSON.parse((await once(createInterface(child.stdout), 'line'))[0])
  const headers = { 'API-Key': readFileSync(join(dir, 'api-token'), 'utf8') }
  const proc = (file) => readFileSync(`/proc/${child.pid}/${file}`, 'utf8')
  const call = async (path, body) => {
    const response = await fetch(api + path, { headers, ...(body && { method: 'POST', body: JSON.stringify(body) }) })
    if (!response.ok) throw new Error(await response.text())
    return response.json()
  }
  return {
    child,
    dir,
    api,
    headers,
    call,
    async until(path, holds) {
      while (!holds(await call(path))) await sleep(50)
    },
    peakMegabytes: () => Math.round((/VmHWM:\s*(\d+)/.exec(proc('status'))[1] * 1024) / 1e6),
    cpuSeconds: () =>
      proc('stat')
        .split(' ')
        .slice(13, 15)
        .reduce((sum, ticks) => sum + ticks / 100, 0),
  }
}

const GLOBAL = '/v1/scores?view=global&top=0'

/** `settled` would also wait for the searches for authors who are away. */
async function untilQuiet(node) {
  for (let before, now; now === undefined || now !== before; await sleep(500)) {
    const { traffic, topics } = await node.call('/v1/status')
    before = now
    now = topics[0].global.gaps.some(({ reason }) => reason === 'fetching') ? undefined : traffic.messagesReceived
  }
}

/** The L1 distance of the daemon's global scores from the exact ones. It must be within the daemon's bound. */
async function errorOf(node, users, column = 'score') {
  const { scores, errorBound } = await node.call('/v1/scores?view=global')
  const given = new Map(scores.map(({ id, score }) => [id, score]))
  const error = users.reduce((sum, user) => sum + Math.abs((user[column] ?? 0) - (given.get(user.id) ?? 0)), 0)
  if (!(error <= errorBound + 1e-12)) throw new Error(`The error is ${error}, under a bound of ${errorBound}`)
  return error.toExponential(1)
}

async function joinFrom(node, { address }, { users }) {
  const [began, cpu] = [performance.now(), node.cpuSeconds()]
  await node.call('/v1/peers', { address })
  await node.until(GLOBAL, ({ converged }) => converged)
  const times = { seconds: secondsSince(began), 'CPU seconds': Number((node.cpuSeconds() - cpu).toFixed(1)) }
  await untilQuiet(node)
  const { topics, traffic } = await node.call('/v1/status')
  const held = { statements: topics[0].statements, 'received, MB': Number((traffic.bytesReceived / 1e6).toFixed(2)) }
  return { ...times, ...held, 'peak memory, MB': node.peakMegabytes(), 'L1 error': await errorOf(node, users) }
}

async function comeBack(node, { address }, pretrust, flags) {
  await end(node.child, 'SIGTERM')
  const again = await startDaemon(pretrust, flags, node.dir)
  await again.call('/v1/peers', { address })
  await untilQuiet(again)
  const { traffic } = await again.call('/v1/status')
  await end(again.child, 'SIGTERM')
  return { 'coming back, kB both ways': (traffic.bytesReceived + traffic.bytesSent) / 1000 }
}

async function timeSearches(node, subject) {
  const times = {}
  const calls = {
    explain: [`/v1/explanation?view=global&subject=${subject}`],
    prove: ['/v1/proof', { subject }],
    'local view': ['/v1/scores?view=local&top=10'],
  }
  for (const [name, call] of Object.entries(calls)) {
    const began = performance.now()
    await node.call(...call)
    times[`a first ${name}, s`] = secondsSince(began)
  }
  return times
}

/** So many users, spread evenly over the list. */
const spread = (users, count) => Array.from({ length: count }, (_, k) => users[Math.floor((k * users.length) / count)])

async function hearChanges(node, holder, { users }) {
  const raters = users.filter(({ score, ratings }) => score > 0 && ratings > 0)
  const count = CHANGES_PER_SECOND * CHANGING_SECONDS
  const changing = spread(raters, 2 * count)
  const change = async (half) => {
    holder.child.send({ users: changing.filter((_, k) => k % 2 === half), gapMs: 1000 / CHANGES_PER_SECOND })
    await once(holder.child, 'message')
  }
  const before = (await node.call('/v1/status')).traffic.recordsReceived
  const [began, cpu] = [performance.now(), node.cpuSeconds()]
  await change(0)
  const share = Number(((100 * (node.cpuSeconds() - cpu)) / secondsSince(began)).toFixed(1))
  const probe = watched(fork(pathOf('full-node-probe.js')))
  const subjects = spread(users, 1000).map(({ id }) => id)
  probe.send({ api: node.api, headers: node.headers, subjects, forMs: 1000 * CHANGING_SECONDS })
  children.delete(probe)
  const [[latency]] = await Promise.all([once(probe, 'message'), change(1)])
  await untilQuiet(node)
  const heard = (await node.call('/v1/status')).traffic.recordsReceived - before
  return { 'changes heard': heard, '% of a core': share, ...latency, 'peak memory, MB': node.peakMegabytes() }
}

async function joinCase(name, tolerance) {
  const graph = loadGraph(name)
  const { pretrust } = graph
  const flags = tolerance ? ['--tolerance', String(tolerance)] : []
  const holder = await startHolder(graph, { pretrust, tolerance })
  const node = await startDaemon(pretrust, flags)
  return { ...(await joinFrom(node, holder, graph)), ...(await comeBack(node, holder, pretrust, flags)) }
}

/** The first hub holds everything, and is the daemon's only hub. */
async function withHub(name, flags) {
  const graph = loadGraph(name)
  const [hub] = graph.hubs
  const holder = await startHolder(graph, { pretrust: [hub.id], hub: hub.name })
  return { graph, holder, node: await startDaemon([hub.id], flags) }
}

const cases = {
  otc: () => joinCase('otc', 1e-8),
  async 'first-view'() {
    const { graph, holder, node } = await withHub('otc')
    const began = performance.now()
    await node.call('/v1/peers', { address: holder.address })
    await node.until(GLOBAL, ({ errorBound }) => errorBound < 0.01)
    return { seconds: secondsSince(began), 'L1 error': await errorOf(node, graph.users, 'fromFirstHub') }
  },
  epinions: () => joinCase('epinions', 1e-4),
  async changes() {
    const graph = loadGraph('epinions')
    const { pretrust } = graph
    const [holder, node] = await Promise.all([
      startHolder(graph, { pretrust }),
      startDaemon(pretrust, [], graph.stock()),
    ])
    await node.call('/v1/rating', { subject: pretrust[0], value: 1 })
    await node.call('/v1/peers', { address: holder.address })
    await untilQuiet(node)
    const heard = await hearChanges(node, holder, graph)
    return { ...heard, ...(await timeSearches(node, graph.users.filter(({ score }) => score > 0)[10_000].id)) }
  },
  async ask() {
    const { graph, holder, node } = await withHub('epinions', ['--max-statements', '1024'])
    await node.call('/v1/peers', { address: holder.address })
    await untilQuiet(node)
    const before = await node.call('/v1/status')
    const [times, errors] = [[], []]
    for (const { id, fromFirstHub = 0 } of spread(graph.users, 100)) {
      const began = performance.now()
      const { score, errorBound } = await node.call(`/v1/score?view=global&ask=true&subject=${id}`)
      times.push(performance.now() - began)
      errors.push(Math.abs(score - fromFirstHub))
      if (!(errors.at(-1) <= errorBound)) throw new Error(`The score of ${id} is not within its bound`)
    }
    const { traffic } = await node.call('/v1/status')
    return {
      statements: before.topics[0].statements,
      'median, ms': Number(times.sort((a, b) => a - b)[50].toFixed(1)),
      'messages sent for each': (traffic.messagesSent - before.traffic.messagesSent) / times.length,
      'worst error': Math.max(...errors).toExponential(1),
    }
  },
  async million() {
    const graph = loadGraph('million')
    const dir = graph.stock()
    const began = performance.now()
    const node = await startDaemon(graph.pretrust, ['--mode', 'full'], dir)
    const { total, errorBound } = await node.call(GLOBAL)
    const start = { seconds: secondsSince(began), 'CPU seconds': Number(node.cpuSeconds().toFixed(1)) }
    const { statements } = (await node.call('/v1/status')).topics[0]
    const answer = { statements, subjects: total, errorBound: errorBound.toExponential(1) }
    return { ...start, ...answer, 'peak memory, MB': node.peakMegabytes() }
  },
}

for (const name of positionals.length > 0 ? positionals : Object.keys(cases)) {
  if (!cases[name]) throw new Error(`There is no case "${name}". Choose from: ${Object.keys(cases).join(', ')}`)
  console.log(name)
  if (hasData || name === 'million') console.table(await cases[name]())
  else console.log(`Skipped: ${NO_DATA}`)
  await Promise.all([...children].map((child) => end(child, 'SIGTERM')))
}
process.exit(0)
