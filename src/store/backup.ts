import type { BackupEntry } from './backup-format.js'
import { type Database, storeError } from './database.js'
import { LINK_PREFIX } from './seal.js'

export type StoreSection = Exclude<BackupEntry['section'], 'file'>

/** Every row, whatever its prefix, as of the moment when the first is asked for. */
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

export async function* joinEntries(stores: (AsyncIterable<BackupEntry> | [])[]): AsyncGenerator<BackupEntry> {
  for (const entries of stores) yield* entries
}
