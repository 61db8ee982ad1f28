import type { Random } from '../graph/random.js'
import type { ProtocolEvent } from '../protocol/events.js'
import type { SubjectIndex } from '../protocol/solver/subject-index.js'
import type { Message } from '../protocol/wire/messages.js'
import type { Model } from '../records/record.js'
import type { EventQueue } from './event-queue.js'
import type { Traffic } from './simulator/meter.js'

export interface Faults {
  /** The chance that a packet is lost. As with TCP it is then sent again, and holds up those behind it. */
  loss: number
  /** The chance that a mention or an offer arrives twice. */
  repeats: number
  /** Each message takes `delayMs` and up to `jitterMs` more. A link keeps their order, but links overtake each other. */
  delayMs: number
  jitterMs: number
  /** A solve takes up to this long, as in the daemon's other thread. */
  solveMs?: number
  /** Timers are this late, as on a processor that has too much to do. */
  lagMs?: number
}

/** Whatever can be dialled: an honest peer, or an attacker that only speaks the protocol. */
export interface Endpoint {
  readonly id: string
  readonly running: boolean
  /** Counts its starts, so that a dial does not outlive the run that made it. */
  readonly run: number
  readonly traffic: Traffic
  handle(event: ProtocolEvent): void
}

/** What a simulated peer needs of the network around it. */
export interface Environment {
  readonly events: EventQueue
  readonly random: Random
  readonly faults: Faults
  indexFor(model: Model): SubjectIndex
  send(from: Endpoint, to: string, message: Message): void
  dial(from: Endpoint, id: string): void
  release(from: Endpoint, id: string): void
  /** A peer has started or stopped, and has no connections either way. */
  noteState(endpoint: Endpoint): void
}
