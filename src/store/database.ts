import { mkdir, realpath, stat } from 'node:fs/promises'
import { resolve } from 'node:path'
import { Level } from 'level'
import { messageOf, printable, TrustmeshError } from '../errors.js'
import { checkFiles, damaged, exists } from './integrity/damage.js'
import { WriteSentinel } from './integrity/write-sentinel.js'
import { FORMAT_KEY, FORMAT_VERSION, type Prefix, rangeOf } from './keys.js'
import type { Database, Write } from './types.js'

export type { Database, Write }

const ENCODINGS = { keyEncoding: 'utf8', valueEncoding: 'view' }
/** Far below LevelDB's defaults. Data is read once, and a testnet has a store for each peer. */
const LEVEL_OPTIONS = {
  // LevelDB maps each open table into memory, and by default keeps a thousand open. It allows no fewer than this.
  maxOpenFiles: 74,
  writeBufferSize: 512 * 1024,
  cacheSize: 256 * 1024,
}
const ROWS_PER_READ = 1000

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

export function storeError(doing: string, error: unknown): TrustmeshError {
  if (error instanceof TrustmeshError && error.code.startsWith('STORE_')) return error
  const cause = error instanceof Error && error.cause !== undefined ? error.cause : error
  return new TrustmeshError('STORE_FAILED', `Could not ${doing}: ${printable(messageOf(cause))}`, { cause: error })
}

export function putJson(key: string, value: unknown): Write {
  return { type: 'put', key, value: Buffer.from(JSON.stringify(value)) }
}

export function parseJson(bytes: Uint8Array): unknown {
  return JSON.parse(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString())
}

export async function getJson(database: Database, key: string): Promise<unknown> {
  const bytes = await database.get<string, Uint8Array>(key, ENCODINGS)
  return bytes === undefined ? undefined : parseJson(bytes)
}

/** Writes all or nothing. With `sync` the batch survives a power cut; without, only a killed process. */
export async function write(database: Database, writes: Write[], sync: boolean): Promise<void> {
  try {
    const options = { ...ENCODINGS, sync }
    const batch = (all: Write[]): Promise<void> => database.batch<string, Uint8Array>(all, options)
    await (database instanceof GuardedLevel && database.sentinel
      ? database.sentinel.write(writes, sync, batch)
      : batch(writes))
  } catch (error) {
    throw storeError('write to the store', error)
  }
}

export async function scan(
  database: Database,
  prefix: Prefix,
  visit: (key: string, value: Uint8Array) => void,
): Promise<void> {
  const options = { ...ENCODINGS, ...rangeOf(prefix), highWaterMarkBytes: 1024 * 1024 }
  const iterator = database.iterator<string, Uint8Array>(options)
  try {
    for (let rows = await iterator.nextv(ROWS_PER_READ); rows.length > 0; rows = await iterator.nextv(ROWS_PER_READ)) {
      for (const [key, value] of rows) visit(key, value)
    }
  } catch (error) {
    throw storeError(`read the store's ${prefix} entries, which may be damaged`, error)
  } finally {
    await iterator.close()
  }
}

/** Refuses a format that this release cannot read. */
async function formatOf(database: Database, name: string): Promise<number | undefined> {
  const format = await getJson(database, FORMAT_KEY).catch((error) => {
    throw storeError(`read the format of ${name.replace('The', 'the')}, which may be damaged`, error)
  })
  if (format === undefined) return undefined
  if (Number.isInteger(format) && (format as number) >= 1 && (format as number) <= FORMAT_VERSION)
    return format as number
  const found = printable(JSON.stringify(format))
  const message = `${name} has format ${found}, and this release reads formats 1 to ${FORMAT_VERSION}. Upgrade trustmesh.`
  throw new TrustmeshError('STORE_VERSION', message)
}

function markFormat(database: Database): Promise<void> {
  return write(database, [putJson(FORMAT_KEY, FORMAT_VERSION)], true)
}

/** Format 2 only adds kinds of rows, so all that is left to do is to keep the first release from opening it. */
async function migrate(database: Database, format: number): Promise<void> {
  if (format < FORMAT_VERSION) await markFormat(database)
}

/** Marks an empty database with this release's format, migrates an earlier one, and refuses any other. */
export async function checkFormat(database: Database, name: string): Promise<void> {
  const format = await formatOf(database, name)
  if (format !== undefined) return migrate(database, format)
  if ((await database.keys({ limit: 1, keyEncoding: 'view' }).all()).length > 0) {
    throw new TrustmeshError(
      'STORE_VERSION',
      `${name} has data but no format version: it is damaged, or not trustmesh's`,
    )
  }
  await markFormat(database)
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
    await (!isMarked && database.sentinel.isUsed ? markFormat(database) : checkFormat(database, name))
    return database
  } catch (error) {
    await database.close()
    throw openError(path, error)
  }
}
