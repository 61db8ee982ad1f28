import { expect, test } from 'vitest'
import { verifyProof } from '../../../src/index.js'
import { startService, untilSettled } from '../../support/service.js'

const code = (expected, message = /./) => ({ code: expected, message: expect.stringMatching(message) })

test('pins and nicknames survive a restart, and cause no traffic', async () => {
  const [node, follower] = await Promise.all([startService(), startService()])
  await follower.connect(node.address)
  await follower.rate(node.id, 1)
  await untilSettled(node, follower)
  const { traffic } = await node.status()
  await Promise.all([node.pin('a', 0.5), node.pin('a', 0.25, { cap: true }), node.pin('__proto__', -1, { topic: 't' })])
  await Promise.all([node.pin('b', 0), node.unpin('b'), node.setNickname(follower.id, 'fan')])
  await untilSettled(node, follower)
  expect((await node.status()).traffic.bytesSent).toBe(traffic.bytesSent)

  const again = await node.restart()
  expect(await again.pins()).toMatchObject([{ subject: 'a', value: 0.25, cap: true }])
  expect(await again.pins({ topic: 't' })).toMatchObject([{ subject: '__proto__', value: -1, cap: false }])
  expect(await again.nicknames()).toEqual([{ name: 'fan', subject: follower.id }])
})

test('bad pins, nicknames and options are named, and change nothing', async () => {
  const node = await startService()
  const twins = ['a', 'b'].map((subject) => ({ subject, name: 'twin' }))
  const cases = [
    [node.pin('a', Number.NaN), code('INVALID_INPUT', /from -1 to 1/)],
    [node.pin('a', -0.1, { cap: true }), code('INVALID_INPUT', /cap must be .* from 0 to 1/)],
    [node.setNickname('a', node.id), code('INVALID_INPUT', /cannot be a peer id/)],
    [node.setNickname('a', ''), code('INVALID_INPUT', /nickname must be/)],
    [node.setNicknames(twins), code('IN_USE')],
    [node.scores({ view: 'personal', radius: 1 }), code('INVALID_INPUT', /radius is for the local view/)],
    [node.scores({ boundary: 'global' }), code('INVALID_INPUT', /needs hubs/)],
    [node.scores({ boundaryTopic: 'default' }), code('INVALID_INPUT', /its own boundary/)],
    [node.prove('a', { maxStatements: 5000 }), code('INVALID_INPUT', /from 1 to 1024/)],
    [node.requestProof('a'), code('INVALID_INPUT', /Only a peer/)],
  ]
  await Promise.all(cases.map(([call, error]) => expect(call).rejects.toMatchObject(error)))
  expect([await node.pins(), await node.nicknames()]).toEqual([[], []])
})

test('a view in one topic is the boundary for another', async () => {
  const [node, friend] = await Promise.all([startService(), startService()])
  await node.connect(friend.address)
  await Promise.all([node.rate(friend.id, 1), node.rate('shop', 1, { topic: 'trades' })])
  await friend.rate('shop', 1, { topic: 'trades' })
  await untilSettled(node, friend)
  const options = { topic: 'trades', view: 'local' }
  expect((await node.score('shop', options)).score).toBeCloseTo(0.15 * 0.85, 9)
  const { score } = await node.score('shop', { ...options, boundaryTopic: 'default' })
  expect(score).toBeCloseTo(0.15 * 0.85 + 0.15 * 0.85 * 0.85, 9)
})

test("a half-life fades an author's older ratings for everyone, and leaves the stored ones alone", async () => {
  const [node, follower] = await Promise.all([startService({ halfLifeDays: 10 }), startService()])
  await follower.connect(node.address)
  await follower.rate(node.id, 1)
  const given = [
    { subject: 'new', value: 1, time: 20 * 86_400_000 },
    { subject: 'old', value: 1, time: 0 },
  ]
  await node.rateMany(given)
  await untilSettled(node, follower)
  const ratioAt = async (peer) => (await peer.score('old')).score / (await peer.score('new')).score
  expect([await ratioAt(node), await ratioAt(follower)]).toEqual([expect.closeTo(0.25, 6), expect.closeTo(0.25, 6)])
  expect(await node.ratings()).toEqual(given)
  expect(await ratioAt(await node.restart({ halfLifeDays: undefined }))).toBeCloseTo(1, 9)
})

test("a private peer's ratings are in no proof, and explanations leave them unattributed", async () => {
  const hub = await startService()
  const secretive = await startService({ private: true, pretrust: [hub.id] })
  await hub.connect(secretive.address)
  await Promise.all([hub.rate(secretive.id, 1), secretive.rate(hub.id, 1), secretive.rate('secret', 1)])
  await untilSettled(hub, secretive)
  const results = [
    await hub.requestProof(secretive.id),
    await hub.requestProof(secretive.id, { pretrust: [secretive.id, hub.id] }),
    await secretive.prove('secret'),
    await secretive.prove('secret', { pretrust: [secretive.id] }),
    await hub.prove('secret'),
  ]
  for (const { proof } of results) {
    expect(proof.statements.map(({ author }) => author)).not.toContain(secretive.id)
    expect(proof.names).not.toContain('secret')
  }
  expect(verifyProof(results[0].proof, { pretrust: [hub.id] }).atLeast).toBeCloseTo(0.15 * 0.85, 9)
  const { score, raters } = await hub.explain('secret')
  expect(score).toBeGreaterThan(0.1)
  expect(raters).toEqual({ contributions: [], unattributed: { trust: score, distrust: 0 } })
})

test('requests for proofs are rationed, and make a peer neither follow a topic nor fetch a stranger', async () => {
  const [node, asker] = await Promise.all([startService(), startService()])
  await asker.connect(node.address)
  await asker.rate(node.id, 1)
  await untilSettled(node, asker)
  await expect(asker.requestProof(node.id, { topic: 'other' })).rejects.toMatchObject(code('UNREACHABLE', /refused/))
  const requests = Array.from({ length: 40 }, (_, k) =>
    asker.requestProof(node.id, { pretrust: [asker.id, `hub${k}`] }),
  )
  const answered = (await Promise.allSettled(requests)).filter(({ status }) => status === 'fulfilled')
  expect(answered.length).toBe(8)
  expect((await node.status()).topics).toMatchObject([{ topic: 'default', statements: 0 }])
})
