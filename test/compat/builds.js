// The released build and the current one, each reached only as a user reaches it.
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { expect, inject } from 'vitest'
import { callApi, startDaemon, trustmesh } from '../support/daemon.js'
import { temporaryFolder } from '../support/temporary.js'

function buildIn(name, folder) {
  const manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))
  const main = join(folder, manifest.bin.trustmesh)
  const run = (args, options) => trustmesh(args, { ...options, main })
  return {
    name,
    folder,
    manifest,
    run,
    start: (options) => startDaemon({ ...options, main }),
    /** Runs a command that must succeed, and parses what it prints. */
    async json(...args) {
      const { status, stdout, stderr } = await run([...args, '--json'])
      expect(status, `${name}: ${args.join(' ')}: ${stderr}`).toBe(0)
      return JSON.parse(stdout)
    },
  }
}

export const released = buildIn('released', inject('releaseFolder'))
export const current = buildIn('current', fileURLToPath(new URL('../..', import.meta.url)))

/** The body of a reply that must be a success. */
export async function ask(daemon, route, body) {
  const reply = await callApi(daemon, route, body)
  expect(reply.status, `${route}: ${JSON.stringify(reply.body)}`).toBeLessThan(300)
  return reply.body
}

/** The path of a new temporary file that holds the text, or else the value as JSON. */
export function fileOf(name, content) {
  const path = join(temporaryFolder(), name)
  writeFileSync(path, typeof content === 'string' ? content : JSON.stringify(content))
  return path
}

/** A new data folder with a key, and the peer id of that key. */
export async function newPeer(build) {
  const dir = temporaryFolder()
  return { dir, id: (await build.json('id', '--offline', '--dir', dir)).id }
}

export const csvOf = (edges) =>
  `from,to,value\n${edges.map(({ from, to, value }) => `${from},${to},${value}\n`).join('')}`
