import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { generateKeyPair } from '@libp2p/crypto/keys'
import { expect, onTestFinished, test, vi } from 'vitest'
import { createNode, retireKey, rotateKey, verifyProof } from '../../src/index.js'
import { writeBackup } from '../../src/node/backup.js'
import { restoreBackup } from '../../src/node/backup-restore.js'
import { loadKey } from '../../src/node/key.js'
import { saveRatings } from '../../src/store/own-history.js'
import { Store } from '../../src/store/store.js'
import { startNode, startService, untilSettled } from '../support/service.js'
import { temporaryFolder } from '../support/temporary.js'

const QUIET = { dht: false }
const DAY = 86_400_000
const valuesOf = async (node) =>
  Object.fromEntries((await node.ratings()).map(({ subject, value }) => [subject, value]))

async function startBeside(other, options = {}) {
  const node = await startNode({ ...QUIET, ...options })
  await node.connect(other.addresses[0])
  return node
}

/** A friend, and a peer that it trusts and that rates an item. */
async function startPair(friendOptions = () => ({})) {
  const dir = temporaryFolder()
  const old = await startNode({ ...QUIET, dir })
  await old.rate('item', 2)
  const friend = await startBeside(old, friendOptions(old))
  await friend.rateMany([
    { subject: old.id, value: 3, time: Date.now() - 5 * DAY },
    { subject: 'other', value: 1 },
  ])
  await untilSettled(old, friend)
  return { dir, old, friend }
}

test('trust, bans, pins, nicknames and pre-trust follow a move, and the results show it', async () => {
  const { dir, old, friend } = await startPair(({ id }) => ({ pretrust: [id] }))
  const critic = await startBeside(friend)
  await critic.rateMany([
    { subject: old.id, value: -1 },
    { subject: friend.id, value: 1 },
  ])
  await Promise.all([friend.setNickname(old.id, 'alice'), friend.pin(old.id, 0.5)])
  await untilSettled(old, friend, critic)
  const views = ['personal', 'global', 'local']
  const figuresOf = async (node, id, among = views) => {
    const entries = await Promise.all(
      among.flatMap((view) => [id, 'item'].map((subject) => node.score(subject, { view }))),
    )
    return entries.flatMap(({ score, distrust, standing }) =>
      [score, distrust, standing].map((value) => value.toFixed(7)),
    )
  }
  const before = [await figuresOf(friend, old.id), await figuresOf(critic, old.id, ['personal', 'local'])]
  const heard = new Set()
  for (const name of ['pins:change', 'names:change']) friend.addEventListener(name, () => heard.add(name))

  await expect(rotateKey({ dir })).rejects.toMatchObject({ code: 'IN_USE' })
  await old.stop()
  const { id, previous } = await rotateKey({ dir })
  const moved = await startBeside(friend, { dir })
  expect([moved.id, previous, await valuesOf(moved)]).toEqual([id, old.id, { item: 2 }])
  await expect.poll(() => critic.score(old.id)).toMatchObject({ score: 0, movedTo: id })
  await untilSettled(moved, friend, critic)

  expect([await figuresOf(friend, id), await figuresOf(critic, id, ['personal', 'local'])]).toEqual(before)
  expect(critic.standing(old.id)).toBeLessThan(-0.5)
  expect(await friend.score(id)).toMatchObject({ movedFrom: [old.id], converged: true })
  expect(await friend.nicknames()).toEqual([{ name: 'alice', subject: id }])
  expect(await friend.pins()).toMatchObject([{ subject: id, value: 0.5 }])
  expect(heard.size).toBe(2)
  expect(await friend.score('item', { ask: true })).toMatchObject({ askedHubs: [id] })
  expect(await friend.explain(old.id)).toMatchObject({ score: 0, movedTo: id })
  const { paths, through } = await friend.explain('item')
  expect([paths.trust[0].ids, through.contributions[0].id]).toEqual([[friend.id, id, 'item'], id])
  expect((await critic.explain(id)).evidence).toMatchObject({ banned: true, complainers: [{ id: critic.id }] })
  expect((await friend.graph()).edges).toContainEqual({ from: friend.id, to: id, value: 3, share: 0.75 })
  expect((await friend.status()).notices).toEqual([
    expect.stringContaining(`The hub ${old.id} has moved to ${id}`),
    expect.stringContaining(`${old.id}, which you trust, has moved to ${id}`),
  ])

  for (const pretrust of [[friend.id], [old.id]]) {
    const { proof, atLeast } = await friend.prove('item', { pretrust })
    expect(verifyProof(proof, { pretrust }).atLeast).toBe(atLeast)
    expect(atLeast).toBeGreaterThan(0.05)
    expect(atLeast).toBeLessThanOrEqual((await friend.score('item', { pretrust })).score)
  }
  await expect(friend.prove(old.id)).rejects.toThrow(`has moved to ${id}`)

  // What is said of the new id takes the place of what followed to it.
  await Promise.all([friend.rate(id, 1), friend.setNickname(id, 'ali')])
  expect([await valuesOf(friend), await friend.nicknames()]).toEqual([
    { [id]: 1, other: 1 },
    [{ name: 'ali', subject: id }],
  ])
  expect([await friend.unpin(id), await friend.pins()]).toEqual([true, []])
})

