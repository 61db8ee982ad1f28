import { quote, TrustmeshError } from '../../errors.js'

/** A number for each subject: a map, or the `scores` of a result. A subject that is left out has 0. */
export type Ranking = ReadonlyMap<string, number> | readonly { id: string; score: number }[]

export function toScoreMap(ranking: Ranking): ReadonlyMap<string, number> {
  if (!Array.isArray(ranking) && !(ranking instanceof Map)) {
    throw new TrustmeshError('INVALID_INPUT', `A ranking must be a map or a list of scores, not ${quote(ranking)}`)
  }
  const scores: ReadonlyMap<string, number> =
    ranking instanceof Map ? ranking : new Map(ranking.map(({ id, score }) => [id, score]))
  for (const [id, score] of scores) {
    if (!Number.isFinite(score)) {
      throw new TrustmeshError('INVALID_INPUT', `The score of ${quote(id)} is not a finite number: ${quote(score)}`)
    }
  }
  return scores
}
