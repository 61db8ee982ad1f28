import { generateKeyPair, privateKeyToProtobuf } from '@libp2p/crypto/keys'
import type { PrivateKey } from '@libp2p/interface'
import { quote, TrustmeshError } from '../errors.js'
import { type Database, storeError, type Write, write } from '../store/database.js'
import { OLD_KEYS_KEY, PRIVATE_KEY_KEY } from '../store/keys.js'
import { MemoryDatabase } from '../store/memory.js'
import { openDatabase } from '../store/open.browser.js'
import { decodeKey } from './decode-key.js'
import { decodeOldKeys, encodeOldKeys } from './old-keys.js'
import type * as Node from './storage.node.js'

function read(database: Database, key: string, name: string): Promise<Uint8Array | undefined> {
  return database.get<string, Uint8Array>(key, { valueEncoding: 'view' }).catch((error) => {
    throw storeError(`read the key in the database ${quote(name)}`, error)
  })
}

/** The key is a row of the store, so a browser that clears a site's data cannot take one and leave the other. */
async function keyIn(database: Database, name: string, mustExist: boolean): Promise<PrivateKey> {
  const stored = await read(database, PRIVATE_KEY_KEY, name)
  if (stored === undefined && mustExist)
    throw new TrustmeshError('NOT_FOUND', `There is no key in the database ${quote(name)}`)
  if (stored !== undefined) {
    return decodeKey(stored).catch((cause) => {
      const message = `The key in the database ${quote(name)} is damaged. Use another name to start with a new identity.`
      throw new TrustmeshError('INVALID_KEY', message, { cause })
    })
  }
  const key = await generateKeyPair('Ed25519')
  await write(database, [{ type: 'put', key: PRIVATE_KEY_KEY, value: privateKeyToProtobuf(key) }], true)
  return key
}

/** Without a name all is kept in memory, since a tab that closes cannot clean up. */
export const openStorage: typeof Node.openStorage = async (name, given, forKeys = false) => {
  if (name === '') throw new TrustmeshError('INVALID_INPUT', 'The name of the database cannot be empty')
  const database = name === undefined ? (new MemoryDatabase() as Database) : await openDatabase(name)
  return {
    place: { database: given ?? database },
    loadKey: () => (name === undefined ? generateKeyPair('Ed25519') : keyIn(database, name, forKeys)),
    loadOldKeys: async (current) => decodeOldKeys(await read(database, OLD_KEYS_KEY, name ?? ''), current, quote(name)),
    saveKeys(oldKeys, current) {
      const writes: Write[] = [{ type: 'put', key: OLD_KEYS_KEY, value: encodeOldKeys(oldKeys) }]
      if (current) writes.push({ type: 'put', key: PRIVATE_KEY_KEY, value: privateKeyToProtobuf(current) })
      return write(database, writes, true)
    },
    markStarted: async () => {},
    close: () => database.close(),
  }
}
