import type { Connection } from '@libp2p/interface'
import type { Multiaddr } from '@multiformats/multiaddr'
import { withDeadline } from '../../util/deadline.js'
import type { ReputationComponents } from '../components.js'
import { ownershipOf } from './ownership.js'

const DIAL_TIMEOUT_MS = 10_000
/**
 * Handshakes are bound by the processor, at about 65 a second. So the limit is for the whole process: otherwise the
 * nodes of a testnet would start so many at once that all of them timed out.
 */
const MAX_DIALS_AT_ONCE = 24

let dialling = 0
const waiting: (() => void)[] = []

async function takeTurn(): Promise<void> {
  if (dialling < MAX_DIALS_AT_ONCE) dialling++
  else await new Promise<void>((resolve) => waiting.push(resolve))
}

function endTurn(): void {
  const next = waiting.shift()
  if (next) next()
  else dialling--
}

/**
 * Opens a connection to the peer that answers at any of these addresses, or finds the one that is open.
 * @param force Opens a new one in any case.
 */
export async function dial(
  components: ReputationComponents,
  addresses: Multiaddr[],
  stop: AbortSignal,
  force = false,
): Promise<Connection> {
  const { connectionManager } = components
  await takeTurn()
  try {
    // libp2p hands back a connection that is open, or joins a dial that is under way. Neither is this service's own.
    const before = new Set(connectionManager.getConnections())
    const pending = connectionManager.getDialQueue()
    const connection = await withDeadline(DIAL_TIMEOUT_MS, stop, (signal) =>
      connectionManager.openConnection(addresses, { signal, force }),
    )
    const isJoined = pending.some(
      ({ peerId, multiaddrs }) =>
        connection.remotePeer.equals(peerId) ||
        multiaddrs.some((address) => connection.remoteAddr.toString().startsWith(address.toString())),
    )
    if (connection.direction === 'outbound' && !before.has(connection) && !isJoined)
      ownershipOf(components).opened.add(connection)
    return connection
  } finally {
    endTurn()
  }
}
