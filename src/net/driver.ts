import { defer } from '#platform/util/runtime'
import type { Effect, ProtocolEvent, Time } from '../protocol/events.js'
import type { Protocol } from '../protocol/protocol.js'

/** No timer is set for longer than this. */
const MAX_SLEEP_MS = 60_000
/** What failed may be due again at once, and must not be tried in a tight loop. */
const FAILURE_PAUSE_MS = 1000

/** Timers go by a clock that never goes back, and records by the time of day. */
export function timeNow(): Time {
  return { now: performance.now(), date: Date.now() }
}

const waking: (() => void)[] = []

/**
 * Wakes one of a process's nodes in each round of the event loop, so that each has read what the one before it sent.
 * Woken together on a busy processor, all would draft from old fragments, and need four times as many to settle.
 */
function takeTurn(wake: () => void): void {
  if (waking.push(wake) === 1) defer(wakeNext)
}

function wakeNext(): void {
  waking[0]()
  waking.shift()
  if (waking.length > 0) defer(wakeNext)
}

/** Gives the state machine its clock, and hands its effects on, one event at a time. */
export class Driver {
  private readonly events: ProtocolEvent[] = []
  private readonly watchers = new Set<() => void>()
  private timer: NodeJS.Timeout | undefined
  private timerAt = Number.POSITIVE_INFINITY
  private pausedUntil = Number.NEGATIVE_INFINITY
  private busy = false
  private stopped = false

  /** @param onError Told of a fault in this code. The other events and effects still take their course. */
  constructor(
    readonly protocol: Protocol,
    private readonly perform: (effect: Effect) => void,
    private readonly onError: (error: Error) => void,
  ) {}

  dispatch(event: ProtocolEvent): void {
    if (this.stopped) return
    this.events.push(event)
    // An effect may lead straight to another event, which must wait for the effects before it.
    if (this.busy) return
    this.busy = true
    for (let next = this.events.shift(); next; next = this.events.shift()) {
      for (const effect of this.effectsOf(next)) {
        try {
          this.perform(effect)
        } catch (error) {
          this.onError(error as Error)
        }
      }
    }
    this.busy = false
    this.setTimer()
    for (const watcher of this.watchers) watcher()
  }

  /** Resolves once the state machine meets a condition, the time is up, or the node stops. */
  until(condition: () => boolean, timeoutMs: number, signal?: AbortSignal): Promise<void> {
    signal?.throwIfAborted()
    if (this.stopped || condition()) return Promise.resolve()
    return new Promise((resolve, reject) => {
      const finish = (): void => {
        clearTimeout(timer)
        this.watchers.delete(watcher)
        signal?.removeEventListener('abort', finish)
        if (signal?.aborted) reject(signal.reason)
        else resolve()
      }
      const watcher = (): void => {
        if (this.stopped || condition()) finish()
      }
      const timer = setTimeout(finish, timeoutMs)
      this.watchers.add(watcher)
      signal?.addEventListener('abort', finish)
    })
  }

  stop(): void {
    this.stopped = true
    clearTimeout(this.timer)
    for (const watcher of this.watchers) watcher()
  }

  private effectsOf(event: ProtocolEvent): readonly Effect[] {
    try {
      return this.protocol.handle(event, timeNow())
    } catch (error) {
      if (event.type === 'wake') this.pausedUntil = performance.now() + FAILURE_PAUSE_MS
      this.onError(error as Error)
      return this.protocol.lastEffects
    }
  }

  private setTimer(): void {
    const now = performance.now()
    const wakeAt = Math.min(Math.max(this.protocol.wakeAt, this.pausedUntil), now + MAX_SLEEP_MS)
    // Waking early does no harm, and spares a new timer for each message.
    if (wakeAt >= this.timerAt || this.stopped) return
    clearTimeout(this.timer)
    this.timerAt = wakeAt
    this.timer = setTimeout(
      () => {
        this.timerAt = Number.NEGATIVE_INFINITY
        takeTurn(() => {
          this.timerAt = Number.POSITIVE_INFINITY
          this.dispatch({ type: 'wake' })
        })
      },
      Math.max(0, Math.ceil(wakeAt - now)),
    )
  }
}
