import type * as Node from './runtime.node.js'

const deferred: (() => void)[] = []
let channel: MessageChannel | undefined

/** By a message, since a timer waits 4 ms, and a second or more in a hidden tab. */
export const defer: typeof Node.defer = (task) => {
  if (channel === undefined) {
    channel = new MessageChannel()
    channel.port1.onmessage = () => deferred.shift()?.()
  }
  deferred.push(task)
  channel.port2.postMessage(undefined)
}

export const endTask: typeof Node.endTask = () => new Promise(defer)

export const unref: typeof Node.unref = (timer) => timer

export const allowManyListeners: typeof Node.allowManyListeners = () => {}

export const networkState: typeof Node.networkState = () => String(navigator.onLine)

export const isDebugging: typeof Node.isDebugging = () => {
  try {
    return Boolean(localStorage.getItem('debug'))
  } catch {
    // A worker has no local storage, and a user may refuse it.
    return false
  }
}
