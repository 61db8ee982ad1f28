import { createReadStream } from 'node:fs'
import { mkdtemp, readdir, rename, rm, rmdir } from 'node:fs/promises'
import { join } from 'node:path'
import { fileFaultOf, printable, quote, TrustmeshError } from '../errors.js'
import { type BackupEntry, decodeBackup } from '../store/backup/format.js'
import type { StoreSection } from '../store/backup/rows.js'
import { checkFormat, putJson, storeError, type Write, write } from '../store/database.js'
import { exists, MADE_SUFFIX, markMade } from '../store/integrity/damage.js'
import { RESTORED_KEY } from '../store/keys.js'
import { checkNotInUse, openDatabase } from '../store/open.node.js'
import { BACKED_UP_FILES, type BackupSummary, Contents, STORE_FOLDERS } from './backup.js'
import { decodeKey } from './decode-key.js'
import {
  createDataFolder,
  DATABASE_FOLDER,
  giveToOwnerOf,
  KEY_FILE,
  OLD_KEYS_FILE,
  RESTORING_FILE,
  readIfPresent,
  syncFolder,
  writeSecret,
} from './folder.js'
import { loadKey } from './key.js'
import { decodeOldKeys, idOfKey } from './old-keys.js'

export interface Restored extends BackupSummary {
  /** The folder that now holds what was replaced, if anything was. */
  replaced?: string
}

const DRAFT_PREFIX = '.restore-draft-'
const BATCH_BYTES = 1024 * 1024
const KEY_FILES = [KEY_FILE, OLD_KEYS_FILE]
const STORES = Object.values(STORE_FOLDERS)

async function* readEntries(file: string): AsyncGenerator<BackupEntry> {
  try {
    yield* decodeBackup(createReadStream(file), printable(file))
  } catch (cause) {
    if (cause instanceof TrustmeshError) throw cause
    throw new TrustmeshError('INVALID_FILE', printable(`Cannot read ${file}: ${fileFaultOf(cause, 'read')}`), { cause })
  }
}

/** Reads the whole backup before anything is written, and gives its files. */
async function inspect(file: string, contents: Contents): Promise<Map<string, Buffer>> {
  const files = new Map<string, Buffer>()
  for await (const entry of readEntries(file)) {
    if (entry.section === 'file') files.set(entry.name.toString(), entry.value)
    else contents.add(entry)
  }
  const stranger = [...files.keys()].find((name) => !BACKED_UP_FILES.includes(name))
  if (stranger === undefined) return files
  throw new TrustmeshError('INVALID_FILE', `The backup has a file ${quote(stranger)}, which no data folder has`)
}

async function unpackStore(file: string, section: StoreSection, draft: string, undoes: boolean): Promise<void> {
  const path = join(draft, STORE_FOLDERS[section])
  const database = await openDatabase(path)
  try {
    const writes: Write[] = []
    let sizeBytes = 0
    for await (const entry of readEntries(file)) {
      if (entry.section !== section) continue
      writes.push({ type: 'put', key: entry.name.toString(), value: entry.value })
      sizeBytes += entry.name.length + entry.value.length
      if (sizeBytes < BATCH_BYTES) continue
      await write(database, writes.splice(0), true)
      sizeBytes = 0
    }
    if (undoes && section === 'db') writes.push(putJson(RESTORED_KEY, Date.now()))
    await write(database, writes, true)
    await checkFormat(database, 'The store in the backup')
  } finally {
    await database.close()
  }
  await markMade(path)
}

/** Moves the draft's entries into the folder, and those in their way aside. No node starts while it is half done. */
async function swapIn(dir: string, draft: string, wasInterrupted: boolean): Promise<string | undefined> {
  const mark = join(dir, RESTORING_FILE)
  const aside = await mkdtemp(join(dir, `replaced-${new Date().toISOString().slice(0, 10)}-`))
  const moves: [string, string][] = []
  const move = async (from: string, to: string): Promise<void> => {
    await rename(from, to)
    moves.unshift([from, to])
  }
  try {
    await writeSecret(mark, '')
    await checkNotInUse(join(dir, DATABASE_FOLDER))
    const restored = await readdir(draft)
    // A store that the backup lacks is moved aside too, since it belongs to the data that is being replaced.
    const keys = restored.includes(KEY_FILE) ? KEY_FILES : []
    for (const name of new Set([...restored, ...keys, ...STORES.flatMap((store) => [store, store + MADE_SUFFIX])])) {
      if (await exists(join(dir, name))) await move(join(dir, name), join(aside, name))
    }
    for (const name of restored) await move(join(draft, name), join(dir, name))
    await syncFolder(aside)
    await syncFolder(dir)
  } catch (error) {
    for (const [from, to] of moves) await rename(to, from)
    if (!wasInterrupted) await rm(mark, { force: true })
    await rmdir(aside)
    throw error
  }
  await rm(mark)
  if ((await readdir(aside)).length > 0) return aside
  await rmdir(aside)
  return undefined
}

