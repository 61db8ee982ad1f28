import { quote, TrustmeshError } from '../errors.js'

// Past this a rating fades no further, so that it never rounds to zero and loses its sign.
const MAX_HALVINGS = 200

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
  const newest = ratings.reduce((latest, { time }) => Math.max(latest, time), Number.NEGATIVE_INFINITY)
  return ratings.map((rating) => ({
    ...rating,
    value: rating.value * 0.5 ** Math.min((newest - rating.time) / halfLifeMs, MAX_HALVINGS),
  }))
}
