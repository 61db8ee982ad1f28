import { randomBytes } from 'node:crypto'
import { existsSync } from 'node:fs'
import { lchown, link, mkdir, open, readdir, readFile, rename, rm, stat, writeFile } from 'node:fs/promises'
import { homedir } from 'node:os'
import { dirname, join, resolve } from 'node:path'
import { fileFaultOf, printable, TrustmeshError } from '../errors.js'
import { expandHome } from '../util/home.js'

// Everything that a data folder holds.
export const CONFIG_FILE = 'config.json'
export const KEY_FILE = 'key'
export const OLD_KEYS_FILE = 'old-keys'
export const TOKEN_FILE = 'api-token'
export const ADDRESS_FILE = 'daemon.json'
export const DATABASE_FOLDER = 'db'
export const FEDERATION_FOLDER = 'federation'
export const MATRICES_FOLDER = 'matrices'
export const RESTORING_FILE = 'restoring'

type Content = Uint8Array | string | AsyncIterable<Uint8Array>

export function resolveDataFolder(given?: string): string {
  // An unset shell variable in `--dir "$DIR"` must not lead to another peer's data.
  if (given === '') throw new TrustmeshError('INVALID_INPUT', 'The name of the data folder cannot be empty')
  return resolve(expandHome(given ?? (process.env.TRUSTMESH_DIR || join(homedir(), '.trustmesh'))))
}

function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code
}

export function isMissing(error: unknown): boolean {
  return codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR'
}

function fileError(doing: 'read' | 'write', path: string, cause: unknown): TrustmeshError {
  const message = `Cannot ${doing} ${path}: ${fileFaultOf(cause, doing)}`
  return new TrustmeshError('STORE_FAILED', printable(message), { cause })
}

export async function createDataFolder(dir: string): Promise<void> {
  await mkdir(dir, { recursive: true, mode: 0o700 }).catch((cause) => {
    const isUnderFile = codeOf(cause) === 'ENOTDIR'
    const isFile = isUnderFile || codeOf(cause) === 'EEXIST'
    const reason = isFile ? `it is ${isUnderFile ? 'inside ' : ''}a file` : fileFaultOf(cause, 'write')
    throw new TrustmeshError('STORE_FAILED', printable(`Cannot use ${dir} as the data folder: ${reason}`), { cause })
  })
}

export async function readIfPresent(path: string): Promise<Buffer | undefined> {
  return readFile(path).catch((cause) => {
    if (isMissing(cause)) return undefined
    throw fileError('read', path, cause)
  })
}

/** Where `dir` is no data folder but holds some, as a testnet's does: the first of them. */
export async function findInnerDataFolder(dir: string): Promise<string | undefined> {
  const isDataFolder = (path: string): boolean => existsSync(join(path, TOKEN_FILE))
  if (isDataFolder(dir)) return undefined
  const names = await readdir(dir).catch(() => [])
  return names.map((name) => join(dir, name)).find(isDataFolder)
}

export async function checkNotRestoring(dir: string): Promise<void> {
  if (!(await readIfPresent(join(dir, RESTORING_FILE)))) return
  const message = `A restore to ${dir} has not finished. If it was cut off, run "trustmesh restore --force" again.`
  throw new TrustmeshError('STORE_FAILED', printable(message))
}

/** Files that root makes in a service's data folder must stay usable by the service. */
export async function giveToOwnerOf(dir: string, folder: string): Promise<void> {
  const { uid, gid } = await stat(dir)
  if (process.getuid?.() !== 0 || uid === 0) return
  for (const name of await readdir(folder, { recursive: true })) await lchown(join(folder, name), uid, gid)
}

export async function syncFolder(dir: string): Promise<void> {
  // Windows cannot open a folder, and some file systems cannot sync one.
  const folder = await open(dir, 'r').catch(() => undefined)
  await folder?.sync().catch(() => {})
  await folder?.close()
}

async function writeThenPlace(path: string, content: Content, place: (draft: string) => Promise<void>): Promise<void> {
  const draft = `${path}.${randomBytes(6).toString('hex')}.tmp`
  try {
    const file = await open(draft, 'wx', 0o600)
    try {
      await writeFile(file, content)
      await file.sync()
    } finally {
      await file.close()
    }
    await place(draft)
    await syncFolder(dirname(path))
  } catch (cause) {
    throw cause instanceof TrustmeshError ? cause : fileError('write', path, cause)
  } finally {
    await rm(draft, { force: true }).catch(() => {})
  }
}

/** Replaces a file in one step, readable by its owner alone. */
export function writeSecret(path: string, content: Content): Promise<void> {
  return writeThenPlace(path, content, (draft) => rename(draft, path))
}

/** Reads a secret, making it first where there is none. Of several processes that race to make it, all get the same. */
export async function readOrCreateSecret(path: string, make: () => Promise<Uint8Array | string>): Promise<Buffer> {
  const present = await readIfPresent(path)
  if (present) return present
  await writeThenPlace(path, await make(), (draft) =>
    // Unlike a rename, a link never replaces a file. The rename is for file systems that have no links.
    link(draft, path).catch(async (error) => {
      if (codeOf(error) !== 'EEXIST' && !(await readIfPresent(path))) await rename(draft, path)
    }),
  )
  return readFile(path).catch((cause) => {
    throw fileError('read', path, cause)
  })
}
