import { lchown, readdir, stat } from 'node:fs/promises'
import { join } from 'node:path'
import { printable, TrustmeshError } from '../errors.js'
import { entriesOf } from '../store/backup.js'
import { type BackupEntry, encodeBackup } from '../store/backup-format.js'
import { checkNotLost, exists } from '../store/damage.js'
import { openDatabase } from '../store/database.js'
import { PREFIXES } from '../store/keys.js'
import {
  CONFIG_FILE,
  checkNotRestoring,
  DATABASE_FOLDER,
  KEY_FILE,
  MATRICES_FOLDER,
  readIfPresent,
  TOKEN_FILE,
  writeSecret,
} from './folder.js'
import { loadKey } from './key.js'

export const BACKED_UP_FILES = [KEY_FILE, CONFIG_FILE, TOKEN_FILE]
export const STORE_FOLDERS = { db: DATABASE_FOLDER, matrices: MATRICES_FOLDER } as const

/** What a backup holds. */
export interface BackupSummary {
  id: string
  ratings: number
  records: number
  peers: number
  matrices: number
}

export class Tally {
  readonly counts = { ratings: 0, records: 0, peers: 0, matrices: 0 }

  add({ section, name }: BackupEntry): void {
    const [prefix] = name.toString().split('[', 1)
    if (section === 'matrices') this.counts.matrices += Number(prefix !== PREFIXES.meta)
    else if (prefix === PREFIXES.rating) this.counts.ratings++
    else if (prefix === PREFIXES.record) this.counts.records++
    else if (prefix === PREFIXES.peer) this.counts.peers++
  }
}

/** Files that root makes in a service's data folder must stay usable by the service. */
export async function giveToOwnerOf(dir: string, folder: string): Promise<void> {
  const { uid, gid } = await stat(dir)
  if (process.getuid?.() !== 0 || uid === 0) return
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    if (entry.isDirectory()) await giveToOwnerOf(dir, join(folder, entry.name))
    else await lchown(join(folder, entry.name), uid, gid)
  }
  await lchown(folder, uid, gid)
}

/** The rows of the stores of a folder on which no node runs. */
export async function* readStores(dir: string): AsyncGenerator<BackupEntry> {
  for (const section of ['db', 'matrices'] as const) {
    const path = join(dir, STORE_FOLDERS[section])
    await checkNotLost(path)
    if (!(await exists(path))) continue
    try {
      const database = await openDatabase(path)
      try {
        yield* entriesOf(database, section)
      } finally {
        await database.close()
      }
    } finally {
      await giveToOwnerOf(dir, path).catch(() => {})
    }
  }
}

/** Refuses what would make a useless or harmful backup, and gives the id of the folder's peer. */
export async function checkBackup(dir: string, file: string, replace: boolean): Promise<string> {
  await checkNotRestoring(dir)
  if (!(await exists(join(dir, KEY_FILE)))) {
    throw new TrustmeshError('NOT_FOUND', printable(`There is nothing to back up: ${dir} has no key`))
  }
  if (!replace && (await exists(file))) {
    throw new TrustmeshError('IN_USE', printable(`${file} exists already. Choose another name, or give --force.`))
  }
  return (await loadKey(dir)).publicKey.toString()
}

/** Writes the folder's own files and the given rows. The file appears whole or not at all. */
export async function writeBackup(
  dir: string,
  file: string,
  rows: AsyncIterable<BackupEntry>,
): Promise<Omit<BackupSummary, 'id'>> {
  const tally = new Tally()
  async function* entries(): AsyncGenerator<BackupEntry> {
    for (const name of BACKED_UP_FILES) {
      const value = await readIfPresent(join(dir, name))
      if (value) yield { section: 'file', name: Buffer.from(name), value }
    }
    for await (const row of rows) {
      tally.add(row)
      yield row
    }
  }
  await writeSecret(file, encodeBackup(entries()))
  return tally.counts
}
