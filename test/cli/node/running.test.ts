import { existsSync, mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test, vi } from 'vitest'
import { expandHome } from '../../../src/util/home.js'
import { callApi, startDaemon, trustmesh } from '../../support/daemon.js'
import { temporaryFolder } from '../../support/temporary.js'

test('a tilde is the home folder in a flag, an argument and a variable', async () => {
  const home = temporaryFolder()
  const env = { HOME: home, USERPROFILE: home }
  const { stdout } = await trustmesh(['id', '--offline', '--dir=~/peer'], { env })
  expect(existsSync(join(home, 'peer/key'))).toBe(true)
  expect(await trustmesh(['id', '--offline'], { env: { ...env, TRUSTMESH_DIR: '~/peer' } })).toMatchObject({ stdout })
  writeFileSync(join(home, 'ratings.csv'), 'a,b,1\n')
  writeFileSync(join(home, 'hubs.csv'), 'a\n')
  expect(await trustmesh(['rank', '~/ratings.csv', '--pretrust-file=~/hubs.csv'], { env })).toMatchObject({ status: 0 })
})

test('a data folder that the first release made under a folder named ~ is still found', () => {
  const [before, home] = [process.cwd(), temporaryFolder()]
  vi.stubEnv('HOME', home)
  vi.stubEnv('USERPROFILE', home)
  process.chdir(temporaryFolder())
  onTestFinished(() => {
    process.chdir(before)
    vi.unstubAllEnvs()
  })
  mkdirSync('~/old', { recursive: true })
  expect(['~/old', '~/new', '~new'].map(expandHome)).toEqual(['~/old', join(home, 'new'), '~new'])
})

test.skipIf(process.platform === 'win32')('a daemon with no terminal carries on after SIGHUP', async () => {
  const daemon = await startDaemon()
  daemon.child.kill('SIGHUP')
  expect(await daemon.json('rate', 'alice', '1')).toMatchObject({ subject: 'alice' })
  expect(await daemon.stop()).toMatchObject({ status: 0 })
  expect(existsSync(join(daemon.dir, 'daemon.json'))).toBe(false)
})

test("openrank-sdk's other routes say that they are not served, with or without a key", async () => {
  const daemon = await startDaemon()
  for (const token of [daemon.token, ''])
    for (const name of ['POST /upload/scores?overwrite=true', 'GET /download/scores', 'POST /compute_from_id']) {
      const message = expect.stringContaining('does not serve')
      expect(await callApi({ ...daemon, token }, name)).toMatchObject({ status: 501, body: { message } })
    }
})

test("score --ask gives a hub's signed answer to a peer that holds no statements", async () => {
  const hub = await startDaemon()
  await hub.json('rate', 'shop', '1')
  const small = await startDaemon({ args: ['--pretrust', hub.id, '--max-statements', '0'] })
  await callApi(small, 'POST /v1/peers', { address: hub.addresses[0] })
  expect(await small.json('score', 'shop', '--ask')).toMatchObject({
    score: expect.closeTo(0.85 / 1.85, 6),
    askedHubs: [hub.id],
  })
})
