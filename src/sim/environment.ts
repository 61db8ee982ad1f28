import type { Random } from '../graph/random.js'
import type { ProtocolEvent } from '../protocol/events.js'
import type { SubjectIndex } from '../protocol/solver/subject-index.js'
import type { Model } from '../records/record.js'
import type { EventQueue } from './event-queue.js'
import type { Message, Traffic } from './simulator/meter.js'

export interface Faults {
  /** The chance that a message is lost, and that it arrives twice. */
  loss: number
  repeats: number
  /** Each message takes `delayMs` and up to `jitterMs` more, so jitter reorders them. */
  delayMs: number
  jitterMs: number
  /** A solve takes up to this long, as in the daemon's other thread. */
  solveMs?: number
}

/** Whatever can be dialled: an honest peer, or an attacker that only speaks the protocol. */
export interface Endpoint {
  readonly id: string
  readonly running: boolean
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
  disconnectAll(endpoint: Endpoint): void
}
