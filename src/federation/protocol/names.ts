// Subjects as bytes. A member meets millions, and a string in a Map costs four times as much.
import { quote, TrustmeshError } from '../../errors.js'
import { MAX_SUBJECT_BYTES, toSubject } from '../../graph/subject.js'

/** Keeps every offset within 32 bits. */
const MAX_TABLE_BYTES = 2 ** 32 - 1
const strictUtf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true })

/** 32-bit FNV-1a. */
export function hashBytes(bytes: Uint8Array, start: number, end: number): number {
  let hash = 0x811c9dc5
  for (let i = start; i < end; i++) hash = Math.imul(hash ^ bytes[i], 0x01000193)
  return hash >>> 0
}

/** MurmurHash3's 32-bit finaliser. */
export function mix(hash: number): number {
  const first = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b)
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35)
  return (second ^ (second >>> 16)) >>> 0
}

/** The same array if it has capacity for `length` items, or else a longer copy. */
export function withCapacity<Items extends Uint8Array | Uint32Array>(items: Items, length: number): Items {
  if (length <= items.length) return items
  const capacity = Math.min(Math.max(length, Math.ceil(1.5 * items.length)), MAX_TABLE_BYTES)
  const grown = new (items.constructor as new (length: number) => Items)(capacity)
  grown.set(items)
  return grown
}

/** Each checked subject as its length less 1 in a byte, then its UTF-8. */
export function packNames(subjects: readonly string[]): Uint8Array<ArrayBuffer> {
  const bytes = Buffer.alloc(subjects.reduce((sum, subject) => sum + 1 + Buffer.byteLength(subject), 0))
  let end = 0
  for (const subject of subjects) {
    const length = bytes.write(subject, end + 1)
    bytes[end] = length - 1
    end += 1 + length
  }
  return bytes
}

/** Calls `visit` with the place of each packed name, and returns how many there are. */
export function eachName(packed: Uint8Array, visit: (start: number, end: number, index: number) => void): number {
  let count = 0
  for (let start = 1; start <= packed.length; ) {
    const end = start + packed[start - 1] + 1
    if (end > packed.length) throw new TrustmeshError('INVALID_MESSAGE', 'A list of names ends within a name')
    visit(start, end, count++)
    start = end + 1
  }
  return count
}

/** Refuses bytes that are not a subject in NFC. */
export function textOf(bytes: Uint8Array, start: number, end: number): string {
  let text: string
  try {
    text = strictUtf8.decode(bytes.subarray(start, end))
  } catch {
    throw new TrustmeshError('INVALID_MESSAGE', 'A name is not valid UTF-8')
  }
  if (toSubject(text) !== text) throw new TrustmeshError('INVALID_MESSAGE', `The name ${quote(text)} is not in NFC`)
  return text
}

export function checkName(bytes: Uint8Array, start: number, end: number): void {
  let bits = 0
  for (let i = start; i < end; i++) bits |= bytes[i]
  if (bits > 0x7f) textOf(bytes, start, end)
}

export function unpackNames(packed: Uint8Array): string[] {
  const names: string[] = []
  eachName(packed, (start, end) => names.push(textOf(packed, start, end)))
  return names
}

/** Numbers names in the order in which they are first seen, and never forgets one. */
export class NameTable {
  size = 0
  /** Name `id` is from `starts[id]` up to `starts[id + 1]`. */
  bytes = new Uint8Array(1024)
  starts = new Uint32Array(64)
  /** Open addressing. Each id plus one, so that 0 means free. */
  private slots = new Uint32Array(64)
  private readonly scratch = Buffer.alloc(MAX_SUBJECT_BYTES)

  intern(bytes: Uint8Array, start: number, end: number): number {
    const slot = this.slotOf(bytes, start, end)
    if (this.slots[slot] > 0) return this.slots[slot] - 1
    let used = this.starts[this.size]
    if (used + end - start > MAX_TABLE_BYTES) {
      throw new TrustmeshError('LIMIT_EXCEEDED', 'A member can hold at most 4 GiB of names')
    }
    this.bytes = withCapacity(this.bytes, used + end - start)
    this.starts = withCapacity(this.starts, this.size + 2)
    for (let i = start; i < end; i++) this.bytes[used++] = bytes[i]
    this.slots[slot] = ++this.size
    this.starts[this.size] = used
    if (this.size > 0.7 * this.slots.length) this.rehash()
    return this.size - 1
  }

  internText(subject: string): number {
    return this.intern(this.scratch, 0, this.scratch.write(subject))
  }

  /** -1 for a subject that is not here. */
  find(subject: string): number {
    return this.slots[this.slotOf(this.scratch, 0, this.scratch.write(subject))] - 1
  }

  text(id: number): string {
    return strictUtf8.decode(this.bytes.subarray(this.starts[id], this.starts[id + 1]))
  }

  /** As `packNames` would give them. */
  pack(ids: Uint32Array): Uint8Array<ArrayBuffer> {
    const { bytes, starts } = this
    const packed = new Uint8Array(ids.reduce((sum, id) => sum + 1 + starts[id + 1] - starts[id], 0))
    let end = 0
    for (const id of ids) {
      packed[end++] = starts[id + 1] - starts[id] - 1
      for (let i = starts[id]; i < starts[id + 1]; i++) packed[end++] = bytes[i]
    }
    return packed
  }

  private slotOf(name: Uint8Array, start: number, end: number): number {
    const { slots, starts, bytes } = this
    const mask = slots.length - 1
    const length = end - start
    for (let slot = mix(hashBytes(name, start, end)) & mask; ; slot = (slot + 1) & mask) {
      if (slots[slot] === 0) return slot
      const known = starts[slots[slot] - 1]
      if (starts[slots[slot]] - known !== length) continue
      let same = 0
      while (same < length && bytes[known + same] === name[start + same]) same++
      if (same === length) return slot
    }
  }

  private rehash(): void {
    const { starts, bytes } = this
    const slots = new Uint32Array(2 * this.slots.length)
    const mask = slots.length - 1
    for (let id = 0; id < this.size; id++) {
      let slot = mix(hashBytes(bytes, starts[id], starts[id + 1])) & mask
      while (slots[slot] > 0) slot = (slot + 1) & mask
      slots[slot] = id + 1
    }
    this.slots = slots
  }
}
