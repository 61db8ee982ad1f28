const FIELDS = 4
const HASH = 0
const PLACE = 1
const LENGTH = 2
const INDEX = 3
const MAX_POOL_BYTES = 2 ** 30

/** Remembers the index that each spelling of an id was given, so that a string is made only the first time. */
export class IdCache {
  /** Open addressing. A slot is free while its length is 0. */
  private slots = new Int32Array(256 * FIELDS)
  private pool = Buffer.alloc(4096)
  private poolView = new DataView(this.pool.buffer, this.pool.byteOffset)
  private poolUsed = 0
  private size = 0
  private missedSlot = 0
  private missedHash = 0
  /** Differs between runs, so that no file is slow every time. Results do not depend on it. */
  private readonly seed = (Math.random() * 2 ** 32) | 0

  /** The index for these bytes, which are not empty, or -1. */
  get(view: DataView, start: number, end: number): number {
    let hash = this.seed
    let at = start
    for (; at + 4 <= end; at += 4) {
      hash = Math.imul(hash ^ view.getInt32(at, true), 0x9e3779b1)
      hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b)
    }
    for (; at < end; at++) hash = Math.imul(hash ^ view.getUint8(at), 0x01000193)
    hash = Math.imul(hash ^ (hash >>> 16), 0xc2b2ae35)
    hash ^= hash >>> 15
    const slots = this.slots
    const mask = slots.length - 1
    for (let slot = (hash << 2) & mask; ; slot = (slot + FIELDS) & mask) {
      const length = slots[slot + LENGTH]
      if (length === 0) {
        this.missedSlot = slot
        this.missedHash = hash
        return -1
      }
      if (slots[slot + HASH] === hash && length === end - start && this.holds(slots[slot + PLACE], view, start, end)) {
        return slots[slot + INDEX]
      }
    }
  }

  /** Records the index for the bytes that `get` has just missed. */
  set(bytes: Buffer, start: number, end: number, index: number): void {
    const poolEnd = this.poolUsed + end - start
    if (poolEnd > MAX_POOL_BYTES) return
    if (poolEnd > this.pool.length) {
      const pool = Buffer.alloc(2 * poolEnd)
      this.pool.copy(pool)
      this.pool = pool
      this.poolView = new DataView(pool.buffer, pool.byteOffset)
    }
    for (let at = start, place = this.poolUsed; at < end; ) this.pool[place++] = bytes[at++]
    const slot = this.missedSlot
    this.slots[slot + HASH] = this.missedHash
    this.slots[slot + PLACE] = this.poolUsed
    this.slots[slot + LENGTH] = end - start
    this.slots[slot + INDEX] = index
    this.poolUsed = poolEnd
    if (2 * FIELDS * ++this.size > this.slots.length) this.grow()
  }

  private holds(poolStart: number, view: DataView, start: number, end: number): boolean {
    const pool = this.poolView
    let place = poolStart
    let at = start
    for (; at + 4 <= end; at += 4, place += 4) if (pool.getInt32(place, true) !== view.getInt32(at, true)) return false
    while (at < end) if (pool.getUint8(place++) !== view.getUint8(at++)) return false
    return true
  }

  private grow(): void {
    const old = this.slots
    const slots = new Int32Array(2 * old.length)
    const mask = slots.length - 1
    for (let from = 0; from < old.length; from += FIELDS) {
      if (old[from + LENGTH] === 0) continue
      let slot = (old[from + HASH] << 2) & mask
      while (slots[slot + LENGTH] !== 0) slot = (slot + FIELDS) & mask
      for (let field = 0; field < FIELDS; field++) slots[slot + field] = old[from + field]
    }
    this.slots = slots
  }
}
