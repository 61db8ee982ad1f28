import { quote, TrustmeshError } from '../errors.js'
import { toRatingValue } from '../graph/rating.js'
import { addRatings } from '../graph/rating-sum.js'
import { toAuthor, toSubject } from '../graph/subject.js'
import { SerialQueue } from '../util/serial-queue.js'
import type { Directory } from './protocol/directory.js'
import { eachName, textOf } from './protocol/names.js'
import type { Batch } from './protocol/ratings.js'
import type { FederationStore } from './store.js'

export interface AuthoredRating {
  author: string
  subject: string
  value: number
}

export interface ImportPart {
  /** From the reply to the first part. */
  id?: string
  batch: Batch
  isLast: boolean
}

export interface ImportReply {
  id: string
  /** The rows so far. */
  read: number
  /** These two come with the last part. */
  changed?: number
  repeats?: number
}

export interface RatingsRequest {
  author?: string
  /** Only the ratings whose authors belong to this member. */
  member?: string
  /** The `next` of the page before. */
  cursor?: number
}

interface Upload {
  parts: number
  read: number
  touchedAt: number
}

const UPLOAD_IDLE_MS = 15 * 60_000
/** A page ends with the first author that takes it past this. */
const PAGE_ROWS = 20_000

/** The ratings that a member holds for its authors: reading them, and changing them one change at a time. */
export class MemberRatings {
  private readonly uploads = new Map<string, Upload>()
  private readonly turns = new SerialQueue()

  constructor(
    private readonly store: FederationStore,
    private readonly directory: Directory,
    private readonly listener: { changed(): void; failed(error: unknown): void },
  ) {}

  /** A value of 0 removes the rating. */
  rate(given: AuthoredRating & { add?: boolean }): Promise<AuthoredRating & { changed: boolean }> {
    return this.inTurn(async () => {
      const [author, subject] = [toAuthor(given.author), toSubject(given.subject)]
      const owner = this.directory.ownership.of(author)
      if (owner !== this.directory.self) throw this.misplaced(`The author ${quote(author)}`, owner)
      const before = this.store.ratings.get(author, subject)
      const value = toRatingValue(addRatings(given.add ? before : 0, toRatingValue(given.value)))
      const changed = (value || undefined) !== before
      if (changed) {
        await this.store.set(author, subject, value || undefined)
        this.listener.changed()
      }
      return { author, subject, value, changed }
    })
  }

  /** A part that is refused ends its import, and nothing of that is kept. */
  import({ id: given, batch, isLast }: ImportPart): Promise<ImportReply> {
    return this.inTurn(async () => {
      const now = Date.now()
      for (const [id, { touchedAt }] of this.uploads) if (now - touchedAt > UPLOAD_IDLE_MS) await this.drop(id)
      const id = given ?? this.store.newImport()
      const upload = given === undefined ? { parts: 0, read: 0 } : this.uploads.get(id)
      if (!upload) {
        const message = `There is no open import ${quote(id)}: it has ended, or the daemon has restarted. Begin again.`
        throw new TrustmeshError('NOT_FOUND', message)
      }
      const [parts, read] = [upload.parts + 1, upload.read + batch.values.length]
      this.uploads.set(id, { parts, read, touchedAt: now })
      try {
        this.checkAuthors(batch, upload.read)
        await this.store.stage(id, upload.parts, batch)
        if (!isLast) return { id, read }
        const merged = await this.store.commit(id, parts)
        this.uploads.delete(id)
        if (merged.changed > 0) this.listener.changed()
        return { id, read, ...merged }
      } catch (error) {
        // A write that failed may still have reached the log. The next start finds out, and clears up.
        if (error instanceof TrustmeshError && error.code === 'STORE_FAILED') this.uploads.delete(id)
        else await this.drop(id)
        throw error
      }
    })
  }

  abandon(id: string): Promise<boolean> {
    return this.inTurn(() => this.drop(id))
  }

  /** Removes the ratings whose authors belong to other members, and returns how many. */
  prune(): Promise<number> {
    return this.inTurn(async () => {
      const { ratings } = this.store
      const rows = ratings.without((author) => this.directory.ownerOf(author) !== this.directory.self)
      const removed = ratings.size - rows.targets.length
      if (removed === 0) return 0
      await this.store.replace(rows)
      this.listener.changed()
      return removed
    })
  }

  list({ author, member, cursor = 0 }: RatingsRequest): { ratings: AuthoredRating[]; next?: number } {
    const { names, ownership } = this.directory
    const owner = member === undefined ? undefined : ownership.members.indexOf(member)
    if (owner === -1) {
      const message = `There is no member ${quote(member)}. Choose from: ${ownership.members.join(', ')}`
      throw new TrustmeshError('NOT_FOUND', message)
    }
    const { offsets, targets, values } = this.store.ratings.rows()
    const only = author === undefined ? undefined : names.find(toAuthor(author))
    const end = Math.min(offsets.length - 1, only === undefined ? Number.POSITIVE_INFINITY : only + 1)
    const ratings: AuthoredRating[] = []
    for (let row = Math.max(only ?? cursor, 0); row < end; row++) {
      if (ratings.length >= PAGE_ROWS) return { ratings, next: row }
      if (offsets[row] === offsets[row + 1] || (owner !== undefined && this.directory.ownerOf(row) !== owner)) continue
      const name = names.text(row)
      for (let k = offsets[row]; k < offsets[row + 1]; k++) {
        ratings.push({ author: name, subject: names.text(targets[k]), value: values[k] })
      }
    }
    return { ratings }
  }

  private inTurn<Result>(change: () => Promise<Result>): Promise<Result> {
    const result = this.turns.take(change)
    this.turns.take(() => result.then(() => this.store.compactIfDue().catch(this.listener.failed))).catch(() => {})
    return result
  }

  private async drop(id: string): Promise<boolean> {
    const wasOpen = this.uploads.delete(id)
    if (wasOpen) await this.store.discard(id)
    return wasOpen
  }

  private checkAuthors({ names }: Batch, rowsBefore: number): void {
    eachName(names, (start, end, index) => {
      if (index % 2 === 1) return
      const owner = this.directory.ownership.ofBytes(names, start, end)
      if (owner === this.directory.self) return
      throw this.misplaced(
        `In row ${rowsBefore + index / 2 + 1}, the author ${quote(textOf(names, start, end))}`,
        owner,
      )
    })
  }

  private misplaced(author: string, owner: number): TrustmeshError {
    const { ownership, self } = this.directory
    const message = `${author} belongs to the member ${ownership.members[owner]}, and this is ${ownership.members[self]}`
    return new TrustmeshError('INVALID_INPUT', message)
  }
}
