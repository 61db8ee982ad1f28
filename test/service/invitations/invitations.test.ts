import { generateKeyPair } from '@libp2p/crypto/keys'
import { peerIdFromPrivateKey } from '@libp2p/peer-id'
import { expect, test } from 'vitest'
import { isLinked, startNode, startService } from '../../support/service.js'

/** A peer that is its own hub, and rates carol. */
async function startHub() {
  const privateKey = await generateKeyPair('Ed25519')
  const hub = await startService({ pretrust: [peerIdFromPrivateKey(privateKey).toString()] }, privateKey)
  await hub.rate('carol', 1)
  return Object.assign(hub, await hub.invite())
}

const carolAt = async (node) => (await node.score('carol', { view: 'global' })).score

// With so many ratings, the solver is in its own thread before the hubs come.
test.each([0, 30_000])('a peer with %i ratings takes the hubs at once, and keeps them and the host', async (count) => {
  const [hub, guest] = [await startHub(), await startService()]
  await guest.rateMany(Array.from({ length: count }, (_, i) => ({ subject: `subject ${i}`, value: 1 })))
  await guest.scores({ top: 1 })
  const hubs = [{ id: hub.id, weight: 1 }]
  const peer = expect.objectContaining({ id: hub.id, connected: true })
  expect(await guest.join(hub.invitation)).toEqual({ peer, hubs, tookHubs: true, hubsDiffer: false })
  // A large topic is answered from its last solve.
  if (count > 0) await expect.poll(() => carolAt(guest)).toBeGreaterThan(0)
  expect(await carolAt(guest)).toBeCloseTo(0.85 / 1.85, 4)
  expect(await guest.ratings()).toHaveLength(count)

  const again = await guest.restart()
  expect((await again.status()).hubs).toEqual(hubs)
  await hub.rate('dave', 1)
  await expect.poll(() => carolAt(again)).toBeCloseTo(0.425 / 1.85, 4)
  expect((await (await again.restart({ pretrust: ['mine'] })).status()).hubs).toEqual([{ id: 'mine', weight: 1 }])
})

test('hubs that are set stay, even when two invitations come at once', async () => {
  const [one, two, guest] = [await startHub(), await startHub(), await startNode()]
  const results = await Promise.all(
    [one, two].map(({ invitation }) => guest.join(invitation, { trust: 2, topic: 't' })),
  )
  expect(results.map(({ tookHubs, hubsDiffer }) => [tookHubs, hubsDiffer]).sort()).toEqual([
    [false, true],
    [true, false],
  ])
  expect((await guest.status()).hubs).toEqual([{ id: results.find(({ tookHubs }) => tookHubs).peer.id, weight: 1 }])
  expect(await guest.ratings({ topic: 't' })).toMatchObject([{ value: 2 }, { value: 2 }])
})

test('a join that fails changes nothing', async () => {
  const [hub, guest] = [await startHub(), await startService()]
  await expect(guest.join(hub.invitation.slice(0, -4), { trust: 1 })).rejects.toThrow('cut or altered')
  await expect(guest.join(hub.invitation, { trust: Number.NaN })).rejects.toThrow('finite number')
  await expect(hub.join(hub.invitation)).rejects.toThrow('own invitation')
  await hub.libp2p.stop()
  await expect(guest.join(hub.invitation, { trust: 1 })).rejects.toThrow(
    /nothing is listening.*no address that another/s,
  )
  expect([guest.peers(), await guest.ratings(), (await guest.status()).hubs]).toEqual([[], [], []])
})

test('an invitation leads through a relay', async () => {
  const relay = await startNode({ relay: true })
  const [hidden, guest] = [await startNode({ listen: [`${relay.addresses[0]}/p2p-circuit`] }), await startNode()]
  await guest.join((await hidden.invite()).invitation)
  expect(isLinked(guest, hidden)).toBe(true)
})

test.each([
  [['127.0.0.1'], ['127.0.0.1'], /^No other machine/],
  [['127.0.0.1', '10.0.0.7'], ['10.0.0.7'], /^Only machines on this network/],
  [['10.0.0.7', '192.0.2.7'], ['192.0.2.7', '10.0.0.7'], /^$/],
])('a peer at %j invites to %j', async (hosts, expected, warning) => {
  const node = await startNode({ dht: false, announce: hosts.map((host) => `/ip4/${host}/tcp/1`) })
  const { addresses, warnings } = await node.invite()
  expect(addresses.map((address) => address.split('/')[2])).toEqual(expected)
  expect(warnings.join()).toMatch(warning)
})
