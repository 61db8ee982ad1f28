// Reads a store's records. A full peer has a million statements that name ten million subjects, so a name becomes a
// string only once, and a statement keeps its subjects as places in the list of those strings.
import { fromUtf8 } from '#platform/util/bytes'
import { MAX_SUBJECT_BYTES, MAX_TOPIC_BYTES, toSubject } from '../graph/subject.js'
import { readBody } from './check.js'
import { NameTable } from './name-table.js'
import { decodeRecord } from './portable.js'
import { MAX_SUBJECTS } from './record.js'
import { type SignedRecord, Statement, sizeOfSubject } from './statement.js'

// The tags of the fields of `Portable`.
const KIND = 0x08
const TOPIC = 0x12
const SUBJECT = 0x22
const BODY = 0x2a
const SIGNATURE = 0x32
const NEXT_TAG = 8
/** `Kind.STATEMENT` on the wire. */
const STATEMENT = 1
/** Up to this many numbers, comparing all pairs is quicker than a `Set`. */
const FEW = 32

function areDistinct(numbers: readonly number[], from: number): boolean {
  if (numbers.length > FEW) return new Set(numbers.slice(from)).size === numbers.length - from
  for (let i = from; i < numbers.length; i++) for (let k = from; k < i; k++) if (numbers[k] === numbers[i]) return false
  return true
}

function isPrintableAscii(bytes: Uint8Array, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if (bytes[at] < 0x20 || bytes[at] > 0x7e) return false
  return end > start
}

/** `sizeOfSubject`, or NaN unless the name is a subject in NFC and was valid UTF-8 beyond doubt. */
function sizeIfValid(name: string): number {
  try {
    return toSubject(name) === name && !name.includes('\ufffd') ? sizeOfSubject(name.length) : Number.NaN
  } catch {
    return Number.NaN
  }
}

class RecordReader {
  private readonly table = new NameTable()
  /**
   * By number. A name is empty until it is met as a topic or an author, or until `finish`. So an author lies beside its
   * statement in memory, and all that later goes through the statements in turn is quicker.
   */
  private readonly names: string[] = []
  /** `sizeIfValid` of the names that are not printable ASCII. */
  private readonly unusual = new Map<number, number>()
  private readonly otherNames = new Map<string, string>()
  /** The start and the end of each field of the record at hand. */
  private readonly bounds: number[] = []

  /** A fragment, or what is faulty, is left to the general decoder. */
  read(bytes: Uint8Array): SignedRecord {
    return this.readStatement(bytes) ?? decodeRecord(bytes, this.otherNames)
  }

  finish(): void {
    for (let number = 0; number < this.names.length; number++) this.nameOf(number)
  }

  private readStatement(bytes: Uint8Array): Statement | undefined {
    const { names, unusual, bounds } = this
    const count = this.findFields(bytes)
    if (count < 0 || count > MAX_SUBJECTS || bounds[1] - bounds[0] > MAX_TOPIC_BYTES) return undefined
    // The topic, the author, and then the subjects.
    const numbers: number[] = new Array(count + 2)
    this.table.addAll(new DataView(bytes.buffer, bytes.byteOffset, bytes.length), bounds, numbers.length, numbers)
    let sizeBytes = 0
    for (let k = 0; k < numbers.length; k++) {
      const start = bounds[2 * k]
      const end = bounds[2 * k + 1]
      if (numbers[k] === names.length) {
        names.push('')
        if (!isPrintableAscii(bytes, start, end)) unusual.set(numbers[k], sizeIfValid(fromUtf8(bytes, start, end)))
      }
      const size = (unusual.size > 0 ? unusual.get(numbers[k]) : undefined) ?? sizeOfSubject(end - start)
      if (k >= 2 || Number.isNaN(size)) sizeBytes += size
    }
    if (Number.isNaN(sizeBytes) || !areDistinct(numbers, 1)) return undefined
    const key = { topic: this.nameOf(numbers[0]), author: this.nameOf(numbers[1]) }
    const at = 2 * numbers.length
    const slice = (field: number): Uint8Array =>
      new Uint8Array(bytes.buffer, bytes.byteOffset + bounds[field], bounds[field + 1] - bounds[field])
    const parts = { subjects: names, body: slice(at), signature: slice(at + 2) }
    const fields = readBody('statement', key.author, count, parts)
    return new Statement(key, parts, fields, { places: numbers.slice(1), sizeBytes })
  }

  /** Fills `bounds`, and returns the number of subjects. That is -1 unless the fields are as `encodeRecord` writes them. */
  private findFields(bytes: Uint8Array): number {
    const { bounds } = this
    if (bytes[0] !== KIND || bytes[1] !== STATEMENT) return -1
    let at = 2
    let fields = 0
    for (let expected = TOPIC; expected <= SIGNATURE; fields++) {
      if (expected === SUBJECT && bytes[at] === BODY) expected = BODY
      if (bytes[at++] !== expected) return -1
      let length = 0
      for (let shift = 0, byte = 0x80; byte >= 0x80; shift += 7) {
        if (shift > 21 || at >= bytes.length) return -1
        byte = bytes[at++]
        length |= (byte & 0x7f) << shift
      }
      if (expected < BODY && length > MAX_SUBJECT_BYTES) return -1
      bounds[2 * fields] = at
      at += length
      bounds[2 * fields + 1] = at
      if (expected !== SUBJECT) expected += NEXT_TAG
    }
    return at === bytes.length ? fields - 4 : -1
  }

  private nameOf(number: number): string {
    this.names[number] ||= this.table.nameOf(number)
    return this.names[number]
  }
}

/**
 * Lends `use` a function that reads what `encodeRecord` wrote, and throws what `decodeRecord` would. Its records share
 * their names. Their subjects must not be read until this has resolved.
 */
export async function readRecords(use: (read: (bytes: Uint8Array) => SignedRecord) => Promise<void>): Promise<void> {
  const reader = new RecordReader()
  await use((bytes) => reader.read(bytes))
  reader.finish()
}
