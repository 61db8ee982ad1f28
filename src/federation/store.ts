import { messageOf, TrustmeshError } from '../errors.js'
import type { Rows } from '../graph/graph.js'
import { decodeFloats, encodeFloats } from '../records/arrays.js'
import { type Database, getJson, parseJson, putJson, storeError, type Write, write } from '../store/database.js'
import { checkNotLost, markMade } from '../store/integrity/damage.js'
import { openDatabase } from '../store/open.node.js'
import { type Batch, type Merged, type Numbered, RatingTable } from './protocol/ratings.js'

// A federation has a database of its own. These are its keys, which FORMAT_VERSION covers too:
/** A JSON number. */
const EPOCH_KEY = 'epoch'
/** `log/ORDER`: a JSON `Change`. The ratings are what the changes give, in order. */
const LOG = 'log/'
/** `rows/IMPORT/PART`: a count in 4 bytes, that many float64, then packed names. It counts once the log names it. */
const ROWS = 'rows/'
/** `held/MEMBER/NUMBER`: a frame from that member. */
const HELD = 'held/'

type Change =
  | { author: string; subject: string; value?: number }
  /** A snapshot replaces all that is before it. */
  | { import: string; parts: number; isSnapshot?: boolean }

/** The log is rewritten once it is this much longer than twice the ratings. */
const LOG_SLACK_ROWS = 50_000
/** Or once it has this many imports, since replaying each is a pass over all the ratings. */
const MAX_LOGGED_IMPORTS = 16
const ENCODINGS = { keyEncoding: 'utf8', valueEncoding: 'view' }

const numbered = (prefix: string, number: number): string => prefix + String(number).padStart(12, '0')
/** `0` is the character after the slash. */
const under = (prefix: string): { gte: string; lt: string } => ({ gte: prefix, lt: `${prefix.slice(0, -1)}0` })

function encodeBatch({ names, values }: Batch): Uint8Array {
  const count = Buffer.alloc(4)
  count.writeUInt32LE(values.length)
  return Buffer.concat([count, encodeFloats(values), names])
}

function decodeBatch(bytes: Uint8Array): Batch {
  const count = new DataView(bytes.buffer, bytes.byteOffset).getUint32(0, true)
  const values = decodeFloats(bytes.subarray(4, 4 + 8 * count), count, true) as Float64Array
  return { values, names: bytes.subarray(4 + 8 * count) }
}

/** A member's ratings, on disk and in `ratings`, and what it holds from the others. Changes must come one at a time. */
export class FederationStore {
  readonly ratings = new RatingTable()
  private nextChange = 0
  private loggedRows = 0
  private loggedImports = 0
  private imports = 0
  private epoch = 0

  private constructor(private readonly database: Database) {}

  /** Also claims an epoch that is at least `now`, and higher than any before. */
  static async open(path: string, now: number): Promise<{ store: FederationStore; epoch: number }> {
    await checkNotLost(path)
    const store = new FederationStore(await openDatabase(path))
    try {
      await store.load()
      store.epoch = Math.max(Number((await getJson(store.database, EPOCH_KEY)) ?? 0) + 1, now)
      await write(store.database, [putJson(EPOCH_KEY, store.epoch)], true)
      await markMade(path)
      return { store, epoch: store.epoch }
    } catch (error) {
      await store.close()
      throw storeError(`read the federation's store in ${path}, which may be damaged`, error)
    }
  }

  close(): Promise<void> {
    return this.database.close()
  }

  /** With no value, removes the rating. */
  async set(author: string, subject: string, value: number | undefined): Promise<void> {
    await this.log({ author, subject, value }, 1)
    this.ratings.set(author, subject, value)
  }

  newImport(): string {
    return `${this.epoch}-${this.imports++}`
  }

  /** Parts are numbered from 0. They have no effect before `commit`. */
  stage(id: string, part: number, batch: Batch): Promise<void> {
    // A later sync would not cover a log file that LevelDB has left behind.
    return write(
      this.database,
      [{ type: 'put', key: numbered(`${ROWS}${id}/`, part), value: encodeBatch(batch) }],
      true,
    )
  }

