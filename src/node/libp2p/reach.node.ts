import type { circuitRelayServer } from '@libp2p/circuit-relay-v2'
import type { identify, identifyPush } from '@libp2p/identify'
import type { kadDHT } from '@libp2p/kad-dht'
import type * as Relay from './relay-transport.js'

/** The libraries that take a peer beyond its direct connections. A platform may lack the optional ones. */
interface ReachModules extends Pick<typeof Relay, 'MAX_CIRCUITS' | 'relayTransport'> {
  identify: typeof identify
  identifyPush: typeof identifyPush
  circuitRelayServer?: typeof circuitRelayServer
  kadDHT?: typeof kadDHT
}

/** Loads them only now, since a node that uses none starts sooner. */
export async function loadReach(withDht: boolean): Promise<ReachModules> {
  const [identify, relayServer, relay, dht] = await Promise.all([
    import('@libp2p/identify'),
    import('@libp2p/circuit-relay-v2'),
    import('./relay-transport.js'),
    withDht ? import('@libp2p/kad-dht') : undefined,
  ])
  return { ...identify, ...relayServer, ...relay, ...dht }
}
