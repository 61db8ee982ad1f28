// Estimates the bytes of frames without encoding them. Each real encoder keeps a table of every name, so their memory
// grows with the square of the network. This keeps one bit for each name.
import { encodingLength } from 'uint8-varint'
import type { SubjectIndex } from '../../protocol/solver/subject-index.js'
import { type Delivery, isDelta, type Mention, type Message } from '../../protocol/wire/messages.js'
import { KEY_BYTES } from '../../records/identity.js'
import { SIGNATURE_BYTES } from '../../records/record.js'
import { Statement } from '../../records/statement.js'
import type { Sizer } from './meter.js'

/** The tags and lengths around a frame, a message, a record and a name of text. */
const OVERHEAD_BYTES = { frame: 3, message: 9, record: 10, text: 2 } as const
/** A count, and a fingerprint where the count is not 0. */
const RANGE_PART_BYTES = { empty: 1, filled: 7 } as const

export class ModelSizer implements Sizer {
  private known = new Uint8Array(0)
  private count = 0
  private bytes = 0

  constructor(private readonly index: SubjectIndex) {}

  sizeOf(messages: readonly Message[]): number {
    this.bytes = OVERHEAD_BYTES.frame + OVERHEAD_BYTES.message * messages.length
    for (const message of messages) this.add(message)
    return this.bytes
  }

  private add(message: Message): void {
    if (message.type === 'have' || message.type === 'want') for (const entry of message.entries) this.addMention(entry)
    if (message.type === 'want') for (const author of message.walk?.except ?? []) this.addName(this.index.add(author))
    else if (message.type === 'records') for (const delivery of message.records) this.addDelivery(delivery)
    else if (message.type === 'fragment') this.addMention(message)
    else if (message.type === 'follow') this.addName(this.index.add(message.author))
    else if (message.type === 'keys') for (const { bytes } of message.records) this.bytes += 3 + bytes.length
    else if (message.type === 'key-sums') this.bytes += 8 + 4 * message.sums.length
    else if (message.type === 'ranges') {
      this.bytes += OVERHEAD_BYTES.message + 2 * (message.split.length + message.listed.length)
      for (const count of message.counts) this.bytes += count > 0 ? RANGE_PART_BYTES.filled : RANGE_PART_BYTES.empty
    } else if ('peers' in message) {
      this.bytes += 4
      for (const peer of message.peers) this.addName(this.index.add(peer))
    }
  }

  private addMention({ author, sequence }: Mention): void {
    this.addName(this.index.add(author))
    this.bytes += 1 + encodingLength(sequence) + (sequence > 0 ? 2 : 0)
  }

  private addDelivery(delivery: Delivery): void {
    const bodyBytes = delivery instanceof Statement ? delivery.bodyBytes : delivery.body.length
    this.bytes += OVERHEAD_BYTES.record + SIGNATURE_BYTES + bodyBytes
    if (isDelta(delivery)) this.bytes += 4 + delivery.subjectCopies.length + delivery.bodyCopies.length
    this.addName(this.index.add(delivery.author))
    const numbers = this.index.addList(delivery.subjects)
    for (let i = 0; i < numbers.length; i++) this.addName(numbers[i])
  }

  private addName(subject: number): void {
    if (subject >>> 3 >= this.known.length) {
      const grown = new Uint8Array((this.index.size >>> 3) + 16)
      grown.set(this.known)
      this.known = grown
    }
    // A name's number is taken to be as long as the newest one.
    this.bytes += this.count < 64 ? 1 : this.count < 8192 ? 2 : 3
    if (this.known[subject >>> 3] & (1 << (subject & 7))) return
    this.known[subject >>> 3] |= 1 << (subject & 7)
    this.count++
    this.bytes += this.index.isPeer(subject) ? KEY_BYTES : OVERHEAD_BYTES.text + this.index.nameOf(subject).length
  }
}
