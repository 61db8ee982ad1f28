import { fromUtf8, toUtf8 } from '#platform/util/bytes'
import { messageOf, printable, TrustmeshError } from '../errors.js'
import { FORMAT_KEY, FORMAT_VERSION, type Prefix, rangeOf } from './keys.js'
import type { Database, Write } from './types.js'

export type { Database, Write }

const ENCODINGS = { keyEncoding: 'utf8', valueEncoding: 'view' }
const ROWS_PER_READ = 1000

/** What stands between a database and its writes. */
interface WriteGuard {
  write(writes: Write[], sync: boolean, batch: (writes: Write[]) => Promise<void>): Promise<void>
}

const guards = new WeakMap<Database, WriteGuard>()

/** Sends all later writes to this database through the guard. */
export function guardWrites(database: Database, guard: WriteGuard): void {
  guards.set(database, guard)
}

export function storeError(doing: string, error: unknown): TrustmeshError {
  if (error instanceof TrustmeshError && error.code.startsWith('STORE_')) return error
  const cause = error instanceof Error && error.cause !== undefined ? error.cause : error
  // A browser gives this error no message.
  const isFull = cause instanceof Error && cause.name === 'QuotaExceededError'
  const reason = isFull ? "this site's storage in the browser is full" : printable(messageOf(cause))
  return new TrustmeshError('STORE_FAILED', `Could not ${doing}: ${reason}`, { cause: error })
}

export function putJson(key: string, value: unknown): Write {
  return { type: 'put', key, value: toUtf8(JSON.stringify(value)) }
}

export function parseJson(bytes: Uint8Array): unknown {
  return JSON.parse(fromUtf8(bytes))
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
    await (guards.get(database)?.write(writes, sync, batch) ?? batch(writes))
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
    for (let rows = await iterator.nextv(ROWS_PER_READ); rows.length > 0; ) {
      // The database reads on while these are visited. If a visit fails, that read no longer matters.
      const next = iterator.nextv(ROWS_PER_READ)
      next.catch(() => {})
      for (const [key, value] of rows) visit(key, value)
      rows = await next
    }
  } catch (error) {
    throw storeError(`read the store's ${prefix} entries, which may be damaged`, error)
  } finally {
    await iterator.close()
  }
}

/** Refuses a format that this release cannot read. */
export async function formatOf(database: Database, name: string): Promise<number | undefined> {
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

/** Marks the database with this release's format. */
export function markFormat(database: Database): Promise<void> {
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

const fingerprints = new WeakMap<Database, string>()

/** Notes what tells a database's folder from a copy of it. */
export function setFingerprint(database: Database, fingerprint: string): void {
  fingerprints.set(database, fingerprint)
}

/** Undefined for a database that has no folder. */
export function fingerprintOf(database: Database): string | undefined {
  return fingerprints.get(database)
}
