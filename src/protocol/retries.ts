import { NEVER, type Step } from './events.js'

const MAX_BACKOFF_SWEEPS = 16

/** Things that await an answer. One timer sweeps them all, so that waiting costs nothing for each message. */
export class Retries<Item> {
  wakeAt = NEVER
  private readonly sweepsWaited = new Map<Item, number>()

  constructor(
    private readonly step: Step,
    private readonly intervalMs: number,
  ) {}

  get size(): number {
    return this.sweepsWaited.size
  }

  has(item: Item): boolean {
    return this.sweepsWaited.has(item)
  }

  add(item: Item): void {
    if (this.sweepsWaited.size === 0) this.wakeAt = this.step.now + this.intervalMs
    this.sweepsWaited.set(item, 0)
  }

  delete(item: Item): void {
    if (this.sweepsWaited.delete(item) && this.sweepsWaited.size === 0) this.wakeAt = NEVER
  }

  /** The items to try again: at their 2nd, 4th, 8th and 16th sweep, and at every 16th from then on. */
  takeDue(): Item[] {
    if (this.step.now < this.wakeAt) return []
    this.wakeAt = this.step.now + this.intervalMs
    const due: Item[] = []
    for (const [item, waited] of this.sweepsWaited) {
      const sweeps = waited + 1
      this.sweepsWaited.set(item, sweeps)
      if (sweeps > 1 && ((sweeps & waited) === 0 || sweeps % MAX_BACKOFF_SWEEPS === 0)) due.push(item)
    }
    return due
  }
}
