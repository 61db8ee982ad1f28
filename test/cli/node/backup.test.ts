import { spawnSync } from 'node:child_process'
import { randomBytes } from 'node:crypto'
import { chownSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { Readable } from 'node:stream'
import { buffer } from 'node:stream/consumers'
import { setTimeout as sleep } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'
import { expect, test } from 'vitest'
import { readStores, writeBackup } from '../../../src/node/backup.js'
import { restoreBackup } from '../../../src/node/backup-restore.js'
import { createNode } from '../../../src/node/node.js'
import { encodeBackup } from '../../../src/store/backup/format.js'
import { putJson, write } from '../../../src/store/database.js'
import { FORMAT_KEY } from '../../../src/store/keys.js'
import { openDatabase } from '../../../src/store/open.node.js'
import { callApi, startDaemon, trustmesh } from '../../support/daemon.js'
import { startService } from '../../support/service.js'
import { temporaryFolder } from '../../support/temporary.js'

const MAIN = fileURLToPath(new URL('../../../dist/cli/main.js', import.meta.url))
const MATRIX = { scheme: 'inline', size: 2, entries: [{ i: 0, j: 1, v: 3 }] }
const hasPrlimit = spawnSync('prlimit', ['--version']).status === 0
const NO_PRLIMIT = 'prlimit is needed to make writes fail'

const newPath = (name) => join(temporaryFolder(), name)
const manyRatings = (count) =>
  Array.from({ length: count }, (_, index) => ({ subject: `subject ${index}`, value: index + 1 }))
const rowsOf = async (dir) =>
  (await Readable.from(readStores(dir)).toArray()).map(
    ({ section, name, value }) => `${section} ${name} ${value.toString('hex')}`,
  )

async function withNode(dir, use) {
  const node = await createNode({ dir })
  return Promise.resolve(use(node)).finally(() => node.stop())
}

async function stoppedPeer(count = 3) {
  const dir = temporaryFolder()
  const id = await withNode(dir, (node) => node.rateMany(manyRatings(count)).then(() => node.id))
  const file = newPath('peer.backup')
  await writeBackup(dir, file, false)
  return { dir, id, file }
}

test('a path that cannot be used is named with the cause, in plain words', async () => {
  const { dir, file } = await stoppedPeer()
  const [folder, missing] = [temporaryFolder(), join(newPath('nowhere'), 'peer.backup')]
  const refusal = (message) => ({ message })
  await expect(writeBackup(dir, missing, false)).rejects.toMatchObject(
    refusal(`Cannot write ${missing}: its folder does not exist`),
  )
  await expect(writeBackup(dir, folder, true)).rejects.toMatchObject(
    refusal(`Cannot write ${folder}: it is a folder, not a file`),
  )
  await expect(restoreBackup(newPath('data'), missing, false)).rejects.toMatchObject(
    refusal(`Cannot read ${missing}: there is no such file`),
  )
  await expect(createNode({ dir: join(file, 'data') })).rejects.toThrow('as the data folder: it is inside a file')
})

test("a running daemon's backup brings up the same peer elsewhere", async () => {
  const dir = temporaryFolder()
  writeFileSync(join(dir, 'config.json'), '{"damping": 0.5}')
  const daemon = await startDaemon({ dir })
  await callApi(daemon, 'POST /v1/ratings', { ratings: manyRatings(5000), topic: 'trades' })
  expect((await callApi(daemon, 'PUT /basic/v1/local-trust/m', MATRIX)).status).toBe(201)
  const file = newPath('peer.backup')
  expect(await daemon.json('backup', file)).toMatchObject({ file, id: daemon.id, ratings: 5000, matrices: 1 })
  if (process.platform !== 'win32') expect(statSync(file).mode & 0o777).toBe(0o600)

  const overHttp = await fetch(`${daemon.api}/v1/backup`, { headers: { 'API-Key': daemon.token } })
  const keyless = newPath('keyless.backup')
  writeFileSync(keyless, Buffer.from(await overHttp.arrayBuffer()))
  const seed = readFileSync(join(dir, 'key')).subarray(4, 36)
  expect([file, keyless].map((path) => readFileSync(path).includes(seed))).toEqual([true, false])
  await expect(restoreBackup(newPath('data'), keyless, false)).rejects.toThrow('has no key')
  await expect(restoreBackup(dir, file, true)).rejects.toMatchObject({ code: 'IN_USE' })
  const before = (await callApi(daemon, 'GET /v1/ratings?topic=trades')).body
  await daemon.stop()

  const elsewhere = newPath('data')
  expect(await trustmesh(['restore', file, '--dir', elsewhere])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('5000 ratings'),
  })
  const restored = await startDaemon({ dir: elsewhere })
  expect(restored).toMatchObject({ id: daemon.id, token: daemon.token })
  expect((await callApi(restored, 'GET /v1/ratings?topic=trades')).body).toEqual(before)
  expect((await callApi(restored, 'GET /basic/v1/local-trust/m')).body).toMatchObject({ entries: MATRIX.entries })
  expect((await callApi(restored, 'GET /v1/status')).body.damping).toBe(0.5)
})

