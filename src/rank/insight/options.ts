import { quote, TrustmeshError } from '../../errors.js'

export function checkCount(value: number, what: string, least: number, most = Number.MAX_SAFE_INTEGER): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value
  const range = most === Number.MAX_SAFE_INTEGER ? `of at least ${least}` : `from ${least} to ${most}`
  throw new TrustmeshError('INVALID_INPUT', `${what} must be a whole number ${range}, not ${quote(value)}`)
}

/** Both ends are excluded. */
export function checkFraction(value: number, what: string): number {
  if (typeof value === 'number' && value > 0 && value < 1) return value
  throw new TrustmeshError('INVALID_INPUT', `${what} must be above 0 and below 1, not ${quote(value)}`)
}

/** Both ends are included. */
export function checkRange(value: number, what: string, least: number, most = Number.POSITIVE_INFINITY): number {
  if (Number.isFinite(value) && value >= least && value <= most) return value
  const range = Number.isFinite(most) ? `from ${least} to ${most}` : `of at least ${least}`
  throw new TrustmeshError('INVALID_INPUT', `${what} must be a finite number ${range}, not ${quote(value)}`)
}
