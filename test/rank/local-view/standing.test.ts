import { expect, test } from 'vitest'
import { seededRandom } from '../../../src/graph/random.js'
import { localView } from '../../../src/rank/local-view/local-view.js'
import { rank } from '../../../src/rank/rank.js'
import { plainStanding, randomRatings } from '../../support/plain-standing.js'

const edgesOf = (text) =>
  text.split(' ').map((word) => {
    const [from, to, value = 1, day = 0] = word.split(/[>:@]/)
    return { from, to, value: Number(value), day: Number(day) }
  })

function viewOf(edges, options = {}, hidden = []) {
  const vectorFrom = (pretrust) => {
    const { scores } = rank(edges, { pretrust, raw: true, tolerance: 1e-13 })
    const columnOf = (name) =>
      new Map(scores.filter((entry) => entry[name] > 0).map((entry) => [entry.id, entry[name]]))
    return { trust: columnOf('score'), distrust: columnOf('distrust'), errorBound: 1e-13 }
  }
  let requested: unknown
  const sources = {
    model: { damping: 0.85 },
    canRate: () => true,
    ratingsOf: (author) => {
      const own = edges.filter(({ from }) => from === author)
      const [values, days] = [Float64Array.from(own, ({ value }) => value), Int32Array.from(own, ({ day }) => day)]
      return hidden.includes(author) ? undefined : { subjects: own.map(({ to }) => to), values, days }
    },
    vectorOf: () => undefined,
    requestedVector: () => requested,
  }
  const search = localView(sources, { self: 'p0', personal: vectorFrom(['p0']), cover: 100, ...options })
  let step = search.next()
  for (; !step.done; step = search.next(edges.map(({ from }) => from))) {
    if ('vectorFrom' in step.value) requested = vectorFrom(step.value.vectorFrom)
  }
  return { ...step.value, standing: Object.fromEntries(step.value.scores.map(({ id, standing }) => [id, standing])) }
}

test('with everyone in the interior it agrees with the plain reference', () => {
  for (let seed = 1; seed <= 10; seed++) {
    // A ban is a pin at 0 here, which gives the prior another scale.
    const edges = randomRatings(seededRandom(seed)).filter(({ from, value }) => from !== 'p0' || value > 0)
    const { standing } = viewOf(edges, { radius: 16, boundary: 'zero' })
    for (const [id, expected] of plainStanding(edges, { p0: 1 })) expect(standing[id] ?? 0).toBeCloseTo(expected, 7)
  }
})

test('bans hold however many there are, unless a pin overrules one', () => {
  const bans = Array.from({ length: 100 }, (_, i) => ({ from: 'p0', to: `s${i}`, value: -1 }))
  const { standing } = viewOf([...edgesOf('p0>a a>s0'), ...bans], { pins: new Map([['s1', 0.1]]) })
  expect(Math.max(standing.s0, standing.s99)).toBeLessThanOrEqual(-0.9)
  expect(standing.s1).toBeGreaterThan(0.9)
})

test('a distrusted peer does not lift a puppet that lies on the boundary', () => {
  const edges = edgesOf('p0>a p0>b a>bad a>shop b>bad:-1 bad>puppet')
  expect(viewOf(edges, { standing: 'shares' }).standing.puppet).toBeGreaterThan(0.8)
  const view = viewOf(edges)
  expect(view.interior).not.toContain('puppet')
  expect(view.standing.puppet).toBeLessThan(0.1)
  expect(view.evidenceOf('puppet').lostSay).toMatchObject([{ id: 'bad', complainers: ['b'] }])
})

test('the complaints of authors whose lists are not held still count, with no name', () => {
  const view = viewOf(edgesOf('p0>a a>b b>c c>scam:-1'), {}, ['c'])
  const { distrust, unattributed, complainers } = view.evidenceOf('scam')
  expect(view.standing.scam).toBeLessThan(-0.8)
  expect([unattributed.distrust, complainers]).toEqual([distrust, []])
})

test('it fades', () => {
  const edges = edgesOf('p0>a:1@900 p0>b:1@900 a>shop:1@0 b>shop:-1@900')
  expect(viewOf(edges).standing.shop).toBeGreaterThan(-0.1)
  expect(viewOf(edges, { fadeDays: 90 }).standing.shop).toBeLessThan(-0.9)
})
