// A real daemon process: its idle cost, `score` against a bare Fastify route, and a million-entry go-eigentrust body.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { request } from 'node:http'
import { connect } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { text as readText } from 'node:stream/consumers'
import { setTimeout as sleep } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'

const CONNECTIONS = 16
const REQUESTS_PER_ROUND = 10_000
/** Both servers are still getting faster after 40,000 requests. */
const ROUNDS = 8
/** V8 compacts its heap once in the first of two such spans. */
const IDLE_MS = 45_000
const BARE = `
  import Fastify from 'fastify'
  const app = Fastify().get('/v1/score', async () => ({ hello: 'world' }))
  app.get('/cpu', async () => (process.cpuUsage().user + process.cpuUsage().system) / 1e6)
  console.log(JSON.stringify({ api: await app.listen({ host: '127.0.0.1', port: 0 }) }))`

const root = fileURLToPath(new URL('../..', import.meta.url))
const dir = mkdtempSync(join(tmpdir(), 'trustmesh-'))
const children = []

async function start(args) {
  const child = spawn(process.execPath, args, { cwd: root, stdio: ['ignore', 'pipe', 'inherit'] })
  children.push(child)
  const [line] = await once(createInterface(child.stdout), 'line')
  return JSON.parse(line).api
}

/**
 * Requests for each second of the server's CPU time, which holds steady on a busy machine.
 * They go over raw sockets, since an HTTP client would cost more than the server does.
 */
async function rate(api, token, cpuSeconds) {
  const { host, port } = new URL(api)
  const before = await cpuSeconds()
  let answered = 0
  const drive = async () => {
    const socket = connect(Number(port), '127.0.0.1')
    const ask = () =>
      socket.write(
        `GET /v1/score?subject=s${answered % 5000} HTTP/1.1\r\nHost: ${host}\r\nAuthorization: Bearer ${token}\r\n\r\n`,
      )
    socket.on('data', (reply) => {
      if (reply.toString('latin1', 0, 12) !== 'HTTP/1.1 200') throw new Error(`Unexpected reply: ${reply}`)
      answered++
      if (answered < REQUESTS_PER_ROUND) ask()
      else socket.end()
    })
    ask()
    await once(socket, 'close')
  }
  await Promise.all(Array.from({ length: CONNECTIONS }, drive))
  return Math.round(answered / ((await cpuSeconds()) - before))
}

try {
  const startedAt = performance.now()
  const flags = ['--listen', '/ip4/127.0.0.1/tcp/0', '--api', '127.0.0.1:0', '--log-level', 'warn']
  const api = await start(['dist/cli/main.js', 'daemon', '--json', '--dir', dir, ...flags])
  console.log(`Start: ${(performance.now() - startedAt).toFixed(0)} ms`)
  const token = readFileSync(join(dir, 'api-token'), 'utf8')
  const call = async (path, body) => {
    // `fetch` would stall this process while it copies a large body, and that would count against the daemon.
    const sent = request(api + path, { method: body ? 'POST' : 'GET', headers: { 'API-Key': token } }).end(body)
    const [response] = await once(sent, 'response')
    if (response.statusCode !== 200) throw new Error(await readText(response))
    return readText(response)
  }
  const usage = async () => {
    const text = await call('/metrics')
    const read = (name) => Number(new RegExp(`^${name} (.*)`, 'm').exec(text)[1])
    return { cpuSeconds: read('process_cpu_seconds_total'), megabytes: read('process_resident_memory_bytes') / 1e6 }
  }

  const cpuSeconds = async () => (await usage()).cpuSeconds

  await call('/v1/rating', '{"subject": "s0", "value": 1}')
  await usage()
  await sleep(IDLE_MS)
  const before = await usage()
  await sleep(IDLE_MS)
  const after = await usage()
  const percent = (100_000 * (after.cpuSeconds - before.cpuSeconds)) / IDLE_MS
  console.log(`Idle: ${after.megabytes.toFixed(0)} MB, ${percent.toFixed(2)}% of a core`)

  const ratings = Array.from({ length: 5000 }, (_, index) => ({ subject: `s${index}`, value: 1 + (index % 10) }))
  await call('/v1/ratings', JSON.stringify({ ratings }))
  const bare = await start(['--input-type=module', '--eval', BARE])
  const best = { bare: 0, score: 0 }
  for (let round = 0; round < ROUNDS; round++) {
    best.bare = Math.max(best.bare, await rate(bare, token, async () => (await fetch(`${bare}/cpu`)).json()))
    best.score = Math.max(best.score, await rate(api, token, cpuSeconds))
  }
  console.log(
    `score: ${best.score} a CPU second; bare Fastify: ${best.bare}; ratio ${(best.score / best.bare).toFixed(2)}`,
  )

  const size = 100_000
  const entries = Array.from({ length: 1e6 }, (_, k) => `{"i":${k % size},"j":${(k * k) % 99_991},"v":${1 + (k % 7)}}`)
  const body = Buffer.from(`{"localTrust":{"scheme":"inline","size":${size},"entries":[${entries}]}}`)
  const cpuBefore = await cpuSeconds()
  const sentAt = performance.now()
  let tookMs
  let slowestMs = 0
  const computed = call('/basic/v1/compute', body).finally(() => {
    tookMs = performance.now() - sentAt
  })
  while (tookMs === undefined) {
    const askedAt = performance.now()
    await call('/v1/score?subject=s1')
    slowestMs = Math.max(slowestMs, performance.now() - askedAt)
    await sleep(10)
  }
  await computed
  const cpu = ((await cpuSeconds()) - cpuBefore).toFixed(1)
  console.log(
    `A million entries: ${tookMs.toFixed(0)} ms, ${cpu} s of CPU; slowest score meanwhile: ${slowestMs.toFixed(0)} ms`,
  )
} finally {
  await Promise.all(children.map((child) => child.kill() && once(child, 'close')))
  rmSync(dir, { recursive: true, force: true })
}
