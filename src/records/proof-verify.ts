import { quote, TrustmeshError } from '../errors.js'
import type { Pretrust } from '../graph/rating.js'
import { toSubject, toTopic } from '../graph/subject.js'
import { provenScore } from '../rank/proof/check.js'
import { DEFAULT_DAMPING } from '../rank/result.js'
import { checkOptionNames } from '../util/options.js'
import { checkExpiry, checkSignature } from './check.js'
import { respellHubs, usualSpelling } from './peer-spelling.js'
import { asProofFault, checkProofContent, decodeProof, type Proof, type ProofContent, refuseProof } from './proof.js'

/** What the verifier of a proof trusts, and what it expects the proof to be about. */
export interface VerifyOptions {
  /** The hubs that the verifier trusts. A proof has no say in them, nor in the model. */
  pretrust: Pretrust
  /**
   * The chance of following a rating.
   * @default 0.85
   */
  damping?: number
  /**
   * Above 0, it chooses the two-stage model, where an author of few ratings passes on less.
   * @default 0
   */
  mu?: number
  /** Refuse a proof about any other subject. */
  subject?: string
  /** Refuse a proof in any other topic. */
  topic?: string
  /**
   * The time at which to judge expiry, in milliseconds since 1970.
   * @default Date.now()
   */
  now?: number
}

/** What a valid proof shows. It cannot show distrust, nor that a rating has been withdrawn since it was signed. */
export interface VerifiedProof {
  subject: string
  /** A lower bound on the subject's raw score from the hubs, and so on its score. */
  atLeast: number
  topic: string
  /** How many statements the proof has. */
  statements: number
  /** When the first of them expires, in milliseconds since 1970. It is null where there are none. */
  expiresAt: number | null
}

export function verifyContent(content: ProofContent, options: VerifyOptions): VerifiedProof {
  const { subject, topic, statements } = content
  const { pretrust, damping = DEFAULT_DAMPING, mu, now = Date.now() } = options
  if (!Number.isFinite(now)) throw new TrustmeshError('INVALID_INPUT', `The time must be a number, not ${quote(now)}`)
  if (
    options.subject !== undefined &&
    ![options.subject, usualSpelling(toSubject(options.subject))].some((given) => toSubject(given) === subject)
  ) {
    refuseProof(`it is about ${quote(subject)}, not ${quote(options.subject)}`)
  }
  if (options.topic !== undefined && toTopic(options.topic) !== topic) {
    refuseProof(`it is in the topic ${quote(topic)}, not ${quote(options.topic)}`)
  }
  checkProofContent(content)
  asProofFault(() => {
    for (const statement of statements) {
      checkSignature(statement)
      checkExpiry(statement, now)
    }
  })
  const lists = new Map(statements.map((statement) => [statement.author, statement]))
  return {
    subject,
    atLeast: provenScore(lists, subject, respellHubs(pretrust), { damping, mu }),
    topic,
    statements: statements.length,
    expiresAt: statements.length > 0 ? Math.min(...statements.map(({ expiresAt }) => expiresAt)) : null,
  }
}

/**
 * Checks a proof, or the text of a proof file, with no node and no network.
 * @throws TrustmeshError with the code `INVALID_PROOF` where it is altered, expired or breaks a rule of the format.
 *
 * @example
 * ```js
 * import { createNode, verifyProof } from 'trustmesh'
 *
 * const hub = await createNode()
 * await hub.rate('alice', 1)
 * const { proof } = await hub.prove('alice')
 * await hub.stop()
 *
 * const { atLeast } = verifyProof(proof, { pretrust: [hub.id], subject: 'alice' })
 * console.log(atLeast > 0.1) // true
 * ```
 */
export function verifyProof(proof: Proof | string, options: VerifyOptions): VerifiedProof {
  if (options?.pretrust === undefined) {
    throw new TrustmeshError('INVALID_INPUT', 'A proof is verified from hubs. Name those that you trust with pretrust.')
  }
  checkOptionNames<VerifyOptions>(options, {
    pretrust: true,
    damping: true,
    mu: true,
    subject: true,
    topic: true,
    now: true,
  })
  return verifyContent(decodeProof(proof), options)
}
