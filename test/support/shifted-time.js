// Moves this process through time. Import it before anything that sets a timer.
const [realDate, realNow] = [Date.now, performance.now.bind(performance)]
const real = { setTimeout, setInterval, clearTimeout }
/** Shorter timers are the deadlines of exchanges, which take real time. */
const LONG_MS = 45_000

const lead = { date: 0, now: 0 }
const longTimers = new Map()

Date.now = () => realDate() + lead.date
performance.now = () => realNow() + lead.now

for (const name of ['setTimeout', 'setInterval']) {
  globalThis[name] = (callback, delayMs, ...rest) => {
    if (!(delayMs >= LONG_MS)) return real[name](callback, delayMs, ...rest)
    const fire = () => {
      if (name === 'setTimeout') clearTimeout(timer)
      else entry.dueAt = performance.now() + delayMs
      callback(...rest)
    }
    const [timer, entry] = [real[name](fire, delayMs), { fire, dueAt: performance.now() + delayMs }]
    longTimers.set(timer, entry)
    return timer
  }
}
globalThis.clearTimeout = globalThis.clearInterval = (timer) => {
  longTimers.delete(timer)
  real.clearTimeout(timer)
}

/** Time passes: both clocks move, and each long timer that is due fires once. Gives how many did. */
export function advance(ms) {
  lead.date += ms
  lead.now += ms
  const due = [...longTimers].filter(([, { dueAt }]) => dueAt <= performance.now())
  for (const [timer, { fire }] of due.sort((a, b) => a[1].dueAt - b[1].dueAt)) if (longTimers.has(timer)) fire()
  return due.length
}

/** Only the time of day moves, as in a sleep, or when the clock is set. */
export function shiftDate(ms) {
  lead.date += ms
}
