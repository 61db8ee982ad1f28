import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { Store } from '../../../src/store/store.js'
import { requireData } from '../../support/data.js'
import { distanceFrom, exactView } from '../../support/exact-views.js'
import { signEveryone, stockStore } from '../../support/holder.js'
import { readPublicRatings } from '../../support/public-ratings.js'
import { startService, untilSettled } from '../../support/service.js'
import { temporaryFolder } from '../../support/temporary.js'

async function startHolder(statements, init) {
  const path = join(temporaryFolder(), 'store')
  await stockStore(path, statements)
  return startService({ ...init, mode: 'full', path })
}

test("a full node that fetches Bitcoin OTC's statements over TCP matches the reference", async (context) => {
  const { ids, statements } = signEveryone(readPublicRatings(requireData(context, 'soc-sign-bitcoinotc.csv.gz')))
  const init = { mode: 'full', pretrust: ['1', '7', '35', '1810', '2642'].map((hub) => ids.get(hub)), tolerance: 1e-8 }
  const [holder, node] = await Promise.all([startHolder(statements, init), startService(init)])
  await node.connect(holder.address)
  await expect
    .poll(async () => (await node.scores({ view: 'global', top: 0 })).converged, { timeout: 100_000 })
    .toBe(true)

  const rows = readFileSync(requireData(context, 'expected/bitcoin-otc.csv'), 'utf8').trim().split('\n').slice(1)
  const cells = rows.map((row) => row.split(','))
  const expected = (column) => ({ score: new Map(cells.map((row) => [ids.get(row[0]), Number(row[column])])) })
  expect(distanceFrom(expected(2), (await node.scores({ view: 'global' })).scores)).toBeLessThan(1e-8)
  await expect.poll(async () => (await node.scores({ pretrust: [ids.get('13')], top: 0 })).converged).toBe(true)
  expect(distanceFrom(expected(3), (await node.scores({ pretrust: [ids.get('13')] })).scores)).toBeLessThan(1e-8)
})

async function storedAuthors({ libp2p, path }) {
  await libp2p.stop()
  const store = await Store.open(path, expect.unreachable)
  const records = await store.loadRecords()
  await store.close()
  return records.flatMap(({ author }) => (author === libp2p.peerId.toString() ? [] : [author])).toSorted()
}

test('a full node spends its budget on the heaviest authors, and evicts those that no mass reaches', async () => {
  const given = { a: { a1: 9, a2: 1 }, a1: { a3: 1 }, a3: { a: 1 }, b: { b1: 1 } }
  const edges = Object.entries(given).flatMap(([from, list]) =>
    Object.entries(list).map(([to, value]) => ({ from, to, value })),
  )
  const { ids, statements } = signEveryone(edges)
  const idsOf = (...names) => names.map((name) => ids.get(name)).toSorted()
  const holder = await startHolder(statements, { pretrust: idsOf('a', 'b') })
  const node = await startService({ mode: 'full', maxStatements: 3 })
  await node.connect(holder.address)
  await node.rate(ids.get('a'), 1)
  const ratings = new Map(statements.map((s) => [s.author, new Map(s.subjects.map((id, k) => [id, s.values[k]]))]))
  const exact = exactView(ratings.set(node.id, new Map([[ids.get('a'), 1]])), [[node.id, 1]])
  await expect.poll(async () => (await node.scores()).errorBound).toBeLessThan(0.5)
  await untilSettled(node)
  const { scores, errorBound, converged } = await node.scores()
  expect(converged).toBe(false)
  expect(distanceFrom(exact, scores)).toBeLessThanOrEqual(errorBound)
  expect(await storedAuthors(node)).toEqual(idsOf('a', 'a1', 'a3'))

  const again = await node.restart()
  await again.rateMany([
    { subject: ids.get('a'), value: 0 },
    { subject: ids.get('b'), value: 1 },
  ])
  await expect.poll(async () => (await again.scores()).converged).toBe(true)
  await untilSettled(again)
  expect(await storedAuthors(again)).toEqual(idsOf('b', 'b1'))
})

test('10,000 fake identities that no one trusts change no score and take no storage', async () => {
  const honest = ['hub>a', 'hub>b', 'a>b', 'b>c', 'c>hub'].map((pair) => pair.split('>'))
  const fakes = Array.from({ length: 10_000 }, (_, k) => [
    ['boss', `fake${k}`],
    [`fake${k}`, 'boss'],
    [`fake${k}`, 'c'],
  ])
  const { ids, statements } = signEveryone([...honest, ...fakes.flat()].map(([from, to]) => ({ from, to, value: 1 })))
  const genuine = ['hub', 'a', 'b', 'c'].map((name) => ids.get(name))
  const init = { mode: 'full', pretrust: [ids.get('hub')] }
  const [plain, node] = await Promise.all([startHolder(statements.slice(0, 4), init), startService(init)])
  // This holder follows the fakes' leader, so it offers all of their statements and names them as raters.
  const holder = await startHolder(statements, { pretrust: [ids.get('hub'), ids.get('boss')] })
  expect((await holder.status()).topics[0].statements).toBeGreaterThan(10_000)
  await node.connect(holder.address)
  await expect.poll(async () => (await node.scores({ view: 'global' })).converged).toBe(true)
  await node.explain(ids.get('c'), { view: 'global' })
  await node.prove(ids.get('c'))
  await node.scores({ boundary: 'global' })
  await untilSettled(node)
  const { scores } = await plain.scores({ view: 'global' })
  const before = { score: new Map(scores.map(({ id, score }) => [id, score])) }
  expect(distanceFrom(before, (await node.scores({ view: 'global' })).scores)).toBeLessThan(1e-12)

  const light = await startService({ pretrust: init.pretrust })
  await light.connect(holder.address)
  await expect.poll(async () => (await light.scores({ view: 'global' })).converged).toBe(true)
  expect((await light.explain(ids.get('c'), { view: 'global' })).raters.contributions).toHaveLength(1)
  for (const peer of [node, light]) expect(await storedAuthors(peer)).toEqual(genuine.toSorted())
})
