// A hub's signed word on some entries of its own raw vector.
import { decodeFloats, encodeFloats, sumOf } from './arrays.js'
import { Entries } from './generated/records.js'
import { isSignedBy, type Signer } from './identity.js'
import { MAX_CLOCK_LEAD_MS, type Model, RecordError } from './record.js'
import { recordBytesToSign } from './signed-bytes.js'

export interface EntriesContent extends Model {
  readonly signedAt: number
  /** One value for each subject that was asked for. */
  readonly trust: Float64Array
  readonly distrust: Float64Array
  /** The sum of the whole raw vector, a bound on its error, and the number of subjects that it trusts. */
  readonly mass: number
  readonly error: number
  readonly trusted: number
}

export interface SignedEntries {
  readonly entries: Uint8Array<ArrayBuffer>
  readonly signature: Uint8Array<ArrayBuffer>
}

const ROUNDING = 1e-9

export function signEntries(
  signer: Signer,
  topic: string,
  subjects: readonly string[],
  content: EntriesContent,
): SignedEntries {
  const entries = new Uint8Array(
    Entries.encode({ ...content, trust: encodeFloats(content.trust), distrust: encodeFloats(content.distrust) }),
  )
  const signature = signer.sign(recordBytesToSign({ kind: 'entries', topic, author: signer.id }, subjects, entries))
  return { entries, signature: new Uint8Array(signature) }
}

/**
 * @param subjects Distinct ones, as they were asked for.
 * @throws RecordError
 */
export function readEntries(
  author: string,
  topic: string,
  subjects: readonly string[],
  { entries, signature }: SignedEntries,
  now: number,
): EntriesContent {
  if (!isSignedBy(author, recordBytesToSign({ kind: 'entries', topic, author }, subjects, entries), signature)) {
    throw new RecordError('forged', `The entries are not signed by ${author}`)
  }
  let fields: Entries
  try {
    fields = Entries.decode(entries)
  } catch {
    throw new RecordError('malformed', 'The entries are not valid protobuf')
  }
  const [trust, distrust] = [fields.trust, fields.distrust].map(
    (bytes) => decodeFloats(bytes, subjects.length, true) as Float64Array,
  )
  const { mass, error, signedAt } = fields
  // As with a fragment, a hub can only share out the mass that starts at it.
  const areShares = [trust, distrust].every(
    (values) => values.every((value) => value >= 0) && sumOf(values) <= mass + ROUNDING,
  )
  if (!(areShares && mass > 0 && mass <= 1 + ROUNDING && error >= 0))
    throw new RecordError('malformed', 'The entries claim more than their mass')
  if (Math.abs(signedAt - now) > MAX_CLOCK_LEAD_MS)
    throw new RecordError('expired', 'The entries are dated over a day from now', 'clock')
  return { ...fields, trust, distrust }
}
