import { serveCalls, Transfer } from '../../util/worker-rpc.js'
import { type Job, runJob } from './job.js'

export interface WorkerCalls {
  run(job: Job): Promise<Transfer<Uint8Array>>
}

/** The database stays with the main thread, so that the worker can be ended at any moment. */
export interface RunnerCalls {
  load(id: string): Promise<Uint8Array | undefined>
}

await serveCalls<WorkerCalls, RunnerCalls>((runner) => ({
  async run(job) {
    const result = await runJob(job, (id) => runner.call('load', id))
    return new Transfer(result, [result.buffer])
  },
}))
