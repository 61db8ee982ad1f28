import { expect, test } from 'vitest'
import { startDaemon } from '../../support/daemon.js'

test('one daemon joins another with the line that it printed, even in pieces', async () => {
  const [alice, bob] = await Promise.all([startDaemon(), startDaemon({ args: ['--pretrust', 'a\u202ehub'] })])
  const { stdout, stderr } = await bob.run('invite')
  expect(stdout).toMatch(/^trustmesh1:[\w-]+\n$/)
  expect(stderr).toContain('No other machine can reach this peer')
  const cut = await alice.run('join', stdout.slice(0, 100))
  expect(cut).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining('cut or altered') })
  expect((await alice.run('join', stdout.slice(0, 72), stdout.slice(72), '--trust', '2')).stdout.split('\n')).toEqual([
    `Connected to ${bob.id}`,
    'Took its hubs, since none were set: a\\u202ehub',
    `Rated ${bob.id}: 2`,
    '',
  ])
})
