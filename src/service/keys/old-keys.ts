import { TrustmeshError } from '../../errors.js'
import type { OldSigner } from '../../protocol/events.js'
import { signerFromSeed } from '../../records/identity.js'
import type { OldKey } from '../interface.js'

/** Checks the setting `oldKeys`. */
export function toOldSigners(id: string, oldKeys: readonly OldKey[]): OldSigner[] {
  const refuse = (rule: string): never => {
    throw new TrustmeshError('INVALID_CONFIG', `Each of the setting oldKeys must ${rule}`)
  }
  const signers = oldKeys.map((old) =>
    old?.key?.type === 'Ed25519' && 'sign' in old.key
      ? signerFromSeed(old.key.raw)
      : refuse('have an Ed25519 private key'),
  )
  return oldKeys.map(({ movedTo, retired }, k) => {
    const signer = signers[k]
    if (movedTo === undefined ? retired !== true : movedTo === signer.id) refuse('be retired, or have moved to another')
    if (movedTo !== undefined && movedTo !== id && !signers.some((other) => other.id === movedTo))
      refuse("have moved to the node's key or to another of them, since both sign a move")
    return { signer, movedTo, isRetired: retired === true }
  })
}
