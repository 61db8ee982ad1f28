import { createHash } from 'node:crypto'
import { cpSync, readdirSync, readFileSync, rmSync, statSync, truncateSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { putJson, write } from '../../../src/store/database.js'
import { isTableDamaged } from '../../../src/store/integrity/table-check.js'
import { FORMAT_KEY } from '../../../src/store/keys.js'
import { MatrixStore } from '../../../src/store/matrices.js'
import { openDatabase } from '../../../src/store/open.node.js'
import { loadRatings, saveRatings } from '../../../src/store/own-history.js'
import { Store } from '../../../src/store/store.js'
import { temporaryFolder } from '../../support/temporary.js'

const BATCHES = 40
const BATCH_SIZE = 40
const DAMAGED = { code: 'STORE_FAILED', message: expect.stringContaining('damaged') }

const open = (path) => Store.open(path, (error) => expect.unreachable(error.message))
const fileOf = (path, pattern) =>
  join(
    path,
    readdirSync(path).findLast((name) => pattern.test(name)),
  )

async function load(path) {
  const store = await open(path)
  return loadRatings(store.database, 0)
    .then(({ ratings }) => [...(ratings.get('t')?.values() ?? [])])
    .finally(() => store.close())
}

const count = async (path) => (await load(path)).length

/** A store whose ratings are in several blocks of its log, or with `inTable` in a table. */
async function fill({ inTable = false } = {}) {
  const path = join(temporaryFolder(), 'db')
  const store = await open(path)
  for (let batch = 0; batch < BATCHES; batch++) {
    const subjectOf = (index) => createHash('sha256').update(`${batch} ${index}`).digest('hex')
    await saveRatings(
      store.database,
      't',
      Array.from({ length: BATCH_SIZE }, (_, i) => ({ subject: subjectOf(i), value: i + 1, time: batch })),
    )
  }
  await store.close()
  if (inTable) await load(path)
  return path
}

function copyOf(path) {
  const copy = join(temporaryFolder(), 'db')
  cpSync(path, copy, { recursive: true })
  return copy
}

function flip(file, share) {
  const bytes = readFileSync(file)
  bytes[Math.floor(share * (bytes.length - 1))] ^= 0x10
  writeFileSync(file, bytes)
}

test.each([
  ['its log is emptied', false, (path) => truncateSync(fileOf(path, /\.log$/))],
  ['its log is deleted', false, (path) => rmSync(fileOf(path, /\.log$/))],
  [
    'its log lacks the last byte',
    false,
    (path) => truncateSync(fileOf(path, /\.log$/), statSync(fileOf(path, /\.log$/)).size - 1),
  ],
  ['the start of its log is wrong', false, (path) => flip(fileOf(path, /\.log$/), 0)],
  ['the middle of its log is wrong', false, (path) => flip(fileOf(path, /\.log$/), 0.5)],
  ['CURRENT is deleted', true, (path) => rmSync(join(path, 'CURRENT'))],
  ['its manifest is emptied', true, (path) => truncateSync(fileOf(path, /^MANIFEST/))],
  [
    'its manifest is cut short',
    true,
    (path) => truncateSync(fileOf(path, /^MANIFEST/), statSync(fileOf(path, /^MANIFEST/)).size - 1),
  ],
  ['a table is deleted', true, (path) => rmSync(fileOf(path, /\.ldb$/))],
  ['a table is cut short', true, (path) => truncateSync(fileOf(path, /\.ldb$/), 1000)],
  ['a bit of a table is wrong', true, (path) => flip(fileOf(path, /\.ldb$/), 0.5)],
])('a store is refused, also the second time, where %s', async (_, inTable, damage) => {
  const path = await fill({ inTable })
  damage(path)
  await expect(count(path)).rejects.toMatchObject(DAMAGED)
  await expect(count(path)).rejects.toMatchObject(DAMAGED)
})

test('every block of a table is checked', async () => {
  const table = readFileSync(fileOf(await fill({ inTable: true }), /\.ldb$/))
  expect(isTableDamaged(table)).toBe(false)
  // The footer's 48 bytes have no checksum.
  for (let at = table.length - 49; at >= 0; at -= at > table.length - 1000 ? 7 : 499) {
    table[at] ^= 1 << (at % 8)
    expect(isTableDamaged(table), `byte ${at}`).toBe(true)
    table[at] ^= 1 << (at % 8)
  }
})

test.each([0, 0.5])('with the log wrong at %d, deleting the seal keeps the rest, and seals it again', async (share) => {
  const path = await fill()
  flip(fileOf(path, /\.log$/), share)
  await expect(count(path)).rejects.toThrow(`delete ${join(path, 'SEAL')}`)
  rmSync(join(path, 'SEAL'))
  const left = await load(path)
  expect(left.length).toBeGreaterThan((BATCHES * BATCH_SIZE) / 2)
  expect(left.length).toBeLessThan(BATCHES * BATCH_SIZE)
  expect(await load(path)).toEqual(left)
})

test('what a crash leaves is no damage: half a write, an unfinished table, or a seal that lags', async () => {
  const whole = await fill({ inTable: true })
  for (const crash of [
    (path) => writeFileSync(fileOf(path, /\.log$/), Buffer.from([1, 2, 3, 4, 99, 0, 1, 7]), { flag: 'a' }),
    (path) => writeFileSync(join(path, '000099.ldb'), readFileSync(fileOf(path, /\.ldb$/)).subarray(0, 5000)),
    (path) => writeFileSync(join(path, 'SEAL'), '0000000000000002\n'),
    (path) => truncateSync(join(path, 'SEAL')),
  ]) {
    const path = copyOf(whole)
    crash(path)
    expect(await load(path)).toHaveLength(BATCHES * BATCH_SIZE)
  }
})

test('a later format is refused', async () => {
  const path = temporaryFolder()
  const database = await openDatabase(path)
  await write(database, [putJson(FORMAT_KEY, 99)], true)
  await database.close()
  await expect(load(path)).rejects.toMatchObject({
    code: 'STORE_VERSION',
    message: expect.stringContaining('format 99'),
  })
})

test('stored matrices that have gone are not taken for none', async () => {
  const path = join(temporaryFolder(), 'matrices')
  const before = new MatrixStore(path)
  await before.put('m', Uint8Array.of(1))
  await before.close()
  rmSync(path, { recursive: true })
  const after = new MatrixStore(path)
  await expect(after.has('m')).rejects.toMatchObject(DAMAGED)
  rmSync(`${path}.made`)
  expect(await after.has('m')).toBe(false)
  await after.close()
})
