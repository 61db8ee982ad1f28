import { expect, onTestFinished, test } from 'vitest'
import { Driver } from '../../src/net/driver.js'

test('nodes of one process that are due together wake in rounds of their own', async () => {
  const log = []
  for (const name of ['a', 'b', 'c']) {
    const protocol = {
      wakeAt: 0,
      handle({ type }) {
        if (type !== 'wake') return []
        protocol.wakeAt = Number.POSITIVE_INFINITY
        log.push(`wake ${name}`)
        // Messages leave like this, in the next round.
        setImmediate(() => log.push(`sent ${name}`))
        return []
      },
    }
    const driver = new Driver(protocol, log.push.bind(log), log.push.bind(log))
    onTestFinished(() => driver.stop())
    driver.dispatch({ type: 'follow', topic: 'default' })
  }
  await expect.poll(() => log).toEqual(['wake a', 'sent a', 'wake b', 'sent b', 'wake c', 'sent c'])
})
