import { constants, getPriority, setPriority } from 'node:os'
import { workerData } from 'node:worker_threads'
import type { RawView, SolveJob } from '../../protocol/solver/job.js'
import { Solver } from '../../protocol/solver/solver.js'
import { serveCalls, Transfer } from '../../util/worker-rpc.js'
import type { WorkerCalls } from './calls.js'

// With few cores, a solve must not hold up queries. Only Linux gives each thread a priority of its own.
try {
  if (process.platform === 'linux') setPriority(Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL))
} catch {
  // A sandbox may forbid it, and the solver works all the same.
}

const topics = new Map<string, { solver: Solver; namesSent: number }>()

void serveCalls<WorkerCalls>(() => ({
  run({ topic, method, argument }) {
    if (method === 'solve' && (argument as SolveJob).reset)
      topics.set(topic, { solver: new Solver(workerData), namesSent: 0 })
    const state = topics.get(topic)
    if (state === undefined) throw new Error('A topic must begin with a job that resets it')
    const result = state.solver[method](argument as never)
    const names = state.solver.index.names.slice(state.namesSent)
    state.namesSent += names.length
    const view = method === 'view' ? (result as RawView) : undefined
    const buffers = [view?.trust, view?.distrust, view?.standing].flatMap((vector) => vector?.buffer ?? [])
    return new Transfer({ result, names }, buffers)
  },
}))
