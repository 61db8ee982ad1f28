import { expect, onTestFinished, test } from 'vitest'
import { joinFederation } from '../../src/federation/join.js'
import { startLibp2p } from '../support/service.js'
import { temporaryFolder } from '../support/temporary.js'

test('a member whose worker has crashed says so, and starts another that has its ratings', async () => {
  const libp2p = await startLibp2p()
  const settings = { members: [{ name: 'only', id: String(libp2p.peerId) }] }
  const logged = []
  const member = await joinFederation(libp2p, temporaryFolder(), settings, (_, message) => logged.push(message))
  onTestFinished(() => member.stop())
  await member.call('rate', { author: 'ann', subject: 'ben', value: 1 })

  // A notification that throws is an uncaught error in the worker.
  member.worker.notify('streamEvent', undefined)
  await expect.poll(() => logged).toContain('The federation failed, and will start again')
  await expect(member.status()).rejects.toMatchObject({ code: 'NOT_RUNNING' })
  await expect.poll(async () => (await member.status()).ratings).toBe(1)
})
