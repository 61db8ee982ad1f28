import { NEVER, type Step } from './events.js'
import type { ProtocolSettings } from './settings.js'
import { isAwaited, type WantListEntry } from './want-list-entry.js'

const MAX_VISITS = 8
/** An author that takes the call and says nothing is visited again at once, so many times in a row. */
const MAX_SILENT_VISITS = 24

/** An author whose records this peer wants. */
interface Contact {
  readonly peer: string
  slots: WantListEntry[]
  state: 'idle' | 'dialling' | 'linked'
  /** Failures since the last link that lasted. */
  failures: number
  /** Whether the last dial has told us that the author is not there. */
  unreachable: boolean
  /** Whether this peer asked for the present link. */
  dialled: boolean
  /** The author has no room for us, so we leave it alone while others keep us up to date. */
  full: boolean
  linkedAt: number
  visitedAt: number
}

/**
 * Decides whom to dial. The heaviest authors are kept connected, with back-off. The others are visited now and then,
 * unless a linked peer follows them.
 */
export class DialScheduler {
  private readonly contacts = new Map<string, Contact>()
  private kept: ReadonlySet<string> = new Set()
  private readonly redialAt = new Map<Contact, number>()
  private readonly visitEndsAt = new Map<Contact, number>()
  /** Authors to visit: those of whom we have nothing, and those whose records may be out of date. */
  private readonly toFetch = new Set<Contact>()
  private readonly toCheck = new Set<Contact>()
  /** When a link that a visit has left open counts as lasting. */
  private readonly lastsAt = new Map<Contact, number>()
  private readonly silentVisits = new Map<Contact, number>()
  private nextVisitAt = 0
  private nextRoundAt = NEVER

  /**
   * @param changed Called when `isLookingFor` may have changed for a slot's author.
   * @param lasts Called when a link that was opened for a visit turns out to stay.
   */
  constructor(
    private readonly step: Step,
    private readonly settings: ProtocolSettings,
    private readonly isLinked: (peer: string) => boolean,
    private readonly changed: (slot: WantListEntry) => void,
    private readonly lasts: (peer: string) => void,
  ) {}

  get wakeAt(): number {
    let time = this.nextRoundAt
    if (this.visitEndsAt.size < MAX_VISITS && this.toFetch.size + this.toCheck.size > 0)
      time = Math.min(time, this.nextVisitAt)
    for (const at of this.redialAt.values()) time = Math.min(time, at)
    for (const at of this.visitEndsAt.values()) time = Math.min(time, at)
    for (const at of this.lastsAt.values()) time = Math.min(time, at)
    return time
  }

  /** Whether no author that is there still owes a visit its answer, and each link is known to last or not. */
  get settled(): boolean {
    for (const contact of this.silentVisits.keys())
      if (this.toFetch.has(contact) || this.toCheck.has(contact)) return false
    return this.lastsAt.size === 0
  }

  get keptPeers(): ReadonlySet<string> {
    return this.kept
  }

  slotsOf(peer: string): readonly WantListEntry[] {
    return this.contacts.get(peer)?.slots ?? []
  }

  isVisiting(peer: string): boolean {
    const contact = this.contacts.get(peer)
    return contact !== undefined && this.visitEndsAt.has(contact)
  }

  /** Whether we are yet to learn if an author can be reached. */
  isLookingFor(peer: string): boolean {
    const contact = this.contacts.get(peer)
    if (contact === undefined || contact.state === 'linked' || contact.unreachable || contact.full) return false
    return (
      this.kept.has(peer) || this.toFetch.has(contact) || (contact.state === 'dialling' && this.lacksRecords(contact))
    )
  }

  add(slot: WantListEntry): void {
    const peer = slot.author
    const contact = this.contacts.get(peer) ?? {
      peer,
      slots: [],
      state: this.isLinked(peer) ? 'linked' : 'idle',
      failures: 0,
      unreachable: false,
      dialled: false,
      full: false,
      linkedAt: this.step.now,
      visitedAt: -NEVER,
    }
    contact.slots = [...contact.slots, slot]
    this.contacts.set(peer, contact)
    // A new slot deserves a visit, however recent the last one.
    if (!contact.unreachable) contact.visitedAt = -NEVER
    this.consider(contact)
  }

  remove(slot: WantListEntry): void {
    const contact = this.contacts.get(slot.author)
    if (contact === undefined) return
    contact.slots = contact.slots.filter((other) => other !== slot)
    if (contact.slots.length > 0) return
    this.unschedule(contact)
    this.release(contact)
    this.contacts.delete(contact.peer)
  }

  keep(peers: ReadonlySet<string>): void {
    const earlier = this.kept
    this.kept = peers
    for (const peer of new Set([...earlier, ...peers])) {
      const contact = earlier.has(peer) === peers.has(peer) ? undefined : this.contacts.get(peer)
      if (contact === undefined) continue
      this.unschedule(contact)
      if (!peers.has(peer)) this.release(contact)
      this.reconsider(contact)
    }
  }

  linkUp(peer: string): void {
    const contact = this.contacts.get(peer)
    if (contact === undefined) return
    contact.dialled = contact.state === 'dialling'
    contact.state = 'linked'
    contact.unreachable = false
    contact.linkedAt = this.step.now
    this.redialAt.delete(contact)
    this.toFetch.delete(contact)
    this.toCheck.delete(contact)
    if (this.visitEndsAt.has(contact)) this.visitEndsAt.set(contact, this.step.now + this.settings.timing.visitMs)
  }

