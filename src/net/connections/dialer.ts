import type { Connection } from '@libp2p/interface'
import type { Multiaddr } from '@multiformats/multiaddr'
import { withDeadline } from '../../util/deadline.js'
import type { ReputationComponents } from '../components.js'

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

/** Opens a connection to the peer that answers at any of these addresses, or finds the one that is open. */
export async function dial(
  components: ReputationComponents,
  addresses: Multiaddr[],
  stop: AbortSignal,
): Promise<Connection> {
  await takeTurn()
  try {
    return await withDeadline(DIAL_TIMEOUT_MS, stop, (signal) =>
      components.connectionManager.openConnection(addresses, { signal }),
    )
  } finally {
    endTurn()
  }
}
