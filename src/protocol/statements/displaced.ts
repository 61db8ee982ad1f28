// A statement is *displaced* when a newer one of its author, from another data folder, has not taken in its changes.
// A holder keeps it, and hands it to the link that the newer one came from. A holder that never had it passes it on to
// all its other links, since the way that the newer one came may be gone by then. Any of them hands it to the author.
import { checkSignature } from '../../records/check.js'
import { compareVersions, keyText } from '../../records/record.js'
import { supersedes } from '../../records/stamps.js'
import type { Statement } from '../../records/statement.js'
import type { Context } from '../context.js'
import { NEVER } from '../events.js'

/** All are guesses. */
export const DISPLACED_LIMITS = { perAuthor: 4, totalBytes: 16 * 1024 * 1024, refillMs: 3600_000 } as const
/** The id of a `Records` that answers no request. */
export const HANDED_BACK = 0

export class DisplacedStatements {
  /** By `keyText`, the least recently changed first. */
  private readonly kept = new Map<string, Statement[]>()
  private sizeBytes = 0
  /** Each statement that is taken from a link puts this off. None is taken while it lies a whole `refillMs` ahead. */
  private offerAt = -NEVER

  constructor(private readonly context: Context) {}

  /** A statement has come from a link, in place of `earlier`. */
  replace(statement: Statement, earlier: Statement | undefined, source: string | undefined): void {
    if (this.kept.size > 0) this.removeCoveredBy(statement)
    if (earlier && !supersedes(statement, earlier)) this.keep(earlier, source === undefined ? [] : [source])
  }

  /**
   * A link has handed back a statement of an author of whom this peer holds `held`. It pushes out none of that author's
   * that it does not cover, and all such have a quota. Otherwise statements could go round a circle of links for ever.
   * @throws RecordError
   */
  offer(statement: Statement, held: Statement, sender: string): void {
    const { now, links } = this.context
    const { perAuthor, totalBytes, refillMs } = DISPLACED_LIMITS
    const kept = this.kept.get(keyText(held)) ?? []
    // A withheld one has nothing to merge, and would cover all the others.
    if (statement.withheld || compareVersions(statement, held) >= 0) return
    if ([held, ...kept].some((other) => supersedes(other, statement))) return
    const offerAt = Math.max(this.offerAt, now) + (refillMs * statement.sizeBytes) / totalBytes
    if (offerAt > now + refillMs || kept.filter((other) => !supersedes(statement, other)).length >= perAuthor) return
    checkSignature(statement)
    this.offerAt = offerAt
    this.removeCoveredBy(statement)
    this.keep(
      statement,
      [...links.keys()].filter((peer) => peer !== sender),
    )
  }

  linkUp(peer: string): void {
    for (const statements of this.kept.values())
      for (const statement of statements) if (statement.author === peer) this.hand(peer, statement)
  }

  /** Takes in a statement, without a word to the store or to a link. */
  restore(statement: Statement): void {
    const key = keyText(statement)
    const statements = [...(this.kept.get(key) ?? []), statement]
    this.kept.delete(key)
    this.kept.set(key, statements)
    this.sizeBytes += statement.sizeBytes
    // It may stay for good, and must not hold on to the page that it shares with replaced statements.
    statement.detach()
    if (statements.length > DISPLACED_LIMITS.perAuthor) this.remove(statements[0])
    for (const [oldest] of this.kept.values()) {
      if (this.sizeBytes <= DISPLACED_LIMITS.totalBytes) break
      this.remove(oldest)
    }
  }

  /** @param peers Whom to hand it to, unless there is a link to its author. */
  private keep(statement: Statement, peers: readonly string[]): void {
    const { author } = statement
    this.context.effects.push({ type: 'displaced', statement, isKept: true })
    this.restore(statement)
    for (const peer of this.context.links.has(author) ? [author] : peers) this.hand(peer, statement)
  }

  private removeCoveredBy(statement: Statement): void {
    for (const kept of this.kept.get(keyText(statement)) ?? []) if (supersedes(statement, kept)) this.remove(kept)
  }

  private hand(peer: string, statement: Statement): void {
    const { topic, kind } = statement
    this.context.send(peer, { type: 'records', id: HANDED_BACK, topic, kind, records: [statement], isLast: true })
  }

  private remove(statement: Statement): void {
    const key = keyText(statement)
    const rest = this.kept.get(key)?.filter((other) => other !== statement) ?? []
    if (rest.length > 0) this.kept.set(key, rest)
    else this.kept.delete(key)
    this.sizeBytes -= statement.sizeBytes
    this.context.effects.push({ type: 'displaced', statement, isKept: false })
  }
}
