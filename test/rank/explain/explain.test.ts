import { expect, test } from 'vitest'
import { explain } from '../../../src/rank/explain/explain.js'
import { denseShares, denseVector, randomRatings, startAt } from '../../support/dense-boundary.js'
import { networkOf } from '../../support/searches.js'

const HUBS = new Map(Object.entries({ n0: 0.25, n4: 0.75 }))
const sum = (values) => values.reduce((a, b) => a + b, 0)

function randomCase(seed, isWhole) {
  const ratings = randomRatings(seed, 10, { degree: 2.5 })
  const { ids, edges, random } = ratings
  const model = { damping: 0.85, mu: seed % 3 }
  const self = seed % 2 === 0 ? 'n0' : undefined
  const start = self ? startAt(self) : HUBS
  const vector = denseVector(ratings, start, model)
  const subject = ids[Math.floor(random() * ids.length)]
  const isKept = () => isWhole || random() < 0.6
  const vectorOf = (id) => (isKept() ? denseVector(ratings, startAt(id), model) : undefined)
  const network = networkOf(edges, { model, vectorOf, hasList: isKept, isIndexed: isKept })
  const explanation = network.run((sources) => explain(sources, subject, { start, vector }, { self, paths: 3 }))
  const shares = {
    trust: denseShares(ids, edges, 1, (count) => (0.85 * count) / (count + model.mu)),
    distrust: denseShares(ids, edges, -1),
  }
  return { ids, start, vector, subject, explanation, shares, total: sum([...vector.trust.values()]) }
}

test.each([true, false])('contributions add up to the score (everything to be had: %s)', (isWhole) => {
  let unattributed = 0
  for (let seed = 0; seed < 100; seed++) {
    const { ids, vector, subject, explanation, shares, total } = randomCase(seed, isWhole)
    for (const kind of ['trust', 'distrust']) {
      const whole = (vector[kind].get(subject) ?? 0) / total
      expect(explanation[kind === 'trust' ? 'score' : kind]).toBeCloseTo(whole, 12)
      for (const breakdown of [explanation.through, explanation.raters]) {
        expect(sum(breakdown.contributions.map((part) => part[kind])) + breakdown.unattributed[kind]).toBeCloseTo(
          whole,
          12,
        )
        expect(breakdown.unattributed[kind]).toBeGreaterThan(-1e-12)
        unattributed += Math.abs(breakdown.unattributed[kind])
      }
      for (const part of explanation.raters.contributions.filter(({ id }) => id !== subject)) {
        const share = shares[kind][ids.indexOf(part.id)][ids.indexOf(subject)]
        expect(part[kind]).toBeCloseTo((vector.trust.get(part.id) * share) / total, 12)
      }
    }
  }
  expect(unattributed < 1e-10).toBe(isWhole)
})

test('the paths are the strongest of all that visit no one twice', () => {
  let compared = 0
  for (let seed = 0; seed < 100; seed++) {
    const { ids, start, subject, explanation, shares, total } = randomCase(seed, true)
    const goal = ids.indexOf(subject)
    for (const kind of ['trust', 'distrust']) {
      const all = []
      const visit = (trail, mass) => {
        const last = trail.at(-1)
        if (mass === 0 || last === goal) return
        const amount = (0.15 * mass * shares[kind][last][goal]) / total
        if (amount > 0) all.push({ ids: [...trail, goal].map((i) => ids[i]), amount })
        for (const next of ids.keys())
          if (!trail.includes(next)) visit([...trail, next], mass * shares.trust[last][next])
      }
      for (const [id, weight] of start) visit([ids.indexOf(id)], weight)
      // The search does not spend rounds on what is too faint to matter.
      const matters = ({ amount }) => amount > 0.01 * (explanation.score + explanation.distrust)
      const best = all
        .sort((a, b) => b.amount - a.amount)
        .slice(0, 3)
        .filter(matters)
      expect(explanation.paths[kind].filter(matters)).toEqual(
        best.map((path) => ({ ...path, amount: expect.closeTo(path.amount, 12) })),
      )
      compared += best.length
    }
  }
  expect(compared).toBeGreaterThan(150)
})

test('trust and distrust are shown apart, by trustee and by rater', () => {
  const edges = [
    ['me', 'a', 1],
    ['me', 'b', 1],
    ['me', 's', -1],
    ['a', 's', 1],
    ['b', 'c', 1],
    ['c', 's', -1],
  ]
  const ratings = {
    ids: ['me', 'a', 'b', 'c', 's'],
    edges: edges.map(([from, to, value]) => ({ from, to, value })),
    random: () => 0,
  }
  const model = { damping: 0.5 }
  const vectorOf = (id) => denseVector(ratings, startAt(id), model)
  const standpoint = { start: startAt('me'), vector: vectorOf('me') }
  const { run } = networkOf(ratings.edges, { model, vectorOf })
  const { through, raters } = run((sources) => explain(sources, 's', standpoint, { self: 'me' }))
  const inFourteenths = ({ id, trust, distrust }) => [id, Math.round(14 * trust), Math.round(14 * distrust)]
  expect(through.contributions.map(inFourteenths)).toEqual([
    ['me', 0, 8],
    ['a', 1, 0],
    ['b', 0, 1],
  ])
  expect(raters.contributions.map(inFourteenths)).toEqual([
    ['me', 0, 8],
    ['a', 1, 0],
    ['c', 0, 1],
  ])
  expect(run((sources) => explain(sources, 'stranger', standpoint, { self: 'me' }))).toMatchObject({
    score: 0,
    through: { contributions: [], unattributed: { trust: 0, distrust: 0 } },
    paths: { trust: [], distrust: [] },
  })
})
