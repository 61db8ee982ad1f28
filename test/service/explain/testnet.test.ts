import { afterAll, beforeAll, expect, test } from 'vitest'
import { type TrustmeshNode, verifyProof } from '../../../src/index.js'
import { l1Distance } from '../../../src/rank/evaluation/index.js'
import { createTestnet, type Testnet } from '../../../src/sim/index.js'
import { denseRaw, startAt } from '../../support/dense-boundary.js'

const HONEST = 'me>a me>b a>b a>c b>d c>e d>e e>f f>a f>hub hub>a hub>d d>me c!f me!troll b>troll e>spam'
const FARM = 'spam>f1 f1>f2 f2>f3 f3>f4 f4>f1 f4>spam f2!e'
const edges = `${HONEST} ${FARM}`.split(' ').map((pair, k) => {
  const [from, to] = pair.split(/[>!]/)
  return { from, to, value: (pair.includes('!') ? -1 : 1) * (1 + (k % 3)) }
})
const ratings = { ids: [...new Set(edges.flatMap(({ from, to }) => [from, to]))], edges }
const sum = (parts, kind) => parts.reduce((total, part) => total + part[kind], 0)

let testnet: Testnet
let me: TrustmeshNode
const idOf = (name) => testnet.node(name).id
const nameOf = (id) => testnet.peers.find(({ node }) => node.id === id).name

beforeAll(async () => {
  testnet = await createTestnet({ ratings: edges, pretrust: ['hub'], tolerance: 1e-4 })
  await testnet.settle()
  me = testnet.node('me')
}, 120_000)
afterAll(() => testnet?.stop())

function boundaryOf(kind) {
  if (kind === 'zero') return new Map()
  const personal = denseRaw(ratings, startAt('me'))
  return denseRaw(ratings, kind === 'global' ? startAt('hub') : new Map(['a', 'b'].map((id) => [id, personal.get(id)])))
}

async function checkAgainstDense(options, given = {}) {
  const view = await me.scores({ view: 'local', ...options })
  const interior = view.interior.map(nameOf)
  const [boundary, pins] = [boundaryOf(options.boundary), new Map(Object.entries({ troll: 0, ...given }))]
  const outside = ratings.ids.filter((id) => !interior.includes(id))
  const fixed = new Map(outside.map((id) => [id, pins.get(id) ?? boundary.get(id) ?? 0]))
  const scores = view.scores.map((entry) => ({ ...entry, id: nameOf(entry.id) }))
  expect(l1Distance(scores, denseRaw(ratings, startAt('me'), { fixed }))).toBeLessThanOrEqual(view.errorBound)
  expect(view.errorBound).toBeLessThan(0.01)
  return { interior, of: Object.fromEntries(scores.map(({ id, score }) => [id, score])) }
}

test.each(['friends', 'global', 'zero'])('the local view with the %s boundary is the dense one', async (boundary) => {
  expect((await checkAgainstDense({ boundary })).interior.toSorted()).toEqual(['a', 'b', 'c', 'd', 'me'])
  expect((await checkAgainstDense({ boundary, radius: 1 })).interior.toSorted()).toEqual(['a', 'b', 'me'])
})

test('a sampled boundary gives distant subjects a value', async () => {
  const { score, errorBound } = await me.score(idOf('e'), { boundary: 'sample' })
  expect(score).toBeGreaterThan(errorBound)
})

test("a pinned spammer's farm drops to zero, a cap shrinks it, and unpinning brings it back", async () => {
  const farmIn = ({ of }) => ['f1', 'f2', 'f3', 'f4'].map((id) => of[id] ?? 0)
  const before = await checkAgainstDense({})
  expect(Math.min(...farmIn(before))).toBeGreaterThan(0.01)
  await me.pin(idOf('spam'), 0)
  expect(farmIn(await checkAgainstDense({}, { spam: 0 }))).toEqual([0, 0, 0, 0])
  expect(await me.explain(idOf('spam'), { view: 'local' })).toMatchObject({ score: 0, pin: { value: 0, cap: false } })

  const cap = before.of.spam / 10
  await me.pin(idOf('spam'), cap, { cap: true })
  expect((await checkAgainstDense({}, { spam: cap })).of.f1).toBeCloseTo(before.of.f1 / 10, 3)
  expect(await me.unpin(idOf('spam'))).toBe(true)
  expect((await checkAgainstDense({})).of.f1).toBeCloseTo(before.of.f1, 3)
})

test.each(['personal', 'global', 'local'])('explanations in the %s view add up', async (view) => {
  for (const name of ['e', 'f', 'f3', 'me', 'troll']) {
    const explanation = await me.explain(idOf(name), { view })
    const { score, distrust } = await me.score(idOf(name), { view })
    expect(explanation).toMatchObject({ score: expect.closeTo(score, 3), distrust: expect.closeTo(distrust, 3) })
    for (const { contributions, unattributed } of [explanation.through, explanation.raters]) {
      expect(sum([...contributions, unattributed], 'trust')).toBeCloseTo(explanation.score, 12)
      expect(sum([...contributions, unattributed], 'distrust')).toBeCloseTo(explanation.distrust, 12)
      if (view !== 'local') expect(Math.abs(unattributed.trust) + Math.abs(unattributed.distrust)).toBeLessThan(1e-3)
    }
  }
})

test('an explanation names trustees, raters and paths', async () => {
  const { through, raters, paths } = await me.explain(idOf('f'))
  expect(through.contributions.map(({ id }) => nameOf(id)).toSorted()).toEqual(['a', 'b'])
  expect(raters.contributions.map(({ id }) => nameOf(id)).toSorted()).toEqual(['c', 'e'])
  expect(paths.trust[0].ids.map(nameOf)).toEqual(['me', 'b', 'd', 'e', 'f'])
  expect(paths.distrust[0].ids.map(nameOf)).toEqual(['me', 'a', 'c', 'f'])
})

test('with room for every statement, a proof shows the whole raw score and no more', async () => {
  for (const start of ['hub', 'me']) {
    const exact = denseRaw(ratings, startAt(start))
    const pretrust = [idOf(start)]
    for (const name of ['e', 'f4']) {
      const { proof, atLeast } = await me.prove(idOf(name), start === 'hub' ? {} : { pretrust })
      expect(verifyProof(JSON.stringify(proof), { pretrust })).toMatchObject({ subject: idOf(name), atLeast })
      expect(atLeast).toBeLessThanOrEqual(exact.get(name))
      expect(atLeast).toBeGreaterThan(0.99 * exact.get(name))
      const small = await me.prove(idOf(name), { pretrust, maxStatements: 4 })
      expect(small.statements).toBeLessThanOrEqual(4)
      expect(small.atLeast).toBeLessThan(atLeast)
    }
  }
})

test('a connected peer gives its own proof', async () => {
  await me.connect(testnet.node('f').addresses[0])
  const { subject, atLeast } = await me.requestProof(idOf('f'))
  expect(subject).toBe(idOf('f'))
  expect(atLeast / denseRaw(ratings, startAt('hub')).get('f')).toBeCloseTo(1, 2)
})
