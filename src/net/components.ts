import type { GossipSub } from '@libp2p/gossipsub'
import type {
  ComponentLogger,
  Libp2pEvents,
  Metrics,
  PeerId,
  PeerStore,
  PrivateKey,
  TypedEventTarget,
} from '@libp2p/interface'
import type { AddressManager, ConnectionManager, Registrar } from '@libp2p/interface-internal'
import type { KadDHT } from '@libp2p/kad-dht'

/** What the service uses of its libp2p node. */
export interface ReputationComponents {
  peerId: PeerId
  privateKey: PrivateKey
  events: TypedEventTarget<Libp2pEvents>
  registrar: Registrar
  connectionManager: ConnectionManager
  addressManager: AddressManager
  peerStore: PeerStore
  logger: ComponentLogger
  metrics?: Metrics
  /** A kad-dht on the protocol `/trustmesh/kad/1.0.0`, to find peers by id and the holders of absent authors' records. */
  trustmeshDht?: KadDHT
  /** It is accepted and not used: news travels over the links. */
  trustmeshGossip?: GossipSub
}

/** The node's `trustmeshDht`, if it has one. libp2p throws on reading a service that is not there. */
export function dhtOf(components: ReputationComponents): KadDHT | undefined {
  try {
    return components.trustmeshDht
  } catch {
    return undefined
  }
}
