import { quote, TrustmeshError } from '../errors.js'

// Past this a rating fades no further, so that it never rounds to zero and loses its sign.
const MAX_HALVINGS = 200

/** Terms of the series for e^x. With |x| below ln 2, the next one is below the last bit. */
const SERIES_TERMS = 18

/** 2 to the power of `-count`. Engines differ in the last bit of `**`, and peers must get the same bits. */
function halved(count: number): number {
  const whole = Math.floor(count)
  const exponent = (whole - count) * Math.LN2
  let factor = 1
  for (let term = SERIES_TERMS; term > 0; term--) factor = 1 + (factor * exponent) / term
  for (let i = 0; i < whole; i++) factor /= 2
  return factor
}

/** `applyHalfLife` on arrays. */
export function decayValues(values: Float64Array, times: Float64Array, halfLifeMs: number): Float64Array {
  const newest = times.reduce((latest, time) => Math.max(latest, time), Number.NEGATIVE_INFINITY)
  return values.map((value, i) => value * halved(Math.min((newest - times[i]) / halfLifeMs, MAX_HALVINGS)))
}

/**
 * One author's ratings, each halved for every `halfLifeMs` by which it is older than that author's newest.
 * No clock is read, so every peer gets the same values, and an author who goes quiet keeps its say.
 */
export function applyHalfLife<T extends { value: number; time: number }>(
  ratings: readonly T[],
  halfLifeMs: number,
): T[] {
  if (typeof halfLifeMs !== 'number' || !(halfLifeMs > 0)) {
    throw new TrustmeshError('INVALID_INPUT', `A half-life must be a positive length of time, not ${quote(halfLifeMs)}`)
  }
  const times = Float64Array.from(ratings, ({ time }) => time)
  const values = decayValues(
    Float64Array.from(ratings, ({ value }) => value),
    times,
    halfLifeMs,
  )
  return ratings.map((rating, i) => ({ ...rating, value: values[i] }))
}
