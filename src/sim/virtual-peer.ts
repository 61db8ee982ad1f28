import { DEFAULT_TOPIC } from '../graph/subject.js'
import { firstSequence, SEQUENCE_BLOCK } from '../protocol/author.js'
import type { Effect, ProtocolEvent } from '../protocol/events.js'
import { Protocol } from '../protocol/protocol.js'
import type { ProtocolSettings } from '../protocol/settings.js'
import type { SolveJob } from '../protocol/solver/job.js'
import { Scores } from '../protocol/solver/scores.js'
import { Solver } from '../protocol/solver/solver.js'
import type { Signer } from '../records/identity.js'
import { keyText, type RecordFault, type SignedRecord } from '../records/record.js'
import type { Endpoint, Environment } from './environment.js'
import { noTraffic } from './simulator/meter.js'

/** What survives a restart. */
export interface Disk {
  sequence: number
  readonly ratings: Map<string, ReadonlyMap<string, number>>
  readonly records: Map<string, SignedRecord>
}

/** The daemon's state machine and solver, with a virtual clock, disk and network around them. */
export class VirtualPeer implements Endpoint {
  readonly id: string
  disk: Disk = { sequence: 0, ratings: new Map([[DEFAULT_TOPIC, new Map()]]), records: new Map() }
  /** How far this peer's clock is ahead. Change it only while the peer is stopped. */
  skewMs = 0
  readonly dropped: Partial<Record<RecordFault, number>> = {}
  readonly traffic = noTraffic()
  /** Undefined while the peer is stopped. */
  protocol: Protocol | undefined
  private readonly solvers = new Map<string, Solver>()
  private timerAt = Number.POSITIVE_INFINITY

  constructor(
    private readonly network: Environment,
    readonly signer: Signer,
    readonly settings: ProtocolSettings,
  ) {
    this.id = signer.id
  }

  get now(): number {
    return this.network.events.now + this.skewMs
  }

  get running(): boolean {
    return this.protocol !== undefined
  }

  get ratings(): ReadonlyMap<string, number> {
    return this.disk.ratings.get(DEFAULT_TOPIC) ?? new Map()
  }

  /** A backup, which may later be put in place of `disk`. */
  copyDisk(): Disk {
    const { sequence, ratings, records } = this.disk
    return { sequence, ratings: new Map(ratings), records: new Map(records) }
  }

  start(): void {
    if (this.protocol) return
    const sequence = firstSequence(this.disk.sequence, this.now, this.network.random())
    this.disk.sequence = sequence + SEQUENCE_BLOCK
    this.protocol = new Protocol(this.settings, this.signer, sequence, this.now)
    for (const [topic, ratings] of this.disk.ratings) this.handle({ type: 'ratings', topic, ratings })
    for (const record of [...this.disk.records.values()]) this.handle({ type: 'restore', record })
  }

  stop(): void {
    this.protocol = undefined
    this.timerAt = Number.POSITIVE_INFINITY
    this.solvers.clear()
    this.network.disconnectAll(this)
  }

  /** Replaces all of this peer's ratings in a topic. */
  setRatings(ratings: ReadonlyMap<string, number>, topic = DEFAULT_TOPIC): void {
    this.disk.ratings.set(topic, ratings)
    this.handle({ type: 'ratings', topic, ratings })
  }

  /** The personal view, unless another start distribution is given. */
  view(weights: ReadonlyMap<string, number> = new Map([[this.id, 1]]), topic = DEFAULT_TOPIC): Scores {
    this.handle({ type: 'flush', topic })
    const solver = this.solvers.get(topic)
    if (solver === undefined) throw new Error(`${this.id} is stopped`)
    return new Scores(solver.view(weights), solver.index)
  }

  handle(event: ProtocolEvent): void {
    const { protocol } = this
    if (protocol === undefined) return
    for (const effect of protocol.handle(event, this.now)) this.perform(effect)
    const { wakeAt } = protocol
    if (wakeAt >= this.timerAt) return
    this.timerAt = wakeAt
    // Rounding up keeps the timer from firing a hair too early.
    this.network.events.after(Math.ceil(wakeAt - this.now), () => {
      if (this.protocol !== protocol || this.timerAt !== wakeAt) return
      this.timerAt = Number.POSITIVE_INFINITY
      this.handle({ type: 'wake' })
    })
  }

  private solve(job: SolveJob): void {
    const { protocol, network } = this
    const { topic, reset } = job
    if (reset) this.solvers.set(topic, new Solver(this.settings, network.indexFor(this.settings)))
    const solved = { type: 'solved', topic, solution: this.solvers.get(topic)?.solve(job) } as const
    const { solveMs } = network.faults
    if (solveMs)
      network.events.after(solveMs * network.random(), () => this.protocol === protocol && this.handle(solved))
    else this.handle(solved)
  }

  private perform(effect: Effect): void {
    switch (effect.type) {
      case 'send':
        this.network.send(this, effect.peer, effect.message)
        break
      case 'dial':
        this.network.dial(this, effect.peer)
        break
      case 'release':
        this.network.release(this, effect.peer)
        break
      case 'solve':
        this.solve(effect.job)
        break
      case 'store':
        this.disk.records.set(keyText(effect.record), effect.record)
        break
      case 'forget':
        this.disk.records.delete(keyText(effect.key))
        break
      case 'reserve':
        this.disk.sequence = effect.sequence
        break
      case 'drop':
        this.dropped[effect.fault] = (this.dropped[effect.fault] ?? 0) + 1
    }
  }
}
