import { type Delta, makeDelta } from '../../records/delta.js'
import { compareVersions, keyText, type Version } from '../../records/record.js'
import type { Statement } from '../../records/statement.js'
import type { Context } from '../context.js'
import type { DroppedAuthor } from '../events.js'
import { DisplacedStatements } from './displaced.js'

/** All are guesses. */
export const HISTORY_LIMITS = { versionsPerAuthor: 4, replacedBytes: 4 * 1024 * 1024, droppedAuthors: 65_536 } as const
/** Beyond this, keeping one would push out all the others. */
const MAX_REPLACED_STATEMENT_BYTES = HISTORY_LIMITS.replacedBytes / 2

interface Replaced {
  readonly base: Statement
  /** The last delta that was made from it. Most links ask for the same one. */
  made?: { readonly to: Statement; readonly delta: Delta | undefined }
}

/** What a peer remembers of statements that it no longer holds. */
export class History {
  /** The least recently changed author first. */
  private readonly replaced = new Map<string, Replaced[]>()
  private replacedBytes = 0
  private readonly dropped = new Map<string, DroppedAuthor>()

  readonly displaced: DisplacedStatements

  constructor(private readonly context: Context) {
    this.displaced = new DisplacedStatements(context)
  }

  /** Keeps a replaced statement for a while, so that those who still hold it can be sent a delta. */
  addReplaced(base: Statement): void {
    if (this.context.settings.sendsWhole || base.sizeBytes > MAX_REPLACED_STATEMENT_BYTES) return
    const key = keyText(base)
    const versions = [...this.takeReplaced(key), { base }].slice(-HISTORY_LIMITS.versionsPerAuthor)
    const sizeOfAll = (): number => versions.reduce((bytes, version) => bytes + version.base.sizeBytes, 0)
    while (sizeOfAll() > MAX_REPLACED_STATEMENT_BYTES) versions.shift()
    this.replaced.set(key, versions)
    this.replacedBytes += sizeOfAll()
    for (const oldest of this.replaced.keys()) {
      if (this.replacedBytes <= HISTORY_LIMITS.replacedBytes) break
      this.takeReplaced(oldest)
    }
  }

  deltaTo(statement: Statement, from: Version): Delta | undefined {
    const replaced = this.replaced.get(keyText(statement))?.find(({ base }) => compareVersions(base, from) === 0)
    if (replaced === undefined) return undefined
    if (replaced.made?.to !== statement) replaced.made = { to: statement, delta: makeDelta(replaced.base, statement) }
    return replaced.made.delta
  }

  /** Remembers the sequence number of a statement that is let go, so that no older one can take its place. */
  addDropped({ topic, author, sequence }: DroppedAuthor, isStored = false): void {
    const dropped = { topic, author, sequence }
    this.dropped.delete(author + topic)
    this.dropped.set(author + topic, dropped)
    if (!isStored) this.context.effects.push({ type: 'dropped', dropped })
    for (const oldest of this.dropped.values()) {
      if (this.dropped.size <= HISTORY_LIMITS.droppedAuthors) break
      this.removeDropped(oldest)
    }
  }

  /** Whether a newer statement than this was once held. */
  isWithdrawn({ topic, author, sequence }: Statement): boolean {
    return this.dropped.size > 0 && sequence < (this.dropped.get(author + topic)?.sequence ?? 0)
  }

  removeDropped({ topic, author }: Omit<DroppedAuthor, 'sequence'>): void {
    if (this.dropped.size === 0 || !this.dropped.delete(author + topic)) return
    this.context.effects.push({ type: 'dropped', dropped: { topic, author, sequence: 0 } })
  }

  repack(): void {
    for (const versions of this.replaced.values()) for (const { base } of versions) base.repack()
  }

  private takeReplaced(key: string): Replaced[] {
    const versions = this.replaced.get(key) ?? []
    this.replaced.delete(key)
    for (const { base } of versions) this.replacedBytes -= base.sizeBytes
    return versions
  }
}
