import { mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { printable, TrustmeshError } from '../errors.js'
import { type BackupEntry, encodeBackup } from '../store/backup/format.js'
import { entriesOf, openCopy, type StoreSection } from '../store/backup/rows.js'
import { type Database, storeError } from '../store/database.js'
import { checkNotLost, exists } from '../store/integrity/damage.js'
import { PREFIXES } from '../store/keys.js'
import {
  CONFIG_FILE,
  checkNotRestoring,
  DATABASE_FOLDER,
  FEDERATION_FOLDER,
  KEY_FILE,
  MATRICES_FOLDER,
  OLD_KEYS_FILE,
  readIfPresent,
  TOKEN_FILE,
  writeSecret,
} from './folder.js'
import { loadKey } from './key.js'
import { idOfKey } from './old-keys.js'

export const BACKED_UP_FILES = [KEY_FILE, OLD_KEYS_FILE, CONFIG_FILE, TOKEN_FILE]
export const STORE_FOLDERS: Record<StoreSection, string> = {
  db: DATABASE_FOLDER,
  matrices: MATRICES_FOLDER,
  federation: FEDERATION_FOLDER,
}

/** What a backup holds. */
export interface BackupSummary {
  id: string
  ratings: number
  records: number
  peers: number
  matrices: number
  /** Whether it has the store of a federation's member. */
  federation: boolean
}

export class Contents {
  readonly summary = { ratings: 0, records: 0, peers: 0, matrices: 0, federation: false }
  readonly stores = new Set<StoreSection>()

  add({ section, name }: BackupEntry): void {
    if (section === 'file') return
    this.stores.add(section)
    const [prefix] = name.toString().split('[', 1)
    if (section === 'federation') this.summary.federation = true
    else if (section === 'matrices') this.summary.matrices += Number(prefix !== PREFIXES.meta)
    else if (prefix === PREFIXES.rating) this.summary.ratings++
    else if (prefix === PREFIXES.record) this.summary.records++
    else if (prefix === PREFIXES.peer) this.summary.peers++
  }
}

/** The rows of a folder's stores, whether or not a node runs on it. All are checked before the first row comes. */
export async function* readStores(dir: string): AsyncGenerator<BackupEntry> {
  const scratch = await mkdtemp(join(tmpdir(), 'trustmesh-backup-')).catch((error) => {
    throw storeError('make a temporary folder', error)
  })
  const copies = new Map<StoreSection, Database>()
  try {
    for (const [section, folder] of Object.entries(STORE_FOLDERS) as [StoreSection, string][]) {
      const path = join(dir, folder)
      await checkNotLost(path)
      if (await exists(path)) copies.set(section, await openCopy(path, join(scratch, folder)))
    }
    for (const [section, database] of copies) yield* entriesOf(database, section)
  } finally {
    await Promise.allSettled(Array.from(copies.values(), (database) => database.close()))
    await rm(scratch, { recursive: true, force: true })
  }
}

/** Writes a folder's own files and its stores to one file, which appears whole or not at all. */
export async function writeBackup(dir: string, file: string, replace: boolean): Promise<BackupSummary> {
  await checkNotRestoring(dir)
  if (!(await readIfPresent(join(dir, KEY_FILE)))) {
    throw new TrustmeshError('NOT_FOUND', printable(`There is nothing to back up: ${dir} has no key`))
  }
  if (!replace && (await exists(file))) {
    throw new TrustmeshError('IN_USE', printable(`${file} exists already. Choose another name, or give --force.`))
  }
  const id = idOfKey(await loadKey(dir))
  const contents = new Contents()
  async function* entries(): AsyncGenerator<BackupEntry> {
    for (const name of BACKED_UP_FILES) {
      const value = await readIfPresent(join(dir, name))
      if (value) yield { section: 'file', name: Buffer.from(name), value }
    }
    for await (const row of readStores(dir)) {
      contents.add(row)
      yield row
    }
  }
  await writeSecret(file, encodeBackup(entries()))
  return { id, ...contents.summary }
}
