// When a topic is solved, and when its fragment is drafted.
//
// One job runs at a time. Changes gather in `changes` until `solveAt`, and a job takes them all. A job also drafts once
// `draftAt` has come, if anyone follows this peer's fragment. After a job, others' changes wait for a rest in
// proportion to its cost, and this peer's own never do.
import type { RecordKind } from '../records/record.js'
import type { Context } from './context.js'
import { NEVER } from './events.js'
import type { Change, Draft, SolveJob } from './solver/job.js'

/** With records of this size a solve takes more than a few milliseconds. */
const LARGE_BYTES = 400_000
/** A fragment that has moved by this much is published at a quicker pace. */
const LARGE_MOVEMENT = 0.2
const QUICK_PACE = 0.25
/** The rest after a solve is some ten times as long as it takes. */
const BYTES_PER_MS_OF_REST = 4000
const MAX_REST_MS = 1000
/** A solve that is quick for its size has a shorter rest: this many times its length, but a share of the usual one at least. */
const REST_PER_SOLVE = 20
const MIN_REST_SHARE = 0.5
/** While many records are on their way, the rest is several times the last solve, up to a limit. */
const BUSY_REST_PER_SOLVE = 8
const MAX_BUSY_REST_MS = 5000

/** What the schedule needs to know of its topic. */
export interface Workload {
  readonly sizeBytes: number
  /** Many records are on their way, so a solve would be out of date at once. */
  readonly isCatchingUp: boolean
  readonly isDrafting: boolean
  /** The entries of the published fragment. */
  readonly fragmentSize: number
  /** All that a new solver must be told. */
  everything(): Iterable<Change>
}

export class SolveSchedule {
  /** Counts this peer's own changes. */
  ownVersion = 0
  /** The `ownVersion` that the last finished job had seen. */
  solvedOwnVersion = 0
  private readonly changes: Record<RecordKind, Map<string, Change>> = { statement: new Map(), fragment: new Map() }
  private isLarge = false
  private needsReset = true
  private hasOwnChange = false
  private solveAt = NEVER
  private draftAt = NEVER
  /** When newer versions of held fragments are next worth a draft. */
  private nextLookAt = -NEVER
  private publishedAt = -NEVER
  private solvedAt = -NEVER
  private solveMs = 0
  /** The last job began while records poured in, so the one after them needs no rest. */
  private wasCatchingUp = false
  private running: { isDraft: boolean; isUrgent: boolean; startedAt: number; ownVersion: number } | undefined

  constructor(
    private readonly context: Context,
    private readonly load: Workload,
  ) {}

  /** Whether the solver has seen everything that is held. */
  get solved(): boolean {
    return this.running === undefined && this.solveAt === NEVER
  }

  get settled(): boolean {
    return this.solved && this.draftDueAt === NEVER
  }

  tell(change: Change): void {
    // A new solver is told everything anyway.
    if (!this.needsReset) this.changes[change.kind].set(change.author, change)
    this.touch()
  }

  tellOwn(change: Change): void {
    this.ownVersion++
    this.hasOwnChange = true
    this.tell(change)
  }

  /** While a network settles, every trustee sends a new fragment each round. A draft for each would be thrown away. */
  tellNewerFragment(change: Change): void {
    const { now, timing } = this.context
    this.changes.fragment.set(change.author, change)
    const lookAt = Math.max(now + timing.solveDelayMs, this.nextLookAt)
    this.solveAt = Math.min(this.solveAt, lookAt, now + Math.max(timing.solveDelayMs, QUICK_PACE * this.publishGapMs))
    this.draftAt = Math.min(this.draftAt, lookAt)
  }

  /** This peer has published a fragment. Only the next draft needs it, so it starts no solve. */
  tellPublished(change: Change): void {
    this.publishedAt = this.context.now
    this.changes.fragment.set(change.author, change)
  }

