import { TrustmeshError } from '../../errors.js'
import { endTask } from '../../util/runtime.browser.js'
import { SerialQueue } from '../../util/serial-queue.js'
import type { Steps } from '../../util/steps.js'
import type * as Node from './thread.node.js'

/** A worker's file would need a bundler's configuration, so all solvers run in the page, each step as a task of its own. */
export const solverThread: typeof Node.solverThread = () => {
  const queue = new SerialQueue()
  let isStopped = false

  const runHere = <Result>(steps: Steps<Result>): Promise<Result> =>
    queue.take(async () => {
      for (let step: IteratorResult<void, Result> | undefined; ; step = steps.next()) {
        await endTask()
        if (isStopped) throw new TrustmeshError('NOT_RUNNING', 'The solver has stopped')
        if (step?.done) return step.value
      }
    })

  return {
    runHere,
    async terminate() {
      isStopped = true
    },
  }
}
