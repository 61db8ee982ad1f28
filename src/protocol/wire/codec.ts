// The frames of /trustmesh/records/2.0.0.
import { messageOf, TrustmeshError } from '../../errors.js'
import { decodeVarints, encodeVarints } from '../../records/arrays.js'
import * as wire from '../../records/generated/records.js'
import { readKeyRecord } from '../../records/key-record.js'
import { fromWireKind, toWireKind } from '../../records/portable.js'
import { MAX_SUBJECTS, RecordError } from '../../records/record.js'
import { MAX_MESSAGES_PER_FRAME, MAX_NAMES, readFrame, TARGET_FRAME_BYTES, withOwnBytes } from './frame.js'
import {
  type Delivery,
  isDelta,
  MAX_ENTRIES,
  MAX_PEERS_PER_PONG,
  MAX_RANGE_DEPTH,
  MAX_SPLIT_RANGES,
  type Message,
  RANGE_PARTS,
  type Ranges,
} from './messages.js'
import { NameReader, NameWriter } from './names.js'
import {
  packFingerprints,
  packMentions,
  packSums,
  packZeros,
  unpackFingerprints,
  unpackMentions,
  unpackSums,
  unpackZeros,
} from './packing.js'
import { isSideMessage, type SideMessage, sizeOfQuestion } from './questions.js'

export const RECORDS_PROTOCOL = '/trustmesh/records/2.0.0'

export type WireMessage = Message | SideMessage

type Bytes = Uint8Array<ArrayBuffer>

const FOLLOW_MODES = { watch: wire.FollowMode.WATCH, relay: wire.FollowMode.RELAY, stop: wire.FollowMode.STOP } as const
/** What an item of a waiting message costs in memory. Records themselves are shared. */
const ITEM_BYTES = 64
/** A move counts as this many items, which is its size in words. */
const ITEMS_PER_KEY_RECORD = 48
/** The numbers that the lists in one frame may have together. A delta's copies are at most as many as its subjects. */
const MAX_NUMBERS_PER_FRAME = 2 * MAX_SUBJECTS

/** The names, or other items, that a message has at most. */
function itemsOf(message: WireMessage): number {
  if (message.type === 'records') return message.records.reduce((count, { subjects }) => count + 1 + subjects.length, 1)
  if (message.type === 'want') return 1 + message.entries.length + (message.walk?.except.length ?? 0)
  if (message.type === 'ranges') return 1 + message.counts.length + message.listed.length
  if (message.type === 'keys') return ITEMS_PER_KEY_RECORD * message.records.length
  if (message.type === 'key-sums') return message.sums.length
  return message.type === 'have' ? 1 + message.entries.length : MAX_PEERS_PER_PONG
}

/** The memory that a waiting message keeps. */
export function bulkOf(message: WireMessage): number {
  if (isSideMessage(message)) return sizeOfQuestion(message)
  return (
    ITEM_BYTES *
    ('records' in message
      ? message.records.length
      : 'entries' in message || 'counts' in message || 'sums' in message
        ? itemsOf(message)
        : 0)
  )
}

/** Writes one direction of a stream. */
export class FrameEncoder {
  private readonly names = new NameWriter()

  get sizeBytes(): number {
    return this.names.sizeBytes
  }

  /** Frees the table of names at both ends. Names are then sent again as they are needed. */
  forgetNames(): void {
    this.names.forget()
  }

  /** Takes a frame's worth of messages off the queue. Names that do not fit come in frames before it. */
  encode(queue: Set<WireMessage>): Uint8Array[] {
    const messages: wire.Envelope[] = []
    let sizeBytes = 0
    for (const message of queue) {
      const items = itemsOf(message)
      const bodyBytes = message.type === 'records' ? message.records.reduce((sum, { body }) => sum + body.length, 0) : 0
      const isOutOfNames = this.names.size + items > MAX_NAMES
      sizeBytes += 4 * items + bodyBytes + sizeOfQuestion(message)
      if (messages.length > 0 && (isOutOfNames || sizeBytes > TARGET_FRAME_BYTES)) break
      if (isOutOfNames) this.names.forget()
      queue.delete(message)
      if (messages.push(this.envelopeOf(message)) === MAX_MESSAGES_PER_FRAME) break
    }
    const pieces = this.names.take()
    return pieces.map((names, i) =>
      wire.SyncFrame.encode({ ...names, messages: i === pieces.length - 1 ? messages : [] }),
    )
  }

