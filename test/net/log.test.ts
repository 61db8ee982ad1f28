import { format } from 'node:util'
import { expect, test } from 'vitest'
import { reputation } from '../../src/service/service.js'
import { startLibp2p } from '../support/service.js'
import { temporaryFolder } from '../support/temporary.js'

/** A node whose logger keeps the lines that `DEBUG=*trustmesh*` would print. */
async function startLogged() {
  const lines = []
  const forComponent = (name) => {
    const enabled = name.includes('trustmesh')
    const log = (...parts) => enabled && lines.push(format(...parts))
    return Object.assign(log, { enabled, error() {}, trace() {}, newScope: () => log })
  }
  const libp2p = await startLibp2p({
    logger: { forComponent },
    services: { reputation: reputation({ path: temporaryFolder() }) },
  })
  return { trust: libp2p.services.reputation, address: libp2p.getMultiaddrs()[0], lines }
}

test("the log tells a statement's story at both ends", async () => {
  const [ann, bob] = [await startLogged(), await startLogged()]
  const { id } = bob.trust
  await bob.trust.rate('shop', 1)
  await ann.trust.rate(id, 1)
  await ann.trust.connect(bob.address)
  await expect.poll(() => ann.trust.standing('shop')).toBeGreaterThan(0)
  await expect
    .poll(() => ann.lines.join('\n'))
    .toMatch(
      new RegExp(
        `sent a request for the statement of ${id}.*received the statement of ${id}.*checked and kept the statement of ${id}`,
        's',
      ),
    )
  expect(bob.lines.join('\n')).toMatch(new RegExp(`signed the statement of ${id}.*sent the statement of ${id}`, 's'))
})
