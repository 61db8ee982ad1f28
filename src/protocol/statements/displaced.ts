// A statement is *displaced* when a newer one of its author, from another data folder, has not taken in its changes.
// Holders keep it, and hand it back along the way that the newer one came, until it reaches the author.
import { checkSignature } from '../../records/check.js'
import { compareVersions, keyText } from '../../records/record.js'
import { supersedes } from '../../records/stamps.js'
import type { Statement } from '../../records/statement.js'
import type { Context } from '../context.js'

/** All are guesses. */
export const DISPLACED_LIMITS = { perAuthor: 4, totalBytes: 16 * 1024 * 1024, sources: 4096 } as const
/** The id of a `Records` that answers no request. */
export const HANDED_BACK = 0

export class DisplacedStatements {
  /** By `keyText`, the least recently changed first. */
  private readonly kept = new Map<string, Statement[]>()
  private sizeBytes = 0
  /** The link that each of the latest changes came from, unless it is the first, which brings a newcomer nearly all. */
  private readonly sources = new Map<string, string>()
  private firstSource: string | undefined

  constructor(private readonly context: Context) {}

  /** A statement has come from a link, in place of `earlier`. */
  replace(statement: Statement, earlier: Statement | undefined, source: string | undefined): void {
    this.firstSource ??= source
    if (earlier === undefined && source === this.firstSource && this.sources.size + this.kept.size === 0) return
    const key = keyText(statement)
    this.sources.delete(key)
    if (source !== undefined && source !== this.firstSource) this.sources.set(key, source)
    if (this.sources.size > DISPLACED_LIMITS.sources) this.sources.delete(this.sources.keys().next().value as string)
    for (const kept of this.kept.get(key) ?? []) if (supersedes(statement, kept)) this.remove(kept)
    if (earlier && !supersedes(statement, earlier)) this.keep(earlier)
  }

  /**
   * A link has handed back a statement of an author of whom this peer holds `held`.
   * @throws RecordError
   */
  offer(statement: Statement, held: Statement): void {
    const isCovered = [held, ...(this.kept.get(keyText(held)) ?? [])].some((other) => supersedes(other, statement))
    if (isCovered || compareVersions(statement, held) >= 0) return
    checkSignature(statement)
    this.keep(statement)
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

  private keep(statement: Statement): void {
    this.context.effects.push({ type: 'displaced', statement, isKept: true })
    this.restore(statement)
    const source = this.sources.get(keyText(statement)) ?? this.firstSource
    const peer = this.context.links.has(statement.author) ? statement.author : source
    if (peer !== undefined) this.hand(peer, statement)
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
