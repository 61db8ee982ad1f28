import { TrustmeshError } from '../../errors.js'
import type { Change, RawView, Solution, SolveJob, SolverSettings } from '../../protocol/solver/job.js'
import { Solver } from '../../protocol/solver/solver.js'
import type { StandingQuery } from '../../protocol/solver/standing.js'
import { SubjectIndex } from '../../protocol/solver/subject-index.js'
import type { Values, ValuesQuery } from '../../protocol/solver/values.js'
import type { StandingEvidence } from '../../rank/standing/explain.js'
import { Statement } from '../../records/statement.js'
import { WorkerClient } from '../../util/worker-rpc.js'
import type { SolverCalls, SolverRequest, WorkerCalls } from './calls.js'

/** Through `dist`, so that it is found from the TypeScript source too. */
const WORKER_URL = new URL('../../../dist/service/solver/worker.js', import.meta.url)
/** Most of a solver's data is in typed arrays, so V8's default room for young objects would be wasted. */
const WORKER_LIMITS = { maxYoungGenerationSizeMb: 8 }

/** A topic's solver is here, or else in the worker, and `index` is then a copy of its own. */
interface Place {
  readonly index: SubjectIndex
  readonly solver?: Solver
}

/** A statement's values are read on demand, which a copy in another thread could not do. */
function toPlain(change: Change, needsDays: boolean): Change {
  const { content } = change
  if (!(content instanceof Statement)) return change
  const { subjects, values, withheld, signedAt } = content
  return { ...change, content: { subjects, values, withheld, signedAt, days: needsDays ? content.days : undefined } }
}

/** Runs small topics' solvers in this thread, and large ones in a worker that is started when first needed. */
export class SolverHost {
  private readonly places = new Map<string, Place>()
  private readonly worker: WorkerClient<WorkerCalls>

  constructor(private readonly settings: SolverSettings) {
    const onCrash = (): void => {
      for (const topic of this.places.keys()) if (this.isLarge(topic)) this.places.delete(topic)
    }
    this.worker = new WorkerClient({
      url: WORKER_URL,
      name: 'The solver',
      workerData: settings,
      resourceLimits: WORKER_LIMITS,
      onCrash,
    })
  }

  isLarge(topic: string): boolean {
    const place = this.places.get(topic)
    return place !== undefined && place.solver === undefined
  }

  async solve(job: SolveJob): Promise<Solution> {
    if (job.reset) {
      const solver = job.large ? undefined : new Solver(this.settings)
      this.places.set(job.topic, { solver, index: solver?.index ?? new SubjectIndex() })
    }
    const sent = job.large
      ? { ...job, changes: job.changes.map((change) => toPlain(change, this.settings.fadeDays !== undefined)) }
      : job
    return this.call(this.placeOf(job.topic), { topic: job.topic, method: 'solve', argument: sent })
  }

  async view(topic: string, weights: ReadonlyMap<string, number>): Promise<{ raw: RawView; index: SubjectIndex }> {
    const place = this.placeOf(topic)
    return { raw: await this.call(place, { topic, method: 'view', argument: weights }), index: place.index }
  }

  async evidenceOf(topic: string, query: StandingQuery): Promise<StandingEvidence> {
    return this.call(this.placeOf(topic), { topic, method: 'evidenceOf', argument: query })
  }

  async valuesOf(topic: string, query: ValuesQuery): Promise<Values> {
    return this.call(this.placeOf(topic), { topic, method: 'valuesOf', argument: query })
  }

  async ratersOf(topic: string, subjects: readonly string[]): Promise<string[]> {
    const place = this.places.get(topic)
    return place ? this.call(place, { topic, method: 'ratersOf', argument: subjects }) : []
  }

  async stop(): Promise<void> {
    await this.worker.terminate()
  }

  private placeOf(topic: string): Place {
    const place = this.places.get(topic)
    if (place === undefined) throw new TrustmeshError('NOT_RUNNING', 'The solver has stopped')
    return place
  }

  private async call<Method extends keyof SolverCalls>(
    { solver, index }: Place,
    request: SolverRequest<Method>,
  ): Promise<ReturnType<SolverCalls[Method]>> {
    type Returned = ReturnType<SolverCalls[Method]>
    if (solver) return solver[request.method](request.argument as never) as Returned
    const { result, names } = await this.worker.call('run', request)
    for (const name of names) index.add(name)
    return result as Returned
  }
}
