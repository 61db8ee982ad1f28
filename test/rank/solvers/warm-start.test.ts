import { expect, test } from 'vitest'
import { reachable } from '../../../src/rank/equation.js'
import { buildGraph, rank } from '../../../src/rank/index.js'
import { followMatrix } from '../../../src/rank/models/ratings.js'
import { MIN_KERNEL_ENTRIES } from '../../../src/rank/solvers/kernel.js'
import { guessResidual } from '../../../src/rank/solvers/warm-start.js'
import { startOf } from '../../../src/rank/start.js'
import { distanceBetween } from '../../../src/rank/vectors.js'
import { verify } from '../../../src/rank/verify.js'
import { edgesOf, randomEdges, scoresOf } from '../../support/dense-rank.js'

const crowd = randomEdges(1, 2000, 2 * MIN_KERNEL_ENTRIES)
const hub = crowd[0].from
const withCrowd = (text) => buildGraph([...crowd, { from: hub, to: 'g', value: 1 }, ...edgesOf(text)])

// Only `g` leads to the circle of `x` and `y`.
const BEFORE = 'g>h g>x g>g x>y y>x h>k'
const CHANGES = {
  'a value': 'g>h:5 g>x g>g x>y y>x h>k',
  'a sign, which cuts a circle off': 'g>h g>x:-1 g>g x>y y>x h>k',
  'a new id': 'g>h g>x g>g x>y y>x h>k h>i',
  'a lost id': 'g>h g>x g>g x>y y>x',
}
const UNSEEN = { 'a move that keeps the total': 'g>h g>k g>g x>y y>x h>k' }

test.each(Object.entries(CHANGES))('the guess is the true residual after %s', (_, after) => {
  for (const algorithm of ['eigentrust', 'pagerank']) {
    const { scores } = rank(withCrowd(BEFORE), { algorithm, tolerance: 1e-4, top: 0 })
    const graph = withCrowd(after)
    const size = graph.ids.length
    const equation = {
      ...followMatrix(graph, { damping: 0.85, mu: 0, keepsSelf: algorithm === 'pagerank' }),
      source: new Float64Array(size).fill(0.15 / size),
    }
    const { start, earlier } = startOf(graph.ids, scores)
    const guess = new Float64Array(size)
    expect(guessResidual(equation, start, earlier, guess)).toBe(true)
    expect(distanceBetween(guess, verify(equation, start).residual)).toBeLessThan(1e-14)
  }
})

function expectTrueWarmStart(graph, options, start) {
  const exact = scoresOf(rank(graph, { ...options, solver: 'power', tolerance: 1e-12 }))
  const warm = rank(graph, { ...options, tolerance: 1e-6, start })
  const error = warm.scores.reduce((sum, { id, score }) => sum + Math.abs(score - exact[id]), 0)
  expect(warm.converged).toBe(true)
  expect(error).toBeLessThan(warm.errorBound + 1e-12)
  expect(warm.scores.filter(({ id, score }) => exact[id] === 0 && score !== 0)).toEqual([])
  return warm
}

const MODELS = [{}, { pretrust: [hub] }, { pretrust: [hub], raw: true }, { algorithm: 'twostage', pretrust: [hub] }]

test.each(Object.entries({ ...CHANGES, ...UNSEEN }))('a warm start is true after %s, and back', (_, after) => {
  for (const options of MODELS) {
    const { scores } = rank(withCrowd(BEFORE), { ...options, tolerance: 1e-6 })
    const warm = expectTrueWarmStart(withCrowd(after), options, scores)
    expectTrueWarmStart(withCrowd(BEFORE), options, warm.scores)
  }
})

test('a warm start is true from any other model, and needs no sweep from its own', () => {
  const graph = withCrowd(BEFORE)
  const models = [
    ...MODELS,
    { damping: 0.5 },
    { algorithm: 'pagerank' },
    { algorithm: 'dirichlet', boundary: { x: -1 } },
  ]
  for (const earlier of models) {
    const { scores } = rank(graph, { ...earlier, tolerance: 1e-7 })
    for (const options of models) {
      const { iterations } = expectTrueWarmStart(graph, options, scores)
      if (options === earlier) expect(iterations).toBe(0)
    }
  }
})

test('a warm start is true where the earlier graph has been written over', () => {
  const graph = withCrowd(BEFORE)
  const { scores } = rank(graph, { pretrust: [hub], tolerance: 1e-6 })
  graph.values[graph.offsets[graph.ids.indexOf(hub)]] = 1000
  expectTrueWarmStart(graph, { pretrust: [hub] }, scores)
  graph.values.fill(1e300)
  expectTrueWarmStart(withCrowd(CHANGES['a value']), { pretrust: [hub] }, scores)
  graph.offsets.fill(2 ** 32 - 1, 1)
  expectTrueWarmStart(withCrowd(CHANGES['a value']), { pretrust: [hub] }, scores)
})

test('a chain is reached to its end, against the order of its rows', () => {
  const graph = buildGraph(
    Array.from({ length: 30 }, (_, i) => ({ from: `${i + 1}`, to: `${i}`, value: i === 2 ? -1 : 1 })),
  )
  const reached = reachable(graph, new Float64Array(31).with(28, 1))
  expect([...reached]).toEqual(graph.ids.map((_, row) => Number(row >= 3 && row <= 28)))
})