test("a stopped peer's backup has every row, of whatever prefix, and replaces no file unasked", async () => {
  const { dir, file } = await stoppedPeer()
  for (const store of ['db', 'federation']) {
    const database = await openDatabase(join(dir, store))
    await write(database, [putJson('later["é"]', 'kept')], true)
    await database.close()
  }
  const older = readFileSync(file)
  expect(await trustmesh(['backup', file, '--dir', dir])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('exists already'),
  })
  expect(readFileSync(file)).toEqual(older)
  expect((await trustmesh(['backup', file, '--dir', dir, '--force'])).status).toBe(0)
  const elsewhere = temporaryFolder()
  await restoreBackup(elsewhere, file, false, true)
  const rows = await rowsOf(dir)
  expect(rows.filter((row) => row.includes('later["é"]'))).toHaveLength(2)
  expect(await rowsOf(elsewhere)).toEqual(rows)
})

test('no backup is made of a folder with no peer, a damaged store or a lost one', async () => {
  const { dir } = await stoppedPeer()
  const out = temporaryFolder()
  const failure = async (from) => (await trustmesh(['backup', join(out, 'b'), '--dir', from])).stderr
  expect(await failure(join(out, 'nowhere'))).toContain('nothing to back up')
  writeFileSync(join(dir, 'db/SEAL'), '9999')
  await expect(writeBackup(dir, join(out, 'b'), false)).rejects.toThrow(`The store in ${join(dir, 'db')} is damaged`)
  rmSync(join(dir, 'db'), { recursive: true })
  expect(await failure(dir)).toContain('its files have gone')
  expect(readdirSync(out)).toEqual([])
})

test('a backup amid writes and compactions has every write made before it, and no half of one', async () => {
  const dir = temporaryFolder()
  const database = await openDatabase(join(dir, 'db'))
  const padding = randomBytes(50_000).toString('hex')
  let [written, isDone] = [0, false]
  const writeNext = async () => {
    await write(
      database,
      [putJson('a', written + 1), putJson(`pad${written % 20}`, padding), putJson('z', written + 1)],
      true,
    )
    written++
  }
  await writeNext()
  const writing = (async () => {
    while (!isDone) await writeNext().then(() => sleep(5))
  })()
  try {
    for (let round = 0; round < 5 || written < 60; round++) {
      const before = written
      const rows = await Readable.from(readStores(dir)).toArray()
      const [first, last] = [rows[0], rows.at(-1)].map(({ value }) => Number(value))
      expect(first).toBe(last)
      expect(first).toBeGreaterThanOrEqual(before)
    }
  } finally {
    isDone = true
    await writing
    await database.close()
  }
})

test("a restored peer's records replace those that it published after the backup", async () => {
  const { dir, id, file } = await stoppedPeer(1)
  const friend = await startService()
  await friend.rate(id, 1)
  const signsAtFriend = () =>
    ['after the backup', 'after the restore'].map((subject) => Math.sign(friend.standing(subject)))
  const publish = (subject, signs) =>
    withNode(dir, async (node) => {
      await node.rate(subject, 1)
      await node.connect(friend.address)
      await expect.poll(signsAtFriend).toEqual(signs)
    })
  await publish('after the backup', [1, 0])
  await restoreBackup(dir, file, true)
  await publish('after the restore', [0, 1])
  expect((await friend.status()).dropped).toMatchObject({ stale: 0, conflicting: 0 })
})

test('restore replaces nothing unasked, and keeps what it is told to replace', async () => {
  const [ours, theirs] = [await stoppedPeer(1), await stoppedPeer(2)]
  const summary = (dir) => withNode(dir, async (node) => [node.id, (await node.ratings()).length])
  await expect(restoreBackup(ours.dir, theirs.file, false)).rejects.toThrow('already has db, key')
  expect(await summary(ours.dir)).toEqual([ours.id, 1])
  const { replaced } = await restoreBackup(ours.dir, theirs.file, true)
  expect(await summary(ours.dir)).toEqual([theirs.id, 2])
  expect(await summary(replaced)).toEqual([ours.id, 1])
})

test('what a backup with no key replaces is still a data folder', async () => {
  const [ours, theirs] = [await stoppedPeer(1), await stoppedPeer(2)]
  const keyless = newPath('keyless.backup')
  writeFileSync(keyless, await buffer(encodeBackup(readStores(theirs.dir))))
  const summary = (dir) => withNode(dir, async (node) => [node.id, (await node.ratings()).length])
  const { replaced } = await restoreBackup(ours.dir, keyless, true)
  expect(await summary(ours.dir)).toEqual([ours.id, 2])
  expect(await summary(replaced)).toEqual([ours.id, 1])
})

