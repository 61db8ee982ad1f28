import { fileURLToPath } from 'node:url'
import { expect, test } from 'vitest'
import { planFederation } from '../../src/federation/join.js'
import { loadConfig } from '../../src/node/config.js'
import { temporaryFolder } from '../support/temporary.js'

const file = fileURLToPath(new URL('../../config/federation.json', import.meta.url))
const { federation } = await loadConfig({ dir: '.', file })
const [north, south] = federation.members

test('the example works as a whole configuration and as a shared file, in any order of members', async () => {
  const shared = await loadConfig({ dir: temporaryFolder(), flags: { federation: file } })
  expect(shared.federation).toEqual(federation)
  const plan = planFederation(federation, south.id)
  expect(plan.self).toBe(1)
  expect(plan.addresses[0].addresses).toEqual([`${north.address}/p2p/${north.id}`])
  expect(planFederation({ ...federation, members: federation.members.toReversed() }, south.id)).toEqual(plan)
})

test.each([
  [{ members: [] }, 'must have 1 to 128 members'],
  [{ members: [south] }, `Add an entry with the id ${north.id}`],
  [{ members: [north, { ...south, name: 'north' }] }, 'Two members have the name "north"'],
  [{ members: [north, { ...south, id: north.id }] }, 'Two members have the id'],
  [{ members: [{ ...north, name: 'a@b' }] }, 'The name "a@b"'],
  [{ members: [{ ...north, id: 'north' }] }, 'is not a peer id'],
  [{ members: [{ ...north, address: '192.0.2.1:4777' }] }, 'is not an address'],
  [{ members: [{ ...north, address: `${north.address}/p2p/${south.id}` }] }, "another peer's id"],
  [{ pretrust: { a: 0 } }, 'all zero'],
])('a faulty federation is refused: %#', (given, message) => {
  expect(() => planFederation({ ...federation, ...given }, north.id)).toThrow(message)
})
