import { join } from 'node:path'
import { generateKeyPair, privateKeyToProtobuf } from '@libp2p/crypto/keys'
import type { Ed25519PrivateKey } from '@libp2p/interface'
import { printable, TrustmeshError } from '../errors.js'
import { decodeKey } from './decode-key.js'
import { createDataFolder, KEY_FILE, readOrCreateSecret } from './folder.js'

/** The peer's key, which is made on first use. A damaged one is left as it is: it may be the only copy of an identity. */
export async function loadKey(dir: string): Promise<Ed25519PrivateKey> {
  await createDataFolder(dir)
  const path = join(dir, KEY_FILE)
  const bytes = await readOrCreateSecret(path, async () => privateKeyToProtobuf(await generateKeyPair('Ed25519')))
  return decodeKey(new Uint8Array(bytes)).catch((cause) => {
    throw new TrustmeshError(
      'INVALID_KEY',
      `The key ${printable(path)} is damaged, or is not an Ed25519 key. ` +
        'Restore it from a backup, or use a new data folder to start with a new identity.',
      { cause },
    )
  })
}
