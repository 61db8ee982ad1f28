import type { Plan, RawView, Solution } from '../../protocol/solver/job.js'
import { Solver } from '../../protocol/solver/solver.js'
import { Transfer } from '../../util/transfer.js'
import type { Numbered, SentSolution, WorkerCalls } from './calls.js'

/** Holds the solvers of large topics, and answers their host. */
export function solverMethods(): WorkerCalls {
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
    run(request) {
      const { method, argument } = request
      const state = stateFor(request)
      const { size } = state.solver.index
      const result = state.solver[method](argument as never)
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
