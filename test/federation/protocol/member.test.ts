import { describe, expect, test } from 'vitest'
import { ALL } from '../../../src/federation/protocol/answers.js'
import { Frame } from '../../../src/federation/protocol/generated/federation.js'
import { FEDERATION_ALGORITHMS } from '../../../src/federation/protocol/terms.js'
import { seededRandom } from '../../../src/graph/random.js'
import { requireData } from '../../support/data.js'
import { distance, federationOf, madeUpEdges, pooled, termsOf } from '../../support/federation.js'
import { readPublicRatings } from '../../support/public-ratings.js'

const edges = madeUpEdges(150, 700, 1)
const hubs = new Map([
  [edges[1].from, 3],
  [edges[9].from, 1],
])
const SEEDS = Number(process.env.FEDERATION_SEEDS ?? 6)

function expectExact(federation, given = edges) {
  expect(federation.run()).toBe(true)
  const exact = pooled(federation.terms, given)
  for (const [self, member] of federation.members.entries()) {
    expect([member.converged, member.settled]).toEqual([true, true])
    if (self > 1) continue
    const result = federation.query(self)
    expect(result).toMatchObject({ converged: true, stale: [], total: result.scores.length })
    expect(result.errorBound).toBeLessThanOrEqual(federation.terms.tolerance)
    expect(distance(result.scores, exact)).toBeLessThanOrEqual(result.errorBound + 1e-13)
    expect(distance(result.scores, exact, 'distrust')).toBeLessThanOrEqual(2 * federation.terms.tolerance)
  }
}

describe.each(FEDERATION_ALGORITHMS)('%s', (algorithm) => {
  test.each(algorithm === 'eigentrust' ? [1, 2, 4, 9] : [3])(
    '%i members find the scores of the pooled ratings, and go quiet',
    (count) => {
      for (const pretrust of [new Map(), hubs]) {
        const terms = termsOf(count, { algorithm, pretrust, mu: 3 })
        const federation = federationOf(terms, edges).startAll()
        expectExact(federation)
        expect(distance(federation.query(0).scores, pooled(terms, edges), 'standing')).toBeLessThan(1e-3)
      }
    },
  )
})

test.each(Array.from({ length: SEEDS }, (_, seed) => seed))(
  'the bound is true throughout loss, repeats, reordering, partitions and restarts (seed %i)',
  (seed) => {
    const random = seededRandom(seed)
    const pick = (count: number) => Math.floor(random() * count)
    const count = 2 + pick(4)
    const given = madeUpEdges(60, 240, seed)
    const pretrust = new Map(seed % 2 ? [] : [[given[1].from, 1]])
    const terms = termsOf(count, { algorithm: FEDERATION_ALGORITHMS[pick(4)], pretrust, mu: 2, tolerance: 1e-6 })
    const exact = pooled(terms, given)
    const federation = federationOf(terms, given, seed, { chunkSubjects: 8, retryMs: 200, patienceMs: 150 })
    federation.faults = { loss: 0.3 * random(), repeats: 0.3 * random(), jitterMs: 300 * random() }
    federation.startAll()
    const everyone = pooled(terms, given).map(({ id }) => id)
    for (let event = 0; event < 30; event++) {
      const member = pick(count)
      const kind = pick(6)
      if (kind === 0) federation.stop(member, { saves: random() < 0.5 })
      else if (kind === 1) federation.partition([member, pick(count)], { silently: random() < 0.5 })
      else if (kind === 2) federation.partition([])
      // Some come back from a backup, with an epoch lower than their last.
      else if (!federation.members[member]) federation.start(member, random() < 0.3 ? { epoch: 1000 - event } : {})
      federation.run(pick(1500))
      const result = federation.query(member, event % 2 ? { top: ALL } : { subjects: everyone })
      if (result) expect(distance(result.scores, exact)).toBeLessThanOrEqual(result.errorBound + 1e-13)
      if (result?.converged) expect(result.errorBound).toBeLessThanOrEqual(terms.tolerance)
    }
    federation.partition([])
    for (const [self, member] of federation.members.entries()) if (!member) federation.start(self)
    // The losses go on: only the questions afterwards are spared them.
    federation.run(30 * 3_600_000)
    federation.faults = {}
    expectExact(federation, given)
  },
)

