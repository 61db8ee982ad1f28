// What a peer publishes for the keys that it used before.
import type { Signer } from '../../records/identity.js'
import { type KeyRecord, signMove, signRetirement } from '../../records/key-record.js'
import { MAX_LIFETIME_MS, MAX_SEQUENCE } from '../../records/record.js'
import { signStatement } from '../../records/sign.js'
import type { Author } from '../author.js'
import type { Context } from '../context.js'
import type { OldSigner } from '../events.js'
import type { Replica } from '../statements/replica.js'
import { type KeyStates, MAX_MOVES_FOLLOWED } from './states.js'

/** Ed25519 signs alike each time, so these are the same in every run. A move to a key that is not at hand is left out. */
export function recordsOfOldKeys(oldKeys: readonly OldSigner[], current: Signer): KeyRecord[] {
  const signers = new Map([...oldKeys.map(({ signer }) => signer), current].map((signer) => [signer.id, signer]))
  return oldKeys.flatMap(({ signer, movedTo = '', isRetired }) => {
    const successor = signers.get(movedTo)
    return [...(successor ? [signMove(signer, successor)] : []), ...(isRetired ? [signRetirement(signer)] : [])]
  })
}

/**
 * Keeps the old keys' last statements signed in one topic. Such a one rates only its key's successor, or no one if the
 * key is retired. Released peers and proofs know nothing of moves, and go by it.
 */
export class LastStatements {
  /** A thief may keep signing other statements, so each further turn comes later. */
  private readonly turns = new Map<string, { readonly at: number; readonly gapMs: number }>()

  constructor(
    private readonly context: Context,
    private readonly author: Author,
    private readonly replica: Replica,
  ) {}

  flush(oldKeys: readonly OldSigner[], states: KeyStates): void {
    const { context, replica } = this
    const { settings, timing } = context
    for (const { signer } of oldKeys.slice(-MAX_MOVES_FOLLOWED)) {
      const state = states.all.get(signer.id)
      if (state === undefined || signer.id === settings.id) continue
      const subjects = state.movedTo === undefined ? [] : [state.movedTo]
      const held = replica.get(signer.id)
      const isLast = held && !held.withheld && `${held.subjects}` === `${subjects}` && held.values.every((v) => v === 1)
      if (held && ((isLast && !this.author.needsRenewal(held)) || held.sequence === MAX_SEQUENCE)) continue
      const turn = this.turns.get(signer.id)
      if (turn && !context.isDue(turn.at)) continue
      const gapMs = Math.min(2 * (turn?.gapMs ?? timing.firstRedialMs), timing.maxTallyGapMs)
      this.turns.set(signer.id, { at: context.now + gapMs, gapMs })
      const signedAt = Math.max(1, Math.floor(context.date))
      const header = {
        // The current key's count stays apart, since a thief could use up this one.
        sequence: Math.min(Math.max((held?.sequence ?? 0) + 1, 1000 * signedAt), MAX_SEQUENCE),
        signedAt,
        expiresAt: signedAt + timing.expiryMs,
        lifetimeSeconds: MAX_LIFETIME_MS / 1000,
        damping: settings.damping,
        mu: settings.mu,
      }
      const content = { subjects, values: Float64Array.from(subjects, () => 1), withheld: false }
      replica.setLast(signStatement(signer, replica.topic, header, content))
    }
  }
}
