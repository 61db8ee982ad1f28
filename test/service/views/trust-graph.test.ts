import { expect, test } from 'vitest'
import { startService, untilSettled } from '../../support/service.js'

test('the graph has the weightiest subjects, and shares count the ratings that leave it', async () => {
  const node = await startService()
  const values = { large: 6, middle: 3, small: 1, cheat: -2 }
  await node.rateMany(Object.entries(values).map(([subject, value]) => ({ subject, value })))
  const { nodes, edges, missing } = await node.graph({ top: 3 })
  expect(nodes.map(({ id }) => id)).toEqual([node.id, 'cheat', 'large', 'middle'])
  expect(edges).toEqual([
    { from: node.id, to: 'large', value: 6, share: expect.closeTo(0.6, 12) },
    { from: node.id, to: 'middle', value: 3, share: expect.closeTo(0.3, 12) },
    { from: node.id, to: 'cheat', value: -2, share: 1 },
  ])
  expect(missing).toEqual([])
  await expect(node.graph({ top: 501 })).rejects.toThrow('at most 500 subjects')
  await expect(node.graph({ top: -1 })).rejects.toThrow('whole number')
})

test('a peer fetches statements beyond its budget only when asked to', async () => {
  const [me, friend, stranger] = await Promise.all([startService({ maxStatements: 1 }), startService(), startService()])
  await Promise.all([me.connect(friend.address), friend.connect(stranger.address)])
  await Promise.all([me.rate(friend.id, 1), friend.rate(stranger.id, 1), stranger.rate('shop', 4)])
  await untilSettled(me, friend, stranger)
  expect(await me.graph()).toMatchObject({ edges: [{ to: friend.id }, { to: stranger.id }], missing: [stranger.id] })
  const { edges, missing } = await me.graph({ fetch: true })
  expect(edges).toContainEqual({ from: stranger.id, to: 'shop', value: 4, share: 1 })
  expect(missing).toEqual([])
})
