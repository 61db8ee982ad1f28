import { Level } from 'level'
import { quote, TrustmeshError } from '../errors.js'
import { checkFormat, type Database, guardWrites, storeError, type Write } from './database.js'

/** After a reload, the page before may hold the lock for a moment. */
const LOCK_WAIT_MS = 1000

/** A database's name is no path, so it stays as it is. */
export function expandHome(name: string): string {
  return name
}

/** IndexedDB lets any number of tabs write at once, so a Web Lock keeps others out. It ends with its tab. */
function lock(name: string): Promise<() => void> {
  return new Promise((resolve, reject) => {
    if (navigator.locks === undefined) throw new Error('the page must come from HTTPS or from localhost')
    const hold = (): Promise<void> => new Promise((release) => resolve(release))
    navigator.locks.request(`trustmesh/${name}`, { signal: AbortSignal.timeout(LOCK_WAIT_MS) }, hold).catch(reject)
  })
}

/** IndexedDB would store the whole buffer of which a value is a view. */
function withOwnBuffer(write: Write): Write {
  return write.type === 'put' ? { ...write, value: write.value.slice() } : write
}

/** Opens the IndexedDB database of this name, for this node alone. */
export async function openDatabase(name: string): Promise<Database> {
  const doing = `open the database ${quote(name)}`
  const unlock = await lock(name).catch((cause) => {
    if (cause.name !== 'TimeoutError' && cause.name !== 'AbortError') throw storeError(doing, cause)
    const message = `The database ${quote(name)} is in use by another trustmesh node, perhaps in another tab. Close that one, or use another name`
    throw new TrustmeshError('IN_USE', message, { cause })
  })
  const database = new Level(name, { prefix: '' })
  guardWrites(database, { write: (writes, _, batch) => batch(writes.map(withOwnBuffer)) })
  database.once('closed', unlock)
  try {
    await database.open()
    await checkFormat(database, `The database ${quote(name)}`)
    return database
  } catch (error) {
    await database.close().finally(unlock)
    throw storeError(doing, error)
  }
}
