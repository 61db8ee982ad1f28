import { expect, test } from 'vitest'
import { seededRandom } from '../../src/graph/random.js'
import { solveSystem } from '../../src/rank/system.js'
import { solveDense } from '../support/dense-rank.js'

/** Rows may repeat a column or contain their own. */
function randomSystem(seed, size, rowSum, signed) {
  const random = seededRandom(seed)
  const [offsets, targets, weights] = [[0], [], []]
  for (let row = 0; row < size; row++) {
    const shares = Array.from({ length: Math.floor(random() * 12) }, random)
    const total = shares.reduce((sum, share) => sum + share, 0)
    for (const share of shares) {
      targets.push(random() < 0.1 ? row : Math.floor(random() ** 2 * size))
      weights.push((rowSum * share) / total)
    }
    offsets.push(targets.length)
  }
  const source = new Float64Array(size).map(() => (random() - (signed ? 0.5 : 0)) / size)
  const system = {
    offsets: Uint32Array.from(offsets),
    targets: Uint32Array.from(targets),
    weights: Float64Array.from(weights),
  }
  return { system, source }
}

/** Every double in these tests is a whole multiple of 2^-200, so this arithmetic is exact. */
function exactResidual({ offsets, targets, weights }, source, vector) {
  const whole = (value) => BigInt(value * 2 ** 200)
  const residual = Array.from(source, (mass, row) => (whole(mass) - whole(vector[row])) << 200n)
  vector.forEach((mass, row) => {
    for (let k = offsets[row]; k < offsets[row + 1]; k++) residual[targets[k]] += whole(mass) * whole(weights[k])
  })
  return Number(residual.reduce((sum, value) => sum + (value < 0n ? -value : value), 0n)) / 2 ** 400
}

test.each([false, true])('agrees with a dense solution (signed source: %s)', (signed) => {
  for (let seed = 1; seed <= 40; seed++) {
    const rowSum = [0.5, 0.85, 0.999][seed % 3]
    const { system, source } = randomSystem(seed, seed, rowSum, signed)
    const dense = Array.from(source, () => Array.from(source, () => 0))
    dense.forEach((row, i) => {
      for (let k = system.offsets[i]; k < system.offsets[i + 1]; k++) row[system.targets[k]] += system.weights[k]
    })
    const { vector, residual } = solveSystem(system, source, { maxResidual: 1e-10 })
    const error = solveDense(dense, source).reduce((sum, value, row) => sum + Math.abs(value - vector[row]), 0)
    expect(residual).toBeLessThanOrEqual(1e-10)
    expect(error).toBeLessThanOrEqual(residual / (1 - rowSum))
  }
})

test.each([
  [20, false],
  [200, true],
  [12_000, false],
  [12_000, true],
])('the residual of %i rows is true in exact arithmetic, down to the limit of rounding', (size, signed) => {
  const { system, source } = randomSystem(size, size, 0.85, signed)
  for (const maxResidual of [1e-4, 0]) {
    const { vector, residual, iterations } = solveSystem(system, source, { maxResidual })
    expect(exactResidual(system, source, vector)).toBeLessThanOrEqual(residual)
    expect(residual).toBeLessThanOrEqual(Math.max(maxResidual, 1e-14))
    expect(iterations).toBeLessThan(300)
  }
})

test.each([50, 12_000])('a start saves work on %i rows, and is left as it was', (size) => {
  const { system, source } = randomSystem(3, size, 0.85, false)
  const cold = solveSystem(system, source, { maxResidual: 1e-12 })
  expect(solveSystem(system, source, { maxResidual: 1e-12, start: cold.vector }).iterations).toBe(0)
  const start = cold.vector.slice()
  source[1] += 1e-10
  const warm = solveSystem(system, source, { maxResidual: 1e-12, start })
  expect(exactResidual(system, source, warm.vector)).toBeLessThanOrEqual(1e-12)
  expect(warm.iterations).toBeLessThan(cold.iterations)
  expect(start).toEqual(cold.vector)
})

test('a start that is of no use does no harm', () => {
  const { system, source } = randomSystem(4, 10, 0.85, false)
  for (const start of [
    new Float64Array(10).fill(Number.NaN),
    new Float64Array(3).fill(-7),
    new Float64Array(30).fill(1e9),
  ]) {
    expect(solveSystem(system, source, { maxResidual: 1e-12, start }).residual).toBeLessThanOrEqual(1e-12)
  }
})

test('no source gives zeros, and no rows nothing', () => {
  for (const size of [0, 5]) {
    const { system } = randomSystem(1, size, 0.85, false)
    const zeros = new Float64Array(size)
    const start = zeros.map(() => 1)
    expect(solveSystem(system, zeros, { maxResidual: 0, start })).toEqual({ vector: zeros, residual: 0, iterations: 0 })
  }
})
