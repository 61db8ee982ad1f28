import { type SolverThread, solverThread } from '#platform/service/solver/thread'
import { TrustmeshError } from '../../errors.js'
import { toBatch } from '../../protocol/solver/batch.js'
import type { Plan, RawView, Solution, SolveJob, SolverSettings } from '../../protocol/solver/job.js'
import { Solver } from '../../protocol/solver/solver.js'
import type { StandingQuery } from '../../protocol/solver/standing.js'
import { SubjectIndex } from '../../protocol/solver/subject-index.js'
import type { Values, ValuesQuery } from '../../protocol/solver/values.js'
import type { StandingEvidence } from '../../rank/standing/explain.js'
import type { SolverCalls, SolverRequest } from './calls.js'
import { answer } from './methods.js'

/** The worker takes in one batch while the next is made. */
const CHANGES_PER_BATCH = 8192

/** A topic's solver is here, or else in the worker, whose index is then a copy of `index`. */
interface Place {
  readonly index: SubjectIndex
  readonly solver?: Solver
  /** How many names the worker has been sent. */
  namesSent: number
  /** The last plan from the worker. */
  plan?: Plan
}

/** The names that the worker has yet to be sent, once these have numbers. */
function takeNames(place: Place, named: Iterable<string> = []): string[] {
  for (const name of named) place.index.add(name)
  const names = place.index.names.slice(place.namesSent)
  place.namesSent += names.length
  return names
}

/** Runs small topics' solvers in this thread, and large ones in a worker that is started when first needed. */
export class SolverHost {
  private readonly places = new Map<string, Place>()
  private readonly worker: SolverThread

  constructor(private readonly settings: SolverSettings) {
    const onCrash = (): void => {
      for (const topic of this.places.keys()) if (this.isLarge(topic)) this.places.delete(topic)
    }
    this.worker = solverThread(onCrash)
  }

  isLarge(topic: string): boolean {
    const place = this.places.get(topic)
    return place !== undefined && place.solver === undefined
  }

  async solve(job: SolveJob): Promise<Solution> {
    const { topic } = job
    if (job.reset) {
      const solver = job.large ? undefined : new Solver(this.settings)
      this.places.set(topic, { solver, index: solver?.index ?? new SubjectIndex(), namesSent: 0 })
    }
    const place = this.placeOf(topic)
    return place.solver ? this.worker.runHere(place.solver.solveInSteps(job)) : this.solveInWorker(place, job)
  }

  async view(topic: string, weights: ReadonlyMap<string, number>): Promise<{ raw: RawView; index: SubjectIndex }> {
    const place = this.placeOf(topic)
    const raw = await this.call(place, { topic, method: 'view', argument: weights }, weights.keys())
    return { raw, index: place.index }
  }

  async evidenceOf(topic: string, query: StandingQuery): Promise<StandingEvidence> {
    return this.call(this.placeOf(topic), { topic, method: 'evidenceOf', argument: query }, query.weights.keys())
  }

  async valuesOf(topic: string, query: ValuesQuery): Promise<Values> {
    return this.call(this.placeOf(topic), { topic, method: 'valuesOf', argument: query }, query.starts)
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

  /** All its messages go out at once, so that no query finds the solver halfway through a job. */
  private async solveInWorker(place: Place, job: SolveJob): Promise<Solution> {
    const { worker, settings } = this
    const { topic, extraRoots } = job
    const calls: Promise<unknown>[] = job.reset
      ? [worker.call('reset', { topic, settings: { ...settings, oldKeys: [] } as SolverSettings })]
      : []
    // A new solver numbers these first.
    for (const name of [settings.id, ...settings.hubs]) place.index.add(name)
    for (let first = 0; first < job.changes.length; first += CHANGES_PER_BATCH) {
      const statements = job.changes.slice(first, first + CHANGES_PER_BATCH).filter(({ kind }) => kind === 'statement')
      const batch = toBatch(place.index, statements, settings.fadeDays !== undefined)
      calls.push(
        worker.call('load', { topic, names: takeNames(place), batch }, [batch.subjects.buffer, batch.values.buffer]),
      )
    }
    const changes = job.changes.filter(({ kind }) => kind === 'fragment')
    const named = changes.flatMap(({ author, content }) => [author, ...(content?.subjects ?? [])])
    const solving = this.call(
      place,
      { topic, method: 'solve', argument: { ...job, changes } },
      named.concat(extraRoots, [...(job.hubs?.keys() ?? [])]),
    )
    const [solution] = await Promise.all([solving, ...calls])
    place.plan = { ...place.plan, ...solution.plan }
    return { ...solution, plan: place.plan }
  }

  /** @param named The names in the request that the solver will number. */
  private async call<Method extends keyof SolverCalls>(
    place: Place,
    request: SolverRequest<Method>,
    named?: Iterable<string>,
  ): Promise<ReturnType<SolverCalls[Method]>> {
    type Returned = ReturnType<SolverCalls[Method]>
    if (place.solver) return this.worker.runHere(answer(place.solver, request)) as Returned
    return (await this.worker.call('run', { ...request, names: takeNames(place, named) })) as Returned
  }
}
