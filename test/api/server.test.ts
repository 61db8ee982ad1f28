import { once } from 'node:events'
import { readdirSync, readFileSync } from 'node:fs'
import { request } from 'node:http'
import { Check } from 'typebox/schema'
import { expect, test } from 'vitest'
import { routes } from '../../dist/api/routes/index.js'
import { serveNode } from '../support/api.js'

/** Unlike `fetch`, this sends `Host` as it is given. */
async function statusOf(api, name, headers) {
  const [method, path] = name.split(' ')
  const [response] = await once(request(api + path, { method, headers, agent: false }).end(), 'response')
  response.destroy()
  expect(response.headers).not.toHaveProperty('access-control-allow-origin')
  return response.statusCode
}

/** Calls a route that must succeed, and holds its reply to the table's schema. */
async function ok({ call }, name, body = undefined) {
  const reply = await call(name, body)
  expect(reply.status, JSON.stringify(reply.body)).toBe(200)
  expect(Check(routes[name.split('?')[0]].reply, reply.body), JSON.stringify(reply.body)).toBe(true)
  return reply.body
}

test('every route but the open ones needs the key, and none serves a foreign Origin or Host', async () => {
  const { api, token } = await serveNode()
  const authorization = `Bearer ${token}`
  for (const [name, { open }] of [...Object.entries(routes), ['GET /nowhere', {}]]) {
    for (const headers of open ? [] : [{}, { authorization: 'Bearer ' }, { 'api-key': `${token.slice(1)}x` }]) {
      expect(await statusOf(api, name, headers), name).toBe(401)
    }
    for (const foreign of [
      { origin: 'https://elsewhere.example' },
      { origin: 'null' },
      { origin: 'http://127.0.0.1:1' },
      { host: 'elsewhere.example', origin: 'http://elsewhere.example' },
      { host: '127.0.0.1.elsewhere.example' },
    ]) {
      expect(await statusOf(api, name, { authorization, ...foreign }), name).toBe(403)
    }
  }
  expect(Object.keys(routes).filter((name) => routes[name].open && name.includes('/v1'))).toEqual([])
})

test('its own pages, a tunnel and a configured name are served', async () => {
  const { api, token } = await serveNode({ hosts: ['Trust.example'] })
  for (const headers of [
    { origin: api },
    { host: 'localhost:9' },
    { host: '[::1]:9' },
    { host: 'trust.example', origin: 'https://trust.example' },
  ]) {
    expect(await statusOf(api, 'GET /v1/id', { authorization: `bearer ${token}`, ...headers })).toBe(200)
  }
  expect(await statusOf(api, 'GET /healthz', {})).toBe(200)
})

test('a subject may be any text', async () => {
  const served = await serveNode()
  for (const subject of [
    '..',
    'a/../b',
    'a+b c&d=e#f?',
    '%2F',
    '__proto__',
    '007',
    'x\n\u0000',
    '日本🙂',
    '<script>',
  ]) {
    const query = new URLSearchParams({ subject })
    expect(await ok(served, 'POST /v1/rating', { subject, value: 2 })).toMatchObject({ subject, value: 2 })
    const { id, score } = await ok(served, `GET /v1/score?${query}`)
    expect(id).toBe(subject)
    expect(score).toBeCloseTo(0.85 / 1.85, 4)
    expect(await ok(served, `DELETE /v1/rating?${query}`)).toEqual({ removed: true })
  }
  expect(await ok(served, 'GET /v1/ratings')).toEqual({ ratings: [], total: 0 })
})

test('lists come in pages, and many subjects in one call', async () => {
  const served = await serveNode()
  const ratings = [...'abcd'].map((subject, index) => ({ subject, value: index + 1 }))
  expect(await ok(served, 'POST /v1/ratings', { ratings, topic: 't' })).toEqual({ changed: 4 })
  const page = await ok(served, 'GET /v1/ratings?topic=t&offset=1&limit=2')
  expect(page).toMatchObject({ ratings: [{ subject: 'b' }, { subject: 'c' }], total: 4 })
  expect(await ok(served, 'GET /v1/scores?topic=t&offset=1&top=2')).toMatchObject({
    scores: [{ id: 'd' }, { id: 'c' }],
    total: 5,
  })
  const { scores } = await ok(served, 'POST /v1/scores', { topic: 't', subjects: ['a', 'stranger', 'd'] })
  expect(scores.map(({ score }) => score)).toEqual(
    [0.1, 0, 0.4].map((share) => expect.closeTo((share * 0.85) / 1.85, 4)),
  )
  const weighted = await ok(served, 'GET /v1/scores?pretrust=x=3,y')
  expect(weighted.scores).toMatchObject([{ id: 'x', score: expect.closeTo(0.75, 4) }, { id: 'y' }])
})

test('a body may come in chunks, with no length given', async () => {
  const { api, token, node } = await serveNode()
  const ratings = Array.from({ length: 2000 }, (_, index) => ({ subject: `é${index}`, value: 1 }))
  const bytes = Buffer.from(JSON.stringify({ ratings }))
  const upload = request(`${api}/v1/ratings`, { method: 'POST', headers: { 'API-Key': token } })
  for (let start = 0; start < bytes.length; start += 999) upload.write(bytes.subarray(start, start + 999))
  const [response] = await once(upload.end(), 'response')
  expect(response.resume().statusCode).toBe(200)
  expect((await node.ratings()).map(({ subject }) => subject)).toEqual(ratings.map(({ subject }) => subject).sort())
})

