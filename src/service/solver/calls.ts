import type { RawView, Solution, SolveJob } from '../../protocol/solver/job.js'
import type { StandingQuery } from '../../protocol/solver/standing.js'
import type { Values, ValuesQuery } from '../../protocol/solver/values.js'
import type { StandingEvidence } from '../../rank/standing/explain.js'
import type { Transfer } from '../../util/worker-rpc.js'

/** What a topic's solver can be asked, in this thread or in a worker. */
export interface SolverCalls {
  solve(job: SolveJob): Solution
  view(weights: ReadonlyMap<string, number>): RawView
  evidenceOf(query: StandingQuery): StandingEvidence
  valuesOf(query: ValuesQuery): Values
  ratersOf(subjects: readonly string[]): string[]
}

export interface SolverRequest<Method extends keyof SolverCalls = keyof SolverCalls> {
  readonly topic: string
  readonly method: Method
  readonly argument: Parameters<SolverCalls[Method]>[0]
}

export interface WorkerCalls {
  /** `names` is what the solver's subject index has gained since the last reply. */
  run(request: SolverRequest): Transfer<{ result: unknown; names: readonly string[] }>
}
