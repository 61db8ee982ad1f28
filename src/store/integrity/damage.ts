import { readdir, readFile, stat, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { printable, TrustmeshError } from '../../errors.js'
import { isTableDamaged } from './table-check.js'

/** In a store's folder: how many synced writes the store must hold. */
export const SENTINEL_FILE = 'SEAL'
/** After the name of a store's folder: a file which says that the store once existed. */
export const MADE_SUFFIX = '.made'

const TABLES_READ_AHEAD = 4

export function exists(path: string): Promise<boolean> {
  return stat(path).then(Boolean, () => false)
}

/** @param remedy What to do where there is no backup. */
export function damaged(path: string, fault: string, remedy?: string, cause?: unknown): TrustmeshError {
  const message = `The store in ${path} is damaged: ${fault}. Bring back a backup with "trustmesh restore"`
  return new TrustmeshError('STORE_FAILED', printable(`${message}${remedy ? `, or ${remedy}` : ''}.`), { cause })
}

export function acceptLoss(path: string): string {
  return `delete ${join(path, SENTINEL_FILE)} to go on with what is left`
}

/** Finds the damage that LevelDB would overlook, before it opens the folder and builds on it. */
export async function checkFiles(path: string): Promise<void> {
  const files = await readdir(path).catch((): string[] => [])
  // LevelDB would take the folder for a new one, and delete the data in it.
  if (!files.includes('CURRENT') && files.some((file) => /^\d+\.(ldb|log)$/.test(file))) {
    throw damaged(path, 'its file CURRENT is missing')
  }
  if (!files.includes(SENTINEL_FILE)) return
  const tables = files.filter((name) => name.endsWith('.ldb'))
  // A node that has the store open may remove a table. LevelDB reports one that it needs and cannot read.
  const read = async (k: number): Promise<Buffer | undefined> =>
    k < tables.length ? readFile(join(path, tables[k])).catch(() => undefined) : undefined
  // The next tables are read while one is checked.
  const reads = Array.from({ length: TABLES_READ_AHEAD }, (_, k) => read(k))
  for (const [k, file] of tables.entries()) {
    const table = await reads.shift()
    reads.push(read(k + TABLES_READ_AHEAD))
    if (table && isTableDamaged(table)) throw damaged(path, `its file ${file} has a wrong checksum`, acceptLoss(path))
  }
}

/** Refuses a store of a data folder that was made once and has gone, which would otherwise pass for a new one. */
export async function checkNotLost(path: string): Promise<void> {
  const mark = path + MADE_SUFFIX
  if (!(await exists(mark)) || (await exists(join(path, 'CURRENT')))) return
  await checkFiles(path)
  throw damaged(path, 'its files have gone', `delete ${mark} to start it empty`)
}

export async function markMade(path: string): Promise<void> {
  // A full disk must not stop a store that has opened. The next start tries again.
  await writeFile(path + MADE_SUFFIX, '', { flag: 'a', mode: 0o600 }).catch(() => {})
}
