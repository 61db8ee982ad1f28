// The packed fields of messages: mentions, fingerprints and runs of zeros.
import * as varint from 'uint8-varint'
import { MAX_SEQUENCE, RecordError } from '../../records/record.js'
import { MAX_ENTRIES, MAX_KEY_BUCKETS, type Mention } from './messages.js'

/** Three varints and a tag. */
const MAX_MENTION_BYTES = 4 + 1 + 8 + 2
const FINGERPRINT_BYTES = 6
const MAX_ZERO_RUN = 8
const MAX_PACKED_BYTES = 64 * 1024

export function packMentions(
  mentions: readonly Mention[],
  numberOf: (name: string) => number,
): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(MAX_MENTION_BYTES * mentions.length)
  let end = 0
  const write = (value: number): void => {
    varint.encodeUint8Array(value, bytes, end)
    end += varint.encodingLength(value)
  }
  for (const { author, sequence, tag, hops = 0, isUnwanted } of mentions) {
    write(numberOf(author))
    write(2 * hops + Number(isUnwanted === true))
    write(sequence)
    if (sequence === 0) continue
    bytes[end++] = tag >>> 8
    bytes[end++] = tag & 0xff
  }
  return bytes.subarray(0, end)
}

export function unpackMentions(bytes: Uint8Array, peerAt: (number: number) => string): Mention[] {
  const mentions: Mention[] = []
  let offset = 0
  const read = (): number => {
    let value = 0
    for (let scale = 1; scale <= MAX_SEQUENCE && offset < bytes.length; scale *= 0x80) {
      value += scale * (bytes[offset] & 0x7f)
      if (bytes[offset++] < 0x80 && value <= MAX_SEQUENCE) return value
    }
    throw new Error('a number in a mention is cut short or too large')
  }
  while (offset < bytes.length) {
    if (mentions.length === MAX_ENTRIES) throw new RecordError('oversized', `A message has over ${MAX_ENTRIES} entries`)
    const [author, flags, sequence] = [peerAt(read()), read(), read()]
    if (sequence > 0 && offset + 2 > bytes.length) throw new Error('a mention has no tag')
    const tag = sequence > 0 ? (bytes[offset++] << 8) | bytes[offset++] : 0
    mentions.push({ author, sequence, tag, hops: Math.floor(flags / 2), isUnwanted: flags % 2 === 1 })
  }
  return mentions
}

/** An empty part has the fingerprint 0, which is left out. */
export function packFingerprints(fingerprints: readonly number[], counts: readonly number[]): Uint8Array<ArrayBuffer> {
  const given = fingerprints.filter((_, part) => counts[part] > 0)
  return Uint8Array.from(
    { length: FINGERPRINT_BYTES * given.length },
    (_, i) => Math.floor(given[Math.floor(i / FINGERPRINT_BYTES)] / 256 ** (i % FINGERPRINT_BYTES)) % 256,
  )
}

export function unpackFingerprints(bytes: Uint8Array, counts: readonly number[]): number[] {
  if (bytes.length !== FINGERPRINT_BYTES * counts.filter((count) => count > 0).length) {
    throw new Error('the fingerprints do not match the counts')
  }
  let offset = 0
  return counts.map((count) => {
    let fingerprint = 0
    for (let i = 0; i < FINGERPRINT_BYTES && count > 0; i++) fingerprint += bytes[offset++] * 256 ** i
    return fingerprint
  })
}

/** Most ratings are small whole numbers, and so mostly zeros as float64. Undefined where packing would not pay. */
export function packZeros(bytes: Uint8Array): Uint8Array<ArrayBuffer> | undefined {
  if (bytes.length > MAX_PACKED_BYTES) return undefined
  const packed: number[] = []
  for (let i = 0; i < bytes.length; ) {
    const start = i
    while (bytes[i] === 0 && i - start < MAX_ZERO_RUN) i++
    if (i > start) packed.push(0, i - start)
    else packed.push(bytes[i++])
  }
  // The flag takes two bytes.
  return packed.length + 2 < bytes.length ? new Uint8Array(packed) : undefined
}

export function unpackZeros(packed: Uint8Array): Uint8Array {
  let length = 0
  for (let i = 0; i < packed.length; i++) {
    const run = packed[i] === 0 ? packed[++i] : 1
    if (!(run >= 1 && run <= MAX_ZERO_RUN)) throw new Error('a run of zeros has a wrong length')
    length += run
  }
  if (length > MAX_PACKED_BYTES) throw new RecordError('oversized', 'A packed body is too long')
  const bytes = new Uint8Array(length)
  for (let i = 0, end = 0; i < packed.length; i++) {
    if (packed[i] === 0) end += packed[++i]
    else bytes[end++] = packed[i]
  }
  return bytes
}

export function packSums(sums: readonly number[]): Uint8Array<ArrayBuffer> {
  const view = new DataView(new ArrayBuffer(4 * sums.length))
  for (const [k, sum] of sums.entries()) view.setUint32(4 * k, sum, true)
  return new Uint8Array(view.buffer)
}

export function unpackSums({ buffer, byteOffset, length }: Uint8Array): number[] {
  if (length === 0 || length % 4 !== 0 || length > 4 * MAX_KEY_BUCKETS)
    throw new Error(`the sums of keys cannot have ${length} bytes`)
  const view = new DataView(buffer, byteOffset, length)
  return Array.from({ length: length / 4 }, (_, k) => view.getUint32(4 * k, true))
}
