import { expect, test } from 'vitest'
import { defaultPrior, standingOf } from '../../../src/rank/standing/formula.js'

test('standing is 0 for a stranger and has the sign of the balance', () => {
  expect(standingOf(0, 0, 0)).toBe(0)
  expect(standingOf(0.3, 0.1, 0.1)).toBeCloseTo(0.4, 12)
  expect(standingOf(0, 0.1, 0.1)).toBe(-0.5)
  expect(standingOf(-0.2, 0.1, 0.1)).toBeCloseTo(-0.75, 12)
})

test.each([1, 2, 100, 10_000, 1_000_000])('an average subject among %i stands well', (count) => {
  expect(standingOf(1 / count, 0, defaultPrior(count))).toBeGreaterThan(0.66)
})

test('an empty view has a finite prior', () => {
  expect(defaultPrior(0)).toBe(0.05)
})

test('a trickle of trust cannot be split into good standing for a crowd', () => {
  for (const fakes of [100, 1e4, 1e6, 1e8]) {
    expect(standingOf(1e-4 / fakes, 0, defaultPrior(5000 + fakes))).toBeLessThan(0.1)
  }
  // Were the prior in step with the count, a tenth of all trust would serve any number of identities.
  expect(standingOf(0.1 / 1e8, 0, defaultPrior(1e8))).toBeLessThan(0.05)
})
