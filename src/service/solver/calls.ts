// What passes between the main thread and the solvers' worker.
//
// The main thread has every name already, and a second copy of a million would cost much memory and time. So it numbers
// all subjects, and the worker knows each by an *alias*: its number as text.
import type { StatementBatch } from '../../protocol/solver/batch.js'
import type { Plan, RawView, Solution, SolveJob, SolverSettings } from '../../protocol/solver/job.js'
import type { StandingQuery } from '../../protocol/solver/standing.js'
import type { Values, ValuesQuery } from '../../protocol/solver/values.js'
import type { StandingEvidence } from '../../rank/standing/explain.js'
import type { Transfer } from '../../util/transfer.js'

/** The alias of a name that has no number. */
export const UNKNOWN = ''

export interface Request<Argument> {
  readonly topic: string
  /** For each subject that has been numbered since the last request: 1 if it is a peer. */
  readonly peers: Uint8Array
  readonly argument: Argument
}

/** A plan that amends the last one comes back with only what is new. */
export type SentSolution = Omit<Solution, 'plan'> & { readonly plan: Plan | Pick<Plan, 'fetch' | 'evict'> }

export interface WorkerCalls {
  /** Starts a new solver for a topic. */
  reset(request: Request<SolverSettings>): void
  load(request: Request<StatementBatch>): void
  solve(request: Request<SolveJob>): SentSolution
  view(request: Request<ReadonlyMap<string, number>>): Transfer<RawView>
  evidenceOf(request: Request<StandingQuery>): StandingEvidence
  valuesOf(request: Request<ValuesQuery>): Values
  ratersOf(request: Request<readonly string[]>): string[]
}
