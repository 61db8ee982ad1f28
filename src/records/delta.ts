// A statement as its difference from an earlier one. It works on the signed bytes, so fields added later need nothing new.
import { decayValues } from '../rank/half-life.js'
import { decodeFloats, encodeFloats } from './arrays.js'
import { Body } from './generated/records.js'
import { MAX_BODY_BYTES, MAX_SUBJECTS, RecordError, type RecordParts } from './record.js'
import type { Statement } from './statement.js'

/** Numbers in threes: take so many new items, then from this offset in the base copy so many. New items end it. */
export type Copies = ArrayLike<number>

/** Its `subjects` and `body` have only what the copies do not give. */
export interface Delta extends RecordParts {
  readonly subjectCopies: Copies
  readonly bodyCopies: Copies
  /** The ratings count as zeros in both bodies, and follow from the half-life. */
  readonly isDerived: boolean
}

/** A shorter copy would cost more than it saves. */
const MIN_COPY_BYTES = 5
/** After a difference, the base is searched this far to each side. Removing a few ratings shifts it by less. */
const SEARCH_BYTES = 96
/** The search costs much for each new byte, so a larger change is sent whole. */
const MAX_NEW_BYTES = 16 * 1024

function matchLength<Item>(base: ArrayLike<Item>, from: number, next: ArrayLike<Item>, at: number): number {
  let length = 0
  while (at + length < next.length && from + length < base.length && base[from + length] === next[at + length]) length++
  return length
}

/** @param offsetsFor Where in the base a match for `next[at]` may begin, given the end of the last copy and the new items since. */
function diff<Item>(
  base: ArrayLike<Item>,
  next: ArrayLike<Item>,
  limits: { minCopy: number; maxNew: number },
  offsetsFor: (at: number, copyEnd: number, newSince: number) => Iterable<number>,
): { added: Item[]; copies: number[] } | undefined {
  const added: Item[] = []
  const copies: number[] = []
  for (let at = 0, copyEnd = 0, newSince = 0; at < next.length; ) {
    let [offset, length] = [0, 0]
    for (const candidate of offsetsFor(at, copyEnd, newSince)) {
      const matched = base[candidate] === next[at] ? matchLength(base, candidate, next, at) : 0
      if (matched > length) [offset, length] = [candidate, matched]
    }
    if (length >= limits.minCopy) {
      copies.push(newSince, offset, length)
      at += length
      copyEnd = offset + length
      newSince = 0
    } else {
      if (added.push(next[at++]) > limits.maxNew) return undefined
      newSince++
    }
  }
  return { added, copies }
}

/** Near where an insertion would leave the base, and near where a replacement would. */
function* offsetsNear(_at: number, copyEnd: number, newSince: number): Iterable<number> {
  const last = copyEnd + newSince + SEARCH_BYTES
  for (let offset = Math.max(0, copyEnd - SEARCH_BYTES); offset <= last; offset++) {
    if (offset === copyEnd + SEARCH_BYTES) offset = Math.max(offset, last - 2 * SEARCH_BYTES)
    yield offset
  }
}

/** Calls `take` with each run of the result in turn, and returns its length. */
function eachRun(
  copies: Copies,
  sizes: { base: number; added: number },
  take: (source: 'base' | 'added', from: number, to: number, at: number) => void,
): number {
  let [used, at] = [0, 0]
  for (let i = 0; i <= copies.length; i += 3) {
    const isLast = i === copies.length
    const [count, offset, length] = isLast ? [sizes.added - used, 0, 0] : [copies[i], copies[i + 1], copies[i + 2]]
    if (!(used + count <= sizes.added && offset + length <= sizes.base)) {
      throw new RecordError('malformed', 'A delta does not fit the statement that this peer holds', 'unknown-base')
    }
    take('added', used, used + count, at)
    take('base', offset, offset + length, at + count)
    used += count
    at += count + length
  }
  return at
}

function withoutRatings(body: Uint8Array): Uint8Array {
  const copy = new Uint8Array(body)
  Body.decode(copy).ratings.fill(0)
  return copy
}

/** Writes the ratings that the half-life gives into a body. Returns whether the body has what that takes. */
function deriveRatings(body: Uint8Array): boolean {
  try {
    const { ratings, rawRatings, times, halfLifeMs } = Body.decode(body)
    const read = (bytes: Uint8Array): Float64Array => decodeFloats(bytes, ratings.length / 8, true) as Float64Array
    if (halfLifeMs > 0) ratings.set(encodeFloats(decayValues(read(rawRatings), read(times), halfLifeMs)))
    return halfLifeMs > 0
  } catch {
    return false
  }
}

/** Undefined where the two have too little in common. */
export function makeDelta(base: Statement, next: Statement): Delta | undefined {
  if (base.subjects.length === 0) return undefined
  const rebuilt = withoutRatings(next.body)
  const isDerived = deriveRatings(rebuilt) && matchLength(rebuilt, 0, next.body, 0) === rebuilt.length
  const [from, to] = [base, next].map(({ body }) => (isDerived ? withoutRatings(body) : body))
  const body = diff(from, to, { minCopy: MIN_COPY_BYTES, maxNew: MAX_NEW_BYTES }, offsetsNear)
  let places: Map<string, number> | undefined
  const subjects = diff(base.subjects, next.subjects, { minCopy: 1, maxNew: MAX_SUBJECTS }, (at, copyEnd) => {
    if (base.subjects[copyEnd] === next.subjects[at]) return [copyEnd]
    places ??= new Map(base.subjects.map((subject, place) => [subject, place]))
    return [places.get(next.subjects[at]) ?? 0]
  })
  if (body === undefined || subjects === undefined || subjects.copies.length > MAX_SUBJECTS) return undefined
  if (body.added.length + 2 * (body.copies.length + subjects.copies.length) > to.length + next.subjects.length)
    return undefined
  const added = { subjects: subjects.added, body: Uint8Array.from(body.added), signature: next.signature }
  return { ...added, subjectCopies: subjects.copies, bodyCopies: body.copies, isDerived }
}

/** @throws RecordError */
export function applyDelta(base: Statement, delta: Delta): RecordParts {
  const lists = { base: base.subjects, added: delta.subjects }
  const bodies = { base: delta.isDerived ? withoutRatings(base.body) : base.body, added: delta.body }
  const listSizes = { base: lists.base.length, added: lists.added.length }
  const bodySizes = { base: bodies.base.length, added: bodies.added.length }
  const count = eachRun(delta.subjectCopies, listSizes, () => {})
  const sizeBytes = eachRun(delta.bodyCopies, bodySizes, () => {})
  if (count > MAX_SUBJECTS || sizeBytes > MAX_BODY_BYTES) {
    throw new RecordError('oversized', `A delta gives ${count} subjects and a body of ${sizeBytes} bytes`)
  }
  const subjects: string[] = new Array(count)
  eachRun(delta.subjectCopies, listSizes, (source, from, to, at) => {
    for (let i = from; i < to; i++) subjects[at + i - from] = lists[source][i]
  })
  const body = new Uint8Array(sizeBytes)
  eachRun(delta.bodyCopies, bodySizes, (source, from, to, at) => body.set(bodies[source].subarray(from, to), at))
  if (delta.isDerived && !deriveRatings(body)) throw new RecordError('malformed', 'A delta names no half-life to go by')
  return { subjects, body, signature: delta.signature }
}
