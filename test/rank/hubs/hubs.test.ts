import { expect, test } from 'vitest'
import { buildGraph } from '../../../src/graph/builder.js'
import { l1Distance } from '../../../src/rank/evaluation/index.js'
import { composeFromHubs, hubsSkeleton, partialVector } from '../../../src/rank/hubs/index.js'
import { denseRaw, randomRatings, startAt } from '../../support/dense-boundary.js'

const HUBS = ['n0', 'n5', 'n9']

test('any weighting of hubs and others is composed within its bound', () => {
  for (let seed = 0; seed < 45; seed++) {
    const ratings = randomRatings(seed, 25)
    const graph = buildGraph(ratings.edges)
    const options = { damping: 0.3 + 0.65 * ratings.random(), tolerance: [1e-2, 1e-6, 1e-18][seed % 3] }
    const starts = [...HUBS, 'n3']
    const skeleton = hubsSkeleton(starts.map((id) => partialVector(graph, id, HUBS, options)))
    const weights = new Map(starts.map((id) => [id, ratings.random()]))
    const { scores, errorBound } = composeFromHubs(skeleton, weights)
    expect(l1Distance(scores, denseRaw(ratings, weights, options))).toBeLessThan(errorBound)
    expect(errorBound).toBeLessThan(21 * options.tolerance + 1e-10)
  }
})

test("partial vectors and the skeleton are Jeh and Widom's, by the hubs theorem", () => {
  const ratings = randomRatings(7, 25)
  const graph = buildGraph(ratings.edges)
  const skeleton = hubsSkeleton(HUBS.map((id) => partialVector(graph, id, HUBS)))
  const theirs = (hub, id) => {
    const { entries, ends } = skeleton.partials.get(hub)
    return (entries.get(id) ?? 0) + 0.15 * (ends.get(id) ?? 0)
  }
  const own = (a, b) => (a === b ? 0.15 : 0)
  for (const start of HUBS) {
    const exact = denseRaw(ratings, startAt(start))
    for (const hub of HUBS) expect(0.15 * skeleton.through.get(start).get(hub)).toBeCloseTo(exact.get(hub), 10)
    for (const id of ratings.ids) {
      const terms = HUBS.map((hub) => ((exact.get(hub) - own(start, hub)) * (theirs(hub, id) - own(hub, id))) / 0.15)
      expect(terms.reduce((a, b) => a + b, theirs(start, id))).toBeCloseTo(exact.get(id), 10)
    }
  }
})

const chain = buildGraph(['ab', 'bh', 'hc', 'ca'].map(([from, to]) => ({ from, to })))

test('a partial vector holds nothing from behind a hub', () => {
  const { entries, ends } = partialVector(chain, 'a', ['h'], { damping: 0.5 })
  expect(Object.fromEntries(entries)).toEqual({ a: 0.5, b: 0.25 })
  expect(Object.fromEntries(ends)).toEqual({ h: 0.25 })
})

test('pieces that do not fit are refused', () => {
  const [a, h] = ['a', 'h'].map((id) => partialVector(chain, id, ['h']))
  expect(() => hubsSkeleton([a])).toThrow(/no partial vector for "h"/)
  expect(() => hubsSkeleton([a, { ...h, damping: 0.5 }])).toThrow(/different damping/)
  expect(() => composeFromHubs(hubsSkeleton([h]), ['a'])).toThrow(/no partial vector for "a"/)
  expect(() => partialVector(chain, 'a', ['x'])).toThrow(/"x" is not in the graph/)
})
