// How much of a rating's part is left at its age.
import type { ByEntry, Dates, EntryKind, RatingNetwork } from './network.js'

export const DAY_MS = 86_400_000

/** Past this a rating fades no further, so that it never rounds to zero and loses its sign. */
const MAX_HALVINGS = 200
/** Where dates may be wild, this share of them, the latest, count as being no newer than the rest. */
const WILD_SHARE = 0.01
/** Among fewer dates than this, a lone late one is more likely news than a mistake. */
const MIN_DATES_TO_TRIM = 20

/** The days of a statement's ratings. Undated ones are all as of its signing, and NaN if that is not known either. */
export function daysOf({ days, signedAt }: { days?: Int32Array; signedAt?: number }): Int32Array | number {
  return days ?? Math.floor((signedAt ?? Number.NaN) / DAY_MS)
}

/** The newest date of the authors that have a voice, so that neither strangers nor the banned can move it. */
function newestOf(network: RatingNetwork, dates: Dates, hasVoice: (author: number) => boolean): number {
  const { days, today, mayBeWild } = dates
  const kinds = Object.entries(days) as [EntryKind, Float64Array][]
  const plausible = new Float64Array(mayBeWild ? kinds.reduce((sum, [, { length }]) => sum + length, 0) : 0)
  let count = 0
  let latest = Number.NEGATIVE_INFINITY
  for (const [kind, dayOf] of kinds) {
    const rows = network[kind]
    for (let author = 0; rows && author < network.source.length; author++) {
      if (!hasVoice(author)) continue
      for (let k = rows.offsets[author]; k < rows.offsets[author + 1]; k++) {
        // A matrix that shares a graph's arrays has entries that do not count.
        if (kind === 'follows' && !(rows.values[k] > 0)) continue
        if (dayOf[k] > latest) latest = dayOf[k]
        if (mayBeWild && dayOf[k] <= today) plausible[count++] = dayOf[k]
      }
    }
  }
  if (count === 0) return Math.min(latest, today)
  const trimmed = count < MIN_DATES_TO_TRIM ? 0 : Math.ceil(WILD_SHARE * count)
  return plausible.subarray(0, count).sort()[count - 1 - trimmed]
}

/** For each dated entry, the factor from 0 to 1 by which its part has faded. */
export function fadeFactors(network: RatingNetwork, hasVoice: (author: number) => boolean): ByEntry {
  const { dates } = network
  if (dates === undefined) return {}
  const newest = newestOf(network, dates, hasVoice)
  const factors: ByEntry = {}
  for (const [kind, days] of Object.entries(dates.days) as [EntryKind, Float64Array][]) {
    const left = new Float64Array(days.length)
    for (let k = 0; k < days.length; k++) {
      const halvings = (newest - days[k]) / dates.fadeDays
      left[k] = halvings > 0 ? Math.exp(-Math.LN2 * Math.min(halvings, MAX_HALVINGS)) : 1
    }
    factors[kind] = left
  }
  return factors
}
