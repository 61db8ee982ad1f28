import { printable } from '../errors.js'

const PEER_ID = /^12D3KooW[1-9A-HJ-NP-Za-km-z]{44}$/
const twoDigitsUp = new Intl.NumberFormat('en', {
  notation: 'scientific',
  minimumSignificantDigits: 2,
  maximumSignificantDigits: 2,
  roundingMode: 'ceil',
})

const withMinus = (text: string): string => text.replace(/^-/, '−')

/** All peer ids start alike, so only the end of one is shown. */
export function shortId(id: string): string {
  return PEER_ID.test(id) ? `…${id.slice(-8)}` : printable(id)
}

export function formatCount(count: number): string {
  return count.toLocaleString('en')
}

export function formatPercent(share: number): string {
  const percent = 100 * share
  const size = Math.abs(percent)
  if (size === 0) return '0%'
  if (size < 0.0001) return percent > 0 ? '<0.0001%' : '>−0.0001%'
  return `${withMinus(percent.toFixed(size >= 10 ? 1 : size >= 0.1 ? 2 : 4))}%`
}

export function formatStanding(standing: number): string {
  const text = standing.toFixed(2)
  return Number(text) === 0 ? '0.00' : Number(text) > 0 ? `+${text}` : withMinus(text)
}

export function formatRating(value: number): string {
  const rounded = Number(value.toPrecision(3))
  const text = Math.abs(rounded) >= 1e6 ? rounded.toExponential() : String(rounded)
  return value > 0 ? `+${text}` : withMinus(text)
}

/** Rounded up, so that it is still a bound. */
export function formatBound(bound: number): string {
  return bound === 0 ? '0' : twoDigitsUp.format(bound).replace('E0', '').toLowerCase()
}

export function formatBytes(bytes: number): string {
  const step = Math.min(3, Math.floor(Math.log10(Math.max(bytes, 1)) / 3))
  return `${(bytes / 1000 ** step).toFixed(step === 0 ? 0 : 1)} ${['B', 'kB', 'MB', 'GB'][step]}`
}
