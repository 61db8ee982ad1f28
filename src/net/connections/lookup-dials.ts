import type { ConnectionManager } from '@libp2p/interface-internal'

const lookupDials = new WeakMap<ConnectionManager, Set<string>>()

/** The peers that a node is dialling only for a lookup in the DHT. Such a connection does not become a link. */
export function lookupDialsOf(connectionManager: ConnectionManager): Set<string> {
  const peers = lookupDials.get(connectionManager) ?? new Set()
  lookupDials.set(connectionManager, peers)
  return peers
}