test('a backup that cannot be restored changes nothing', async () => {
  const { dir, file } = await stoppedPeer()
  const whole = readFileSync(file)
  const entry = (section, name, value) => ({ section, name: Buffer.from(name), value: Buffer.from(value) })
  const made = (...entries) => buffer(encodeBackup(Readable.from(entries)))
  const state = async () => [readdirSync(dir), readFileSync(join(dir, 'key')), await rowsOf(dir)]
  const before = await state()
  for (const [bytes, cause] of [
    [whole.subarray(0, -40), 'ends too soon'],
    [Buffer.from(whole.toString('latin1').replace('subject 1', 'subject 7'), 'latin1'), 'checksum is wrong'],
    ['subject,value\n', 'not a trustmesh backup'],
    [await made(entry('file', '../key', 'x')), 'which no data folder has'],
    [await made(entry('file', 'key', 'x')), 'is damaged'],
    [await made(entry('db', FORMAT_KEY, '99')), 'Upgrade trustmesh'],
  ]) {
    writeFileSync(file, bytes)
    await expect(restoreBackup(dir, file, true)).rejects.toThrow(cause)
  }
  await expect(restoreBackup(dir, newPath('absent'), true)).rejects.toMatchObject({ code: 'INVALID_FILE' })
  expect(await state()).toEqual(before)
})

test.each([
  ['a deleted store', (dir) => rmSync(join(dir, 'db'), { recursive: true }), 'its files have gone'],
  ['a store without CURRENT', (dir) => rmSync(join(dir, 'db/CURRENT')), 'CURRENT is missing'],
  ['a store without its key', (dir) => rmSync(join(dir, 'key')), 'key has gone'],
  ['a restore that was cut off', (dir) => writeFileSync(join(dir, 'restoring'), ''), 'has not finished'],
])('no node starts on %s until it is restored', async (_, damage, cause) => {
  const { dir, file } = await stoppedPeer()
  damage(dir)
  await expect(createNode({ dir })).rejects.toThrow(cause)
  await restoreBackup(dir, file, true)
  expect(await withNode(dir, (node) => node.ratings())).toHaveLength(3)
})

test("root leaves a service's folder to its owner", async ({ skip }) => {
  skip(process.getuid?.() !== 0, 'only root can give files away')
  const { file } = await stoppedPeer()
  const dir = temporaryFolder()
  chownSync(dir, 1234, 1234)
  await restoreBackup(dir, file, false)
  const owners = readdirSync(dir, { recursive: true }).map((name) => statSync(join(dir, name)).uid)
  expect(new Set(owners)).toEqual(new Set([1234]))
})

test('with no room on the disk, backup and restore say so and leave nothing behind', async ({ skip }) => {
  skip(!hasPrlimit, NO_PRLIMIT)
  const { dir, file } = await stoppedPeer(3000)
  const out = temporaryFolder()
  for (const args of [
    ['backup', join(out, 'b'), '--dir', dir],
    ['restore', file, '--dir', out],
  ]) {
    const { status, stderr } = spawnSync('prlimit', ['--fsize=150000', process.execPath, MAIN, ...args], {
      encoding: 'utf8',
    })
    expect(stderr).toMatch(/^error: .*file too large.*\n$/i)
    expect(status).toBe(1)
    expect(readdirSync(out)).toEqual([])
  }
  expect(existsSync(file)).toBe(true)
})

test('a daemon whose disk fills refuses ratings, keeps answering, and loses none that it accepted', async ({
  skip,
}) => {
  skip(!hasPrlimit, NO_PRLIMIT)
  const daemon = await startDaemon()
  const limit = (bytes) =>
    expect(spawnSync('prlimit', [`--pid=${daemon.child.pid}`, `--fsize=${bytes}:`]).status).toBe(0)
  const rate = (subject) => callApi(daemon, 'POST /v1/rating', { subject, value: 1 })
  const REFUSED = {
    status: 500,
    body: { code: 'STORE_FAILED', message: expect.stringMatching(/too large.*restarted/i) },
  }
  expect((await rate('before')).status).toBe(200)
  limit(20_000)
  expect(await callApi(daemon, 'POST /v1/ratings', { ratings: manyRatings(1000) })).toMatchObject(REFUSED)
  limit('unlimited')
  // LevelDB would accept this one, behind half a record, and drop it on reopening.
  expect(await rate('after')).toMatchObject(REFUSED)
  expect((await callApi(daemon, 'GET /v1/score?subject=before')).body.score).toBeGreaterThan(0)
  expect(await daemon.json('backup', newPath('peer.backup'))).toMatchObject({ ratings: 1 })
  await daemon.stop()
  await withNode(daemon.dir, async (node) => {
    await node.rate('again', 1)
    expect((await node.ratings()).map(({ subject }) => subject)).toEqual(['again', 'before'])
  })
})
