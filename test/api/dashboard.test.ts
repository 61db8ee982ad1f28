import { Check } from 'typebox/schema'
import { expect, onTestFinished, test, vi } from 'vitest'
import { routes } from '../../dist/api/routes/index.js'
import { serveNode } from '../support/api.js'

const ticketOf = (url) => new URLSearchParams(new URL(url).hash.slice(1)).get('ticket')

function redeem({ api }, ticket) {
  return fetch(`${api}/ui/session`, { method: 'POST', body: JSON.stringify({ ticket }) })
}

async function signIn(served) {
  const { body } = await served.call('POST /ui/link')
  return (await (await redeem(served, ticketOf(body.url))).json()).token
}

async function statusOf({ api }, token, name, headers = {}) {
  const [method, path] = name.split(' ')
  return (await fetch(api + path, { method, headers: { authorization: `Bearer ${token}`, ...headers } })).status
}

test('a link holds no key, and buys one session on its own server', async () => {
  const [served, other] = await Promise.all([serveNode(), serveNode()])
  const { url } = (await served.call('POST /ui/link')).body
  const ticket = ticketOf(url)
  expect(url).toBe(`${served.api}/#ticket=${ticket}`)
  expect(await statusOf(served, ticket, 'GET /v1/id')).toBe(401)
  expect((await redeem(other, ticket)).status).toBe(401)
  const { token } = await (await redeem(served, ticket)).json()
  expect([ticket, token]).not.toContain(served.token)
  expect((await redeem(served, ticket)).status).toBe(401)

  expect(await statusOf(served, token, 'GET /v1/id')).toBe(200)
  expect(await statusOf(other, token, 'GET /v1/id')).toBe(401)
  expect(await statusOf(served, token, 'GET /v1/id', { origin: other.api })).toBe(403)
  expect(await statusOf(served, token, 'GET /v1/id', { 'trustmesh-peer': other.node.id })).toBe(404)
  expect(await statusOf(served, token, 'POST /ui/link')).toBe(401)
  expect(await statusOf(served, token, 'DELETE /ui/session')).toBe(200)
  expect(await statusOf(served, token, 'GET /v1/id')).toBe(401)
})

test('a link lasts ten minutes, and a session a week', async () => {
  const served = await serveNode()
  const token = await signIn(served)
  const { url } = (await served.call('POST /ui/link')).body
  onTestFinished(() => void vi.useRealTimers())
  vi.setSystemTime(Date.now() + 10 * 60_000)
  expect((await redeem(served, ticketOf(url))).status).toBe(401)
  expect(await statusOf(served, token, 'GET /v1/id')).toBe(200)
  vi.setSystemTime(Date.now() + 7 * 24 * 3600_000)
  expect(await statusOf(served, token, 'GET /v1/id')).toBe(401)
})

test('the page comes with a strict policy and its licences, and the graph fits its schema', async () => {
  const served = await serveNode()
  const policy = (await fetch(served.api)).headers.get('content-security-policy')
  expect(policy).toMatch(/^default-src 'none'.*frame-ancestors 'none'/)
  expect(policy).not.toMatch(/unsafe|\*|http|data:/)
  const licences = await (await fetch(`${served.api}/ui/licences.txt`)).text()
  for (const name of ['cytoscape', 'd3-force', 'preact']) expect(licences).toMatch(new RegExp(`^${name} \\d`, 'm'))

  await served.node.rate('alice', 2)
  const { body } = await served.call('GET /v1/graph?top=5&fetch=true')
  expect(body.edges).toEqual([{ from: served.node.id, to: 'alice', value: 2, share: 1 }])
  expect(Check(routes['GET /v1/graph'].reply, body)).toBe(true)
})
