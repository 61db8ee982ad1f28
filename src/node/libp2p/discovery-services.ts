import type { PeerInfo } from '@libp2p/interface'
import type { Libp2pOptions } from 'libp2p'
import { loadReach } from '#platform/node/libp2p/reach'
import { isLoopback } from '../../net/addresses.js'
import { DHT_PROTOCOL } from '../../net/discovery/dht.js'
import { createDht } from './dht.js'
import { autoRelay, withoutRandomWalk } from './reachability.js'
import { withMeteredRequests } from './stream-limits.js'

export interface ReachInit {
  listen: readonly string[]
  announce?: readonly string[]
  dht: boolean
  relay: boolean
}

type Transports = NonNullable<Libp2pOptions['transports']>
type Services = Record<string, (components: never) => unknown>

const MAX_RESERVATIONS = 256
/** As in the Kademlia paper. With kad-dht's 10, on each of 10 paths, a lookup dials its whole table at once. */
const DHT_ALPHA = 3

export function isRelayed(address: string): boolean {
  return address.endsWith('/p2p-circuit')
}

/** kad-dht drops private addresses, which would leave the tables of a LAN or a testnet empty. */
function addressFilter(listen: readonly string[]): (peer: PeerInfo) => PeerInfo {
  const isLocal = listen.every(
    (address) => isRelayed(address) || address.startsWith('/ip4/127.') || address.startsWith('/ip6/::1/'),
  )
  return (peer) =>
    isLocal ? peer : { ...peer, multiaddrs: peer.multiaddrs.filter((address) => !isLoopback(address.toString())) }
}

/** The libp2p services that take a peer beyond its direct connections. Only those that are wanted are loaded. */
export async function reachOptions({
  listen,
  announce = [],
  dht,
  relay,
}: ReachInit): Promise<{ transports: Transports; services: Services }> {
  if (!dht && !relay && !listen.some(isRelayed)) return { transports: [], services: {} }
  const { identify, identifyPush, circuitRelayServer, kadDHT, MAX_CIRCUITS, relayTransport } = await loadReach(dht)
  const services: Services = { identify: identify({ runOnLimitedConnection: true }), identifyPush: identifyPush() }
  if (kadDHT) {
    const clientMode = listen.every(isRelayed)
    const create = kadDHT({
      protocol: DHT_PROTOCOL,
      alpha: DHT_ALPHA,
      clientMode,
      peerInfoMapper: addressFilter(listen),
    })
    services.trustmeshDht = (components: Parameters<typeof create>[0]) =>
      createDht(create, withMeteredRequests(components))
  }
  // By default a relay cuts a connection after 2 minutes or 128 KiB, which one fragment can exceed.
  if (relay && circuitRelayServer)
    services.relay = circuitRelayServer({
      maxInboundHopStreams: MAX_CIRCUITS,
      maxOutboundHopStreams: MAX_CIRCUITS,
      reservations: { maxReservations: MAX_RESERVATIONS, applyDefaultLimit: false },
    })
  if (listen.some(isRelayed) || announce.length > 0) return { transports: [relayTransport], services }
  return {
    transports: [(components) => relayTransport(withoutRandomWalk(components))],
    services: { ...services, autoRelay },
  }
}
