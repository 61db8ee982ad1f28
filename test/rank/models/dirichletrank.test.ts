// Theorems 1 to 4 of Wang, Tao, Sun, Shakery and Zhai. An outside page `o` leaks into the target `T`.
import { expect, test } from 'vitest'
import { seededRandom } from '../../../src/graph/random.js'
import { rank } from '../../../src/rank/index.js'
import { edgesOf, scoresOf } from '../../support/dense-rank.js'

const MU = 20
const JUMP = 0.15
const OUTSIDE = 'o>T o>p p>q'
const bogus = (k) => Array.from({ length: k }, (_, i) => `B${i}`)
const farm = (k) => bogus(k).flatMap((id) => [`T>${id}`, `${id}>T`])

/** The target's score and its leakage, in units of τ/N: the score of `o`, whom nobody rates. */
function measure(algorithm, links) {
  const scores = scoresOf(rank(edgesOf([OUTSIDE, ...links].join(' ')), { algorithm, tolerance: 1e-12 }))
  const follow = algorithm === 'pagerank' ? 1 - JUMP : 2 / (2 + MU)
  return { target: scores.T / scores.o, leakage: follow / 2 }
}

function bestFarm(k, leakage) {
  return (1 + k / (MU ** 2 + (k + 1) * MU)) * (leakage + (k + MU + 1) / (MU + 1))
}

function someOf(links, random) {
  const share = random()
  return links.filter(() => random() < share)
}

test.each([1, 2, 10, 50])('Theorem 1: %i bogus pages more than treble a PageRank', (k) => {
  const { target: honest, leakage } = measure('pagerank', [])
  const { target } = measure('pagerank', farm(k))
  expect(honest).toBeCloseTo(leakage + 1, 8)
  expect(target).toBeCloseTo((leakage + k * (1 - JUMP) + 1) / (2 * JUMP - JUMP ** 2), 6)
  expect(target).toBeGreaterThan(honest / (2 * JUMP - JUMP ** 2))
})

test.each([1, 2, 10, 50])('Theorem 2: %i bogus pages add little to a DirichletRank', (k) => {
  const { target: honest, leakage } = measure('dirichletrank', [])
  const { target } = measure('dirichletrank', farm(k))
  expect(honest).toBeCloseTo(leakage + 1, 8)
  expect(target).toBeCloseTo(bestFarm(k, leakage), 8)
  expect(target).toBeGreaterThan(honest)
})

test('Theorem 3: links among the bogus pages change nothing', () => {
  const random = seededRandom(3)
  const among = bogus(8).flatMap((from) => bogus(8).map((to) => `${from}>${to}`))
  for (let trial = 0; trial < 30; trial++) {
    const { target, leakage } = measure('dirichletrank', [...farm(8), ...someOf(among, random)])
    expect(target).toBeCloseTo(bestFarm(8, leakage), 8)
  }
})

test('Theorem 4: no structure does better than the simple farm', () => {
  const random = seededRandom(4)
  const own = ['T', ...bogus(6)]
  const possible = own.flatMap((from) => [...own, 'q'].map((to) => `${from}>${to}`))
  for (let trial = 0; trial < 200; trial++) {
    const { target, leakage } = measure('dirichletrank', someOf(possible, random))
    expect(target).toBeLessThanOrEqual(bestFarm(6, leakage) + 1e-9)
  }
})

test('scaling its weights gains an author nothing', () => {
  const scores = (weight) => rank(edgesOf(`a>b:${weight} a>c:${weight} b>c`), { algorithm: 'dirichletrank' }).scores
  expect(scores(1024)).toEqual(scores(1))
})
