import { once } from 'node:events'
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { connect } from 'node:net'
import { join } from 'node:path'
import { multiaddr } from '@multiformats/multiaddr'
import { expect, onTestFinished, test } from 'vitest'
import { createNode } from '../../../dist/index.js'
import { callApi, FREE_PORTS, occupyPort, startDaemon, trustmesh } from '../../support/daemon.js'
import { temporaryFolder } from '../../support/temporary.js'

const get = async (daemon, path) => (await callApi(daemon, `GET ${path}`)).body
const scoreOf = async (daemon, subject) => (await get(daemon, `/v1/score?subject=${subject}`)).score
const isConnected = async (daemon) => (await get(daemon, '/v1/peers')).peers[0]?.connected

/** The score of the one subject that my one trustee trusts. */
const SECOND_HOP = 0.85 ** 2 / (1 + 0.85 + 0.85 ** 2)

test('two people connect, rate and see scores, and carry on after one is killed', async () => {
  const bobDir = temporaryFolder()
  const hub = (await trustmesh(['id', '--offline', '--dir', bobDir])).stdout.trim()
  const args = ['--pretrust', hub]
  const [alice, bob] = await Promise.all([startDaemon({ args }), startDaemon({ dir: bobDir, args })])
  expect(await bob.json('id')).toEqual({ id: hub, addresses: bob.addresses })
  expect(await alice.json('connect', bob.addresses[0])).toMatchObject({ id: bob.id, connected: true })
  await Promise.all([
    alice.json('rate', bob.id, '1'),
    bob.json('rate', 'carol', '3'),
    bob.json('rate', 'mallory', '-5'),
  ])
  const advice = async (one, other) => (await trustmesh(['connect', other.addresses[0], '--dir', one.dir])).stderr
  expect(await Promise.all([advice(alice, bob), advice(bob, alice)])).toEqual([
    '',
    `To trust it: trustmesh rate ${alice.id} 1\n`,
  ])
  await expect
    .poll(() => get(alice, '/v1/score?subject=mallory'))
    .toMatchObject({ converged: true, distrust: expect.closeTo(SECOND_HOP / 0.85, 3) })
  await expect.poll(() => scoreOf(alice, 'carol')).toBeCloseTo(SECOND_HOP, 4)
  expect((await alice.json('scores')).scores.map(({ id }) => id)).toEqual([alice.id, bob.id, 'carol', 'mallory'])
  expect((await alice.json('score', 'carol', '--view', 'global')).score).toBeCloseTo(0.85 / 1.85, 4)

  // Alice comes back on other ports, so it is she who must remember Bob.
  const { ratings } = await alice.json('ratings')
  await alice.stop('SIGKILL')
  expect(await alice.run('status')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('No daemon is running'),
  })
  await callApi(bob, 'POST /v1/rating', { subject: 'dave', value: 3 })
  const again = await startDaemon({ dir: alice.dir, args })
  expect([again.id, again.token]).toEqual([alice.id, alice.token])
  expect(await again.json('ratings')).toEqual({ ratings })
  await expect.poll(() => scoreOf(again, 'dave')).toBeCloseTo(SECOND_HOP / 2, 4)
  expect(await again.json('peers')).toMatchObject({ peers: [{ id: bob.id, connected: true }] })

  // With Bob gone, another start answers from the stored records, and says what it cannot know.
  expect(await Promise.all([bob.stop('SIGINT'), again.stop('SIGTERM')])).toMatchObject([{ status: 0 }, { status: 0 }])
  const alone = await startDaemon({ dir: alice.dir, args })
  expect(await scoreOf(alone, 'dave')).toBeCloseTo(SECOND_HOP / 2, 4)
  expect(await isConnected(alone)).toBe(false)
})

test('SIGKILL amid writes loses no acknowledged rating, and an idle peer finds the daemon again', async () => {
  const [hub, peer] = await Promise.all([startDaemon(), createNode()])
  onTestFinished(() => peer.stop())
  await peer.connect(hub.addresses[0])
  await peer.rate(hub.id, 1)
  await expect.poll(async () => (await peer.status()).settled).toBe(true)

  const acknowledged = []
  const rateUntilKilled = async (writer) => {
    for (let index = 0; ; index++) {
      const { body } = await callApi(hub, 'POST /v1/rating', { subject: `${writer}${index}`, value: 1 })
      if (acknowledged.push(body) === 50) hub.child.kill('SIGKILL')
    }
  }
  await Promise.allSettled([...'abcd'].map(rateUntilKilled))
  await hub.stop('SIGKILL')
  expect(acknowledged.length).toBeGreaterThanOrEqual(50)

  const ports = ['--listen', hub.addresses[0].split('/p2p')[0], '--api', '127.0.0.1:0']
  const again = await startDaemon({ dir: hub.dir, ports })
  expect((await get(again, '/v1/ratings')).ratings).toEqual(expect.arrayContaining(acknowledged))
  await callApi(again, 'POST /v1/rating', { subject: 'after', value: 1 })
  await expect.poll(async () => (await peer.score('after')).score).toBeGreaterThan(0)
})