  linkDown(peer: string): void {
    const contact = this.contacts.get(peer)
    if (contact?.state !== 'linked') return
    // A peer that hangs up at once is dialled no faster than one that does not answer.
    contact.failures = this.step.now - contact.linkedAt > this.settings.timing.retryMs ? 0 : contact.failures + 1
    contact.unreachable = contact.failures > 1
    this.fallIdle(contact)
  }

  dialFailed(peer: string): void {
    const contact = this.contacts.get(peer)
    if (contact?.state !== 'dialling') return
    contact.failures++
    contact.unreachable = true
    this.fallIdle(contact)
  }

  found(peer: string): void {
    const contact = this.contacts.get(peer)
    if (contact?.state !== 'idle') return
    contact.failures = 0
    contact.visitedAt = -NEVER
    this.redialAt.delete(contact)
    this.reconsider(contact)
  }

  /** A slot's record or sources have changed, so a visit may be over, or may have become needless or needed. */
  review(slot: WantListEntry): void {
    const contact = this.contacts.get(slot.author)
    if (contact === undefined) return
    const direct = slot.sources.find(({ link }) => link.peer === contact.peer)
    if (direct && direct.version > 0) contact.full = direct.referred
    if (this.kept.has(contact.peer)) {
      if (contact.full && contact.state === 'linked' && this.isFollowed(contact)) this.release(contact)
      else if (contact.full) this.consider(contact)
    } else if (contact.state === 'linked' && this.visitEndsAt.has(contact)) {
      const isAnswered = ({ sources }: WantListEntry): boolean =>
        sources.some((source) => source.link.peer === contact.peer && !isAwaited(source))
      if (contact.slots.every(isAnswered)) this.endVisit(contact)
    } else this.consider(contact)
  }

  wake(): void {
    const { now } = this.step
    for (const [contact, at] of this.redialAt) if (at <= now) this.dial(contact)
    for (const [contact, at] of this.visitEndsAt) if (at <= now) this.endVisit(contact)
    for (const [contact, at] of this.lastsAt) if (at <= now && this.lastsAt.delete(contact)) this.lasts(contact.peer)
    if (this.nextRoundAt <= now) {
      this.nextRoundAt = NEVER
      for (const contact of this.contacts.values()) this.consider(contact)
    }
    if (this.nextVisitAt > now || this.visitEndsAt.size >= MAX_VISITS) return
    const { visitGapMs, checkGapMs } = this.settings.timing
    const queue = this.toFetch.size > 0 ? this.toFetch : this.toCheck
    for (const contact of queue) {
      this.nextVisitAt = now + (queue === this.toFetch ? visitGapMs : checkGapMs)
      queue.delete(contact)
      contact.visitedAt = now
      this.visitEndsAt.set(contact, NEVER)
      this.dial(contact)
      break
    }
  }

  private isFollowed(contact: Contact): boolean {
    return contact.slots.every(({ distance }) => distance > 0)
  }

  private lacksRecords(contact: Contact): boolean {
    return contact.slots.some(({ record }) => record === undefined)
  }

  private fallIdle(contact: Contact): void {
    contact.state = 'idle'
    contact.dialled = false
    this.visitEndsAt.delete(contact)
    this.lastsAt.delete(contact)
    this.reconsider(contact)
  }

  private reconsider(contact: Contact): void {
    this.consider(contact)
    for (const slot of contact.slots) this.changed(slot)
  }

  private consider(contact: Contact): void {
    if (contact.state !== 'idle') return
    const { firstRedialMs, maxRedialMs, revisitMs } = this.settings.timing
    const { now } = this.step
    if (this.kept.has(contact.peer)) {
      const delayMs = contact.failures === 0 ? 0 : Math.min(maxRedialMs, firstRedialMs * 2 ** (contact.failures - 1))
      if (contact.full && this.isFollowed(contact)) this.redialAt.delete(contact)
      else if (!this.redialAt.has(contact)) this.redialAt.set(contact, now + delayMs)
      return
    }
    const isFollowed = this.isFollowed(contact)
    const isDue = contact.visitedAt + revisitMs <= now
    const queue = isFollowed || !isDue ? undefined : this.lacksRecords(contact) ? this.toFetch : this.toCheck
    if (queue !== this.toFetch) this.toFetch.delete(contact)
    if (queue !== this.toCheck) this.toCheck.delete(contact)
    queue?.add(contact)
    if (!isFollowed && !isDue) this.nextRoundAt = Math.min(this.nextRoundAt, now + revisitMs / 4)
  }

  private dial(contact: Contact): void {
    this.redialAt.delete(contact)
    contact.state = 'dialling'
    this.step.effects.push({ type: 'dial', peer: contact.peer, via: contact.slots[0].via })
  }

  private endVisit(contact: Contact): void {
    const isSilent = contact.slots.some(({ sources }) =>
      sources.some(({ link, version }) => link.peer === contact.peer && version === 0),
    )
    const count = (this.silentVisits.get(contact) ?? 0) + 1
    if (isSilent) this.silentVisits.set(contact, count)
    else this.silentVisits.delete(contact)
    if (isSilent && count < MAX_SILENT_VISITS) contact.visitedAt = -NEVER
    this.visitEndsAt.delete(contact)
    this.lastsAt.set(contact, this.step.now + this.settings.timing.visitMs)
    this.release(contact)
  }

  private release(contact: Contact): void {
    if (contact.dialled || contact.state === 'dialling') this.step.effects.push({ type: 'release', peer: contact.peer })
    contact.dialled = false
  }

  private unschedule(contact: Contact): void {
    const schedules = [this.redialAt, this.visitEndsAt, this.lastsAt, this.toFetch, this.toCheck, this.silentVisits]
    for (const schedule of schedules) schedule.delete(contact)
    this.lasts(contact.peer)
  }
}