  /** Something that the plan depends on has changed. */
  touch(): void {
    this.solveAt = Math.min(this.solveAt, this.context.now + this.context.timing.solveDelayMs)
    this.draftAt = Math.min(this.draftAt, Math.max(this.solveAt, this.publishedAt + QUICK_PACE * this.publishGapMs))
  }

  /** A first follower waits for a fragment. */
  draftNow(): void {
    this.hasOwnChange = true
    this.draftAt = this.context.now
  }

  /** @param isHurried For a query that will not wait. It drafts nothing, so that queries do not set the pace of publishing. */
  takeJob(isHurried: boolean): Pick<SolveJob, 'reset' | 'large' | 'changes' | 'draft'> | undefined {
    const { context, changes } = this
    const dueAt = Math.min(this.solveAt, this.draftDueAt)
    if (this.running || dueAt === NEVER) return undefined
    const restEndsAt = this.hasOwnChange ? -NEVER : this.solvedAt + this.restMs
    if (isHurried ? this.solveAt === NEVER : !context.isBatchDue(Math.max(dueAt, restEndsAt))) return undefined
    const draft = !isHurried && this.draftDueAt <= context.now
    this.running = { isDraft: draft, isUrgent: this.hasOwnChange, startedAt: context.now, ownVersion: this.ownVersion }
    this.solveAt = NEVER
    this.wasCatchingUp = this.load.isCatchingUp
    if (draft) this.draftAt = NEVER
    if (draft || !this.load.isDrafting) this.hasOwnChange = false
    if (!this.isLarge && this.load.sizeBytes > LARGE_BYTES) this.isLarge = this.needsReset = true
    const reset = this.needsReset
    const job = {
      reset,
      large: this.isLarge,
      changes: reset ? this.load.everything() : [...changes.statement.values(), ...changes.fragment.values()],
      draft,
    }
    this.needsReset = false
    changes.statement.clear()
    changes.fragment.clear()
    return job
  }

  /** Ends the running job. Returns whether its draft is to be published now; a small change waits for its turn. */
  finishJob(draft: Draft | undefined): boolean {
    const { now } = this.context
    const { isUrgent, isDraft, startedAt = now, ownVersion = this.solvedOwnVersion } = this.running ?? {}
    this.running = undefined
    this.solvedOwnVersion = ownVersion
    this.solvedAt = now
    this.solveMs = now - startedAt
    if (isDraft) this.nextLookAt = now + QUICK_PACE * this.publishGapMs
    if (draft === undefined) return false
    if (isUrgent || draft.movement >= LARGE_MOVEMENT) return true
    const turnAt = this.publishedAt + this.publishGapMs
    this.nextLookAt = turnAt <= now ? now + this.publishGapMs : turnAt
    if (turnAt <= now) return true
    this.draftAt = turnAt
    return false
  }

  get isDraftRunning(): boolean {
    return this.running?.isDraft === true
  }

  /** The next job starts a new solver. */
  resetSolver(delayMs: number): void {
    this.needsReset = true
    this.solveAt = this.draftAt = this.context.now + delayMs
  }

  private get restMs(): number {
    if (this.wasCatchingUp && !this.load.isCatchingUp) return 0
    const bySize = Math.min(Math.floor(this.load.sizeBytes / BYTES_PER_MS_OF_REST), MAX_REST_MS)
    const whileBusy = Math.min(BUSY_REST_PER_SOLVE * this.solveMs, MAX_BUSY_REST_MS)
    return this.load.isCatchingUp
      ? Math.max(bySize, whileBusy)
      : Math.min(bySize, Math.max(MIN_REST_SHARE * bySize, REST_PER_SOLVE * (this.solveMs || NEVER)))
  }

  private get draftDueAt(): number {
    return this.load.isDrafting ? this.draftAt : NEVER
  }

  /** Larger fragments cost more to send. Their size is much the same across a network, so peers keep one pace. */
  private get publishGapMs(): number {
    const { publishGapMs, publishGapPerEntryMs, maxPublishGapMs } = this.context.timing
    return Math.min(maxPublishGapMs, publishGapMs + publishGapPerEntryMs * this.load.fragmentSize)
  }
}
