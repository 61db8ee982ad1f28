import { encodeFloats, encodePositions, encodeVarints } from './arrays.js'
import { Body } from './generated/records.js'
import type { Signer } from './identity.js'
import { type Fragment, type FragmentContent, type RecordHeader, type StatementContent, tagOf } from './record.js'
import { recordBytesToSign } from './signed-bytes.js'
import { encodeStamps, type Stamps } from './stamps.js'
import { Statement } from './statement.js'

/** What an author signs of its ratings. */
export interface OwnContent extends StatementContent {
  readonly days?: Int32Array
  /** What `values` was worked out from, so that a delta need not carry every value. */
  readonly halfLife?: { readonly ms: number; readonly rawValues: Float64Array; readonly times: Float64Array }
  readonly stamps?: Stamps
}

export function signStatement(
  signer: Signer,
  topic: string,
  header: RecordHeader & { readonly lifetimeSeconds?: number },
  { subjects, values, withheld, days, halfLife, stamps }: OwnContent,
): Statement {
  const key = { kind: 'statement', topic, author: signer.id } as const
  const body = Body.encode({
    ...header,
    ratings: encodeFloats(values),
    withheld,
    days: days && encodeVarints(days),
    halfLifeMs: halfLife?.ms,
    rawRatings: halfLife && encodeFloats(halfLife.rawValues),
    times: halfLife && encodeFloats(halfLife.times),
    ...(stamps && encodeStamps(stamps)),
  })
  const signature = signer.sign(recordBytesToSign(key, subjects, body))
  return new Statement(key, { subjects, body, signature }, Body.decode(body))
}

/** The three arrays of values must be of one type. */
export function signFragment(
  signer: Signer,
  topic: string,
  header: RecordHeader,
  { subjects, trust, distrust, ends, unresolved, error }: FragmentContent,
): Fragment {
  const key = { kind: 'fragment', topic, author: signer.id } as const
  // The copy lets go of the encoder's shared pool.
  const body = new Uint8Array(
    Body.encode({
      ...header,
      wide: trust instanceof Float64Array,
      trust: encodeFloats(trust),
      distrusted: encodePositions(distrust.positions),
      distrust: encodeFloats(distrust.values),
      ends: encodePositions(ends.positions),
      endMasses: encodeFloats(ends.values),
      unresolved,
      error,
    }),
  )
  const signature = signer.sign(recordBytesToSign(key, subjects, body))
  return {
    ...key,
    ...header,
    subjects,
    trust,
    distrust,
    ends,
    unresolved,
    error,
    body,
    signature,
    tag: tagOf(signature),
  }
}
