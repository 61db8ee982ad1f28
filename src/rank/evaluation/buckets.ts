import { quote, TrustmeshError } from '../../errors.js'
import { compareSubjects } from '../../graph/subject.js'
import { checkCount } from '../../util/options.js'
import { type Ranking, toScoreMap } from './ranking.js'

/** The options of `rankBuckets`. */
export interface BucketOptions {
  /**
   * How many buckets. The default is that of the TrustRank and DirichletRank papers.
   * @default 20
   */
  count?: number
  /** Give the buckets the sizes that this other ranking's have, so that demotions can be read off. */
  sizedLike?: Ranking
}

const MAX_BUCKETS = 10_000
// Without it, 20 scores of 0.05 would not fall one to a bucket.
const ROUNDING_SLACK = 1e-9

function bestFirst(ids: Iterable<string>, scores: ReadonlyMap<string, number>): string[] {
  return [...ids].sort((a, b) => (scores.get(b) ?? 0) - (scores.get(a) ?? 0) || compareSubjects(a, b))
}

/** Cuts a ranking, best first, into buckets that each hold about an equal share of the total score. */
export function rankBuckets(ranking: Ranking, options: BucketOptions = {}): string[][] {
  const count = checkCount(options.count ?? 20, 'The number of buckets', 1, MAX_BUCKETS)
  const scores = toScoreMap(ranking)
  const sizing = options.sizedLike ? toScoreMap(options.sizedLike) : scores
  let total = 0
  for (const [id, score] of sizing) {
    if (score < 0)
      throw new TrustmeshError('INVALID_INPUT', `Buckets cannot share out the negative score of ${quote(id)}`)
    total += score
  }
  const ids = new Set([...scores.keys(), ...sizing.keys()])
  const sizingOrder = bestFirst(ids, sizing)
  const buckets = Array.from({ length: count }, (): string[] => [])
  let passed = 0
  for (const [position, id] of (sizing === scores ? sizingOrder : bestFirst(ids, scores)).entries()) {
    const progress = total === 0 ? 1 : passed / total
    buckets[Math.min(Math.floor(progress * count + ROUNDING_SLACK), count - 1)].push(id)
    passed += sizing.get(sizingOrder[position]) ?? 0
  }
  return buckets
}