test('a second daemon on a folder says that it is in use, and leaves the first one be', async () => {
  const first = await startDaemon()
  const samePorts = ['--listen', first.addresses[0].split('/p2p')[0], '--api', new URL(first.api).host]
  const second = await first.run('daemon', ...samePorts)
  expect(second).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(/^error: The folder .* is in use.*\n$/),
  })
  expect((await first.json('id')).id).toBe(first.id)
})

test('a hub that can rate no one earns a warning', async () => {
  const { stderr } = await (await startDaemon({ args: ['--pretrust', 'bbo'] })).stop('SIGTERM')
  expect(stderr).toMatch(/"level":"warn".*"hub":"bbo".*rates no one/)
})

test('a port in use, a damaged key and a bad setting each give one line that names the cause', async () => {
  const port = await occupyPort()
  const damaged = temporaryFolder()
  writeFileSync(join(damaged, 'key'), 'damaged')
  const fails = async (dir, args, status, cause) => {
    const result = await trustmesh(['daemon', '--dir', dir, ...args])
    expect(result).toMatchObject({ status, stdout: '', stderr: expect.stringMatching(cause) })
    expect(existsSync(join(dir, 'daemon.json'))).toBe(false)
  }
  await Promise.all([
    fails(
      temporaryFolder(),
      [...FREE_PORTS, '--listen', `/ip4/127.0.0.1/tcp/${port}`],
      1,
      /^error: .* in use.*--listen.*\n$/,
    ),
    fails(temporaryFolder(), [...FREE_PORTS, '--api', `127.0.0.1:${port}`], 1, /^error: .* in use.*--api.*\n$/),
    fails(damaged, FREE_PORTS, 1, /^error: The key .* is damaged.*\n$/),
    fails(damaged, ['--mode', 'fast'], 2, /^error: --mode: .*one of light, full/),
  ])
  expect(readFileSync(join(damaged, 'key'), 'utf8')).toBe('damaged')
})

test('SIGTERM stops it cleanly, whatever peers and clients leave hanging', async () => {
  const dir = temporaryFolder()
  writeFileSync(join(dir, 'config.json'), '{"mode": "full", "damping": 0.5, "listen": ["/ip4/127.0.0.1/tcp/0"]}')
  const daemon = await startDaemon({ dir, ports: [], env: { TRUSTMESH_API: '127.0.0.1:0', TRUSTMESH_DAMPING: '0.6' } })
  expect(await get(daemon, '/v1/status')).toMatchObject({ mode: 'full', damping: 0.6 })

  const peer = await createNode()
  onTestFinished(() => peer.stop())
  const stalled = await peer.libp2p.dialProtocol(multiaddr(daemon.addresses[0]), '/trustmesh/records/1.0.0')
  stalled.send(Uint8Array.of(100, 1))
  stalled.pause()
  const headers = { 'API-Key': daemon.token }
  const events = await fetch(`${daemon.api}/v1/events`, { headers })
  const body = '{"localTrust": {"size": 1000000}, "minIterations": 1000000000}'
  const solving = fetch(`${daemon.api}/basic/v1/compute`, { method: 'POST', headers, body }).catch(() => {})
  for (const port of [new URL(daemon.api).port, daemon.addresses[0].split('/')[4]]) {
    const socket = connect(Number(port), '127.0.0.1').on('error', () => {})
    await once(socket, 'connect')
    socket.write('P')
  }
  await get(daemon, '/v1/id')

  // The daemon exits with 1 where stopping takes it over 4 s.
  const { status, stdout, stderr } = await daemon.stop('SIGTERM')
  expect(status, stderr).toBe(0)
  await Promise.all([events.text(), solving])
  expect(stdout.trim().split('\n')).toHaveLength(1)
  const log = stderr
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line))
  expect(log.filter(({ level }) => level !== 'info')).toEqual([])
  expect(log.at(-1).msg).toBe('Stopped')
  expect(stderr).not.toContain(daemon.token)
  expect(existsSync(join(dir, 'daemon.json'))).toBe(false)
})
