import type { RawView, Solution, SolveJob } from '../../protocol/solver/job.js'
import type { StandingQuery } from '../../protocol/solver/standing.js'
import type { SubjectIndex } from '../../protocol/solver/subject-index.js'
import type { Values, ValuesQuery } from '../../protocol/solver/values.js'
import type { StandingEvidence } from '../../rank/standing/explain.js'

/** A topic's solver, in this thread or in a worker. */
export interface TopicSolver {
  /** What the vectors of its views follow. */
  readonly index: SubjectIndex
  solve(job: SolveJob): Promise<Solution>
  view(weights: ReadonlyMap<string, number>): Promise<RawView>
  evidenceOf(query: StandingQuery): Promise<StandingEvidence>
  valuesOf(query: ValuesQuery): Promise<Values>
  ratersOf(subjects: readonly string[]): Promise<string[]>
}
