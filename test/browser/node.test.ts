import { connect, createServer } from 'node:net'
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { verifyProof } from '../../src/index.js'
import { rank } from '../../src/rank/index.js'
import { openPage } from '../support/browser.js'
import { CHROMIUM, launchBrowser } from '../support/chromium.js'
import { callApi, occupyPort, startDaemon } from '../support/daemon.js'
import { bundlePackage, servePage } from '../support/page-bundle.js'

const PAGE_CODE = `
  import { noise } from '@chainsafe/libp2p-noise'
  import { webSockets } from '@libp2p/websockets'
  import { yamux } from '@libp2p/yamux'
  import { createLibp2p } from 'libp2p'
  import * as trustmesh from 'trustmesh'
  Object.assign(globalThis, { trustmesh, createLibp2p, noise, webSockets, yamux })`
const WS_PORTS = ['--listen', '/ip4/127.0.0.1/tcp/0/ws', '--api', '127.0.0.1:0']

let browser: Awaited<ReturnType<typeof launchBrowser>>
let site: Awaited<ReturnType<typeof servePage>>

/** Gives the node's id, or else the error. */
const start = (page, options = { dir: 'trust' }) =>
  page.evaluate(async (options) => {
    try {
      globalThis.node = await trustmesh.createNode(options)
      return node.id
    } catch ({ code, message }) {
      return `${code}: ${message}`
    }
  }, options)
const call = (page, method, ...parameters) =>
  page.evaluate(([method, parameters]) => node[method](...parameters), [method, parameters])
const subjectsOf = async (page) => (await call(page, 'ratings')).map(({ subject }) => subject).sort()

/** A way to a daemon that can be cut. */
async function startProxy(address) {
  const port = address.split('/')[4]
  const sockets = new Set()
  const cut = () => sockets.forEach((socket) => void socket.destroy())
  const server = createServer((near) => {
    const far = connect(Number(port), '127.0.0.1')
    for (const socket of [near, far]) sockets.add(socket.on('error', () => {}))
    near.pipe(far).pipe(near)
  })
  onTestFinished(cut)
  return { cut, address: address.replace(`/${port}/`, `/${await occupyPort(server)}/`) }
}

/** Waits until a page's personal view is that of a central ranking of these ratings. */
async function expectView(page, id, edges) {
  const exact = rank(edges, { pretrust: [id], tolerance: 1e-12 }).scores
  const distance = async () => {
    const given = new Map((await call(page, 'scores')).scores.map(({ id, score }) => [id, score]))
    return exact.reduce((sum, { id, score }) => sum + Math.abs(score - (given.get(id) ?? 0)), 0)
  }
  await expect.poll(distance).toBeLessThan(1e-4)
}

