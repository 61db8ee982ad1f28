import { TrustmeshError } from '../../errors.js'
import type { MatrixStore } from '../../store/matrices.js'
import { SerialQueue } from '../../util/serial-queue.js'
import { WorkerClient } from '../../util/worker-rpc.js'
import { type Job, noSuchMatrix } from './job.js'
import type { RunnerCalls, WorkerCalls } from './worker.js'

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
  private readonly worker = new WorkerClient<WorkerCalls, RunnerCalls>({
    url: new URL('./worker.js', import.meta.url),
    name: 'The go-eigentrust worker',
    resourceLimits: { maxOldGenerationSizeMb: MAX_WORKER_HEAP_MB },
    methods: { load: (id) => this.store.get(id) },
  })
  private readonly queue = new SerialQueue()
  private idleTimer: NodeJS.Timeout | undefined
  private waitingJobs = 0
  private waitingBytes = 0

  constructor(private readonly store: MatrixStore) {}

  run(job: Job, signal: AbortSignal): Promise<Buffer> {
    return this.enqueue('body' in job ? job.body.length : 0, () => this.inWorker(job, signal))
  }

  /** Resolves, once the matrix is on disk, to whether it is new. */
  put(id: string, body: Uint8Array, merge: boolean, signal: AbortSignal): Promise<boolean> {
    return this.enqueue(body.length, async () => {
      if (id === '') throw new TrustmeshError('INVALID_INPUT', 'The id of a matrix cannot be empty')
      const matrix = await this.inWorker({ kind: 'encode', body, mergeInto: merge ? id : undefined }, signal)
      const existed = await this.store.has(id)
      await this.store.put(id, matrix)
      return !existed
    })
  }

  async require(id: string): Promise<void> {
    if (!(await this.store.has(id))) throw noSuchMatrix(id)
  }

  delete(id: string): Promise<void> {
    return this.enqueue(0, () => this.require(id).then(() => this.store.delete(id)))
  }

  /** Call it once the callers have gone, which aborts their jobs. */
  async close(): Promise<void> {
    await this.queue.flush()
    this.endWorker()
    await this.store.close()
  }

  private async enqueue<Result>(sizeBytes: number, task: () => Promise<Result>): Promise<Result> {
    if (this.waitingJobs >= MAX_WAITING_JOBS || this.waitingBytes + sizeBytes > MAX_WAITING_BYTES) {
      throw new TrustmeshError('LIMIT_EXCEEDED', 'Too many matrices are waiting their turn. Try again later.')
    }
    this.waitingJobs++
    this.waitingBytes += sizeBytes
    return this.queue.take(task).finally(() => {
      this.waitingJobs--
      this.waitingBytes -= sizeBytes
    })
  }

  private async inWorker(job: Job, signal: AbortSignal): Promise<Buffer> {
    signal.throwIfAborted()
    clearTimeout(this.idleTimer)
    const abort = (): void => this.endWorker(signal.reason)
    signal.addEventListener('abort', abort)
    try {
      const result = await this.worker.call('run', job, transferOf(job))
      return Buffer.from(result.buffer, result.byteOffset, result.length)
    } catch (error) {
      if ((error as { code?: unknown }).code !== 'ERR_WORKER_OUT_OF_MEMORY') throw error
      throw new TrustmeshError('LIMIT_EXCEEDED', `The request needs more than ${MAX_WORKER_HEAP_MB} MB of memory`)
    } finally {
      signal.removeEventListener('abort', abort)
      this.idleTimer = setTimeout(() => this.endWorker(), IDLE_MS)
    }
  }

  private endWorker(reason?: unknown): void {
    clearTimeout(this.idleTimer)
    // Not awaited: a thread in the middle of JSON.parse ends only once that is done.
    void this.worker.terminate(reason)
  }
}
