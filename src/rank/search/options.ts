import { quote, TrustmeshError } from '../../errors.js'
import { type Pretrust, toPretrustWeights } from '../../graph/rating.js'
import { DEFAULT_DAMPING } from '../result.js'

export function checkCount(value: number, what: string, least: number, most = Number.MAX_SAFE_INTEGER): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value
  const range = most === Number.MAX_SAFE_INTEGER ? `of at least ${least}` : `from ${least} to ${most}`
  throw new TrustmeshError('INVALID_INPUT', `${what} must be a whole number ${range}, not ${quote(value)}`)
}

/** Both ends are included. */
export function checkRange(value: number, what: string, least: number, most = Number.POSITIVE_INFINITY): number {
  if (Number.isFinite(value) && value >= least && value <= most) return value
  const range = Number.isFinite(most) ? `from ${least} to ${most}` : `of at least ${least}`
  throw new TrustmeshError('INVALID_INPUT', `${what} must be a finite number ${range}, not ${quote(value)}`)
}

// Work grows as 1 / (1 - damping), so this limit keeps every loop short of endless.
const MAX_DAMPING = 0.9999

export function checkDamping(damping: number = DEFAULT_DAMPING): number {
  return checkRange(damping, 'Damping', 0, MAX_DAMPING)
}

/** Weights that sum to 1, for at least one id. */
export function toStartWeights(pretrust: Pretrust): Map<string, number> {
  const weights = toPretrustWeights(pretrust)
  if (weights.size === 0) throw new TrustmeshError('INVALID_INPUT', 'The list of pre-trusted ids is empty')
  return weights
}
