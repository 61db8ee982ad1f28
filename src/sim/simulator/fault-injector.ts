import { MAX_CLOCK_LEAD_MS } from '../../records/record.js'
import type { Faults } from '../environment.js'
import { NO_FAULTS } from '../virtual-network.js'
import type { Disk, VirtualPeer } from '../virtual-peer.js'
import type { Simulation } from './simulation.js'

export const INCIDENTS = ['partitions', 'churn', 'restarts', 'restores', 'changes'] as const
export type Incident = (typeof INCIDENTS)[number]

/** What goes wrong in a run: faults of every message, and how many times each incident happens. */
export interface FaultPlan extends Faults, Readonly<Record<Incident, number>> {
  /** Whenever a peer starts, its clock is wrong by up to this much either way. */
  readonly skewMs: number
  /** Now and then this much time passes between two incidents, so that the records of the absent may expire. */
  readonly longGapMs?: number
}

export const NO_INCIDENTS: FaultPlan = {
  ...NO_FAULTS,
  partitions: 0,
  churn: 0,
  restarts: 0,
  restores: 0,
  changes: 0,
  skewMs: 0,
}

/** Whether two clocks can be so far apart that records are refused. No bound is promised while that lasts. */
export function hasWrongClocks({ skewMs }: FaultPlan): boolean {
  return 2 * skewMs > MAX_CLOCK_LEAD_MS
}

/** The chance that the network is left to settle after an incident. Otherwise the next one catches it at work. */
const LULL_CHANCE = 0.3
const LONG_GAP_CHANCE = 0.15
const MAX_GAP_MS = 60_000

/** Brings a run's incidents about, in an order and at moments that the seed decides. */
export class FaultInjector {
  readonly happened: Record<Incident, number> = { partitions: 0, churn: 0, restarts: 0, restores: 0, changes: 0 }
  private readonly backups = new Map<VirtualPeer, Disk>()
  private readonly subjects: string[]

  constructor(
    private readonly simulation: Simulation,
    private readonly faultPlan: FaultPlan,
  ) {
    const rated = simulation.peers.flatMap((peer) => [peer.id, ...peer.ratings.keys()])
    this.subjects = [...new Set(rated)]
  }

  /** Starts the peers and runs through the incidents. It pauses at each lull, for the caller to settle and check. */
  *run(): Generator<void> {
    const { network } = this.simulation
    network.faults = this.faultPlan
    this.simulation.start((peer) => this.boot(peer))
    const incidents = INCIDENTS.flatMap((incident) => new Array<Incident>(this.faultPlan[incident]).fill(incident))
    while (incidents.length > 0) {
      const [incident] = incidents.splice(Math.floor(incidents.length * network.random()), 1)
      const { longGapMs } = this.faultPlan
      if (longGapMs && network.random() < LONG_GAP_CHANCE) network.events.run(longGapMs)
      // Gaps of milliseconds, of seconds and of a minute are about as likely.
      network.events.run(MAX_GAP_MS ** network.random())
      if (this.faultPlan.restores > 0) this.backUp()
      this[incident]()
      this.happened[incident]++
      if (network.random() < LULL_CHANCE) yield
    }
  }

  /** Ends partitions, brings everyone back and puts far-off clocks right. Messages stay as unreliable as they were. */
  heal(): void {
    const { network, peers } = this.simulation
    network.partition()
    for (const peer of peers) if (!peer.running) this.boot(peer)
    if (!hasWrongClocks(this.faultPlan)) return
    for (const peer of peers) peer.skewMs = 0
    network.events.run(peers[0].settings.timing.pingMs)
  }

  private pick<Item>(items: readonly Item[]): Item {
    return items[Math.floor(items.length * this.simulation.network.random())]
  }

  private boot(peer: VirtualPeer): void {
    peer.stop()
    peer.skewMs = Math.round(this.faultPlan.skewMs * (2 * this.simulation.network.random() - 1))
    peer.start()
  }

  private backUp(): void {
    const { peers, network } = this.simulation
    for (const peer of peers) {
      if (!this.backups.has(peer) || network.random() < 0.1) this.backups.set(peer, peer.copyDisk())
    }
  }

  /** Splits the network in two or three, in place of any earlier split. */
  private partitions(): void {
    const { network, peers } = this.simulation
    const parts = this.pick([
      [0, 1],
      [0, 0, 0, 1],
      [0, 1, 2],
    ])
    const sides = new Map(peers.map(({ id }) => [id, this.pick(parts)]))
    network.partition((a, b) => (sides.get(a) ?? 0) === (sides.get(b) ?? 0))
  }

  /** One peer leaves, and one that had left may come back. */
  private churn(): void {
    const { peers, network } = this.simulation
    const absent = peers.filter(({ running }) => !running)
    this.pick(peers).stop()
    if (absent.length > 0 && network.random() < 0.5) this.boot(this.pick(absent))
  }

  private restarts(): void {
    this.boot(this.pick(this.simulation.peers))
  }

  /** A peer comes back with an old disk: old ratings, old records and an old sequence number. */
  private restores(): void {
    const peer = this.pick(this.simulation.peers)
    peer.stop()
    peer.disk = this.backups.get(peer) as Disk
    this.backups.set(peer, peer.copyDisk())
    this.boot(peer)
  }

  /** A peer withdraws some of its ratings and gives others. */
  private changes(): void {
    const { peers, network } = this.simulation
    const peer = this.pick(peers)
    const keptShare = this.pick([0, 0.7, 0.7, 1])
    const ratings = new Map([...peer.ratings].filter(() => network.random() < keptShare))
    for (let count = this.pick([0, 1, 1, 3]); count > 0; count--) {
      ratings.set(this.pick(this.subjects), this.pick([-3, 0.01, 1, 1, 2, 10]))
    }
    peer.setRatings(ratings)
  }
}
