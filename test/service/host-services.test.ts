import { gossipsub } from '@libp2p/gossipsub'
import { identify } from '@libp2p/identify'
import { kadDHT, passthroughMapper } from '@libp2p/kad-dht'
import { ping } from '@libp2p/ping'
import { expect, test } from 'vitest'
import { DHT_PROTOCOL, holderKey } from '../../src/net/discovery/dht.js'
import { startHost } from '../support/service.js'

const server = { clientMode: false, peerInfoMapper: passthroughMapper }
const ownDht = { protocol: DHT_PROTOCOL, datastorePrefix: '/trustmesh-dht', metricsPrefix: 'trustmesh_dht' }

test.each([
  ['alone', () => ({ pubsub: gossipsub() })],
  [
    'with trustmeshDht and trustmeshGossip',
    () => ({ trustmeshGossip: gossipsub(), trustmeshDht: kadDHT({ ...server, ...ownDht }) }),
  ],
])("an application's gossipsub and DHT work beside the service, %s", async (_, more) => {
  const start = () => {
    const dht = kadDHT({ ...server, protocol: '/app/kad/1.0.0' })
    return startHost({ services: { identify: identify(), ping: ping(), dht, ...more() } })
  }
  const [a, b] = [await start(), await start()]
  const [sender, receiver] = [a, b].map(({ libp2p: { services } }) => services.pubsub ?? services.trustmeshGossip)
  const heard = []
  receiver.addEventListener('message', ({ detail }) => heard.push(detail.topic))
  receiver.subscribe('chat')
  await a.libp2p.dial(b.libp2p.getMultiaddrs())
  await Promise.all([a.trust.rate(b.trust.id, 1), b.trust.rate('shop', 1)])
  await expect.poll(() => a.trust.standing('shop')).toBeGreaterThan(0)

  await expect.poll(() => sender.getSubscribers('chat')).toHaveLength(1)
  await sender.publish('chat', Uint8Array.of(1))
  await expect.poll(() => heard).toEqual(['chat'])
  expect([sender.getTopics(), receiver.getTopics()]).toEqual([[], ['chat']])

  const file = holderKey('a file')
  const holdersIn = async (dht) => ((await dht?.providers.getProviders(file)) ?? []).map(String)
  for await (const _ of a.libp2p.services.dht.provide(file));
  await expect.poll(() => holdersIn(b.libp2p.services.dht)).toEqual([a.trust.id])
  expect(await holdersIn(b.libp2p.services.trustmeshDht)).toEqual([])
})
