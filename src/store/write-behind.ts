import { SerialQueue } from '../util/serial-queue.js'
import { type Database, type Write, write } from './database.js'

/** How long a write is delayed. While a network settles, a record is replaced many times a second. */
const DELAY_MS = 10_000
const HURRIED_DELAY_MS = 20
/** A batch is encoded in one go, so its size bounds how long other work waits. */
const MAX_WRITES_PER_BATCH = 256

/** Delays and batches writes of data that can be fetched again if it is lost. Only a key's last value is written. */
export class WriteBehind {
  private waiting = new Map<string, () => Write>()
  private hurriedTimer: NodeJS.Timeout | undefined
  private timer: NodeJS.Timeout | undefined
  private readonly queue = new SerialQueue()

  constructor(
    private readonly database: Database,
    private readonly onError: (error: Error) => void,
  ) {}

  /** @param encode Called when the write is due, unless another has taken its place. */
  set(key: string, encode: () => Write): void {
    // Writes keep their order, so that no time of a check is stored before the records that it covers.
    this.waiting.delete(key)
    this.waiting.set(key, encode)
    this.timer ??= setTimeout(() => void this.flush(), DELAY_MS)
  }

  delete(key: string): void {
    this.set(key, () => ({ type: 'del', key }))
  }

  hurry(): void {
    if (this.waiting.size > 0) this.hurriedTimer ??= setTimeout(() => void this.flush(), HURRIED_DELAY_MS)
  }

  /** Writes what waits. A failure is only reported. */
  flush(): Promise<void> {
    return this.writeNow().catch(this.onError)
  }

  /** The same, for a caller that must know of a failure. What was not written goes with the next batch. */
  writeNow(): Promise<void> {
    clearTimeout(this.timer)
    clearTimeout(this.hurriedTimer)
    this.timer = this.hurriedTimer = undefined
    return this.queue.take(() => this.writeWaiting())
  }

  private async writeWaiting(): Promise<void> {
    const due = [...this.waiting]
    this.waiting.clear()
    for (let first = 0; first < due.length; first += MAX_WRITES_PER_BATCH) {
      const writes = due.slice(first, first + MAX_WRITES_PER_BATCH).map(([, encode]) => encode())
      await write(this.database, writes, false).catch((error) => {
        this.waiting = new Map([...due.slice(first).filter(([key]) => !this.waiting.has(key)), ...this.waiting])
        throw error
      })
    }
  }
}
