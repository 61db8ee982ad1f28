import { allowManyListeners } from '#platform/util/runtime'

/** A controller that many tasks may listen to at once. */
export function sharedAbortController(): AbortController {
  const controller = new AbortController()
  allowManyListeners(controller.signal)
  return controller
}

/** Runs a task with a signal that ends on a timeout, or with `stop`. `AbortSignal.any` leaks on a long-lived signal. */
export async function withDeadline<T>(
  timeoutMs: number,
  stop: AbortSignal | undefined,
  task: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  stop?.throwIfAborted()
  const controller = sharedAbortController()
  const abort = (): void => controller.abort(stop?.reason)
  const timer = setTimeout(() => controller.abort(new Error(`No answer in ${timeoutMs / 1000} s`)), timeoutMs)
  stop?.addEventListener('abort', abort)
  try {
    return await task(controller.signal)
  } finally {
    clearTimeout(timer)
    stop?.removeEventListener('abort', abort)
  }
}

/** Resolves after a time, or rejects as soon as the signal aborts. */
export function delay(delayMs: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted()
    const abort = (): void => {
      clearTimeout(timer)
      reject(signal.reason)
    }
    const timer = setTimeout(() => {
      signal.removeEventListener('abort', abort)
      resolve()
    }, delayMs)
    signal.addEventListener('abort', abort, { once: true })
  })
}

/** Rejects as soon as the signal aborts. The work itself goes on. */
export function raceSignal<Result>(work: Promise<Result>, signal: AbortSignal | undefined): Promise<Result> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal?.reason)
    signal?.addEventListener('abort', abort)
    work.then(resolve, reject).finally(() => signal?.removeEventListener('abort', abort))
  })
}
