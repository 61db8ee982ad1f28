// npm run bench -- federation [epinions | rounds | memory [MEMBERS,...] [RATINGS]]
import { readdirSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { callDaemon } from '../../dist/api/client.js'
import { scanRatings } from '../../dist/api/federation/upload.js'
import { readGraph } from '../../dist/formats/index.js'
import { generateRatings } from '../../dist/graph/generate.js'
import { rank } from '../../dist/rank/index.js'
import { FederationTestnet } from '../../dist/sim/federation/testnet.js'
import { VirtualFederation } from '../../dist/sim/federation/virtual-federation.js'
import { dataFile, hasData, NO_DATA } from '../support/data.js'
import { readPublicRatings } from '../support/public-ratings.js'

const EPINIONS = dataFile('soc-sign-epinions.txt.gz')
const TICKS_PER_SECOND = 100
const round = (value, digits = 1) => Number(value.toFixed(digits))

/** From /proc, so on Linux only. */
function usageOf({ pid }) {
  const [user, system] = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ').slice(11, 13)
  const [, peakKb] = /VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))
  return { cpuSeconds: (Number(user) + Number(system)) / TICKS_PER_SECOND, peakMb: Math.round(peakKb / 1024) }
}

function diskMbOf({ dir }) {
  const store = join(dir, 'federation')
  const sizes = readdirSync(store).map((name) => statSync(join(store, name), { throwIfNoEntry: false })?.size ?? 0)
  return Math.round(sizes.reduce((sum, size) => sum + size, 0) / 2 ** 20)
}

function distance(scores, exact, field) {
  const rest = new Map(exact.map((entry) => [entry.id, entry[field]]))
  for (const entry of scores) rest.set(entry.id, (rest.get(entry.id) ?? 0) - entry[field])
  return [...rest.values()].reduce((sum, value) => sum + Math.abs(value), 0)
}

/** Runs daemon processes to the end, prints what each stage cost, and hands them to `use`. */
async function run(count, scan, use) {
  const testnet = new FederationTestnet()
  const stages = {}
  const stage = async (name, work) => {
    const cpu = () => testnet.members.reduce((sum, member) => sum + usageOf(member).cpuSeconds, 0)
    const [startedAt, before] = [performance.now(), cpu()]
    await work()
    const peakMb = Math.max(...testnet.members.map((member) => usageOf(member).peakMb))
    stages[name] = { seconds: round((performance.now() - startedAt) / 1000), membersCpu: round(cpu() - before), peakMb }
  }
  try {
    await stage('start', () => testnet.start(count, { tolerance: 1e-6 }))
    await stage('import', () => testnet.load(scan))
    await stage('solve', () => testnet.connect().then(() => testnet.settle()))
    console.table(stages)
    return await use(testnet, stages)
  } finally {
    await testnet.stop()
  }
}

async function epinions() {
  await run(
    4,
    (add) => scanRatings(EPINIONS, {}, add),
    async (testnet, stages) => {
      const ownCpu = process.cpuUsage()
      const { members, rounds, bytes, messages, boundary } = await testnet.report()
      const links = (await testnet.statuses()).flatMap((status) => status.members)
      const laterEntries = links.reduce((sum, link) => sum + link.boundary * Math.max(link.rounds - 1, 0), 0)
      const exact = rank(await readGraph(EPINIONS), { tolerance: 1e-12 }).scores
      const scores = members.flatMap((member) => member.scores)
      console.log({
        seconds: round(Object.values(stages).reduce((sum, { seconds }) => sum + seconds, 0)),
        readerCpu: round((ownCpu.user + ownCpu.system) / 1e6),
        error: distance(scores, exact, 'score'),
        errorBound: members[0].errorBound,
        distrustError: distance(scores, exact, 'distrust'),
        rounds,
        messages,
        bytes,
        boundary,
        // Every byte is charged to the later rounds, even the first round's names and the standby copies.
        bytesPerEntry: round(bytes / laterEntries, 2),
      })
      const [{ dir }] = testnet.members
      const { ratings } = await callDaemon(dir, 'GET /v1/federation/ratings')
      await callDaemon(dir, 'POST /v1/federation/rating', { body: { ...ratings[0], value: 0 } })
      await testnet.settle()
      const after = await testnet.report()
      console.log('One rating removed:', { messages: after.messages - messages, bytes: after.bytes - bytes })
    },
  )
}

/** The same members on a virtual network, with and without the aggregation step. */
function rounds() {
  const edges = readPublicRatings(EPINIONS)
  const terms = { members: [...'abcd'].map((name) => ({ name, id: name })), topic: 'default', damping: 0.85, mu: 20 }
  const rows = []
  let tables
  for (const [algorithm, hubs] of [
    ['eigentrust', []],
    ['eigentrust', ['1', '7', '35']],
    ['dirichletrank', []],
  ]) {
    for (const tuning of [{ aggregatedSteps: 0 }, {}]) {
      const pretrust = new Map(hubs.map((id) => [id, 1]))
      const federation = new VirtualFederation({ ...terms, algorithm, pretrust, tolerance: 1e-6 }, 1, tuning)
      if (tables) federation.ratings.splice(0, tables.length, ...tables)
      else for (const { from, to, value } of edges) federation.rate(from, to, value)
      tables = federation.ratings
      const row = { algorithm, hubs: hubs.length, aggregation: tuning.aggregatedSteps !== 0 }
      for (federation.startAll(); !federation.run(5); ) {
        if (federation.members[0].iteration.errorBound <= 1e-3) row['to 1e-3'] ??= federation.rounds
      }
      rows.push({ ...row, 'to 1e-6': federation.rounds })
    }
  }
  console.table(rows)
}

async function memory(counts = '4,1', size = '20000000') {
  const edges = Number(size)
  const rows = new Int32Array(3 * edges)
  let end = 0
  generateRatings({ nodes: edges / 10, edges }, (from, to, value) => {
    rows[end++] = from
    rows[end++] = to
    rows[end++] = value
  })
  function* scan(add) {
    for (let k = 0; k < rows.length; k += 3) {
      add(String(rows[k]), String(rows[k + 1]), rows[k + 2])
      if (k % 120_000 === 0) yield
    }
  }
  for (const count of counts.split(',').map(Number)) {
    await run(count, scan, async (testnet) => {
      const statuses = await testnet.statuses()
      const total = (figure) => statuses.reduce((sum, status) => sum + figure(status), 0)
      const query = { view: 'global', top: 1 }
      const {
        scores,
        errorBound,
        total: subjects,
      } = await callDaemon(testnet.members[0].dir, 'GET /v1/scores', { query })
      console.log({
        members: count,
        peakMb: testnet.members.map((member) => usageOf(member).peakMb),
        diskMb: testnet.members.map(diskMbOf),
        ratings: total(({ ratings }) => ratings),
        subjects,
        boundary: total(({ members }) => members.reduce((sum, { boundary }) => sum + boundary, 0)),
        rounds: Math.max(...statuses.map(({ rounds }) => rounds)),
        bytes: total(({ traffic }) => traffic.bytesSent),
        best: scores[0],
        errorBound,
      })
    })
  }
}

const [name = 'epinions', ...args] = process.argv.slice(2)
const parts = { epinions, rounds, memory }
if (!Object.hasOwn(parts, name)) console.error(`Choose from: ${Object.keys(parts).join(', ')}`)
else if (name !== 'memory' && !hasData) console.error(`Skipped: ${NO_DATA}`)
else await parts[name](...args)
