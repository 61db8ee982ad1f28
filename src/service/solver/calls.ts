import type { StatementBatch } from '../../protocol/solver/batch.js'
import type { Plan, RawView, Solution, SolveJob, SolverSettings } from '../../protocol/solver/job.js'
import type { StandingQuery } from '../../protocol/solver/standing.js'
import type { Values, ValuesQuery } from '../../protocol/solver/values.js'
import type { StandingEvidence } from '../../rank/standing/explain.js'
import type { Transfer } from '../../util/transfer.js'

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

/** The host numbers all subjects. Each message to the worker has the names that its index has gained since the last. */
export interface Numbered {
  readonly topic: string
  readonly names: readonly string[]
}

/** A plan that amends the last one comes back with only what is new. */
export type SentSolution = Omit<Solution, 'plan'> & { readonly plan: Pick<Plan, 'fetch' | 'evict'> & Partial<Plan> }

export interface WorkerCalls {
  /** Starts a new solver for a topic. The hubs in the settings may have come since the worker started. */
  reset(start: { readonly topic: string; readonly settings: SolverSettings }): void
  load(part: Numbered & { readonly batch: StatementBatch }): void
  run(request: Numbered & SolverRequest): Transfer<unknown>
}
