import type { ImportReply } from '../../federation/member-ratings.js'
import type { ReadOptions, Source } from '../../formats/options.js'
import { FROM, type Row, TO } from '../../formats/row.js'
import { RatingScale } from '../../formats/scale.js'
import { scanPieces } from '../../formats/scan.js'
import { EDGES } from '../../formats/schemas.js'
import { toAuthor, toSubject } from '../../graph/subject.js'
import { callDaemon } from '../client.js'

/** The rows in one request: few enough not to stall the daemon, and to fit in a body even with the longest ids. */
const PART_ROWS = 10_000

export type AddRating = (author: string, subject: string, value: number, line: number) => void

/** Gives `add` each rating of a file, and pauses after each piece. It holds nothing, so a file can be of any size. */
export async function* scanRatings(source: Source, options: ReadOptions, add: AddRating): AsyncGenerator<void, void> {
  const scale = new RatingScale(options)
  yield* scanPieces(source, EDGES, options, (row: Row) => {
    const from = toAuthor(row.text(FROM))
    // An id alone on a line is stored as a self-rating of 0, which keeps it in the graph.
    if (!row.has(TO)) return add(from, from, 0, row.line)
    const to = toSubject(row.text(TO))
    const value = scale.ratingOf(row.value())
    add(from, to, value, row.line)
    if (row.isMutual && from !== to) add(to, from, value, row.line)
  })
  scale.noticeStars(source)
}

/** Sends one import, in parts, to the member that runs on a data folder. */
export class Upload {
  private id: string | undefined
  private readonly authors: string[] = []
  private readonly subjects: string[] = []
  private readonly values: number[] = []
  private sending: Promise<unknown> = Promise.resolve()

  constructor(private readonly dir: string) {}

  add(author: string, subject: string, value: number): void {
    this.authors.push(author)
    this.subjects.push(subject)
    this.values.push(value)
  }

  /** Sends the parts that are full. The last of them travels while the caller reads on. */
  async flush(): Promise<void> {
    while (this.values.length > PART_ROWS) {
      await this.sending
      this.sending = this.send(true)
      this.sending.catch(() => {})
    }
  }

  async commit(): Promise<ImportReply> {
    await this.flush()
    await this.sending
    return this.send(false)
  }

  /** The member also drops an open import when it restarts, so a failure here loses nothing. */
  async abandon(): Promise<void> {
    await this.sending.catch(() => {})
    const { id } = this
    if (id !== undefined) await callDaemon(this.dir, 'DELETE /v1/federation/import', { query: { id } }).catch(() => {})
  }

  private async send(more: boolean): Promise<ImportReply> {
    const body = {
      id: this.id,
      more,
      authors: this.authors.splice(0, PART_ROWS),
      subjects: this.subjects.splice(0, PART_ROWS),
      values: this.values.splice(0, PART_ROWS),
    }
    const reply = await callDaemon(this.dir, 'POST /v1/federation/import', { body })
    this.id = reply.id
    return reply
  }
}
