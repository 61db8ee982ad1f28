import type { Random } from '../graph/random.js'
import { RecordError } from '../records/record.js'
import { type Effect, NEVER, type Time } from './events.js'
import type { ProtocolSettings, Timing } from './settings.js'
import type { Message } from './wire/messages.js'

export interface Link {
  readonly peer: string
  /** It speaks only version 1.0.0, so its messages pass through the adapter. */
  readonly isReleased: boolean
  /** When the last question was sent that it has answered, so that all which it knew then has arrived. */
  confirmedAt: number
  /** When the ping that it has yet to answer was sent. */
  pingedAt: number | undefined
  /** How far its clock is ahead of this peer's. */
  clockLeadMs: number | undefined
  /** How many fragments it follows here, and how many of those it has asked this peer to relay. */
  follows: number
  relays: number
}

/** Timers that are less late than this are on time. */
const MIN_LAG_MS = 25
/** News takes a few hops, and each takes as long as timers are late. */
const HOPS_TO_WAIT = 6

/** What all parts of one peer's state machine share: the time, the links, and the effects of the event in hand. */
export class Context {
  now = 0
  date = 0
  effects: Effect[] = []
  wakeAt = NEVER
  /** The size of the records that trust reaches, in all topics together. */
  heldBytes = 0
  readonly links = new Map<string, Link>()
  /** Messages for released peers, which the adapter has yet to translate. */
  readonly untranslated: { readonly peer: string; readonly message: Message }[] = []
  readonly timing: Timing
  readonly maxHeldBytes: number
  private lastRequestId = 0
  private isWaking = false
  /** How late this peer's timers are, as on a processor that has too much to do. */
  private lagMs = 0

  constructor(
    readonly settings: ProtocolSettings,
    readonly random: Random,
  ) {
    this.timing = settings.timing
    this.maxHeldBytes = settings.maxHeldMib * 2 ** 20
  }

  /** How much longer than usual news may take to come. */
  get slownessMs(): number {
    return HOPS_TO_WAIT * this.lagMs
  }

  /** Begins an event. */
  advance({ now, date }: Time, isWaking: boolean): void {
    const lateMs = now - this.wakeAt < MIN_LAG_MS ? 0 : now - this.wakeAt
    this.lagMs = isWaking ? lateMs : Math.max(this.lagMs, lateMs)
    this.isWaking = isWaking
    this.now = now
    this.date = date
    this.effects = []
  }

  /** Whether a time has come. If it has not, the state machine is woken then. */
  isDue(time: number): boolean {
    if (time <= this.now) return true
    this.wakeAt = Math.min(this.wakeAt, time)
    return false
  }

  /** The same for work that gains by being done in batches. It waits for the timer, so a busy peer reads all that has come first. */
  isBatchDue(time: number): boolean {
    if (!this.isWaking) this.wakeAt = Math.min(this.wakeAt, Math.max(time, this.now))
    return this.isWaking && this.isDue(time)
  }

  /** The same for a time by which others should have been heard. A busy peer waits longer, or it would add to its load. */
  isOverdue(time: number): boolean {
    return this.isDue(time) && (time + this.slownessMs <= this.now || this.isDue(this.now + MIN_LAG_MS))
  }

  nextRequestId(): number {
    this.lastRequestId = (this.lastRequestId % 0xffffffff) + 1
    return this.lastRequestId
  }

  send(peer: string, message: Message): void {
    const link = this.links.get(peer)
    if (link?.isReleased) this.untranslated.push({ peer, message })
    else if (link) this.effects.push({ type: 'send', peer, message })
  }

  /** Runs a step that checks what a peer sent, and reports its refusal. Returns whether there was none. */
  check(peer: string, step: () => void): boolean {
    try {
      step()
      return true
    } catch (error) {
      if (!(error instanceof RecordError)) throw error
      const { fault, detail: cause, message: reason } = error
      const isBlameless = cause === 'budget' || cause === 'withdrawn'
      this.effects.push({ type: 'drop', peer, fault, cause, reason, isBlameless })
      return false
    }
  }
}
