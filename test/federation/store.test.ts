import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { expect, onTestFinished, test } from 'vitest'
import { packNames, unpackNames } from '../../src/federation/protocol/names.js'
import { FederationStore } from '../../src/federation/store.js'
import { seededRandom } from '../../src/graph/random.js'
import { putJson, write } from '../../src/store/database.js'
import { FORMAT_KEY, FORMAT_VERSION } from '../../src/store/keys.js'
import { openDatabase } from '../../src/store/open.node.js'
import { temporaryFolder } from '../support/temporary.js'

const IMPORTER = fileURLToPath(new URL('../support/import-for-ever.js', import.meta.url))

const newPath = () => join(temporaryFolder(), 'federation')

async function open(path, now = 1000) {
  const opened = await FederationStore.open(path, now)
  onTestFinished(() => opened.store.close())
  return opened
}

const batchOf = (rows) => ({
  names: packNames(rows.flatMap((row) => row.slice(0, 2))),
  values: Float64Array.from(rows, (row) => row[2]),
})

function contentOf({ ratings }) {
  const pairs = [...ratings.batches(ratings.rows())].flatMap(({ names, values }) => {
    const ids = unpackNames(names)
    return [...values].map((value, k) => [`${ids[2 * k]} ${ids[2 * k + 1]}`, value])
  })
  expect(new Map(pairs).size).toBe(pairs.length)
  return new Map(pairs)
}

test('imports, single changes, snapshots and restarts agree with a plain map', async () => {
  const random = seededRandom(1)
  const pick = (count) => Math.floor(random() * count)
  const id = () => ['__proto__', 'é', '名前', '\ufeffx', 'x'.repeat(256), '1', '2', '3'][pick(8)]
  const path = newPath()
  const expected = new Map()
  let { store } = await open(path)
  for (let step = 0; step < 120; step++) {
    const kind = pick(10)
    if (kind < 5) {
      const [author, subject, value] = [id(), id(), kind < 2 ? undefined : random()]
      await store.set(author, subject, value)
      if (value === undefined) expected.delete(`${author} ${subject}`)
      else expected.set(`${author} ${subject}`, value)
      expect(store.ratings.get(author, subject)).toBe(value)
    } else if (kind < 8) {
      const parts = [0, 1].map(() => Array.from({ length: pick(8) }, () => [id(), id(), (pick(7) - 3) * 100.5]))
      const name = store.newImport()
      for (const [part, rows] of parts.entries()) await store.stage(name, part, batchOf(rows))
      if (kind === 7) continue
      const sums = new Map()
      for (const [from, to, value] of parts.flat()) sums.set(`${from} ${to}`, (sums.get(`${from} ${to}`) ?? 0) + value)
      const changed = [...sums].filter(([pair, value]) => expected.get(pair) !== value).length
      expect(await store.commit(name, 2)).toEqual({ changed, repeats: parts.flat().length - sums.size })
      for (const [pair, value] of sums) expected.set(pair, value)
    } else if (kind === 8) await store.replace(store.ratings.rows())
    else {
      await store.close()
      store = (await open(path)).store
    }
    if (step % 3 === 0) expect(contentOf(store)).toEqual(expected)
  }
})

test('an import whose sum overflows changes nothing', async () => {
  const { store } = await open(newPath())
  const huge = ['a', 'b', Number.MAX_VALUE]
  await store.stage('one', 0, batchOf([['a', 'c', 1], huge, huge]))
  await expect(store.commit('one', 1)).rejects.toThrow('"b" by "a" add up to more')
  expect(contentOf(store).size).toBe(0)
})

test('the epoch rises even when the clock goes back, and saved frames replace those before', async () => {
  const path = newPath()
  const first = await open(path, 5000)
  await first.store.saveHeld('b', [Uint8Array.of(1), Uint8Array.of(2)])
  await first.store.saveHeld('b', [Uint8Array.of(3)])
  await first.store.close()
  const second = await open(path, 10)
  expect([first.epoch, second.epoch]).toEqual([5000, 5001])
  expect((await second.store.held('b')).map((frame) => [...frame])).toEqual([[3]])
})

test('a process that is killed amid imports and compactions leaves each import whole or absent', async () => {
  const random = seededRandom(2)
  const path = newPath()
  for (let first = 1, kill = 0; kill < 6; kill++) {
    const child = spawn(process.execPath, [IMPORTER, path, String(first)], { stdio: ['ignore', 'pipe', 'inherit'] })
    onTestFinished(() => void child.kill('SIGKILL'))
    let said = ''
    child.stdout.on('data', (text) => {
      if (said === '') setTimeout(() => child.kill('SIGKILL'), 150 * random())
      said += text
    })
    expect(await once(child, 'close')).toEqual([null, 'SIGKILL'])
    const acknowledged = Number(said.trim().split('\n').at(-1))
    const { store } = await open(path)
    const { values } = store.ratings.rows()
    await store.close()
    expect([values.length, new Set(values).size]).toEqual([12_000, 1])
    expect([acknowledged, acknowledged + 1]).toContain(values[0])
    first = values[0] + 1
  }
})

test('many small imports do not pile up in the log', async () => {
  const path = newPath()
  const { store } = await open(path)
  for (let count = 0; count < 40; count++) {
    const id = store.newImport()
    await store.stage(id, 0, batchOf([['a', `b${count}`, 1]]))
    await store.commit(id, 1)
    await store.compactIfDue()
  }
  await store.close()
  const database = await openDatabase(path)
  const log = await database.keys({ gte: 'log/', lt: 'log0' }).all()
  await database.close()
  expect(log.length).toBeLessThanOrEqual(16)
  expect(contentOf((await open(path)).store).size).toBe(40)
})

async function folderWith(writes) {
  const path = newPath()
  const database = await openDatabase(path)
  await write(database, writes, true)
  await database.close()
  return path
}

const FORMAT_1 = [
  putJson(FORMAT_KEY, 1),
  putJson('epoch', 7000),
  putJson('log/000000000000', { author: 'gone', subject: 'b', value: 1 }),
  putJson('log/000000000001', { import: '7000-0', parts: 1, isSnapshot: true }),
  putJson('log/000000000002', { author: 'a', subject: 'c' }),
  putJson('log/000000000003', { author: 'b', subject: 'a', value: 0.25 }),
  {
    type: 'put',
    key: 'rows/7000-0/000000000000',
    value: Buffer.from('02000000 00000000000004c0 000000000000f03f 0061 01c3a9 0061 0063'.replaceAll(' ', ''), 'hex'),
  },
]

test('format 1 opens', async () => {
  const { store, epoch } = await open(await folderWith(FORMAT_1))
  expect([epoch, Object.fromEntries(contentOf(store))]).toEqual([7001, { 'a é': -2.5, 'b a': 0.25 }])
})

test('a later format, a missing part and a lost folder are refused', async () => {
  const later = await folderWith([putJson(FORMAT_KEY, FORMAT_VERSION + 1)])
  await expect(open(later)).rejects.toMatchObject({ code: 'STORE_VERSION' })
  await expect(open(await folderWith(FORMAT_1.slice(0, -1)))).rejects.toThrow('it has 0 of its 1 parts')
  const path = newPath()
  await (await open(path)).store.close()
  rmSync(path, { recursive: true })
  await expect(open(path)).rejects.toThrow('its files have gone')
})
