import { workerData } from 'node:worker_threads'
import { TrustmeshError } from '../../dist/errors.js'
import { serveCalls, Transfer } from '../../dist/util/worker-rpc.js'

await serveCalls((host) => {
  if (workerData === 'refuse') throw new TrustmeshError('IN_USE', 'Taken')
  let count = 0
  let kept
  return {
    count: () => ++count,
    double(values) {
      kept = values.map((value) => 2 * value)
      return new Transfer(kept, [kept.buffer])
    },
    keptLength: () => kept.length,
    askHost: (text) => host.call('shout', text),
    fail(code) {
      throw code ? new TrustmeshError(code, 'Refused') : new Error('Broken')
    },
    hang: () => new Promise(() => {}),
    exit: () => process.exit(1),
    fillHeap() {
      for (const lists = []; ; ) lists.push(Array.from({ length: 1000 }, () => ({})))
    },
  }
})
