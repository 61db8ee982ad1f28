import { constants, type FileHandle, open, readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { messageOf, printable, TrustmeshError } from '../../errors.js'
import { SerialQueue } from '../../util/serial-queue.js'
import type { Database, Write } from '../types.js'
import { acceptLoss, damaged, SEAL_FILE } from './damage.js'

/** The start of a link's key. Links describe one folder's history, so a backup leaves them out. */
export const LINK_PREFIX = 'seal/'
const LINKS = { gte: LINK_PREFIX, lt: 'seal0' }
/** A count of fixed width is rewritten in place, which needs no free space. */
const DIGITS = 16

const textOf = (count: number): string => String(count).padStart(DIGITS, '0')
const keyOfLink = (count: number): string => LINK_PREFIX + textOf(count)

/**
 * Shows whether a LevelDB still holds every synced write: it skips a damaged or missing part of its log in silence.
 * Each synced write replaces the link of the one before with its own, so a write lost in the middle leaves two links.
 * The count then goes to a file outside the log, so a lost end leaves the link behind the count.
 */
export class WriteSentinel {
  private readonly queue = new SerialQueue()
  private failure: unknown

  private constructor(
    private readonly file: FileHandle,
    private count: number,
  ) {}

  /**
   * A store with no seal file is taken as it is.
   * @param hasFormat Whether the store has its first write, which is the one that replaces no link.
   */
  static async open(database: Database, path: string, hasFormat: boolean): Promise<WriteSentinel> {
    const filePath = join(path, SEAL_FILE)
    const text = await readFile(filePath, 'latin1').catch((error) => {
      if (error.code !== 'ENOENT') throw error
    })
    const links: string[] = await database.keys({ ...LINKS, keyEncoding: 'utf8' }).all()
    const count = Number(links.at(-1)?.slice(LINK_PREFIX.length) ?? 0)
    if (text !== undefined && (links.length > 1 || count < Number(text) || (count > 0 && !hasFormat))) {
      throw damaged(path, 'changes that were saved are missing from it', acceptLoss(path))
    }
    for (const key of links.slice(0, -1)) await database.del(key, { keyEncoding: 'utf8' })
    return new WriteSentinel(await open(filePath, constants.O_RDWR | constants.O_CREAT, 0o600), count)
  }

  /** Whether a write through a seal was ever made, which shows that the store is trustmesh's. */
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
    const link: Write[] = [
      { type: 'del', key: keyOfLink(this.count) },
      { type: 'put', key: keyOfLink(this.count + 1), value: new Uint8Array(0) },
    ]
    // A failed write can leave half a record in the log. LevelDB would accept more, and drop them on reopening.
    if (this.failure === undefined) {
      await batch(sync ? writes.concat(link) : writes).catch((error) => {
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
