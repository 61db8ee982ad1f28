import { setMaxListeners } from 'node:events'
import { networkInterfaces } from 'node:os'

/** Runs a task in the next round of the event loop, after the input that waits. */
export function defer(task: () => void): void {
  setImmediate(task)
}

/** In a page, waits for a new task, so that work which follows other work does not block it for their sum. */
export async function endTask(): Promise<void> {}

/** Keeps a timer from holding the process open. */
export function unref(timer: NodeJS.Timeout): NodeJS.Timeout {
  return timer.unref()
}

/** Turns off the warning about a signal with many listeners. */
export function allowManyListeners(signal: AbortSignal): void {
  setMaxListeners(0, signal)
}

/** A text that changes when this machine's place in the network does. */
export function networkState(): string {
  try {
    const interfaces = Object.values(networkInterfaces()).flatMap((entries) => entries ?? [])
    return String(interfaces.map(({ address }) => address).sort())
  } catch {
    // A sandbox may hide them.
    return ''
  }
}

/** Whether the user has asked for libp2p's logs. */
export function isDebugging(): boolean {
  return Boolean(process.env.DEBUG)
}
