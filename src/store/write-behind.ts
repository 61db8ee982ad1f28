import { type Database, type Write, write } from './database.js'

const MIN_DELAY_MS = 25
const MAX_DELAY_MS = 5000
/** Waiting this many times as long as the last batch took to encode keeps writing to a small share of the time. */
const DELAY_PER_WORK = 200
/** A batch is encoded in one go, so its size bounds how long other work waits. */
const MAX_WRITES_PER_BATCH = 256

/** Writes what can be fetched again if it is lost. A key that changes often is written seldom. */
export class WriteBehind {
  private readonly waiting = new Map<string, () => Write>()
  private delayMs = MIN_DELAY_MS
  private timer: NodeJS.Timeout | undefined
  private flushing: Promise<void> = Promise.resolve()

  constructor(
    private readonly database: Database,
    private readonly onError: (error: Error) => void,
  ) {}

  /** @param encode Called when the write is due, unless another has taken its place. */
  set(key: string, encode: () => Write): void {
    this.waiting.set(key, encode)
    this.timer ??= setTimeout(() => void this.flush(), this.delayMs)
  }

  delete(key: string): void {
    this.set(key, () => ({ type: 'del', key }))
  }

  flush(): Promise<void> {
    clearTimeout(this.timer)
    this.timer = undefined
    this.flushing = this.flushing.then(() => this.writeWaiting()).catch(this.onError)
    return this.flushing
  }

  private async writeWaiting(): Promise<void> {
    const due = [...this.waiting.values()]
    this.waiting.clear()
    for (let first = 0; first < due.length; first += MAX_WRITES_PER_BATCH) {
      const startedAt = performance.now()
      const writes = due.slice(first, first + MAX_WRITES_PER_BATCH).map((encode) => encode())
      this.delayMs = Math.min(MAX_DELAY_MS, MIN_DELAY_MS + DELAY_PER_WORK * (performance.now() - startedAt))
      await write(this.database, writes, false)
    }
  }
}
