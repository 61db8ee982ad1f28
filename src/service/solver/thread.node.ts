import type { SolverSettings } from '../../protocol/solver/job.js'
import { finish, type Steps } from '../../util/steps.js'
import { WorkerClient } from '../../util/worker-rpc.js'
import type { WorkerCalls } from './calls.js'
import { RemoteSolver } from './remote-solver.js'
import type { TopicSolver } from './topic-solver.js'

/** Through `dist`, so that it is found from the TypeScript source too. */
const WORKER_URL = new URL('../../../dist/service/solver/worker.js', import.meta.url)
/** Most of a solver's data is in typed arrays, so V8's default room for young objects would be wasted. */
const WORKER_LIMITS = { maxYoungGenerationSizeMb: 3 }

/** Where solvers run. */
export interface SolverThread {
  /** Does a solver's work in this thread. One piece of work ends before the next begins. */
  runHere<Result>(steps: Steps<Result>): Promise<Result>
  /** A new solver in the worker, where there is one. Its first job must reset it. */
  solverOf?(topic: string, settings: SolverSettings): TopicSolver
  terminate(): Promise<void>
}

/** The first call starts the worker. */
export function solverThread(onCrash: () => void): SolverThread {
  const worker = new WorkerClient<WorkerCalls>({
    url: WORKER_URL,
    name: 'The solver',
    resourceLimits: WORKER_LIMITS,
    onCrash,
  })
  return {
    runHere: async (steps) => finish(steps),
    solverOf: (topic, settings) => new RemoteSolver(worker, topic, settings),
    terminate: () => worker.terminate(),
  }
}
