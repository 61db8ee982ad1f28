import type { RecordName } from './solver/job.js'

/** All guesses. Two evictions may be chance; a third suggests a cycle. */
const PLAIN_EVICTIONS = 2
const FIRST_STAY_MS = 10 * 60_000
const MAX_STAY_MS = 24 * 3600_000
const MAX_LINGERING = 1024
const MAX_REMEMBERED = 4096

/**
 * Puts off the eviction of a record that keeps coming back. What a peer holds changes what it wants, so near a budget
 * a few records could otherwise displace each other for ever.
 */
export class EvictionBackoff {
  /** When each stay ends. Whoever deletes one must have the topic planned again. */
  readonly stays = new Map<string, number>()
  private readonly verdicts = new Map<string, number>()

  /** Takes a plan's verdict that a record should go. Returns until when it stays all the same, if it does. */
  reprieve({ kind, author }: RecordName, now: number): number | undefined {
    const key = kind + author
    if (this.stays.has(key)) return this.stays.get(key)
    const earlier = this.verdicts.get(key) ?? 0
    if (earlier === 0 && this.verdicts.size === MAX_REMEMBERED) {
      this.verdicts.delete(this.verdicts.keys().next().value as string)
    }
    this.verdicts.set(key, earlier + 1)
    // Stays and evictions then take turns, and each stay is twice as long as the last.
    const turn = earlier - PLAIN_EVICTIONS
    if (turn < 0 || turn % 2 === 1 || this.stays.size === MAX_LINGERING) return undefined
    this.stays.set(key, now + Math.min(FIRST_STAY_MS * 2 ** (turn / 2), MAX_STAY_MS))
    return this.stays.get(key)
  }

  /** After a change of this peer's own, what it no longer trusts goes at once. */
  reset(): void {
    this.stays.clear()
    this.verdicts.clear()
  }
}
