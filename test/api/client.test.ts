import { readFileSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { callDaemon } from '../../dist/api/client.js'
import { serveNode } from '../support/api.js'
import { occupyPort } from '../support/daemon.js'
import { temporaryFolder } from '../support/temporary.js'

const NOT_RUNNING = { code: 'NOT_RUNNING', message: expect.stringContaining('Start one with: trustmesh daemon --dir') }

/** A folder as a killed daemon leaves it, with its address file pointed at `api`. */
async function staleFolder(api) {
  const { dir, token, stop } = await serveNode()
  const path = join(dir, 'daemon.json')
  const address = JSON.parse(readFileSync(path, 'utf8'))
  await stop()
  writeFileSync(path, JSON.stringify({ ...address, api }))
  return { dir, token }
}

test('a program that has taken the port of a dead daemon gets neither the key nor the rating', async () => {
  const heard = []
  const stranger = createServer((request, response) => {
    heard.push([request.method, request.url.split('?')[0], ...request.rawHeaders].join(' '))
    response.end('{"status": "ok"}')
  })
  const { dir, token } = await staleFolder(`http://127.0.0.1:${await occupyPort(stranger)}`)
  await expect(callDaemon(dir, 'POST /v1/rating', { body: { subject: 'a', value: 1 } })).rejects.toMatchObject(
    NOT_RUNNING,
  )
  expect(heard).toEqual([expect.stringMatching(/^GET \/healthz /)])
  expect(heard[0]).not.toContain(token)
})

test("another folder's daemon on that port is not taken for ours", async () => {
  const { dir } = await staleFolder((await serveNode()).api)
  await expect(callDaemon(dir, 'GET /v1/id')).rejects.toMatchObject(NOT_RUNNING)
})

test.each(['', 'null', '{"api": "nowhere", "secret": "s"}'])(
  'the damaged address file %j counts as none',
  async (text) => {
    const dir = temporaryFolder()
    writeFileSync(join(dir, 'daemon.json'), text)
    await expect(callDaemon(dir, 'GET /v1/id')).rejects.toMatchObject(NOT_RUNNING)
  },
)

test("the daemon's errors keep their code, and a changed key is explained", async () => {
  const { dir } = await serveNode()
  await expect(callDaemon(dir, 'GET /v1/score', { query: { subject: '' } })).rejects.toMatchObject({
    code: 'INVALID_INPUT',
  })
  writeFileSync(join(dir, 'api-token'), 'x'.repeat(32))
  await expect(callDaemon(dir, 'GET /v1/id')).rejects.toThrow('has changed since the daemon started')
})
