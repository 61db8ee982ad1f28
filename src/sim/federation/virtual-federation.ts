import { ALL, type Question } from '../../federation/protocol/answers.js'
import { Member } from '../../federation/protocol/member.js'
import { Ownership } from '../../federation/protocol/ownership.js'
import { RatingTable } from '../../federation/protocol/ratings.js'
import type { FederatedResult } from '../../federation/protocol/results.js'
import type { Tuning } from '../../federation/protocol/settings.js'
import type { Terms } from '../../federation/protocol/terms.js'
import { type Random, seededRandom } from '../../graph/random.js'
import { EventQueue } from '../event-queue.js'

export interface Faults {
  /** The chances that a frame is lost, and that it comes twice. */
  loss?: number
  repeats?: number
  /** Each frame takes up to this much longer, so frames overtake each other. */
  jitterMs?: number
}

const LATENCY_MS = 5
const START_MS = 1_800_000_000_000

/** A federation on a virtual clock, with the members that a daemon runs. A seed replays a run exactly. */
export class VirtualFederation {
  readonly events = new EventQueue(START_MS)
  /** A hole for a member that is not running. */
  readonly members: (Member | undefined)[]
  readonly ratings: RatingTable[]
  readonly ownership: Ownership
  faults: Faults = {}
  messages = 0
  bytes = 0
  /** Hears of each frame that is sent. */
  onFrame?: (frame: Uint8Array, from: number, to: number) => void
  private readonly random: Random
  private readonly wakes: number[]
  private readonly saved = new Map<number, [number, Uint8Array[]][]>()
  private isCut: (a: number, b: number) => boolean = () => false

  constructor(
    readonly terms: Terms,
    seed = 1,
    private readonly tuning: Partial<Tuning> = {},
  ) {
    this.random = seededRandom(seed)
    this.members = terms.members.map(() => undefined)
    this.ratings = terms.members.map(() => new RatingTable())
    this.wakes = terms.members.map(() => Number.POSITIVE_INFINITY)
    this.ownership = new Ownership(terms.members.map(({ name }) => name))
  }

  /** The most versions of its flow that one member has sent to another. */
  get rounds(): number {
    const remotes = this.members.flatMap((member) => [...(member?.remotes.values() ?? [])])
    return Math.max(0, ...remotes.map(({ link }) => link.rounds))
  }

  /** Gives a rating to its author's member. With no value, removes it. */
  rate(author: string, subject: string, value: number | undefined): void {
    const owner = this.ownership.of(author)
    this.ratings[owner].set(author, subject, value)
    this.members[owner]?.ratingsChanged(this.events.now)
    this.wake(owner, this.events.now)
  }

  start(self: number, { terms = this.terms, epoch = this.events.now } = {}): void {
    const member = new Member({ terms, self, ratings: this.ratings[self], epoch, tuning: this.tuning }, this.events.now)
    for (const [other, frames] of this.saved.get(self) ?? []) member.restore(other, frames)
    this.members[self] = member
    this.relink()
  }

  startAll(): this {
    for (const self of this.members.keys()) this.start(self)
    return this
  }

  /** Its ratings last. What it holds from the others is as of the last time that it saved. */
  stop(self: number, { saves = false } = {}): void {
    const member = this.members[self]
    if (member && saves) {
      this.saved.set(
        self,
        [...member.remotes.keys()].map((other) => [other, [...member.save(other)]]),
      )
    }
    this.members[self] = undefined
    this.relink()
  }

  /** Cuts these members off from the rest: with `silently`, no stream ends. With none, heals the network. */
  partition(side: readonly number[], { silently = false } = {}): void {
    this.isCut = (a, b) => side.includes(a) !== side.includes(b)
    if (!silently) this.relink()
  }

  /** Runs until nothing is left to happen, or for so long. Returns whether it went quiet. */
  run(forMs = 3_600_000): boolean {
    this.events.run(forMs)
    return this.events.nextTime === Number.POSITIVE_INFINITY
  }

  /** Asks through one member, and runs until the result is there. */
  query(self: number, question: Question = { top: ALL }): FederatedResult | undefined {
    let result: FederatedResult | undefined
    this.members[self]?.query(question, this.events.now, (given) => {
      result = given
    })
    this.wake(self, this.events.now)
    while (!result && this.members[self] && Number.isFinite(this.events.nextTime)) {
      this.events.run(this.events.nextTime - this.events.now)
    }
    return result
  }

  private relink(): void {
    for (const [self, member] of this.members.entries()) {
      for (const [other, { link }] of member?.remotes ?? []) {
        const isUp = this.members[other] !== undefined && !this.isCut(self, other)
        if (isUp !== link.isUp) member?.connected(other, isUp, this.events.now)
      }
      this.wake(self, this.events.now)
    }
  }

  private wake(self: number, time: number): void {
    if (time >= this.wakes[self]) return
    this.wakes[self] = time
    this.events.after(time - this.events.now, () => {
      if (this.wakes[self] !== time) return
      this.wakes[self] = Number.POSITIVE_INFINITY
      this.drive(self)
    })
  }

  private drive(self: number): void {
    const member = this.members[self]
    if (!member) return
    const { now } = this.events
    member.tick(now)
    for (const other of member.remotes.keys()) {
      for (let frame = member.take(other, now); frame; frame = member.take(other, now)) this.send(frame, self, other)
    }
    this.wake(self, Math.max(member.wakeAt(now), now + 1))
  }

  private send(frame: Uint8Array, from: number, to: number): void {
    const { loss = 0, repeats = 0, jitterMs = 0 } = this.faults
    this.messages++
    this.bytes += frame.length
    this.onFrame?.(frame, from, to)
    const copies = this.isCut(from, to) || this.random() < loss ? 0 : this.random() < repeats ? 2 : 1
    for (let copy = 0; copy < copies; copy++) {
      this.events.after(LATENCY_MS + Math.floor(jitterMs * this.random()), () => {
        this.members[to]?.receive(from, frame, this.events.now)
        this.wake(to, this.events.now)
      })
    }
  }
}
