// What one member says of its own subjects.
import { compareSubjects } from '../../graph/subject.js'
import { encodeFloats } from '../../records/arrays.js'
import type { Block } from './block.js'
import { checkAmounts, MAX_CHUNK_SUBJECTS, malformed, readAmounts, valueAt } from './flow.js'
import type { Answer, Query, Report } from './generated/federation.js'
import { eachName, packNames, unpackNames } from './names.js'
import { checkReport } from './reports.js'

/** The most that `top` can be on the wire. */
export const ALL = 2 ** 32 - 1

export interface Question {
  readonly top?: number
  readonly distrusted?: number
  readonly subjects?: readonly string[]
}

/** Raw values. For another member's subject, they are just what this one sends to it. */
export interface Entry {
  readonly id: string
  readonly trust: number
  readonly distrust: number
}

export interface Listing {
  readonly epoch: number
  readonly report: Report
  readonly entries: readonly Entry[]
  /** The largest and the sum of the trust that is left out. */
  readonly cutoff: number
  readonly omitted: number
}

function lookUp(block: Block, id: string): Entry {
  const { directory } = block
  const index = directory.names.find(id)
  const place = index < 0 ? -1 : directory.placeOf(index)
  if (place < 0) return { id, trust: 0, distrust: 0 }
  const owner = directory.ownerOf(index)
  if (owner === directory.self) return { id, trust: block.trust[place], distrust: block.distrust[place] }
  const flow = block.outflows[owner]
  return { id, trust: valueAt(flow, 'trust', place), distrust: valueAt(flow, 'distrust', place) }
}

/** Marks the `count` rows with the highest values, ties by name, among those that `isListed` accepts. */
function markBest(
  marks: Uint8Array,
  values: Float64Array,
  count: number,
  isListed: (row: number) => boolean,
  nameOf: (row: number) => string,
): void {
  if (count === 0) return
  const least = count < values.length ? values.slice().sort()[values.length - count] : -1
  const tied: [string, number][] = []
  let placesLeft = count
  for (let row = 0; row < values.length; row++) {
    if (values[row] < least || !isListed(row)) continue
    if (values[row] === least) tied.push([nameOf(row), row])
    else {
      marks[row] = 1
      placesLeft--
    }
  }
  for (const [, row] of tied.sort(([a], [b]) => compareSubjects(a, b)).slice(0, placesLeft)) marks[row] = 1
}

export function listFrom(block: Block, question: Question): Omit<Listing, 'epoch' | 'report'> {
  const { top = 0, distrusted = 0, subjects } = question
  if (subjects) return { entries: subjects.map((id) => lookUp(block, id)), cutoff: 0, omitted: 0 }
  const { directory, trust, distrust } = block
  const own = directory.idsOf(directory.self)
  const nameOf = (row: number): string => directory.names.text(own[row])
  const marks = new Uint8Array(trust.length)
  markBest(marks, trust, top, (row) => trust[row] > 0 || distrust[row] > 0, nameOf)
  markBest(marks, distrust, distrusted, (row) => distrust[row] > 0, nameOf)
  const entries: Entry[] = []
  let [cutoff, omitted] = [0, 0]
  for (let row = 0; row < marks.length; row++) {
    if (marks[row]) entries.push({ id: nameOf(row), trust: trust[row], distrust: distrust[row] })
    else {
      cutoff = Math.max(cutoff, trust[row])
      omitted += trust[row]
    }
  }
  return { entries, cutoff, omitted }
}

export function* writeAnswer(id: number, { entries, report, cutoff, omitted }: Listing): Generator<Answer> {
  const parts = Math.max(Math.ceil(entries.length / MAX_CHUNK_SUBJECTS), 1)
  for (let part = 0; part < parts; part++) {
    const some = entries.slice(part * MAX_CHUNK_SUBJECTS, (part + 1) * MAX_CHUNK_SUBJECTS)
    yield {
      id,
      part,
      parts,
      names: packNames(some.map(({ id }) => id)),
      trust: encodeFloats(Float64Array.from(some, ({ trust }) => trust)),
      distrust: encodeFloats(Float64Array.from(some, ({ distrust }) => distrust)),
      ...(part === 0 ? { report, cutoff, omitted } : { cutoff: 0, omitted: 0 }),
    }
  }
}

export function readQuestion({ top, distrusted, names }: Query): Question {
  if (names.length === 0) return { top, distrusted }
  const count = eachName(names, () => {})
  if (count > MAX_CHUNK_SUBJECTS) throw malformed(`A query names ${count} subjects`)
  return { subjects: unpackNames(names) }
}

/** A part of an answer that has been checked. */
export type AnswerPart = Omit<Answer, 'names' | 'trust' | 'distrust'> & { readonly entries: Entry[] }

export function readAnswer({ names, trust, distrust, ...head }: Answer, memberCount: number): AnswerPart {
  const { part, parts, report, cutoff, omitted } = head
  if (part >= parts) throw malformed(`An answer has part ${part} of ${parts}`)
  if (report) checkReport(report, memberCount)
  else if (part === 0) throw malformed('An answer has no report')
  checkAmounts([cutoff, omitted], 'An answer')
  const ids = unpackNames(names)
  const [trusts, distrusts] = [trust, distrust].map((bytes) => readAmounts(bytes, ids.length, true, 'An answer'))
  return { ...head, entries: ids.map((id, i) => ({ id, trust: trusts[i], distrust: distrusts[i] })) }
}

/** Puts an answer together from its parts. */
export class AnswerReader {
  private readonly parts = new Map<number, Entry[]>()
  private head: Omit<Listing, 'entries'> | undefined

  /** Returns the answer once it is whole. */
  take(epoch: number, { part, parts, report, cutoff, omitted, entries }: AnswerPart): Listing | undefined {
    this.parts.set(part, entries)
    if (part === 0 && report) this.head = { epoch, report, cutoff, omitted }
    if (!this.head || this.parts.size < parts) return undefined
    return { ...this.head, entries: [...this.parts.values()].flat() }
  }
}
