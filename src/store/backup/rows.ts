import { copyFile, mkdir, readdir, readFile, stat } from 'node:fs/promises'
import { join } from 'node:path'
import { printable, TrustmeshError } from '../../errors.js'
import { type Database, storeError } from '../database.js'
import { SENTINEL_FILE } from '../integrity/damage.js'
import { MARKER_PREFIX } from '../integrity/write-sentinel.js'
import { openDatabase } from '../open.node.js'
import type { BackupEntry } from './format.js'

export type StoreSection = Exclude<BackupEntry['section'], 'file'>

/**
 * The files to copy, to which LevelDB only appends. LOCK is left out, since closing it would release this process's
 * lock.
 */
const GROWING_FILE = /^(\d+\.(ldb|log)|MANIFEST-\d+)$/
/** Each pass copies only what is new, so the second or third is quick enough to fit between two compactions. */
const MAX_PASSES = 200

function unlessGone(error: NodeJS.ErrnoException): undefined {
  if (error.code !== 'ENOENT') throw error
}

async function sizeOf(file: string): Promise<number | undefined> {
  return (await stat(file).catch(unlessGone))?.size
}

/** LevelDB notes a deletion in its manifest first. So while the manifest is unchanged, no needed file has gone. */
async function manifestStamp(path: string): Promise<string> {
  const current = (await readFile(join(path, 'CURRENT'), 'latin1').catch(unlessGone))?.trim() ?? ''
  return GROWING_FILE.test(current) ? `${current} ${await sizeOf(join(path, current))}` : current
}

/** Copies a LevelDB that any process or thread may be writing. The copy is what a crash at one moment would leave. */
async function copyStore(path: string, copy: string): Promise<void> {
  const take = (name: string): Promise<void> => copyFile(join(path, name), join(copy, name)).catch(unlessGone)
  await mkdir(copy)
  // The sentinel file is copied first, so that it counts no write that the copy of the log lacks.
  await take(SENTINEL_FILE)
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const stamp = await manifestStamp(path)
    await take('CURRENT')
    for (const name of (await readdir(path)).filter((file) => GROWING_FILE.test(file))) {
      if ((await sizeOf(join(path, name))) !== (await sizeOf(join(copy, name)))) await take(name)
    }
    if (stamp === (await manifestStamp(path))) return
  }
  throw new Error('it changes too fast. Try again when the node is less busy')
}

/** Opens a copy of a store, made in the new folder `copy`, with every check for damage. The store is only read. */
export async function openCopy(path: string, copy: string): Promise<Database> {
  await copyStore(path, copy).catch((error) => {
    throw storeError(printable(`copy the store in ${path} to ${copy}`), error)
  })
  return openDatabase(copy).catch((error: TrustmeshError) => {
    // Damage is reported with the original store's path and remedy. A full disk is a fault of the copy.
    const isDamage = error.code === 'STORE_VERSION' || error.message.includes('is damaged')
    const message = isDamage ? error.message.replaceAll(printable(copy), () => printable(path)) : error.message
    throw new TrustmeshError(error.code, message, { cause: error })
  })
}

/** Every row, whatever its prefix. */
export async function* entriesOf(database: Database, section: StoreSection): AsyncGenerator<BackupEntry> {
  const options = { keyEncoding: 'buffer', valueEncoding: 'buffer', highWaterMarkBytes: 1024 * 1024 }
  try {
    for await (const [name, value] of database.iterator<Buffer, Buffer>(options)) {
      if (name.toString('latin1', 0, MARKER_PREFIX.length) !== MARKER_PREFIX) yield { section, name, value }
    }
  } catch (error) {
    throw storeError('read the store, which may be damaged', error)
  }
}
