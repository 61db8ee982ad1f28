import { defer } from '#platform/util/runtime'

/** Work gives way to the rest of the process after this long. */
const TURN_MS = 4

/** Shares one short turn in each round of the event loop among its users, in the order in which they ask. */
export class TimeSlicer {
  private readonly waiting: (() => void)[] = []
  private spentMs = 0
  private isRoundDue = false

  /** @param job Should stop once `performance.now()` passes `endsAt`, and ask again for what is left. */
  run<Result>(job: (endsAt: number) => Result | Promise<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      const work = (): void => {
        const startedAt = performance.now()
        try {
          resolve(job(startedAt + TURN_MS - this.spentMs))
        } catch (error) {
          reject(error)
        }
        this.spentMs += performance.now() - startedAt
      }
      if (this.spentMs < TURN_MS && this.waiting.length === 0) work()
      else this.waiting.push(work)
      this.scheduleRound()
    })
  }

  private scheduleRound(): void {
    if (this.isRoundDue) return
    this.isRoundDue = true
    defer(() => {
      this.isRoundDue = false
      this.spentMs = 0
      while (this.spentMs < TURN_MS && this.waiting.length > 0) this.waiting.shift()?.()
      if (this.spentMs > 0) this.scheduleRound()
    })
  }
}
