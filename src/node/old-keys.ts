// The keys that a data folder has moved from or retired, as JSON: `[{key, movedTo, retired}]`, each key in base 64.
import { privateKeyToProtobuf } from '@libp2p/crypto/keys'
import type { PrivateKey } from '@libp2p/interface'
import { fromBase64, toBase64, toUtf8 } from '#platform/util/bytes'
import { TrustmeshError } from '../errors.js'
import { isPeerId } from '../records/identity.js'
import type { OldKey } from '../service/interface.js'
import { decodeKey } from './decode-key.js'

export function idOfKey(key: PrivateKey): string {
  return key.publicKey.toString()
}

export function encodeOldKeys(oldKeys: readonly OldKey[]): Uint8Array {
  const rows = oldKeys.map(({ key, ...fate }) => ({ key: toBase64(privateKeyToProtobuf(key)), ...fate }))
  return toUtf8(`${JSON.stringify(rows, undefined, 2)}\n`)
}

/**
 * A rotation writes the old key first, and then the new one. So a move to a key that is not at hand never took place,
 * and is left out.
 * @param place Where the bytes are from, for errors.
 */
export async function decodeOldKeys(
  bytes: Uint8Array | undefined,
  current: PrivateKey,
  place: string,
): Promise<OldKey[]> {
  const oldKeys: OldKey[] = []
  try {
    // Some editors begin a file with a byte order mark, which the decoder drops.
    for (const { key, movedTo, retired } of bytes ? JSON.parse(new TextDecoder().decode(bytes)) : []) {
      if ((movedTo !== undefined && !isPeerId(movedTo)) || (retired ?? true) !== true)
        throw new Error('A state is wrong')
      oldKeys.push({ key: await decodeKey(fromBase64(key)), movedTo, retired })
    }
  } catch (cause) {
    const remedy = 'Restore them from a backup. Without them the peer runs, but cannot retire its earlier keys.'
    throw new TrustmeshError('INVALID_KEY', `The old keys in ${place} are damaged. ${remedy}`, { cause })
  }
  const atHand = new Set([current, ...oldKeys.map(({ key }) => key)].map(idOfKey))
  return oldKeys.map((old) => (atHand.has(old.movedTo as string) ? old : { ...old, movedTo: undefined }))
}
