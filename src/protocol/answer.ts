// Answers a link's `Want`.
import { compareVersions } from '../records/record.js'
import { type SignedRecord, type Statement, sizeOfRecord } from '../records/statement.js'
import { type Delivery, MAX_RECORDS_PER_MESSAGE, type Mention, type Records, type Want } from './wire/messages.js'

/** A walk holds up other work, so a larger network is fetched in several steps. */
export const MAX_WALK_STATEMENTS = 131_072
/** A message is closed once its records are about this large. */
const TARGET_MESSAGE_BYTES = 48 * 1024

export interface RecordSource {
  get(author: string): SignedRecord | undefined
  /** A statement as its difference from a version that the asker holds, where that can be made. */
  deltaOf?(statement: Statement, from: Mention): Delivery | undefined
}

/** Adds the statements that those in `found` lead to, the nearest first. Each comes after one that names its author. */
function walkFrom(found: SignedRecord[], { entries, walk }: Want, source: RecordSource): void {
  if (walk === undefined) return
  const seen = new Set([...walk.except, ...entries.map(({ author }) => author)])
  const most = found.length + Math.min(walk.limit, MAX_WALK_STATEMENTS)
  let leftBytes = walk.maxBytes
  // The list grows while it is read.
  for (const record of found) {
    if (record.kind !== 'statement') return
    const { subjects } = record
    for (let i = 0; i < subjects.length && found.length < most; i++) {
      if (!record.trustsAt(i) || seen.has(subjects[i])) continue
      seen.add(subjects[i])
      const next = source.get(subjects[i])
      if (next === undefined || sizeOfRecord(next) > leftBytes) continue
      leftBytes -= sizeOfRecord(next)
      found.push(next)
    }
  }
}

export function answerWant(want: Want, source: RecordSource): Records[] {
  const { id, topic, kind } = want
  const found: SignedRecord[] = []
  const deltas: (Delivery | undefined)[] = []
  // Naming one author many times must not make a large answer of a small question.
  for (const entry of new Map(want.entries.map((one) => [one.author, one])).values()) {
    const record = source.get(entry.author)
    if (record === undefined || compareVersions(record, entry) <= 0) continue
    found.push(record)
    deltas.push(record.kind === 'statement' && entry.sequence > 0 ? source.deltaOf?.(record, entry) : undefined)
  }
  walkFrom(found, want, source)
  const batches: Delivery[][] = [[]]
  let sizeBytes = 0
  found.forEach((record, i) => {
    const size = sizeOfRecord(record)
    const count = batches[batches.length - 1].length
    if (count === MAX_RECORDS_PER_MESSAGE || (count > 0 && sizeBytes + size > TARGET_MESSAGE_BYTES)) {
      batches.push([])
      sizeBytes = 0
    }
    batches[batches.length - 1].push(deltas[i] ?? record)
    sizeBytes += size
  })
  return batches.map((records, i) => ({ type: 'records', id, topic, kind, records, isLast: i === batches.length - 1 }))
}
