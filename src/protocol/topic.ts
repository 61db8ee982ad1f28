import type { Fragment, RecordKind, SignedRecord, Statement, StatementContent } from '../records/record.js'
import { NO_RATINGS } from './author.js'
import { NEVER, type Step } from './events.js'
import { EvictionBackoff } from './eviction-backoff.js'
import type { ProtocolSettings } from './settings.js'
import type { Change, Draft, SolveJob } from './solver/job.js'
import { isUsable, type WantListEntry } from './want-list-entry.js'

/** A rating costs a solve about this many times what a fragment's entry does, since it is visited in every sweep. */
const RATING_COST = 20
/** Above this a solve takes more than a few milliseconds. */
const LARGE_COST = 400_000
/** A fragment that has moved by this much is published at a quicker pace. */
const LARGE_MOVEMENT = 0.2
const QUICK_PACE = 0.25
/** After a solve, others' changes wait for the next in proportion to its cost: some ten times as long as it takes. */
const COST_PER_MS_OF_REST = 2000
const MAX_COST_REST_MS = 1000
/** With so many records on their way, a solve is followed by a rest of several times its length, up to a limit. */
const MANY_PENDING = 256
const REST_PER_SOLVE = 8
const MAX_REST_MS = 5000

function costOf(record: SignedRecord | undefined): number {
  return record === undefined ? 0 : (1 + record.subjects.length) * (record.kind === 'statement' ? RATING_COST : 1)
}

/** A followed topic: its records, what its solver has yet to be told, and when to solve and publish next. */
export class Topic {
  readonly slots: Record<RecordKind, Map<string, WantListEntry>> = { statement: new Map(), fragment: new Map() }
  ratings: StatementContent = NO_RATINGS
  statement: Statement | undefined
  fragment: Fragment | undefined
  links: readonly string[] = []
  /** When each hold ends. */
  readonly heldStatements = new Map<string, number>()
  readonly extraRoots = new Map<string, number>()
  readonly evictionBackoff = new EvictionBackoff()

  private readonly changes: Record<RecordKind, Map<string, Change>> = { statement: new Map(), fragment: new Map() }
  private readonly pending = new Set<WantListEntry>()
  /** Pending slots that are worth delaying a fragment for. */
  private readonly expected = new Set<WantListEntry>()
  private expectingSince = 0
  private cost = 0
  private large = false
  private needsReset = true
  private needsPlan = true
  private solveAt = NEVER
  private draftAt = NEVER
  private publishedAt = -NEVER
  private draftedAt = -NEVER
  /** When newer versions of held fragments are next worth a draft. */
  private nextLookAt = -NEVER
  private busyUntil = -NEVER
  private solvedAt = -NEVER
  private solveMs = 0
  private ownChange = false
  private running: { draft: boolean; urgent: boolean; startedAt: number } | undefined

  constructor(
    readonly name: string,
    private readonly step: Step,
    private readonly settings: ProtocolSettings,
  ) {}

  get wakeAt(): number {
    if (this.running) return NEVER
    return Math.max(Math.min(this.solveAt, this.draftDueAt), this.ownChange ? -NEVER : this.solvedAt + this.restMs)
  }

  /** Whether a solve now would be out of date at once, and would only take time from reading what arrives. */
  get catchingUp(): boolean {
    return this.pending.size >= MANY_PENDING && !this.ownChange
  }

  /** Whether the solver has seen everything that is known. */
  get solved(): boolean {
    return this.running === undefined && this.solveAt === NEVER
  }

  get fetching(): boolean {
    return this.pending.size > 0
  }

  get settled(): boolean {
    return this.solved && !this.fetching && this.draftAt === NEVER
  }

  setRatings(ratings: StatementContent): void {
    this.cost += RATING_COST * (ratings.subjects.length - this.ratings.subjects.length)
    this.ratings = ratings
    this.ownChange = true
    this.evictionBackoff.reset()
    this.tell({ kind: 'statement', author: this.settings.id, availability: 'live', content: ratings })
  }

  setFragment(fragment: Fragment): void {
    this.fragment = fragment
    this.publishedAt = this.step.now
    // Only the next draft needs this, so it starts no solve.
    const change = { kind: 'fragment', author: this.settings.id, availability: 'live', content: fragment } as const
    this.changes.fragment.set(change.author, change)
  }

  noteSlot(slot: WantListEntry, earlier: SignedRecord | undefined): void {
    const { kind, author, availability, record } = slot
    this.cost += costOf(record) - costOf(earlier)
    if (availability === 'pending') this.pending.add(slot)
    else this.pending.delete(slot)
    const unsent = this.changes[kind].get(author)
    const content = record === earlier && unsent?.availability ? unsent.content : this.contentOf(record)
    const isKnown = record === earlier && unsent === undefined
    const change = { kind, author, availability, content: isKnown ? undefined : content }
    const isRipple = kind === 'fragment' && availability === 'live' && record && earlier && record !== earlier
    if (isRipple) this.ripple(change)
    else this.tell(change)
  }

  expect(slot: WantListEntry, isExpected: boolean): void {
    if (isExpected && this.expected.size === 0) this.expectingSince = this.step.now
    if (isExpected) this.expected.add(slot)
    else this.expected.delete(slot)
  }

  removeSlot(slot: WantListEntry): void {
    this.slots[slot.kind].delete(slot.author)
    this.pending.delete(slot)
    this.expected.delete(slot)
    this.cost -= costOf(slot.record)
    this.tell({ kind: slot.kind, author: slot.author })
  }

