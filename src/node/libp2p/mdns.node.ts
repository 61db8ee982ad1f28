import type { Startable } from '@libp2p/interface'
import type { MulticastDNSComponents } from '@libp2p/mdns'
import type { MdnsService } from '../../net/discovery/mdns.js'

/** trustmesh's own, so that it does not find other libp2p programs. */
const SERVICE_TAG = '_trustmesh._udp.local'

/**
 * Loads multicast DNS as a libp2p service. The discovery is wrapped, since libp2p would otherwise keep every address
 * that it hears of, other machines' loopback ones included.
 */
export async function loadMdns(): Promise<(components: MulticastDNSComponents) => MdnsService & Startable> {
  const { mdns } = await import('@libp2p/mdns')
  return (components) => {
    const discovery = mdns({ serviceTag: SERVICE_TAG })(components) as MdnsService['discovery'] & Startable
    // The first query waits until this peer has its addresses, and can dial those that answer.
    return { discovery, start: () => {}, afterStart: () => discovery.start(), stop: () => discovery.stop() }
  }
}
