import { applyBatch } from '../../protocol/solver/batch.js'
import type { Plan } from '../../protocol/solver/job.js'
import { Solver } from '../../protocol/solver/solver.js'
import { SubjectIndex } from '../../protocol/solver/subject-index.js'
import { Transfer } from '../../util/transfer.js'
import { type Request, UNKNOWN, type WorkerCalls } from './calls.js'

/** An index whose names are aliases. */
class AliasIndex extends SubjectIndex {
  extend(peers: Uint8Array): this {
    for (const isPeer of peers) this.append(isPeer === 1)
    return this
  }

  override find(alias: string): number | undefined {
    return alias !== UNKNOWN && Number(alias) < this.size ? Number(alias) : undefined
  }

  override nameOf(number: number): string {
    return String(number)
  }

  override add(alias: string): number {
    const number = this.find(alias)
    if (number === undefined) throw new Error('The solver has met a name that its host has not numbered')
    return number
  }
}

interface TopicState {
  readonly solver: Solver
  readonly index: AliasIndex
  sent?: Plan
}

/** Holds the solvers of large topics, and answers their host. */
export function solverMethods(): WorkerCalls {
  const topics = new Map<string, TopicState>()

  function stateFor({ topic, peers }: Request<unknown>): TopicState {
    const state = topics.get(topic)
    if (state === undefined) throw new Error('A topic must begin with a job that resets it')
    state.index.extend(peers)
    return state
  }

  return {
    reset({ topic, peers, argument: settings }) {
      const index = new AliasIndex().extend(peers)
      topics.set(topic, { solver: new Solver(settings, index, false), index })
    },
    load: (request) => applyBatch(stateFor(request).solver.table, request.argument),
    solve(request) {
      const state = stateFor(request)
      const solution = state.solver.solve(request.argument)
      const { fetch, evict, heaviest } = solution.plan
      const isAmended = heaviest === state.sent?.heaviest
      state.sent = solution.plan
      return isAmended ? { ...solution, plan: { fetch, evict } } : solution
    },
    view(request) {
      const view = stateFor(request).solver.view(request.argument)
      const buffers = [view.trust, view.distrust, view.standing].flatMap((vector) => vector?.buffer ?? [])
      return new Transfer(view, buffers)
    },
    evidenceOf: (request) => stateFor(request).solver.evidenceOf(request.argument),
    valuesOf: (request) => stateFor(request).solver.valuesOf(request.argument),
    ratersOf: (request) => stateFor(request).solver.ratersOf(request.argument),
  }
}