  private envelopeOf(message: WireMessage): wire.Envelope {
    const { numberOf } = this.names
    if (isSideMessage(message)) return message
    if (message.type === 'keys') return { keys: { records: message.records.map(({ bytes }) => bytes as Bytes) } }
    if (message.type === 'key-sums') return { keySums: { ...message, sums: packSums(message.sums) } }
    if (!('topic' in message)) {
      const { type, time, run, isKeyShared: sharedKey } = message
      return { [type]: { time, peers: encodeVarints(message.peers.map(numberOf)), run, sharedKey } }
    }
    const topic = numberOf(message.topic)
    switch (message.type) {
      case 'have':
        return {
          have: { topic, entries: packMentions(message.entries, numberOf), listing: message.isListing === true },
        }
      case 'ranges': {
        const { salt, depth, counts } = message
        const lists = {
          split: encodeVarints(message.split),
          counts: encodeVarints(counts),
          listed: encodeVarints(message.listed),
        }
        const fingerprints = packFingerprints(message.fingerprints, counts)
        return { ranges: { topic, salt, depth, ...lists, fingerprints, later: message.isLater === true } }
      }
      case 'want': {
        const { id, kind, entries, walk } = message
        const except = encodeVarints(walk?.except.map(numberOf) ?? [])
        const limits = { walkLimit: walk?.limit ?? 0, walkBytes: walk?.maxBytes ?? 0 }
        return {
          want: { id, topic, kind: toWireKind(kind), entries: packMentions(entries, numberOf), ...limits, except },
        }
      }
      case 'records': {
        const records = message.records.map((delivery) => this.deliveryOf(delivery))
        return { records: { id: message.id, topic, kind: toWireKind(message.kind), records, last: message.isLast } }
      }
      case 'follow':
        return { follow: { topic, author: numberOf(message.author), mode: FOLLOW_MODES[message.mode] } }
      case 'fragment': {
        const { distance, canRelay } = message
        return { offer: { topic, entry: packMentions([message], numberOf), distance, canRelay } }
      }
    }
  }

  private deliveryOf(delivery: Delivery): wire.Delivery {
    const { numberOf } = this.names
    const packed = packZeros(delivery.body)
    const whole = {
      author: numberOf(delivery.author),
      subjects: encodeVarints(delivery.subjects.map(numberOf)),
      body: packed ?? (delivery.body as Bytes),
      packed: packed !== undefined,
      signature: delivery.signature as Bytes,
    }
    if (!isDelta(delivery)) return { ...whole, derived: false }
    const copies = {
      subjectCopies: encodeVarints(delivery.subjectCopies),
      bodyCopies: encodeVarints(delivery.bodyCopies),
    }
    return { ...whole, ...copies, derived: delivery.isDerived }
  }
}

/** Reads one direction of a stream. After an error its table is of no use, and the stream must be dropped. */
export class FrameDecoder {
  private readonly names: NameReader
  private numbersLeft = 0

  /** @param share Returns one copy of equal strings. */
  constructor(share: (name: string) => string = (name) => name) {
    this.names = new NameReader(share)
  }

  get sizeBytes(): number {
    return this.names.sizeBytes
  }

  /** @throws TrustmeshError */
  decode(bytes: Uint8Array): WireMessage[] {
    try {
      const frame = readFrame(wire.SyncFrame.codec(), bytes)
      this.names.define(frame)
      this.numbersLeft = MAX_NUMBERS_PER_FRAME
      return frame.messages.flatMap((envelope) => this.read(envelope) ?? [])
    } catch (error) {
      if (error instanceof RecordError) throw error
      throw new TrustmeshError('INVALID_MESSAGE', `Malformed frame: ${messageOf(error)}`, { cause: error })
    }
  }

