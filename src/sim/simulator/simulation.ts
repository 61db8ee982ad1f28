import { DEFAULT_TIMING } from '../../protocol/settings.js'
import type { Scores } from '../../protocol/solver/scores.js'
import type { Model } from '../../records/record.js'
import type { Keyring } from '../identity.js'
import type { Population } from '../population.js'
import { type PeerSettings, VirtualNetwork } from '../virtual-network.js'
import type { VirtualPeer } from '../virtual-peer.js'
import { CodecSizer, Meter } from './meter.js'
import { ModelSizer } from './size-model.js'

export type Weights = ReadonlyMap<string, number>
export type ViewName = 'personal' | 'global'

export interface SimulationOptions extends Model {
  readonly seed: number
  /** The hubs' weights, by name. */
  readonly hubs: Weights
  readonly tolerance: number
  /** Names that have keys but run no honest peer. */
  readonly attackers?: ReadonlySet<string>
  /** Departures from the defaults, which are full mode for hubs and light mode for the others. */
  readonly settingsOf?: (name: string, simulation: Simulation) => PeerSettings
  readonly keyring?: Keyring
  /** Each peer is told of one earlier peer at random, and without this of the first hub too. */
  readonly hasNoCommonBootstrap?: boolean
  /** In milliseconds since 1970. */
  readonly startTime?: number
  /** A larger network starts in groups. */
  readonly maxStartingAtOnce?: number
}

/** Each encoder keeps a table of every name, so their memory grows with the square of the network. */
const MAX_PEERS_FOR_CODEC = 200
const MAX_STARTING_AT_ONCE = 1000
const JOINING = { peers: 8, gapMs: 20 } as const
/** In virtual time. Retries back off, so the limit grows steeply with loss. */
const SETTLE_LIMIT_MS = 4 * 3600_000
const RECOVERY_STEP_MS = 30_000
const MAX_RECOVERY_MS = 6 * 3600_000
const MAX_SETTLE_LIMIT_MS = 7 * 24 * 3600_000

/** A population as peers on a virtual network. Names are the population's; ids are the peers' keys. */
export class Simulation {
  readonly network: VirtualNetwork
  /** The honest ones. They are stopped until `start`. */
  readonly peers: VirtualPeer[] = []
  /** The hubs' weights, by id. */
  readonly hubs: Weights
  private readonly ids = new Map<string, string>()
  private readonly names = new Map<string, string>()

  constructor(
    readonly population: Population,
    readonly options: SimulationOptions,
  ) {
    const { seed, damping, mu, tolerance, attackers, settingsOf } = options
    const network = new VirtualNetwork(seed, options.keyring, options.startTime)
    this.network = network
    for (const name of [...population.keys(), ...(attackers ?? [])]) {
      this.ids.set(name, network.idOf(name))
      this.names.set(network.idOf(name), name)
    }
    network.meter = new Meter(() =>
      this.ids.size > MAX_PEERS_FOR_CODEC ? new ModelSizer(network.indexFor(options)) : new CodecSizer(),
    )
    this.hubs = this.byId(options.hubs)
    const common = { hubs: [...this.hubs.keys()], damping, mu, tolerance }
    const firstHub = options.hasNoCommonBootstrap ? [] : common.hubs.slice(0, 1)
    for (const [name, ratings] of population) {
      if (attackers?.has(name)) continue
      const mode = options.hubs.has(name) ? 'full' : 'light'
      const peer = network.add(name, { ...common, mode, ...settingsOf?.(name, this) })
      peer.setRatings(this.byId(ratings))
      const earlier = this.peers[Math.floor(network.random() * this.peers.length)]
      peer.bootstrap = earlier ? [...firstHub, earlier.id] : firstHub
      this.peers.push(peer)
    }
  }

  get bytes(): number {
    return this.network.meter?.flush() ?? 0
  }

  /** A subject that is not a peer goes by its name. */
  readonly idOf = (name: string): string => this.ids.get(name) ?? name
  readonly nameOf = (id: string): string => this.names.get(id) ?? id

  byId(values: Weights): Map<string, number> {
    return new Map(Array.from(values, ([name, value]) => [this.idOf(name), value]))
  }

  /** The honest peers' ratings as they are now, by id. */
  currentRatings(): Map<string, Weights> {
    return new Map(this.peers.map((peer) => [peer.id, peer.ratings]))
  }

  /**
   * Starts all peers at once, unless they are many. Then the hubs begin with everyone's first statement, as in a network
   * that has run for a while, and the others join in groups. So few are catching up at any one time.
   */
  start(boot = (peer: VirtualPeer): void => peer.start()): void {
    const { peers, network } = this
    if (peers.length <= (this.options.maxStartingAtOnce ?? MAX_STARTING_AT_ONCE)) {
      for (const peer of peers) boot(peer)
      return
    }
    // A peer that stops at once has signed its statement, and reached no one.
    for (const peer of peers) {
      boot(peer)
      peer.stop()
    }
    const statements = peers.flatMap(({ disk }) => disk.records.filter(({ kind }) => kind === 'statement'))
    const hubs = peers.filter(({ id }) => this.hubs.has(id))
    for (const hub of hubs) {
      hub.disk.records = statements
      hub.start()
    }
    peers.forEach((peer, i) => {
      if (i % JOINING.peers === 0) {
        network.events.run(JOINING.gapMs)
        network.onProgress?.()
      }
      peer.start()
    })
  }

  settle(): boolean {
    const { network } = this
    return network.settle(Math.min(MAX_SETTLE_LIMIT_MS, SETTLE_LIMIT_MS / (1 - network.faults.loss) ** 4))
  }

  /**
   * Settles after an outage. A peer that has given an author up for the moment is settled too, so this also waits
   * until links join all peers again, and until each has looked again for the fragments that it lacks.
   */
  recover(): boolean {
    const { network } = this
    const lacksFragment = ({ topic }: VirtualPeer): boolean =>
      [...(topic?.fragments.entries.values() ?? [])].some(({ told }) => told?.availability === 'away')
    for (let waitedMs = 0; this.settle(); waitedMs += RECOVERY_STEP_MS) {
      const isSplit = network.components().length > 1
      if (!isSplit && (waitedMs > 2 * DEFAULT_TIMING.rotationMs || !this.peers.some(lacksFragment))) return true
      if (waitedMs >= MAX_RECOVERY_MS) return false
      network.events.run(RECOVERY_STEP_MS)
    }
    return false
  }

  /** Where a peer's view starts. It weighs its own hubs as the simulation does, or alike where it has others. */
  startOf(peer: VirtualPeer, view: ViewName): Weights {
    const { hubs } = peer.settings
    if (view === 'personal' || hubs.length === 0) return new Map([[peer.id, 1]])
    const hasCommonHubs = hubs.length === this.hubs.size && hubs.every((hub) => this.hubs.has(hub))
    return hasCommonHubs ? this.hubs : new Map(hubs.map((hub) => [hub, 1 / hubs.length]))
  }

  viewOf(peer: VirtualPeer, view: ViewName): Scores {
    return peer.view(this.startOf(peer, view))
  }
}
