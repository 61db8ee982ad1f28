// The frames of /trustmesh/records/1.0.0.

import { utf8Length } from '#platform/util/bytes'
import { messageOf, TrustmeshError } from '../../errors.js'
import { MAX_TOPIC_BYTES, toSubject } from '../../graph/subject.js'
import { decodeVarints, encodeVarints, measureVarints } from '../../records/arrays.js'
import * as wire from '../../records/generated/records.js'
import { isPeerId } from '../../records/identity.js'
import { fromWireKind, toWireKind } from '../../records/portable.js'
import { MAX_SUBJECTS, RecordError, type RecordParts } from '../../records/record.js'
import {
  MAX_MESSAGES_PER_FRAME,
  MAX_NAMES,
  MAX_NAMES_PER_FRAME,
  readFrame,
  TARGET_FRAME_BYTES,
  withOwnBytes,
} from '../wire/frame.js'
import { NAME_OVERHEAD_BYTES, type SideMessage, sizeOfAll, sizeOfName, sizeOfQuestion } from '../wire/questions.js'
import type { ReleasedMessage } from './messages.js'

export const RELEASED_PROTOCOL = '/trustmesh/records/1.0.0'
export const KEPT_LISTS = 16

export type ReleasedWireMessage = ReleasedMessage | SideMessage

function emptyFrame(): wire.Frame {
  return { forgetNames: false, names: [], subscribes: [], acks: [], cancels: [], queries: [], offers: [], replies: [] }
}

export function recordOf(message: ReleasedWireMessage): RecordParts | undefined {
  return message.type === 'offer' ? message.record : message.type === 'ack' ? message.reminder : undefined
}

/** Writes one direction of a stream. A name is sent once, and so is a fragment's list of subjects while it holds. */
export class ReleasedEncoder {
  private readonly numbers = new Map<string, number>()
  private readonly lists: (readonly string[] | undefined)[] = new Array(KEPT_LISTS).fill(undefined)
  private nextList = 0
  private isForgetDue = false

  /** The names themselves belong to the records. */
  get sizeBytes(): number {
    return this.numbers.size * NAME_OVERHEAD_BYTES
  }

  /** Frees the table at both ends. Names are then sent again as they are needed. */
  forgetNames(): void {
    this.isForgetDue ||= this.numbers.size > 0
    this.numbers.clear()
  }

  /** Takes a frame's worth of messages off the queue. Names that do not fit come in frames before it. */
  encode(queue: Set<ReleasedWireMessage>): Uint8Array[] {
    const frame = emptyFrame()
    let sizeBytes = 0
    let count = 0
    for (const message of queue) {
      const record = recordOf(message)
      const recordBytes = record ? record.body.length + 4 * record.subjects.length : sizeOfQuestion(message)
      const isOutOfNames = this.numbers.size + (record?.subjects.length ?? 2) > MAX_NAMES
      if (count > 0 && (isOutOfNames || sizeBytes + recordBytes > TARGET_FRAME_BYTES)) break
      if (isOutOfNames) this.forgetNames()
      queue.delete(message)
      this.add(frame, message)
      sizeBytes += recordBytes + 16
      if (++count === MAX_MESSAGES_PER_FRAME) break
    }
    frame.forgetNames = this.isForgetDue
    this.isForgetDue = false
    const frames: Uint8Array[] = []
    while (frame.names.length > MAX_NAMES_PER_FRAME) {
      const names = frame.names.splice(0, MAX_NAMES_PER_FRAME)
      frames.push(wire.Frame.encode({ forgetNames: frame.forgetNames, names }))
      frame.forgetNames = false
    }
    return [...frames, wire.Frame.encode(frame)]
  }

  private add(frame: wire.Frame, message: ReleasedWireMessage): void {
    switch (message.type) {
      case 'subscribe': {
        const { id, key, have, send } = message
        const [topic, author] = [this.numberOf(frame, key.topic), this.numberOf(frame, key.author)]
        frame.subscribes.push({ id, kind: toWireKind(key.kind), topic, author, have, send })
        break
      }
      case 'ack':
        frame.acks.push({ ...message, reminder: message.reminder && this.stream(frame, message.reminder) })
        break
      case 'cancel':
        frame.cancels.push(message)
        break
      case 'offer': {
        const record = message.record && this.stream(frame, message.record)
        frame.offers.push({
          ...message,
          sequence: record ? 0 : message.sequence,
          record,
          referrals: [...(message.referrals ?? [])],
        })
        break
      }
      case 'hello':
        frame.hello = message.hello
        break
      case 'query':
        frame.queries.push(message.query)
        break
      case 'reply':
        frame.replies.push(message.reply)
    }
  }

  private numberOf(frame: wire.Frame, name: string): number {
    let number = this.numbers.get(name)
    if (number === undefined) {
      number = this.numbers.size
      this.numbers.set(name, number)
      frame.names.push(name)
    }
    return number
  }

  private stream(frame: wire.Frame, record: RecordParts): wire.Streamed {
    const { subjects, body, signature } = record as RecordParts & Pick<wire.Streamed, 'body' | 'signature'>
    const kept = this.lists.indexOf(subjects)
    if (kept >= 0) return { list: kept + 1, body, signature }
    const numbers = encodeVarints(subjects.map((subject) => this.numberOf(frame, subject)))
    // A statement's list changes with its values, so keeping it would only push out a fragment's.
    if (!('trust' in record)) return { subjects: numbers, list: 0, body, signature }
    const list = this.nextList
    this.nextList = (list + 1) % KEPT_LISTS
    this.lists[list] = subjects
    return { subjects: numbers, list: list + 1, body, signature }
  }
}

