import { type Random, seededRandom } from '../graph/random.js'
import { BUDGETS, DEFAULT_MAX_LINKS, DEFAULT_TIMING, type ProtocolSettings } from '../protocol/settings.js'
import { SubjectIndex } from '../protocol/solver/subject-index.js'
import type { Message } from '../protocol/wire/messages.js'
import { DEFAULT_DAMPING } from '../rank/result.js'
import { DAY_MS, MAX_LIFETIME_MS, type Model } from '../records/record.js'
import type { Endpoint, Environment, Faults } from './environment.js'
import { EventQueue } from './event-queue.js'
import { Keyring } from './identity.js'
import type { Meter, MeteredStream } from './simulator/meter.js'
import { VirtualPeer } from './virtual-peer.js'

export const NO_FAULTS: Faults = { loss: 0, repeats: 0, delayMs: 10, jitterMs: 0 }

interface Connection {
  /** The id of the peer that dialled it, and may hang up again. */
  readonly dialler: string | undefined
  /** For each direction: its stream, and when its last message arrives. */
  readonly streams: (MeteredStream | undefined)[]
  readonly busyUntil: number[]
}

/** Any fixed time serves. */
const START_TIME = Date.UTC(2030, 0, 1)
const SETTLE_CHECK_MS = 250
/** A lost packet is sent again after this long, doubling up to a limit. */
const RETRANSMIT_MS = { first: 200, most: 1000 } as const

/** Departures from a daemon's defaults. */
export type PeerSettings = Partial<ProtocolSettings> & { readonly mode?: keyof typeof BUDGETS }

/** Peers on a virtual clock and network. The same seed and the same calls give the same run. */
export class VirtualNetwork implements Environment {
  readonly events: EventQueue
  readonly random: Random
  readonly peers = new Map<string, VirtualPeer>()
  readonly running = new Set<VirtualPeer>()
  faults = NO_FAULTS
  /** Whether two peers can reach each other. `partition` sets it. */
  canReach: (a: string, b: string) => boolean = () => true
  /** Lets a test or an attack change or withhold what a peer sends. */
  tamper: (from: Endpoint, to: string, message: Message) => Message | undefined = (_from, _to, message) => message
  /** Counts bytes, where it is set. */
  meter: Meter | undefined
  /** Called now and then while the network settles. */
  onProgress: (() => void) | undefined
  messages = 0
  records = 0
  dials = 0
  private inFlight = 0
  private readonly connections = new Map<string, Map<string, Connection>>()
  private readonly indexes = new Map<string, SubjectIndex>()
  private readonly endpoints = new Map<string, Endpoint>()

  constructor(
    seed: number,
    readonly keyring = new Keyring(seed),
    startTime = START_TIME,
  ) {
    this.events = new EventQueue(startTime)
    this.random = seededRandom(seed)
  }

  /** The peer id that a name has in this network. */
  idOf(name: string): string {
    return this.keyring.signerOf(name).id
  }

  /** Adds a peer, which is stopped until it is started. */
  add(name: string, { mode = 'light', ...settings }: PeerSettings = {}): VirtualPeer {
    const signer = this.keyring.signerOf(name)
    const peer = new VirtualPeer(this, signer, {
      hubs: [],
      private: false,
      damping: DEFAULT_DAMPING,
      mu: 0,
      tolerance: 1e-4,
      maxEntries: 8192,
      ...BUDGETS[mode],
      maxLinks: DEFAULT_MAX_LINKS,
      ratingLifetimeDays: MAX_LIFETIME_MS / DAY_MS,
      timing: DEFAULT_TIMING,
      ...settings,
      id: signer.id,
    })
    this.peers.set(peer.id, peer)
    this.attach(peer)
    return peer
  }

  attach(endpoint: Endpoint): void {
    this.endpoints.set(endpoint.id, endpoint)
    this.connections.set(endpoint.id, new Map())
  }

  connectionCountOf({ id }: Endpoint): number {
    return this.connections.get(id)?.size ?? 0
  }

  /** The running peers, in groups that links join. */
  components(): VirtualPeer[][] {
    const left = new Map(Array.from(this.running, (peer) => [peer.id, peer]))
    const groups: VirtualPeer[][] = []
    for (const [id, first] of left) {
      const group = [first]
      left.delete(id)
      // The group grows while it is read.
      for (const member of group) {
        for (const other of this.connections.get(member.id)?.keys() ?? []) {
          const peer = left.get(other)
          if (peer && left.delete(other)) group.push(peer)
        }
      }
      groups.push(group)
    }
    return groups
  }

  /** Peers of one model share their index, and with it the rows of the records that they hold in common. */
  indexFor({ damping, mu }: Model): SubjectIndex {
    const index = this.indexes.get(`${damping} ${mu}`) ?? new SubjectIndex()
    this.indexes.set(`${damping} ${mu}`, index)
    return index
  }

