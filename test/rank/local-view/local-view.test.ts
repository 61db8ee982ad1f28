import { expect, test } from 'vitest'
import { seededRandom } from '../../../src/graph/random.js'
import { l1Distance } from '../../../src/rank/evaluation/index.js'
import { explainByRater } from '../../../src/rank/explain/explain.js'
import { localView } from '../../../src/rank/local-view/local-view.js'
import { sampleByWeight } from '../../../src/rank/local-view/sample.js'
import { denseDistrust, denseRaw, denseVector, randomRatings, startAt } from '../../support/dense-boundary.js'
import { networkOf } from '../../support/searches.js'

const SELF = 'n0'
const HUBS = new Map(Object.entries({ n7: 0.5, n13: 0.5 }))
const mapOf = (record) => new Map(Object.entries(record))
const ratedBy = ({ edges }, authors, sign) =>
  edges.filter(({ from, to, value }) => authors.includes(from) && from !== to && sign * value > 0).map(({ to }) => to)

/** Capped solutions are the least of the linear ones in which some of the capped sit at their caps. */
function solveDensely(ratings, { interior, pins, caps, boundary, model }) {
  const fixed = new Map(pins)
  for (const id of ratings.ids) {
    if (!interior.includes(id) && !pins.has(id)) fixed.set(id, Math.min(boundary.get(id) ?? 0, caps.get(id) ?? 1))
  }
  const subsets = [...caps]
    .filter(([id]) => interior.includes(id))
    .reduce((all, cap) => all.flatMap((some) => [some, [...some, cap]]), [[]])
  const solutions = subsets.map((held) =>
    denseRaw(ratings, startAt(SELF), { ...model, fixed: new Map([...fixed, ...held]) }),
  )
  return new Map(ratings.ids.map((id) => [id, Math.min(...solutions.map((solution) => solution.get(id)))]))
}

function randomCase(seed, kind, { noise = 0, loss = 0, unindexed = 0, ...limits } = {}) {
  const ratings = randomRatings(seed, 24, { degree: 2.5 })
  const { ids, random } = ratings
  const model = { damping: 0.5 + 0.4 * random(), mu: seed % 3 === 0 ? 2 : 0 }
  const pick = () => ids[1 + Math.floor(random() * 23)]
  const own = new Map([
    [pick(), 2 * random() - 1],
    [pick(), 0],
  ])
  const caps = new Map([
    ['n1', 0.05 * random()],
    [pick(), 0.01 * random()],
    [pick(), 0.01 * random()],
  ])
  const pins = new Map([...ratedBy(ratings, [SELF], -1).map((id) => [id, 0]), ...own])
  const trustees = ratedBy(ratings, [SELF], 1)
  const interior = [...new Set([SELF, ...trustees, ...ratedBy(ratings, trustees, 1)])].filter((id) => !pins.has(id))

  const exact = denseRaw(ratings, startAt(SELF), model)
  const personal = denseVector(ratings, startAt(SELF), model, noise)
  const other = randomRatings(seed + 1000, 24)
  const advisers = new Map([...personal.trust].filter(([id]) => id !== SELF && (pins.get(id) ?? 1) > 0))
  const boundary = {
    zero: () => new Map(),
    friends: () => denseRaw(ratings, new Map(trustees.map((id) => [id, exact.get(id)])), model),
    global: () => denseRaw(ratings, HUBS, model),
    sample: () => denseRaw(ratings, advisers.size > 0 ? sampleByWeight(advisers, 16, seededRandom(seed)) : HUBS, model),
    topic: () => denseRaw(other, startAt(SELF)),
  }[kind]()

  const [lost, hidden] = [loss, unindexed].map((share) => new Set(ids.filter((id) => id !== SELF && random() < share)))
  const view = networkOf(ratings.edges, {
    model,
    hasList: (id) => !lost.has(id),
    isIndexed: (id) => !hidden.has(id),
    vectorFrom: (start) => denseVector(ratings, start, model, noise),
  }).run((sources) =>
    localView(sources, {
      self: SELF,
      personal,
      global: { start: HUBS, vector: denseVector(ratings, HUBS, model, noise) },
      boundary: kind === 'topic' ? denseVector(other, startAt(SELF), {}, noise) : kind,
      pins: own,
      caps,
      seed,
      tolerance: 1e-12,
      ...limits,
    }),
  )
  const solve = (inside) => solveDensely(ratings, { interior: inside, pins, caps, boundary, model })
  return { ratings, view, interior, solve, canSample: advisers.size > 0 }
}

