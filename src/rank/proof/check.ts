import { quote, TrustmeshError } from '../../errors.js'
import type { Pretrust } from '../../graph/rating.js'
import { toStartWeights } from '../search/options.js'
import { checkModel, trustOf } from '../search/rows.js'
import type { Model, RatingList } from '../search/sources.js'
import { toSystem } from '../search/subsystem.js'

/** Stopping early only understates. */
const MAX_SWEEPS = 1000
/** Far more than all that can be rounded up near zero, where errors are no longer relative. */
const UNDERFLOW = 1e-290

/**
 * A true lower bound on a subject's raw score from the hubs, and so on its score, whatever the other authors say.
 * It adds up the walks from a hub to the subject that use only these lists; another list could only add walks.
 * Each list must be its author's complete one, which is what the signature is for.
 */
export function provenScore(
  lists: ReadonlyMap<string, RatingList>,
  subject: string,
  hubs: Pretrust,
  givenModel: Model,
): number {
  const model = checkModel(givenModel)
  const start = toStartWeights(hubs)
  let longest = 0
  for (const [author, { subjects, values }] of lists) {
    if (
      subjects.length !== values.length ||
      new Set(subjects).size < subjects.length ||
      !values.every(Number.isFinite)
    ) {
      throw new TrustmeshError('INVALID_PROOF', `The list of ${quote(author)} must give each subject one finite rating`)
    }
    longest = Math.max(longest, subjects.length)
  }
  const ids = [...new Set([subject, ...lists.keys()])]
  const { offsets, targets, weights } = toSystem(ids, (id) => {
    const list = lists.get(id)
    return list ? trustOf(id, list, model) : new Map()
  })

  // A sweep rounds fewer times than this on the way to any one value, so after shrinking, none exceeds the truth.
  const shrink = 1 - Number.EPSILON * (longest + ids.length + 2 * start.size + 16)
  const source = Float64Array.from(ids, (id) => (1 - model.damping) * (start.get(id) ?? 0))
  let mass = new Float64Array(ids.length)
  for (let sweep = 0; sweep < MAX_SWEEPS; sweep++) {
    const sums = source.slice()
    for (let author = 0; author < ids.length; author++) {
      for (let k = offsets[author]; k < offsets[author + 1]; k++) sums[targets[k]] += mass[author] * weights[k]
    }
    const next = sums.map((sum) => sum * shrink)
    if (next.every((value, place) => value <= mass[place])) break
    mass = next
  }
  return Math.max(mass[0] - UNDERFLOW, 0)
}
