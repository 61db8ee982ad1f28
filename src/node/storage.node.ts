import { mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { privateKeyToProtobuf } from '@libp2p/crypto/keys'
import type { PrivateKey } from '@libp2p/interface'
import { printable, TrustmeshError } from '../errors.js'
import type { ReputationInit } from '../service/interface.js'
import { checkNotLost, exists, MADE_SUFFIX, markMade } from '../store/integrity/damage.js'
import {
  checkNotRestoring,
  createDataFolder,
  DATABASE_FOLDER,
  giveToOwnerOf,
  KEY_FILE,
  OLD_KEYS_FILE,
  readIfPresent,
  resolveDataFolder,
  writeSecret,
} from './folder.js'
import { loadKey } from './key.js'
import { decodeOldKeys, encodeOldKeys } from './old-keys.js'
import type { NodeStorage } from './storage.js'

/** A folder that has lost its key must not pass for a new peer's: the trust that others gave it would be gone. */
async function keyOf(dir: string): Promise<PrivateKey> {
  const path = join(dir, KEY_FILE)
  if ((await exists(path)) || !(await exists(join(dir, DATABASE_FOLDER + MADE_SUFFIX)))) return loadKey(dir)
  const remedy = 'Restore it from a backup, or keep the ratings under a new id by running "trustmesh id --offline".'
  throw new TrustmeshError(
    'INVALID_KEY',
    `The data folder has a store, but its key ${printable(path)} has gone. ${remedy}`,
  )
}

/**
 * Prepares a data folder, or else a temporary one.
 * @param database The application's own, to use instead of a store in the folder.
 * @param forKeys Its keys are to be changed, so it must have one, and may be another user's.
 */
export async function openStorage(
  givenDir: string | undefined,
  database: ReputationInit['database'],
  forKeys = false,
): Promise<NodeStorage> {
  const dir = givenDir === undefined ? await mkdtemp(join(tmpdir(), 'trustmesh-')) : resolveDataFolder(givenDir)
  if (forKeys && !(await readIfPresent(join(dir, KEY_FILE))))
    throw new TrustmeshError('NOT_FOUND', printable(`There is no key in ${dir}`))
  await createDataFolder(dir)
  await checkNotRestoring(dir)
  const path = database === undefined ? join(dir, DATABASE_FOLDER) : undefined
  if (path) await checkNotLost(path)
  return {
    place: { path, database },
    loadKey: () => keyOf(dir),
    async loadOldKeys(current) {
      const file = join(dir, OLD_KEYS_FILE)
      return decodeOldKeys(await readIfPresent(file), current, printable(file))
    },
    async saveKeys(oldKeys, current) {
      await writeSecret(join(dir, OLD_KEYS_FILE), encodeOldKeys(oldKeys))
      if (current) await writeSecret(join(dir, KEY_FILE), privateKeyToProtobuf(current))
    },
    async markStarted() {
      if (path) await markMade(path)
    },
    async close() {
      if (givenDir === undefined) await rm(dir, { recursive: true, force: true })
      else if (forKeys) await giveToOwnerOf(dir, dir)
    },
  }
}
