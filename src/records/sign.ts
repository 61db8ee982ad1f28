import { encodeFloats, encodePositions } from './arrays.js'
import { Body } from './generated/records.js'
import type { Signer } from './identity.js'
import type { Fragment, FragmentContent, RecordHeader, Statement, StatementContent } from './record.js'
import { recordBytesToSign } from './signed-bytes.js'

export function signStatement(
  signer: Signer,
  topic: string,
  header: RecordHeader,
  { subjects, values, withheld }: StatementContent,
): Statement {
  const key = { kind: 'statement', topic, author: signer.id } as const
  const body = new Uint8Array(Body.encode({ ...header, ratings: encodeFloats(values), withheld }))
  const signature = signer.sign(recordBytesToSign(key, subjects, body))
  return { ...key, ...header, subjects, values, withheld, body, signature }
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
  return { ...key, ...header, subjects, trust, distrust, ends, unresolved, error, body, signature }
}
