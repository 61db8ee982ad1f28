import { setImmediate as nextTurn } from 'node:timers/promises'
import { yamux } from '@libp2p/yamux'
import { expect, onTestFinished, test, vi } from 'vitest'
import { FramedStream, MAX_QUEUED_MESSAGES, STALL_TIMEOUT_MS } from '../../../src/net/streams/framed-stream.js'
import { TimeSlicer } from '../../../src/util/time-slicer.js'
import { startLibp2p } from '../../support/service.js'

const WINDOW_BYTES = 256 * 1024

/** The two ends of a stream over loopback TCP. */
async function openStreams() {
  const streamMuxers = [yamux({ streamOptions: { maxStreamWindowSize: WINDOW_BYTES } })]
  const [a, b] = await Promise.all([startLibp2p({ streamMuxers }), startLibp2p({ streamMuxers })])
  const accepted = Promise.withResolvers()
  await b.handle('/test', (stream) => accepted.resolve(stream))
  return Promise.all([a.dialProtocol(b.getMultiaddrs(), '/test'), accepted.promise])
}

/** A message is `{ size }`, and travels as a frame of so many bytes. */
function openChannel(stream, listener = {}) {
  const closed = Promise.withResolvers()
  const codec = {
    maxFrameBytes: 2 ** 20,
    encode(queue) {
      const [first] = queue
      queue.delete(first)
      return [new Uint8Array(first.size)]
    },
    decode: ({ length }) => [{ size: length }],
  }
  const channel = new FramedStream(stream, codec, {
    message() {},
    sent() {},
    received() {},
    close: closed.resolve,
    ...listener,
  })
  return { channel, closed: closed.promise }
}

async function stallReader() {
  const [near, far] = await openStreams()
  far.pause()
  return { near, far, ...openChannel(near) }
}

test('a stalled reader cannot make a buffer grow, and gets everything once it reads again', async () => {
  const { near, far, channel } = await stallReader()
  for (let i = 0; i < 200; i++) channel.send({ size: 65_536 })
  await expect.poll(() => near.writableNeedsDrain).toBe(true)
  expect(near.writeBufferLength).toBeLessThanOrEqual(65_540)
  expect(channel.queued).toBeGreaterThan(190)
  let count = 0
  openChannel(far, { message: () => count++ })
  far.resume()
  await expect.poll(() => count).toBe(200)
  expect(channel.sizeBytes).toBe(0)
})

test('a reader that stays stalled is dropped', async () => {
  const { near, channel, closed } = await stallReader()
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] })
  onTestFinished(() => void vi.useRealTimers())
  for (let i = 0; i < 20; i++) channel.send({ size: 65_536 })
  while (!channel.closed) {
    await nextTurn()
    if (near.writableNeedsDrain) vi.advanceTimersByTime(STALL_TIMEOUT_MS)
  }
  vi.useRealTimers()
  expect(await closed).toMatchObject({ code: 'LIMIT_EXCEEDED', message: 'The peer has stopped reading' })
})

test('so is one that lets too many messages wait', async () => {
  const { channel, closed } = await stallReader()
  for (let i = 0; i < MAX_QUEUED_MESSAGES + 100; i++) channel.send({ size: 65_536 })
  expect(await closed).toMatchObject({ code: 'LIMIT_EXCEEDED', message: 'The peer asks for more than it reads' })
})

test('a fast sender is held back by a slow handler', async () => {
  const [near, far] = await openStreams()
  let [count, mostBytes] = [0, 0]
  const slicer = {
    async run(job) {
      for (let i = 0; i < 20; i++) await nextTurn()
      mostBytes = Math.max(mostBytes, receiver.sizeBytes)
      job(Number.POSITIVE_INFINITY)
    },
  }
  const receiver = openChannel(far, { slicer: () => slicer, message: () => count++ }).channel
  const sender = openChannel(near).channel
  for (let i = 0; i < 500; i++) sender.send({ size: 16_384 })
  await expect.poll(() => count).toBe(500)
  expect(mostBytes).toBeLessThan(4 * WINDOW_BYTES)
})

test('an error in handling a message ends only that channel', async () => {
  const [near, far] = await openStreams()
  const failure = new TypeError('A bug')
  const { closed } = openChannel(far, {
    message() {
      throw failure
    },
  })
  openChannel(near).channel.send({ size: 1 })
  expect(await closed).toBe(failure)
})

test('however many share their turns, other work runs between any two full turns', async () => {
  const [shared, own] = [new TimeSlicer(), new TimeSlicer()]
  const order = []
  const work = (slicer, name) =>
    slicer.run((endsAt) => {
      while (performance.now() <= endsAt);
      order.push(name)
    })
  const pruner = [1, 2, 3, 4].map((name) => work(shared, name))
  for (let i = 0; i < 3; i++) await work(own, 'own')
  await Promise.all(pruner)
  expect(order).toEqual([1, 'own', 2, 'own', 3, 'own', 4])
})