  /** Something that the plan depends on has changed. */
  touch(): void {
    const { now } = this.step
    this.needsPlan = true
    this.solveAt = Math.min(this.solveAt, now + this.settings.timing.solveDelayMs)
    this.draftAt = Math.min(this.draftAt, Math.max(this.solveAt, this.publishedAt + QUICK_PACE * this.publishGapMs))
  }

  /** However often this is called, a draft waits no longer than the grace. */
  postpone(forMs: number): void {
    this.busyUntil = Math.min(this.step.now + forMs, this.draftedAt + this.settings.timing.graceMs)
  }

  /** The job that is due now, if any. */
  takeJob(): SolveJob | undefined {
    const { now } = this.step
    return this.wakeAt > now ? undefined : this.startJob(this.draftDueAt <= now)
  }

  /** A job for a query that will not wait. It drafts nothing, so that queries do not set the pace of publishing. */
  takeHurriedJob(): SolveJob | undefined {
    return this.running || this.solveAt === NEVER ? undefined : this.startJob(false)
  }

  private startJob(draft: boolean): SolveJob {
    const { now } = this.step
    this.running = { draft, urgent: draft && this.ownChange, startedAt: now }
    this.solveAt = NEVER
    if (draft) {
      this.draftAt = NEVER
      this.ownChange = false
      this.draftedAt = this.expectingSince = now
    }
    if (!this.large && this.cost > LARGE_COST) this.large = this.needsReset = true
    const reset = this.needsReset
    const changes = reset ? this.everything() : [...this.changes.statement.values(), ...this.changes.fragment.values()]
    const ripplesOnly = !(reset || draft || this.needsPlan)
    this.needsReset = this.needsPlan = false
    this.changes.statement.clear()
    this.changes.fragment.clear()
    return {
      topic: this.name,
      reset,
      large: this.large,
      changes,
      extraRoots: [...this.extraRoots.keys()],
      draft,
      ripplesOnly,
    }
  }

  /** Ends the running job. Returns whether its draft is to be published now; a small change waits for its turn. */
  finishJob(draft: Draft | undefined): boolean {
    const { now } = this.step
    const { urgent, draft: wasDraft, startedAt = now } = this.running ?? {}
    this.running = undefined
    this.solvedAt = now
    this.solveMs = now - startedAt
    if (wasDraft) this.nextLookAt = now + QUICK_PACE * this.publishGapMs
    if (draft === undefined) return false
    if (urgent || draft.movement >= LARGE_MOVEMENT) return true
    const turnAt = this.publishedAt + this.publishGapMs
    this.nextLookAt = turnAt <= now ? now + this.publishGapMs : turnAt
    if (turnAt <= now) return true
    this.draftAt = turnAt
    return false
  }

  /** The next job starts a new solver. */
  resetSolver(delayMs: number): void {
    this.needsReset = true
    this.solveAt = this.draftAt = this.step.now + delayMs
  }

  private get restMs(): number {
    const byCost = Math.min(Math.floor(this.cost / COST_PER_MS_OF_REST), MAX_COST_REST_MS)
    return this.catchingUp ? Math.max(byCost, Math.min(REST_PER_SOLVE * this.solveMs, MAX_REST_MS)) : byCost
  }

  private get draftDueAt(): number {
    const { graceMs, shortGraceMs } = this.settings.timing
    const graceEndsAt =
      this.expected.size > 0 ? this.expectingSince + (this.ownChange ? shortGraceMs : graceMs) : -NEVER
    return Math.max(this.draftAt, graceEndsAt, this.ownChange ? -NEVER : this.busyUntil)
  }

  /** Larger fragments cost more to send. Their size is much the same across a network, so peers keep one pace. */
  private get publishGapMs(): number {
    const { publishGapMs, publishGapPerEntryMs, maxPublishGapMs } = this.settings.timing
    return Math.min(maxPublishGapMs, publishGapMs + publishGapPerEntryMs * (this.fragment?.subjects.length ?? 0))
  }

  private tell(change: Change): void {
    this.changes[change.kind].set(change.author, change)
    this.touch()
  }

  /** While a network settles, every trustee sends a new version each round. A draft for each would be thrown away. */
  private ripple(change: Change): void {
    const { now } = this.step
    this.changes.fragment.set(change.author, change)
    const lookAt = Math.max(now + this.settings.timing.solveDelayMs, this.nextLookAt)
    const soon = now + Math.max(this.settings.timing.solveDelayMs, QUICK_PACE * this.publishGapMs)
    this.solveAt = Math.min(this.solveAt, lookAt, soon)
    this.draftAt = Math.min(this.draftAt, lookAt)
  }

  private contentOf(record: SignedRecord | undefined): SignedRecord | null {
    return record && isUsable(record, this.settings) ? record : null
  }

  private everything(): Change[] {
    const author = this.settings.id
    const changes: Change[] = [
      { kind: 'statement', author, availability: 'live', content: this.ratings },
      { kind: 'fragment', author, availability: 'live', content: this.fragment ?? null },
    ]
    for (const slots of [this.slots.statement, this.slots.fragment]) {
      for (const { kind, author, availability, record } of slots.values()) {
        changes.push({ kind, author, availability, content: this.contentOf(record) })
      }
    }
    return changes
  }
}
