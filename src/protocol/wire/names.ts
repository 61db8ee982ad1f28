// A name travels once in each direction of a stream, and as a number from then on. A peer id travels as its 32 bytes.
import { utf8Length } from '#platform/util/bytes'
import { MAX_TOPIC_BYTES, toSubject } from '../../graph/subject.js'
import type { SyncFrame } from '../../records/generated/records.js'
import { idOf, isPeerId, KEY_BYTES, keyBytesOf } from '../../records/identity.js'
import { RecordError } from '../../records/record.js'
import { MAX_NAMES, MAX_NAMES_PER_FRAME } from './frame.js'
import { NAME_OVERHEAD_BYTES, sizeOfName } from './questions.js'

export type Definitions = Pick<SyncFrame, 'forgetNames' | 'ids' | 'texts'>

export class NameWriter {
  private readonly numbers = new Map<string, number>()
  private readonly counts = { ids: 0, texts: 0 }
  private fresh: Record<'ids' | 'texts', string[]> = { ids: [], texts: [] }
  private isForgetDue = false

  get size(): number {
    return this.numbers.size
  }

  /** The names themselves belong to the records. */
  get sizeBytes(): number {
    return this.numbers.size * NAME_OVERHEAD_BYTES
  }

  /** Frees the table at both ends. Call it only between frames. */
  forget(): void {
    this.isForgetDue ||= this.numbers.size > 0
    this.numbers.clear()
    this.counts.ids = this.counts.texts = 0
  }

  readonly numberOf = (name: string): number => {
    let number = this.numbers.get(name)
    if (number === undefined) {
      const kind = isPeerId(name) ? 'ids' : 'texts'
      number = 2 * this.counts[kind]++ + Number(kind === 'texts')
      this.numbers.set(name, number)
      this.fresh[kind].push(name)
    }
    return number
  }

  /** The definitions that have become due, in pieces that fit a frame. There is always at least one. */
  take(): Definitions[] {
    const { ids, texts } = this.fresh
    const pieces: Definitions[] = []
    for (let first = 0; first === 0 || first < Math.max(ids.length, texts.length); first += MAX_NAMES_PER_FRAME) {
      const peers = ids.slice(first, first + MAX_NAMES_PER_FRAME)
      const keys = new Uint8Array(KEY_BYTES * peers.length)
      for (let i = 0; i < peers.length; i++) keys.set(keyBytesOf(peers[i]), KEY_BYTES * i)
      const forgetNames = first === 0 && this.isForgetDue
      pieces.push({ forgetNames, ids: keys, texts: texts.slice(first, first + MAX_NAMES_PER_FRAME) })
    }
    this.fresh = { ids: [], texts: [] }
    this.isForgetDue = false
    return pieces
  }
}

export class NameReader {
  /** About how much memory the other end has made this peer keep. */
  sizeBytes = 0
  private ids: string[] = []
  private texts: string[] = []

  /** @param share Returns one copy of equal strings, so that many streams do not each keep their own. */
  constructor(private readonly share: (name: string) => string) {}

  define({ forgetNames, ids, texts }: Definitions): void {
    if (forgetNames) [this.ids, this.texts, this.sizeBytes] = [[], [], 0]
    const count = ids.length / KEY_BYTES
    if (!Number.isInteger(count)) throw new Error('an id is cut short')
    if (count > MAX_NAMES_PER_FRAME || this.ids.length + this.texts.length + count + texts.length > MAX_NAMES) {
      throw new RecordError('oversized', 'Too many names')
    }
    for (let offset = 0; offset < ids.length; offset += KEY_BYTES) this.add(this.ids, idOf(ids, offset))
    for (const text of texts) {
      if (toSubject(text) !== text) throw new Error('a name is not in NFC')
      this.add(this.texts, text)
    }
  }

  readonly nameAt = (number: number): string => {
    const name = (number % 2 === 0 ? this.ids : this.texts)[number >>> 1]
    if (name === undefined) throw new Error(`name ${number} is not defined`)
    return name
  }

  readonly peerAt = (number: number): string => {
    if (number % 2 !== 0) throw new Error(`name ${number} is not a peer`)
    return this.nameAt(number)
  }

  topicAt(number: number): string {
    const topic = this.nameAt(number)
    if (utf8Length(topic) > MAX_TOPIC_BYTES) throw new Error('a topic is too long')
    return topic
  }

  private add(names: string[], name: string): void {
    names.push(this.share(name))
    this.sizeBytes += sizeOfName(name)
  }
}
