// Kills a real daemon at random moments: `npm run soak -- kills [COUNT [SEED]]`.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { setTimeout as sleep } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'
import { seededRandom } from '../../dist/graph/random.js'

const MAIN = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url))
const WRITERS = 4
/** Each writer goes round its own groups of subjects, and writes a group in one call. */
const GROUP_SIZES = [1, 1, 1, 1, 1, 1, 20, 500]
const MAX_RUN_MS = 400
/** One kill in so many comes while the daemon is starting, when LevelDB turns its log into a table. */
const EARLY_EVERY = 5
const PATIENCE_MS = 120_000

const [count = 100, seed = 1] = process.argv.slice(2).map(Number)
if (!Number.isInteger(count) || count < 1 || !Number.isInteger(seed)) {
  console.error('Give a number of kills, and perhaps a seed.')
  process.exit(2)
}
const random = seededRandom(seed)
const dir = mkdtempSync(join(tmpdir(), 'trustmesh-'))
const totals = { kills: 0, 'while starting': 0, 'calls cut off': 0, 'ratings acknowledged': 0, 'ratings lost': 0 }
/** A group's subjects all hold `acknowledged`, or all hold `sent`. */
const writers = Array.from({ length: WRITERS }, (_, writer) =>
  GROUP_SIZES.map((size, group) => ({
    subjects: Array.from({ length: size }, (_, index) => `${writer}/${group}/${index}`),
    acknowledged: 0,
    sent: 0,
  })),
)
let lastValue = 0

function launch() {
  const ports = ['--listen', '/ip4/127.0.0.1/tcp/0', '--api', '127.0.0.1:0']
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('TRUSTMESH_')))
  const args = [MAIN, 'daemon', '--json', '--dir', dir, '--log-level', 'error', ...ports]
  const child = spawn(process.execPath, args, {
    env,
    stdio: ['ignore', 'pipe', 'inherit'],
    timeout: PATIENCE_MS,
    killSignal: 'SIGKILL',
  })
  const exited = once(child, 'close')
  const ready = Promise.race([
    once(createInterface(child.stdout), 'line').then(([line]) => JSON.parse(line)),
    exited.then(() => undefined),
  ])
  const kill = async () => {
    child.kill('SIGKILL')
    const [status] = await exited
    if (status !== null) throw new Error(`The daemon ended by itself, with status ${status}`)
  }
  return { ready, kill }
}

function callRatings(api, body) {
  const headers = { 'API-Key': readFileSync(join(dir, 'api-token'), 'utf8') }
  return fetch(`${api}/v1/ratings`, { method: body ? 'POST' : 'GET', headers, body: JSON.stringify(body) })
}

async function check(api) {
  const { ratings } = await (await callRatings(api)).json()
  const stored = new Map(ratings.map(({ subject, value }) => [subject, value]))
  for (const group of writers.flat()) {
    const values = group.subjects.map((subject) => stored.get(subject) ?? 0)
    totals['ratings lost'] += values.filter((value) => value !== group.acknowledged && value !== group.sent).length
    if (new Set(values).size > 1) throw new Error(`Only a part of the call for ${group.subjects[0]} was stored`)
    group.acknowledged = group.sent = values[0]
  }
}

async function writeUntilKilled(api, groups) {
  for (;;) {
    const group = groups[Math.floor(random() * groups.length)]
    group.sent = ++lastValue
    const ratings = group.subjects.map((subject) => ({ subject, value: group.sent }))
    const response = await callRatings(api, { ratings }).catch(() => undefined)
    if (!response) return void totals['calls cut off']++
    if (!response.ok) throw new Error(`A rating was refused: ${await response.text()}`)
    group.acknowledged = group.sent
    totals['ratings acknowledged'] += ratings.length
    await response.arrayBuffer().catch(() => {})
  }
}

let firstId
let startMs = 0
for (; totals.kills <= count; totals.kills++) {
  const launchedAt = performance.now()
  const { ready, kill } = launch()
  let writing
  try {
    if (totals.kills % EARLY_EVERY === EARLY_EVERY - 1 && totals.kills < count) {
      // Most of a start goes on loading code. The store opens near its end.
      if (!(await Promise.race([ready, sleep(startMs * (0.7 + 0.3 * random()))]))) totals['while starting']++
      continue
    }
    const { id, api } = (await ready) ?? {}
    startMs = performance.now() - launchedAt
    firstId ??= id
    if (!api || id !== firstId) throw new Error(`The daemon did not come back as it was. Its folder is ${dir}`)
    await check(api)
    if (totals.kills === count) break
    writing = Promise.all(writers.map((groups) => writeUntilKilled(api, groups)))
    await Promise.race([writing, sleep(random() * MAX_RUN_MS)])
  } finally {
    await kill()
    await writing
  }
}
console.table({ ...totals, 'wall s': Math.round(process.uptime()) })
if (totals['ratings lost'] === 0 && totals['ratings acknowledged'] > 0) rmSync(dir, { recursive: true })
else {
  console.error(`Failed. The data folder is ${dir}`)
  process.exitCode = 1
}
