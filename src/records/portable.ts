import { type Reader, reader } from 'protons-runtime'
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

/** A record is mostly names, and Node reads text several times as fast as the usual reader. */
function readerOf(bytes: Uint8Array): Reader {
  const text = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
  const source = reader(bytes)
  source.string = () => {
    const length = source.uint32()
    source.skip(length)
    return text.toString('utf8', source.pos - length, source.pos)
  }
  return source
}

/**
 * Leaves the checks of time and signature to the caller.
 * @param names Names already checked. Records that are decoded with one map share their strings.
 * @throws RecordError
 */
export function decodeRecord(bytes: Uint8Array, names = new Map<string, string>()): SignedRecord {
  const intern = (text: string): string => {
    const known = names.get(text)
    if (known !== undefined) return known
    if (toSubject(text) !== text) throw new Error('A subject is not in NFC')
    names.set(text, text)
    return text
  }
  try {
    const wire = Portable.codec().decode(readerOf(bytes), undefined, { limits: { subjects: MAX_SUBJECTS } })
    const kind = fromWireKind(wire.kind)
    if (kind === undefined) throw new Error('Its kind is unknown')
    return readRecord(
      { kind, topic: toTopic(intern(wire.topic)), author: intern(wire.author) },
      { subjects: wire.subjects.map(intern), body: wire.body, signature: wire.signature },
    )
  } catch (error) {
    throw error instanceof RecordError ? error : new RecordError('malformed', `Not a record: ${messageOf(error)}`)
  }
}
