import type { Drop } from '../protocol/events.js'
import type { DropReason, Refusal } from './results.js'

/** `status` lists the latest refusals of so many peers and causes. */
export const MAX_LISTED_REFUSALS = 32

/** Counts what this peer has refused, and remembers who sent it and why. */
export class Refusals {
  readonly counts: Record<DropReason, number> = {
    forged: 0,
    stale: 0,
    expired: 0,
    oversized: 0,
    malformed: 0,
    conflicting: 0,
  }
  private readonly latest = new Map<string, Refusal>()

  /** The latest first. */
  list(): Refusal[] {
    return Array.from(this.latest.values(), (refusal) => ({ ...refusal })).reverse()
  }

  add({ peer, fault: reason, cause, reason: message }: Drop): void {
    const key = `${peer} ${cause ?? reason}`
    const count = (this.latest.get(key)?.count ?? 0) + 1
    this.counts[reason]++
    this.latest.delete(key)
    this.latest.set(key, { peer, reason, ...(cause && { cause }), count, message, time: Date.now() })
    if (this.latest.size > MAX_LISTED_REFUSALS) this.latest.delete(this.latest.keys().next().value as string)
  }
}
