import type { PeerDiscovery, PeerInfo } from '@libp2p/interface'
import { isPeerId } from '../../records/identity.js'
import { MAX_ADDRESSES, readAddresses } from '../addresses.js'
import type { ReputationComponents } from '../components.js'

/** The service `trustmeshMdns`, which `createNode` adds for the option `mdns`. */
export interface MdnsService {
  readonly discovery: PeerDiscovery
}

/** libp2p throws on reading a service that is not there. */
function mdnsOf(components: ReputationComponents & { trustmeshMdns?: MdnsService }): MdnsService | undefined {
  try {
    return components.trustmeshMdns
  } catch {
    return undefined
  }
}

/** Tells of each peer that answers on the local network, if the node has mDNS. Returns a function that ends this. */
export function watchMdns(
  components: ReputationComponents,
  found: (peer: string, addresses: string[]) => void,
): () => void {
  const discovery = mdnsOf(components)?.discovery
  const listener = ({ detail }: CustomEvent<PeerInfo>): void => {
    const [peer, encoded] = [detail.id.toString(), detail.multiaddrs.map(({ bytes }) => bytes)]
    // An answer may come from any machine, so its loopback addresses are left out.
    const addresses = readAddresses(encoded, peer).slice(0, MAX_ADDRESSES)
    if (isPeerId(peer) && addresses.length > 0) found(peer, addresses)
  }
  discovery?.addEventListener('peer', listener)
  return () => discovery?.removeEventListener('peer', listener)
}
