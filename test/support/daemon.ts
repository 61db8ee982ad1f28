import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { createServer } from 'node:net'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { fileURLToPath } from 'node:url'
import { expect, onTestFinished } from 'vitest'
import { temporaryFolder } from './temporary.js'

const MAIN = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url))

export const FREE_PORTS = ['--listen', '/ip4/127.0.0.1/tcp/0', '--api', '127.0.0.1:0']

function launch(args, { env = {}, input = '', nodeFlags = [], main = MAIN } = {}) {
  const outer = Object.entries(process.env).filter(([name]) => !name.startsWith('TRUSTMESH_'))
  const child = spawn(process.execPath, [...nodeFlags, main, ...args], {
    env: { ...Object.fromEntries(outer), ...env },
  })
  const output = { stdout: '', stderr: '' }
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      output[name] += text
    })
  }
  child.stdin.on('error', () => {}).end(input)
  const exited = once(child, 'close').then(([status]) => ({ status, ...output }))
  onTestFinished(async () => {
    child.kill('SIGKILL')
    await exited
  })
  return { child, output, exited }
}

/** Runs the built executable to its end, and gives its `status`, `stdout` and `stderr`. */
export function trustmesh(args, options = {}) {
  return launch(args, options).exited
}

async function readyLine({ child, exited }) {
  const [line] = await Promise.race([
    once(createInterface(child.stdout), 'line'),
    exited.then(({ stderr }) => Promise.reject(new Error(`The daemon did not start: ${stderr}`))),
  ])
  return JSON.parse(line)
}

/** A running `trustmesh testnet` of a ratings file's text, which is killed when the test ends. */
export function startTestnet(input) {
  return readyLine(launch(['testnet', '-', '--json', '--dir', temporaryFolder()], { input }))
}

/** A real daemon process on free loopback ports, which is killed when the test ends. */
export async function startDaemon({ dir = temporaryFolder(), ports = FREE_PORTS, args = [], env = {}, main } = {}) {
  const { child, output, exited } = launch(['daemon', '--json', '--dir', dir, ...ports, ...args], { env, main })
  const ready = await readyLine({ child, exited })
  const run = (command, ...rest) => trustmesh([command, '--dir', dir, ...rest], { main })
  return {
    ...ready,
    dir,
    token: readFileSync(join(dir, 'api-token'), 'utf8'),
    child,
    output,
    run,
    /** Runs a command that must succeed, and parses what it prints. */
    async json(command, ...rest) {
      const { status, stdout, stderr } = await run(command, '--json', ...rest)
      expect(status, stderr).toBe(0)
      return JSON.parse(stdout)
    },
    stop(signal = 'SIGTERM') {
      child.kill(signal)
      return exited
    },
  }
}

/** Calls an HTTP API with its key. A body that is not text or bytes goes as JSON. */
export async function callApi({ api, token }, name, body = undefined) {
  const [method, path] = name.split(' ')
  const raw = body === undefined || typeof body === 'string' || body instanceof Uint8Array
  const response = await fetch(api + path, {
    method,
    headers: { 'API-Key': token },
    body: raw ? body : JSON.stringify(body),
  })
  const text = await response.text()
  const isJson = text !== '' && response.headers.get('content-type')?.startsWith('application/json')
  return { status: response.status, body: isJson ? JSON.parse(text) : text }
}

/** Holds a loopback port until the test ends. */
export async function occupyPort(server = createServer(), port = 0) {
  await once(server.listen(port, '127.0.0.1'), 'listening')
  onTestFinished(() => void server.close())
  return server.address().port
}
