import { generateKeyPair, privateKeyToProtobuf } from '@libp2p/crypto/keys'
import type { PrivateKey } from '@libp2p/interface'
import { MemoryLevel } from 'memory-level'
import { quote, TrustmeshError } from '../errors.js'
import { type Database, storeError, write } from '../store/database.js'
import { PRIVATE_KEY_KEY } from '../store/keys.js'
import { openDatabase } from '../store/open.browser.js'
import { decodeKey } from './decode-key.js'
import type * as Node from './storage.node.js'

/** The key is a row of the store, so a browser that clears a site's data cannot take one and leave the other. */
async function keyIn(database: Database, name: string): Promise<PrivateKey> {
  const stored = await database.get<string, Uint8Array>(PRIVATE_KEY_KEY, { valueEncoding: 'view' }).catch((error) => {
    throw storeError(`read the key in the database ${quote(name)}`, error)
  })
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
export const openStorage: typeof Node.openStorage = async (name, given) => {
  if (name === '') throw new TrustmeshError('INVALID_INPUT', 'The name of the database cannot be empty')
  const database =
    name === undefined ? (new MemoryLevel({ storeEncoding: 'view' }) as Database) : await openDatabase(name)
  return {
    place: { database: given ?? database },
    loadKey: () => (name === undefined ? generateKeyPair('Ed25519') : keyIn(database, name)),
    markStarted: async () => {},
    close: () => database.close(),
  }
}
