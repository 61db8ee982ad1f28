import { execFile } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import { expect, test } from 'vitest'
import { callApi, startDaemon } from '../support/daemon.js'

const get = async (daemon, path) => (await callApi(daemon, `GET ${path}`)).body
const rate = (daemon, subject) => callApi(daemon, 'POST /v1/rating', { subject, value: 1 })
const hears = (daemon, subject) =>
  expect.poll(async () => (await get(daemon, `/v1/score?subject=${subject}`)).score).toBeGreaterThan(0)

test.skipIf(process.platform === 'win32')('a wrong clock is named, and does no harm once it is right', async () => {
  const env = { NODE_OPTIONS: `--import=${new URL('../support/wrong-clock.js', import.meta.url)}` }
  const [wrong, right] = await Promise.all([startDaemon({ env }), startDaemon()])
  const setClock = async (words) => {
    wrong.child.kill('SIGUSR2')
    await expect.poll(() => wrong.output.stderr).toContain(words)
  }
  await Promise.all([rate(wrong, right.id), rate(right, wrong.id)])
  await setClock('The clock is ahead')
  await Promise.all([rate(wrong, 'early'), rate(right, 'meanwhile')])
  await callApi(wrong, 'POST /v1/peers', { address: right.addresses[0] })
  await expect
    .poll(async () => (await get(wrong, '/v1/status')).warnings)
    .toEqual([expect.stringContaining('20 days ahead')])

  await setClock('The clock is right')
  await Promise.all([hears(right, 'early'), hears(wrong, 'meanwhile')])
  await Promise.all([rate(wrong, 'late'), rate(right, 'afterwards')])
  await Promise.all([hears(right, 'late'), hears(wrong, 'afterwards')])
})

test('nodes come through a day with a sleep, a change of address and a restart of their relay', async ({ skip }) => {
  const soak = fileURLToPath(new URL('../soak/weeks.soak.js', import.meta.url))
  const { stdout } = await promisify(execFile)(process.execPath, [soak, '1'])
  skip(stdout.startsWith('Skipped'), stdout)
  expect(stdout).toContain('A newcomer found all 5 nodes, and has exact views')
})