  /** Undefined for a message from a later release. */
  private read({
    have,
    ranges,
    want,
    records,
    follow,
    offer,
    ping,
    pong,
    hello,
    query,
    reply,
    keys,
    keySums,
  }: wire.Envelope): WireMessage | undefined {
    const { names } = this
    if (have)
      return {
        type: 'have',
        topic: names.topicAt(have.topic),
        entries: this.mentions(have.entries),
        isListing: have.listing,
      }
    if (ranges) return this.ranges(ranges)
    if (want) {
      const { id, walkLimit: limit, walkBytes: maxBytes } = want
      const kind = fromWireKind(want.kind)
      const walk =
        limit > 0 ? { limit, maxBytes, except: this.list(want.except, MAX_ENTRIES).map(names.peerAt) } : undefined
      return (
        kind && { type: 'want', id, topic: names.topicAt(want.topic), kind, entries: this.mentions(want.entries), walk }
      )
    }
    if (records) {
      const kind = fromWireKind(records.kind)
      const deliveries = records.records.map((delivery) => this.delivery(delivery))
      return (
        kind && {
          type: 'records',
          id: records.id,
          topic: names.topicAt(records.topic),
          kind,
          records: deliveries,
          isLast: records.last,
        }
      )
    }
    if (follow) {
      const mode = (['watch', 'relay', 'stop'] as const).find((name) => FOLLOW_MODES[name] === follow.mode)
      return mode && { type: 'follow', topic: names.topicAt(follow.topic), author: names.peerAt(follow.author), mode }
    }
    if (offer) {
      const [entry, ...others] = this.mentions(offer.entry)
      if (entry === undefined || others.length > 0) throw new Error('an offer must have one entry')
      const { author, sequence, tag } = entry
      return {
        type: 'fragment',
        topic: names.topicAt(offer.topic),
        author,
        sequence,
        tag,
        distance: offer.distance,
        canRelay: offer.canRelay,
      }
    }
    const beat = ping ?? pong
    if (beat)
      return {
        type: ping ? 'ping' : 'pong',
        time: beat.time,
        peers: this.list(beat.peers, MAX_PEERS_PER_PONG).map(names.peerAt),
        ...(beat.run > 0 && { run: beat.run }),
        ...(beat.sharedKey && { isKeyShared: true }),
      }
    if (keys) {
      this.spend(ITEMS_PER_KEY_RECORD * keys.records.length)
      return { type: 'keys', records: keys.records.map(readKeyRecord) }
    }
    if (keySums) {
      this.spend(keySums.sums.length / 4)
      return { type: 'key-sums', ...keySums, sums: unpackSums(keySums.sums) }
    }
    if (hello) return { type: 'hello', hello }
    return query ? { type: 'query', query: withOwnBytes(query) } : reply && { type: 'reply', reply }
  }

  private spend(count: number): void {
    this.numbersLeft -= count
    if (this.numbersLeft < 0) throw new RecordError('oversized', 'The lists in a frame are too long')
  }

  private list(bytes: Uint8Array, maxCount: number): number[] {
    const numbers = decodeVarints(bytes, maxCount)
    this.spend(numbers.length)
    return Array.from(numbers)
  }

  private mentions(bytes: Uint8Array): ReturnType<typeof unpackMentions> {
    const mentions = unpackMentions(bytes, this.names.peerAt)
    this.spend(8 * mentions.length)
    return mentions
  }

  private ranges({ topic, salt, depth, later, ...packed }: wire.Ranges): Ranges {
    const split = this.list(packed.split, MAX_SPLIT_RANGES)
    const counts = this.list(packed.counts, RANGE_PARTS * MAX_SPLIT_RANGES)
    const listed = this.list(packed.listed, RANGE_PARTS * MAX_SPLIT_RANGES)
    const isTooDeep = depth > MAX_RANGE_DEPTH + 1 || (depth >= MAX_RANGE_DEPTH && split.length > 0)
    if (
      isTooDeep ||
      counts.length !== RANGE_PARTS * split.length ||
      split.some((range) => range >= RANGE_PARTS ** depth)
    ) {
      throw new Error('the ranges do not fit their depth or their counts')
    }
    const fingerprints = unpackFingerprints(packed.fingerprints, counts)
    return {
      type: 'ranges',
      topic: this.names.topicAt(topic),
      salt,
      depth,
      split,
      counts,
      fingerprints,
      listed,
      isLater: later,
    }
  }

  private delivery(delivery: wire.Delivery): Delivery {
    const { names } = this
    const { author, subjects, signature, subjectCopies, bodyCopies, derived, packed } = delivery
    const body = packed ? unpackZeros(delivery.body) : delivery.body
    if (packed) this.spend(body.length / 16)
    const whole = {
      author: names.peerAt(author),
      subjects: this.list(subjects, MAX_SUBJECTS).map(names.nameAt),
      body,
      signature,
    }
    if (bodyCopies === undefined) return whole
    const copiesOf = (bytes: Uint8Array = new Uint8Array(0)): number[] => {
      const copies = this.list(bytes, MAX_SUBJECTS)
      if (copies.length % 3 !== 0) throw new Error('the copies of a delta do not come in threes')
      return copies
    }
    return { ...whole, subjectCopies: copiesOf(subjectCopies), bodyCopies: copiesOf(bodyCopies), isDerived: derived }
  }
}
