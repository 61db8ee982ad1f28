import { type SolverThread, solverThread } from '#platform/service/solver/thread'
import { TrustmeshError } from '../../errors.js'
import type { RawView, Solution, SolveJob, SolverSettings } from '../../protocol/solver/job.js'
import { Solver } from '../../protocol/solver/solver.js'
import type { StandingQuery } from '../../protocol/solver/standing.js'
import type { SubjectIndex } from '../../protocol/solver/subject-index.js'
import type { Values, ValuesQuery } from '../../protocol/solver/values.js'
import type { StandingEvidence } from '../../rank/standing/explain.js'
import { inOneStep } from '../../util/steps.js'
import type { TopicSolver } from './topic-solver.js'

function solverHere(settings: SolverSettings, { runHere }: SolverThread): TopicSolver {
  const solver = new Solver(settings)
  return {
    index: solver.index,
    solve: (job) => runHere(solver.solveInSteps({ ...job, changes: [...job.changes] })),
    view: (weights) => runHere(solver.viewInSteps(weights)),
    evidenceOf: (query) => runHere(inOneStep(() => solver.evidenceOf(query))),
    valuesOf: (query) => runHere(inOneStep(() => solver.valuesOf(query))),
    ratersOf: (subjects) => runHere(inOneStep(() => solver.ratersOf(subjects))),
  }
}

/** Runs small topics' solvers in this thread, and large ones in a worker that is started when first needed. */
export class SolverHost {
  private readonly places = new Map<string, { solver: TopicSolver; isLarge: boolean }>()
  private readonly thread: SolverThread

  constructor(private readonly settings: SolverSettings) {
    const onCrash = (): void => {
      for (const topic of this.places.keys()) if (this.isLarge(topic)) this.places.delete(topic)
    }
    this.thread = solverThread(onCrash)
  }

  isLarge(topic: string): boolean {
    return this.places.get(topic)?.isLarge === true
  }

  async solve(job: SolveJob): Promise<Solution> {
    const { settings, thread } = this
    const { topic, large: isLarge } = job
    if (job.reset) {
      const solver = isLarge && thread.solverOf ? thread.solverOf(topic, settings) : solverHere(settings, thread)
      this.places.set(topic, { solver, isLarge })
    }
    return this.solverOf(topic).solve(job)
  }

  async view(topic: string, weights: ReadonlyMap<string, number>): Promise<{ raw: RawView; index: SubjectIndex }> {
    const solver = this.solverOf(topic)
    return { raw: await solver.view(weights), index: solver.index }
  }

  async evidenceOf(topic: string, query: StandingQuery): Promise<StandingEvidence> {
    return this.solverOf(topic).evidenceOf(query)
  }

  async valuesOf(topic: string, query: ValuesQuery): Promise<Values> {
    return this.solverOf(topic).valuesOf(query)
  }

  async ratersOf(topic: string, subjects: readonly string[]): Promise<string[]> {
    return this.places.get(topic)?.solver.ratersOf(subjects) ?? []
  }

  async stop(): Promise<void> {
    await this.thread.terminate()
  }

  private solverOf(topic: string): TopicSolver {
    const place = this.places.get(topic)
    if (place === undefined) throw new TrustmeshError('NOT_RUNNING', 'The solver has stopped')
    return place.solver
  }
}
