import { describe, expect, test } from 'vitest'
import { proposeSeeds, rank } from '../../../src/rank/index.js'
import { edgesOf, randomEdges, scoresOf } from '../../support/dense-rank.js'

function expectScores(result, ids, expected, within, field = 'score') {
  const scores = scoresOf(result, field)
  expect(Object.keys(scores).sort()).toEqual([...ids].sort())
  for (const [i, id] of [...ids].entries()) expect(Math.abs(scores[id] - expected[i]), id).toBeLessThanOrEqual(within)
}

describe('the PageRank lecture', () => {
  const algorithm = 'pagerank'

  test('the flow equations, at damping 1', () => {
    const result = rank(edgesOf('y>y y>a a>y a>m m>a'), { algorithm, damping: 1 })
    expectScores(result, 'yam', [2 / 5, 2 / 5, 1 / 5], 1e-9)
    expect(result).toMatchObject({
      converged: true,
      errorBound: null,
      warnings: [expect.stringMatching(/no error bound/)],
    })
  })

  test('damping 1 settles on a cycle, where plain iterations swing for ever', () => {
    const options = { algorithm, damping: 1, pretrust: ['a'] }
    expectScores(rank(edgesOf('a>b b>c c>a'), options), 'abc', [1 / 3, 1 / 3, 1 / 3], 1e-9)
    expectScores(rank(edgesOf('a>b b>c c>a'), { ...options, iterations: 4 }), 'abc', [0, 1, 0], 0)
  })

  test('the spider trap', () => {
    const result = rank(edgesOf('y>y y>a a>y a>m m>m'), { algorithm, damping: 0.8 })
    expectScores(result, 'yam', [7 / 33, 5 / 33, 21 / 33], 1e-9)
  })

  test.each([
    [['1'], 0.8, [0.2941, 0.1176, 0.3268, 0.2614]],
    [['1'], 0.9, [0.1681, 0.0756, 0.3981, 0.3582]],
    [['1', '2', '3'], 0.8, [0.1765, 0.1373, 0.3813, 0.305]],
  ])('the topic %j at damping %d', (pretrust, damping, expected) => {
    expectScores(rank(edgesOf('1>2 1>3 2>1 3>4 4>3'), { algorithm, pretrust, damping }), '1234', expected, 5e-5)
  })
})

describe('HITS', () => {
  const edges = edgesOf('y>y y>a y>m a>y a>m m>a')
  const root = Math.sqrt(3)

  test('finds the leading eigenvectors, and says that it has no bound', () => {
    for (const start of [undefined, { m: 1 }]) {
      const result = rank(edges, { algorithm: 'hits', start })
      expectScores(result, 'yam', [1 / 2, (root - 1) / 2, (2 - root) / 2], 1e-9, 'hub')
      expectScores(result, 'yam', [1 / (1 + root), (root - 1) / (1 + root), 1 / (1 + root)], 1e-9, 'authority')
      expect(scoresOf(result)).toEqual(scoresOf(result, 'authority'))
      expect(result).toMatchObject({
        converged: true,
        errorBound: null,
        warnings: [expect.stringMatching(/no error bound/)],
      })
    }
  })

  test('uses weights, and gives zeros where nothing is positive', () => {
    expectScores(rank(edgesOf('h>a:3e300 h>b:1e300'), { algorithm: 'hits' }), 'abh', [0.75, 0.25, 0], 1e-12)
    expectScores(rank(edgesOf('a>b:-1'), { algorithm: 'hits' }), 'ab', [0, 0], 0)
  })

  test('says when it is cut short', () => {
    const result = rank(edges, { algorithm: 'hits', maxIterations: 2 })
    expect(result.converged).toBe(false)
    expect(result.warnings.at(-1)).toMatch(/still moving after 2/)
  })
})

describe('the TrustRank lecture', () => {
  const edges = edgesOf('1>2 2>3 2>4 3>2 4>5 5>6 5>7 6>3')
  const verdicts = { 2: 'good', 4: 'good', 5: 'bad' }
  const algorithm = 'trustrank'

  test('inverse PageRank proposes whom to vet', () => {
    const result = rank(edges, { algorithm: 'inverse-pagerank', iterations: 20, raw: true })
    expectScores(result, '1234567', [0.0792, 0.1359, 0.0792, 0.0949, 0.0865, 0.0551, 0.0214], 5e-5)
    expect(proposeSeeds(edges).scores.map(({ id }) => id)).toEqual([...'2451367'])
    expect(proposeSeeds(edges, { method: 'pagerank', top: 2 }).scores.map(({ id }) => id)).toEqual(['2', '3'])
  })

  test('the good verdicts are the seeds, and the vector is raw', () => {
    const result = rank(edges, { algorithm, verdicts, iterations: 20 })
    expectScores(result, '1234567', [0, 0.1798, 0.1231, 0.1514, 0.1289, 0.0547, 0.0547], 5e-5)
    expect(result.scores).toEqual(rank(edges, { algorithm, pretrust: ['2', '4'], iterations: 20 }).scores)
  })

  test('dampening fades along the best path, and stops at a bad seed', () => {
    const options = { algorithm, rule: 'dampening', damping: 0.5 }
    expectScores(rank(edges, { ...options, pretrust: ['2'] }), '1234567', [0, 1, 0.5, 0.5, 0.25, 0.125, 0.125], 0)
    expectScores(rank(edges, { ...options, pretrust: ['2'], iterations: 1 }), '1234567', [0, 1, 0.5, 0.5, 0, 0, 0], 0)
    expectScores(rank(edges, { ...options, verdicts }), '1234567', [0, 1, 0.5, 1, 0, 0, 0], 0)
  })

  test('splitting shares trust out and adds it up, with damping only if it is given', () => {
    const family = edgesOf('1>3 1>a 2>3 2>b 2>c 3>x 3>y')
    const options = { algorithm, rule: 'splitting', pretrust: ['1', '2'] }
    const result = rank(family, options)
    expectScores(result, '123abcxy', [1, 1, 5 / 6, 1 / 2, 1 / 3, 1 / 3, 5 / 12, 5 / 12], result.errorBound)
    expect(result.converged).toBe(true)
    expect(scoresOf(rank(family, { ...options, damping: 0.5 })).x).toBeCloseTo(5 / 48, 14)
    expectScores(rank(edges, { algorithm, rule: 'splitting', verdicts }), '1234567', [0, 1, 0.5, 1, 0, 0, 0], 0)
  })
})

describe('the boundary equation', () => {
  const algorithm = 'dirichlet'

  test('holds the boundary exactly, and reads an undirected path', () => {
    const options = { algorithm, damping: 0.5, pretrust: ['b'], boundary: { a: -1, c: 0.1 }, undirected: true }
    const scores = scoresOf(rank(edgesOf('a>b b>c'), options))
    expect(scores).toEqual({ a: -1, b: expect.closeTo(0.5 - 0.5 + 0.05, 9), c: 0.1 })
  })

  test('gives back the raw vector when the boundary holds its values', () => {
    const edges = randomEdges(3, 30, 150)
    const raw = scoresOf(rank(edges, { raw: true, tolerance: 1e-13 }))
    const boundary = Object.fromEntries(Object.entries(raw).slice(0, 10))
    expectScores(rank(edges, { algorithm, boundary }), Object.keys(raw), Object.values(raw), 1e-9)
  })

  test('gives an author with a negative score no say in distrust', () => {
    const result = rank(edgesOf('a>b:-1 c>b'), { algorithm, boundary: { a: -1 } })
    expect(scoresOf(result, 'distrust').b).toBe(0)
  })
})
