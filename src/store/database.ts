import { readdir } from 'node:fs/promises'
import type { AbstractLevel } from 'abstract-level'
import { Level } from 'level'
import { messageOf, printable, TrustmeshError } from '../errors.js'
import { FORMAT_KEY, FORMAT_VERSION, type Prefix, rangeOf } from './keys.js'

/** Any abstract-level database. Its default encodings do not matter, since each call names its own. */
// biome-ignore lint/suspicious/noExplicitAny: databases differ in these parameters, which are invariant.
export type Database = AbstractLevel<any, any, any>

export type Write = { type: 'put'; key: string; value: Uint8Array } | { type: 'del'; key: string }

const ENCODINGS = { keyEncoding: 'utf8', valueEncoding: 'view' }
/** Far below LevelDB's defaults. Data is read once, and a testnet has a store for each peer. */
const LEVEL_OPTIONS = { writeBufferSize: 512 * 1024, cacheSize: 256 * 1024 }
const ROWS_PER_READ = 1000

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
    await database.batch<string, Uint8Array>(writes, options)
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

/** Marks an empty database with this release's format, and refuses one of any other. */
export async function checkFormat(database: Database, name: string): Promise<void> {
  const format = await getJson(database, FORMAT_KEY).catch((error) => {
    throw storeError(`read the format of ${name}`, error)
  })
  if (format === FORMAT_VERSION) return
  if (format !== undefined) {
    const found = printable(JSON.stringify(format))
    const message = `${name} has format ${found}, and this release reads format ${FORMAT_VERSION}. Upgrade trustmesh.`
    throw new TrustmeshError('STORE_VERSION', message)
  }
  if ((await database.keys({ limit: 1 }).all()).length > 0) {
    throw new TrustmeshError(
      'STORE_VERSION',
      `${name} has data but no format version: it is damaged, or not trustmesh's`,
    )
  }
  await write(database, [putJson(FORMAT_KEY, FORMAT_VERSION)], true)
}

/** LevelDB takes a folder without its CURRENT file for a new one, and deletes the data in it. */
async function checkWhole(path: string): Promise<void> {
  const files = await readdir(path).catch((): string[] => [])
  if (!files.includes('CURRENT') && files.some((file) => /^\d+\.(ldb|log)$/.test(file))) {
    throw new TrustmeshError('STORE_FAILED', `The store in ${path} is damaged: its file CURRENT is missing`)
  }
}

export async function openDatabase(path: string): Promise<Database> {
  await checkWhole(path)
  const database = new Level(path, LEVEL_OPTIONS)
  try {
    await database.open()
    await checkFormat(database, `The store in ${path}`)
    return database
  } catch (error) {
    await database.close()
    if ((error as { cause?: { code?: string } }).cause?.code !== 'LEVEL_LOCKED')
      throw storeError(`open the store in ${path}`, error)
    throw new TrustmeshError('IN_USE', `The folder ${path} is in use by another trustmesh node`, { cause: error })
  }
}
