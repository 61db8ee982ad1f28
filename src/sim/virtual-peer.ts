import { DEFAULT_TOPIC } from '../graph/subject.js'
import { firstSequence, SEQUENCE_BLOCK } from '../protocol/author.js'
import type { DroppedAuthor, Effect, HeldKeyRecord, OldSigner, ProtocolEvent, Time } from '../protocol/events.js'
import { renameHubs, trustAfterMoves } from '../protocol/keys/rename.js'
import { Protocol } from '../protocol/protocol.js'
import type { ProtocolSettings } from '../protocol/settings.js'
import type { SolveJob } from '../protocol/solver/job.js'
import { Scores } from '../protocol/solver/scores.js'
import { Solver } from '../protocol/solver/solver.js'
import type { Topic } from '../protocol/topic.js'
import type { Message } from '../protocol/wire/messages.js'
import type { Signer } from '../records/identity.js'
import type { FaultCause, RecordFault } from '../records/record.js'
import type { OwnContent } from '../records/sign.js'
import type { SignedRecord } from '../records/statement.js'
import type { Endpoint, Environment } from './environment.js'
import { noTraffic } from './simulator/meter.js'

/** What survives a restart. Records are taken from the state machine when it stops, which spares a copy of each. */
export interface Disk {
  sequence: number
  records: readonly SignedRecord[]
  guests: readonly SignedRecord[]
  readonly ratings: Map<string, ReadonlyMap<string, number>>
  readonly dropped: Map<string, DroppedAuthor>
  readonly keyRecords: Map<string, HeldKeyRecord>
  /** The peers that it has had links to, the latest last. */
  readonly peers: Set<string>
}

const MAX_REMEMBERED_PEERS = 32

function toContent(ratings: ReadonlyMap<string, number>, author: string): OwnContent {
  const subjects = [...ratings]
    .flatMap(([subject, value]) => (subject !== author && value !== 0 ? [subject] : []))
    .sort()
  return { subjects, values: Float64Array.from(subjects, (subject) => ratings.get(subject) ?? 0), withheld: false }
}

/** The daemon's state machine and solver, with a virtual clock, disk and network around them. */
export class VirtualPeer implements Endpoint {
  readonly id: string
  disk: Disk = {
    sequence: 0,
    records: [],
    guests: [],
    ratings: new Map([[DEFAULT_TOPIC, new Map()]]),
    dropped: new Map(),
    keyRecords: new Map(),
    peers: new Set(),
  }
  /** The peers that it is told of at each start. */
  bootstrap: readonly string[] = []
  /** The keys that it has moved from or retired, which it says at each start. */
  oldKeys: readonly OldSigner[] = []
  /** How far this peer's time of day is ahead. */
  skewMs = 0
  run = 0
  /** What it has refused, by the closest cause, and how often it blamed the sender. */
  readonly dropped: Partial<Record<RecordFault | FaultCause, number>> = {}
  readonly blamed: Partial<Record<RecordFault | FaultCause, number>> = {}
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

  get running(): boolean {
    return this.protocol !== undefined
  }

  get ratings(): ReadonlyMap<string, number> {
    return this.disk.ratings.get(DEFAULT_TOPIC) ?? new Map()
  }

  /** The default topic, while the peer runs. */
  get topic(): Topic | undefined {
    return this.protocol?.topics.get(DEFAULT_TOPIC)
  }

  /** A backup, which may later be put in place of `disk`. */
  copyDisk(): Disk {
    const { ratings, dropped, peers } = this.disk
    return {
      ...this.disk,
      ...this.protocol?.snapshot(),
      ratings: new Map(ratings),
      dropped: new Map(dropped),
      keyRecords: new Map(this.disk.keyRecords),
      peers: new Set(peers),
    }
  }

  start(): void {
    if (this.protocol) return
    const { disk, network, time } = this
    const sequence = firstSequence(disk.sequence, time.date, network.random())
    disk.sequence = sequence + SEQUENCE_BLOCK
    this.run++
    this.protocol = new Protocol(this.settings, this.signer, sequence, time)
    network.noteState(this)
    this.handle({
      type: 'restore',
      records: disk.records,
      guests: disk.guests,
      dropped: disk.dropped.values(),
      keyRecords: disk.keyRecords.values(),
      oldKeys: this.oldKeys,
    })
    disk.records = disk.guests = []
    for (const [topic, ratings] of disk.ratings) this.setRatings(ratings, topic)
    // As a daemon does, it solves what it has stored before it dials.
    for (const topic of disk.ratings.keys()) this.handle({ type: 'flush', topic })
    for (const peer of [...this.bootstrap, ...[...disk.peers].reverse()]) this.handle({ type: 'peer:found', peer })
  }

