import { getPriority, setPriority } from 'node:os'
import { serveCalls } from '../../util/worker-rpc.js'
import type { WorkerCalls } from './calls.js'
import { solverMethods } from './methods.js'

/** With this niceness the solver gets half the share of another thread. Much more would starve it on a busy machine. */
const NICENESS = 3

// With few cores, a solve must not hold up queries. Only Linux gives each thread a priority of its own.
try {
  if (process.platform === 'linux') setPriority(Math.max(getPriority(), NICENESS))
} catch {
  // A sandbox may forbid it, and the solver works all the same.
}

void serveCalls<WorkerCalls>(solverMethods)
