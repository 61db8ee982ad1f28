import { circuitRelayTransport } from '@libp2p/circuit-relay-v2'
import { generateKeyPair } from '@libp2p/crypto/keys'
import { identify } from '@libp2p/identify'
import { tcp } from '@libp2p/tcp'
import { expect, test } from 'vitest'
import { RECORDS_PROTOCOL } from '../../../src/protocol/wire/codec.js'
import { isLinked, startLibp2p, startNode } from '../../support/service.js'

const lean = { dht: false, maxLinks: 1 }

test('one peer reaches 70 others behind one relay', async () => {
  const relay = await startNode({ ...lean, relay: true })
  const listen = [`${relay.addresses[0]}/p2p-circuit`]
  const reader = await startNode({ ...lean, listen })
  // They do not speak the records protocol beyond accepting its stream, which keeps the test quick.
  for (let i = 0; i < 70; i++) {
    const transports = [tcp(), circuitRelayTransport()]
    const peer = await startLibp2p({ addresses: { listen }, transports, services: { identify: identify() } })
    await peer.handle(RECORDS_PROTOCOL, () => {})
    await reader.connect(peer.getMultiaddrs()[0])
  }
  expect(reader.libp2p.getConnections().filter(({ direct }) => !direct).length).toBeGreaterThanOrEqual(70)
})

test.each(['that relay', 'any relay'])('a peer that listens on %s is reached after it restarts', async (kind) => {
  const options = { ...lean, relay: true, privateKey: await generateKeyPair('Ed25519') }
  let relay = await startNode(options)
  const [address] = relay.addresses
  const reach = kind === 'any relay' ? { listen: [], bootstrap: [address] } : { listen: [`${address}/p2p-circuit`] }
  const hidden = await startNode({ ...lean, ...reach })
  for (let restarts = 0; restarts < 2; restarts++) {
    await expect.poll(() => hidden.addresses).not.toEqual([])
    await relay.stop()
    await expect.poll(() => hidden.addresses).toEqual([])
    relay = await startNode({ ...options, listen: [address.replace(/\/p2p\/.*/, '')] })
  }
  await expect.poll(() => hidden.addresses).not.toEqual([])
  const caller = await startNode({ ...lean, relay: true })
  await caller.connect(hidden.addresses[0])
  expect(isLinked(caller, hidden)).toBe(true)
})