const KINDS = ['friends', 'global', 'zero', 'sample', 'topic']

test.each(KINDS)('with every list to be had, the %s boundary gives the dense solution', (kind) => {
  const bounds = []
  for (let seed = 0; seed < 25; seed++) {
    const { ratings, view, interior, solve, canSample } = randomCase(seed, kind, { unindexed: seed % 2 })
    if (kind === 'sample' && !canSample) continue
    const exact = solve(interior)
    expect(view.interior.toSorted()).toEqual(interior.toSorted())
    expect(l1Distance(view.scores, exact)).toBeLessThan(view.errorBound)
    if (kind !== 'topic') {
      expect(l1Distance(view.vector.distrust, denseDistrust(ratings, exact))).toBeLessThan(view.errorBound)
    }
    bounds.push(view.errorBound)
  }
  expect(bounds.filter((bound) => bound < 1e-9).length).toBeGreaterThan(20)
})

test.each(KINDS)('the bound stays true for the %s boundary when lists are lost and vectors are rough', (kind) => {
  for (let seed = 0; seed < 60; seed++) {
    const faults = [
      { noise: 0.02 },
      { loss: 0.1 },
      { unindexed: 0.5, maxStatements: 2 },
      { noise: 0.01, loss: 0.3, maxSize: 4, pinRadius: 8 },
    ]
    const { view, solve, canSample } = randomCase(seed, kind, faults[seed % 4])
    if (kind !== 'sample' || canSample)
      expect(l1Distance(view.scores, solve(view.interior))).toBeLessThan(view.errorBound)
  }
})

/** `pairs` is like 'me>a a>b', with `!` in place of `>` for a negative rating. */
function viewOf(pairs, options = {}, network = {}) {
  const edges = pairs.split(' ').map((pair) => {
    const [from, to] = pair.split(/[>!]/)
    return { from, to, value: pair.includes('!') ? -1 : 1 }
  })
  const ratings = {
    ids: [...new Set(['me', ...edges.flatMap(({ from, to }) => [from, to])])],
    edges,
    random: seededRandom(1),
  }
  const vectorOf = (id) => denseVector(ratings, startAt(id))
  const { run } = networkOf(edges, { vectorFrom: (start) => denseVector(ratings, start), ...network })
  const global = ratings.ids.includes('hub') ? { start: startAt('hub'), vector: vectorOf('hub') } : undefined
  const view = run((sources) => localView(sources, { self: 'me', personal: vectorOf('me'), global, ...options }))
  return { ...view, run, vectorOf, of: Object.fromEntries(view.scores.map((entry) => [entry.id, entry])) }
}

const FARM = 'me>spam me>a a>b b>c c>a spam>f1 spam>f2 f1>f2 f2>f1 f1>spam f2!b'

test('with my own vector as the boundary, the result is that vector', () => {
  const personal = viewOf(FARM).vectorOf('me')
  expect(l1Distance(viewOf(FARM, { boundary: personal, radius: 1 }).scores, personal.trust)).toBeLessThan(1e-11)
})

test("a pinned spammer's farm drops to zero, and its distrust with it", () => {
  const before = viewOf(FARM)
  expect(before.of.f1.score).toBeGreaterThan(0.05)
  expect(before.of.b.distrust).toBeGreaterThan(0.05)
  const { of, rounds } = viewOf(FARM, { pins: mapOf({ spam: 0 }) })
  expect([of.spam.score, of.f1.score, of.f2.score, of.f1.standing, of.b.distrust]).toEqual([0, 0, 0, 0, 0])
  expect(rounds).toBeLessThanOrEqual(6)
})

test('a farm beyond the radius feels the pin only with a radius around pins', () => {
  const options = { radius: 1, pins: mapOf({ spam: 0 }) }
  expect(viewOf(FARM, options).of.f1.score).toBeGreaterThan(0.05)
  expect(viewOf(FARM, { ...options, pinRadius: 1 }).of.f1.score).toBe(0)
})

