import { type Reader, reader } from 'protons-runtime'
import { fromUtf8 } from '#platform/util/bytes'
import { messageOf } from '../errors.js'
import { toSubject, toTopic } from '../graph/subject.js'
import { readRecord } from './check.js'
import { Kind, Portable } from './generated/records.js'
import { MAX_SUBJECTS, RecordError, type RecordKind } from './record.js'
import type { SignedRecord } from './statement.js'

export function toWireKind(kind: RecordKind): Kind {
  return kind === 'statement' ? Kind.STATEMENT : Kind.FRAGMENT
}

/** Undefined for a kind from a later release. */
export function fromWireKind(kind: Kind): RecordKind | undefined {
  return kind === Kind.STATEMENT ? 'statement' : kind === Kind.FRAGMENT ? 'fragment' : undefined
}

export function encodeRecord({ kind, topic, author, subjects, body, signature }: SignedRecord): Uint8Array {
  return Portable.encode({ kind: toWireKind(kind), topic, author, subjects, body, signature } as Portable)
}

/** All the text in a record is names, so each is checked once and then shared. */
function readerOf(bytes: Uint8Array, names: Map<string, string>): Reader {
  const source = reader(bytes)
  source.string = () => {
    const name = fromUtf8(source.bytes())
    const known = names.get(name)
    if (known !== undefined) return known
    if (toSubject(name) !== name) throw new Error('A subject is not in NFC')
    names.set(name, name)
    return name
  }
  return source
}

/**
 * Leaves the checks of time and signature to the caller.
 * @param names Records that are decoded with one map share their strings.
 * @throws RecordError
 */
export function decodeRecord(bytes: Uint8Array, names = new Map<string, string>()): SignedRecord {
  try {
    const wire = Portable.codec().decode(readerOf(bytes, names), undefined, { limits: { subjects: MAX_SUBJECTS } })
    const kind = fromWireKind(wire.kind)
    if (kind === undefined) throw new Error('Its kind is unknown')
    // The copy of the subjects has no spare room.
    return readRecord(
      { kind, topic: toTopic(wire.topic), author: wire.author },
      { subjects: wire.subjects.slice(), body: wire.body, signature: wire.signature },
    )
  } catch (error) {
    throw error instanceof RecordError ? error : new RecordError('malformed', `Not a record: ${messageOf(error)}`)
  }
}
