import { NEVER, type Step } from './events.js'
import type { WantListEntry } from './want-list-entry.js'

/** Time for the peers dialled last to answer. A guess. */
const REFERRAL_GAP_MS = 1000

interface Referral {
  readonly peers: readonly string[]
  readonly via: string
}

/**
 * Dials the peers that full holders have named, for one record at a time. A new link is asked for every record that is
 * adrift, and whoever follows one hub mostly follows the others, so the later dials are seldom needed.
 */
export class Referrals {
  private readonly waiting = new Map<WantListEntry, Referral>()
  private nextAt = -NEVER

  constructor(private readonly step: Step) {}

  get wakeAt(): number {
    return this.waiting.size > 0 ? this.nextAt : NEVER
  }

  add(slot: WantListEntry, referral: Referral): void {
    this.waiting.set(slot, referral)
    this.wake()
  }

  remove(slot: WantListEntry): void {
    this.waiting.delete(slot)
  }

  wake(): void {
    const { now, effects } = this.step
    for (const [slot, { peers, via }] of this.waiting) {
      if (this.nextAt > now) return
      this.waiting.delete(slot)
      if (slot.distance > 0) continue
      for (const peer of peers) effects.push({ type: 'dial', peer, via })
      this.nextAt = now + REFERRAL_GAP_MS
    }
  }
}
