// What a key says of itself: that it has moved to a successor, or that it is retired. Such a record belongs to no topic,
// has no sequence number and never expires.
import { concat } from '#platform/util/bytes'
import { idOf, isSignedBy, isSignedByAsync, KEY_BYTES, keyBytesOf, type Signer } from './identity.js'
import { RecordError, SIGNATURE_BYTES } from './record.js'
import { keyBytesToSign } from './signed-bytes.js'

export interface KeyRecord {
  readonly key: string
  /** Undefined in a retirement. */
  readonly successor: string | undefined
  /** The public key and its signature, and for a move then the successor's. */
  readonly bytes: Uint8Array
}

const PART_BYTES = KEY_BYTES + SIGNATURE_BYTES
const verified = new WeakSet<KeyRecord>()

function partOf(signer: Signer, signed: Uint8Array): Uint8Array[] {
  return [keyBytesOf(signer.id), signer.sign(signed)]
}

/** The successor signs too, so that no one can push complaints onto another. */
export function signMove(old: Signer, successor: Signer): KeyRecord {
  const ids = [old.id, successor.id]
  const parts = [partOf(old, keyBytesToSign('move', ...ids)), partOf(successor, keyBytesToSign('consent', ...ids))]
  return readKeyRecord(concat(parts.flat()))
}

export function signRetirement(signer: Signer): KeyRecord {
  return readKeyRecord(concat(partOf(signer, keyBytesToSign('retirement', signer.id))))
}

/**
 * Makes every check but that of the signatures.
 * @throws RecordError
 */
export function readKeyRecord(bytes: Uint8Array): KeyRecord {
  if (bytes.length !== PART_BYTES && bytes.length !== 2 * PART_BYTES)
    throw new RecordError('malformed', `A move or a retirement cannot have ${bytes.length} bytes`)
  const [key, successor] = [idOf(bytes), bytes.length > PART_BYTES ? idOf(bytes, PART_BYTES) : undefined]
  if (key === successor) throw new RecordError('malformed', `${key} moves to itself`)
  // The copy lets go of the frame or the row that the bytes came in.
  return { key, successor, bytes: new Uint8Array(bytes) }
}

function signaturesOf({ key, successor, bytes }: KeyRecord): Parameters<typeof isSignedBy>[] {
  const first = bytes.subarray(KEY_BYTES, PART_BYTES)
  if (successor === undefined) return [[key, keyBytesToSign('retirement', key), first]]
  return [
    [key, keyBytesToSign('move', key, successor), first],
    [successor, keyBytesToSign('consent', key, successor), bytes.subarray(PART_BYTES + KEY_BYTES)],
  ]
}

/** @throws RecordError */
export function checkKeyRecord(record: KeyRecord): void {
  const [signer] = (!verified.has(record) && signaturesOf(record).find((signature) => !isSignedBy(...signature))) || []
  if (signer === undefined) return void verified.add(record)
  const { key, successor } = record
  const what = successor === undefined ? `The retirement of ${key}` : `The move from ${key} to ${successor}`
  throw new RecordError('forged', `${what} is not signed by ${signer}`)
}

/** Checks the signatures in another thread. Where they are right, `checkKeyRecord` then has nothing left to do. */
export async function verifyKeyRecordAhead(record: KeyRecord): Promise<void> {
  const results = await Promise.all(signaturesOf(record).map((signature) => isSignedByAsync(...signature)))
  if (!results.includes(false)) verified.add(record)
}
