import fc from 'fast-check'
import { expect, test } from 'vitest'
import { runJob } from '../../../src/api/eigentrust/job.js'

const matrix = (size, ...entries) => ({ scheme: 'inline', size, entries: entries.map(([i, j, v]) => ({ i, j, v })) })
const vector = (size, ...entries) => ({ scheme: 'inline', size, entries: entries.map(([i, v]) => ({ i, v })) })

async function compute(request, withStats = false) {
  const reply = await runJob(
    { kind: 'compute', body: Buffer.from(JSON.stringify(request)), withStats },
    async () => undefined,
  )
  return JSON.parse(Buffer.from(reply).toString())
}

function dense({ size, entries }) {
  const values = new Array(size).fill(0)
  for (const { i, v } of entries) values[i] = v
  return values
}

const near = (values, digits) => values.map((value) => expect.closeTo(value, digits))

const EXAMPLE = { localTrust: matrix(3, [0, 1, 100], [2, 1, 100], [0, 2, 75]), preTrust: vector(3, [0, 50], [2, 100]) }

test.each([
  [EXAMPLE, [0.21705428, 0.30232554, 0.48062018]],
  [{ ...EXAMPLE, alpha: 0.1 }, [0.16536739, 0.4401133, 0.39451931]],
  [
    {
      localTrust: matrix(3, [0, 1, 0.25], [0, 2, 0.75], [1, 2, 1], [2, 0, 1]),
      preTrust: vector(3, [0, 0.2], [1, 0.8]),
      alpha: 0.1,
    },
    [0.40332937, 0.17074911, 0.42592152],
  ],
])("go-eigentrust's published result %#", async (request, scores) => {
  expect(dense(await compute(request))).toEqual(near(scores, 6))
})

test("the Python client's spelling and loose defaults give the same scores, with keys in its order", async () => {
  const { localTrust, preTrust } = EXAMPLE
  const reply = await compute({
    localTrust,
    pretrust: preTrust,
    initialTrust: null,
    epsilon: 1,
    max_iterations: 50,
    flatTail: 2,
  })
  expect(dense(reply)).toEqual(near(dense(await compute(EXAMPLE)), 10))
  expect(Object.keys(reply.entries[0])).toEqual(['i', 'v'])
})

/** Score less distrust, by Gauss-Jordan elimination on the dense equation. */
function exactValues(size, edges, start, alpha) {
  const sums = Array.from({ length: size }, () => new Array(size).fill(0))
  for (const [i, j, v] of edges) sums[i][j] += v
  const scaled = (row, sign) => {
    const total = row.reduce((sum, v) => sum + Math.max(sign * v, 0), 0)
    return total > 0 ? row.map((v) => Math.max(sign * v, 0) / total) : undefined
  }
  const trust = sums.map((row) => scaled(row, 1) ?? start)
  const rows = start.map((share, j) => [
    ...trust.map((row, i) => Number(i === j) - (1 - alpha) * row[j]),
    alpha * share,
  ])
  for (let pivot = 0; pivot < size; pivot++) {
    rows[pivot] = rows[pivot].map((value) => value / rows[pivot][pivot])
    for (let j = 0; j < size; j++)
      if (j !== pivot) rows[j] = rows[j].map((value, k) => value - rows[j][pivot] * rows[pivot][k])
  }
  const scores = rows.map((row) => row[size])
  return scores.map((score, j) =>
    sums.reduce((value, row, i) => value - scores[i] * (scaled(row, -1)?.[j] ?? 0), score),
  )
}

