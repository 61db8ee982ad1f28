// kad-dht keeps its table fresh with a dozen lookups every five minutes, and leaves each connection open. A peer would
// then be connected to most of a small network. Here that upkeep dials only now and then, and its connections close.
import type { AbortOptions, Connection, PeerId, PeerStore } from '@libp2p/interface'
import type { ConnectionManager } from '@libp2p/interface-internal'
import type { KadDHT } from '@libp2p/kad-dht'
import { unref } from '#platform/util/runtime'
import { TrustmeshError } from '../../errors.js'
import { closeIfUnused, isUsedByOthers, ownershipOf } from '../../net/connections/ownership.js'
import { TokenBucket } from '../../util/token-bucket.js'

/** Dials for upkeep. None is allowed at the start, when the table fills from the links. A guess. */
export const UPKEEP_DIAL_RATE = { burst: 20, perSecond: 1 / 120 }
const IDLE_MS = 2000
const LOOKUPS = ['findPeer', 'findProviders', 'getClosestPeers', 'provide', 'get', 'put'] as const

function closeWhenIdle(peerStore: PeerStore, connection: Connection): void {
  const timer = unref(
    setInterval(() => {
      const isBusy = connection.streams.some(({ protocol }) => protocol?.startsWith('/trustmesh/'))
      if (connection.status === 'open' && (isBusy || isUsedByOthers(connection))) return
      clearInterval(timer)
      if (connection.status === 'open') void closeIfUnused(peerStore, connection)
    }, IDLE_MS),
  )
}

/** Makes a DHT that dials freely only while someone waits for one of its lookups. */
export function createDht<Components extends { connectionManager: ConnectionManager; peerStore: PeerStore }>(
  create: (components: Components) => KadDHT,
  components: Components,
): KadDHT {
  const { connectionManager, peerStore } = components
  const dialling = ownershipOf(components).lookupDials
  const upkeep = new TokenBucket(UPKEEP_DIAL_RATE)
  upkeep.take(UPKEEP_DIAL_RATE.burst)
  const refusal = new TrustmeshError('LIMIT_EXCEEDED', 'Upkeep may not dial just now')
  const firstDialAt = performance.now() + 1000 / UPKEEP_DIAL_RATE.perSecond
  let lookups = 0
  const connect = async (peer: PeerId, options?: AbortOptions): Promise<void> => {
    const id = peer.toString()
    if (connectionManager.getConnections(peer).length > 0 || dialling.has(id)) return
    if (lookups === 0 && !upkeep.take()) throw refusal
    dialling.add(id)
    closeWhenIdle(peerStore, await connectionManager.openConnection(peer, options).finally(() => dialling.delete(id)))
  }
  const openStream: ConnectionManager['openStream'] = async (peer, protocol, options) => {
    // Until then, upkeep could not use the peers that an answer names.
    if (lookups === 0 && performance.now() < firstDialAt) throw refusal
    await connect(peer as PeerId, options)
    return connectionManager.openStream(peer, protocol, options)
  }
  // The table pings each peer that it hears of, and the ping service would dial them all. A connection is proof enough.
  const ping = { ping: connect }
  const manager = Object.create(connectionManager, { openStream: { value: openStream } })
  const dht = create(Object.create(components, { connectionManager: { value: manager }, ping: { value: ping } }))
  for (const name of LOOKUPS) {
    const lookup = dht[name].bind(dht) as (...parameters: unknown[]) => AsyncIterable<never>
    dht[name] = async function* (...parameters: unknown[]) {
      lookups++
      try {
        yield* lookup(...parameters)
      } finally {
        lookups--
      }
    }
  }
  return dht
}
