// This peer's own statement in one topic: when to sign it, and what to do about others of the same key.
//
// It never replaces a statement whose changes its ratings have not taken in. It asks for a merge instead, which ends in
// new ratings. Once its key has moved it signs no more, and once that is retired it rates no one. Neither merges.
import { compareVersions } from '../records/record.js'
import type { OwnContent } from '../records/sign.js'
import { covers, type VersionVector, vectorOf } from '../records/stamps.js'
import type { Statement } from '../records/statement.js'
import { type Author, NO_RATINGS } from './author.js'
import type { Context } from './context.js'
import { NEVER } from './events.js'
import type { KeyState } from './keys/states.js'
import type { Replica } from './statements/replica.js'

const NO_CHANGES: VersionVector = new Map()

export class OwnStatement {
  /** Undefined while the topic is not followed. */
  private given: OwnContent | undefined
  private rated: Set<string> | undefined
  /** Whether a link has said that it holds the newest statement. */
  isDelivered = true
  /** When to sign next, and how long tallies that had moved waited the last time. */
  private publishAt = NEVER
  private tallyGapMs = 0
  private signedAt = -NEVER
  /** The statement that a merge has been asked for. */
  private merging: Statement | undefined

  constructor(
    private readonly context: Context,
    private readonly author: Author,
    private readonly replica: Replica,
    private readonly keyState: () => KeyState | undefined,
  ) {}

  get ratings(): OwnContent {
    return this.given ?? NO_RATINGS
  }

  get statement(): Statement | undefined {
    return this.replica.get(this.context.settings.id)
  }

  get settled(): boolean {
    return this.publishAt === NEVER
  }

  rates(subject: string): boolean {
    this.rated ??= new Set(this.ratings.subjects)
    return this.rated.has(subject)
  }

  setRatings(ratings: OwnContent, isTally: boolean): void {
    const { now, timing } = this.context
    this.given = ratings
    this.rated = undefined
    this.merging = undefined
    if (!isTally || this.hasFlippedSign()) this.publish()
    else if (this.publishAt === NEVER) {
      const keepsMoving = now - this.signedAt < 2 * Math.max(this.tallyGapMs, timing.firstTallyGapMs)
      this.tallyGapMs = keepsMoving
        ? Math.min(timing.maxTallyGapMs, Math.max(timing.firstTallyGapMs, 2 * this.tallyGapMs))
        : 0
      this.publishAt = this.signedAt + this.tallyGapMs
    }
  }

  /** Signs a statement, unless the last one says the same. */
  publish(): void {
    const { author, statement } = this
    const state = this.keyState()
    const ratings = state ? NO_RATINGS : this.ratings
    this.publishAt = NEVER
    if (state?.movedTo) return
    if (statement && !this.hasTakenIn(statement)) this.merge(statement)
    else if (!author.isCurrent(statement, ratings)) {
      this.signedAt = this.context.now
      this.isDelivered = this.given === undefined
      this.hold(author.statement(this.replica.topic, ratings, statement))
    }
  }

  flush(): void {
    for (const statement of this.replica.ofOwnKey.splice(0)) this.take(statement)
    if (this.context.isDue(this.publishAt)) this.publish()
  }

  /** A link has brought a statement of this key from another data folder, or from this one's later life. */
  private take(statement: Statement): void {
    const isNewer = compareVersions(statement, this.statement) > 0
    if (isNewer) {
      this.author.skipPast(statement.sequence)
      this.hold(statement)
      this.isDelivered = true
    }
    if (statement.withheld) this.context.effects.push({ type: 'was-private' })
    if (!this.hasTakenIn(statement)) this.merge(statement)
    else if (isNewer && (this.keyState() || !this.author.isCurrent(statement, this.ratings)))
      this.publishAt = Math.min(this.publishAt, this.author.turnToOvertake())
  }

  private hold(statement: Statement): void {
    this.replica.setOwn(statement)
    if (this.given) this.context.effects.push({ type: 'store', record: statement })
  }

  private hasTakenIn(statement: Statement): boolean {
    return this.keyState() !== undefined || covers(this.ratings.stamps?.vector ?? NO_CHANGES, vectorOf(statement))
  }

  private merge(statement: Statement): void {
    if (statement !== this.merging) this.context.effects.push({ type: 'merge', statement })
    this.merging = statement
  }

  /** Whether a subject that the published statement trusts is now distrusted, or the other way round. */
  private hasFlippedSign(): boolean {
    const { statement, ratings } = this
    if (statement === undefined) return true
    const trusted = new Map(statement.subjects.map((subject, i) => [subject, statement.trustsAt(i)]))
    return ratings.subjects.some((subject, i) => trusted.get(subject) === ratings.values[i] < 0)
  }
}
