// One key may rate from several data folders. Each folder is a *writer*, and stamps its changes with a counter. A
// statement carries each writer's last counter, a version vector, so two statements show which changes the other lacks.
import * as varint from 'uint8-varint'
import type { Body } from './generated/records.js'
import { MAX_SEQUENCE, MAX_SUBJECTS, RecordError } from './record.js'
import { positionOf, type Statement } from './statement.js'

/** A change: who made it, and that writer's counter. Of two changes, that with the higher counter is the later. */
export type Stamp = readonly [writer: number, counter: number]
/** The last counter of each writer. */
export type VersionVector = ReadonlyMap<number, number>

/** What a statement says of how its ratings came about. */
export interface Stamps {
  readonly vector: VersionVector
  /** One for each subject. */
  readonly ratings: readonly Stamp[]
  /** The latest removals, by `removalKeyOf` their subjects. */
  readonly removals: ReadonlyMap<number, Stamp>
}

/** A statement of the first release counts as by this writer, with its sequence number as the counter. */
export const RELEASED_WRITER = 0
export const MAX_WRITERS = 16_384
/** An older removal still holds against what it had seen, but loses to a change that it had not. */
export const MAX_REMOVALS = 64

export function removalKeyOf(subject: string): number {
  return positionOf(subject) >>> 4
}

export function hasSeen(vector: VersionVector, [writer, counter]: Stamp): boolean {
  return counter <= (vector.get(writer) ?? 0)
}

/** Whether `a` has seen every change that `b` has. */
export function covers(a: VersionVector, b: VersionVector): boolean {
  for (const stamp of b) if (!hasSeen(a, stamp)) return false
  return true
}

function pack(numbers: readonly number[]): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(8 * numbers.length)
  let end = 0
  for (const number of numbers) {
    varint.encodeUint8Array(number, bytes, end)
    end += varint.encodingLength(number)
  }
  return bytes.subarray(0, end)
}

function unpack(bytes: Uint8Array, maxCount: number): number[] {
  const numbers: number[] = []
  let [value, scale] = [0, 1]
  for (const byte of bytes) {
    value += scale * (byte & 0x7f)
    scale *= 0x80
    if (value > MAX_SEQUENCE || scale > 2 ** 56 || numbers.length === maxCount) break
    if (byte >= 0x80) continue
    numbers.push(value)
    ;[value, scale] = [0, 1]
  }
  if (scale > 1) throw new RecordError('malformed', 'A list of stamps is cut short or too long')
  return numbers
}

export function encodeStamps({ vector, ratings, removals }: Stamps): Pick<Body, 'writers' | 'stamps' | 'removals'> {
  const writers = [...vector].sort(([a], [b]) => a - b)
  const places = new Map(writers.map(([writer], place) => [writer, place]))
  const numberOf = ([writer, counter]: Stamp): number => counter * writers.length + (places.get(writer) as number)
  const numbers = ratings.map(numberOf)
  return {
    writers: pack(writers.flat()),
    stamps: pack(numbers.map((number, i) => (number === numbers[i - 1] ? 0 : number))),
    removals: pack([...removals].flatMap(([key, stamp]) => [key, numberOf(stamp)])),
  }
}

function inPairs(numbers: readonly number[]): [number, number][] {
  if (numbers.length % 2 !== 0) throw new RecordError('malformed', 'A list of stamps does not come in pairs')
  return Array.from({ length: numbers.length / 2 }, (_, i) => [numbers[2 * i], numbers[2 * i + 1]])
}

/**
 * Only a statement's own author needs these, so no other peer reads them.
 * @throws RecordError
 */
export function stampsOf(statement: Statement): Stamps {
  const { subjects, signedAt, sequence, fields } = statement
  const vector = vectorOf(statement)
  if (signedAt === undefined)
    return { vector, ratings: subjects.map(() => [RELEASED_WRITER, sequence]), removals: new Map() }
  const writers = [...vector.keys()]
  const stampOf = (number: number): Stamp => [writers[number % writers.length], Math.floor(number / writers.length)]
  let last = 0
  const ratings = unpack(fields.stamps, MAX_SUBJECTS).map((number) => {
    last = number || last
    return stampOf(last)
  })
  const removals = inPairs(unpack(fields.removals, 2 * MAX_REMOVALS)).map(
    ([key, number]) => [key, stampOf(number)] as const,
  )
  const areSeen = [...ratings, ...removals.map(([, stamp]) => stamp)].every((stamp) => hasSeen(vector, stamp))
  if (ratings.length !== subjects.length || !areSeen)
    throw new RecordError('malformed', 'The stamps do not match the ratings')
  return { vector, ratings, removals: new Map(removals) }
}

/** @throws RecordError */
export function decodeVector(writers: Uint8Array): VersionVector {
  return new Map(inPairs(unpack(writers, 2 * MAX_WRITERS)))
}

export function vectorOf(statement: Statement): VersionVector {
  if (statement.signedAt !== undefined) return decodeVector(statement.fields.writers)
  return new Map(statement.subjects.length > 0 ? [[RELEASED_WRITER, statement.sequence]] : [])
}

/** Whether a statement has taken in all that an earlier one of its author says. A withheld one is meant to end them all. */
export function supersedes(statement: Statement, earlier: Statement): boolean {
  if (statement.withheld) return true
  if (statement.signedAt === undefined && earlier.signedAt === undefined) return true
  return covers(vectorOf(statement), vectorOf(earlier))
}
