export interface Rate {
  /** So many may come at once. */
  readonly burst: number
  readonly perSecond: number
}

/** A token bucket. */
export class TokenBucket {
  private left: number
  private countedAt = performance.now()

  constructor(private readonly rate: Rate) {
    this.left = rate.burst
  }

  /** Takes all of the cost or none, and returns whether it did. */
  take(cost = 1): boolean {
    const now = performance.now()
    this.left = Math.min(this.rate.burst, this.left + ((now - this.countedAt) * this.rate.perSecond) / 1000)
    this.countedAt = now
    if (this.left < cost) return false
    this.left -= cost
    return true
  }
}