test("a copy of a stolen key voids the thief's move, and its raters are told, after a restart too", async () => {
  const friendDir = temporaryFolder()
  const { dir, old, friend } = await startPair(() => ({ dir: friendDir }))
  await friend.setNickname(old.id, 'alice')
  await old.stop()
  const stolen = temporaryFolder()
  cpSync(dir, stolen, { recursive: true })
  await rotateKey({ dir: stolen })
  const thief = await startBeside(friend, { dir: stolen })
  await thief.rate('scam', 5)
  await expect.poll(() => friend.standing('scam')).toBeGreaterThan(0)

  const owner = await startBeside(friend, { dir })
  await expect
    .poll(async () => (await owner.status()).warnings)
    .toEqual([expect.stringContaining(`has moved to ${thief.id}`)])
  await untilSettled(owner, friend)
  expect(await valuesOf(owner)).toEqual({ item: 2 })
  await owner.stop()
  await expect(rotateKey({ dir })).rejects.toThrow('has already moved')
  expect(await retireKey({ dir })).toEqual({ id: old.id, retired: old.id })
  expect(await rotateKey({ dir })).toMatchObject({ previous: old.id, retired: true })
  const fresh = await startBeside(friend, { dir })
  await expect.poll(() => friend.score(old.id)).toMatchObject({ score: 0, retired: true })
  await expect.poll(async () => (await thief.status()).warnings).toEqual([expect.stringContaining('no longer counts')])

  await Promise.all([thief.stop(), fresh.stop(), friend.stop()])
  const alone = await startNode({ ...QUIET, dir: friendDir })
  expect((await alone.scores()).scores.map(({ id }) => id)).toEqual([friend.id, 'other'])
  expect(await alone.nicknames()).toEqual([{ name: 'alice', subject: old.id }])
  expect((await alone.status()).notices).toEqual([expect.stringMatching(/is retired by its own word.*Ask its owner/)])
})

test('after 30 days, ratings, pins and nicknames are stored under the new id', async () => {
  const friendDir = temporaryFolder()
  const { dir, old, friend } = await startPair(() => ({ dir: friendDir }))
  await Promise.all([friend.setNickname(old.id, 'alice'), friend.pin(old.id, 0.5), old.stop()])
  const { time } = (await friend.ratings()).find(({ subject }) => subject === old.id)
  const { id } = await rotateKey({ dir })
  const moved = await startBeside(friend, { dir })
  await expect.poll(() => friend.score(old.id)).toMatchObject({ movedTo: id })
  await Promise.all([moved.stop(), friend.stop()])

  const realNow = Date.now
  const clock = vi.spyOn(Date, 'now').mockImplementation(() => realNow() + 31 * DAY)
  onTestFinished(() => clock.mockRestore())
  const later = await startNode({ ...QUIET, dir: friendDir })
  const again = await startBeside(later, { dir })
  await expect.poll(() => later.ratings()).toContainEqual({ subject: id, value: 3, time })
  await again.stop()
  await retireKey({ dir, id: old.id })
  await startBeside(later, { dir })
  await expect.poll(() => later.score(old.id)).toMatchObject({ retired: true })
  expect(await valuesOf(later)).toEqual({ [id]: 3, other: 1 })
  expect([await later.nicknames(), await later.pins()]).toMatchObject([[{ subject: id }], [{ subject: id }]])
  expect((await later.score('item')).score).toBeGreaterThan(0)
})

test('a large topic, which is solved in another thread, follows a move', async () => {
  const { dir, old, friend } = await startPair(({ id }) => ({ pretrust: [id] }))
  const critic = await startBeside(friend)
  const many = Array.from({ length: 60_000 }, (_, i) => ({ subject: `thing ${i}`, value: 1e-5 }))
  await critic.rateMany([...many, { subject: old.id, value: -1 }, { subject: 'spam', value: -3 }])
  await friend.rate(critic.id, 1)
  await untilSettled(old, friend, critic)
  await critic.rate('more', 1e-5)
  await expect.poll(() => friend.standing('more')).toBeGreaterThan(0)
  const { score, distrust, standing } = await friend.score(old.id)
  await old.stop()
  const { id } = await rotateKey({ dir })
  await startBeside(friend, { dir })
  await expect.poll(() => friend.score('item', { view: 'global' })).toMatchObject({ converged: true })
  await expect
    .poll(() => friend.score(id))
    .toMatchObject({
      score: expect.closeTo(score, 4),
      distrust: expect.closeTo(distrust, 4),
      standing: expect.closeTo(standing, 2),
      converged: true,
    })
  expect(await friend.score(old.id)).toMatchObject({ score: 0, distrust: expect.closeTo(distrust, 4) })
})