/** A list of subjects as it came. Its array takes eight times the room, and is made only for a record that is read. */
class SubjectList {
  readonly length: number
  private source: { readonly numbers: Uint8Array; readonly names: readonly string[] } | string[]

  /** @param names It may grow, but must not change otherwise. */
  constructor(numbers: Uint8Array, names: readonly string[], maxLength: number) {
    const { count, largest } = measureVarints(numbers, maxLength)
    if (largest >= names.length) throw new Error(`name ${largest} is not defined`)
    this.length = count
    // The copy lets go of the frame.
    this.source = { numbers: new Uint8Array(numbers), names }
  }

  get subjects(): readonly string[] {
    if (Array.isArray(this.source)) return this.source
    const { names } = this.source
    const numbers = decodeVarints(this.source.numbers, this.length)
    // `Array.from` would grow the list step by step, and leave several times its size as garbage.
    const subjects: string[] = new Array(numbers.length)
    for (let i = 0; i < numbers.length; i++) subjects[i] = names[numbers[i]]
    this.source = subjects
    return subjects
  }
}

/** Reads one direction of a stream. After an error its tables are of no use, and the stream must be dropped. */
export class ReleasedDecoder {
  private names: string[] = []
  private namesBytes = 0
  private readonly lists: (SubjectList | undefined)[] = new Array(KEPT_LISTS).fill(undefined)
  private readonly listsBytes = new Float64Array(KEPT_LISTS)
  /** The lists whose names are still counted in `namesBytes`. */
  private readonly freshLists = new Set<number>()
  /** How many more subjects the frame in hand may list. */
  private subjectsLeft = 0

  /** @param share Returns one copy of equal strings, so that many streams do not each keep their own. */
  constructor(private readonly share: (name: string) => string = (name) => name) {}

  /** About how much memory the other end has made us keep. */
  get sizeBytes(): number {
    return this.listsBytes.reduce((sum, bytes) => sum + bytes, this.namesBytes)
  }

  /** @throws TrustmeshError */
  decode(bytes: Uint8Array): ReleasedWireMessage[] {
    try {
      return this.read(readFrame(wire.Frame.codec(), bytes))
    } catch (error) {
      if (error instanceof RecordError) throw error
      throw new TrustmeshError('INVALID_MESSAGE', `Malformed frame: ${messageOf(error)}`, { cause: error })
    }
  }

  private read(frame: wire.Frame): ReleasedWireMessage[] {
    if (frame.forgetNames) this.forgetNames()
    if (this.names.length + frame.names.length > MAX_NAMES) throw new RecordError('oversized', 'Too many names')
    for (const name of frame.names) {
      if (toSubject(name) !== name) throw new Error('a name is not in NFC')
      this.names.push(this.share(name))
      this.namesBytes += sizeOfName(name)
    }
    this.subjectsLeft = MAX_SUBJECTS
    const messages: ReleasedWireMessage[] = frame.hello ? [{ type: 'hello', hello: frame.hello }] : []
    for (const { id, have, send, ...named } of frame.subscribes) {
      const [kind, topic, author] = [fromWireKind(named.kind), this.nameAt(named.topic), this.nameAt(named.author)]
      if (!isPeerId(author) || utf8Length(topic) > MAX_TOPIC_BYTES) throw new Error('a subscription names no record')
      if (kind) messages.push({ type: 'subscribe', id, key: { kind, topic, author }, have, send })
    }
    for (const { id, version, reminder } of frame.acks) {
      messages.push({ type: 'ack', id, version, reminder: reminder && this.unstream(reminder) })
    }
    for (const { id } of frame.cancels) messages.push({ type: 'cancel', id })
    for (const query of frame.queries) messages.push({ type: 'query', query: withOwnBytes(query) })
    for (const { id, version, sequence, distance, record, referrals } of frame.offers) {
      const referred = referrals.length > 0 ? { referrals: referrals.filter(isPeerId) } : {}
      messages.push({
        type: 'offer',
        id,
        version,
        sequence,
        distance,
        record: record && this.unstream(record),
        ...referred,
      })
    }
    for (const reply of frame.replies) messages.push({ type: 'reply', reply })
    return messages
  }

  private forgetNames(): void {
    // The kept lists still hold on to the names that they use.
    for (const i of this.freshLists) this.listsBytes[i] += sizeOfAll([...new Set(this.lists[i]?.subjects)])
    this.freshLists.clear()
    this.names = []
    this.namesBytes = 0
  }

  private nameAt(number: number): string {
    if (number >= this.names.length) throw new Error(`name ${number} is not defined`)
    return this.names[number]
  }

  private unstream({ subjects: numbers, list, body, signature }: wire.Streamed): RecordParts {
    if (list > KEPT_LISTS) throw new Error(`there is no list ${list}`)
    const listed = numbers ? new SubjectList(numbers, this.names, this.subjectsLeft) : this.lists[list - 1]
    if (listed === undefined) throw new Error(`list ${list} is not defined`)
    if (numbers) this.subjectsLeft -= listed.length
    if (numbers && list > 0) {
      this.freshLists.add(list - 1)
      this.lists[list - 1] = listed
      this.listsBytes[list - 1] = 8 * listed.length
    }
    // The copies let go of the frame.
    return {
      get subjects() {
        return listed.subjects
      },
      body: new Uint8Array(body),
      signature: new Uint8Array(signature),
    }
  }
}
