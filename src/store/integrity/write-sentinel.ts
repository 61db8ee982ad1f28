import { constants, type FileHandle, open, readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { messageOf, printable, TrustmeshError } from '../../errors.js'
import { SerialQueue } from '../../util/serial-queue.js'
import type { Database, Write } from '../types.js'
import { acceptLoss, damaged, SENTINEL_FILE } from './damage.js'

/** The start of a marker's key. Markers describe one folder's history, so a backup leaves them out. */
export const MARKER_PREFIX = 'seal/'
const MARKERS = { gte: MARKER_PREFIX, lt: 'seal0' }
/** A count of fixed width is rewritten in place, which needs no free space. */
const DIGITS = 16

const textOf = (count: number): string => String(count).padStart(DIGITS, '0')
const keyOfMarker = (count: number): string => MARKER_PREFIX + textOf(count)

/**
 * Detects lost writes, since LevelDB silently skips a damaged or missing part of its log.
 *
 * Each synced write also deletes the marker key of the write before it, and puts its own, numbered one higher. So a
 * write that is lost from the middle of the log leaves two markers. The number is then copied to a file outside the
 * log, so writes that are lost from the end leave the marker lower than the file's number.
 */
export class WriteSentinel {
  private readonly queue = new SerialQueue()
  private failure: unknown

  private constructor(
    private readonly file: FileHandle,
    private count: number,
  ) {}

  /**
   * Checks a store and starts to track its writes. One with no sentinel file is accepted unchecked.
   * @param hasFormat Whether the store has its format key. That is its first write, whose loss leaves no extra marker.
   */
  static async open(database: Database, path: string, hasFormat: boolean): Promise<WriteSentinel> {
    const filePath = join(path, SENTINEL_FILE)
    const text = await readFile(filePath, 'latin1').catch((error) => {
      if (error.code !== 'ENOENT') throw error
    })
    const markers: string[] = await database.keys({ ...MARKERS, keyEncoding: 'utf8' }).all()
    const count = Number(markers.at(-1)?.slice(MARKER_PREFIX.length) ?? 0)
    if (text !== undefined && (markers.length > 1 || count < Number(text) || (count > 0 && !hasFormat))) {
      throw damaged(path, 'changes that were saved are missing from it', acceptLoss(path))
    }
    for (const key of markers.slice(0, -1)) await database.del(key, { keyEncoding: 'utf8' })
    return new WriteSentinel(await open(filePath, constants.O_RDWR | constants.O_CREAT, 0o600), count)
  }

  /** Whether a sentinel has ever tracked a write here, which shows that the store is trustmesh's. */
  get isUsed(): boolean {
    return this.count > 0
  }

  /** Writes go one at a time, so that none is under way when another fails. */
  write(writes: Write[], sync: boolean, batch: (writes: Write[]) => Promise<void>): Promise<void> {
    return this.queue.take(() => this.writeNow(writes, sync, batch))
  }

  async close(): Promise<void> {
    await this.queue.flush()
    await this.file.close()
  }

  private async writeNow(writes: Write[], sync: boolean, batch: (writes: Write[]) => Promise<void>): Promise<void> {
    const marker: Write[] = [
      { type: 'del', key: keyOfMarker(this.count) },
      { type: 'put', key: keyOfMarker(this.count + 1), value: new Uint8Array(0) },
    ]
    // A failed write can leave half a record in the log. LevelDB would accept more, and drop them on reopening.
    if (this.failure === undefined) {
      await batch(sync ? writes.concat(marker) : writes).catch((error) => {
        if (error?.code !== 'LEVEL_IO_ERROR' && error?.code !== 'LEVEL_CORRUPTION') throw error
        this.failure = error
      })
    }
    if (this.failure !== undefined) {
      const advice = 'Nothing more is saved until the cause is removed and the node is restarted.'
      const message = `Could not write to the store: ${printable(messageOf(this.failure))}. ${advice}`
      throw new TrustmeshError('STORE_FAILED', message, { cause: this.failure })
    }
    // The write is safe by now. A count that lags only misses damage, so it needs no sync and may fail.
    if (sync) await this.file.write(`${textOf(++this.count)}\n`, 0).catch(() => {})
  }
}
