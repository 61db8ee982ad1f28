import { batch, signal } from '@preact/signals'
import { messageOf } from '../errors.js'

const MIN_REST_MS = 250
const MAX_REST_MS = 5000

export function sleep(ms: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, ms))
}

/** Something that the page reads from the node, and reads again when told that it has changed. */
export class Resource<Value> {
  readonly data = signal<Value | undefined>(undefined)
  readonly fault = signal<string | undefined>(undefined)
  private readonly load: (signal: AbortSignal) => Promise<Value | undefined>
  private running: AbortController | undefined
  private isStale = false

  constructor(load: (signal: AbortSignal) => Promise<Value | undefined>) {
    this.load = load
  }

  /** However many changes come, one request runs at a time, with a rest after it that grows with its cost. */
  async refresh(): Promise<void> {
    this.isStale = true
    if (this.running) return
    this.running = new AbortController()
    const { signal } = this.running
    while (this.isStale) {
      this.isStale = false
      const startedAt = performance.now()
      const [data, fault] = await this.load(signal).then(
        (value) => [value, undefined] as const,
        (error) => [this.data.peek(), messageOf(error)] as const,
      )
      if (signal.aborted) return
      batch(() => {
        this.data.value = data
        this.fault.value = fault
      })
      await sleep(Math.min(MAX_REST_MS, Math.max(MIN_REST_MS, 2 * (performance.now() - startedAt))))
      if (signal.aborted) return
    }
    this.running = undefined
  }

  /** Forgets the value and any reply on its way, which answer a question that is no longer asked. */
  clear(): void {
    this.running?.abort()
    this.running = undefined
    this.data.value = undefined
    this.fault.value = undefined
  }
}
