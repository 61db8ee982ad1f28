import { expect, test } from 'vitest'
import { seededRandom } from '../../../src/graph/random.js'
import { SOLVERS } from '../../../src/rank/options.js'
import { rank } from '../../../src/rank/rank.js'
import { plainStanding, randomRatings } from '../../support/plain-standing.js'

const DAY_MS = 86_400_000
const named = (prefix, count) => Array.from({ length: count }, (_, i) => `${prefix}${i}`)
const rates = (from, subjects, value) => subjects.map((to) => ({ from, to, value }))

function standings(edges, options = {}) {
  const { scores } = rank(edges, { pretrust: ['p0'], tolerance: 1e-13, ...options })
  return new Map(scores.map(({ id, standing }) => [id, standing]))
}

function largestGap(found, expected) {
  return Math.max(...Array.from(expected, ([id, standing]) => Math.abs(found.get(id) - standing)))
}

function forSeeds(count, check) {
  for (let seed = 1; seed <= count; seed++) {
    const random = seededRandom(seed)
    check(randomRatings(random), random)
  }
}

test('agrees with the plain reference from one id, from weighted hubs, with mu and with a prior', () => {
  forSeeds(25, (edges) => {
    const hubs = { p0: 3, p1: 1, p2: 0.5 }
    expect(largestGap(standings(edges), plainStanding(edges, { p0: 1 }))).toBeLessThan(1e-7)
    const found = standings(edges, { pretrust: hubs, algorithm: 'twostage', mu: 2, prior: 0.01 })
    expect(largestGap(found, plainStanding(edges, hubs, { mu: 2, prior: 0.01 }))).toBeLessThan(1e-7)
  })
})

test('is the same from every solver, and from a warm start', () => {
  const edges = randomRatings(seededRandom(3), 40, 3)
  const pretrust = { p0: 1, p1: 1 }
  const expected = plainStanding(edges, pretrust)
  const start = rank(edges, { pretrust, tolerance: 1e-13 }).scores
  for (const options of [...SOLVERS.map((solver) => ({ solver })), { start }]) {
    const found = standings(edges, { pretrust, tolerance: 1e-10, ...options })
    expect(largestGap(found, expected), options.solver ?? 'warm').toBeLessThan(1e-6)
  }
})

test('agrees with it under a fade', () => {
  forSeeds(15, (undated, random) => {
    // So many ratings are of the last day that it is the newest by any quantile.
    const edges = undated.map((edge) => {
      const age = edge.from === 'p1' ? 0 : Math.floor(300 * random())
      return { ...edge, age, time: (19_000 - age) * DAY_MS }
    })
    const hubs = { p0: 1, p1: 1 }
    const expected = plainStanding(edges, hubs, { fadeOf: ({ age }) => 0.5 ** (age / 90) })
    expect(largestGap(standings(edges, { pretrust: hubs, fadeDays: 90 }), expected)).toBeLessThan(1e-7)
  })
})

test('is within 0.001 of it on a graph that is large enough for the fast solver', () => {
  const edges = randomRatings(seededRandom(1), 1000, 10)
  expect(largestGap(standings(edges), plainStanding(edges, { p0: 1 }))).toBeLessThan(1e-3)
})

test('my own bans hold however many there are', () => {
  forSeeds(20, (edges, random) => {
    const all = [...edges, ...rates('p0', named('spammer', Math.floor(2000 * random())), -random())]
    const found = standings(all)
    const banned = all.filter(({ from, value }) => from === 'p0' && value < 0)
    expect(Math.max(...banned.map(({ to }) => found.get(to)))).toBeLessThanOrEqual(-0.9)
  })
})

test.each([{}, { fadeDays: 30 }])('neither the banned nor the unreached change any standing, with %o', (options) => {
  forSeeds(20, (undated, random) => {
    const others = undated.filter(({ from, to }) => from !== 'p1' && !(from === 'p0' && to === 'p1'))
    const edges = [...others, ...rates('p0', ['p1'], -1)].map((edge) => ({ ...edge, time: 99 * random() * DAY_MS }))
    const ofBanned = [...rates('p1', named('puppet', 50), 5), ...undated.filter(({ from }) => from === 'p1')]
    const ofStrangers = [...named('puppet', 50), ...named('stranger', 50)].flatMap((from) =>
      rates(from, [`p${Math.floor(25 * random())}`], random() - 0.5),
    )
    const added = [...ofBanned, ...ofStrangers].map((edge) => ({ ...edge, time: 9000 * DAY_MS }))
    const found = standings([...edges, ...added], options)
    expect(largestGap(found, standings(edges, options))).toBeLessThan(1e-9)
    expect(found.get('puppet0')).toBe(0)
  })
})

test('1,000 puppets lift and cancel no more trust than a link farm can hold', () => {
  const prior = 1e-3
  const puppets = named('puppet', 1000)
  forSeeds(5, (signed, random) => {
    const honest = [...signed.map((edge) => ({ ...edge, value: Math.abs(edge.value) })), ...rates('p0', ['evil'], 1)]
    const victims = named('p', 25).slice(1)
    const farm = [
      ...rates('evil', puppets, 1),
      ...puppets.flatMap((puppet) => [
        ...rates(puppet, ['evil'], 1),
        ...rates(puppet, [victims[Math.floor(24 * random())]], -1),
      ]),
    ]
    const alone = rank(honest, { pretrust: ['p0'], raw: true }).scores.find(({ id }) => id === 'evil').score
    const cap = alone / (1 - 0.85)
    const { scores } = rank([...honest, ...farm], { pretrust: ['p0'], raw: true, prior })
    // With no complaint, a standing of s takes a trust of prior × s / (1 - s).
    const ofFarm = scores.filter(({ id }) => id === 'evil' || id.startsWith('puppet'))
    const lifted = ofFarm.reduce((sum, { standing }) => sum + (prior * standing) / (1 - standing), 0)
    expect(lifted).toBeGreaterThan(alone)
    expect(lifted).toBeLessThanOrEqual(cap * (1 + 1e-6))
    const sunk = scores.filter(({ standing }) => standing < 0)
    expect(sunk.reduce((sum, { score }) => sum + score, 0)).toBeLessThanOrEqual(cap)
  })
})

test('with no negative ratings it is the formula of shares, and with them only standing differs', () => {
  forSeeds(10, (edges) => {
    const positive = edges.filter(({ value }) => value > 0)
    expect(standings(positive, { pretrust: ['p1'] })).toEqual(
      standings(positive, { pretrust: ['p1'], standing: 'shares' }),
    )
    const [weighted, shares] = ['weighted', 'shares'].map((standing) => {
      const { scores, errorBound } = rank(edges, { pretrust: ['p0'], standing })
      return [errorBound, scores.map(({ id, score, distrust }) => [id, score, distrust])]
    })
    expect(weighted).toEqual(shares)
  })
})
