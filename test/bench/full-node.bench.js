// A full daemon with an empty store fetches a whole public graph over TCP from one holder, whose authors are all away.
// `npm run bench -- full-node epinions` runs one case. Linux only: it reads /proc.
import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { setTimeout as sleep } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'
import { rank } from '../../dist/rank/index.js'
import { dataFile, hasData, NO_DATA } from '../support/data.js'
import { signEveryone, stockStore } from '../support/holder.js'
import { readPublicRatings } from '../support/public-ratings.js'

if (!hasData) {
  console.log(`Skipped: ${NO_DATA}`)
  process.exit(0)
}

const MAIN = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url))
const PROBE = fileURLToPath(new URL('full-node-probe.js', import.meta.url))
const folder = mkdtempSync(join(tmpdir(), 'trustmesh-'))
const children = new Set()
process.on('exit', () => {
  for (const child of children) child.kill('SIGKILL')
  rmSync(folder, { recursive: true, force: true, maxRetries: 5 })
})
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1))

async function startDaemon(dir, flags) {
  const common = ['--json', '--mode', 'full', '--log-level', 'warn', '--listen', '/ip4/127.0.0.1/tcp/0']
  const args = [MAIN, 'daemon', '--dir', dir, '--api', '127.0.0.1:0', ...common, ...flags]
  const child = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] })
  children.add(child)
  const { api, addresses } = JSON.parse((await once(createInterface(child.stdout), 'line'))[0])
  const headers = { 'API-Key': readFileSync(join(dir, 'api-token'), 'utf8') }
  const proc = (file) => readFileSync(`/proc/${child.pid}/${file}`, 'utf8')
  return {
    api,
    headers,
    address: addresses[0],
    async call(path, body) {
      const response = await fetch(api + path, { headers, ...(body && { method: 'POST', body: JSON.stringify(body) }) })
      if (!response.ok) throw new Error(await response.text())
      return response.json()
    },
    peakMegabytes: () => Math.round((/VmHWM:\s*(\d+)/.exec(proc('status'))[1] * 1024) / 1e6),
    cpuSeconds: () =>
      proc('stat')
        .split(' ')
        .slice(13, 15)
        .reduce((sum, ticks) => sum + ticks / 100, 0),
    async stop() {
      child.kill('SIGKILL')
      await once(child, 'exit')
      children.delete(child)
    },
  }
}

async function millisecondsOf(task) {
  const began = performance.now()
  await task()
  return performance.now() - began
}

function latencyWhileRating({ api, headers }, subjects) {
  const input = JSON.stringify({ api, headers, subjects })
  return JSON.parse(execFileSync(process.execPath, [PROBE], { input, encoding: 'utf8' }))
}

async function measure(name, { file, hubs, tolerance }) {
  const edges = readPublicRatings(dataFile(file))
  const { ids, statements } = signEveryone(edges)
  const exact = new Map(
    rank(edges, { pretrust: hubs, tolerance: 1e-12 }).scores.map(({ id, score }) => [ids.get(id), score]),
  )
  await stockStore(join(folder, name, 'holder', 'db'), statements)
  edges.length = statements.length = 0
  const flags = ['--pretrust', hubs.map((hub) => ids.get(hub)).join(','), '--tolerance', String(tolerance)]
  const holder = await startDaemon(join(folder, name, 'holder'), flags)
  while (!(await holder.call('/v1/status')).settled) await sleep(200)

  const began = performance.now()
  const node = await startDaemon(join(folder, name, 'node'), [...flags, '--bootstrap', holder.address])
  while (!(await node.call('/v1/scores?view=global&top=0')).converged) await sleep(100)
  const fetching = {
    seconds: Number(((performance.now() - began) / 1000).toFixed(1)),
    'CPU seconds': Number(node.cpuSeconds().toFixed(1)),
  }
  const { topics, traffic } = await node.call('/v1/status')
  const { scores } = await node.call('/v1/scores?view=global')
  const given = new Map(scores.map(({ id, score }) => [id, score]))
  const error = [...exact].reduce((sum, [id, score]) => sum + Math.abs(score - (given.get(id) ?? 0)), 0)
  if (!(error <= tolerance)) throw new Error(`The scores are ${error} from the exact ones`)

  const subjects = scores.filter(({ score }) => score > 0).map(({ id }) => id)
  await node.call('/v1/rating', { subject: subjects[0], value: 1 })
  while (!(await node.call('/v1/status')).settled) await sleep(100)
  const latency = latencyWhileRating(node, subjects)
  const peak = node.peakMegabytes()
  const subject = subjects[subjects.length >> 2]
  const searches = {
    'explain, ms': Math.round(await millisecondsOf(() => node.call(`/v1/explanation?subject=${subject}`))),
    'prove, ms': Math.round(await millisecondsOf(() => node.call('/v1/proof', { subject }))),
    'local view, ms': Math.round(await millisecondsOf(() => node.call('/v1/scores?view=local&top=10'))),
  }
  await Promise.all([node.stop(), holder.stop()])
  const received = Number((traffic.bytesReceived / 1e6).toFixed(1))
  const held = { statements: topics[0].statements, 'received, MB': received, 'L1 error': error.toExponential(1) }
  return { ...fetching, ...held, 'peak memory, MB': peak, ...latency, ...searches }
}

const cases = {
  otc: { file: 'soc-sign-bitcoinotc.csv.gz', hubs: ['1', '7', '35', '1810', '2642'], tolerance: 1e-8 },
  epinions: { file: 'soc-sign-epinions.txt.gz', hubs: ['25', '2292', '366', '2293', '433'], tolerance: 1e-4 },
}
const named = Object.keys(cases).filter((name) => process.argv.includes(name))
for (const name of named.length > 0 ? named : Object.keys(cases)) {
  console.log(name)
  console.table(await measure(name, cases[name]))
}
process.exit(0)
