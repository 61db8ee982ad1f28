// An application's use of all three entry points. It is compiled strictly against the installed package, then run.
import assert from 'node:assert/strict'
import { Level } from 'level'
import { appSpecificScore, connectionGater, createNode, type Reputation, reputation, TrustmeshError } from 'trustmesh'
import { type RankResult, rank } from 'trustmesh/rank'
import { createTestnet, type Testnet } from 'trustmesh/testnet'

const ranked: RankResult = rank([{ from: 'a', to: 'b' }], { pretrust: ['a'] })
assert.deepEqual(
  ranked.scores.map(({ id }) => id),
  ['a', 'b'],
)

const level = new Level<string, object>('app', { valueEncoding: 'json' })
const node = await createNode({ database: level.sublevel('trust') })
const service: Reputation = node
await service.rate('alice', 1)
const standing: number = (await service.score('alice')).standing
assert.ok(standing > 0)
// @ts-expect-error The types are real, not `any`.
await assert.rejects(service.rate('alice', 'much'), TrustmeshError)
await node.stop()
await level.close()

const trust = reputation({ path: 'unused' })
assert.equal(appSpecificScore(trust)('alice'), 0)
assert.equal(typeof connectionGater(trust).denyDialPeer, 'function')

const testnet: Testnet = await createTestnet({ peers: 3 })
await testnet.settle()
assert.equal((await testnet.report()).peers.length, 3)
await testnet.stop()
console.log('All three entry points work.')
