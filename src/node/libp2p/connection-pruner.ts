// libp2p's own pruning does not serve a daemon. A full node turns every newcomer away before it knows who that is, and
// libp2p closes no connection on which a stranger keeps a stream open. So this keeps a few places free, by the same tags.

import type { Connection, Libp2pEvents, PeerStore, Startable, TypedEventTarget } from '@libp2p/interface'
import type { ConnectionManager } from '@libp2p/interface-internal'
import { defer } from '#platform/util/runtime'
import { hangUp, isUsedByOthers, tagsOf } from '../../net/connections/ownership.js'

/** So many places are kept free, or a quarter of a small node's. */
const FREE_PLACES = 8

interface PrunerComponents {
  events: TypedEventTarget<Libp2pEvents>
  connectionManager: ConnectionManager
  peerStore: PeerStore
}

async function makeRoom({ connectionManager, peerStore }: PrunerComponents): Promise<void> {
  const most = connectionManager.getMaxConnections()
  const limit = most - Math.min(FREE_PLACES, Math.floor(most / 4))
  const open = (): Connection[] => connectionManager.getConnections().filter(({ status }) => status === 'open')
  if (open().length <= limit) return
  for (const connection of open().sort((a, b) => a.timeline.open - b.timeline.open)) {
    if (isUsedByOthers(connection) || (await tagsOf(peerStore, connection.remotePeer)).length > 0) continue
    if (open().length <= limit) return
    hangUp(connection)
  }
}

/** A libp2p service that closes the oldest connections of untagged peers when the node is nearly full. */
export function connectionPruner(components: PrunerComponents): Startable {
  // The peer store serves calls in order, and the tags of this moment are written by another listener.
  const onOpen = (): void => defer(() => makeRoom(components))
  return {
    start: () => components.events.addEventListener('connection:open', onOpen),
    stop: () => components.events.removeEventListener('connection:open', onOpen),
  }
}
