import { chownSync, cpSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { createNode, retireKey, rotateKey } from '../../../src/index.js'
import { startDaemon, trustmesh } from '../../support/daemon.js'
import { startNode } from '../../support/service.js'
import { temporaryFolder } from '../../support/temporary.js'

async function stoppedPeer() {
  const dir = temporaryFolder()
  const node = await createNode({ dir, dht: false })
  await node.rate('item', 1)
  await node.stop()
  return { dir, id: node.id }
}

test('rotate and retire ask first, and the commands of a friend show both', async () => {
  const [{ dir, id: previous }, friend] = await Promise.all([stoppedPeer(), startDaemon()])
  const key = readFileSync(join(dir, 'key'))
  for (const [command, input] of [
    ['rotate', ''],
    ['retire', 'n\n'],
  ])
    expect(await trustmesh([command, '--dir', dir], { input })).toMatchObject({
      stderr: expect.stringContaining('Nothing was changed'),
      stdout: '',
    })
  expect([readFileSync(join(dir, 'key')), existsSync(join(dir, 'old-keys'))]).toEqual([key, false])

  const rotation = JSON.parse((await trustmesh(['rotate', '--dir', dir, '--json'], { input: 'y\n' })).stdout)
  expect(rotation).toEqual({ id: expect.stringMatching(/^12D3KooW/), previous })
  await Promise.all([friend.json('rate', previous, '2'), friend.json('name', previous, 'alice')])
  const moved = await startDaemon({ dir, args: ['--bootstrap', friend.addresses[0]] })
  await expect.poll(() => friend.json('score', 'alice')).toMatchObject({ id: rotation.id, movedFrom: [previous] })
  const [score, explained, status, busy] = await Promise.all([
    friend.run('score', previous),
    friend.run('explain', previous),
    friend.run('status'),
    moved.run('rotate', '--yes'),
  ])
  for (const { stdout } of [score, explained, status]) expect(stdout).toContain(`has moved to alice (${rotation.id})`)
  expect(busy).toMatchObject({ status: 1, stderr: expect.stringContaining('in use') })

  await moved.stop()
  expect((await moved.run('retire', friend.id, '--yes')).stderr).toContain('does not have the key')
  expect(await moved.json('retire', '--yes')).toEqual({ id: rotation.id, retired: rotation.id })
  const retired = await startDaemon({ dir, args: ['--bootstrap', friend.addresses[0]] })
  await expect.poll(() => friend.json('score', rotation.id)).toMatchObject({ score: 0, retired: true })
  expect((await retired.run('status')).stdout).toContain("Warning: This peer's key is retired")
})

test('a backup has the old keys, and only their owner can read them', async () => {
  const { dir, id } = await stoppedPeer()
  await rotateKey({ dir })
  const [file, restored] = [join(temporaryFolder(), 'backup'), temporaryFolder()]
  await trustmesh(['backup', file, '--dir', dir])
  await trustmesh(['restore', file, '--dir', restored])
  expect(await retireKey({ dir: restored, id })).toMatchObject({ retired: id })
  if (process.platform !== 'win32') expect(statSync(join(restored, 'old-keys')).mode & 0o777).toBe(0o600)
})

test('killed before any of its writes, rotate leaves the old identity or the new one, whole', async () => {
  const peer = await stoppedPeer()
  const nodeFlags = [`--import=${new URL('../../support/die-at-write.js', import.meta.url)}`]
  const outcomes = []
  for (let step = 0; outcomes.at(-1) !== 0; step++) {
    const dir = temporaryFolder()
    cpSync(peer.dir, dir, { recursive: true })
    const { status } = await trustmesh(['rotate', '--yes', '--dir', dir], { nodeFlags, env: { DIE_AT: String(step) } })
    outcomes.push(status)
    const node = await startNode({ dir, dht: false })
    expect(await node.ratings()).toMatchObject([{ subject: 'item' }])
    expect((await node.score(peer.id)).movedTo).toBe(node.id === peer.id ? undefined : node.id)
    expect(node.id === peer.id).toBe(status !== 0)
    await node.stop()
    // A second try makes one move, not two, which would retire the key.
    if (status !== 0) await rotateKey({ dir })
    const moved = await startNode({ dir, dht: false })
    expect(await moved.score(peer.id)).toMatchObject({ movedTo: moved.id })
    await moved.stop()
  }
  expect(outcomes.filter((status) => status === null).length).toBeGreaterThanOrEqual(4)
})

test('a folder with no key, or with damaged old keys, is left as it is', async () => {
  const missing = join(temporaryFolder(), 'none')
  await expect(rotateKey({ dir: missing })).rejects.toThrow('There is no key')
  expect(existsSync(missing)).toBe(false)
  const { dir } = await stoppedPeer()
  await rotateKey({ dir })
  const [file, whole] = [join(dir, 'old-keys'), readFileSync(join(dir, 'old-keys'), 'utf8')]
  for (const text of ['', whole.slice(0, -20), whole.replace('12D3', '12D4'), '[{}]', '{}']) {
    writeFileSync(file, text)
    await expect(rotateKey({ dir })).rejects.toThrow(/old-keys are damaged/)
    expect(readFileSync(file, 'utf8')).toBe(text)
  }
})

test.skipIf(process.getuid?.() !== 0)("what root writes in a service's folder stays the service's", async () => {
  const { dir } = await stoppedPeer()
  chownSync(dir, 1234, 1234)
  await rotateKey({ dir })
  expect(new Set(readdirSync(dir, { recursive: true }).map((name) => statSync(join(dir, name)).uid))).toEqual(
    new Set([1234]),
  )
})
