// Whose connection it is. In an application's node, the service closes none that it did not open, and spends none of
// the bytes that a relay allows on one.
import { type Connection, KEEP_ALIVE, type PeerId, type PeerStore } from '@libp2p/interface'
import type { ConnectionManager } from '@libp2p/interface-internal'

/** The tag of a peer that this one relies on or trusts. */
export const TRUSTED_TAG = 'trustmesh'
/** Streams that are open on any connection, and are no reason to keep one. gossipsub tags the peers that it needs. */
const AMBIENT_PROTOCOL = /^$|^\/(trustmesh\/(records|kad)|meshsub|ipfs\/(id|ping))\//

/** What trustmesh has opened in one libp2p node. */
export class Ownership {
  /** `createNode` made the node, so there is no host whose connections must be spared. */
  ownsNode = false
  readonly opened = new WeakSet<Connection>()
  /** The peers that are being dialled only for a lookup in the DHT. Such a connection does not become a link. */
  readonly lookupDials = new Set<string>()

  /** Whether trustmesh may end a connection that is dead, or whose peer breaks the rules. */
  mayAbort(connection: Connection): boolean {
    return this.ownsNode || (this.opened.has(connection) && !isUsedByOthers(connection))
  }

  /** Whether trustmesh may open a stream on a connection. */
  maySpend(connection: Connection): boolean {
    return connection.limits === undefined || this.opened.has(connection)
  }
}

const ownerships = new WeakMap<ConnectionManager, Ownership>()

/** The one record that a node's service and its DHT share. */
export function ownershipOf({ connectionManager }: { connectionManager: ConnectionManager }): Ownership {
  const ownership = ownerships.get(connectionManager) ?? new Ownership()
  ownerships.set(connectionManager, ownership)
  return ownership
}

/** Whether the application, a relay or a federation has a stream on a connection. */
export function isUsedByOthers({ streams }: Connection): boolean {
  return streams.some(({ protocol }) => !AMBIENT_PROTOCOL.test(protocol ?? ''))
}

/** The names of the tags that say that a peer is wanted. A DHT's do not count, since it tags whomever it meets. */
export async function tagsOf(peerStore: PeerStore, peer: PeerId): Promise<string[]> {
  const tags = (await peerStore.get(peer).catch(() => undefined))?.tags ?? []
  return [...tags]
    .filter(([name, { value }]) => (value > 0 || name.startsWith(KEEP_ALIVE)) && !name.includes('kad'))
    .map(([name]) => name)
}

/** Closes a connection in good order, or failing that at once. */
export function hangUp(connection: Connection): void {
  connection.close().catch((error) => connection.abort(error))
}

/** Closes a connection that trustmesh opened, unless the application or a relay has since found a use for it. */
export async function closeIfUnused(peerStore: PeerStore, connection: Connection): Promise<boolean> {
  const isWanted = (await tagsOf(peerStore, connection.remotePeer)).some((name) => !name.startsWith(TRUSTED_TAG))
  if (isWanted || isUsedByOthers(connection)) return false
  hangUp(connection)
  return true
}