  stop(): void {
    Object.assign(this.disk, this.protocol?.snapshot())
    this.protocol = undefined
    this.timerAt = Number.POSITIVE_INFINITY
    this.solvers.clear()
    this.network.noteState(this)
  }

  /** Replaces all of this peer's ratings in a topic. */
  setRatings(ratings: ReadonlyMap<string, number>, topic = DEFAULT_TOPIC, isTally = false): void {
    this.disk.ratings.set(topic, ratings)
    if (this.protocol) this.handle({ type: 'ratings', topic, ratings: toContent(ratings, this.id), isTally })
  }

  /** The personal view, unless another start distribution is given. */
  view(weights: ReadonlyMap<string, number> = new Map([[this.id, 1]]), topic = DEFAULT_TOPIC): Scores {
    this.handle({ type: 'flush', topic })
    const solver = this.solvers.get(topic)
    if (solver === undefined) throw new Error(`${this.id} is stopped`)
    const isPersonal = weights.size === 1 && weights.has(this.id)
    const start = isPersonal ? weights : renameHubs((this.protocol as Protocol).keyStates, weights)
    return new Scores(solver.view(start), solver.index)
  }

  handle(event: ProtocolEvent): void {
    const { protocol } = this
    if (protocol === undefined) return
    if (event.type === 'link:up') this.remember(event.peer)
    const jobs: SolveJob[] = []
    let due: ReadonlyMap<string, string> | undefined
    // A solve leads to an event of its own, which must wait for the effects before it.
    for (const effect of protocol.handle(event, this.time)) {
      if (effect.type === 'solve') jobs.push(effect.job)
      else if (effect.type === 'moves:due') due = effect.moves
      else this.perform(effect)
    }
    for (const job of jobs) this.solve(job)
    if (due) this.moveRatings(due)
    const { wakeAt } = protocol
    if (wakeAt >= this.timerAt) return
    const { run } = this
    this.timerAt = wakeAt
    this.network.events.at(wakeAt + (this.network.faults.lagMs ?? 0), () => {
      if (this.run !== run || this.timerAt !== wakeAt) return
      this.timerAt = Number.POSITIVE_INFINITY
      this.handle({ type: 'wake' })
    })
  }

  private get time(): Time {
    const { now } = this.network.events
    return { now, date: now + this.skewMs }
  }

  private remember(peer: string): void {
    const { peers } = this.disk
    peers.delete(peer)
    if (peers.add(peer).size > MAX_REMEMBERED_PEERS) peers.delete(peers.values().next().value as string)
  }

  private moveRatings(moves: ReadonlyMap<string, string>): void {
    for (const [topic, ratings] of this.disk.ratings) {
      const changes = trustAfterMoves(moves, (subject) => ratings.get(subject), this.id)
      if (changes.size > 0)
        this.setRatings(new Map([...new Map([...ratings, ...changes])].filter(([, value]) => value !== 0)), topic)
    }
  }

  private solve(job: SolveJob): void {
    const { run, network } = this
    const { topic, reset } = job
    if (reset) this.solvers.set(topic, new Solver(this.settings, network.indexFor(this.settings)))
    const solved = { type: 'solved', topic, solution: this.solvers.get(topic)?.solve(job) } as const
    const { solveMs } = network.faults
    if (solveMs) network.events.after(solveMs * network.random(), () => this.run === run && this.handle(solved))
    else this.handle(solved)
  }

  private perform(effect: Effect): void {
    switch (effect.type) {
      case 'send':
        // No simulated peer runs the first release.
        this.network.send(this, effect.peer, effect.message as Message)
        break
      case 'dial':
        this.network.dial(this, effect.peer)
        break
      case 'release':
        this.network.release(this, effect.peer)
        break
      case 'dropped': {
        const { topic, author, sequence } = effect.dropped
        if (sequence > 0) this.disk.dropped.set(author + topic, effect.dropped)
        else this.disk.dropped.delete(author + topic)
        break
      }
      case 'key-record': {
        const { record, heldAt } = effect
        if (heldAt === undefined) this.disk.keyRecords.delete(record.key + record.successor)
        else this.disk.keyRecords.set(record.key + record.successor, { record, heldAt })
        break
      }
      case 'reserve':
        this.disk.sequence = effect.sequence
        break
      case 'drop': {
        const cause = effect.cause ?? effect.fault
        for (const counts of effect.isBlameless ? [this.dropped] : [this.dropped, this.blamed])
          counts[cause] = (counts[cause] ?? 0) + 1
      }
    }
  }
}
