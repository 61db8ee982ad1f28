import { notice } from '../output/index.js'

/** A peer that has links checks several times a minute. */
const OLD_MS = 120_000
const UNITS = [
  ['day', 86_400_000],
  ['hour', 3600_000],
  ['minute', 60_000],
  ['second', 1000],
] as const

export function describeSync(syncedAt: number | null | undefined): string {
  if (typeof syncedAt !== 'number') return 'not yet checked with other peers'
  const ageMs = Math.max(0, Date.now() - syncedAt)
  const [unit, ms] = UNITS.find(([, length]) => ageMs >= 2 * length) ?? UNITS[3]
  return `checked with other peers ${Math.floor(ageMs / ms)} ${unit}s ago`
}

/** Says so where a view has not been checked for a while. */
export function noteAge(syncedAt: number | null | undefined): void {
  if (typeof syncedAt === 'number' && Date.now() - syncedAt > OLD_MS)
    notice(`This view was last ${describeSync(syncedAt)}.`)
}
