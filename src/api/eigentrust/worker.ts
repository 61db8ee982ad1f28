import { type MessagePort, parentPort } from 'node:worker_threads'
import { type ErrorCode, TrustmeshError } from '../../errors.js'
import { type Job, runJob } from './job.js'

export type ToWorker = { job: Job } | { stored: Uint8Array | undefined }
export type FromWorker = { load: string } | { result: Uint8Array } | { code: ErrorCode; message: string }

const port = parentPort as MessagePort
let deliver: (stored: Uint8Array | undefined) => void

/** The database stays with the main thread, so that this one can be ended at any moment. */
function load(id: string): Promise<Uint8Array | undefined> {
  port.postMessage({ load: id } satisfies FromWorker)
  return new Promise((resolve) => {
    deliver = resolve
  })
}

port.on('message', async (message: ToWorker) => {
  if ('stored' in message) return deliver(message.stored)
  try {
    const result = await runJob(message.job, load)
    port.postMessage({ result } satisfies FromWorker, [result.buffer as ArrayBuffer])
  } catch (error) {
    if (!(error instanceof TrustmeshError)) throw error
    port.postMessage({ code: error.code, message: error.message } satisfies FromWorker)
  }
})
