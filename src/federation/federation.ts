import { setTimeout as delay } from 'node:timers/promises'
import type { Libp2p } from '@libp2p/interface'
import { TrustmeshError } from '../errors.js'
import { toRatingValue } from '../graph/rating.js'
import { toAuthor, toSubject, toTopic } from '../graph/subject.js'
import type { ScoresOptions } from '../service/options.js'
import type { SubjectScore } from '../service/results.js'
import { WorkerClient } from '../util/worker-rpc.js'
import type { EngineInit, HostCalls, LogLevel } from './calls.js'
import type { EngineCalls } from './engine.js'
import { FederationLinks, type MemberAddress } from './links.js'
import type { ImportReply } from './member-ratings.js'
import { ALL } from './protocol/answers.js'
import { packNames } from './protocol/names.js'
import type { FederatedResult } from './protocol/results.js'
import type { FederationStatus } from './status.js'

export interface FederationInit extends EngineInit {
  /** In the order of `terms.members`. */
  readonly addresses: readonly MemberAddress[]
  readonly log: (level: LogLevel, message: string, details: object) => void
}

export interface ViewChoice {
  topic?: string
  view?: string
  pretrust?: unknown
}

export interface ImportRequest {
  id?: string
  authors: readonly string[]
  subjects: readonly string[]
  values: readonly number[]
  /** More parts will follow. */
  more?: boolean
}

/** Through `dist`, so that it is found from the TypeScript source too. */
const WORKER_URL = new URL('../../dist/federation/worker.js', import.meta.url)
/** Nearly all of the thread's data is in typed arrays, so a larger young generation would waste memory. */
const YOUNG_GENERATION_MB = 6
/** A thread that is deep in a solve is not waited for. Its ratings are on disk. */
const STOP_GRACE_MS = 2000
const RESTART_DELAY_MS = 5000
/** The names of one query fit in a frame. */
const MAX_QUERY_SUBJECTS = 4096

/** A daemon's part in a federation. The streams are in this thread, and all else is in another. */
export class Federation {
  private readonly links: FederationLinks
  private readonly worker: WorkerClient<EngineCalls, HostCalls>
  private hasStarted = false
  private restart: NodeJS.Timeout | undefined
  private stopped: Promise<void> | undefined

  private constructor(
    libp2p: Libp2p,
    private readonly init: FederationInit,
  ) {
    const { addresses, log, ...workerData } = init
    this.links = new FederationLinks(libp2p, addresses, (event) => this.worker.notify('streamEvent', event))
    this.worker = new WorkerClient<EngineCalls, HostCalls>({
      url: WORKER_URL,
      name: 'The federation',
      workerData,
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB },
      methods: {
        send: ({ member, stream, frame }) => this.links.send(member, stream, frame),
        log: ({ level, message, details }) => log(level, message, details),
      },
      onCrash: (error) => this.restartLater(error),
    })
  }

  static async start(libp2p: Libp2p, init: FederationInit): Promise<Federation> {
    const federation = new Federation(libp2p, init)
    try {
      await federation.worker.start()
      federation.hasStarted = true
      await federation.links.start()
      return federation
    } catch (error) {
      await federation.stop()
      throw error
    }
  }

  /** Whether this is the view that the federation computes. */
  serves({ topic, view, pretrust }: ViewChoice): boolean {
    return view === 'global' && pretrust === undefined && toTopic(topic) === this.init.terms.topic
  }

  async scores({ top = ALL, offset = 0 }: ScoresOptions): Promise<FederatedResult> {
    const result = await this.call('query', { top: Math.min(offset + top, ALL) })
    return { ...result, scores: result.scores.slice(offset) }
  }

  async score(subject: string): Promise<SubjectScore & { stale: string[] }> {
    const { scores, errorBound, converged, stale } = await this.scoreMany([subject])
    return { ...scores[0], errorBound, converged, stale }
  }

  async scoreMany(given: readonly string[]): Promise<FederatedResult> {
    if (given.length > MAX_QUERY_SUBJECTS) {
      const message = `A federation scores at most ${MAX_QUERY_SUBJECTS} subjects in one request, not ${given.length}`
      throw new TrustmeshError('LIMIT_EXCEEDED', message)
    }
    return this.call('query', { subjects: given.map(toSubject) })
  }

  async status(): Promise<FederationStatus> {
    const status = await this.call('status', undefined)
    for (const [index, member] of status.members.entries()) member.problem ??= this.links.problemOf(index)
    return { ...status, traffic: { ...this.links.traffic } }
  }

  async import({ id, authors, subjects, values, more }: ImportRequest): Promise<ImportReply> {
    try {
      if (subjects.length !== authors.length || values.length !== authors.length) {
        const counts = `${authors.length} authors, ${subjects.length} subjects and ${values.length} values`
        throw new TrustmeshError('INVALID_INPUT', `The lists must be of one length, but there are ${counts}`)
      }
      const names: string[] = []
      for (let row = 0; row < authors.length; row++) names.push(toAuthor(authors[row]), toSubject(subjects[row]))
      const batch = { names: packNames(names), values: Float64Array.from(values, toRatingValue) }
      return await this.call('import', { id, batch, isLast: !more })
    } catch (error) {
      if (id !== undefined) await this.call('abandon', id).catch(() => {})
      throw error
    }
  }

  call<Method extends keyof EngineCalls>(
    method: Method,
    argument: Parameters<EngineCalls[Method]>[0],
  ): Promise<Awaited<ReturnType<EngineCalls[Method]>>> {
    if (!this.worker.isRunning) {
      return Promise.reject(new TrustmeshError('NOT_RUNNING', "The federation has stopped. The daemon's log says why."))
    }
    return this.worker.call(method, argument as never) as Promise<Awaited<ReturnType<EngineCalls[Method]>>>
  }

  stop(): Promise<void> {
    this.stopped ??= (async () => {
      clearTimeout(this.restart)
      await this.links.stop()
      await Promise.race([this.call('stop', undefined).catch(() => {}), delay(STOP_GRACE_MS, 0, { ref: false })])
      await this.worker.terminate()
    })()
    return this.stopped
  }

  private restartLater(error: unknown): void {
    if (!this.hasStarted || this.stopped) return
    this.init.log('error', 'The federation failed, and will start again', { err: error })
    this.links.closeStreams()
    this.restart = setTimeout(() => {
      // A failure to start comes back to this method.
      this.worker.start().catch(() => {})
      // The new thread knows nothing of the streams that have opened meanwhile.
      this.links.closeStreams()
    }, RESTART_DELAY_MS)
  }
}
