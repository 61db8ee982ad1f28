import { expect, test } from 'vitest'
import { solverThread } from '../../../src/service/solver/thread.browser.js'
import { defer } from '../../../src/util/runtime.browser.js'
import { inOneStep } from '../../../src/util/steps.js'

function* work(name, log) {
  log.push(`${name} begins`)
  defer(() => log.push('the page'))
  yield
  log.push(`${name} ends`)
  return name
}

test('the page runs between the steps of a solve, and another solve does not', async () => {
  const [thread, log] = [solverThread(() => {}), []]
  expect(await Promise.all(['a', 'b'].map((name) => thread.runHere(work(name, log))))).toEqual(['a', 'b'])
  expect(log).toEqual(['a begins', 'the page', 'a ends', 'b begins', 'the page', 'b ends'])
})

test('a failure ends only its own call, and stopping ends those that wait', async () => {
  const [thread, log] = [solverThread(() => {}), []]
  await expect(thread.runHere(inOneStep(() => JSON.parse('')))).rejects.toThrow(SyntaxError)
  expect(await thread.runHere(work('a', []))).toBe('a')
  const waiting = thread.runHere(work('b', log))
  await thread.terminate()
  await expect(waiting).rejects.toMatchObject({ code: 'NOT_RUNNING' })
  expect(log).toEqual([])
})
