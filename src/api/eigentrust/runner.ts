import { on } from 'node:events'
import { Worker } from 'node:worker_threads'
import { TrustmeshError } from '../../errors.js'
import type { MatrixStore } from '../../store/matrices.js'
import { type Job, noSuchMatrix } from './job.js'
import type { FromWorker, ToWorker } from './worker.js'

const MAX_WAITING_JOBS = 1024
const MAX_WAITING_BYTES = 1024 * 1024 * 1024
/** The worker ends after this long without a job, which gives its memory back. */
const IDLE_MS = 5000
const MAX_WORKER_HEAP_MB = 2048

/** Moves a large body to the worker without a copy. A small one shares its memory with other buffers. */
function transferOf(job: Job): ArrayBuffer[] {
  return 'body' in job && job.body.length > Buffer.poolSize ? [job.body.buffer as ArrayBuffer] : []
}

/** Runs go-eigentrust jobs in a worker thread. They go one at a time, which bounds memory and makes a merge atomic. */
export class EigenTrustRunner {
  readonly #store: MatrixStore
  #worker: Worker | undefined
  #idleTimer: NodeJS.Timeout | undefined
  #queue: Promise<unknown> = Promise.resolve()
  #waitingJobs = 0
  #waitingBytes = 0

  constructor(store: MatrixStore) {
    this.#store = store
  }

  run(job: Job, signal: AbortSignal): Promise<Buffer> {
    return this.#inTurn('body' in job ? job.body.length : 0, () => this.#inWorker(job, signal))
  }

  /** Resolves, once the matrix is on disk, to whether it is new. */
  put(id: string, body: Uint8Array, merge: boolean, signal: AbortSignal): Promise<boolean> {
    return this.#inTurn(body.length, async () => {
      if (id === '') throw new TrustmeshError('INVALID_INPUT', 'The id of a matrix cannot be empty')
      const matrix = await this.#inWorker({ kind: 'encode', body, mergeInto: merge ? id : undefined }, signal)
      const existed = await this.#store.has(id)
      await this.#store.put(id, matrix)
      return !existed
    })
  }

  async require(id: string): Promise<void> {
    if (!(await this.#store.has(id))) throw noSuchMatrix(id)
  }

  delete(id: string): Promise<void> {
    return this.#inTurn(0, () => this.require(id).then(() => this.#store.delete(id)))
  }

  /** Call it once the callers have gone, which aborts their jobs. */
  async close(): Promise<void> {
    await this.#queue
    this.#endWorker()
    await this.#store.close()
  }

  async #inTurn<Result>(sizeBytes: number, task: () => Promise<Result>): Promise<Result> {
    if (this.#waitingJobs >= MAX_WAITING_JOBS || this.#waitingBytes + sizeBytes > MAX_WAITING_BYTES) {
      throw new TrustmeshError('LIMIT_EXCEEDED', 'Too many matrices are waiting their turn. Try again later.')
    }
    this.#waitingJobs++
    this.#waitingBytes += sizeBytes
    const result = this.#queue.then(task).finally(() => {
      this.#waitingJobs--
      this.#waitingBytes -= sizeBytes
    })
    this.#queue = result.then(
      () => {},
      () => {},
    )
    return result
  }

  async #inWorker(job: Job, signal: AbortSignal): Promise<Buffer> {
    signal.throwIfAborted()
    clearTimeout(this.#idleTimer)
    this.#worker ??= new Worker(new URL('./worker.js', import.meta.url), {
      // The main thread's flags, such as --input-type, may not suit a worker.
      execArgv: [],
      resourceLimits: { maxOldGenerationSizeMb: MAX_WORKER_HEAP_MB },
      // The job in hand hears of an error below. This covers one that comes after the job was given up.
    }).on('error', () => {})
    const outcome = await this.#converse(this.#worker, job, signal).catch((error) => {
      this.#endWorker()
      if (error.code !== 'ERR_WORKER_OUT_OF_MEMORY') throw error
      throw new TrustmeshError('LIMIT_EXCEEDED', `The request needs more than ${MAX_WORKER_HEAP_MB} MB of memory`)
    })
    this.#idleTimer = setTimeout(() => this.#endWorker(), IDLE_MS)
    if ('code' in outcome) throw new TrustmeshError(outcome.code, outcome.message)
    return Buffer.from(outcome.result.buffer, outcome.result.byteOffset, outcome.result.length)
  }

  async #converse(worker: Worker, job: Job, signal: AbortSignal): Promise<Exclude<FromWorker, { load: string }>> {
    worker.postMessage({ job } satisfies ToWorker, transferOf(job))
    for await (const [message] of on(worker, 'message', { signal }) as AsyncIterable<[FromWorker]>) {
      if (!('load' in message)) return message
      worker.postMessage({ stored: await this.#store.get(message.load) } satisfies ToWorker)
    }
    throw new Error('The worker ended without an answer')
  }

  #endWorker(): void {
    clearTimeout(this.#idleTimer)
    // Not awaited: a thread in the middle of JSON.parse ends only once that is done.
    this.#worker?.unref()
    void this.#worker?.terminate()
    this.#worker = undefined
  }
}