test('peers, status and metrics report a connection', async () => {
  const [served, other] = await Promise.all([serveNode(), serveNode()])
  const { id, addresses } = await ok(other, 'GET /v1/id')
  expect(await ok(served, 'POST /v1/peers', { address: addresses[0] })).toMatchObject({ id, connected: true })
  expect(await ok(served, 'GET /v1/peers')).toMatchObject({ peers: [{ id }], total: 1 })
  await ok(served, 'POST /v1/rating', { subject: id, value: 1, topic: 'a"b\n' })
  expect(await ok(served, 'GET /v1/status')).toMatchObject({ connectedPeers: 1 })
  const lines = (await served.call('GET /metrics')).body.split('\n')
  expect(lines).toContain('trustmesh_connected_peers 1')
  expect(lines).toContain('trustmesh_ratings{topic="a\\"b\\n"} 1')
})

test('a bad request names its cause and changes nothing', async () => {
  const served = await serveNode()
  const before = await ok(served, 'POST /v1/rating', { subject: 'a', value: 1 })
  for (const [name, body, status, cause] of [
    ['POST /v1/rating', { subject: 'a', value: null }, 400, 'The field "value" must be a finite number, not null'],
    ['POST /v1/rating', '{"subject": "a", "value": 1e999}', 400, 'not Infinity'],
    ['POST /v1/rating', { subject: 7, value: 1 }, 400, 'must be text'],
    ['POST /v1/rating', { subject: 'a' }, 400, 'The field "value" is missing'],
    ['POST /v1/rating', { subject: 'a', value: 2, topics: 't' }, 400, 'There is no field "topics"'],
    ['POST /v1/rating?topic=t', { subject: 'a', value: 2 }, 400, 'There is no parameter "topic"'],
    ['POST /v1/rating', { subject: 'x'.repeat(257), value: 1 }, 400, 'the limit is 256'],
    ['POST /v1/rating', '{"subject', 400, 'not valid JSON'],
    ['POST /v1/rating', Buffer.from('{"subject": "\xff", "value": 1}', 'latin1'), 400, 'not valid JSON'],
    ['POST /v1/rating', undefined, 400, 'needs a JSON body'],
    ['POST /v1/rating', ' '.repeat(2 ** 20 + 1), 413, 'larger than the limit'],
    [
      'POST /v1/ratings',
      {
        ratings: [
          { subject: 'a', value: 5 },
          { subject: '', value: 1 },
        ],
      },
      400,
      'cannot be empty',
    ],
    [
      'POST /v1/ratings',
      { ratings: [{ subject: 'a', value: 5 }, { subject: 'b' }] },
      400,
      '"ratings[1].value" is missing',
    ],
    ['GET /v1/scores?top=-1', undefined, 400, 'a whole number of at least 0'],
    ['GET /v1/scores?view=best', undefined, 400, 'one of personal, global'],
    ['GET /v1/score?subject=a&subject=b', undefined, 400, 'not a list'],
    ['GET /v1/score?subject=caf%E9', undefined, 400, 'percent-encoded UTF-8'],
    ['POST /v1/scores', { subjects: ['a'], top: 1 }, 400, 'not both'],
    ['POST /v1/peers', { address: 'nowhere' }, 400, '"nowhere"'],
    ['GET /v1/%zz', undefined, 400, 'not a valid url'],
    ['GET /v1/nothing', undefined, 404, 'There is no route'],
  ]) {
    expect(await served.call(name, body), name).toEqual({
      status,
      body: { code: expect.any(String), message: expect.stringContaining(cause) },
    })
  }
  expect((await ok(served, 'GET /v1/ratings')).ratings).toEqual([before])
})

test("an event stream carries its topic's changes, and ends when the server stops", async () => {
  const { api, token, node, stop } = await serveNode()
  const response = await fetch(`${api}/v1/events?topic=wanted`, { headers: { 'API-Key': token } })
  expect(response.headers.get('content-type')).toBe('text/event-stream')
  let text = ''
  const ended = (async () => {
    for await (const chunk of response.body) text += Buffer.from(chunk)
  })()
  await node.rate('a', 1, { topic: 'other' })
  await node.rate('a', 1, { topic: 'wanted' })
  await expect.poll(() => text).toContain('event: scores:change\ndata: {"topic":"wanted"')
  expect(text).toContain('event: ratings:change\ndata: {"topic":"wanted"}\n\n')
  expect(text).not.toContain('other')
  await stop()
  await ended
})

test('a stream that is not read is closed, rather than buffered without end', async () => {
  const { api, token, node, call } = await serveNode()
  const [response] = await once(request(`${api}/v1/events`, { headers: { 'API-Key': token } }).end(), 'response')
  response.on('error', () => {})
  const openStreams = async () => /^trustmesh_event_streams (\d+)/m.exec((await call('GET /metrics')).body)[1]
  expect(await openStreams()).toBe('1')
  const detail = new Error('x'.repeat(100_000))
  for (let count = 0; count < 300; count++) node.dispatchEvent(new CustomEvent('task:fail', { detail }))
  await expect.poll(openStreams).toBe('0')
})

test('the OpenAPI document and the manual cover every route', async () => {
  const { paths } = await ok(await serveNode(), 'GET /v1/openapi.json')
  const operations = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, { operationId }]) => ({
      name: `${method.toUpperCase()} ${path}`,
      operationId,
    })),
  )
  expect(new Set(operations.map(({ operationId }) => operationId)).size).toBe(Object.keys(routes).length)
  expect(paths['/v1/score'].get.parameters[0]).toMatchObject({ name: 'subject', in: 'query', required: true })
  const docs = new URL('../../docs/', import.meta.url)
  const pages = readdirSync(docs).filter((name) => name.endsWith('.md'))
  const manual = pages.map((page) => readFileSync(new URL(page, docs))).join()
  expect(operations.filter(({ name }) => !manual.includes(`\`${name}\``))).toEqual([])
})
