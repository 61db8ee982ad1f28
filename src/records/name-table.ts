// Numbers names by their bytes. With a million names, a look-up spends its time waiting for memory: once for the slot,
// and once for the name's entry. So several names are looked up in step, and their waits overlap.
import { MAX_SUBJECT_BYTES } from '../graph/subject.js'

/** A name that would lie further from its slot goes into a `Map`. Names that are made to collide cost no more. */
const MAX_PROBES = 16
/** How many names are looked up in step. */
const STEP = 16
/** A key is a name's length in bytes, and then its bytes in words, filled up with zeros. */
const MAX_KEY_WORDS = 1 + MAX_SUBJECT_BYTES / 4
/** A peer id's key ends this far into its entry. */
const ID_WORDS = 14

/** The keys and hashes of the names at hand. */
const keys = new Int32Array(STEP * MAX_KEY_WORDS)
const hashes = new Int32Array(STEP)
/** What is read only to bring it into the cache. */
const fetched = new Int32Array(STEP)
const spelling = new DataView(new ArrayBuffer(MAX_SUBJECT_BYTES))
const spellingBytes = Buffer.from(spelling.buffer)

const wordsOf = (length: number): number => 1 + ((length + 3) >> 2)

/** Makes a name the one at hand in place `i`. */
function take(i: number, view: DataView, start: number, end: number): void {
  let word = i * MAX_KEY_WORDS
  let hash = end - start
  keys[word++] = hash
  let at = start
  for (; at + 4 <= end; at += 4) {
    const value = view.getInt32(at, true)
    keys[word++] = value
    hash = Math.imul(((hash << 13) | (hash >>> 19)) ^ value, 0x9e3779b1 | 0)
  }
  let rest = 0
  for (let last = end - 1; last >= at; last--) rest = (rest << 8) | view.getUint8(last)
  if (at < end) keys[word] = rest
  hash = Math.imul(hash ^ (hash >>> 16) ^ rest, 0x85ebca6b | 0)
  hashes[i] = hash ^ (hash >>> 15)
}

function textOf(words: Int32Array, key: number): string {
  return words.subarray(key, key + wordsOf(words[key])).join()
}

function doubled(array: Int32Array): Int32Array<ArrayBuffer> {
  const grown = new Int32Array(2 * array.length)
  grown.set(array)
  return grown
}

/** Gives each distinct name of up to `MAX_SUBJECT_BYTES` the next number, from 0. It keeps no object for a name. */
export class NameTable {
  size = 0
  /** For each slot, a hash and where its entry begins, or 0 there. */
  private slots = new Int32Array(64)
  /** An entry is a name's number, and then its key. */
  private entries = new Int32Array(256)
  private usedWords = 1
  /** By number, where the entry begins. */
  private starts = new Int32Array(16)
  /** The entries that found no slot, by their keys. */
  private overflow = new Map<string, { hash: number; entry: number }>()

  /** Writes the numbers of `count` names into `numbers`. Name `k` lies from `bounds[2k]` up to `bounds[2k + 1]`. */
  addAll(view: DataView, bounds: ArrayLike<number>, count: number, numbers: number[]): void {
    for (let first = 0; first < count; first += STEP) {
      const { slots, entries } = this
      const [slotMask, entryMask] = [slots.length - 1, entries.length - 1]
      const size = Math.min(STEP, count - first)
      for (let i = 0, k = 2 * first; i < size; i++, k += 2) take(i, view, bounds[k], bounds[k + 1])
      for (let i = 0; i < size; i++) fetched[i] = slots[(hashes[i] << 1) & slotMask]
      for (let i = 0; i < size; i++) {
        let slot = (hashes[i] << 1) & slotMask
        if (slots[slot] !== hashes[i]) slot = (slot + 2) & slotMask
        fetched[i] = slots[slot + 1]
      }
      for (let i = 0; i < size; i++) fetched[i] = entries[fetched[i]] ^ entries[(fetched[i] + ID_WORDS) & entryMask]
      for (let i = 0; i < size; i++) {
        const known = this.numberAt(i)
        numbers[first + i] = known < 0 ? this.append(i) : known
      }
    }
  }

  /** A new string each time. What is not UTF-8 becomes U+FFFD. */
  nameOf(number: number): string {
    const { entries } = this
    const key = this.starts[number] + 1
    for (let k = 1; k < wordsOf(entries[key]); k++) spelling.setInt32(4 * (k - 1), entries[key + k], true)
    return spellingBytes.toString('utf8', 0, entries[key])
  }

  /** The number of a name at hand, or -1. */
  private numberAt(i: number): number {
    const { slots, entries } = this
    const hash = hashes[i]
    const key = i * MAX_KEY_WORDS
    const words = wordsOf(keys[key])
    for (let probe = 0; probe < MAX_PROBES; probe++) {
      const slot = ((hash + probe) << 1) & (slots.length - 1)
      const entry = slots[slot + 1]
      if (entry === 0) return -1
      if (slots[slot] !== hash) continue
      let k = 0
      while (k < words && entries[entry + 1 + k] === keys[key + k]) k++
      if (k === words) return entries[entry]
    }
    const far = this.overflow.get(textOf(keys, key))
    return far ? entries[far.entry] : -1
  }

  private append(i: number): number {
    const key = i * MAX_KEY_WORDS
    const words = wordsOf(keys[key])
    const entry = this.usedWords
    this.usedWords += 1 + words
    if (this.usedWords > this.entries.length) this.entries = doubled(this.entries)
    if (this.size === this.starts.length) this.starts = doubled(this.starts)
    if (4 * this.size >= this.slots.length) this.growSlots()
    const { entries } = this
    entries[entry] = this.size
    for (let k = 0; k < words; k++) entries[entry + 1 + k] = keys[key + k]
    this.starts[this.size] = entry
    this.place(hashes[i], entry)
    return this.size++
  }

  private place(hash: number, entry: number): void {
    const { slots } = this
    for (let probe = 0; probe < MAX_PROBES; probe++) {
      const slot = ((hash + probe) << 1) & (slots.length - 1)
      if (slots[slot + 1] > 0) continue
      slots[slot] = hash
      slots[slot + 1] = entry
      return
    }
    this.overflow.set(textOf(this.entries, entry + 1), { hash, entry })
  }

  private growSlots(): void {
    const { slots, overflow } = this
    this.slots = new Int32Array(2 * slots.length)
    this.overflow = new Map()
    for (let slot = 0; slot < slots.length; slot += 2) if (slots[slot + 1] > 0) this.place(slots[slot], slots[slot + 1])
    for (const { hash, entry } of overflow.values()) this.place(hash, entry)
  }
}
