import { quote } from '../errors.js'
import { areFiniteAndNonzero, decodeFloats, decodePositions, measureVarints } from './arrays.js'
import { Body } from './generated/records.js'
import { isPeerId, isSignedBy, isSignedByAsync } from './identity.js'
import {
  type Column,
  type Floats,
  type Fragment,
  type FragmentContent,
  MAX_BODY_BYTES,
  MAX_CLOCK_LEAD_MS,
  MAX_ENDS,
  MAX_EXPIRY_MS,
  MAX_SEQUENCE,
  MAX_SUBJECTS,
  RecordError,
  type RecordHeader,
  type RecordKey,
  type RecordKind,
  type RecordParts,
  SIGNATURE_BYTES,
  tagOf,
} from './record.js'
import { recordBytesToSign } from './signed-bytes.js'
import { decodeVector } from './stamps.js'
import { type SignedRecord, Statement } from './statement.js'

/** Authors round down, so this need only cover a receiver that adds in another order. */
const ROUNDING = 1e-9
/** The furthest that two vectors of mass at most 1 can be apart. */
export const MAX_ERROR = 2

function demand(condition: boolean, otherwise: string): void {
  if (!condition) throw new RecordError('malformed', otherwise)
}

function decodeBody(bytes: Uint8Array): Body {
  try {
    return Body.decode(bytes)
  } catch {
    throw new RecordError('malformed', 'The body is not valid protobuf')
  }
}

function headerOf({ sequence, expiresAt, signedAt, damping, mu }: Body): RecordHeader {
  return { sequence, expiresAt, signedAt: signedAt || undefined, damping, mu }
}

function checkRatings(count: number, body: Body): void {
  const { ratings } = body
  if (ratings.length !== 8 * count) {
    throw new RecordError('malformed', `${ratings.length} bytes are given for ${count} values`)
  }
  demand(areFiniteAndNonzero(ratings), 'A rating is zero or not finite')
  demand(!body.withheld || count === 0, 'A withheld statement has ratings')
  const days = measureVarints(body.days, MAX_SUBJECTS).count
  demand(days === 0 || days === count, 'The days do not match the ratings')
  if (body.writers.length > 0) decodeVector(body.writers)
}

function massOf(values: Floats): number {
  let sum = 0
  for (let i = 0; i < values.length; i++) {
    if (!(values[i] >= 0)) throw new RecordError('malformed', 'A value is negative or not a number')
    sum += values[i]
  }
  return sum
}

function readFragment(subjects: readonly string[], body: Body): FragmentContent {
  const readColumn = (positionBytes: Uint8Array, valueBytes: Uint8Array, maxCount: number): Column => {
    const positions = decodePositions(positionBytes, subjects.length, maxCount)
    return { positions, values: decodeFloats(valueBytes, positions.length, body.wide) }
  }
  const trust = decodeFloats(body.trust, subjects.length, body.wide)
  const distrust = readColumn(body.distrusted, body.distrust, MAX_SUBJECTS)
  const ends = readColumn(body.ends, body.endMasses, MAX_ENDS)
  const { unresolved, error } = body
  demand(unresolved >= 0, 'The unresolved mass is negative or not a number')
  demand(error >= 0 && error <= MAX_ERROR, 'The error is out of range')
  demand(
    ends.positions.every((position) => isPeerId(subjects[position])),
    'An end is not a peer',
  )
  // These three are why a liar cannot mint rank: it can only share out the mass that reaches it.
  const passedOn = massOf(ends.values)
  demand(passedOn <= body.damping + ROUNDING, 'The ends add up to more than the damping')
  demand(massOf(trust) + passedOn + unresolved <= 1 + ROUNDING, 'Trust, ends and unresolved add up to more than 1')
  demand(massOf(distrust.values) + passedOn <= 1 + ROUNDING, 'Distrust and ends add up to more than 1')
  return { subjects, trust, distrust, ends, unresolved, error }
}

/**
 * Makes the checks that need only the number of subjects.
 * @throws RecordError
 */
