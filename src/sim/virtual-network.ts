import { type Random, seededRandom } from '../graph/random.js'
import { DEFAULT_TIMING, type ProtocolSettings } from '../protocol/settings.js'
import { SubjectIndex } from '../protocol/solver/subject-index.js'
import type { Offer, Request } from '../protocol/wire/messages.js'
import { DEFAULT_DAMPING } from '../rank/result.js'
import type { Model } from '../records/record.js'
import type { Endpoint, Environment, Faults } from './environment.js'
import { EventQueue } from './event-queue.js'
import { Keyring } from './identity.js'
import type { Meter, MeteredStream } from './simulator/meter.js'
import { VirtualPeer } from './virtual-peer.js'

export const NO_FAULTS: Faults = { loss: 0, repeats: 0, delayMs: 10, jitterMs: 0 }

interface Connection {
  /** The id of the peer that dialled it to reach an author, and may hang up again. */
  dialler: string | undefined
  /** Each end's requests and each end's offers have a stream to themselves. */
  readonly streams: (MeteredStream | undefined)[]
}

/** Any fixed time serves. */
const START_TIME = Date.UTC(2030, 0, 1)
const SETTLE_CHECK_MS = 500

/** Peers on a virtual clock and network. The same seed and the same calls give the same run. */
export class VirtualNetwork implements Environment {
  readonly events = new EventQueue(START_TIME)
  readonly random: Random
  readonly peers = new Map<string, VirtualPeer>()
  faults = NO_FAULTS
  /** Whether two peers can reach each other. `partition` sets it. */
  canReach: (a: string, b: string) => boolean = () => true
  /** Lets a test or an attack change or withhold what a peer sends. */
  tamper: (from: Endpoint, to: string, message: Request | Offer) => Request | Offer | undefined = (
    _from,
    _to,
    message,
  ) => message
  /** Counts bytes, where it is set. */
  meter: Meter | undefined
  /** Called now and then while the network settles. */
  onProgress: (() => void) | undefined
  messages = 0
  records = 0
  private inFlight = 0
  private readonly connections = new Map<string, Map<string, Connection>>()
  private readonly indexes = new Map<string, SubjectIndex>()
  private readonly endpoints = new Map<string, Endpoint>()

  constructor(
    seed: number,
    readonly keyring = new Keyring(seed),
  ) {
    this.random = seededRandom(seed)
  }

  /** The peer id that a name has in this network. */
  idOf(name: string): string {
    return this.keyring.signerOf(name).id
  }

  /** Adds a peer, which is stopped until it is started. */
  add(name: string, settings: Partial<ProtocolSettings> = {}): VirtualPeer {
    const signer = this.keyring.signerOf(name)
    const peer = new VirtualPeer(this, signer, {
      hubs: [],
      mode: 'light',
      private: false,
      damping: DEFAULT_DAMPING,
      mu: 0,
      tolerance: 1e-4,
      maxEntries: 8192,
      maxStatements: settings.mode === 'full' ? 200_000 : 1024,
      maxLinks: 128,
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
    const isSettled = (): boolean =>
      this.inFlight === 0 && [...this.peers.values()].every(({ protocol }) => protocol?.settled ?? true)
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
    const connection = { dialler, streams: [] }
    this.connections.get(a.id)?.set(b.id, connection)
    this.connections.get(b.id)?.set(a.id, connection)
    a.handle({ type: 'link:up', peer: b.id })
    b.handle({ type: 'link:up', peer: a.id })
  }

  disconnectAll({ id }: Endpoint): void {
    for (const other of [...(this.connections.get(id)?.keys() ?? [])]) this.disconnect(id, other)
  }

  dial(from: VirtualPeer, id: string): void {
    const { protocol } = from
    this.later(() => {
      const to = this.endpoints.get(id)
      if (from.protocol !== protocol) return
      if (to?.running && this.canReach(from.id, id)) this.connect(from, to, from.id)
      else from.handle({ type: 'dial:fail', peer: id })
    })
  }

  release(from: VirtualPeer, id: string): void {
    const connection = this.connections.get(from.id)?.get(id)
    if (connection?.dialler !== from.id || from.protocol?.isFollowedBy(id)) return
    this.later(() => {
      if (this.connections.get(from.id)?.get(id) === connection) this.disconnect(from.id, id)
    })
  }

  send(from: Endpoint, to: string, original: Request | Offer): void {
    const connection = this.connections.get(from.id)?.get(to)
    const message = connection && this.tamper(from, to, original)
    if (connection === undefined || message === undefined) return
    const receiver = this.endpoints.get(to) as Endpoint
    this.messages++
    from.traffic.messagesSent++
    if (this.meter) {
      const side = (from.id < to ? 0 : 2) + (message.type === 'offer' ? 1 : 0)
      connection.streams[side] ??= this.meter.open(from.traffic, receiver.traffic)
      this.meter.write(connection.streams[side], message, this.events.now)
    }
    if (message.type === 'offer' && message.record) this.records++
    const { loss, repeats } = this.faults
    const copies = this.random() < loss ? 0 : this.random() < repeats ? 2 : 1
    for (let copy = 0; copy < copies; copy++) {
      this.later(() => {
        if (this.connections.get(from.id)?.get(to) !== connection) return
        receiver.handle({ type: 'message', peer: from.id, message })
      })
    }
  }

  private later(action: () => void): void {
    this.inFlight++
    this.events.after(this.faults.delayMs + this.random() * this.faults.jitterMs, () => {
      this.inFlight--
      action()
    })
  }

  private disconnect(a: string, b: string): void {
    this.connections.get(a)?.delete(b)
    this.connections.get(b)?.delete(a)
    for (const [one, other] of [
      [a, b],
      [b, a],
    ]) {
      this.endpoints.get(one)?.handle({ type: 'link:down', peer: other })
      this.endpoints.get(one)?.handle({ type: 'subscriber:gone', peer: other })
    }
  }
}
