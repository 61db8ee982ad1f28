import { cpSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest'
import { startApi } from '../../dist/api/server.js'
import { joinFederation } from '../../dist/federation/join.js'
import { reputation } from '../../dist/index.js'
import { restoreBackup } from '../../dist/node/backup-restore.js'
import { loadKey } from '../../dist/node/key.js'
import { FORMAT_VERSION } from '../../dist/store/keys.js'
import { federationOf, readBack, TOPICS } from '../fixtures/read-back.js'
import { callApi } from '../support/daemon.js'
import { startLibp2p } from '../support/service.js'
import { temporaryFolder } from '../support/temporary.js'

const FORMATS = Array.from({ length: FORMAT_VERSION }, (_, index) => index + 1)
const YEAR_MS = 365 * 86_400_000

afterEach(() => void vi.useRealTimers())

/** Records expire, so the date is set. The peer dials no one: the addresses that it remembers are long gone. */
async function startAt(now, dir) {
  vi.useFakeTimers({ toFake: ['Date'], now, shouldAdvanceTime: true })
  return startLibp2p({
    privateKey: await loadKey(dir),
    connectionGater: { denyDialMultiaddr: () => true },
    services: { reputation: reputation({ path: join(dir, 'db') }) },
  })
}

describe.each(FORMATS)('format %i', (format) => {
  const fixture = fileURLToPath(new URL(`../fixtures/format-${format}`, import.meta.url))
  const { madeAt, peer, matrix, federated } = JSON.parse(readFileSync(`${fixture}.json`, 'utf8'))

  test.each([
    ['the data folder', (dir) => cpSync(fixture, dir, { recursive: true })],
    ['the backup', (dir) => restoreBackup(dir, `${fixture}.backup`, false)],
  ])('%s opens whole', async (_, fill) => {
    const dir = temporaryFolder()
    await fill(dir)
    const libp2p = await startAt(madeAt, dir)
    const service = libp2p.services.reputation
    const expected = structuredClone(peer)
    for (const entry of TOPICS.flatMap((topic) => expected.topics[topic].scores)) {
      Object.assign(entry, { score: expect.closeTo(entry.score, 4), distrust: expect.closeTo(entry.distrust, 4) })
    }
    expect(await readBack(service)).toMatchObject(expected)

    const api = await startApi(service, { dir })
    onTestFinished(() => api.stop())
    const stored = await callApi({ api: api.url, token: api.token }, 'GET /basic/v1/local-trust/m')
    expect(stored.body).toMatchObject(matrix)

    const federation = await joinFederation(libp2p, join(dir, 'federation'), federationOf(peer.id), () => {})
    onTestFinished(() => federation.stop())
    expect((await federation.call('ratings', {})).ratings).toEqual(federated)
  })
})

// A node's clock never goes back, so this comes last.
test("long after the records have expired, the peer's own data is still there", async () => {
  const fixture = fileURLToPath(new URL('../fixtures/format-1', import.meta.url))
  const { peer } = JSON.parse(readFileSync(`${fixture}.json`, 'utf8'))
  const dir = temporaryFolder()
  cpSync(fixture, dir, { recursive: true })
  const { topics, nicknames } = await readBack((await startAt(Date.now() + 10 * YEAR_MS, dir)).services.reputation)
  expect(nicknames).toMatchObject(peer.nicknames)
  for (const topic of TOPICS) {
    const { ratings, pins } = peer.topics[topic]
    expect(topics[topic]).toMatchObject({ ratings, pins })
  }
})