export function readBody(kind: RecordKind, author: string, count: number, parts: Omit<RecordParts, 'subjects'>): Body {
  const { body: bytes, signature } = parts
  if (count > MAX_SUBJECTS || bytes.length > MAX_BODY_BYTES) {
    throw new RecordError('oversized', `The record has ${count} subjects and a body of ${bytes.length} bytes`)
  }
  if (!isPeerId(author)) throw new RecordError('malformed', `The author ${quote(author)} is not a peer`)
  demand(signature.length === SIGNATURE_BYTES, 'The signature does not have 64 bytes')
  const body = decodeBody(bytes)
  const { sequence, damping, mu } = body
  demand(sequence >= 1 && sequence <= MAX_SEQUENCE, 'The sequence number is out of range')
  demand(damping > 0 && damping < 1, 'The damping is not between 0 and 1')
  demand(mu >= 0 && Number.isFinite(mu), 'mu is negative or not finite')
  if (kind === 'statement') checkRatings(count, body)
  return body
}

// Peers in one process, as in the simulator, hand each other the same object. It is read and verified once.
const readFragments = new WeakSet<RecordParts>()
const verifiedFragments = new WeakSet<Fragment>()

/**
 * Makes every check but those of time and signature. The subjects and the topic must be valid names already.
 * @throws RecordError
 */
export function readRecord({ kind, topic, author }: RecordKey, parts: RecordParts): SignedRecord {
  const known = parts instanceof Statement || readFragments.has(parts) ? (parts as SignedRecord) : undefined
  if (known?.kind === kind && known.topic === topic && known.author === author) return known
  const { subjects, body: bytes, signature } = parts
  const body = readBody(kind, author, subjects.length, parts)
  if (kind === 'statement') {
    const distinct = new Set(subjects)
    demand(distinct.size === subjects.length, 'A subject is rated twice')
    demand(!distinct.has(author), 'The author rates itself')
    return new Statement({ topic, author }, { subjects, body: bytes, signature }, body)
  }
  // The copies let go of the frame or the row that the bytes came in.
  const signed = { body: new Uint8Array(bytes), signature: new Uint8Array(signature), tag: tagOf(signature) }
  const fragment: Fragment = { kind, topic, author, ...headerOf(body), ...signed, ...readFragment(subjects, body) }
  readFragments.add(fragment)
  return fragment
}

/**
 * The check of time for a fragment, for a proof, and for what goes to a peer of the first release.
 * @throws RecordError
 */
export function checkExpiry({ expiresAt }: RecordHeader, now: number): void {
  if (expiresAt <= now) throw new RecordError('expired', `The record expired at ${new Date(expiresAt).toISOString()}`)
  // Not malformed, since the fault may lie with this peer's clock.
  if (expiresAt > now + MAX_EXPIRY_MS) {
    throw new RecordError('expired', 'The record expires more than 90 days from now', 'clock')
  }
}

/**
 * The check of time for a record that arrives. A statement that has ended passes, since it still says that its author
 * rates no one.
 * @throws RecordError
 */
export function checkTime(record: SignedRecord, now: number): void {
  const { signedAt } = record
  if (signedAt !== undefined && signedAt > now + MAX_CLOCK_LEAD_MS) {
    const message = `A record of ${record.author} is dated over a day ahead, so its clock or this peer's is wrong`
    throw new RecordError('expired', message, 'clock')
  }
  if (record.kind === 'fragment' || (signedAt === undefined && record.endsAt > now)) checkExpiry(record, now)
}

function isVerified(record: SignedRecord): boolean {
  return record.kind === 'statement' ? record.isVerified : verifiedFragments.has(record)
}

/** Spares a record the check of its signature. */
export function markVerified(record: SignedRecord): void {
  if (record.kind === 'statement') record.markVerified()
  else verifiedFragments.add(record)
}

/** @throws RecordError */
export function checkSignature(record: SignedRecord): void {
  if (isVerified(record)) return
  if (!isSignedBy(record.author, recordBytesToSign(record, record.subjects, record.body), record.signature)) {
    throw new RecordError('forged', `The record is not signed by ${record.author}`)
  }
  markVerified(record)
}

/** Checks a signature in another thread. Where it is right, `checkSignature` then has nothing left to do. */
export async function verifyAhead(record: SignedRecord): Promise<void> {
  const signed = recordBytesToSign(record, record.subjects, record.body)
  if (await isSignedByAsync(record.author, signed, record.signature)) markVerified(record)
}
