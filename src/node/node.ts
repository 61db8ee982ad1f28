import { mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import type { Libp2p, PrivateKey } from '@libp2p/interface'
import { printable, TrustmeshError } from '../errors.js'
import type { Reputation, ReputationInit } from '../service/interface.js'
import { checkNotLost, exists, MADE_SUFFIX, markMade } from '../store/integrity/damage.js'
import { object } from '../util/schema.js'
import { findFault } from '../util/validate.js'
import { checkNotRestoring, createDataFolder, DATABASE_FOLDER, KEY_FILE, resolveDataFolder } from './folder.js'
import { loadKey } from './key.js'
import { startLibp2p } from './libp2p/libp2p.js'
import { DEFAULT_MAX_CONNECTIONS, NODE_SETTINGS } from './settings.js'

/** The options of `createNode`: those of the reputation service, and those of the libp2p node around it. */
export interface NodeOptions extends Omit<ReputationInit, 'path'> {
  /** The data folder. Without one, the node uses a temporary folder and removes it on stopping. */
  dir?: string
  /** An Ed25519 key to use instead of the one in the data folder. It is not stored. */
  privateKey?: PrivateKey
  /**
   * Multiaddrs on which to accept peers. Only this machine can reach the default one.
   * @default ['/ip4/127.0.0.1/tcp/0']
   */
  listen?: readonly string[]
  /** Multiaddrs to give to other peers instead of those listened on. */
  announce?: readonly string[]
  /**
   * Join the DHT, to find peers by id and the records of absent authors.
   * @default true
   */
  dht?: boolean
  /** It is accepted and has no effect: news travels over the links. */
  gossip?: boolean
  /**
   * Relay connections for peers that cannot be dialled.
   * @default false
   */
  relay?: boolean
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
  ...NODE_SETTINGS,
})

/** A folder that has lost its key must not pass for a new peer's: the trust that others gave it would be gone. */
async function keyOf(dir: string): Promise<PrivateKey> {
  const path = join(dir, KEY_FILE)
  if ((await exists(path)) || !(await exists(join(dir, DATABASE_FOLDER + MADE_SUFFIX)))) return loadKey(dir)
  const remedy = 'Restore it from a backup, or keep the ratings under a new id by running "trustmesh id --offline".'
  throw new TrustmeshError(
    'INVALID_KEY',
    `The data folder has a store, but its key ${printable(path)} has gone. ${remedy}`,
  )
}

type Method = Exclude<keyof Reputation, 'id'>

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
  peers: true,
  status: true,
}

/** Puts the service's members beside the node's own. Its `start` and `stop` stay with libp2p. */
function toNode(libp2p: TrustmeshNode['libp2p'], cleanUp: () => Promise<void>): TrustmeshNode {
  const service = libp2p.services.reputation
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
  return Object.defineProperties(node, bound) as TrustmeshNode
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
export async function createNode(options: NodeOptions = {}): Promise<TrustmeshNode> {
  const fault = findFault(OPTIONS, options, 'option')
  if (fault) throw new TrustmeshError('INVALID_CONFIG', fault)
  const {
    dir: givenDir,
    privateKey: givenKey,
    listen = ['/ip4/127.0.0.1/tcp/0'],
    announce = [],
    dht = true,
    gossip: _,
    relay = false,
    ping = true,
    maxConnections = DEFAULT_MAX_CONNECTIONS,
    ...init
  } = options
  if (givenKey && givenKey.type !== 'Ed25519')
    throw new TrustmeshError('INVALID_KEY', 'The private key must be an Ed25519 key')

  const dir = givenDir === undefined ? await mkdtemp(join(tmpdir(), 'trustmesh-')) : resolveDataFolder(givenDir)
  const cleanUp = async (): Promise<void> => {
    if (givenDir === undefined) await rm(dir, { recursive: true, force: true })
  }
  try {
    await createDataFolder(dir)
    await checkNotRestoring(dir)
    const path = init.database === undefined ? join(dir, DATABASE_FOLDER) : undefined
    if (path) await checkNotLost(path)
    const network = {
      privateKey: givenKey ?? (await keyOf(dir)),
      listen,
      announce,
      dht,
      relay,
      ping,
      maxConnections,
    }
    const libp2p = await startLibp2p(network, { ...init, path })
    if (path) await markMade(path)
    return toNode(libp2p, cleanUp)
  } catch (error) {
    await cleanUp()
    throw error
  }
}
