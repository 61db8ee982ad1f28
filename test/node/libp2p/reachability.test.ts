import { expect, test } from 'vitest'
import { HAS_NAMESPACES, startInternet } from '../../support/namespaces.js'
import { startNode } from '../../support/service.js'

if (!HAS_NAMESPACES) console.warn('The tests behind NAT are skipped: they need unshare, nsenter, ip and nft.')

/** libp2p treats the ranges for documentation as private, so this is a public one. No packet leaves the namespaces. */
const PUBLIC = '11.0.0'
const listen = ['/ip4/0.0.0.0/tcp/4777']
const linksOf = async (call) => (await call('peers')).filter(({ connected }) => connected).map(({ id }) => id)
const addressesOf = async (call) => (await call('invite')).addresses

test.skipIf(!HAS_NAMESPACES)('peers meet by mDNS behind one NAT, and through a relay behind two', async () => {
  const internet = await startInternet(PUBLIC)
  const hub = await internet.machine()
  const [home, office] = [await internet.behindNat('10.1.0'), await internet.behindNat('10.2.0')]
  const [alice, carol, bob] = [await home.machine(), await home.machine(), await office.machine()]
  const [hubId, aliceId, bobId] = await Promise.all([
    hub('start', { listen, relay: true }),
    alice('start', { listen, mdns: true }),
    bob('start', { listen }),
    carol('start', { listen }),
  ])

  // Bob cannot be dialled.
  const direct = await bob('invite')
  expect(direct.warnings).toEqual([expect.stringContaining('Only machines on this network')])
  await expect(hub('join', direct.invitation)).rejects.toThrow('Could not connect')

  const open = await hub('invite')
  expect(open).toMatchObject({ addresses: [`/ip4/${PUBLIC}.2/tcp/4777/p2p/${hubId}`], warnings: [] })
  await bob('join', open.invitation)
  const relayed = `${open.addresses[0]}/p2p-circuit/p2p/${bobId}`
  await expect.poll(() => addressesOf(bob)).toEqual([relayed, ...direct.addresses])
  await bob('rate', 'dave', 1)
  await alice('join', (await bob('invite')).invitation, { trust: 1 })
  await expect.poll(async () => (await alice('score', 'dave')).score).toBeCloseTo(0.85 ** 2 / (1.85 + 0.85 ** 2), 4)

  // Carol has been beside Alice all this time, without mDNS.
  expect(await carol('peers')).toEqual([])
  await carol('start', { mdns: true })
  await expect.poll(() => linksOf(carol)).toContain(aliceId)
})

test.skipIf(!HAS_NAMESPACES)('a peer behind NAT uses a relay that stands behind a proxy', async () => {
  const internet = await startInternet(PUBLIC)
  const [hub, bob] = [await internet.machine(), await (await internet.behindNat('10.1.0')).machine()]
  const announce = [`/ip4/${PUBLIC}.2/tcp/8080/ws`]
  const [hubId, bobId] = await Promise.all([
    hub('start', { listen: ['/ip4/127.0.0.1/tcp/4779/ws'], announce, relay: true }),
    bob('start', { listen }),
  ])
  await hub('proxy', 8080, 4779)
  await bob('join', (await hub('invite')).invitation)
  await expect.poll(() => addressesOf(bob)).toContain(`${announce[0]}/p2p/${hubId}/p2p-circuit/p2p/${bobId}`)
})

test('a peer is reached through a relay that has a host name', async () => {
  const relay = await startNode({ relay: true })
  const circuit = `${relay.addresses[0].replace('/ip4/127.0.0.1/', '/dns4/localhost/')}/p2p-circuit`
  const [hidden, guest] = [await startNode({ listen: [circuit] }), await startNode()]
  expect(await guest.connect(`${circuit}/p2p/${hidden.id}`)).toMatchObject({ id: hidden.id, connected: true })
})

// Only Linux has all of 127.0.0.0/8.
test.runIf(process.platform === 'linux')(
  'a peer takes a place at a relay only where the relay could not dial it',
  async () => {
    const relay = await startNode({ relay: true })
    const [open, hidden] = [await startNode(), await startNode({ listen: ['/ip4/127.0.0.2/tcp/0'] })]
    for (const node of [open, hidden]) await node.connect(relay.addresses[0])
    await expect.poll(() => hidden.addresses).toContain(`${relay.addresses[0]}/p2p-circuit/p2p/${hidden.id}`)
    expect(open.addresses).toHaveLength(1)
  },
)
