import { WorkerClient } from '../../util/worker-rpc.js'
import type { WorkerCalls } from './calls.js'

/** Through `dist`, so that it is found from the TypeScript source too. */
const WORKER_URL = new URL('../../../dist/service/solver/worker.js', import.meta.url)
/** Most of a solver's data is in typed arrays, so V8's default room for young objects would be wasted. */
const WORKER_LIMITS = { maxYoungGenerationSizeMb: 8 }

/** Where the solvers of large topics run. */
export type SolverThread = Pick<WorkerClient<WorkerCalls>, 'call' | 'terminate'>

/** The first call starts it. */
export function solverThread(onCrash: () => void): SolverThread {
  return new WorkerClient<WorkerCalls>({
    url: WORKER_URL,
    name: 'The solver',
    resourceLimits: WORKER_LIMITS,
    onCrash,
  })
}
