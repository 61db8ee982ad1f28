import { expect, test } from 'vitest'
import { seededRandom } from '../../../src/graph/random.js'
import { Scores } from '../../../src/protocol/solver/scores.js'
import { Solver } from '../../../src/protocol/solver/solver.js'
import { toSettings } from '../../../src/service/settings.js'
import { Keyring } from '../../../src/sim/identity.js'
import { plainStanding, randomRatings } from '../../support/plain-standing.js'

const DAY_MS = 86_400_000
const TODAY = 20_000
const keyring = new Keyring(0)
const peer = (name) => keyring.signerOf(name).id
const [me, a, b, bad] = ['p0', 'a', 'b', 'bad'].map(peer)
const sum = (parts) => parts.reduce((total, { amount }) => total + amount, 0)

function statement(author, ratings, dates = {}) {
  const content = { subjects: Object.keys(ratings), values: Float64Array.from(Object.values(ratings)), ...dates }
  return { kind: 'statement', author, availability: 'live', content }
}

function solverOf(changes, init = {}) {
  const solver = new Solver(toSettings(me, { mode: 'full', ...init }))
  solver.solve({ topic: 'default', reset: true, changes, extraRoots: [], draft: false, now: TODAY * DAY_MS })
  return solver
}

const viewOf = (solver, start = { [me]: 1 }, prior = undefined) =>
  new Scores(solver.view(new Map(Object.entries(start))), solver.index, prior)
const evidenceOf = (solver, subject, start = { [me]: 1 }) =>
  solver.evidenceOf({ subject, weights: new Map(Object.entries(start)) })

test.each([
  [{}, { [me]: 1 }],
  [
    { mu: 2, prior: 0.01, pretrust: [peer('p1')] },
    { [me]: 0.75, [peer('p1')]: 0.25 },
  ],
  [{ fadeDays: 90 }, { [me]: 1 }],
])('agrees with the plain reference, and the evidence adds up, with %j', (init, start) => {
  for (let seed = 1; seed <= 8; seed++) {
    const random = seededRandom(seed)
    // Five of the subjects are not peers, and rate no one.
    const idOf = (name) => (/^p2\d/.test(name) ? name : peer(name))
    const edges = randomRatings(random)
      .filter(({ from }) => idOf(from) !== from)
      .map(({ from, to, value }) => ({
        from: idOf(from),
        to: idOf(to),
        value,
        age: from === 'p0' ? 0 : Math.floor(300 * random()),
      }))
    const changes = [...new Set(edges.map(({ from }) => from))].map((author) => {
      const own = edges.filter(({ from }) => from === author)
      const days = Int32Array.from(own, ({ age }) => TODAY - age)
      return statement(author, Object.fromEntries(own.map(({ to, value }) => [to, value])), { days })
    })
    const solver = solverOf(changes, init)
    const view = viewOf(solver, start, init.prior)
    const fadeOf = ({ age }) => (init.fadeDays ? 0.5 ** (age / init.fadeDays) : 1)
    for (const [id, expected] of plainStanding(edges, start, { ...init, fadeOf })) {
      expect(view.standingOf(id)).toBeCloseTo(expected, 7)
      const { trust, distrust, prior, vouchers, complainers, lostSay, ...rest } = evidenceOf(solver, id, start)
      expect(rest.start + sum(vouchers)).toBeCloseTo(trust, 10)
      expect(sum(complainers)).toBeCloseTo(distrust, 10)
      expect((trust - distrust) / (trust + distrust + prior)).toBeCloseTo(expected, 7)
      for (const muted of lostSay) expect(muted.say).toBeCloseTo(Math.max(0, 1 - muted.distrust / muted.trust), 10)
    }
  }
})

test('the evidence names who has lost their say, and why', () => {
  const others = [statement(a, { [bad]: 1, shop: 1 }), statement(b, { [bad]: -1 }), statement(bad, { shop: -1 })]
  expect(evidenceOf(solverOf([statement(me, { [a]: 1, [b]: 1 }), ...others]), 'shop')).toMatchObject({
    vouchers: [{ id: a, say: 1, indirect: false }],
    complainers: [],
    lostSay: [{ id: bad, say: 0, banned: false, complainers: [b] }],
  })
  const banning = solverOf([statement(me, { [a]: 1, [bad]: -1 }), ...others])
  expect(evidenceOf(banning, 'shop').lostSay).toMatchObject([{ id: bad, say: 0, banned: true, complainers: [me] }])
  expect(evidenceOf(banning, bad)).toMatchObject({ banned: true, trust: 0, complainers: [{ id: me }] })
  expect(evidenceOf(banning, 'stranger')).toMatchObject({ trust: 0, distrust: 0, vouchers: [] })
})

test("a fragment's entries stand in for ratings, and go when its author loses its say", () => {
  const column = (position, value) => ({ positions: Uint32Array.of(position), values: Float64Array.of(value) })
  const content = {
    subjects: [bad, 'shop', 'scam', 'far', b],
    trust: Float64Array.of(0.15, 0.05, 0, 0.02, 0),
    distrust: column(2, 0.1),
    ends: column(4, 0.3),
    unresolved: 0,
    error: 0,
  }
  const held = [{ kind: 'fragment', author: bad, availability: 'live', content }, statement(a, { [bad]: 1 })]
  const trusting = [statement(me, { [a]: 1 }), ...held]
  const [weighted, shares] = ['weighted', 'shares'].map((standing) => viewOf(solverOf(trusting, { standing })))
  for (const id of [bad, 'shop', 'scam', b]) expect(weighted.standingOf(id)).toBeCloseTo(shares.standingOf(id), 10)
  expect(weighted.standingOf('scam')).toBeLessThan(-0.5)
  expect(evidenceOf(solverOf(trusting), 'scam').complainers).toMatchObject([{ id: bad, indirect: true }])

  const banning = viewOf(solverOf([statement(me, { [a]: 1, [bad]: -1 }), ...held]))
  expect(['shop', 'scam', b].map((id) => banning.standingOf(id))).toEqual([0, 0, 0])
})

test('a date in the future counts as now, and an undated rating as of its signing', () => {
  const shopWith = (dates) => {
    const today = { signedAt: TODAY * DAY_MS }
    const changes = [statement(me, { [a]: 1, [b]: 1 }, today), statement(a, { shop: 1 }, today)]
    return viewOf(solverOf([...changes, statement(b, { shop: -1 }, dates)], { fadeDays: 30 })).standingOf('shop')
  }
  expect(shopWith({ days: Int32Array.of(TODAY + 9000) })).toBe(shopWith({ days: Int32Array.of(TODAY) }))
  expect(shopWith({ signedAt: (TODAY - 300) * DAY_MS })).toBe(shopWith({ days: Int32Array.of(TODAY - 300) }))
  expect(shopWith({ signedAt: (TODAY - 300) * DAY_MS })).toBeGreaterThan(0.8)
})

test('a view differs from the last when only a standing has moved', () => {
  const solver = solverOf([statement(me, { [a]: 1 }), statement(a, { x: 10, y: 10, cafe: -10 })])
  const before = viewOf(solver)
  expect(viewOf(solver).differsFrom(before, 1e-4)).toBe(false)
  solver.solve({ changes: [statement(a, { x: 10, y: 10, cafe: -0.1 })], extraRoots: [] })
  const after = viewOf(solver)
  expect([after.raw.trust, after.raw.distrust]).toEqual([before.raw.trust, before.raw.distrust])
  expect(after.differsFrom(before, 1e-4)).toBe(true)
})
