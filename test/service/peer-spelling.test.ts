import { join } from 'node:path'
import { generateKeyPair } from '@libp2p/crypto/keys'
import { peerIdFromPrivateKey, peerIdFromString } from '@libp2p/peer-id'
import { Level } from 'level'
import { base36 } from 'multiformats/bases/base36'
import { expect, test } from 'vitest'
import { verifyProof } from '../../src/index.js'
import { startService } from '../support/service.js'
import { temporaryFolder } from '../support/temporary.js'

const cidOf = (id, base = undefined) => peerIdFromString(id).toCID().toString(base)

test('a peer in CID form is that peer as a trustee, a hub, an address, a pin and a nickname', async () => {
  const hub = await startService()
  const cid = cidOf(hub.id)
  const node = await startService({ pretrust: [cid, hub.id] })
  await hub.rate('shop', 1)
  expect(await node.connect(hub.address.replace(hub.id, cid))).toMatchObject({ id: hub.id })
  expect(await node.connect(`/p2p/${cidOf(hub.id, base36)}`)).toMatchObject({ id: hub.id })
  expect(await node.rate(cid, 1)).toMatchObject({ subject: hub.id })
  await expect.poll(() => node.standing('shop')).toBeGreaterThan(0)
  expect(node.standing(cid)).toBe((await node.score(hub.id)).standing)
  expect((await node.status()).hubs).toEqual([{ id: hub.id, weight: 1 }])
  expect((await node.score('shop', { view: 'global', pretrust: { [cid]: 1 } })).score).toBeCloseTo(0.85 / 1.85, 3)
  const { proof } = await node.prove('shop', { pretrust: [cid] })
  expect(verifyProof(proof, { pretrust: [cid] }).atLeast).toBeGreaterThan(0.1)
  expect(await node.pin(cid, 1)).toMatchObject({ subject: hub.id })
  expect(await node.setNickname(cid, 'hub')).toEqual({ subject: hub.id, name: 'hub' })
  await expect(node.setNickname('shop', cid)).rejects.toThrow('cannot be a peer id')
  await expect(node.rate(cidOf(node.id), 1)).rejects.toThrow('cannot rate itself')
  await expect(node.connect(`/p2p/${cidOf(node.id)}`)).rejects.toThrow('own address')
})

test('what the first release stored under a CID moves to the peer, and the later of two rows holds', async () => {
  const keys = await Promise.all([0, 1, 2, 3].map(() => generateKeyPair('Ed25519')))
  const [self, banned, forgiven, friend] = keys.map((key) => peerIdFromPrivateKey(key).toString())
  const path = join(temporaryFolder(), 'store')
  const level = new Level(path, { valueEncoding: 'json' })
  const put = (prefix, names, value) => level.put(prefix + JSON.stringify(names), value)
  await put('meta', ['format'], 1)
  await put('rating', ['default', banned], { value: 5, time: 1 })
  await put('rating', ['default', cidOf(banned)], { value: -1, time: 3 })
  await put('rating', ['default', cidOf(banned, base36)], { value: 2, time: 2 })
  await put('rating', ['default', cidOf(forgiven)], { value: -1, time: 1 })
  await put('rating', ['default', forgiven], { value: 1, time: 2 })
  await put('rating', ['default', cidOf(self)], { value: 1, time: 1 })
  await put('rating', ['files', cidOf(friend)], { value: 4, time: 1 })
  await put('pin', ['default', cidOf(friend)], { value: 0.5, cap: true, time: 1 })
  await put('nickname', [cidOf(friend)], 'friend')
  await put('nickname', ['shop'], cidOf(banned))
  await level.close()

  const node = await (await startService({ path }, keys[0])).restart()
  const values = Object.fromEntries((await node.ratings()).map(({ subject, value }) => [subject, value]))
  expect(values).toEqual({ [banned]: -1, [forgiven]: 1 })
  expect(await node.ratings({ topic: 'files' })).toEqual([{ subject: friend, value: 4, time: 1 }])
  expect(await node.pins()).toEqual([{ subject: friend, value: 0.5, cap: true, time: 1 }])
  expect((await node.nicknames()).map(({ subject }) => subject)).toEqual(['shop', friend])
})