test('a pin empties a deep, tangled farm, and leaves out those whom the spammer merely praises', () => {
  for (let seed = 0; seed < 20; seed++) {
    const random = seededRandom(seed)
    const pick = (below) => `f${Math.floor(random() * below)}`
    const farm = Array.from({ length: 30 }, (_, k) => `f${k}`)
    const pairs = farm.flatMap((id, k) => [`${k === 0 ? 'spam' : pick(k)}>${id}`, `${id}>${pick(30)}`, `${id}>spam`])
    const honest = 'me>a a>b b>c c>d d>a d>e e>g g>x g>y g>z g>w g>v g>u g>spam spam>c'
    const { of, interior } = viewOf([...new Set([honest, ...pairs])].join(' '), {
      pins: mapOf({ spam: 0 }),
      pinRadius: 64,
    })
    expect(farm.map((id) => of[id].score)).toEqual(farm.map(() => 0))
    expect(interior.filter((id) => !farm.includes(id)).toSorted()).toEqual(['a', 'b', 'me'])
  }
})

test('within the cover, other peers see the same requests whoever is pinned', () => {
  const toldWith = (pins) => viewOf(FARM, { radius: 1, pinRadius: 64, cover: 16, pins: mapOf(pins) }).told
  for (const pins of [{ spam: 0 }, { f1: -1, c: 0.5 }]) expect(toldWith(pins)).toEqual(toldWith({}))
})

test('a negative pin reaches those whom it vouches for, and can be explained', () => {
  const { of, run, vector } = viewOf(FARM, { pins: mapOf({ spam: -1 }) })
  expect(of.f1.standing).toBeLessThan(-0.9)
  expect(of.b.distrust).toBe(0)
  const { contributions, unattributed } = run((sources) =>
    explainByRater(sources, 'f1', { start: startAt('me'), vector }),
  )
  expect(contributions.find(({ id }) => id === 'spam').trust).toBeCloseTo(-0.425, 12)
  expect(unattributed.trust).toBeCloseTo(0, 11)
})

test('a cap limits a subject and its farm, and does nothing where it is not reached', () => {
  const { of } = viewOf('me>a a>b', { caps: mapOf({ a: 0.01, b: 0.5 }) })
  expect(of.a.score).toBe(0.01)
  expect(of.b.score).toBeCloseTo(0.0085, 12)
})

test('an own negative rating pins to 0, unless the operator says otherwise', () => {
  expect(viewOf('me>a me!b a>b').of.b).toMatchObject({ score: 0, standing: expect.closeTo(-1, 1) })
  expect(viewOf('me>a me!b a>b', { pins: mapOf({ b: 0.2 }) }).of.b.score).toBe(0.2)
})

test('the interior keeps those with the highest personal scores', () => {
  expect(viewOf('me>a me>b a>b a>c b>d', { maxSize: 3 }).interior).toEqual(['me', 'b', 'd'])
})

test('a peer with no list goes into the bound, and a subject that cannot rate does not', () => {
  const options = { boundary: 'zero' }
  const unknown = viewOf('me>a', options, { hasList: (id) => id === 'me' })
  expect(unknown).toMatchObject({ missing: ['a'], errorBound: expect.closeTo(0.85 * 0.85, 9) })
  expect(viewOf('me>a', options, { canRate: (id) => id === 'me' }).errorBound).toBeLessThan(1e-11)
})

test('the bound is tight without the lists of those who do not rate the interior', () => {
  const { errorBound, fetched } = viewOf('me>a a>b b>c c>d d>e e>f c>a')
  expect(errorBound).toBeLessThan(1e-10)
  expect([...fetched].sort()).toEqual(['a', 'b', 'c', 'me'])
})

test("a newcomer samples the hubs' view, the same way for the same seed", () => {
  const sampled = (seed) =>
    viewOf('hub>a hub>b a>b b>c c>hub', { boundary: 'sample', seed }, { hasList: (id) => id !== 'me' })
  expect(sampled(1).of.b.standing).toBeGreaterThan(0.9)
  expect(sampled(1).errorBound).toBeLessThan(1e-10)
  expect(sampled(1).scores).toEqual(sampled(1).scores)
  expect(sampled(2).scores).not.toEqual(sampled(1).scores)
})

test('bad options are named', () => {
  expect(() => viewOf('me>a', { pins: mapOf({ a: 2 }) })).toThrow(/pin of "a" must be a finite number from -1 to 1/)
  expect(() => viewOf('me>a', { caps: mapOf({ a: -0.1 }) })).toThrow(/cap of "a"/)
  expect(() => viewOf('me>a', { boundary: 'global' })).toThrow(/needs hubs/)
  expect(() => viewOf('me>a', { boundary: 'all' })).toThrow(/no boundary "all"/)
  expect(() => viewOf('me>a', { radius: 1.5 })).toThrow(/radius must be a whole number/)
})
