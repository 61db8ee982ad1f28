import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { generateKeyPair } from '@libp2p/crypto/keys'
import { expect, onTestFinished, test } from 'vitest'
import * as library from '../../dist/index.js'
import { occupyPort } from '../support/daemon.js'
import { temporaryFolder } from '../support/temporary.js'

async function start(options = {}) {
  const node = await library.createNode(options)
  onTestFinished(() => node.stop())
  return node
}

test('two nodes with no options connect, and trust passes through one to the other', async () => {
  const [alice, bob] = await Promise.all([start(), start()])
  expect(alice.addresses).toEqual([expect.stringMatching(new RegExp(`^/ip4/127.0.0.1/tcp/\\d+/p2p/${alice.id}$`))])
  const changes = []
  alice.addEventListener('scores:change', ({ detail }) => changes.push(detail.view))
  await alice.connect(bob.addresses[0])
  await bob.rate('carol', 1)
  await alice.rate(bob.libp2p.peerId, 1)
  await expect.poll(async () => (await alice.score('carol')).score).toBeCloseTo(0.85 ** 2 / (1 + 0.85 + 0.85 ** 2), 4)
  const { standing } = alice
  await expect.poll(() => standing('carol')).toBeGreaterThan(0)
  expect(changes).toContain('personal')
})

test('a given key is used and not stored, and stopping twice is harmless', async () => {
  const dir = temporaryFolder()
  const privateKey = await generateKeyPair('Ed25519')
  const node = await start({ dir, privateKey, pretrust: new Map([['hub', 1]]), mode: undefined })
  expect(node.id).toBe(privateKey.publicKey.toString())
  expect(existsSync(join(dir, 'key'))).toBe(false)
  await Promise.all([node.stop(), node.stop()])
  expect(node.libp2p.status).toBe('stopped')
})

test('a port in use is named, and the failed start leaves the folder free', async () => {
  const dir = temporaryFolder()
  const taken = `/ip4/127.0.0.1/tcp/${await occupyPort()}`
  await expect(start({ dir, listen: ['/ip4/127.0.0.1/tcp/0', taken] })).rejects.toMatchObject({
    code: 'IN_USE',
    message: expect.stringContaining(taken),
  })
  expect((await start({ dir })).libp2p.status).toBe('started')
})

test.each([
  [{ listen: ['127.0.0.1:4777'] }, 'The listen address "127.0.0.1:4777" is not a TCP multiaddr'],
  [{ listen: ['/ip4/127.0.0.1/udp/1'] }, 'is not a TCP multiaddr'],
  [{ announce: [''] }, 'The announce address'],
  [{ path: 'db' }, 'There is no option "path"'],
  [{ tolerance: Number.NaN }, 'The option "tolerance" must be a number from 1e-10 to 1, not NaN'],
  [{ pretrust: { a: 0 } }, 'all zero'],
  [{ bootstrap: ['nowhere'] }, '"nowhere"'],
  [{ dir: '' }, 'cannot be empty'],
])('the options %j are refused', async (options, cause) => {
  await expect(start(options)).rejects.toMatchObject({
    name: 'TrustmeshError',
    message: expect.stringContaining(cause),
  })
})

test('twelve nodes can join one at the same moment', async () => {
  const hub = await start()
  const nodes = await Promise.all(Array.from({ length: 12 }, () => start()))
  await Promise.all(nodes.map((node) => node.connect(hub.addresses[0])))
  await expect.poll(() => hub.peers().filter((peer) => peer.connected).length).toBe(12)
})