  /** Cuts the connections that the rule forbids. Without a rule, heals the network. */
  partition(canReach: (a: string, b: string) => boolean = () => true): void {
    this.canReach = canReach
    for (const [a, others] of this.connections)
      for (const b of [...others.keys()]) if (!canReach(a, b)) this.disconnect(a, b)
  }

  /** Runs until every peer is settled and no message is on its way. Returns false if that takes too long. */
  settle(limitMs = 3600_000): boolean {
    const isSettled = (): boolean => this.inFlight === 0 && [...this.running].every(({ protocol }) => protocol?.settled)
    for (let elapsedMs = 0; elapsedMs < limitMs; elapsedMs += SETTLE_CHECK_MS) {
      this.events.run(SETTLE_CHECK_MS)
      this.onProgress?.()
      if (isSettled()) return true
    }
    return false
  }

  /** Connects two running peers, as an operator would. */
  connect(a: Endpoint, b: Endpoint, dialler?: string): void {
    if (this.connections.get(a.id)?.has(b.id)) return
    const connection = { dialler, streams: [], busyUntil: [0, 0] }
    this.connections.get(a.id)?.set(b.id, connection)
    this.connections.get(b.id)?.set(a.id, connection)
    a.handle({ type: 'link:up', peer: b.id })
    b.handle({ type: 'link:up', peer: a.id })
  }

  noteState({ id, running }: Endpoint): void {
    const peer = this.peers.get(id) as VirtualPeer
    if (running) this.running.add(peer)
    else this.running.delete(peer)
    for (const other of [...(this.connections.get(id)?.keys() ?? [])]) this.disconnect(id, other)
  }

  dial(from: Endpoint, id: string): void {
    const { run } = from
    this.dials++
    this.after(this.drawDelay(), () => {
      const to = this.endpoints.get(id)
      if (from.run !== run || !from.running) return
      if (to?.running && this.canReach(from.id, id)) this.connect(from, to, from.id)
      else from.handle({ type: 'dial:fail', peer: id })
    })
  }

  release(from: Endpoint, id: string): void {
    const connection = this.connections.get(from.id)?.get(id)
    if (connection?.dialler !== from.id) return
    this.after(0, () => {
      if (this.connections.get(from.id)?.get(id) === connection) this.disconnect(from.id, id)
    })
  }

  send(from: Endpoint, to: string, original: Message): void {
    const connection = this.connections.get(from.id)?.get(to)
    const message = connection && this.tamper(from, to, original)
    if (connection === undefined || message === undefined) return
    const receiver = this.endpoints.get(to) as Endpoint
    const { now } = this.events
    const side = Number(from.id < to)
    const isPing = message.type === 'ping' || message.type === 'pong'
    if (!isPing) {
      this.messages++
      from.traffic.messagesSent++
    }
    if (this.meter) {
      connection.streams[side] ??= this.meter.open(from.traffic, receiver.traffic)
      this.meter.write(connection.streams[side], message, now)
    }
    if (message.type === 'records') this.records += message.records.length
    const canRepeat = (message.type === 'have' && !message.isListing) || message.type === 'fragment'
    const copies = canRepeat && this.faults.repeats > 0 && this.random() < this.faults.repeats ? 2 : 1
    // Whole milliseconds keep the order exact.
    connection.busyUntil[side] = Math.max(connection.busyUntil[side], Math.ceil(now + this.drawDelay()))
    const deliver = (): void => {
      for (let copy = 0; copy < copies && this.connections.get(from.id)?.get(to) === connection; copy++) {
        receiver.handle({ type: 'message', peer: from.id, message })
      }
    }
    // A large network always has some ping on its way.
    if (isPing) this.events.at(connection.busyUntil[side], deliver)
    else this.at(connection.busyUntil[side], deliver)
  }

  private drawDelay(): number {
    const { delayMs, jitterMs, loss } = this.faults
    let total = delayMs + (jitterMs > 0 ? this.random() * jitterMs : 0)
    for (let waitMs: number = RETRANSMIT_MS.first; loss > 0 && this.random() < loss; ) {
      total += waitMs
      waitMs = Math.min(RETRANSMIT_MS.most, 2 * waitMs)
    }
    return total
  }

  private after(delayMs: number, action: () => void): void {
    this.at(this.events.now + delayMs, action)
  }

  private at(time: number, action: () => void): void {
    this.inFlight++
    this.events.at(time, () => {
      this.inFlight--
      action()
    })
  }

  private disconnect(a: string, b: string): void {
    this.connections.get(a)?.delete(b)
    this.connections.get(b)?.delete(a)
    this.endpoints.get(a)?.handle({ type: 'link:down', peer: b })
    this.endpoints.get(b)?.handle({ type: 'link:down', peer: a })
  }
}
