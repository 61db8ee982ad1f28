import { expect, test } from 'vitest'
import { buildGraph } from '../../../src/graph/builder.js'
import { seededRandom } from '../../../src/graph/random.js'
import { approxDirichPR } from '../../../src/rank/dirichlet/index.js'
import { provenScore } from '../../../src/rank/proof/check.js'
import { chooseProof } from '../../../src/rank/proof/choice.js'
import { WalkTable } from '../../../src/rank/proof/walk-table.js'
import { requireData } from '../../support/data.js'
import { denseRaw, denseVector, randomRatings, startAt } from '../../support/dense-boundary.js'
import { proofCeiling, wholePool } from '../../support/proof-ceiling.js'
import { readPublicRatings } from '../../support/public-ratings.js'
import { heaviestCarriers, networkOf } from '../../support/searches.js'

const HUBS = new Map(Object.entries({ n0: 0.25, n6: 0.75 }))
const MODEL = { damping: 0.85 }
const NO_GUIDE = { trust: new Map(), distrust: new Map(), errorBound: 1 }
const listOf = (record) => ({ subjects: Object.keys(record), values: Float64Array.from(Object.values(record)) })

test('no set of lists overstates a score, and each proves all that it can', () => {
  for (let seed = 0; seed < 100; seed++) {
    const ratings = randomRatings(seed, 15)
    const model = { damping: 0.95 * ratings.random(), mu: seed % 3 }
    const authors = ratings.ids.filter(() => seed % 4 === 0 || ratings.random() < 0.7)
    const network = networkOf(ratings.edges)
    const lists = new Map(authors.map((id) => [id, network.listOf(id)]))
    const exact = denseRaw(ratings, HUBS, model)
    const shown = denseRaw({ ...ratings, edges: ratings.edges.filter(({ from }) => lists.has(from)) }, HUBS, model)
    for (const id of ratings.ids) {
      const atLeast = provenScore(lists, id, HUBS, model)
      expect(atLeast).toBeLessThanOrEqual(exact.get(id))
      expect(atLeast).toBeCloseTo(shown.get(id), 11)
    }
  }
})

test('rounding never lifts the bound above the exact fraction', () => {
  const random = seededRandom(1)
  for (let turn = 0; turn < 500; turn++) {
    const [a, b] = [random(), random()].map((value) => 1 + Math.floor(value * 1000))
    const lists = new Map([
      ['h', listOf({ s: a, other: b })],
      ['s', listOf({ h: 1 })],
    ])
    // With damping 3/4, the score is 3a / (7a + 16b).
    const scaled = BigInt(provenScore(lists, 's', ['h'], { damping: 0.75 }) * 2 ** 100)
    expect(scaled * BigInt(7 * a + 16 * b) <= BigInt(3 * a) * 2n ** 100n).toBe(true)
  }
})

test('extreme and self-ratings gain nothing, and malformed lists are refused', () => {
  const prove = (list) => provenScore(new Map([['h', list]]), 's', ['h'], { damping: 0.5 })
  expect(prove(listOf({ s: Number.MAX_VALUE, t: Number.MAX_VALUE, h: 5, u: -9 }))).toBeCloseTo(0.125, 12)
  expect(prove(listOf({ s: Number.MIN_VALUE, t: Number.MIN_VALUE }))).toBeCloseTo(0.125, 12)
  expect(prove(listOf({ s: -1 }))).toBe(0)
  expect(() => prove(listOf({ s: Number.NaN }))).toThrow(/list of "h"/)
  expect(() => prove({ subjects: ['s', 's'], values: Float64Array.of(1, 1) })).toThrow(/list of "h"/)
  expect(() => prove({ subjects: ['s'], values: Float64Array.of(1, 1) })).toThrow(/list of "h"/)
  expect(() => provenScore(new Map(), 's', [], MODEL)).toThrow(/is empty/)
})