async function checkNothingInTheWay(dir: string, names: string[]): Promise<void> {
  const present = (await readdir(dir).catch((): string[] => [])).filter((name) => names.includes(name))
  if (present.length === 0) return
  const advice = 'Restore to another --dir, or give --force to move them aside.'
  throw new TrustmeshError('IN_USE', printable(`${dir} already has ${present.sort().join(', ')}. ${advice}`))
}

/**
 * Chooses the key files. A folder keeps its own where it has since left the backup's key, which has no say any more,
 * and which a second move would retire. Its old keys never go to another peer.
 */
async function keyFilesFor(dir: string, key: Buffer, oldKeys: Buffer | undefined): Promise<(Buffer | undefined)[]> {
  const [ownKey, ownOldKeys] = await Promise.all(KEY_FILES.map((name) => readIfPresent(join(dir, name))))
  if (ownKey === undefined || ownKey.equals(key)) return [key, oldKeys ?? ownOldKeys]
  try {
    const [current, backedUp] = await Promise.all([ownKey, key].map((bytes) => decodeKey(new Uint8Array(bytes))))
    const left = await decodeOldKeys(ownOldKeys, current, dir)
    if (left.some((old) => old.key.equals(backedUp))) return [ownKey, ownOldKeys]
  } catch {
    // Damaged keys are what a backup is for.
  }
  return [key, oldKeys]
}

/**
 * Puts a backup in a data folder: all of it, or nothing. With `replace`, what is in the way is moved, not deleted.
 * The peer will undo the ratings that its key published after the backup, or with `merge` take them back in.
 */
export async function restoreBackup(dir: string, file: string, replace: boolean, merge = false): Promise<Restored> {
  const contents = new Contents()
  const files = await inspect(file, contents)
  const key = files.get(KEY_FILE) ?? (await readIfPresent(join(dir, KEY_FILE)))
  if (key === undefined) {
    const message = `The backup has no key, as it came from the HTTP API. Put the peer's key in ${dir} first.`
    throw new TrustmeshError('INVALID_FILE', printable(message))
  }
  await checkNotInUse(join(dir, DATABASE_FOLDER))
  if (!replace) await checkNothingInTheWay(dir, [...files.keys(), ...STORES])
  await createDataFolder(dir)
  const removeDrafts = async (): Promise<void> => {
    for (const name of await readdir(dir))
      if (name.startsWith(DRAFT_PREFIX)) await rm(join(dir, name), { recursive: true, force: true })
  }
  try {
    await removeDrafts()
    const draft = await mkdtemp(join(dir, DRAFT_PREFIX))
    // A store that is moved aside needs a key beside it, so the folder's own is replaced with a copy.
    const hasStore = await exists(join(dir, DATABASE_FOLDER + MADE_SUFFIX))
    if (hasStore || files.has(KEY_FILE)) {
      const keyFiles = await keyFilesFor(dir, key, files.get(OLD_KEYS_FILE))
      for (const [k, content] of keyFiles.entries()) if (content) files.set(KEY_FILES[k], content)
    }
    for (const [name, content] of files) await writeSecret(join(draft, name), content)
    const id = idOfKey(await loadKey(files.has(KEY_FILE) ? draft : dir))
    for (const section of contents.stores) await unpackStore(file, section, draft, !merge)
    await giveToOwnerOf(dir, draft)
    return { id, ...contents.summary, replaced: await swapIn(dir, draft, await exists(join(dir, RESTORING_FILE))) }
  } catch (error) {
    throw error instanceof TrustmeshError ? error : storeError(`restore to ${printable(dir)}`, error)
  } finally {
    await removeDrafts().catch(() => {})
  }
}
