import { finish, type Steps } from '../../util/steps.js'
import { WorkerClient } from '../../util/worker-rpc.js'
import type { WorkerCalls } from './calls.js'

/** Through `dist`, so that it is found from the TypeScript source too. */
const WORKER_URL = new URL('../../../dist/service/solver/worker.js', import.meta.url)
/** Most of a solver's data is in typed arrays, so V8's default room for young objects would be wasted. */
const WORKER_LIMITS = { maxYoungGenerationSizeMb: 8 }

/** Where the solvers of large topics run. */
export interface SolverThread extends Pick<WorkerClient<WorkerCalls>, 'call' | 'terminate'> {
  /** Does a small topic's work in this thread. One piece of work ends before the next begins. */
  runHere<Result>(steps: Steps<Result>): Result | Promise<Result>
}

/** The first call starts it. */
export function solverThread(onCrash: () => void): SolverThread {
  const worker = new WorkerClient<WorkerCalls>({
    url: WORKER_URL,
    name: 'The solver',
    resourceLimits: WORKER_LIMITS,
    onCrash,
  })
  return Object.assign(worker, { runHere: finish })
}
