import { TrustmeshError } from '../errors.js'
import { toSubject } from './subject.js'

/** The most entries that a `Map` can hold. */
export const MAX_IDS = 2 ** 24
/** Ids that spell a whole number below this are looked up in an array, several times faster than in a `Map`. */
const NUMBER_LIMIT = 2 ** 24
/** V8 keeps a slice of this length or more as a pointer into its parent, which may be a whole chunk of a file. */
const MIN_SLICE_LENGTH = 13

/** The number that `id` spells in the one usual way (so not `007`), or -1. */
function spelledNumber(id: string): number {
  const { length } = id
  if (length === 0 || length > 8 || (length > 1 && id.charCodeAt(0) === 48)) return -1
  let number = 0
  for (let i = 0; i < length; i++) {
    const digit = id.charCodeAt(i) - 48
    if (digit < 0 || digit > 9) return -1
    number = number * 10 + digit
  }
  return number < NUMBER_LIMIT ? number : -1
}

/** Numbers the ids in the order in which they are first seen. */
export class IdTable {
  size = 0
  /** Each index plus one, so that 0 means absent. */
  private byNumber = new Uint32Array(64)
  private readonly byText = new Map<string, number>()

  intern(id: string): number {
    const number = typeof id === 'string' ? spelledNumber(id) : -1
    if (number >= 0) return this.internNumber(number)
    return this.byText.get(id) ?? this.internText(toSubject(id))
  }

  /** The index of an id in NFC, if it has one. */
  find(id: string): number | undefined {
    const number = spelledNumber(id)
    if (number < 0) return this.byText.get(id)
    return this.byNumber[number] > 0 ? this.byNumber[number] - 1 : undefined
  }

  /** The same as `intern(String(number))`. */
  internNumber(number: number): number {
    if (number >>> 0 !== number || number >= NUMBER_LIMIT) return this.intern(String(number))
    if (number >= this.byNumber.length) {
      const grown = new Uint32Array(2 ** (32 - Math.clz32(number)))
      grown.set(this.byNumber)
      this.byNumber = grown
    }
    if (this.byNumber[number] === 0) this.byNumber[number] = this.claim() + 1
    return this.byNumber[number] - 1
  }

  /** The ids in an order that does not depend on when they were seen, and where each index went. */
  sorted(): { ids: string[]; places: Uint32Array } {
    const ids = new Array<string>(this.size)
    const places = new Uint32Array(this.size)
    const byNumber = this.byNumber
    let place = 0
    for (let number = 0; number < byNumber.length; number++) {
      if (byNumber[number] === 0) continue
      places[byNumber[number] - 1] = place
      ids[place++] = String(number)
    }
    for (const id of [...this.byText.keys()].sort()) {
      places[this.byText.get(id) as number] = place
      ids[place++] = id
    }
    return { ids, places }
  }

  private internText(subject: string): number {
    let index = this.byText.get(subject)
    if (index === undefined) {
      index = this.claim()
      this.byText.set(subject.length < MIN_SLICE_LENGTH ? subject : ` ${subject}`.slice(1), index)
    }
    return index
  }

  private claim(): number {
    if (this.size === MAX_IDS) throw new TrustmeshError('LIMIT_EXCEEDED', `A graph can have at most ${MAX_IDS} ids`)
    return this.size++
  }
}
