import type { ComponentLogger, Libp2p, Logger, PrivateKey } from '@libp2p/interface'
import { peerIdFromPrivateKey } from '@libp2p/peer-id'
import { ping } from '@libp2p/ping'
import { yamux } from '@libp2p/yamux'
import { createLibp2p, type Libp2pOptions } from 'libp2p'
import { loadMdns } from '#platform/node/libp2p/mdns'
import { platformOptions } from '#platform/node/libp2p/transports'
import { endTask, isDebugging } from '#platform/util/runtime'
import { messageOf } from '../../errors.js'
import { ownershipOf } from '../../net/connections/ownership.js'
import type { ReputationFactory } from '../../service/adapters/service-ref.js'
import type { Reputation, ReputationInit } from '../../service/interface.js'
import { reputation } from '../../service/service.js'
import { listenError } from '../addresses.js'
import { BoundedDatastore } from './bounded-datastore.js'
import { connectionPruner } from './connection-pruner.js'
import { type ReachInit, reachOptions } from './discovery-services.js'
import { encrypter } from './encrypter.js'
import { withKeepAlive } from './keep-alive.js'
import { checkAddress } from './own-address.js'
import { namedRelays, publicAddresses } from './reachability.js'
import { withFewUnnamedStreams } from './stream-limits.js'
import { withFewerWindowUpdates } from './window-updates.js'

export interface NetworkInit extends ReachInit {
  privateKey: PrivateKey
  /** The application's own. */
  transports?: Libp2pOptions['transports']
  mdns: boolean
  ping: boolean
  maxConnections: number
}

/** Below libp2p's 4 MiB read buffer, which a paused stream would otherwise overflow. */
const MAX_STREAM_WINDOW_BYTES = 1024 * 1024
/** yamux widens a window only once it has timed a round trip, which it does on connecting and then this often. */
const ROUND_TRIP_INTERVAL_MS = 3600_000
/** The handshakes allowed at once. It is high because all of a hub's peers reconnect together after it restarts. */
const MAX_HANDSHAKES = 64

const ignore = (): void => {}
const SILENT: Logger = Object.assign(() => {}, { error: ignore, trace: ignore, enabled: false, newScope: () => SILENT })
/** libp2p's own logger prints nothing unless DEBUG is set, but is still built anew for every stream. */
const NO_LOGS: ComponentLogger = { forComponent: () => SILENT }

/** Tells the service that no application has made this node, so that it may end any connection of a peer that it bans. */
function inOwnNode(create: ReputationFactory): ReputationFactory {
  return (components) => {
    ownershipOf(components).ownsNode = true
    return create(components)
  }
}

export async function startLibp2p(
  network: NetworkInit,
  init: ReputationInit,
): Promise<Libp2p<{ reputation: Reputation }>> {
  const { transports = [], announce: announced = [] } = network
  const listen = [...new Set(network.listen.map((address) => checkAddress('listen', address, transports.length > 0)))]
  // A peer that listens nowhere can still be dialled through any relay that it meets.
  if (listen.length === 0) listen.push('/p2p-circuit')
  const self = peerIdFromPrivateKey(network.privateKey)
  const reach = await reachOptions({ ...network, listen })
  if (network.mdns) reach.services.trustmeshMdns = await loadMdns()
  // Pings are what keeps an idle connection from timing out.
  const platform = await platformOptions(listen, network.ping ? undefined : 0)
  const announce = announced.map((address) => checkAddress('announce', address))
  let libp2p: Libp2p<{ reputation: Reputation }> | undefined
  const connected = (): Set<string> => new Set(libp2p?.getPeers().map((peer) => peer.toCID().toString()))
  const muxer = yamux({
    keepAliveInterval: ROUND_TRIP_INTERVAL_MS,
    streamOptions: { maxStreamWindowSize: MAX_STREAM_WINDOW_BYTES },
  })()
  try {
    await endTask()
    libp2p = await createLibp2p({
      start: false,
      privateKey: network.privateKey,
      datastore: new BoundedDatastore(new Set([self.toString(), self.toCID().toString()]), connected),
      // libp2p would forget an address an hour after it first heard it, even that of a connected peer, and the DHT would
      // then have none to give. The datastore's limits make room instead.
      peerStore: { maxAddressAge: Number.POSITIVE_INFINITY, maxPeerAge: Number.POSITIVE_INFINITY },
      logger: isDebugging() ? undefined : NO_LOGS,
      ...platform,
      addresses: { listen, announce },
      transports: [...(platform.transports ?? []), ...reach.transports, ...transports],
      connectionEncrypters: [encrypter],
      streamMuxers: [
        ({ events }) =>
          withFewUnnamedStreams(withFewerWindowUpdates(network.ping ? withKeepAlive(muxer) : muxer), events),
      ],
      connectionManager: {
        maxConnections: network.maxConnections,
        // The limit of 5 new connections a second from one host would keep a testnet from forming.
        allow: ['/ip4/127.0.0.0/ipcidr/8', '/ip6/::1/ipcidr/128'],
        maxIncomingPendingConnections: MAX_HANDSHAKES,
      },
      connectionMonitor: { enabled: false },
      services: {
        ...reach.services,
        publicAddresses,
        namedRelays,
        ping: ping(),
        reputation: inOwnNode(reputation(init)),
        pruner: connectionPruner,
      },
    })
    await endTask()
    await libp2p.start()
    await endTask()
    return libp2p
  } catch (error) {
    if ((error as Error).name !== 'UnsupportedListenAddressesError') throw error
    const [, address = listen.join(', '), reason = ''] = /^ {2}(\/\S+): (.*)$/m.exec(messageOf(error)) ?? []
    throw listenError(address, '--listen', reason, error)
  }
}
