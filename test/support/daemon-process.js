// Real daemons on loopback for the soak tests. None outlives the script that started it.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { fileURLToPath } from 'node:url'

export const ANSWER_TIMEOUT_MS = 30_000
const MAIN = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url))
const FREE_PORTS = ['--listen', '/ip4/127.0.0.1/tcp/0', '--api', '127.0.0.1:0']

const running = new Set()
const folders = []
process.on('exit', () => {
  for (const child of running) child.kill('SIGKILL')
  for (const folder of folders) rmSync(folder, { recursive: true, force: true, maxRetries: 3 })
})
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1))

/** It is removed when the script ends. */
export function scratchFolder() {
  folders.push(mkdtempSync(join(tmpdir(), 'trustmesh-soak-')))
  return folders.at(-1)
}

/** A daemon that ends without being told to fails the script. */
export async function launchDaemon(dir, flags = []) {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('TRUSTMESH_')))
  const args = [MAIN, 'daemon', '--json', '--dir', dir, '--log-level', 'error', ...FREE_PORTS, ...flags]
  const child = spawn(process.execPath, args, { env, stdio: ['ignore', 'pipe', 'inherit'] })
  running.add(child)
  child.on('exit', (status, signal) => {
    running.delete(child)
    if (child.killed) return
    console.error(`The daemon on ${dir} ended: ${status ?? signal}`)
    process.exit(1)
  })
  const ready = JSON.parse((await once(createInterface(child.stdout), 'line'))[0])
  const headers = { 'API-Key': readFileSync(join(dir, 'api-token'), 'utf8') }
  return {
    ...ready,
    child,
    /** GETs a path, or POSTs a body to it. */
    async call(path, body = undefined) {
      const sending = body && { method: 'POST', body: JSON.stringify(body) }
      const signal = AbortSignal.timeout(ANSWER_TIMEOUT_MS)
      const response = await fetch(ready.api + path, { headers, signal, ...sending })
      if (!response.ok) throw new Error(`${path} gave ${response.status}: ${await response.text()}`)
      return response.headers.get('content-type').includes('json') ? response.json() : response.text()
    },
    async stop(signal) {
      child.kill(signal)
      await once(child, 'exit')
    },
  }
}
