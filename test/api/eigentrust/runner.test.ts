import { Check } from 'typebox/schema'
import { expect, test } from 'vitest'
import { routes } from '../../../dist/api/routes/index.js'
import { serveNode } from '../../support/api.js'

const inline = (size, ...entries) => ({ scheme: 'inline', size, entries: entries.map(([i, j, v]) => ({ i, j, v })) })
const PATH = `/basic/v1/local-trust/${encodeURIComponent('../format')}`

test('a stored matrix can be merged, used, read after a restart and removed', async () => {
  const first = await serveNode()
  expect((await first.call(`HEAD ${PATH}`)).status).toBe(404)
  expect((await first.call(`PUT ${PATH}`, inline(2, [1, 0, 1]))).status).toBe(201)
  expect((await first.call(`PUT ${PATH}`, inline(2, [1, 1, 4], [0, 1, 1], [0, 0, 2], [1, 1, 1]))).status).toBe(200)
  expect((await first.call(`PUT ${PATH}?merge=true`, inline(3, [0, 0, 0], [0, 1, 7], [2, 0, -1]))).status).toBe(200)
  expect(await first.call(`PUT ${PATH}`, inline(1, [0, 1, 1]))).toEqual({
    status: 400,
    body: { message: expect.stringContaining('.j') },
  })
  await first.stop()

  const { call } = await serveNode({ dir: first.dir })
  const stored = inline(3, [0, 1, 7], [1, 1, 5], [2, 0, -1])
  expect(await call(`GET ${PATH}`)).toEqual({ status: 200, body: stored })
  expect((await call(`HEAD ${PATH}`)).status).toBe(204)
  const { body } = await call('POST /basic/v1/compute-with-stats', {
    localTrust: { scheme: 'stored', id: '../format' },
  })
  expect(Check(routes['POST /basic/v1/compute-with-stats'].reply, body)).toBe(true)
  expect(body.eigenTrust).toEqual((await call('POST /basic/v1/compute', { localTrust: stored })).body)
  expect((await call(`DELETE ${PATH}`)).status).toBe(204)
  expect((await call(`DELETE ${PATH}`)).status).toBe(404)
  expect((await call(`GET ${PATH}`)).status).toBe(404)
  expect((await call('GET /basic/v1/status')).body).toEqual({ message: 'OK' })
})

test('merges that arrive together all count', async () => {
  const { call } = await serveNode()
  const replies = await Promise.all(
    Array.from({ length: 20 }, (_, i) => call(`PUT ${PATH}?merge=true`, inline(20, [i, 0, 1]))),
  )
  expect(replies.filter(({ status }) => status === 201)).toHaveLength(1)
  expect((await call(`GET ${PATH}`)).body.entries).toHaveLength(20)
})

test('a million entries are solved', async () => {
  const { call } = await serveNode()
  const size = 1000
  const entries = Array.from(
    { length: size * size },
    (_, k) => `{"i":${k % size},"j":${Math.floor(k / size)},"v":${Math.floor(k / size) + 1}}`,
  )
  const { body } = await call(
    'POST /basic/v1/compute',
    `{"localTrust":{"scheme":"inline","size":${size},"entries":[${entries}]}}`,
  )
  // All rows are alike, so half of the trust follows that row and half is uniform.
  const exact = Array.from({ length: size }, (_, i) => 0.5 / size + (i + 1) / (size * (size + 1)))
  expect(body.entries).toEqual(exact.map((v, i) => ({ i, v: expect.closeTo(v, 12) })))
})

test('a long solve holds up no other route, and ends when its caller leaves', async () => {
  const { api, token, call } = await serveNode()
  const controller = new AbortController()
  const body = JSON.stringify({ localTrust: inline(1_000_000), minIterations: 1e9 })
  const long = fetch(`${api}/basic/v1/compute`, {
    method: 'POST',
    headers: { 'API-Key': token },
    body,
    signal: controller.signal,
  }).then(
    () => 'answered',
    () => 'abandoned',
  )
  for (let value = 1; value <= 20; value++)
    expect((await call('POST /v1/rating', { subject: 'a', value })).status).toBe(200)
  controller.abort()
  expect(await long).toBe('abandoned')
  expect((await call('POST /basic/v1/compute', { localTrust: inline(1) })).body.entries).toEqual([{ i: 0, v: 1 }])
})
