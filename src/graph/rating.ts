import { quote, TrustmeshError } from '../errors.js'
import { addRatings } from './rating-sum.js'
import { toSubject } from './subject.js'

/** One of a peer's own ratings. Positive is trust and negative is distrust. */
export interface Rating {
  subject: string
  value: number
  /** When it was given, in milliseconds since 1970. */
  time: number
}

/** A rating together with its author, as in a file of many people's ratings. */
export interface Edge {
  from: string
  to: string
  /**
   * Positive is trust and negative is distrust. Only the proportions among one author's ratings count for `score`.
   * @default 1
   */
  value?: number
  /** When it was given, in milliseconds since 1970. */
  time?: number
}

/**
 * The ids that are trusted to begin with, also called hubs: a list for equal weights, or a weight for each. Weights are
 * scaled to sum to 1, so `{ alice: 3, bob: 1 }` gives alice three quarters.
 */
export type Pretrust = readonly string[] | ReadonlyMap<string, number> | Readonly<Record<string, number>>

export function toRatingValue(value: unknown): number {
  if (typeof value !== 'number' || !Number.isFinite(value)) {
    throw new TrustmeshError('INVALID_INPUT', `A rating must be a finite number, not ${quote(value)}`)
  }
  return value
}

/** A value on a scale whose middle is `neutral`, as a rating. Decimals subtract exactly, so 3.3 less 3.3 is no rating. */
export function lessNeutral(value: number, neutral: number): number {
  return toRatingValue(addRatings(toRatingValue(value), -neutral))
}

/** Checks pre-trust and scales it to sum to 1. Ids of weight 0 stay, and an empty list gives an empty map. */
export function toPretrustWeights(pretrust: Pretrust): Map<string, number> {
  if (typeof pretrust !== 'object' || pretrust === null) {
    throw new TrustmeshError(
      'INVALID_INPUT',
      `Pre-trust must be a list of ids or a map of weights, not ${quote(pretrust)}`,
    )
  }
  const given: [unknown, unknown][] = Array.isArray(pretrust)
    ? [...new Set(pretrust)].map((id) => [id, 1])
    : pretrust instanceof Map
      ? [...pretrust]
      : Object.entries(pretrust)
  let largest = 0
  for (const [id, weight] of given) {
    if (typeof weight !== 'number' || !Number.isFinite(weight) || weight < 0) {
      const fault = typeof weight === 'number' && weight < 0 ? 'is negative' : 'is not a finite number'
      throw new TrustmeshError('INVALID_INPUT', `The pre-trust weight of ${quote(id)} ${fault}: ${quote(weight)}`)
    }
    largest = Math.max(largest, weight)
  }
  if (given.length > 0 && largest === 0) throw new TrustmeshError('INVALID_INPUT', 'The pre-trust weights are all zero')
  // Dividing by the largest first keeps the sum finite.
  const total = given.reduce((sum, [, weight]) => sum + (weight as number) / largest, 0)
  const weights = new Map<string, number>()
  for (const [id, weight] of given) {
    const subject = toSubject(id)
    weights.set(subject, (weights.get(subject) ?? 0) + (weight as number) / largest / total)
  }
  return weights
}
