import { encodingLength } from 'uint8-varint'
import type { SubjectIndex } from '../../protocol/solver/subject-index.js'
import {
  KEPT_LISTS,
  MAX_MESSAGES_PER_FRAME,
  MAX_NAMES_PER_FRAME,
  recordOf,
  TARGET_FRAME_BYTES,
} from '../../protocol/wire/codec.js'
import type { RecordParts } from '../../records/record.js'
import { type Message, type Sizer, withLength } from './meter.js'

// A protobuf field has a tag of one byte here, and a number that is 0 is left out.
const numberField = (value: number): number => (value === 0 ? 0 : 1 + encodingLength(value))
const bytesField = (sizeBytes: number): number => 1 + withLength(sizeBytes)

/** Most streams name only a topic and an author or two. */
const MAX_FEW_NAMES = 16

/** The names that a stream has defined. All that matters of a name's number is its length, which fits in two bits. */
class NameTable {
  private count = 0
  private readonly few: number[] = []
  private lengths: Uint8Array | undefined

  isFirst(name: number): boolean {
    return this.few[0] === name
  }

  /** 0 for a name that is not defined. */
  lengthOf(name: number): number {
    if (this.lengths === undefined) return this.few.includes(name) ? 1 : 0
    return name >> 2 < this.lengths.length ? (this.lengths[name >> 2] >> (2 * (name & 3))) & 3 : 0
  }

  define(name: number, nameCount: number): number {
    const length = encodingLength(this.count++)
    if (this.count <= MAX_FEW_NAMES) this.few.push(name)
    else {
      if (this.lengths === undefined) for (const earlier of this.few) this.store(earlier, 1, nameCount)
      this.store(name, length, nameCount)
    }
    return length
  }

  private store(name: number, length: number, nameCount: number): void {
    if (this.lengths === undefined || name >> 2 >= this.lengths.length) {
      const grown = new Uint8Array(1 + (nameCount >> 2))
      grown.set(this.lengths ?? [])
      this.lengths = grown
    }
    this.lengths[name >> 2] |= length << (2 * (name & 3))
  }
}

/** What the streams of one network have in common. */
export class SizeModel {
  private readonly nameFields: number[] = []
  private readonly listNumbers = new WeakMap<readonly string[], number>()
  private listCount = 0

  constructor(readonly index: SubjectIndex) {}

  createSizer(): Sizer {
    return new ModelSizer(this)
  }

  nameField(name: number): number {
    while (this.nameFields.length <= name) {
      this.nameFields.push(bytesField(Buffer.byteLength(this.index.names[this.nameFields.length])))
    }
    return this.nameFields[name]
  }

  /** Stands for a list, so that no stream keeps a replaced one alive. */
  numberOfList(list: readonly string[]): number {
    if (!this.listNumbers.has(list)) this.listNumbers.set(list, ++this.listCount)
    return this.listNumbers.get(list) as number
  }
}

/**
 * Gives the sizes that `FrameEncoder` would, in a hundredth of its memory and without copying a record.
 * It leaves out only the forgetting of names, which takes a stream of half a million.
 */
class ModelSizer implements Sizer {
  private readonly table = new NameTable()
  private readonly lists: number[] = []
  private nextList = 0

  constructor(private readonly model: SizeModel) {}

  sizeOf(messages: readonly Message[]): number {
    let total = 0
    for (let next = 0; next < messages.length; ) {
      const names: number[] = []
      let frameBytes = 0
      for (let count = 0, estimate = 0; next < messages.length && count < MAX_MESSAGES_PER_FRAME; count++, next++) {
        const record = recordOf(messages[next])
        const recordBytes = record ? record.body.length + 4 * record.subjects.length : 0
        if (count > 0 && estimate + recordBytes > TARGET_FRAME_BYTES) break
        estimate += recordBytes + 16
        frameBytes += bytesField(this.messageBytes(messages[next], names))
      }
      let namesBytes = 0
      for (let i = 0; i < names.length; i++) {
        if (i > 0 && i % MAX_NAMES_PER_FRAME === 0) {
          total += withLength(namesBytes)
          namesBytes = 0
        }
        namesBytes += this.model.nameField(names[i])
      }
      total += withLength(namesBytes + frameBytes)
    }
    return total
  }

  /** @param names Gains the names that the message is the first to use. */
  private messageBytes(message: Message, names: number[]): number {
    const id = numberField(message.id)
    switch (message.type) {
      case 'subscribe': {
        const { key, have, send } = message
        const named = this.nameReference(key.topic, names) + this.nameReference(key.author, names)
        return id + numberField(key.kind === 'statement' ? 1 : 0) + named + numberField(have) + numberField(+send)
      }
      case 'ack':
        return id + numberField(message.version) + (message.reminder ? this.recordField(message.reminder, names) : 0)
      case 'offer': {
        const { version, distance, sequence, record } = message
        const content = record ? this.recordField(record, names) : numberField(sequence)
        return id + numberField(version) + numberField(distance) + content
      }
      case 'cancel':
        return id
    }
  }

  private numberLength(name: number, names: number[]): number {
    const length = this.table.lengthOf(name)
    if (length > 0) return length
    names.push(name)
    return this.table.define(name, this.model.index.size)
  }

  private nameReference(text: string, names: number[]): number {
    const name = this.model.index.add(text)
    const length = this.numberLength(name, names)
    return this.table.isFirst(name) ? 0 : 1 + length
  }

  private recordField(record: RecordParts, names: number[]): number {
    const signed = bytesField(record.body.length) + bytesField(record.signature.length)
    const list = this.model.numberOfList(record.subjects)
    if (this.lists.includes(list)) return bytesField(numberField(KEPT_LISTS) + signed)
    const subjects = this.model.index.addList(record.subjects)
    let numbersBytes = 0
    for (let i = 0; i < subjects.length; i++) numbersBytes += this.numberLength(subjects[i], names)
    if (!('trust' in record)) return bytesField(bytesField(numbersBytes) + signed)
    this.lists[this.nextList] = list
    this.nextList = (this.nextList + 1) % KEPT_LISTS
    return bytesField(bytesField(numbersBytes) + numberField(KEPT_LISTS) + signed)
  }
}