test('the chosen lists come close to the best of all choices, which the ceiling bounds', () => {
  const subsetsOf = (items, size) =>
    size === 0
      ? [[]]
      : items.flatMap((item, i) => subsetsOf(items.slice(i + 1), size - 1).map((rest) => [item, ...rest]))
  let [total, cases] = [0, 0]
  for (let seed = 0; seed < 40; seed++) {
    const ratings = randomRatings(seed, 10, { degree: 3 })
    const network = networkOf(ratings.edges)
    const standpoint = { start: HUBS, vector: denseVector(ratings, HUBS) }
    const { lists, atLeast } = network.run((sources) => chooseProof(sources, 'n4', standpoint, { maxAuthors: 4 }))
    const prove = (authors) => provenScore(new Map(authors.map((id) => [id, network.listOf(id)])), 'n4', HUBS, MODEL)
    expect(lists.size).toBeLessThanOrEqual(4)
    expect(atLeast).toBe(prove([...lists.keys()]))
    const best = Math.max(...subsetsOf(ratings.ids, 4).map(prove))
    expect(proofCeiling(wholePool(buildGraph(ratings.edges), HUBS)('n4'), 4)).toBeGreaterThanOrEqual(0.999 * best)
    if (best === 0) continue
    total += atLeast / best
    cases++
  }
  expect(total / cases).toBeGreaterThan(0.95)
})

test('the table of walks says exactly what a proof loses without each author', () => {
  for (let seed = 0; seed < 10; seed++) {
    const ratings = randomRatings(seed, 12)
    const subgraph = wholePool(buildGraph(ratings.edges), HUBS)('n4')
    const { listOf } = networkOf(ratings.edges)
    const table = new WalkTable(subgraph, [...subgraph.ids.keys()])
    const shown = () =>
      provenScore(
        new Map(table.members.map((author) => [subgraph.ids[author], listOf(subgraph.ids[author])])),
        'n4',
        HUBS,
        MODEL,
      )
    while (table.members.length > 0) {
      const place = Math.floor(ratings.random() * table.members.length)
      const expected = shown() - table.lossWithout(place)
      table.remove(place)
      expect(shown()).toBeCloseTo(expected, 11)
    }
  }
})

test('a long chain is found with no vector to guide the search, and an island gives an empty proof', () => {
  const edges = Array.from({ length: 30 }, (_, i) => ({ from: `n${i}`, to: `n${i + 1}` }))
  const { run } = networkOf([...edges, { from: 'x', to: 'y' }])
  const prove = (subject) => run((sources) => chooseProof(sources, subject, { start: startAt('n0'), vector: NO_GUIDE }))
  expect(prove('n30').atLeast).toBeCloseTo(0.15 * 0.85 ** 30, 12)
  expect(prove('n30').lists.size).toBe(30)
  expect(prove('y')).toMatchObject({ atLeast: 0, lists: new Map() })
  expect(prove('n0')).toMatchObject({ atLeast: expect.closeTo(0.15, 12), lists: new Map() })
})

test('where no one can name raters, the heaviest authors are tried', () => {
  const ratings = randomRatings(3, 20)
  const vector = denseVector(ratings, HUBS)
  const { run } = networkOf(ratings.edges, { isIndexed: () => false })
  for (const id of ['n3', 'n15']) {
    expect(run((sources) => chooseProof(sources, id, { start: HUBS, vector })).atLeast).toBeGreaterThan(
      vector.trust.get(id) / 2,
    )
  }
})

test('on Bitcoin OTC the search beats the plain rule that sees the whole graph', { timeout: 60_000 }, (context) => {
  const edges = readPublicRatings(requireData(context, 'soc-sign-bitcoinotc.csv.gz'))
  const graph = buildGraph(edges)
  const start = new Map(['1', '7', '35', '1810', '2642'].map((id) => [id, 0.2]))
  const { scores } = approxDirichPR(graph, { interior: graph.ids, pretrust: start })
  const vector = { ...NO_GUIDE, trust: new Map(scores.map(({ id, score }) => [id, score])) }
  const { run, listOf } = networkOf(edges)
  const gains = scores
    .filter((_, position) => position % 260 === 130)
    .map(({ id, score }) => {
      const { atLeast, fetched } = run((sources) => chooseProof(sources, id, { start, vector }))
      expect(fetched.size).toBeLessThanOrEqual(512)
      expect(atLeast).toBeLessThan(score)
      const plain = new Map(heaviestCarriers(graph, vector.trust, id, 64).map((author) => [author, listOf(author)]))
      return atLeast / provenScore(plain, id, start, MODEL)
    })
  expect(gains.sort((a, b) => a - b)[gains.length >> 1]).toBeGreaterThan(1.05)
})
