import { quote, TrustmeshError } from '../../errors.js'
import type { ById } from '../options.js'

/** A number for each subject: by id, or the `scores` of a result. A subject that is left out has 0. */
export type Ranking = ById<number> | readonly { id: string; score: number }[]

export function asMap<Value>(given: ById<Value>, what: string): ReadonlyMap<string, Value> {
  if (given instanceof Map) return given
  if (typeof given === 'object' && given !== null && !(Symbol.iterator in given)) return new Map(Object.entries(given))
  throw new TrustmeshError('INVALID_INPUT', `${what} must be a map from ids to values, not ${quote(given)}`)
}

export function toScoreMap(ranking: Ranking): ReadonlyMap<string, number> {
  const scores = Array.isArray(ranking)
    ? new Map<string, number>(ranking.map((entry) => [entry?.id, entry?.score]))
    : asMap(ranking as ById<number>, 'A ranking')
  for (const [id, score] of scores) {
    if (!Number.isFinite(score)) {
      throw new TrustmeshError('INVALID_INPUT', `The score of ${quote(id)} is not a finite number: ${quote(score)}`)
    }
  }
  return scores
}
