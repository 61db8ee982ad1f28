import type { SignedRecord } from '../records/record.js'
import type { WantListEntry } from './want-list-entry.js'

/** A record's slot, subscriptions and objects, and each of its subjects' places in lists and tables. */
const RECORD_OVERHEAD_BYTES = 1536
const SUBJECT_OVERHEAD_BYTES = 16

// A fragment's values change far more often than its subjects.
const listSizes = new WeakMap<readonly string[], number>()
const MIN_SUBJECTS_TO_CACHE = 32

/** More than a record takes in the store. In memory, records that name the same subjects take less. */
export function sizeOfRecord(record: SignedRecord | undefined): number {
  if (record === undefined) return 0
  const { subjects, body } = record
  const listBytes =
    listSizes.get(subjects) ?? subjects.reduce((sum, name) => sum + SUBJECT_OVERHEAD_BYTES + Buffer.byteLength(name), 0)
  if (subjects.length >= MIN_SUBJECTS_TO_CACHE) listSizes.set(subjects, listBytes)
  // The values are kept both as signed and as read.
  return RECORD_OVERHEAD_BYTES + 2 * body.length + listBytes
}

const classOf = (sizeBytes: number): number => 32 - Math.clz32(sizeBytes)

/**
 * Bounds the bytes of other peers' records. The largest give way, so an author that names huge records cannot keep
 * ordinary ones out. Sizes are compared by powers of two, which stops two records from displacing each other in turn.
 */
export class RecordQuota {
  usedBytes = 0
  private readonly classes = Array.from({ length: 33 }, () => new Map<WantListEntry, number>())
  private readonly sizes = new Map<WantListEntry, number>()

  constructor(private readonly maxBytes: number) {}

  /** The slots that must lose their records for this one to be held, or undefined where it cannot be. */
  displacedBy(record: SignedRecord, slot: WantListEntry | undefined): WantListEntry[] | undefined {
    const sizeBytes = sizeOfRecord(record)
    let excess = this.usedBytes + sizeBytes - ((slot && this.sizes.get(slot)) ?? 0) - this.maxBytes
    const displaced: WantListEntry[] = []
    for (let rank = this.classes.length - 1; excess > 0 && rank > classOf(sizeBytes); rank--) {
      for (const [other, bytes] of this.classes[rank]) {
        if (other === slot) continue
        displaced.push(other)
        excess -= bytes
        if (excess <= 0) break
      }
    }
    return excess > 0 ? undefined : displaced
  }

  /** This slot now holds this record, or none. */
  set(slot: WantListEntry, record: SignedRecord | undefined): void {
    const [earlier, sizeBytes] = [this.sizes.get(slot) ?? 0, sizeOfRecord(record)]
    this.usedBytes += sizeBytes - earlier
    this.classes[classOf(earlier)].delete(slot)
    if (record === undefined) this.sizes.delete(slot)
    else {
      this.sizes.set(slot, sizeBytes)
      this.classes[classOf(sizeBytes)].set(slot, sizeBytes)
    }
  }
}
