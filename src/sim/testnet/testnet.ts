import { mkdtemp, readdir, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { performance } from 'node:perf_hooks'
import { setTimeout as delay } from 'node:timers/promises'
import { generateKeyPairFromSeed } from '@libp2p/crypto/keys'
import { peerIdFromPrivateKey } from '@libp2p/peer-id'
import { quote, TrustmeshError } from '../../errors.js'
import type { Pretrust } from '../../graph/rating.js'
import { createNode, type NodeOptions, type TrustmeshNode } from '../../node/node.js'
import { DEFAULT_DAMPING } from '../../rank/result.js'
import type { Invitations } from '../../service/invitations/interface.js'
import type { Status } from '../../service/results.js'
import { expandHome } from '../../util/home.js'
import { checkOptionNames } from '../../util/options.js'
import { CentralSolution, checkResult, type NetworkReport, type PeerReport } from '../comparison.js'
import { seedOf } from '../identity.js'
import { hubsOf, type Population, type PopulationOptions, toPopulation } from '../population.js'

/** How far a testnet has come, as `onProgress` is told. */
export interface TestnetProgress {
  stage: 'starting' | 'settling'
  /** The peers that have started, or whose views meet the tolerance. */
  done: number
  total: number
  /** The largest of all views' bounds, while settling. */
  errorBound?: number
}

/** The options of `createTestnet`. */
export interface TestnetOptions extends PopulationOptions, Pick<NodeOptions, 'damping' | 'mu' | 'tolerance'> {
  /** The hubs, by name. By default, the most positively rated peers. */
  pretrust?: Pretrust
  /**
   * The peers' mode. `mixed` runs the hubs in full mode and the rest in light.
   * @default 'light'
   */
  mode?: 'light' | 'full' | 'mixed'
  /**
   * Also run the DHT and pings, which make each connection cost several times as much.
   * @default false
   */
  dht?: boolean
  /**
   * The topic in which the ratings are given.
   * @default 'default'
   */
  topic?: string
  /** A new or empty folder for the peers' data folders. By default a temporary one, removed on stopping. */
  dir?: string
  onProgress?(progress: TestnetProgress): void
  /** Gives up starting. */
  signal?: AbortSignal
}

/** One running peer of a testnet. */
export interface TestnetPeer {
  readonly name: string
  readonly node: TrustmeshNode & Invitations
  /** Its data folder. */
  readonly dir: string
}

/** Real peers that run on loopback in this process. Call `stop` when done. */
export interface Testnet {
  readonly peers: readonly TestnetPeer[]
  /** The hubs' weights, by name. */
  readonly pretrust: ReadonlyMap<string, number>
  /** The peer with this name. */
  node(name: string): TrustmeshNode
  /** Resolves once the peers have stopped exchanging records. */
  settle(options?: { signal?: AbortSignal }): Promise<void>
  /** Every peer's views, by name, each compared with a central solution of the ratings as they are now. */
  report(): Promise<NetworkReport>
  /** Stops all peers, and removes their data unless `dir` was given. */
  stop(): Promise<void>
}

const KNOWN: Record<keyof TestnetOptions, true> = {
  ratings: true,
  peers: true,
  sybils: true,
  seed: true,
  pretrust: true,
  mode: true,
  dht: true,
  topic: true,
  dir: true,
  damping: true,
  mu: true,
  tolerance: true,
  onProgress: true,
  signal: true,
}

/** A node costs a few megabytes and a dozen file descriptors, and each of its connections a handshake. */
const MAX_PEERS = 1000
/** Well within a daemon's limit of connections. */
const PEERS_PER_BOOTSTRAP = 100
/** Starting a node is partly a wait for the disk. */
const NODES_AT_ONCE = 8
const POLL_MS = 200
/** Looking has each peer solve, so a busy network is looked at seldom. */
const BUSY_POLL_MS_PER_PEER = 50
const BUSY_SHARE = 0.7
/** A network that is silent but not converged may be waiting to dial again. After this long it has settled so. */
const PATIENCE_MS = 10_000

/** Any name gives a folder that is safe, and distinct even where the file system ignores case. */
function folderOf(name: string, position: number): string {
  return /^[a-z0-9][a-z0-9-]{0,63}$/.test(name) ? name : `peer_${position + 1}`
}

function worstBound({ topics: [{ personal, global }] }: Status): number {
  return Math.max(personal.errorBound, global.errorBound)
}

/** Waits until the event loop has had time to spare, but not much longer than `limitMs`. */
async function whileBusy(limitMs: number, signal: AbortSignal | undefined): Promise<void> {
  const endsAt = performance.now() + limitMs
  for (let share = 1; share > BUSY_SHARE && performance.now() < endsAt; ) {
    const before = performance.eventLoopUtilization()
    await delay(POLL_MS, undefined, { signal })
    share = performance.eventLoopUtilization(before).utilization
  }
}

class LoopbackTestnet implements Testnet {
  readonly peers: TestnetPeer[] = []
  private stopped: Promise<void> | undefined

  constructor(
    private readonly options: TestnetOptions,
    private readonly dir: string,
    readonly pretrust: ReadonlyMap<string, number>,
  ) {}

  async start(population: Population): Promise<void> {
    const { seed = 1, mode = 'light', dht = false, topic, damping, mu, tolerance, onProgress, signal } = this.options
    // The first few peers, hubs first, are the bootstrap peers. All other addresses are found over the protocol.
    const names = [...new Set([...this.pretrust.keys(), ...population.keys()])]
    const keys = await Promise.all(names.map((name) => generateKeyPairFromSeed('Ed25519', seedOf(name, seed))))
    const ids = new Map(names.map((name, i) => [name, peerIdFromPrivateKey(keys[i]).toString()]))
    const byId = (values: ReadonlyMap<string, number>): [string, number][] =>
      Array.from(values, ([name, value]) => [ids.get(name) as string, value])
    const shared = {
      pretrust: new Map(byId(this.pretrust)),
      topics: topic === undefined ? [] : [topic],
      damping,
      mu,
      tolerance,
      dht,
      ping: dht,
    }
    const bootstraps = Math.ceil(names.length / PEERS_PER_BOOTSTRAP)
    const create = async (name: string, i: number): Promise<void> => {
      const dir = join(this.dir, folderOf(name, i))
      const isFull = mode === 'full' || (mode === 'mixed' && this.pretrust.has(name))
      const node = await createNode({ ...shared, dir, privateKey: keys[i], mode: isFull ? 'full' : 'light' })
      this.peers.push({ name, node, dir })
    }
    // A node that is connected at once would tell every link of each address and protocol that it adds while starting.
    for (let first = 0; first < names.length; first += NODES_AT_ONCE) {
      signal?.throwIfAborted()
      if (first > 0) onProgress?.({ stage: 'starting', done: 0, total: names.length })
      const created = names.slice(first, first + NODES_AT_ONCE).map((name, k) => create(name, first + k))
      // Where one fails, the others must be there to be stopped.
      await Promise.allSettled(created)
      await Promise.all(created)
    }
    for (const [i, name] of names.entries()) {
      const bootstrap = names[i < bootstraps ? 0 : i % bootstraps]
      if (i > 0) await this.node(name).connect(this.node(bootstrap).addresses[0], { signal })
      onProgress?.({ stage: 'starting', done: i + 1, total: names.length })
    }
    const order = new Map([...population.keys()].map((name, i) => [name, i]))
    this.peers.sort((a, b) => (order.get(a.name) ?? 0) - (order.get(b.name) ?? 0))
    await Promise.all(
      this.peers.map(({ name, node }) => {
        const ratings = byId(population.get(name) ?? new Map()).map(([subject, value]) => ({ subject, value }))
        return node.rateMany(ratings, { topic })
      }),
    )
  }

  node(name: string): TrustmeshNode {
    const peer = this.peers.find((candidate) => candidate.name === name)
    if (peer === undefined) throw new TrustmeshError('NOT_FOUND', `The testnet has no peer ${quote(name)}`)
    return peer.node
  }

  async settle({ signal }: { signal?: AbortSignal } = {}): Promise<void> {
    let [lastMessages, quietSince] = [-1, 0]
    for (;;) {
      const statuses = await this.statuses()
      const messages = statuses.reduce((sum, { traffic }) => sum + traffic.messagesSent + traffic.messagesReceived, 0)
      const done = statuses.filter((status) => worstBound(status) <= status.tolerance).length
      const errorBound = Math.max(...statuses.map(worstBound))
      this.options.onProgress?.({ stage: 'settling', done, total: statuses.length, errorBound })
      if (messages !== lastMessages || !statuses.every(({ settled }) => settled)) quietSince = performance.now()
      else if (done === statuses.length || performance.now() - quietSince > PATIENCE_MS) return
      lastMessages = messages
      await whileBusy(BUSY_POLL_MS_PER_PEER * statuses.length, signal)
    }
  }

  async report(): Promise<NetworkReport> {
    const { topic, damping = DEFAULT_DAMPING, mu = 0 } = this.options
    const names = new Map(this.peers.map(({ name, node }) => [node.id, name]))
    const nameOf = (id: string): string => names.get(id) ?? id
    const population = new Map<string, Map<string, number>>()
    for (const { name, node } of this.peers) {
      population.set(
        name,
        new Map((await node.ratings({ topic })).map(({ subject, value }) => [nameOf(subject), value])),
      )
    }
    const central = new CentralSolution(population, { damping, mu })
    const global = central.scoresFrom(this.pretrust)
    const peers: PeerReport[] = []
    for (const { name, node } of this.peers) {
      peers.push({
        id: name,
        personal: checkResult(await node.scores({ topic }), nameOf, central.scoresFrom(new Map([[name, 1]]))),
        global: checkResult(await node.scores({ topic, view: 'global' }), nameOf, global),
      })
    }
    const traffic = (await this.statuses()).map((status) => status.traffic)
    return {
      peers,
      messages: traffic.reduce((sum, { messagesSent }) => sum + messagesSent, 0),
      bytes: traffic.reduce((sum, { bytesSent }) => sum + bytesSent, 0),
    }
  }

  stop(): Promise<void> {
    this.stopped ??= Promise.allSettled(this.peers.map(({ node }) => node.stop())).then(async () => {
      if (this.options.dir === undefined) await rm(this.dir, { recursive: true, force: true })
    })
    return this.stopped
  }

  private statuses(): Promise<Status[]> {
    const { topic = 'default' } = this.options
    return Promise.all(this.peers.map(({ node }) => node.status({ topic })))
  }
}

async function folderFor(dir: string | undefined): Promise<string> {
  if (dir === undefined) return mkdtemp(join(tmpdir(), 'trustmesh-testnet-'))
  if ((await readdir(dir).catch(() => [])).length > 0) {
    throw new TrustmeshError(
      'INVALID_INPUT',
      `A testnet needs a new or empty folder, and ${quote(dir)} has files in it`,
    )
  }
  return resolve(dir)
}

/**
 * Starts real nodes on loopback, each with its own store and only its own ratings. They then begin to settle.
 *
 * @example
 * ```js
 * import { createTestnet } from 'trustmesh/testnet'
 *
 * const testnet = await createTestnet({ peers: 3 })
 * await testnet.settle()
 * const { peers } = await testnet.report()
 * console.log(peers.every(({ global }) => global.converged)) // true
 * await testnet.stop()
 * ```
 */
export async function createTestnet(options: TestnetOptions = {}): Promise<Testnet> {
  checkOptionNames<TestnetOptions>(options, KNOWN)
  const { mode = 'light', ratings, peers = 0, sybils = 0 } = options
  if (!['light', 'full', 'mixed'].includes(mode)) {
    throw new TrustmeshError('INVALID_INPUT', `The mode must be light, full or mixed, not ${quote(mode)}`)
  }
  const population = ratings || peers + sybils <= MAX_PEERS ? toPopulation(options) : undefined
  if (population === undefined || population.size > MAX_PEERS) {
    const size = population?.size ?? peers + sybils
    throw new TrustmeshError(
      'LIMIT_EXCEEDED',
      `A testnet has at most ${MAX_PEERS} peers, not ${size}. Keep fewer with --peers, or use the simulator.`,
    )
  }
  const pretrust = hubsOf(population, options.pretrust)
  const testnet = new LoopbackTestnet(options, await folderFor(options.dir && expandHome(options.dir)), pretrust)
  try {
    await testnet.start(population)
    return testnet
  } catch (error) {
    await testnet.stop()
    throw error
  }
}
