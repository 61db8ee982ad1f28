import { TrustmeshError } from '../../errors.js'
import { defer } from '../../util/runtime.browser.js'
import { Transfer } from '../../util/transfer.js'
import { solverMethods } from './methods.js'
import type * as Node from './thread.node.js'

/** A worker's file would need a bundler's configuration, so each call runs in the page, as a task of its own. */
export const solverThread: typeof Node.solverThread = () => {
  let methods: ReturnType<typeof solverMethods> | undefined = solverMethods()
  return {
    async call(method, argument) {
      await new Promise<void>(defer)
      if (methods === undefined) throw new TrustmeshError('NOT_RUNNING', 'The solver has stopped')
      const result = methods[method](argument as never)
      return (result instanceof Transfer ? result.value : result) as never
    },
    async terminate() {
      methods = undefined
    },
  }
}