describe.skipIf(!CHROMIUM)('in Chromium', () => {
  beforeAll(async () => {
    browser = await launchBrowser()
    site = await servePage((await bundlePackage(PAGE_CODE)).code)
  })
  afterAll(() => browser.close().finally(site.close))

  test('two pages and a daemon converge, through a lost connection and a reload', async () => {
    const daemon = await startDaemon({ ports: WS_PORTS })
    const proxy = await startProxy(daemon.addresses[0])
    const [alice, bob] = [await openPage(browser, site.url), await openPage(browser, site.url)]
    const options = { dir: 'trust', pretrust: [daemon.id], bootstrap: [proxy.address] }
    const [aliceId, bobId] = [await start(alice, options), await start(bob, options)]
    const edges = [{ from: daemon.id, to: bobId, value: 1 }]
    const rate = (page, from, to, value) => edges.push({ from, to, value }) && call(page, 'rate', to, value)
    await daemon.json('rate', bobId, '1')
    await rate(alice, aliceId, daemon.id, 1)
    await rate(bob, bobId, 'café ☕', 2)
    await expectView(alice, aliceId, edges)

    expect(JSON.stringify(await call(alice, 'explain', 'café ☕'))).toContain(bobId)
    expect((await call(alice, 'score', 'café ☕', { view: 'local' })).standing).toBeGreaterThan(0)
    const { proof, atLeast } = await call(alice, 'prove', 'café ☕')
    expect(atLeast).toBeCloseTo(0.15 * 0.85 ** 2, 6)
    expect(verifyProof(proof, { pretrust: [daemon.id] }).atLeast).toBeCloseTo(atLeast, 12)
    const verify = (proof) =>
      bob.evaluate(([proof, hub]) => trustmesh.verifyProof(proof, { pretrust: [hub] }).atLeast, [proof, daemon.id])
    expect(await verify(proof)).toBeCloseTo(atLeast, 12)
    const [first, second] = proof.statements
    await expect(verify({ ...proof, statements: [{ ...first, body: second.body }, second] })).rejects.toThrow(
      'not signed',
    )

    proxy.cut()
    await rate(bob, bobId, 'bakery', 1)
    await expectView(alice, aliceId, edges)
    const { body } = await callApi(daemon, 'GET /v1/scores')
    expect(body.scores.map(({ id }) => id)).toContain('bakery')

    await call(alice, 'stop')
    await alice.reload()
    await alice.context().setOffline(true)
    expect(await start(alice, { dir: 'trust' })).toBe(aliceId)
    expect((await call(alice, 'score', 'bakery')).score).toBeGreaterThan(0)
  })

  test('pages join a daemon and each other by invitation, and say what they cannot dial', async () => {
    const daemon = await startDaemon({ ports: WS_PORTS, args: ['--relay', '--pretrust', 'hub'] })
    const [alice, bob] = [await openPage(browser, site.url), await openPage(browser, site.url)]
    const [aliceId] = [await start(alice), await start(bob)]
    await call(alice, 'connect', daemon.addresses[0].replace('/ip4/127.0.0.1/', '/dns4/localhost/'))
    expect(await call(alice, 'join', (await daemon.json('invite')).invitation)).toMatchObject({ tookHubs: true })
    await expect.poll(async () => (await call(alice, 'invite')).addresses).not.toEqual([])
    const joined = await call(bob, 'join', (await call(alice, 'invite')).invitation)
    expect(joined).toMatchObject({ peer: { id: aliceId, connected: true }, hubs: [{ id: 'hub' }] })
    await expect(call(bob, 'connect', '/ip4/127.0.0.1/tcp/1')).rejects.toThrow('a browser needs /ws')
  })

  test('a topic that grows large is exact, with queries between the steps of its solves', async () => {
    const page = await openPage(browser, site.url)
    const id = await start(page, {})
    const edges = Array.from({ length: 30_000 }, (_, i) => ({ from: id, to: `subject ${i}`, value: 1 + (i % 7) }))
    for (const part of [edges.slice(0, 100), edges.slice(100)]) {
      await page.evaluate(
        async (ratings) => {
          await node.rateMany(ratings)
          await Promise.all([node.scores({ top: 1 }), node.explain('subject 1'), node.rate('subject 0', 1)])
        },
        part.map(({ to, value }) => ({ subject: to, value })),
      )
    }
    await expectView(page, id, edges)
  })

  test('a page asks no public resolver about an address', async () => {
    const page = await openPage(browser, site.url)
    await start(page, {})
    await page.context().setOffline(true)
    await expect(call(page, 'connect', '/dnsaddr/hub.invalid')).rejects.toThrow('cannot look up /dnsaddr')
  })

  test('a second tab is refused until the first has closed, and then has its ratings', async () => {
    const first = await openPage(browser, site.url)
    const id = await start(first)
    await call(first, 'rate', 'bakery', 1)
    const second = await first.context().newPage()
    await second.goto(site.url)
    expect(await start(second)).toMatch(/^IN_USE: The database "trust" is in use .* another tab/)
    await first.close()
    await expect.poll(() => start(second)).toBe(id)
    expect(await subjectsOf(second)).toEqual(['bakery'])
  })

  test('full storage refuses a rating, and loses none that was acknowledged', async () => {
    const page = await openPage(browser, site.url)
    const tools = await page.context().newCDPSession(page)
    const setQuota = (quotaSize) => tools.send('Storage.overrideQuotaForOrigin', { origin: site.url, quotaSize })
    await setQuota(200_000)
    const id = await start(page)
    await call(page, 'rate', 'bakery', 1)
    const many = Array.from({ length: 1500 }, (_, i) => ({ subject: `${i}`.padEnd(200, '.'), value: 1 }))
    await expect(call(page, 'rateMany', many)).rejects.toThrow("this site's storage in the browser is full")
    expect(await subjectsOf(page)).toEqual(['bakery'])
    await setQuota(undefined)
    await call(page, 'rate', 'cinema', 1)
    await page.reload()
    expect(await start(page)).toBe(id)
    expect(await subjectsOf(page)).toEqual(['bakery', 'cinema'])
  })

  test('refused storage and a TCP address get clear errors, and a node with no dir needs no storage', async () => {
    const page = await openPage(browser, site.url)
    expect(await start(page, { listen: ['/ip4/127.0.0.1/tcp/0'] })).toMatch(/^INVALID_CONFIG: .* in a browser/)
    await page.evaluate(() => {
      indexedDB.open = () => {
        throw new DOMException('Access is denied', 'SecurityError')
      }
    })
    expect(await start(page)).toBe('STORE_FAILED: Could not open the database "trust": Access is denied')
    expect(await start(page, {})).toMatch(/^12D3KooW/)
    await call(page, 'rate', 'bakery', 1)
    expect(await subjectsOf(page)).toEqual(['bakery'])
  })

  test("the service and its adapters work in an application's own libp2p node", async () => {
    const page = await openPage(browser, site.url)
    const [friend, spammer] = [await start(page, {}), await start(page, {})]
    await page.evaluate(
      async ([friend, spammer]) => {
        const trust = trustmesh.reputation({ path: 'own' })
        trustmesh.tagPeers(trust)
        globalThis.gater = trustmesh.connectionGater(trust)
        globalThis.scoreOf = trustmesh.appSpecificScore(trust)
        const stack = { transports: [webSockets()], connectionEncrypters: [noise()], streamMuxers: [yamux()] }
        const { services } = await createLibp2p({ ...stack, connectionGater: gater, services: { reputation: trust } })
        await services.reputation.rate(friend, 1)
        await services.reputation.rate(spammer, -1)
      },
      [friend, spammer],
    )
    const judge = (id) => page.evaluate(async (id) => [Math.sign(scoreOf(id)), await gater.denyDialPeer(id)], id)
    await expect.poll(() => judge(spammer)).toEqual([-1, true])
    await expect.poll(() => judge(friend)).toEqual([1, false])
  })

  test("a page's trust follows it to a new key", async () => {
    const [daemon, page] = [await startDaemon({ ports: WS_PORTS }), await openPage(browser, site.url)]
    const options = { dir: 'trust', bootstrap: daemon.addresses }
    const previous = await start(page, options)
    await Promise.all([daemon.json('rate', previous, '1'), call(page, 'rate', 'item', 1)])
    await call(page, 'stop')
    const { id } = await page.evaluate(() => trustmesh.rotateKey({ dir: 'trust' }))
    await page.reload()
    expect(await start(page, options)).toBe(id)
    await expect
      .poll(async () => (await callApi(daemon, `GET /v1/score?subject=${id}`)).body.movedFrom)
      .toEqual([previous])
    expect(await subjectsOf(page)).toEqual(['item'])
  })
})
