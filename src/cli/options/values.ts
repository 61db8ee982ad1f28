// Parsers for commander. Their errors count as wrong usage.
import { InvalidArgumentError } from 'commander'
import { TrustmeshError } from '../../errors.js'
import { parseIds } from '../../formats/ids.js'
import { parseDecimal } from '../../util/decimal.js'

/** Makes a parser for the finite numbers that `accepts`. `expected` finishes the sentence "It must be ...". */
export function numberParser(expected: string, accepts: (value: number) => boolean): (text: string) => number {
  return (text) => {
    const value = parseDecimal(text.trim())
    if (value === undefined || !accepts(value)) throw new InvalidArgumentError(`It must be ${expected}.`)
    return value
  }
}

export const parseNumber = numberParser('a finite number, such as 2 or -0.5', () => true)
export const parsePositive = numberParser('a number above 0', (value) => value > 0)
export const parseNonNegative = numberParser('a number, 0 or more', (value) => value >= 0)
export const parseFraction = numberParser('a number from 0 to 1', (value) => value >= 0 && value <= 1)
export const parseDamping = numberParser('at least 0 and below 1', (value) => value >= 0 && value < 1)
export const parseCount = numberParser(
  'a whole number, 0 or more',
  (value) => Number.isSafeInteger(value) && value >= 0,
)
export const parsePositiveCount = numberParser(
  'a whole number, 1 or more',
  (value) => Number.isSafeInteger(value) && value >= 1,
)

const UNIT_MS = { ms: 1, s: 1e3, m: 6e4, h: 36e5, d: 864e5, w: 7 * 864e5, y: 365.25 * 864e5 }

/** A length of time such as `90d`, in milliseconds. */
export function parseDuration(text: string): number {
  const [, amount = '', unit] = /^([\d.]+) ?(ms|[smhdwy])$/.exec(text.trim()) ?? []
  const durationMs = (parseDecimal(amount) ?? 0) * UNIT_MS[unit as keyof typeof UNIT_MS]
  if (durationMs > 0 && Number.isFinite(durationMs)) return durationMs
  throw new InvalidArgumentError('It must be a number above 0 with a unit (ms, s, m, h, d, w or y), such as 90d.')
}

/** `IDS`, as a weight for each id. A flag that is given again adds to its list. */
export function parseIdsOption(text: string, earlier?: ReadonlyMap<string, number>): Map<string, number> {
  try {
    return new Map([...(earlier ?? []), ...parseIds(text)])
  } catch (error) {
    throw error instanceof TrustmeshError ? new InvalidArgumentError(`${error.message}.`) : error
  }
}
