import { fromUtf8 } from '#platform/util/bytes'
import { toSubject } from '../graph/subject.js'

/** Past so many places a name is not looked for, and so is not shared. Names that are made to collide cost no more. */
const MAX_PROBES = 16

function isSpelledAt(name: string, bytes: Uint8Array, start: number, end: number): boolean {
  if (name.length !== end - start) return false
  for (let i = start; i < end; i++) if (name.charCodeAt(i - start) !== bytes[i]) return false
  return true
}

/** Reads names, and gives one string for equal ones. It finds them by their bytes, so a known name costs no new string. */
export class NameTable {
  /** For each place, a hash and one more than the name's number. */
  private places = new Int32Array(64)
  private readonly names: string[] = []

  /** @throws if the bytes are not a subject in NFC. */
  read(bytes: Uint8Array, start: number, end: number): string {
    const { places, names } = this
    let hash = 0x811c9dc5
    for (let i = start; i < end; i++) hash = Math.imul(hash ^ bytes[i], 0x01000193)
    hash ^= hash >>> 15
    for (let probe = 0; probe < MAX_PROBES; probe++) {
      const at = (2 * (hash + probe)) & (places.length - 1)
      if (places[at + 1] === 0) break
      if (places[at] === hash && isSpelledAt(names[places[at + 1] - 1], bytes, start, end))
        return names[places[at + 1] - 1]
    }
    const name = fromUtf8(bytes, start, end)
    if (toSubject(name) !== name) throw new Error('A subject is not in NFC')
    // Only ASCII is compared so simply.
    if (name.length === end - start && !name.includes('\ufffd')) this.add(name, hash)
    return name
  }

  private add(name: string, hash: number): void {
    const earlier = this.places
    if (4 * this.names.length >= earlier.length) {
      this.places = new Int32Array(2 * earlier.length)
      for (let at = 0; at < earlier.length; at += 2) if (earlier[at + 1] > 0) this.place(earlier[at], earlier[at + 1])
    }
    this.place(hash, this.names.push(name))
  }

  private place(hash: number, number: number): void {
    const { places } = this
    for (let probe = 0; probe < MAX_PROBES; probe++) {
      const at = (2 * (hash + probe)) & (places.length - 1)
      if (places[at + 1] > 0) continue
      places[at] = hash
      places[at + 1] = number
      return
    }
  }
}
