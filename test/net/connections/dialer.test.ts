import { expect, test, vi } from 'vitest'
import { areDialsQueued, dial } from '../../../src/net/connections/dialer.js'

test('whoever found dials queued is told once, as soon as there is room again', async () => {
  const answers = []
  const components = { connectionManager: { openConnection: () => new Promise((resolve) => answers.push(resolve)) } }
  const onClear = vi.fn()
  const dials = []
  while (!areDialsQueued(onClear)) dials.push(dial(components, [], new AbortController().signal))
  expect(areDialsQueued(onClear)).toBe(true)
  const finish = async (index) => {
    await expect.poll(() => answers.length).toBeGreaterThan(index)
    answers[index]()
    await dials[index]
  }
  await finish(0)
  expect(onClear).not.toHaveBeenCalled()
  await finish(1)
  expect(onClear).toHaveBeenCalledOnce()
  for (let index = 2; index < dials.length; index++) await finish(index)
  expect(onClear).toHaveBeenCalledOnce()
})