test("an application's own node moves with the setting oldKeys", async () => {
  const [oldKey, newKey] = [await generateKeyPair('Ed25519'), await generateKeyPair('Ed25519')]
  const friend = await startNode(QUIET)
  await friend.rate(oldKey.publicKey.toString(), 1)
  const moved = await startService({ oldKeys: [{ key: oldKey, movedTo: newKey.publicKey.toString() }] }, newKey)
  await moved.connect(friend.addresses[0])
  await expect.poll(() => friend.standing(moved.id)).toBeGreaterThan(0)

  for (const [entry, words] of [
    [{ key: oldKey }, 'be retired, or have moved'],
    [{ key: oldKey, movedTo: friend.id }, 'since both sign a move'],
    [{ key: oldKey.publicKey, retired: true }, 'Ed25519 private key'],
    [null, 'Ed25519 private key'],
  ])
    await expect(createNode({ ...QUIET, oldKeys: [entry] })).rejects.toThrow(words)
  await expect(rotateKey({})).rejects.toMatchObject({ code: 'INVALID_CONFIG' })
})

test('another machine takes up the new key, and brings the ratings that the move missed', async () => {
  const { dir, old, friend } = await startPair()
  await old.stop()
  const second = temporaryFolder()
  cpSync(dir, second, { recursive: true })
  const offline = await startNode({ ...QUIET, dir: second })
  await offline.rate('cafe', 1)
  await offline.stop()
  await rotateKey({ dir })
  const moved = await startBeside(friend, { dir })
  await moved.rate('item', 0)
  await untilSettled(moved, friend)
  await moved.stop()
  for (const name of ['key', 'old-keys']) cpSync(join(dir, name), join(second, name))
  const again = await startBeside(friend, { dir: second })
  await expect.poll(() => valuesOf(again)).toEqual({ cafe: 1 })
  await expect.poll(() => friend.standing('cafe')).toBeGreaterThan(0)
  expect([again.id, (await again.status()).warnings]).toEqual([moved.id, []])
})

test('a fresh id is free of the counters that a thief has used up', async () => {
  const dir = temporaryFolder()
  await (await startNode({ ...QUIET, dir })).stop()
  const store = await Store.open(join(dir, 'db'), () => {})
  const stamp = [7, Number.MAX_SAFE_INTEGER - 1]
  const history = { vector: new Map([stamp]), removals: new Map() }
  await saveRatings(store.database, 'default', [{ subject: 'item', value: 2, time: 5, stamp }], history)
  await store.close()
  await retireKey({ dir })
  await rotateKey({ dir })

  const friend = await startNode(QUIET)
  const fresh = await startBeside(friend, { dir })
  await Promise.all([friend.rate(fresh.id, 1), fresh.rate('more', 1)])
  await expect.poll(() => friend.standing('more')).toBeGreaterThan(0)
  await fresh.stop()
  const recovered = await startBeside(friend, { privateKey: await loadKey(dir) })
  await expect.poll(() => valuesOf(recovered)).toEqual({ item: 2, more: 1 })
})

test('a backup from before a move is restored under the new key, so that no second move retires the old', async () => {
  const { dir, old, friend } = await startPair()
  await old.stop()
  const file = join(temporaryFolder(), 'backup')
  await writeBackup(dir, file, false)
  const { id } = await rotateKey({ dir })
  const moved = await startBeside(friend, { dir })
  await moved.rate('later', 1)
  await expect.poll(() => friend.standing('later')).toBeGreaterThan(0)
  await moved.stop()

  expect(await restoreBackup(dir, file, true)).toMatchObject({ id })
  const restored = await startBeside(friend, { dir })
  await expect.poll(() => friend.standing('later')).toBe(0)
  expect([restored.id, await valuesOf(restored)]).toEqual([id, { item: 2 }])
  await restored.stop()
  expect(await retireKey({ dir, id: old.id })).toEqual({ id, retired: old.id })
})

test("another peer's backup does not take over a folder's old keys", async () => {
  const [dir, other, file] = [temporaryFolder(), temporaryFolder(), join(temporaryFolder(), 'backup')]
  for (const folder of [dir, other]) await (await startNode({ ...QUIET, dir: folder })).stop()
  const { previous } = await rotateKey({ dir })
  await writeBackup(other, file, false)
  const { replaced } = await restoreBackup(dir, file, true)
  await expect(retireKey({ dir, id: previous })).rejects.toThrow('does not have the key')
  expect(await retireKey({ dir: replaced, id: previous })).toMatchObject({ retired: previous })
})
