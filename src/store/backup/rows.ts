import { copyFile, mkdir, readdir, readFile, stat } from 'node:fs/promises'
import { join } from 'node:path'
import { printable, TrustmeshError } from '../../errors.js'
import { type Database, openDatabase, storeError } from '../database.js'
import { SEAL_FILE } from '../integrity/damage.js'
import { LINK_PREFIX } from '../integrity/write-sentinel.js'
import type { BackupEntry } from './format.js'

export type StoreSection = Exclude<BackupEntry['section'], 'file'>

/** LevelDB only ever appends to these. LOCK is not among them: closing it would let go of this process's lock. */
const GROWING_FILE = /^(\d+\.(ldb|log)|MANIFEST-\d+)$/
/** Each pass copies only what is new, so the second or third is quick enough to fit between two compactions. */
const MAX_PASSES = 200

function unlessGone(error: NodeJS.ErrnoException): undefined {
  if (error.code !== 'ENOENT') throw error
}

async function sizeOf(file: string): Promise<number | undefined> {
  return (await stat(file).catch(unlessGone))?.size
}

/** LevelDB deletes a file only after noting that in its manifest. So while this is the same, none that counts has gone. */
async function manifestStamp(path: string): Promise<string> {
  const current = (await readFile(join(path, 'CURRENT'), 'latin1').catch(unlessGone))?.trim() ?? ''
  return GROWING_FILE.test(current) ? `${current} ${await sizeOf(join(path, current))}` : current
}

/** Copies a LevelDB that any process or thread may be writing. The copy is what a crash at one moment would leave. */
async function copyStore(path: string, copy: string): Promise<void> {
  const take = (name: string): Promise<void> => copyFile(join(path, name), join(copy, name)).catch(unlessGone)
  await mkdir(copy)
  // First, so that it counts no write that the log's copy lacks.
  await take(SEAL_FILE)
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
    // Damage is the store's, and so is the remedy. A full disk is the copy's.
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
      if (name.toString('latin1', 0, LINK_PREFIX.length) !== LINK_PREFIX) yield { section, name, value }
    }
  } catch (error) {
    throw storeError('read the store, which may be damaged', error)
  }
}
