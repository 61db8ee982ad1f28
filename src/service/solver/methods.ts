import type { Plan, RawView, Solution } from '../../protocol/solver/job.js'
import { Solver } from '../../protocol/solver/solver.js'
import type { Steps } from '../../util/steps.js'
import { Transfer } from '../../util/transfer.js'
import type { Numbered, SentSolution, SolverRequest, WorkerCalls } from './calls.js'

/** The calls of a worker, with the long one in steps. */
interface SolverMethods extends Omit<WorkerCalls, 'run'> {
  run(request: Numbered & SolverRequest): Steps<Transfer<unknown>>
}

/** Puts a request to a solver. */
export function* answer(solver: Solver, { method, argument }: SolverRequest): Steps<unknown> {
  if (method === 'solve' || method === 'view') return yield* solver[`${method}InSteps`](argument as never)
  return solver[method](argument as never)
}

/** Holds the solvers of large topics, and answers their host. */
export function solverMethods(): SolverMethods {
  const topics = new Map<string, { solver: Solver; sent?: Plan }>()

  function stateFor({ topic, names }: Numbered): { solver: Solver; sent?: Plan } {
    const state = topics.get(topic)
    if (state === undefined) throw new Error('A topic must begin with a job that resets it')
    for (const name of names) state.solver.index.add(name)
    return state
  }

  return {
    reset: ({ topic, settings }) => void topics.set(topic, { solver: new Solver(settings) }),
    load: (part) => stateFor(part).solver.load(part.batch),
    *run(request) {
      const { method } = request
      const state = stateFor(request)
      const { size } = state.solver.index
      const result = yield* answer(state.solver, request)
      if (state.solver.index.size !== size) throw new Error('The solver has met a name that its host has not numbered')
      if (method === 'solve') {
        const { plan } = result as Solution
        const { fetch, evict, heaviest } = plan
        const solution: SentSolution = {
          ...(result as Solution),
          plan: heaviest === state.sent?.heaviest ? { fetch, evict } : plan,
        }
        state.sent = plan
        return new Transfer(solution, [])
      }
      const view = method === 'view' ? (result as RawView) : undefined
      return new Transfer(
        result,
        [view?.trust, view?.distrust, view?.standing].flatMap((vector) => vector?.buffer ?? []),
      )
    },
  }
}
