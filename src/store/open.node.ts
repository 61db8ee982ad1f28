import { mkdir, realpath, stat } from 'node:fs/promises'
import { resolve } from 'node:path'
import { Level } from 'level'
import { messageOf, printable, TrustmeshError } from '../errors.js'
import {
  checkFormat,
  type Database,
  formatOf,
  guardWrites,
  markFormat,
  setFingerprint,
  storeError,
} from './database.js'
import { checkFiles, damaged, exists } from './integrity/damage.js'
import { WriteSentinel } from './integrity/write-sentinel.js'

export { expandHome } from '../util/home.js'

/** Far below LevelDB's defaults. Data is read once, and a testnet has a store for each peer. */
const LEVEL_OPTIONS = {
  // LevelDB maps each open table into memory, and by default keeps a thousand open. It allows no fewer than this.
  maxOpenFiles: 74,
  writeBufferSize: 512 * 1024,
  cacheSize: 256 * 1024,
}

/** By `identityOf`. */
const openFolders = new Map<string, Database>()

class GuardedLevel extends Level {
  sentinel: WriteSentinel | undefined

  override async close(): Promise<void> {
    await this.sentinel?.close()
    await super.close()
    for (const [identity, database] of openFolders) if (database === this) openFolders.delete(identity)
  }
}

function isLocked(error: unknown): boolean {
  return (error as { cause?: { code?: string } }).cause?.code === 'LEVEL_LOCKED'
}

function inUse(path: string, cause?: unknown): TrustmeshError {
  return new TrustmeshError(
    'IN_USE',
    `The folder ${printable(path)} is in use by another trustmesh node. Stop that one, or use another folder`,
    { cause },
  )
}

function openError(path: string, error: unknown): TrustmeshError {
  if (isLocked(error)) return inUse(path, error)
  const cause = ((error as Error).cause ?? error) as { code?: string }
  if (cause.code === 'LEVEL_CORRUPTION') return damaged(path, messageOf(cause), undefined, error)
  return storeError(`open the store in ${printable(path)}`, error)
}

/** The same for each name of a folder: through a link, a second mount, or other letter case. */
async function identityOf(path: string): Promise<string> {
  const { dev, ino } = await stat(path, { bigint: true })
  // Some network drives number no files.
  return ino === 0n ? realpath(path) : `${dev}:${ino}`
}

/** Tries the store's lock, and leaves its data alone. */
export async function checkNotInUse(path: string): Promise<void> {
  if (!(await exists(path))) return
  if (openFolders.has(await identityOf(path))) throw inUse(path)
  // LevelDB takes the lock first. With these options it then gives up, whatever it finds.
  await new Level(path, { createIfMissing: false, errorIfExists: true }).open().catch((error) => {
    if (isLocked(error)) throw inUse(path, error)
  })
}

export async function openDatabase(path: string): Promise<Database> {
  await checkFiles(path)
  const identity = await mkdir(path, { recursive: true })
    .then(() => identityOf(path))
    .catch((error) => Promise.reject(openError(path, error)))
  // LevelDB goes by the name alone. And where it does refuse, it lets go of the lock that keeps other processes out.
  if (openFolders.has(identity)) throw inUse(path)
  const database = new GuardedLevel(resolve(path), LEVEL_OPTIONS)
  openFolders.set(identity, database)
  try {
    await database.open()
    const name = `The store in ${printable(path)}`
    const isMarked = (await formatOf(database, name)) !== undefined
    database.sentinel = await WriteSentinel.open(database, path, isMarked)
    guardWrites(database, database.sentinel)
    const { ino, birthtimeNs } = await stat(path, { bigint: true })
    setFingerprint(database, `${ino}:${birthtimeNs}`)
    await (!isMarked && database.sentinel.isUsed ? markFormat(database) : checkFormat(database, name))
    return database
  } catch (error) {
    await database.close()
    throw openError(path, error)
  }
}
