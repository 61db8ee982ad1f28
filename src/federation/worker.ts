// The federation's own thread, which holds its store and does all of its arithmetic.
import { parentPort, workerData } from 'node:worker_threads'
import { messageOf, TrustmeshError } from '../errors.js'
import type { FromEngine, ToEngine } from './calls.js'
import { Engine } from './engine.js'

const post = (message: FromEngine): void => parentPort?.postMessage(message)

async function reply(id: number, call: () => unknown): Promise<void> {
  try {
    post({ type: 'reply', id, result: await call() })
  } catch (error) {
    const code = error instanceof TrustmeshError ? error.code : undefined
    post({ type: 'reply', id, failure: { code, message: messageOf(error) } })
  }
}

await reply(0, async () => {
  const engine = await Engine.start(workerData, post)
  parentPort?.on('message', (message: ToEngine) => {
    if (message.type !== 'call') return engine.handle(message)
    void reply(message.id, () => engine.calls[message.method](message.argument as never))
    engine.wake()
  })
})
