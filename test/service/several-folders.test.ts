import { cpSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { generateKeyPair, privateKeyToProtobuf } from '@libp2p/crypto/keys'
import { expect, test, vi } from 'vitest'
import { writeBackup } from '../../src/node/backup.js'
import { restoreBackup } from '../../src/node/backup-restore.js'
import { startNode, untilSettled } from '../support/service.js'
import { temporaryFolder } from '../support/temporary.js'

const QUIET = { dht: false }
const valuesOf = async (node, topic = undefined) =>
  Object.fromEntries((await node.ratings({ topic })).map(({ subject, value }) => [subject, value]))

/** Runs a device, which rates before it connects, until its ratings are as expected and the friend has them. */
async function use(options, friend, given, expected) {
  const node = await startNode({ ...QUIET, ...options })
  for (const [subject, value] of Object.entries(given)) await node.rate(subject, value)
  await node.connect(friend.addresses[0])
  await expect.poll(() => valuesOf(node)).toEqual(expected)
  await untilSettled(node, friend)
  const status = await node.status()
  await node.stop()
  return status
}

async function friendOf(privateKey) {
  const friend = await startNode(QUIET)
  await friend.rate(privateKey.publicKey.toString(), 1)
  return friend
}

test('a key alone recovers its ratings in all topics, though it rated before it connected', async () => {
  const privateKey = await generateKeyPair('Ed25519')
  const friend = await friendOf(privateKey)
  const lost = await startNode({ ...QUIET, privateKey, halfLifeDays: 10 })
  await lost.rateMany([
    { subject: 'old', value: 8, time: Date.now() - 20 * 86_400_000 },
    { subject: 'bad', value: -3 },
  ])
  await lost.rate('shop', 2, { topic: 'trades' })
  await lost.connect(friend.addresses[0])
  await untilSettled(lost, friend)
  await lost.stop()

  const found = await startNode({ ...QUIET, privateKey })
  await found.rate('new', 1)
  await found.connect(friend.addresses[0])
  await expect.poll(() => valuesOf(found)).toEqual({ old: 8, bad: -3, new: 1 })
  await expect.poll(() => valuesOf(found, 'trades')).toEqual({ shop: 2 })
  await expect
    .poll(() => ['old', 'new', 'bad'].map((subject) => Math.sign(friend.standing(subject))))
    .toEqual([1, 1, -1])
  expect((await found.status()).notices).toContain(
    'Merged ratings in "default" that this key gave elsewhere: 2 added, 0 changed, 0 removed.',
  )
})

test.each([true, false])('two devices in turn stay in step, with dates: %s', async (ratingDates) => {
  const privateKey = await generateKeyPair('Ed25519')
  const friend = await friendOf(privateKey)
  const [a, b] = [temporaryFolder(), temporaryFolder()].map((dir) => ({ dir, privateKey, ratingDates }))
  await use(a, friend, { x: 1, y: 1 }, { x: 1, y: 1 })
  await use(b, friend, {}, { x: 1, y: 1 })
  await use(a, friend, { x: 0, z: 3 }, { y: 1, z: 3 })
  await use(b, friend, { y: 5 }, { y: 5, z: 3 })
  await use(a, friend, {}, { y: 5, z: 3 })
  expect((await friend.score('x')).score).toBe(0)
  expect((await friend.status()).refusals).toEqual([])
})

test('a displaced statement reaches its author through a holder that has restarted', async () => {
  const privateKey = await generateKeyPair('Ed25519')
  const [near, far] = [temporaryFolder(), temporaryFolder()].map((dir) => ({ ...QUIET, dir }))
  for (const [options, given] of [
    [far, { x: 1 }],
    [near, { y: 1 }],
  ]) {
    const holder = await startNode(options)
    await holder.rate(privateKey.publicKey.toString(), 1)
    await use({ privateKey }, holder, given, given)
    await holder.stop()
  }
  const holders = [await startNode(near), await startNode(far)]
  await holders[1].connect(holders[0].addresses[0])
  await expect.poll(() => holders[1].standing('y')).toBeGreaterThan(0)
  await untilSettled(...holders)
  await Promise.all(holders.map((holder) => holder.stop()))
  await use({ privateKey }, await startNode(near), {}, { x: 1, y: 1 })
})

test('a copy of a folder is a device of its own', async () => {
  const privateKey = await generateKeyPair('Ed25519')
  const friend = await friendOf(privateKey)
  const [a, b] = [temporaryFolder(), temporaryFolder()].map((dir) => ({ dir, privateKey }))
  await use(a, friend, { x: 1 }, { x: 1 })
  cpSync(a.dir, b.dir, { recursive: true })
  await use(a, friend, { y: 1 }, { x: 1, y: 1 })
  await use(b, friend, { z: 1 }, { x: 1, y: 1, z: 1 })
})

test.each([
  [false, { x: 1, y: 1 }, /^Undid/],
  [true, { x: 2, later: 1 }, /1 added, 1 changed, 1 removed/],
])('a restore with merge: %s', async (merge, expected, notice) => {
  const friend = await startNode(QUIET)
  const [dir, file] = [temporaryFolder(), join(temporaryFolder(), 'backup')]
  const { id } = await use({ dir }, friend, { x: 1, y: 1 }, { x: 1, y: 1 })
  await friend.rate(id, 1)
  await writeBackup(dir, file, false)
  await use({ dir }, friend, { x: 2, y: 0, later: 1 }, { x: 2, later: 1 })
  await restoreBackup(dir, file, true, merge)
  expect((await use({ dir }, friend, {}, expected)).notices).toEqual([expect.stringMatching(notice)])
  await expect.poll(() => friend.standing('later') > 0).toBe(merge)
})

test("a restore by a clock that was ahead undoes no other device's later ratings", async () => {
  const privateKey = await generateKeyPair('Ed25519')
  const friend = await friendOf(privateKey)
  const [dir, file] = [temporaryFolder(), join(temporaryFolder(), 'backup')]
  writeFileSync(join(dir, 'key'), privateKeyToProtobuf(privateKey), { mode: 0o600 })
  await use({ dir }, friend, { x: 1 }, { x: 1 })
  await writeBackup(dir, file, false)
  const clock = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 365 * 86_400_000)
  await restoreBackup(dir, file, true).finally(() => clock.mockRestore())
  await use({ dir }, friend, {}, { x: 1 })
  await use({ privateKey }, friend, { y: 1 }, { x: 1, y: 1 })
  await use({ dir }, friend, {}, { x: 1, y: 1 })
})

test('a private peer is told that it has nothing to recover', async () => {
  const privateKey = await generateKeyPair('Ed25519')
  const friend = await friendOf(privateKey)
  expect((await use({ privateKey, private: true }, friend, { x: 1 }, { x: 1 })).notices).toEqual([])
  expect((await use({ privateKey, private: true }, friend, {}, {})).notices).toEqual([
    expect.stringMatching(/private peer/),
  ])
})

test('two nodes that run at once with one key warn, and stop taking the link from each other', async () => {
  const privateKey = await generateKeyPair('Ed25519')
  const friend = await friendOf(privateKey)
  const twins = [await startNode({ ...QUIET, privateKey }), await startNode({ ...QUIET, privateKey })]
  const failures = []
  for (const twin of twins) {
    twin.addEventListener('task:fail', ({ detail }) => failures.push(detail.code))
    await twin.connect(friend.addresses[0])
  }
  for (const twin of twins)
    await expect.poll(async () => (await twin.status()).warnings).toEqual([expect.stringMatching(/Another node/)])
  expect(failures).toEqual(['IN_USE', 'IN_USE'])
  await expect.poll(() => twins.filter((twin) => twin.peers()[0].connected).length).toBe(1)
})