  /** One write decides whether the whole import has happened. */
  async commit(id: string, parts: number): Promise<Omit<Merged, 'rows'>> {
    const { rows, changed, repeats, count } = await this.merge(id, parts)
    if (changed === 0) await this.discard(id)
    else {
      await this.log({ import: id, parts }, count)
      this.loggedImports++
      this.ratings.adopt(rows)
    }
    return { changed, repeats }
  }

  discard(id: string): Promise<void> {
    return this.database.clear(under(`${ROWS}${id}/`))
  }

  /** Makes these the only ratings. */
  async replace(rows: Rows): Promise<void> {
    const id = this.newImport()
    let parts = 0
    for (const batch of this.ratings.batches(rows)) await this.stage(id, parts++, batch)
    const key = numbered(LOG, this.nextChange)
    await this.log({ import: id, parts, isSnapshot: true }, 0)
    this.ratings.adopt(rows)
    this.loggedRows = rows.targets.length
    this.loggedImports = 1
    for (const change of (await this.changes()).filter(([earlier]) => earlier < key)) {
      if ('import' in change[1]) await this.discard(change[1].import)
    }
    await this.database.clear({ gte: LOG, lt: key })
  }

  async compactIfDue(): Promise<void> {
    const isLong = this.loggedRows > 2 * this.ratings.size + LOG_SLACK_ROWS
    if (isLong || this.loggedImports > MAX_LOGGED_IMPORTS) await this.replace(this.ratings.rows())
  }

  /** Not synced: the other member sends it all again if it is lost. */
  async saveHeld(member: string, frames: readonly Uint8Array[]): Promise<void> {
    const prefix = `${HELD}${member}/`
    const old = await this.database.keys<string>({ ...under(prefix), keyEncoding: 'utf8' }).all()
    const puts = frames.map((value, index): Write => ({ type: 'put', key: numbered(prefix, index), value }))
    await write(
      this.database,
      [...old.slice(frames.length).map((key): Write => ({ type: 'del', key })), ...puts],
      false,
    )
  }

  held(member: string): Promise<Uint8Array[]> {
    return this.database.values<string, Uint8Array>({ ...under(`${HELD}${member}/`), ...ENCODINGS }).all()
  }

  private async log(change: Change, rows: number): Promise<void> {
    await write(this.database, [putJson(numbered(LOG, this.nextChange++), change)], true)
    this.loggedRows += rows
  }

  private async changes(): Promise<[string, Change][]> {
    const entries = await this.database.iterator<string, Uint8Array>({ ...under(LOG), ...ENCODINGS }).all()
    return entries.map(([key, value]) => [key, parseJson(value) as Change])
  }

  private async merge(id: string, parts: number): Promise<Merged & { count: number }> {
    const batches: Numbered[] = []
    try {
      const options = { ...under(`${ROWS}${id}/`), ...ENCODINGS }
      for await (const bytes of this.database.values<string, Uint8Array>(options)) {
        batches.push(this.ratings.number(decodeBatch(bytes)))
      }
      if (batches.length !== parts) throw new Error(`it has ${batches.length} of its ${parts} parts`)
    } catch (cause) {
      throw new TrustmeshError('STORE_FAILED', `Could not read an import from the store: ${messageOf(cause)}`, {
        cause,
      })
    }
    const count = batches.reduce((sum, { values }) => sum + values.length, 0)
    return { ...this.ratings.merge(batches), count }
  }

  private async load(): Promise<void> {
    const changes = await this.changes()
    this.nextChange = changes.length > 0 ? Number(changes[changes.length - 1][0].slice(LOG.length)) + 1 : 0
    const snapshot = changes.findLastIndex(([, change]) => 'import' in change && change.isSnapshot)
    const used = new Set<string>()
    for (const [, change] of changes.slice(Math.max(snapshot, 0))) {
      if ('import' in change) {
        const { rows, count } = await this.merge(change.import, change.parts)
        this.ratings.adopt(rows)
        this.loggedRows += count
        used.add(change.import)
      } else {
        this.ratings.set(change.author, change.subject, change.value)
        this.loggedRows++
      }
    }
    this.loggedImports = used.size
    // What is left belongs to imports that were cut short.
    const keys = await this.database.keys<string>({ ...under(ROWS), keyEncoding: 'utf8' }).all()
    for (const id of new Set(keys.map((key) => key.split('/')[1]))) if (!used.has(id)) await this.discard(id)
  }
}