test('the bound is true at every moment of a run, and no member stops early', () => {
  const terms = termsOf(4, { pretrust: hubs, tolerance: 1e-5 })
  const exact = pooled(terms, edges)
  const federation = federationOf(terms, edges, 3)
  federation.faults = { jitterMs: 40 }
  federation.startAll()
  const bounds = []
  for (let result = federation.query(0); !result.converged; result = federation.query(bounds.length % 4)) {
    expect(distance(result.scores, exact)).toBeLessThanOrEqual(result.errorBound)
    bounds.push(result.errorBound)
    federation.run(5)
  }
  expect(bounds.filter((bound) => bound < 0.1 && bound > 1e-5).length).toBeGreaterThan(5)
})

test('ratings that change under faults end in the right scores', () => {
  const random = seededRandom(5)
  const federation = federationOf(termsOf(3), edges, 5, { retryMs: 100 }).startAll()
  federation.faults = { loss: 0.1, repeats: 0.1, jitterMs: 50 }
  const now = [...edges]
  for (let change = 0; change < 40; change++) {
    const [{ from, to }] = now.splice(Math.floor(random() * now.length), 1)
    federation.rate(from, to, undefined)
    now.push({ from, to: `new${change}`, value: change % 3 ? 2 : -1 })
    federation.rate(from, `new${change}`, now.at(-1).value)
    federation.run(200 * random())
  }
  federation.run()
  federation.faults = {}
  expectExact(federation, now)
})

test('a changed rating starts from where the members were, and shows in the next answer', () => {
  const federation = federationOf(termsOf(4, { tolerance: 1e-4 }), edges).startAll()
  federation.run()
  const cold = federation.rounds
  const { from, to, value } = edges[300]
  federation.rate(from, to, value * 1.01)
  expect(federation.members[federation.ownership.of(from)].converged).toBe(false)
  expectExact(federation, edges.with(300, { from, to, value: value * 1.01 }))
  expect(federation.rounds - cold).toBeLessThan(cold / 2)
})

test('a stream of changes fetches standby copies at a bounded rate, and the last one is current', () => {
  const federation = federationOf(termsOf(2, { tolerance: 1e-3 }), edges, 1, { standbyEntryMs: 200 }).startAll()
  let copies = 0
  federation.onFrame = (frame, from) => from === 0 && Frame.decode(frame).query && copies++
  for (let change = 1; change <= 30; change++) {
    federation.rate('x@b', edges[change].to, change)
    federation.run(1000)
  }
  expect(federation.run()).toBe(true)
  expect(copies).toBeLessThan(10)
  const { scores } = federation.query(0)
  federation.stop(1)
  expect(federation.query(0).scores).toEqual(scores)
})

test('a new subject gets a score, however far below the tolerance', () => {
  const federation = federationOf(termsOf(2, { pretrust: new Map([['x@a', 1]]), tolerance: 0.01 }), [
    { from: 'x@a', to: 'y@a', value: 1 },
  ]).startAll()
  federation.run()
  federation.rate('x@a', 'z@b', 1e-9)
  federation.run()
  expect(federation.query(0, { subjects: ['z@b'] }).scores[0].score).toBeCloseTo(0.85e-9 / 1.85, 12)
})

test('what the pre-trusted cannot reach scores exactly 0, and an empty federation has no scores', () => {
  const chain = ['a@a b@b', 'b@b c@a', 'b@b d@b'].map((pair) => pair.split(' '))
  const given = chain.map(([from, to]) => ({ from, to, value: 1 }))
  const federation = federationOf(termsOf(2, { pretrust: new Map([['c@a', 1]]) }), given).startAll()
  federation.run()
  expect(federation.query(1).scores).toMatchObject([{ id: 'c@a', score: 1 }])
  const empty = federationOf(termsOf(3), []).startAll()
  expect(empty.run()).toBe(true)
  expect(empty.query(0)).toEqual({ scores: [], errorBound: 0, converged: true, total: 0, stale: [] })
})

