import { Worker } from 'node:worker_threads'
import { TrustmeshError } from '../../errors.js'
import type { Change, RawView, Solution, SolveJob, SolverSettings } from '../../protocol/solver/job.js'
import { Solver } from '../../protocol/solver/solver.js'
import type { StandingQuery } from '../../protocol/solver/standing.js'
import { SubjectIndex } from '../../protocol/solver/subject-index.js'
import type { Values, ValuesQuery } from '../../protocol/solver/values.js'
import type { StandingEvidence } from '../../rank/standing/explain.js'
import type { SignedRecord } from '../../records/record.js'
import type { SolverCalls, WorkerReply, WorkerRequest } from './calls.js'

/** Through `dist`, so that it is found from the TypeScript source too. */
const WORKER_URL = new URL('../../../dist/service/solver/worker.js', import.meta.url)
/** Most of a solver's data is in typed arrays, so V8's default room for young objects would be wasted. */
const WORKER_LIMITS = { maxYoungGenerationSizeMb: 8 }

/** A topic's solver is here, or else in the worker, and `index` is then a copy of its own. */
interface Place {
  readonly index: SubjectIndex
  readonly solver?: Solver
}

/** Signed bytes are of no use to a solver, and would be copied. */
function withoutSignedBytes(change: Change): Change {
  if (!change.content || !('body' in change.content)) return change
  const { body, signature, ...content } = change.content as SignedRecord
  return { ...change, content }
}

/** Runs small topics' solvers in this thread, and large ones in a worker that is started when first needed. */
export class SolverHost {
  private readonly places = new Map<string, Place>()
  private readonly awaited: PromiseWithResolvers<WorkerReply>[] = []
  private worker: Worker | undefined

  constructor(private readonly settings: SolverSettings) {}

  isLarge(topic: string): boolean {
    const place = this.places.get(topic)
    return place !== undefined && place.solver === undefined
  }

  async solve(job: SolveJob): Promise<Solution> {
    if (job.reset) {
      const solver = job.large ? undefined : new Solver(this.settings)
      this.places.set(job.topic, { solver, index: solver?.index ?? new SubjectIndex() })
    }
    const sent = job.large ? { ...job, changes: job.changes.map(withoutSignedBytes) } : job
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
    await this.worker?.terminate()
  }

  private placeOf(topic: string): Place {
    const place = this.places.get(topic)
    if (place === undefined) throw new TrustmeshError('NOT_RUNNING', 'The solver has stopped')
    return place
  }

  private async call<Method extends keyof SolverCalls>(
    { solver, index }: Place,
    request: WorkerRequest<Method>,
  ): Promise<ReturnType<SolverCalls[Method]>> {
    type Returned = ReturnType<SolverCalls[Method]>
    if (solver) return solver[request.method](request.argument as never) as Returned
    const reply = Promise.withResolvers<WorkerReply>()
    this.worker ??= this.startWorker()
    this.worker.postMessage(request)
    this.awaited.push(reply)
    const { result, names } = await reply.promise
    for (const name of names) index.add(name)
    return result as Returned
  }

  private startWorker(): Worker {
    // The parent's flags, such as --input-type, may not suit a file.
    const worker = new Worker(WORKER_URL, { workerData: this.settings, execArgv: [], resourceLimits: WORKER_LIMITS })
    let failure: Error = new TrustmeshError('NOT_RUNNING', 'The solver has stopped')
    worker.on('message', (reply: WorkerReply) => this.awaited.shift()?.resolve(reply))
    worker.on('error', (error: Error) => {
      failure = error
    })
    worker.on('exit', () => {
      this.worker = undefined
      for (const topic of this.places.keys()) if (this.isLarge(topic)) this.places.delete(topic)
      for (const reply of this.awaited.splice(0)) reply.reject(failure)
    })
    return worker
  }
}
