import type { Context } from './context.js'

/** The bytes of replaced records that a peer hashes and passes on. The burst covers a return after months. A guess. */
export const UPDATE_RATE = { burst: 64 * 1024 * 1024, perSecond: 256 * 1024 }
/** A signature check and the mentions cost about as much as this many bytes. */
export const UPDATE_OVERHEAD_BYTES = 1024
/** So many changes of one author may come with no gap between them. */
const AUTHOR_BURST = 8
const MAX_GAP_MS = 600_000
const MIN_TURNS_TO_PRUNE = 4096

/**
 * Shares one budget among authors by their mass. A limit for each author alone would not stop 100,000 puppets.
 * Authors that are too light to have a share of their own take what is left, in the order in which they come.
 */
export class UpdateBudget {
  private leftBytes: number
  private countedAt = 0
  /** When each author's next change may be fetched. */
  private readonly turns = new Map<string, number>()
  private pruneAt = MIN_TURNS_TO_PRUNE

  constructor(
    private readonly context: Context,
    private readonly rate = UPDATE_RATE,
  ) {
    this.leftBytes = rate.burst
  }

  get isSpent(): boolean {
    const { now } = this.context
    this.leftBytes = Math.min(
      this.rate.burst,
      this.leftBytes + (Math.max(0, now - this.countedAt) * this.rate.perSecond) / 1000,
    )
    this.countedAt = now
    return this.leftBytes <= 0
  }

  /** Returns whether a change may be fetched now, and if so pays for it. */
  take(key: string, sizeBytes: number, share: number, minGapMs: number): boolean {
    const { now } = this.context
    const turnAt = this.turns.get(key) ?? Number.NEGATIVE_INFINITY
    if (this.isSpent || turnAt > now) return false
    const cost = sizeBytes + UPDATE_OVERHEAD_BYTES
    const isScarce = this.leftBytes < this.rate.burst / 2 && share > 0
    const fairGapMs = isScarce ? Math.min(MAX_GAP_MS, (1000 * cost) / (this.rate.perSecond * share)) : 0
    this.turns.set(key, Math.max(turnAt, now - AUTHOR_BURST * minGapMs) + Math.max(minGapMs, fairGapMs))
    this.leftBytes -= cost
    if (this.turns.size >= this.pruneAt) {
      for (const [other, at] of this.turns) if (at < now - AUTHOR_BURST * minGapMs) this.turns.delete(other)
      this.pruneAt = Math.max(MIN_TURNS_TO_PRUNE, 2 * this.turns.size)
    }
    return true
  }

  /** A change that was paid for has not come. */
  refund(sizeBytes: number): void {
    this.leftBytes += sizeBytes + UPDATE_OVERHEAD_BYTES
  }

  /** A record has turned out larger than the one that was paid for. */
  charge(bytes: number): void {
    this.leftBytes -= Math.max(0, bytes)
  }
}
