import { expect, onTestFinished, test } from 'vitest'
import { packNames, unpackNames } from '../../src/exchange/federation/names.js'
import { seededRandom } from '../../src/graph/random.js'
import { FederationStore } from '../../src/store/federation.js'
import { temporaryFolder } from '../support/temporary.js'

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
  const path = temporaryFolder()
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
  const { store } = await open(temporaryFolder())
  const huge = ['a', 'b', Number.MAX_VALUE]
  await store.stage('one', 0, batchOf([['a', 'c', 1], huge, huge]))
  await expect(store.commit('one', 1)).rejects.toThrow('"b" by "a" add up to more')
  expect(contentOf(store).size).toBe(0)
})

test('the epoch rises even when the clock goes back, and saved frames replace those before', async () => {
  const path = temporaryFolder()
  const first = await open(path, 5000)
  await first.store.saveHeld('b', [Uint8Array.of(1), Uint8Array.of(2)])
  await first.store.saveHeld('b', [Uint8Array.of(3)])
  await first.store.close()
  const second = await open(path, 10)
  expect([first.epoch, second.epoch]).toEqual([5000, 5001])
  expect((await second.store.held('b')).map((frame) => [...frame])).toEqual([[3]])
})
