import type { Libp2p, PrivateKey } from '@libp2p/interface'
import type { Libp2pOptions } from 'libp2p'
import { DEFAULT_LISTEN } from '#platform/node/libp2p/transports'
import { openStorage } from '#platform/node/storage'
import { TrustmeshError } from '../errors.js'
import type { Reputation, ReputationInit } from '../service/interface.js'
import type { Invitations } from '../service/invitations/interface.js'
import { object } from '../util/schema.js'
import { findFault } from '../util/validate.js'
import { startLibp2p } from './libp2p/libp2p.js'
import { DEFAULT_MAX_CONNECTIONS, NODE_SETTINGS } from './settings.js'

/** The options of `createNode`: those of the reputation service, and those of the libp2p node around it. */
export interface NodeOptions extends Omit<ReputationInit, 'path'> {
  /** The data folder, or in a browser the name of an IndexedDB database. Without one, nothing is kept after stopping. */
  dir?: string
  /** An Ed25519 key to use instead of the one in the data folder. It is not stored. */
  privateKey?: PrivateKey
  /**
   * Multiaddrs on which to accept peers. Only this machine can reach the default one. One that ends in `/ws` accepts
   * browsers. In a browser the default is none.
   * @default ['/ip4/127.0.0.1/tcp/0']
   */
  listen?: readonly string[]
  /** More libp2p transports, such as WebRTC, beside WebSockets, relays and, in Node, TCP. */
  transports?: Libp2pOptions['transports']
  /** Multiaddrs to give to other peers instead of those listened on. */
  announce?: readonly string[]
  /**
   * Join the DHT, to find peers by id and the records of absent authors. It has no effect in a browser.
   * @default true
   */
  dht?: boolean
  /** It is accepted and has no effect: news travels over the links. */
  gossip?: boolean
  /**
   * Relay connections for peers that cannot be dialled. It has no effect in a browser.
   * @default false
   */
  relay?: boolean
  /**
   * Find peers on the local network by multicast DNS, and be found by them. A browser cannot.
   * @default false
   */
  mdns?: boolean
  /**
   * Ping each peer now and then, to notice one that has vanished. It is needless on loopback.
   * @default true
   */
  ping?: boolean
  /**
   * The most connections to hold at once. Near the limit, those of peers with no tag are closed.
   * @default 300
   */
  maxConnections?: number
}

/** A running peer: the reputation service, together with the libp2p node that it runs on. */
export interface TrustmeshNode extends Reputation {
  /** The multiaddrs at which other peers can connect to this one. */
  readonly addresses: string[]
  /** The libp2p node, on which an application can handle and dial its own protocols. */
  readonly libp2p: Libp2p<{ reputation: Reputation }>
  /** Closes the connections and the store. It may be called more than once. */
  stop(): Promise<void>
}

const OPTIONS = object({
  dir: { type: 'string' },
  privateKey: { type: 'object' },
  database: { type: 'object' },
  transports: { type: 'array' },
  oldKeys: { type: 'array' },
  ...NODE_SETTINGS,
})

type Method = Exclude<keyof (Reputation & Invitations), 'id'>

/** The type makes this fail to compile when the service gains a method. */
const METHODS: Record<Method, true> = {
  addEventListener: true,
  removeEventListener: true,
  dispatchEvent: true,
  safeDispatchEvent: true,
  listenerCount: true,
  rate: true,
  rateMany: true,
  unrate: true,
  recordExchange: true,
  flushExchanges: true,
  ratings: true,
  scores: true,
  score: true,
  scoreMany: true,
  standing: true,
  graph: true,
  pin: true,
  unpin: true,
  pins: true,
  setNickname: true,
  setNicknames: true,
  removeNickname: true,
  nicknames: true,
  explain: true,
  prove: true,
  requestProof: true,
  connect: true,
  invite: true,
  join: true,
  peers: true,
  status: true,
}

/** Puts the service's members beside the node's own. Its `start` and `stop` stay with libp2p. */
function toNode(libp2p: TrustmeshNode['libp2p'], cleanUp: () => Promise<void>): TrustmeshNode & Invitations {
  const service = libp2p.services.reputation as Reputation & Invitations
  let stopped: Promise<void> | undefined
  const node = {
    id: service.id,
    libp2p,
    get addresses(): string[] {
      return libp2p.getMultiaddrs().map(String)
    },
    stop(): Promise<void> {
      stopped ??= Promise.resolve(libp2p.stop()).finally(cleanUp)
      return stopped
    },
  }
  const methods = Object.keys(METHODS) as Method[]
  const bound = Object.fromEntries(
    methods.map((name) => [name, { value: service[name].bind(service), configurable: true }]),
  )
  return Object.defineProperties(node, bound) as TrustmeshNode & Invitations
}

/**
 * Starts a peer with its own libp2p node. It reads neither the environment nor a configuration file.
 *
 * @example
 * ```js
 * import { createNode } from 'trustmesh'
 *
 * const node = await createNode()
 * await node.rate('spam.example', -1)
 * const { standing } = await node.score('spam.example')
 * console.log(standing < 0) // true
 * await node.stop()
 * ```
 */
export async function createNode(options: NodeOptions = {}): Promise<TrustmeshNode & Invitations> {
  const fault = findFault(OPTIONS, options, 'option')
  if (fault) throw new TrustmeshError('INVALID_CONFIG', fault)
  const {
    dir: givenDir,
    privateKey: givenKey,
    listen = DEFAULT_LISTEN,
    transports = [],
    announce = [],
    dht = true,
    gossip: _,
    relay = false,
    mdns = false,
    ping = true,
    maxConnections = DEFAULT_MAX_CONNECTIONS,
    ...init
  } = options
  if (transports.some((transport) => typeof transport !== 'function'))
    throw new TrustmeshError('INVALID_CONFIG', 'The option transports must list libp2p transports, such as webRTC()')
  if (givenKey && givenKey.type !== 'Ed25519')
    throw new TrustmeshError('INVALID_KEY', 'The private key must be an Ed25519 key')

  const storage = await openStorage(givenDir, init.database)
  try {
    const network = {
      privateKey: givenKey ?? (await storage.loadKey()),
      transports,
      listen,
      announce,
      dht,
      relay,
      mdns,
      ping,
      maxConnections,
    }
    const stored = (await storage.loadOldKeys(network.privateKey)).filter(({ movedTo, retired }) => movedTo || retired)
    const oldKeys = [...stored, ...(init.oldKeys ?? [])]
    const libp2p = await startLibp2p(network, { ...init, ...storage.place, oldKeys })
    await storage.markStarted()
    return toNode(libp2p, storage.close)
  } catch (error) {
    await storage.close()
    throw error
  }
}
