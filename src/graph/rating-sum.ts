// Only the proportions of an author's ratings count. So if 0.1 + 0.2 - 0.3 left its usual 5.6e-17, that could be the
// author's whole vote. Ratings are therefore added as the decimals that they print as.

/** A decimal of up to 15 digits is the one that its nearest double prints as. */
const MAX_UNITS = 1e15
const BILLIONTHS = 1e9

/** The sum, where each value is a whole number of units. */
function sumInUnits(values: ArrayLike<number>, unitsPerOne: number): number | undefined {
  let total = 0
  for (let i = 0; i < values.length; i++) {
    const units = Math.round(values[i] * unitsPerOne)
    total += units
    if (units / unitsPerOne !== values[i] || !(Math.abs(units) < MAX_UNITS && Number.isSafeInteger(total))) return
  }
  return total / unitsPerOne
}

function sumOfDigits(values: ArrayLike<number>): number {
  let total = 0n
  let lowest = 0
  for (let i = 0; i < values.length; i++) {
    if (!Number.isFinite(values[i])) return values[i]
    const [mantissa, power] = values[i].toExponential().split('e')
    const [whole, fraction = ''] = mantissa.split('.')
    const exponent = Number(power) - fraction.length
    if (exponent < lowest) [total, lowest] = [total * 10n ** BigInt(lowest - exponent), exponent]
    total += BigInt(whole + fraction) * 10n ** BigInt(exponent - lowest)
  }
  return Number(`${total}e${lowest}`)
}

/** Rounds once, at the end, so the order does not matter. The sum may be infinite. */
export function sumRatings(values: ArrayLike<number>): number {
  return sumInUnits(values, 1) ?? sumInUnits(values, BILLIONTHS) ?? sumOfDigits(values)
}

export function addRatings(earlier: number | undefined, value: number): number {
  return earlier ? sumRatings([earlier, value]) : value + 0
}
