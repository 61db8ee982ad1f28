import { symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { Level } from 'level'
import { expect, onTestFinished, test, vi } from 'vitest'
import { checkNotInUse } from '../../src/store/open.node.js'
import { startNode } from '../support/service.js'
import { temporaryFolder } from '../support/temporary.js'

test('a folder that is open is refused through a symbolic link, until it is closed', async () => {
  const [dir, link] = [temporaryFolder(), join(temporaryFolder(), 'link')]
  symlinkSync(dir, link, 'junction')
  const first = await startNode({ dir })
  await expect(startNode({ dir: link })).rejects.toMatchObject({ code: 'IN_USE' })
  await expect(checkNotInUse(join(link, 'db'))).rejects.toMatchObject({ code: 'IN_USE' })
  await first.rate('alice', 1)
  await first.stop()
  expect(await (await startNode({ dir: link })).ratings()).toMatchObject([{ subject: 'alice' }])
})

test('connect rejects when the peer cannot be stored, and a later write stores it', async () => {
  const database = new Level(temporaryFolder())
  onTestFinished(() => database.close())
  const [node, other] = [await startNode({ database }), await startNode()]
  const batch = vi.spyOn(database, 'batch').mockRejectedValue(new Error('The disk is away'))
  await expect(node.connect(other.addresses[0])).rejects.toMatchObject({ code: 'STORE_FAILED' })
  batch.mockRestore()
  await node.stop()
  expect(JSON.parse(await database.get(`peer["${other.id}"]`))).toMatchObject({ role: 'chosen' })
})
