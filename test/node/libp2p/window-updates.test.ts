// Why yamux is pinned to one version: window-updates.ts sets its private fields. Without that and encrypter.ts, one changed
// rating costs each of 100 peers over three times the bytes on the loopback interface. Run this before raising the pin.

import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { yamux } from '@libp2p/yamux'
import { expect, test, vi } from 'vitest'
import { encrypter } from '../../../src/node/libp2p/encrypter.js'
import { withFewerWindowUpdates } from '../../../src/node/libp2p/window-updates.js'
import { startLibp2p } from '../../support/service.js'

const WINDOW_UPDATE = 1

test('a tuned node takes many windows from a plain one, with an update for each half', async () => {
  const [plain, tuned] = await Promise.all([
    startLibp2p(),
    startLibp2p({ connectionEncrypters: [encrypter], streamMuxers: [() => withFewerWindowUpdates(yamux()())] }),
  ])
  const accepted = Promise.withResolvers()
  await tuned.handle('/test', (stream) => accepted.resolve(stream))
  const [sending, receiving] = await Promise.all([plain.dialProtocol(tuned.getMultiaddrs(), '/test'), accepted.promise])
  const sendFrame = vi.spyOn(receiving, 'sendFrame')
  let received = 0
  receiving.addEventListener('message', ({ data }) => {
    received += data.byteLength
  })
  const [count, size] = [512, 2048]
  for (let i = 0; i < count; i++) if (!sending.send(new Uint8Array(size))) await once(sending, 'drain')
  await expect.poll(() => received).toBe(count * size)
  const updates = sendFrame.mock.calls.filter(([{ type }]) => type === WINDOW_UPDATE).length
  expect(updates).toBeGreaterThan(0)
  expect(updates).toBeLessThanOrEqual((count * size) / (128 * 1024))
})

test('yamux is pinned to an exact version', () => {
  const { dependencies } = JSON.parse(readFileSync(new URL('../../../package.json', import.meta.url), 'utf8'))
  expect(dependencies['@libp2p/yamux']).toMatch(/^\d+\.\d+\.\d+$/)
})
