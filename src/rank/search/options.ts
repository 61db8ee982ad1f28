import { type Pretrust, toPretrustWeights } from '../../graph/rating.js'
import { checkRange, invalid } from '../../util/options.js'
import { DEFAULT_DAMPING } from '../result.js'

// Work grows as 1 / (1 - damping), so this limit keeps every loop short of endless.
const MAX_DAMPING = 0.9999

export function checkDamping(damping: number = DEFAULT_DAMPING): number {
  return checkRange(damping, 'Damping', 0, MAX_DAMPING)
}

/** Weights that sum to 1, for at least one id. */
export function toStartWeights(pretrust: Pretrust): Map<string, number> {
  const weights = toPretrustWeights(pretrust)
  if (weights.size === 0) throw invalid('The list of pre-trusted ids is empty')
  return weights
}