test('with repeats, self-trust, distrust and any cap, the bound is true, and without a cap it is tight', async () => {
  const index = fc.integer({ min: 0, max: 5 })
  const edges = fc.array(fc.tuple(index, index, fc.integer({ min: -3, max: 6 })), { maxLength: 25, size: 'max' })
  const property = fc.asyncProperty(
    edges,
    index,
    fc.constantFrom(0.005, 0.15, 0.5, 1),
    fc.nat(4),
    async (edges, hub, alpha, maxIterations) => {
      const reply = await compute({
        localTrust: matrix(6, ...edges),
        preTrust: vector(hub + 1, [hub, 3]),
        alpha,
        maxIterations,
      })
      const exact = exactValues(
        6,
        edges,
        Array.from({ length: 6 }, (_, i) => Number(i === hub)),
        alpha,
      )
      expect(dense(reply).reduce((sum, value, i) => sum + Math.abs(value - exact[i]), 0)).toBeLessThanOrEqual(
        reply.errorBound,
      )
      if (maxIterations === 0) expect(reply.errorBound).toBeLessThan(1e-7)
    },
  )
  await fc.assert(property, { seed: 1, numRuns: 300 })
})

test('maxIterations counts power iterations from initialTrust', async () => {
  const request = { localTrust: matrix(3, [0, 1, 1], [1, 2, 1]), preTrust: vector(3, [0, 1]) }
  expect((await compute({ ...request, maxIterations: 1 })).entries).toEqual([
    { i: 0, v: 0.5 },
    { i: 1, v: 0.5 },
  ])
  expect(dense(await compute({ ...request, maxIterations: 2 }))).toEqual([0.5, 0.25, 0.25])
  expect(dense(await compute({ ...request, maxIterations: 1, initialTrust: vector(4, [1, 9]) }))).toEqual([
    0.5, 0, 0.5, 0,
  ])
})

test('alpha 0 ends on a cycle, and huge values do not overflow', async () => {
  const cycle = { localTrust: matrix(2, [0, 1, 1], [1, 0, 1]), preTrust: vector(2, [0, 1]), alpha: 0 }
  expect(await compute(cycle)).toMatchObject({ entries: [{ v: 0.5 }, { v: 0.5 }], errorBound: 2 })
  const huge = { localTrust: matrix(3, [0, 1, 1e308], [0, 2, 1e308]), preTrust: vector(3, [0, 1e308]) }
  expect(dense(await compute(huge))).toEqual(near([2 / 3, 1 / 6, 1 / 6], 10))
})

test('the leaders are the highest scores, and their order has held for flatTail checks', async () => {
  const { flatTailStats } = await compute({ ...EXAMPLE, numLeaders: 2, flatTail: 200, checkFreq: 3 }, true)
  expect(flatTailStats).toMatchObject({ ranking: [2, 1], length: 200 })
})

test.each([
  [{ localTrust: undefined }, 'localTrust is missing'],
  [{ localTrust: matrix(2, [0, 2, 1]) }, 'localTrust.entries[0].j must be an index from 0 to 1, not 2'],
  [{ localTrust: matrix(2, [0.5, 1, 1]) }, 'entries[0].i'],
  [{ localTrust: matrix(2, [0, 1, '1']) }, 'must be a finite number'],
  [{ localTrust: { size: 2, entries: [null] } }, 'entries[0].i is missing'],
  [{ localTrust: matrix(2, [0, 1, 1e308], [0, 1, 1e308]) }, 'add up to more'],
  [{ localTrust: matrix(1e12) }, 'localTrust.size must be a whole number from 1 to'],
  [{ localTrust: { scheme: 'objectstorage', url: 'file:ratings.csv' } }, 'opens no URL or file'],
  [{ localTrust: { scheme: 'stored', id: 'absent' } }, 'There is no stored matrix "absent"'],
  [{ preTrust: vector(3, [0, 0]) }, 'preTrust.entries[0].v must be above 0'],
  [{ alpha: 1.5 }, 'alpha must be a number from 0 to 1'],
  [{ epsilon: 0 }, 'epsilon must be'],
  [{ checkFreq: 0 }, 'checkFreq must be'],
  [{ minIterations: 1e15 }, 'not met within'],
])('%j is refused', async (change, cause) => {
  await expect(compute({ ...EXAMPLE, ...change })).rejects.toThrow(cause)
})
