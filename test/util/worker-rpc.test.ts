import { expect, onTestFinished, test, vi } from 'vitest'
import { TrustmeshError } from '../../src/errors.js'
import { WorkerClient } from '../../src/util/worker-rpc.js'

function clientOf(init = {}) {
  const onCrash = vi.fn()
  const url = new URL('../support/rpc-worker.js', import.meta.url)
  const client = new WorkerClient({ url, name: 'The test worker', onCrash, ...init })
  onTestFinished(() => client.terminate())
  return { client, onCrash }
}

test('the first call starts the worker, and calls go in order and in both directions', async () => {
  const { client } = clientOf({ methods: { shout: (text) => text.toUpperCase() } })
  client.notify('count')
  expect(client.isRunning).toBe(false)
  const first = client.call('count')
  client.notify('count')
  expect(await Promise.all([first, client.call('count'), client.call('askHost', 'a')])).toEqual([1, 3, 'A'])
})

test('buffers move both ways without a copy', async () => {
  const { client } = clientOf()
  const values = Float64Array.of(1, 2)
  expect(await client.call('double', values, [values.buffer])).toEqual(Float64Array.of(2, 4))
  expect([values.length, await client.call('keptLength')]).toEqual([0, 0])
})

test('an error keeps its class and code, and the worker keeps its state', async () => {
  const { client } = clientOf()
  await client.call('count')
  const error = await client.call('fail', 'NOT_FOUND').catch((error) => error)
  expect(error).toBeInstanceOf(TrustmeshError)
  expect(error).toMatchObject({ code: 'NOT_FOUND', message: 'Refused' })
  await expect(client.call('fail')).rejects.toMatchObject({ stack: expect.stringContaining('rpc-worker.js') })
  expect(await client.call('count')).toBe(2)
})

test.each([
  ['exit', 'NOT_RUNNING'],
  ['fillHeap', 'ERR_WORKER_OUT_OF_MEMORY'],
])('a crash by %s fails the calls under way, and the next call starts another worker', async (method, code) => {
  const { client, onCrash } = clientOf({ resourceLimits: { maxOldGenerationSizeMb: 16 } })
  await client.call('count')
  const outcomes = await Promise.allSettled([client.call('hang'), client.call(method)])
  expect(outcomes.map(({ reason }) => reason.code)).toEqual([code, code])
  expect(await client.call('count')).toBe(1)
  expect(onCrash).toHaveBeenCalledOnce()
})

test('a failure to start reaches the callers', async () => {
  const { client } = clientOf({ workerData: 'refuse' })
  const outcomes = await Promise.allSettled([client.start(), client.call('count')])
  expect(outcomes.map(({ reason }) => reason.code)).toEqual(['IN_USE', 'IN_USE'])
})

test('terminating fails the calls under way, and is no crash', async () => {
  const { client, onCrash } = clientOf()
  const [{ reason }] = await Promise.allSettled([client.call('hang'), client.terminate()])
  expect(reason.message).toBe('The test worker has stopped')
  expect(onCrash).not.toHaveBeenCalled()
})
