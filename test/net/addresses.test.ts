import { multiaddr } from '@multiformats/multiaddr'
import { expect, test } from 'vitest'
import { readAddresses, writeAddresses } from '../../src/net/addresses.js'
import { alice } from '../support/records.js'

test.each([
  ['/ip4/127.0.0.1/tcp/1', 'inbound', 2],
  ['/ip4/127.0.0.1/tcp/1/ws', 'outbound', 2],
  ['/ip4/127.0.0.1/tcp/1/ws', 'inbound', 1],
  ['/ip4/192.0.2.9/tcp/1', 'outbound', 1],
])('of a loopback and a public address, one who is at %s, %s, can give %i', (address, direction, count) => {
  const given = writeAddresses(['/ip4/192.0.2.1/tcp/22', '/ip4/127.0.0.1/tcp/22'])
  expect(readAddresses(given, alice.id, { remoteAddr: multiaddr(address), direction })).toHaveLength(count)
})