test('the best few are the head of the whole list, with ties by id', () => {
  const star = Array.from({ length: 40 }, (_, i) => ({ from: 'hub', to: `leaf${i}`, value: 1 }))
  const federation = federationOf(termsOf(1), star).startAll()
  expect(federation.query(0, { top: 3 }).scores.map(({ id }) => id)).toEqual(['leaf0', 'leaf1', 'leaf10'])
  const larger = federationOf(termsOf(4), edges).startAll()
  larger.run()
  expect(larger.query(2, { top: 7 }).scores).toEqual(larger.query(1).scores.slice(0, 7))
})

describe('while a member is away', () => {
  test('the others answer as before, say so, and can restart', () => {
    const federation = federationOf(termsOf(3), edges).startAll()
    federation.run()
    const before = federation.query(0)
    federation.stop(2)
    expect(federation.query(1)).toEqual({ ...before, converged: false, stale: ['c'] })
    federation.stop(0, { saves: true })
    federation.start(0)
    expect(federation.run()).toBe(true)
    const after = federation.query(0)
    expect(after.errorBound).toBeLessThanOrEqual(2)
    expect(distance(after.scores, before.scores)).toBeLessThan(1e-7)
  })

  test('the bound grows by what it has missed, and it catches up', () => {
    const federation = federationOf(termsOf(3), edges).startAll()
    federation.run()
    federation.stop(2)
    const now = [...edges, { from: 'someone@a', to: 'other@c', value: 1 }]
    federation.rate('someone@a', 'other@c', 1)
    expect(federation.run()).toBe(true)
    const { scores, errorBound } = federation.query(0)
    expect(distance(scores, pooled(federation.terms, now))).toBeLessThanOrEqual(errorBound)
    expect(errorBound).toBeLessThan(0.2)
    federation.start(2)
    expectExact(federation, now)
  })

  test('subjects beyond the standby copy are estimated from the flows, within the bound', () => {
    const federation = federationOf(termsOf(3), edges, 1, { standby: 5 }).startAll()
    federation.run()
    const before = federation.query(0).scores
    federation.stop(2)
    expect(federation.query(0, { top: 5 }).errorBound).toBeLessThan(1e-8)
    const lost = before.filter(({ id }) => federation.ownership.of(id) === 2).slice(8, 12)
    const estimate = federation.query(0, { subjects: lost.map(({ id }) => id) })
    expect(estimate.scores.some(({ score }) => score > 0)).toBe(true)
    expect(distance(estimate.scores, lost)).toBeLessThanOrEqual(estimate.errorBound)
    const whole = federation.query(0)
    expect(distance(whole.scores, before)).toBeLessThanOrEqual(whole.errorBound)
  })

  test('one that hangs holds up neither answers nor solving, and is found again', () => {
    const federation = federationOf(termsOf(3), edges).startAll()
    federation.run()
    federation.partition([1], { silently: true })
    expect(federation.query(0, { top: 1 }).stale).toEqual(['b'])
    federation.partition([], { silently: true })
    expectExact(federation)
  })
})

test('members whose terms differ name the difference and send each other nothing else', () => {
  const federation = federationOf(termsOf(2), edges)
  const kinds = new Set()
  federation.onFrame = (frame) => kinds.add(Object.keys(Frame.decode(frame)).at(-1))
  federation.start(0)
  federation.start(1, { terms: termsOf(2, { damping: 0.8 }) })
  expect(federation.run()).toBe(true)
  expect(federation.members[0].remotes.get(1).link.differences).toEqual(['"damping" is "0.8" there and "0.85" here'])
  expect([...kinds]).toEqual(['hello'])
  expect(federation.query(0)).toMatchObject({ errorBound: 2, converged: false, stale: ['b'] })
  federation.stop(1)
  federation.start(1)
  expectExact(federation)
})

test('the aggregation step saves rounds on Bitcoin OTC', (context) => {
  const given = readPublicRatings(requireData(context, 'soc-sign-bitcoinotc.csv.gz'))
  const [plain, aggregated] = [{ aggregatedSteps: 0 }, {}].map((tuning) => {
    const federation = federationOf(termsOf(4, { tolerance: 1e-4 }), given, 1, { chunkSubjects: 4096, ...tuning })
    expectExact(federation.startAll(), given)
    return federation.rounds
  })
  expect(aggregated).toBeLessThan(0.8 * plain)
})
