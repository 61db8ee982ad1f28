import { expect, test } from 'vitest'
import { rank } from '../../../src/rank/rank.js'

const named = (prefix, count) => Array.from({ length: count }, (_, i) => `${prefix}${i}`)
const rates = (from, subjects, value) => subjects.map((to) => ({ from, to, value }))
const FRIENDS = rates('me', ['a', 'b'], 10)

function standings(edges, options = {}) {
  const { scores } = rank(edges.flat(), { pretrust: ['me'], ...options })
  return Object.fromEntries(scores.map(({ id, standing }) => [id, standing]))
}

test('a hundred bans all hold, though by shares each is faint', () => {
  const edges = [rates('me', ['a'], 1), rates('me', named('spammer', 100), -1)]
  const found = standings(edges)
  for (const id of named('spammer', 100)) expect(found[id]).toBeLessThanOrEqual(-0.9)
  expect(standings(edges, { standing: 'shares' }).spammer0).toBeCloseTo(-0.18, 2)
})

test("a friend's praise does not undo a ban", () => {
  const bans = rates('me', ['thief', ...named('other', 9)], -10)
  const edges = [rates('me', ['a'], 10), bans, rates('a', ['thief'], 5), rates('a', ['x'], 1)]
  expect(standings(edges).thief).toBeLessThanOrEqual(-0.9)
  expect(standings(edges, { standing: 'shares' }).thief).toBeCloseTo(0.68, 2)
})

test.each([
  ['a friend', []],
  ['I too', rates('me', ['bad'], -10)],
])('a peer that %s distrusts neither lifts its puppet nor drags others down', (_, mine) => {
  const bad = [rates('bad', ['puppet'], 1), rates('bad', ['shop', 'a'], -1)]
  const found = standings([FRIENDS, mine, rates('a', ['bad', 'shop'], 1), rates('b', ['bad'], -10), ...bad])
  expect(found.puppet).toBe(0)
  expect(found.shop).toBeGreaterThanOrEqual(0.8)
  expect(found.a).toBeGreaterThanOrEqual(0.8)
})

test('a complaint does not weaken when its author warns of strangers too', () => {
  const edges = [FRIENDS, rates('a', ['thief', 'x'], 1), rates('b', ['thief'], -1)]
  const found = standings([...edges, rates('b', named('stranger', 50), -1)])
  expect(found.thief).toBeLessThan(-0.3)
  expect(found.thief).toBeCloseTo(standings(edges).thief, 9)
  for (const id of named('stranger', 50)) expect(found[id]).toBeLessThan(-0.8)
})

test('a mild complaint does not outweigh warm praise', () => {
  const both = ['a', 'b'].flatMap((friend) => rates(friend, ['shop', 'garage'], 10))
  expect(standings([FRIENDS, both, rates('a', ['cafe'], 10), rates('b', ['cafe'], -0.1)]).cafe).toBeGreaterThan(0.6)
})

test('a troll cancels no more trust than it holds', () => {
  const others = named('other', 200)
  const praise = [rates('a', [...others, 'troll'], 1), rates('b', others, 1)]
  const found = standings([FRIENDS, ...praise, rates('troll', others, -1)])
  for (const id of others) expect(found[id]).toBeGreaterThanOrEqual(0.8)
})

test('rating oneself negatively is no ban', () => {
  expect(standings([FRIENDS, rates('me', ['me'], -1)], { algorithm: 'pagerank' }).a).toBeGreaterThan(0.9)
})

test.each([
  { algorithm: 'trustrank', rule: 'dampening' },
  { algorithm: 'trustrank' },
  { algorithm: 'dirichlet', boundary: { x: -0.1 } },
  { algorithm: 'dirichletrank' },
  { algorithm: 'inverse-pagerank' },
  { damping: 1 },
  { solver: 'push' },
])('bans hold with %o', (options) => {
  const edges = [FRIENDS, rates('me', named('spammer', 100), -1), rates('a', ['spammer0', 'x', 'me'], 1)]
  expect(standings(edges, options).spammer0).toBeLessThan(-0.85)
})

const DAY_MS = 86_400_000
const on = (day, edges) => edges.map((edge) => ({ ...edge, time: (19_000 + day) * DAY_MS }))
const MARKET = [on(0, FRIENDS), on(0, rates('a', ['shop'], 1)), on(0, rates('b', ['shop'], 1))]

test('with a fade, a fresh complaint outweighs old praise, and an old ban still holds', () => {
  const edges = [
    ...MARKET,
    on(0, rates('me', ['c'], 10)),
    on(0, rates('me', ['thief'], -1)),
    on(900, rates('c', ['shop'], -1)),
  ]
  expect(standings(edges).shop).toBeGreaterThan(0.2)
  expect(standings(edges, { fadeDays: 90 }).shop).toBeLessThan(-0.9)
  expect(standings(edges, { fadeDays: 90 }).thief).toBeLessThan(-0.9)
  expect(standings(edges, { fadeDays: 90, undirected: true }).shop).toBeLessThan(-0.9)
})

test.each([
  ['in the future', 1e6, 0],
  ['far later than the rest', 900, 30],
])('one date %s does not fade the others', (_, day, others) => {
  const edges = [...MARKET, on(0, rates('a', named('other', others), 1)), on(day, rates('b', ['x'], 1))]
  expect(standings(edges, { fadeDays: 30 }).shop).toBeCloseTo(standings(edges).shop, 9)
})

test('a fade says so where dates are missing, and bad options are refused', () => {
  const options = { pretrust: ['me'], fadeDays: 30 }
  expect(rank(FRIENDS, options).warnings).toEqual(['The ratings have no dates, so the fade has no effect.'])
  expect(rank([...FRIENDS, ...MARKET[1]], options).warnings).toEqual(['Ratings that have no date do not fade: 2 of 3.'])
  expect(() => rank(FRIENDS, { fadeDays: 0 })).toThrow('fadeDays must be a number above 0')
  expect(() => rank(FRIENDS, { fadeDays: 9, standing: 'shares' })).toThrow('A fade needs')
  expect(() => rank(FRIENDS, { neutral: Number.NaN })).toThrow('neutral must be a finite number')
  expect(() => rank([{ from: 'a', to: 'b' }], { neutral: 3 })).toThrow('needs a value')
  expect(() => rank([{ from: 'a', to: 'b', time: 'today' }], options)).toThrow('A time must be')
})

test('neutral is subtracted from each rating before repeats are added up', () => {
  const stars = [rates('me', ['good'], 5), rates('me', ['poor', 'poor'], 2), rates('me', ['fair'], 3)]
  const found = standings(stars, { neutral: 3 })
  expect([found.good > 0.9, found.poor < -0.9, found.fair]).toEqual([true, true, 0])
})
