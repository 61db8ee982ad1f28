import { decodeMessage, encodeMessage, enumeration, MaxLengthError, message, streamMessage } from 'protons-runtime'
import { noBytes as uint8ArrayAlloc } from '../no-bytes.js'
import type { Codec, DecodeOptions } from 'protons-runtime'
import type { Uint8ArrayList } from 'uint8arraylist'

export enum Kind {
  FRAGMENT = 'FRAGMENT',
  STATEMENT = 'STATEMENT'
}

enum __KindValues {
  FRAGMENT = 0,
  STATEMENT = 1
}

export namespace Kind {
  export const codec = (): Codec<Kind> => {
    return enumeration<Kind>(__KindValues)
  }
}

export interface Body {
  sequence: number
  expiresAt: number
  damping: number
  mu: number
  ratings: Uint8Array<ArrayBuffer>
  withheld: boolean
  wide: boolean
  trust: Uint8Array<ArrayBuffer>
  distrusted: Uint8Array<ArrayBuffer>
  distrust: Uint8Array<ArrayBuffer>
  ends: Uint8Array<ArrayBuffer>
  endMasses: Uint8Array<ArrayBuffer>
  unresolved: number
  error: number
  signedAt: number
  lifetimeSeconds: number
  days: Uint8Array<ArrayBuffer>
  halfLifeMs: number
  rawRatings: Uint8Array<ArrayBuffer>
  times: Uint8Array<ArrayBuffer>
  writers: Uint8Array<ArrayBuffer>
  stamps: Uint8Array<ArrayBuffer>
  removals: Uint8Array<ArrayBuffer>
}

export namespace Body {
  let _codec: Codec<Body>

  export const codec = (): Codec<Body> => {
    if (_codec == null) {
      _codec = message<Body>((obj, w, opts = {}) => {
        if (opts.lengthDelimited !== false) {
          w.fork()
        }

        if ((obj.sequence != null && obj.sequence !== 0)) {
          w.uint32(8)
          w.uint64Number(obj.sequence)
        }

        if ((obj.expiresAt != null && obj.expiresAt !== 0)) {
          w.uint32(16)
          w.uint64Number(obj.expiresAt)
        }

        if ((obj.damping != null && obj.damping !== 0)) {
          w.uint32(25)
          w.double(obj.damping)
        }

        if ((obj.mu != null && obj.mu !== 0)) {
          w.uint32(33)
          w.double(obj.mu)
        }

        if ((obj.ratings != null && obj.ratings.byteLength > 0)) {
          w.uint32(42)
          w.bytes(obj.ratings)
        }

        if ((obj.withheld != null && obj.withheld !== false)) {
          w.uint32(48)
          w.bool(obj.withheld)
        }

        if ((obj.wide != null && obj.wide !== false)) {
          w.uint32(56)
          w.bool(obj.wide)
        }

        if ((obj.trust != null && obj.trust.byteLength > 0)) {
          w.uint32(66)
          w.bytes(obj.trust)
        }

        if ((obj.distrusted != null && obj.distrusted.byteLength > 0)) {
          w.uint32(74)
          w.bytes(obj.distrusted)
        }

        if ((obj.distrust != null && obj.distrust.byteLength > 0)) {
          w.uint32(82)
          w.bytes(obj.distrust)
        }

        if ((obj.ends != null && obj.ends.byteLength > 0)) {
          w.uint32(90)
          w.bytes(obj.ends)
        }

        if ((obj.endMasses != null && obj.endMasses.byteLength > 0)) {
          w.uint32(98)
          w.bytes(obj.endMasses)
        }

        if ((obj.unresolved != null && obj.unresolved !== 0)) {
          w.uint32(105)
          w.double(obj.unresolved)
        }

        if ((obj.error != null && obj.error !== 0)) {
          w.uint32(113)
          w.double(obj.error)
        }

        if ((obj.signedAt != null && obj.signedAt !== 0)) {
          w.uint32(120)
          w.uint64Number(obj.signedAt)
        }

        if ((obj.lifetimeSeconds != null && obj.lifetimeSeconds !== 0)) {
          w.uint32(128)
          w.uint32(obj.lifetimeSeconds)
        }

        if ((obj.days != null && obj.days.byteLength > 0)) {
          w.uint32(138)
          w.bytes(obj.days)
        }

        if ((obj.halfLifeMs != null && obj.halfLifeMs !== 0)) {
          w.uint32(145)
          w.double(obj.halfLifeMs)
        }

        if ((obj.rawRatings != null && obj.rawRatings.byteLength > 0)) {
          w.uint32(154)
          w.bytes(obj.rawRatings)
        }

        if ((obj.times != null && obj.times.byteLength > 0)) {
          w.uint32(162)
          w.bytes(obj.times)
        }

        if ((obj.writers != null && obj.writers.byteLength > 0)) {
          w.uint32(170)
          w.bytes(obj.writers)
        }

        if ((obj.stamps != null && obj.stamps.byteLength > 0)) {
          w.uint32(178)
          w.bytes(obj.stamps)
        }

        if ((obj.removals != null && obj.removals.byteLength > 0)) {
          w.uint32(186)
          w.bytes(obj.removals)
        }

        if (opts.lengthDelimited !== false) {
          w.ldelim()
        }
      }, (reader, length, opts = {}) => {
        const obj: any = {
          sequence: 0,
          expiresAt: 0,
          damping: 0,
          mu: 0,
          ratings: uint8ArrayAlloc(0),
          withheld: false,
          wide: false,
          trust: uint8ArrayAlloc(0),
          distrusted: uint8ArrayAlloc(0),
          distrust: uint8ArrayAlloc(0),
          ends: uint8ArrayAlloc(0),
          endMasses: uint8ArrayAlloc(0),
          unresolved: 0,
          error: 0,
          signedAt: 0,
          lifetimeSeconds: 0,
          days: uint8ArrayAlloc(0),
          halfLifeMs: 0,
          rawRatings: uint8ArrayAlloc(0),
          times: uint8ArrayAlloc(0),
          writers: uint8ArrayAlloc(0),
          stamps: uint8ArrayAlloc(0),
          removals: uint8ArrayAlloc(0)
        }

        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              obj.sequence = reader.uint64Number()
              break
            }
            case 2: {
              obj.expiresAt = reader.uint64Number()
              break
            }
            case 3: {
              obj.damping = reader.double()
              break
            }
            case 4: {
              obj.mu = reader.double()
              break
            }
            case 5: {
              obj.ratings = reader.bytes()
              break
            }
            case 6: {
              obj.withheld = reader.bool()
              break
            }
            case 7: {
              obj.wide = reader.bool()
              break
            }
            case 8: {
              obj.trust = reader.bytes()
              break
            }
            case 9: {
              obj.distrusted = reader.bytes()
              break
            }
            case 10: {
              obj.distrust = reader.bytes()
              break
            }
            case 11: {
              obj.ends = reader.bytes()
              break
            }
            case 12: {
              obj.endMasses = reader.bytes()
              break
            }
            case 13: {
              obj.unresolved = reader.double()
              break
            }
            case 14: {
              obj.error = reader.double()
              break
            }
            case 15: {
              obj.signedAt = reader.uint64Number()
              break
            }
            case 16: {
              obj.lifetimeSeconds = reader.uint32()
              break
            }
            case 17: {
              obj.days = reader.bytes()
              break
            }
            case 18: {
              obj.halfLifeMs = reader.double()
              break
            }
            case 19: {
              obj.rawRatings = reader.bytes()
              break
            }
            case 20: {
              obj.times = reader.bytes()
              break
            }
            case 21: {
              obj.writers = reader.bytes()
              break
            }
            case 22: {
              obj.stamps = reader.bytes()
              break
            }
            case 23: {
              obj.removals = reader.bytes()
              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }

        return obj
      }, function * (reader, length, prefix, opts = {}) {
        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              yield {
                field: `${prefix}.sequence`,
                value: reader.uint64Number()
              }
              break
            }
            case 2: {
              yield {
                field: `${prefix}.expiresAt`,
                value: reader.uint64Number()
              }
              break
            }
            case 3: {
              yield {
                field: `${prefix}.damping`,
                value: reader.double()
              }
              break
            }
            case 4: {
              yield {
                field: `${prefix}.mu`,
                value: reader.double()
              }
              break
            }
            case 5: {
              yield {
                field: `${prefix}.ratings`,
                value: reader.bytes()
              }
              break
            }
            case 6: {
              yield {
                field: `${prefix}.withheld`,
                value: reader.bool()
              }
              break
            }
            case 7: {
              yield {
                field: `${prefix}.wide`,
                value: reader.bool()
              }
              break
            }
            case 8: {
              yield {
                field: `${prefix}.trust`,
                value: reader.bytes()
              }
              break
            }
            case 9: {
              yield {
                field: `${prefix}.distrusted`,
                value: reader.bytes()
              }
              break
            }
            case 10: {
              yield {
                field: `${prefix}.distrust`,
                value: reader.bytes()
              }
              break
            }
            case 11: {
              yield {
                field: `${prefix}.ends`,
                value: reader.bytes()
              }
              break
            }
            case 12: {
              yield {
                field: `${prefix}.endMasses`,
                value: reader.bytes()
              }
              break
            }
            case 13: {
              yield {
                field: `${prefix}.unresolved`,
                value: reader.double()
              }
              break
            }
            case 14: {
              yield {
                field: `${prefix}.error`,
                value: reader.double()
              }
              break
            }
            case 15: {
              yield {
                field: `${prefix}.signedAt`,
                value: reader.uint64Number()
              }
              break
            }
            case 16: {
              yield {
                field: `${prefix}.lifetimeSeconds`,
                value: reader.uint32()
              }
              break
            }
            case 17: {
              yield {
                field: `${prefix}.days`,
                value: reader.bytes()
              }
              break
            }
            case 18: {
              yield {
                field: `${prefix}.halfLifeMs`,
                value: reader.double()
              }
              break
            }
            case 19: {
              yield {
                field: `${prefix}.rawRatings`,
                value: reader.bytes()
              }
              break
            }
            case 20: {
              yield {
                field: `${prefix}.times`,
                value: reader.bytes()
              }
              break
            }
            case 21: {
              yield {
                field: `${prefix}.writers`,
                value: reader.bytes()
              }
              break
            }
            case 22: {
              yield {
                field: `${prefix}.stamps`,
                value: reader.bytes()
              }
              break
            }
            case 23: {
              yield {
                field: `${prefix}.removals`,
                value: reader.bytes()
              }
              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }
      })
    }

    return _codec
  }

  export interface BodySequenceFieldEvent {
    field: '$.sequence'
    value: number
  }

  export interface BodyExpiresAtFieldEvent {
    field: '$.expiresAt'
    value: number
  }

  export interface BodyDampingFieldEvent {
    field: '$.damping'
    value: number
  }

  export interface BodyMuFieldEvent {
    field: '$.mu'
    value: number
  }

  export interface BodyRatingsFieldEvent {
    field: '$.ratings'
    value: Uint8Array<ArrayBuffer>
  }

  export interface BodyWithheldFieldEvent {
    field: '$.withheld'
    value: boolean
  }

  export interface BodyWideFieldEvent {
    field: '$.wide'
    value: boolean
  }

  export interface BodyTrustFieldEvent {
    field: '$.trust'
    value: Uint8Array<ArrayBuffer>
  }

  export interface BodyDistrustedFieldEvent {
    field: '$.distrusted'
    value: Uint8Array<ArrayBuffer>
  }

  export interface BodyDistrustFieldEvent {
    field: '$.distrust'
    value: Uint8Array<ArrayBuffer>
  }

  export interface BodyEndsFieldEvent {
    field: '$.ends'
    value: Uint8Array<ArrayBuffer>
  }

  export interface BodyEndMassesFieldEvent {
    field: '$.endMasses'
    value: Uint8Array<ArrayBuffer>
  }

  export interface BodyUnresolvedFieldEvent {
    field: '$.unresolved'
    value: number
  }

  export interface BodyErrorFieldEvent {
    field: '$.error'
    value: number
  }

  export interface BodySignedAtFieldEvent {
    field: '$.signedAt'
    value: number
  }

  export interface BodyLifetimeSecondsFieldEvent {
    field: '$.lifetimeSeconds'
    value: number
  }

  export interface BodyDaysFieldEvent {
    field: '$.days'
    value: Uint8Array<ArrayBuffer>
  }

  export interface BodyHalfLifeMsFieldEvent {
    field: '$.halfLifeMs'
    value: number
  }

  export interface BodyRawRatingsFieldEvent {
    field: '$.rawRatings'
    value: Uint8Array<ArrayBuffer>
  }

  export interface BodyTimesFieldEvent {
    field: '$.times'
    value: Uint8Array<ArrayBuffer>
  }

  export interface BodyWritersFieldEvent {
    field: '$.writers'
    value: Uint8Array<ArrayBuffer>
  }

  export interface BodyStampsFieldEvent {
    field: '$.stamps'
    value: Uint8Array<ArrayBuffer>
  }

  export interface BodyRemovalsFieldEvent {
    field: '$.removals'
    value: Uint8Array<ArrayBuffer>
  }

  export function encode (obj: Partial<Body>): Uint8Array<ArrayBuffer> {
    return encodeMessage(obj, Body.codec())
  }

  export function decode (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Body>): Body {
    return decodeMessage(buf, Body.codec(), opts)
  }

  export function stream (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Body>): Generator<BodySequenceFieldEvent | BodyExpiresAtFieldEvent | BodyDampingFieldEvent | BodyMuFieldEvent | BodyRatingsFieldEvent | BodyWithheldFieldEvent | BodyWideFieldEvent | BodyTrustFieldEvent | BodyDistrustedFieldEvent | BodyDistrustFieldEvent | BodyEndsFieldEvent | BodyEndMassesFieldEvent | BodyUnresolvedFieldEvent | BodyErrorFieldEvent | BodySignedAtFieldEvent | BodyLifetimeSecondsFieldEvent | BodyDaysFieldEvent | BodyHalfLifeMsFieldEvent | BodyRawRatingsFieldEvent | BodyTimesFieldEvent | BodyWritersFieldEvent | BodyStampsFieldEvent | BodyRemovalsFieldEvent> {
    return streamMessage(buf, Body.codec(), opts)
  }
}

export interface Entries {
  signedAt: number
  damping: number
  mu: number
  trust: Uint8Array<ArrayBuffer>
  distrust: Uint8Array<ArrayBuffer>
  mass: number
  error: number
  trusted: number
}

export namespace Entries {
  let _codec: Codec<Entries>

  export const codec = (): Codec<Entries> => {
    if (_codec == null) {
      _codec = message<Entries>((obj, w, opts = {}) => {
        if (opts.lengthDelimited !== false) {
          w.fork()
        }

        if ((obj.signedAt != null && obj.signedAt !== 0)) {
          w.uint32(8)
          w.uint64Number(obj.signedAt)
        }

        if ((obj.damping != null && obj.damping !== 0)) {
          w.uint32(17)
          w.double(obj.damping)
        }

        if ((obj.mu != null && obj.mu !== 0)) {
          w.uint32(25)
          w.double(obj.mu)
        }

        if ((obj.trust != null && obj.trust.byteLength > 0)) {
          w.uint32(34)
          w.bytes(obj.trust)
        }

        if ((obj.distrust != null && obj.distrust.byteLength > 0)) {
          w.uint32(42)
          w.bytes(obj.distrust)
        }

        if ((obj.mass != null && obj.mass !== 0)) {
          w.uint32(49)
          w.double(obj.mass)
        }

        if ((obj.error != null && obj.error !== 0)) {
          w.uint32(57)
          w.double(obj.error)
        }

        if ((obj.trusted != null && obj.trusted !== 0)) {
          w.uint32(64)
          w.uint32(obj.trusted)
        }

        if (opts.lengthDelimited !== false) {
          w.ldelim()
        }
      }, (reader, length, opts = {}) => {
        const obj: any = {
          signedAt: 0,
          damping: 0,
          mu: 0,
          trust: uint8ArrayAlloc(0),
          distrust: uint8ArrayAlloc(0),
          mass: 0,
          error: 0,
          trusted: 0
        }

        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              obj.signedAt = reader.uint64Number()
              break
            }
            case 2: {
              obj.damping = reader.double()
              break
            }
            case 3: {
              obj.mu = reader.double()
              break
            }
            case 4: {
              obj.trust = reader.bytes()
              break
            }
            case 5: {
              obj.distrust = reader.bytes()
              break
            }
            case 6: {
              obj.mass = reader.double()
              break
            }
            case 7: {
              obj.error = reader.double()
              break
            }
            case 8: {
              obj.trusted = reader.uint32()
              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }

        return obj
      }, function * (reader, length, prefix, opts = {}) {
        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              yield {
                field: `${prefix}.signedAt`,
                value: reader.uint64Number()
              }
              break
            }
            case 2: {
              yield {
                field: `${prefix}.damping`,
                value: reader.double()
              }
              break
            }
            case 3: {
              yield {
                field: `${prefix}.mu`,
                value: reader.double()
              }
              break
            }
            case 4: {
              yield {
                field: `${prefix}.trust`,
                value: reader.bytes()
              }
              break
            }
            case 5: {
              yield {
                field: `${prefix}.distrust`,
                value: reader.bytes()
              }
              break
            }
            case 6: {
              yield {
                field: `${prefix}.mass`,
                value: reader.double()
              }
              break
            }
            case 7: {
              yield {
                field: `${prefix}.error`,
                value: reader.double()
              }
              break
            }
            case 8: {
              yield {
                field: `${prefix}.trusted`,
                value: reader.uint32()
              }
              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }
      })
    }

    return _codec
  }

  export interface EntriesSignedAtFieldEvent {
    field: '$.signedAt'
    value: number
  }

  export interface EntriesDampingFieldEvent {
    field: '$.damping'
    value: number
  }

  export interface EntriesMuFieldEvent {
    field: '$.mu'
    value: number
  }

  export interface EntriesTrustFieldEvent {
    field: '$.trust'
    value: Uint8Array<ArrayBuffer>
  }

  export interface EntriesDistrustFieldEvent {
    field: '$.distrust'
    value: Uint8Array<ArrayBuffer>
  }

  export interface EntriesMassFieldEvent {
    field: '$.mass'
    value: number
  }

  export interface EntriesErrorFieldEvent {
    field: '$.error'
    value: number
  }

  export interface EntriesTrustedFieldEvent {
    field: '$.trusted'
    value: number
  }

  export function encode (obj: Partial<Entries>): Uint8Array<ArrayBuffer> {
    return encodeMessage(obj, Entries.codec())
  }

  export function decode (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Entries>): Entries {
    return decodeMessage(buf, Entries.codec(), opts)
  }

  export function stream (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Entries>): Generator<EntriesSignedAtFieldEvent | EntriesDampingFieldEvent | EntriesMuFieldEvent | EntriesTrustFieldEvent | EntriesDistrustFieldEvent | EntriesMassFieldEvent | EntriesErrorFieldEvent | EntriesTrustedFieldEvent> {
    return streamMessage(buf, Entries.codec(), opts)
  }
}

export interface Portable {
  kind: Kind
  topic: string
  author: string
  subjects: string[]
  body: Uint8Array<ArrayBuffer>
  signature: Uint8Array<ArrayBuffer>
}

export namespace Portable {
  let _codec: Codec<Portable>

  export const codec = (): Codec<Portable> => {
    if (_codec == null) {
      _codec = message<Portable>((obj, w, opts = {}) => {
        if (opts.lengthDelimited !== false) {
          w.fork()
        }

        if (obj.kind != null && __KindValues[obj.kind] !== 0) {
          w.uint32(8)
          Kind.codec().encode(obj.kind, w)
        }

        if ((obj.topic != null && obj.topic !== '')) {
          w.uint32(18)
          w.string(obj.topic)
        }

        if ((obj.author != null && obj.author !== '')) {
          w.uint32(26)
          w.string(obj.author)
        }

        if (obj.subjects != null && obj.subjects.length > 0) {
          for (const value of obj.subjects) {
            w.uint32(34)
            w.string(value)
          }
        }

        if ((obj.body != null && obj.body.byteLength > 0)) {
          w.uint32(42)
          w.bytes(obj.body)
        }

        if ((obj.signature != null && obj.signature.byteLength > 0)) {
          w.uint32(50)
          w.bytes(obj.signature)
        }

        if (opts.lengthDelimited !== false) {
          w.ldelim()
        }
      }, (reader, length, opts = {}) => {
        const obj: any = {
          kind: Kind.FRAGMENT,
          topic: '',
          author: '',
          subjects: [],
          body: uint8ArrayAlloc(0),
          signature: uint8ArrayAlloc(0)
        }

        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              obj.kind = Kind.codec().decode(reader)
              break
            }
            case 2: {
              obj.topic = reader.string()
              break
            }
            case 3: {
              obj.author = reader.string()
              break
            }
            case 4: {
              if (opts.limits?.subjects != null && obj.subjects.length === opts.limits.subjects) {
                throw new MaxLengthError('Decode error - repeated field "subjects" had too many elements')
              }

              obj.subjects.push(reader.string())
              break
            }
            case 5: {
              obj.body = reader.bytes()
              break
            }
            case 6: {
              obj.signature = reader.bytes()
              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }

        return obj
      }, function * (reader, length, prefix, opts = {}) {
        const obj = {
          subjects: 0
        }

        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              yield {
                field: `${prefix}.kind`,
                value: Kind.codec().decode(reader)
              }
              break
            }
            case 2: {
              yield {
                field: `${prefix}.topic`,
                value: reader.string()
              }
              break
            }
            case 3: {
              yield {
                field: `${prefix}.author`,
                value: reader.string()
              }
              break
            }
            case 4: {
              if (opts.limits?.subjects != null && obj.subjects === opts.limits.subjects) {
                throw new MaxLengthError('Streaming decode error - repeated field "subjects" had too many elements')
              }

              yield {
                field: `${prefix}.subjects[]`,
                index: obj.subjects,
                value: reader.string()
              }

              obj.subjects++

              break
            }
            case 5: {
              yield {
                field: `${prefix}.body`,
                value: reader.bytes()
              }
              break
            }
            case 6: {
              yield {
                field: `${prefix}.signature`,
                value: reader.bytes()
              }
              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }
      })
    }

    return _codec
  }

  export interface PortableKindFieldEvent {
    field: '$.kind'
    value: Kind
  }

  export interface PortableTopicFieldEvent {
    field: '$.topic'
    value: string
  }

  export interface PortableAuthorFieldEvent {
    field: '$.author'
    value: string
  }

  export interface PortableSubjectsFieldEvent {
    field: '$.subjects[]'
    index: number
    value: string
  }

  export interface PortableBodyFieldEvent {
    field: '$.body'
    value: Uint8Array<ArrayBuffer>
  }

  export interface PortableSignatureFieldEvent {
    field: '$.signature'
    value: Uint8Array<ArrayBuffer>
  }

  export function encode (obj: Partial<Portable>): Uint8Array<ArrayBuffer> {
    return encodeMessage(obj, Portable.codec())
  }

  export function decode (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Portable>): Portable {
    return decodeMessage(buf, Portable.codec(), opts)
  }

  export function stream (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Portable>): Generator<PortableKindFieldEvent | PortableTopicFieldEvent | PortableAuthorFieldEvent | PortableSubjectsFieldEvent | PortableBodyFieldEvent | PortableSignatureFieldEvent> {
    return streamMessage(buf, Portable.codec(), opts)
  }
}

export interface PeerAddresses {
  id: string
  addresses: Uint8Array<ArrayBuffer>[]
}

export namespace PeerAddresses {
  let _codec: Codec<PeerAddresses>

  export const codec = (): Codec<PeerAddresses> => {
    if (_codec == null) {
      _codec = message<PeerAddresses>((obj, w, opts = {}) => {
        if (opts.lengthDelimited !== false) {
          w.fork()
        }

        if ((obj.id != null && obj.id !== '')) {
          w.uint32(10)
          w.string(obj.id)
        }

        if (obj.addresses != null && obj.addresses.length > 0) {
          for (const value of obj.addresses) {
            w.uint32(18)
            w.bytes(value)
          }
        }

        if (opts.lengthDelimited !== false) {
          w.ldelim()
        }
      }, (reader, length, opts = {}) => {
        const obj: any = {
          id: '',
          addresses: []
        }

        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              obj.id = reader.string()
              break
            }
            case 2: {
              if (opts.limits?.addresses != null && obj.addresses.length === opts.limits.addresses) {
                throw new MaxLengthError('Decode error - repeated field "addresses" had too many elements')
              }

              if (obj.addresses.length === 16) {
                throw new MaxLengthError('Decode error - repeated field "addresses" had too many elements')
              }

              obj.addresses.push(reader.bytes())
              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }

        return obj
      }, function * (reader, length, prefix, opts = {}) {
        const obj = {
          addresses: 16
        }

        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              yield {
                field: `${prefix}.id`,
                value: reader.string()
              }
              break
            }
            case 2: {
              if (opts.limits?.addresses != null && obj.addresses === opts.limits.addresses) {
                throw new MaxLengthError('Streaming decode error - repeated field "addresses" had too many elements')
              }

              if (obj.addresses === 16) {
                throw new MaxLengthError('Streaming decode error - repeated field "addresses" had too many elements')
              }

              yield {
                field: `${prefix}.addresses[]`,
                index: obj.addresses,
                value: reader.bytes()
              }

              obj.addresses++

              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }
      })
    }

    return _codec
  }

  export interface PeerAddressesIdFieldEvent {
    field: '$.id'
    value: string
  }

  export interface PeerAddressesAddressesFieldEvent {
    field: '$.addresses[]'
    index: number
    value: Uint8Array<ArrayBuffer>
  }

  export function encode (obj: Partial<PeerAddresses>): Uint8Array<ArrayBuffer> {
    return encodeMessage(obj, PeerAddresses.codec())
  }

  export function decode (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<PeerAddresses>): PeerAddresses {
    return decodeMessage(buf, PeerAddresses.codec(), opts)
  }

  export function stream (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<PeerAddresses>): Generator<PeerAddressesIdFieldEvent | PeerAddressesAddressesFieldEvent> {
    return streamMessage(buf, PeerAddresses.codec(), opts)
  }
}

export interface Hello {
  addresses: Uint8Array<ArrayBuffer>[]
}

export namespace Hello {
  let _codec: Codec<Hello>

  export const codec = (): Codec<Hello> => {
    if (_codec == null) {
      _codec = message<Hello>((obj, w, opts = {}) => {
        if (opts.lengthDelimited !== false) {
          w.fork()
        }

        if (obj.addresses != null && obj.addresses.length > 0) {
          for (const value of obj.addresses) {
            w.uint32(10)
            w.bytes(value)
          }
        }

        if (opts.lengthDelimited !== false) {
          w.ldelim()
        }
      }, (reader, length, opts = {}) => {
        const obj: any = {
          addresses: []
        }

        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              if (opts.limits?.addresses != null && obj.addresses.length === opts.limits.addresses) {
                throw new MaxLengthError('Decode error - repeated field "addresses" had too many elements')
              }

              if (obj.addresses.length === 16) {
                throw new MaxLengthError('Decode error - repeated field "addresses" had too many elements')
              }

              obj.addresses.push(reader.bytes())
              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }

        return obj
      }, function * (reader, length, prefix, opts = {}) {
        const obj = {
          addresses: 16
        }

        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              if (opts.limits?.addresses != null && obj.addresses === opts.limits.addresses) {
                throw new MaxLengthError('Streaming decode error - repeated field "addresses" had too many elements')
              }

              if (obj.addresses === 16) {
                throw new MaxLengthError('Streaming decode error - repeated field "addresses" had too many elements')
              }

              yield {
                field: `${prefix}.addresses[]`,
                index: obj.addresses,
                value: reader.bytes()
              }

              obj.addresses++

              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }
      })
    }

    return _codec
  }

  export interface HelloAddressesFieldEvent {
    field: '$.addresses[]'
    index: number
    value: Uint8Array<ArrayBuffer>
  }

  export function encode (obj: Partial<Hello>): Uint8Array<ArrayBuffer> {
    return encodeMessage(obj, Hello.codec())
  }

  export function decode (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Hello>): Hello {
    return decodeMessage(buf, Hello.codec(), opts)
  }

  export function stream (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Hello>): Generator<HelloAddressesFieldEvent> {
    return streamMessage(buf, Hello.codec(), opts)
  }
}

export interface AddressQuery {
  peers: string[]
}

export namespace AddressQuery {
  let _codec: Codec<AddressQuery>

  export const codec = (): Codec<AddressQuery> => {
    if (_codec == null) {
      _codec = message<AddressQuery>((obj, w, opts = {}) => {
        if (opts.lengthDelimited !== false) {
          w.fork()
        }

        if (obj.peers != null && obj.peers.length > 0) {
          for (const value of obj.peers) {
            w.uint32(10)
            w.string(value)
          }
        }

        if (opts.lengthDelimited !== false) {
          w.ldelim()
        }
      }, (reader, length, opts = {}) => {
        const obj: any = {
          peers: []
        }

        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              if (opts.limits?.peers != null && obj.peers.length === opts.limits.peers) {
                throw new MaxLengthError('Decode error - repeated field "peers" had too many elements')
              }

              if (obj.peers.length === 256) {
                throw new MaxLengthError('Decode error - repeated field "peers" had too many elements')
              }

              obj.peers.push(reader.string())
              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }

        return obj
      }, function * (reader, length, prefix, opts = {}) {
        const obj = {
          peers: 256
        }

        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              if (opts.limits?.peers != null && obj.peers === opts.limits.peers) {
                throw new MaxLengthError('Streaming decode error - repeated field "peers" had too many elements')
              }

              if (obj.peers === 256) {
                throw new MaxLengthError('Streaming decode error - repeated field "peers" had too many elements')
              }

              yield {
                field: `${prefix}.peers[]`,
                index: obj.peers,
                value: reader.string()
              }

              obj.peers++

              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }
      })
    }

    return _codec
  }

  export interface AddressQueryPeersFieldEvent {
    field: '$.peers[]'
    index: number
    value: string
  }

  export function encode (obj: Partial<AddressQuery>): Uint8Array<ArrayBuffer> {
    return encodeMessage(obj, AddressQuery.codec())
  }

  export function decode (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<AddressQuery>): AddressQuery {
    return decodeMessage(buf, AddressQuery.codec(), opts)
  }

  export function stream (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<AddressQuery>): Generator<AddressQueryPeersFieldEvent> {
    return streamMessage(buf, AddressQuery.codec(), opts)
  }
}

export interface RaterQuery {
  topic: string
  subjects: string[]
}

export namespace RaterQuery {
  let _codec: Codec<RaterQuery>

  export const codec = (): Codec<RaterQuery> => {
    if (_codec == null) {
      _codec = message<RaterQuery>((obj, w, opts = {}) => {
        if (opts.lengthDelimited !== false) {
          w.fork()
        }

        if ((obj.topic != null && obj.topic !== '')) {
          w.uint32(10)
          w.string(obj.topic)
        }

        if (obj.subjects != null && obj.subjects.length > 0) {
          for (const value of obj.subjects) {
            w.uint32(18)
            w.string(value)
          }
        }

        if (opts.lengthDelimited !== false) {
          w.ldelim()
        }
      }, (reader, length, opts = {}) => {
        const obj: any = {
          topic: '',
          subjects: []
        }

        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              obj.topic = reader.string()
              break
            }
            case 2: {
              if (opts.limits?.subjects != null && obj.subjects.length === opts.limits.subjects) {
                throw new MaxLengthError('Decode error - repeated field "subjects" had too many elements')
              }

              if (obj.subjects.length === 1024) {
                throw new MaxLengthError('Decode error - repeated field "subjects" had too many elements')
              }

              obj.subjects.push(reader.string())
              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }

        return obj
      }, function * (reader, length, prefix, opts = {}) {
        const obj = {
          subjects: 1024
        }

        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              yield {
                field: `${prefix}.topic`,
                value: reader.string()
              }
              break
            }
            case 2: {
              if (opts.limits?.subjects != null && obj.subjects === opts.limits.subjects) {
                throw new MaxLengthError('Streaming decode error - repeated field "subjects" had too many elements')
              }

              if (obj.subjects === 1024) {
                throw new MaxLengthError('Streaming decode error - repeated field "subjects" had too many elements')
              }

              yield {
                field: `${prefix}.subjects[]`,
                index: obj.subjects,
                value: reader.string()
              }

              obj.subjects++

              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }
      })
    }

    return _codec
  }

  export interface RaterQueryTopicFieldEvent {
    field: '$.topic'
    value: string
  }

  export interface RaterQuerySubjectsFieldEvent {
    field: '$.subjects[]'
    index: number
    value: string
  }

  export function encode (obj: Partial<RaterQuery>): Uint8Array<ArrayBuffer> {
    return encodeMessage(obj, RaterQuery.codec())
  }

  export function decode (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<RaterQuery>): RaterQuery {
    return decodeMessage(buf, RaterQuery.codec(), opts)
  }

  export function stream (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<RaterQuery>): Generator<RaterQueryTopicFieldEvent | RaterQuerySubjectsFieldEvent> {
    return streamMessage(buf, RaterQuery.codec(), opts)
  }
}

export interface ProofQuery {
  topic: string
  hubs: string[]
  weights: Uint8Array<ArrayBuffer>
}

export namespace ProofQuery {
  let _codec: Codec<ProofQuery>

  export const codec = (): Codec<ProofQuery> => {
    if (_codec == null) {
      _codec = message<ProofQuery>((obj, w, opts = {}) => {
        if (opts.lengthDelimited !== false) {
          w.fork()
        }

        if ((obj.topic != null && obj.topic !== '')) {
          w.uint32(10)
          w.string(obj.topic)
        }

        if (obj.hubs != null && obj.hubs.length > 0) {
          for (const value of obj.hubs) {
            w.uint32(18)
            w.string(value)
          }
        }

        if ((obj.weights != null && obj.weights.byteLength > 0)) {
          w.uint32(26)
          w.bytes(obj.weights)
        }

        if (opts.lengthDelimited !== false) {
          w.ldelim()
        }
      }, (reader, length, opts = {}) => {
        const obj: any = {
          topic: '',
          hubs: [],
          weights: uint8ArrayAlloc(0)
        }

        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              obj.topic = reader.string()
              break
            }
            case 2: {
              if (opts.limits?.hubs != null && obj.hubs.length === opts.limits.hubs) {
                throw new MaxLengthError('Decode error - repeated field "hubs" had too many elements')
              }

              if (obj.hubs.length === 256) {
                throw new MaxLengthError('Decode error - repeated field "hubs" had too many elements')
              }

              obj.hubs.push(reader.string())
              break
            }
            case 3: {
              obj.weights = reader.bytes()
              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }

        return obj
      }, function * (reader, length, prefix, opts = {}) {
        const obj = {
          hubs: 256
        }

        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              yield {
                field: `${prefix}.topic`,
                value: reader.string()
              }
              break
            }
            case 2: {
              if (opts.limits?.hubs != null && obj.hubs === opts.limits.hubs) {
                throw new MaxLengthError('Streaming decode error - repeated field "hubs" had too many elements')
              }

              if (obj.hubs === 256) {
                throw new MaxLengthError('Streaming decode error - repeated field "hubs" had too many elements')
              }

              yield {
                field: `${prefix}.hubs[]`,
                index: obj.hubs,
                value: reader.string()
              }

              obj.hubs++

              break
            }
            case 3: {
              yield {
                field: `${prefix}.weights`,
                value: reader.bytes()
              }
              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }
      })
    }

    return _codec
  }

  export interface ProofQueryTopicFieldEvent {
    field: '$.topic'
    value: string
  }

  export interface ProofQueryHubsFieldEvent {
    field: '$.hubs[]'
    index: number
    value: string
  }

  export interface ProofQueryWeightsFieldEvent {
    field: '$.weights'
    value: Uint8Array<ArrayBuffer>
  }

  export function encode (obj: Partial<ProofQuery>): Uint8Array<ArrayBuffer> {
    return encodeMessage(obj, ProofQuery.codec())
  }

  export function decode (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<ProofQuery>): ProofQuery {
    return decodeMessage(buf, ProofQuery.codec(), opts)
  }

  export function stream (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<ProofQuery>): Generator<ProofQueryTopicFieldEvent | ProofQueryHubsFieldEvent | ProofQueryWeightsFieldEvent> {
    return streamMessage(buf, ProofQuery.codec(), opts)
  }
}

export interface EntriesQuery {
  topic: string
  subjects: string[]
}

export namespace EntriesQuery {
  let _codec: Codec<EntriesQuery>

  export const codec = (): Codec<EntriesQuery> => {
    if (_codec == null) {
      _codec = message<EntriesQuery>((obj, w, opts = {}) => {
        if (opts.lengthDelimited !== false) {
          w.fork()
        }

        if ((obj.topic != null && obj.topic !== '')) {
          w.uint32(10)
          w.string(obj.topic)
        }

        if (obj.subjects != null && obj.subjects.length > 0) {
          for (const value of obj.subjects) {
            w.uint32(18)
            w.string(value)
          }
        }

        if (opts.lengthDelimited !== false) {
          w.ldelim()
        }
      }, (reader, length, opts = {}) => {
        const obj: any = {
          topic: '',
          subjects: []
        }

        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              obj.topic = reader.string()
              break
            }
            case 2: {
              if (opts.limits?.subjects != null && obj.subjects.length === opts.limits.subjects) {
                throw new MaxLengthError('Decode error - repeated field "subjects" had too many elements')
              }

              if (obj.subjects.length === 1024) {
                throw new MaxLengthError('Decode error - repeated field "subjects" had too many elements')
              }

              obj.subjects.push(reader.string())
              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }

        return obj
      }, function * (reader, length, prefix, opts = {}) {
        const obj = {
          subjects: 1024
        }

        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              yield {
                field: `${prefix}.topic`,
                value: reader.string()
              }
              break
            }
            case 2: {
              if (opts.limits?.subjects != null && obj.subjects === opts.limits.subjects) {
                throw new MaxLengthError('Streaming decode error - repeated field "subjects" had too many elements')
              }

              if (obj.subjects === 1024) {
                throw new MaxLengthError('Streaming decode error - repeated field "subjects" had too many elements')
              }

              yield {
                field: `${prefix}.subjects[]`,
                index: obj.subjects,
                value: reader.string()
              }

              obj.subjects++

              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }
      })
    }

    return _codec
  }

  export interface EntriesQueryTopicFieldEvent {
    field: '$.topic'
    value: string
  }

  export interface EntriesQuerySubjectsFieldEvent {
    field: '$.subjects[]'
    index: number
    value: string
  }

  export function encode (obj: Partial<EntriesQuery>): Uint8Array<ArrayBuffer> {
    return encodeMessage(obj, EntriesQuery.codec())
  }

  export function decode (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<EntriesQuery>): EntriesQuery {
    return decodeMessage(buf, EntriesQuery.codec(), opts)
  }

  export function stream (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<EntriesQuery>): Generator<EntriesQueryTopicFieldEvent | EntriesQuerySubjectsFieldEvent> {
    return streamMessage(buf, EntriesQuery.codec(), opts)
  }
}

export interface Query {
  id: number
  addresses?: AddressQuery
  raters?: RaterQuery
  proof?: ProofQuery
  entries?: EntriesQuery
}

export namespace Query {
  let _codec: Codec<Query>

  export const codec = (): Codec<Query> => {
    if (_codec == null) {
      _codec = message<Query>((obj, w, opts = {}) => {
        if (opts.lengthDelimited !== false) {
          w.fork()
        }

        if ((obj.id != null && obj.id !== 0)) {
          w.uint32(8)
          w.uint32(obj.id)
        }

        if (obj.addresses != null) {
          w.uint32(18)
          AddressQuery.codec().encode(obj.addresses, w)
        }

        if (obj.raters != null) {
          w.uint32(26)
          RaterQuery.codec().encode(obj.raters, w)
        }

        if (obj.proof != null) {
          w.uint32(34)
          ProofQuery.codec().encode(obj.proof, w)
        }

        if (obj.entries != null) {
          w.uint32(42)
          EntriesQuery.codec().encode(obj.entries, w)
        }

        if (opts.lengthDelimited !== false) {
          w.ldelim()
        }
      }, (reader, length, opts = {}) => {
        const obj: any = {
          id: 0
        }

        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              obj.id = reader.uint32()
              break
            }
            case 2: {
              obj.addresses = AddressQuery.codec().decode(reader, reader.uint32(), {
                limits: opts.limits?.addresses
              })
              break
            }
            case 3: {
              obj.raters = RaterQuery.codec().decode(reader, reader.uint32(), {
                limits: opts.limits?.raters
              })
              break
            }
            case 4: {
              obj.proof = ProofQuery.codec().decode(reader, reader.uint32(), {
                limits: opts.limits?.proof
              })
              break
            }
            case 5: {
              obj.entries = EntriesQuery.codec().decode(reader, reader.uint32(), {
                limits: opts.limits?.entries
              })
              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }

        return obj
      }, function * (reader, length, prefix, opts = {}) {
        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              yield {
                field: `${prefix}.id`,
                value: reader.uint32()
              }
              break
            }
            case 2: {
              yield * AddressQuery.codec().stream(reader, reader.uint32(), `${prefix}.addresses`, {
                limits: opts.limits?.addresses
              })

              break
            }
            case 3: {
              yield * RaterQuery.codec().stream(reader, reader.uint32(), `${prefix}.raters`, {
                limits: opts.limits?.raters
              })

              break
            }
            case 4: {
              yield * ProofQuery.codec().stream(reader, reader.uint32(), `${prefix}.proof`, {
                limits: opts.limits?.proof
              })

              break
            }
            case 5: {
              yield * EntriesQuery.codec().stream(reader, reader.uint32(), `${prefix}.entries`, {
                limits: opts.limits?.entries
              })

              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }
      })
    }

    return _codec
  }

  export interface QueryIdFieldEvent {
    field: '$.id'
    value: number
  }

  export interface QueryAddressesPeersFieldEvent {
    field: '$.addresses.peers[]'
    index: number
    value: string
  }

  export interface QueryRatersTopicFieldEvent {
    field: '$.raters.topic'
    value: string
  }

  export interface QueryRatersSubjectsFieldEvent {
    field: '$.raters.subjects[]'
    index: number
    value: string
  }

  export interface QueryProofTopicFieldEvent {
    field: '$.proof.topic'
    value: string
  }

  export interface QueryProofHubsFieldEvent {
    field: '$.proof.hubs[]'
    index: number
    value: string
  }

  export interface QueryProofWeightsFieldEvent {
    field: '$.proof.weights'
    value: Uint8Array<ArrayBuffer>
  }

  export interface QueryEntriesTopicFieldEvent {
    field: '$.entries.topic'
    value: string
  }

  export interface QueryEntriesSubjectsFieldEvent {
    field: '$.entries.subjects[]'
    index: number
    value: string
  }

  export function encode (obj: Partial<Query>): Uint8Array<ArrayBuffer> {
    return encodeMessage(obj, Query.codec())
  }

  export function decode (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Query>): Query {
    return decodeMessage(buf, Query.codec(), opts)
  }

  export function stream (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Query>): Generator<QueryIdFieldEvent | QueryAddressesPeersFieldEvent | QueryRatersTopicFieldEvent | QueryRatersSubjectsFieldEvent | QueryProofTopicFieldEvent | QueryProofHubsFieldEvent | QueryProofWeightsFieldEvent | QueryEntriesTopicFieldEvent | QueryEntriesSubjectsFieldEvent> {
    return streamMessage(buf, Query.codec(), opts)
  }
}

export interface Reply {
  id: number
  refused: boolean
  addresses: PeerAddresses[]
  raters: string[]
  statements: Uint8Array<ArrayBuffer>[]
  entries?: Uint8Array<ArrayBuffer>
  signature?: Uint8Array<ArrayBuffer>
}

export namespace Reply {
  let _codec: Codec<Reply>

  export const codec = (): Codec<Reply> => {
    if (_codec == null) {
      _codec = message<Reply>((obj, w, opts = {}) => {
        if (opts.lengthDelimited !== false) {
          w.fork()
        }

        if ((obj.id != null && obj.id !== 0)) {
          w.uint32(8)
          w.uint32(obj.id)
        }

        if ((obj.refused != null && obj.refused !== false)) {
          w.uint32(16)
          w.bool(obj.refused)
        }

        if (obj.addresses != null && obj.addresses.length > 0) {
          for (const value of obj.addresses) {
            w.uint32(26)
            PeerAddresses.codec().encode(value, w)
          }
        }

        if (obj.raters != null && obj.raters.length > 0) {
          for (const value of obj.raters) {
            w.uint32(34)
            w.string(value)
          }
        }

        if (obj.statements != null && obj.statements.length > 0) {
          for (const value of obj.statements) {
            w.uint32(42)
            w.bytes(value)
          }
        }

        if (obj.entries != null) {
          w.uint32(50)
          w.bytes(obj.entries)
        }

        if (obj.signature != null) {
          w.uint32(58)
          w.bytes(obj.signature)
        }

        if (opts.lengthDelimited !== false) {
          w.ldelim()
        }
      }, (reader, length, opts = {}) => {
        const obj: any = {
          id: 0,
          refused: false,
          addresses: [],
          raters: [],
          statements: []
        }

        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              obj.id = reader.uint32()
              break
            }
            case 2: {
              obj.refused = reader.bool()
              break
            }
            case 3: {
              if (opts.limits?.addresses != null && obj.addresses.length === opts.limits.addresses) {
                throw new MaxLengthError('Decode error - repeated field "addresses" had too many elements')
              }

              if (obj.addresses.length === 256) {
                throw new MaxLengthError('Decode error - repeated field "addresses" had too many elements')
              }

              obj.addresses.push(PeerAddresses.codec().decode(reader, reader.uint32(), {
                limits: opts.limits?.addresses$
              }))
              break
            }
            case 4: {
              if (opts.limits?.raters != null && obj.raters.length === opts.limits.raters) {
                throw new MaxLengthError('Decode error - repeated field "raters" had too many elements')
              }

              if (obj.raters.length === 4096) {
                throw new MaxLengthError('Decode error - repeated field "raters" had too many elements')
              }

              obj.raters.push(reader.string())
              break
            }
            case 5: {
              if (opts.limits?.statements != null && obj.statements.length === opts.limits.statements) {
                throw new MaxLengthError('Decode error - repeated field "statements" had too many elements')
              }

              if (obj.statements.length === 1024) {
                throw new MaxLengthError('Decode error - repeated field "statements" had too many elements')
              }

              obj.statements.push(reader.bytes())
              break
            }
            case 6: {
              obj.entries = reader.bytes()
              break
            }
            case 7: {
              obj.signature = reader.bytes()
              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }

        return obj
      }, function * (reader, length, prefix, opts = {}) {
        const obj = {
          addresses: 256,
          raters: 4096,
          statements: 1024
        }

        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              yield {
                field: `${prefix}.id`,
                value: reader.uint32()
              }
              break
            }
            case 2: {
              yield {
                field: `${prefix}.refused`,
                value: reader.bool()
              }
              break
            }
            case 3: {
              if (opts.limits?.addresses != null && obj.addresses === opts.limits.addresses) {
                throw new MaxLengthError('Streaming decode error - repeated field "addresses" had too many elements')
              }

              if (obj.addresses === 256) {
                throw new MaxLengthError('Streaming decode error - repeated field "addresses" had too many elements')
              }

              for (const evt of PeerAddresses.codec().stream(reader, reader.uint32(), `${prefix}.addresses[]`, {
                limits: opts.limits?.addresses$
              })) {
                yield {
                  ...evt,
                  index: obj.addresses
                }
              }

              obj.addresses++

              break
            }
            case 4: {
              if (opts.limits?.raters != null && obj.raters === opts.limits.raters) {
                throw new MaxLengthError('Streaming decode error - repeated field "raters" had too many elements')
              }

              if (obj.raters === 4096) {
                throw new MaxLengthError('Streaming decode error - repeated field "raters" had too many elements')
              }

              yield {
                field: `${prefix}.raters[]`,
                index: obj.raters,
                value: reader.string()
              }

              obj.raters++

              break
            }
            case 5: {
              if (opts.limits?.statements != null && obj.statements === opts.limits.statements) {
                throw new MaxLengthError('Streaming decode error - repeated field "statements" had too many elements')
              }

              if (obj.statements === 1024) {
                throw new MaxLengthError('Streaming decode error - repeated field "statements" had too many elements')
              }

              yield {
                field: `${prefix}.statements[]`,
                index: obj.statements,
                value: reader.bytes()
              }

              obj.statements++

              break
            }
            case 6: {
              yield {
                field: `${prefix}.entries`,
                value: reader.bytes()
              }
              break
            }
            case 7: {
              yield {
                field: `${prefix}.signature`,
                value: reader.bytes()
              }
              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }
      })
    }

    return _codec
  }

  export interface ReplyIdFieldEvent {
    field: '$.id'
    value: number
  }

  export interface ReplyRefusedFieldEvent {
    field: '$.refused'
    value: boolean
  }

  export interface ReplyAddressesIdFieldEvent {
    field: '$.addresses[].id'
    value: string
    index: number
  }

  export interface ReplyAddressesAddressesFieldEvent {
    field: '$.addresses[].addresses[]'
    index: number
    value: Uint8Array<ArrayBuffer>
  }

  export interface ReplyRatersFieldEvent {
    field: '$.raters[]'
    index: number
    value: string
  }

  export interface ReplyStatementsFieldEvent {
    field: '$.statements[]'
    index: number
    value: Uint8Array<ArrayBuffer>
  }

  export interface ReplyEntriesFieldEvent {
    field: '$.entries'
    value: Uint8Array<ArrayBuffer>
  }

  export interface ReplySignatureFieldEvent {
    field: '$.signature'
    value: Uint8Array<ArrayBuffer>
  }

  export function encode (obj: Partial<Reply>): Uint8Array<ArrayBuffer> {
    return encodeMessage(obj, Reply.codec())
  }

  export function decode (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Reply>): Reply {
    return decodeMessage(buf, Reply.codec(), opts)
  }

  export function stream (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Reply>): Generator<ReplyIdFieldEvent | ReplyRefusedFieldEvent | ReplyAddressesIdFieldEvent | ReplyAddressesAddressesFieldEvent | ReplyRatersFieldEvent | ReplyStatementsFieldEvent | ReplyEntriesFieldEvent | ReplySignatureFieldEvent> {
    return streamMessage(buf, Reply.codec(), opts)
  }
}

export interface Have {
  topic: number
  entries: Uint8Array<ArrayBuffer>
  listing: boolean
}

export namespace Have {
  let _codec: Codec<Have>

  export const codec = (): Codec<Have> => {
    if (_codec == null) {
      _codec = message<Have>((obj, w, opts = {}) => {
        if (opts.lengthDelimited !== false) {
          w.fork()
        }

        if ((obj.topic != null && obj.topic !== 0)) {
          w.uint32(8)
          w.uint32(obj.topic)
        }

        if ((obj.entries != null && obj.entries.byteLength > 0)) {
          w.uint32(18)
          w.bytes(obj.entries)
        }

        if ((obj.listing != null && obj.listing !== false)) {
          w.uint32(24)
          w.bool(obj.listing)
        }

        if (opts.lengthDelimited !== false) {
          w.ldelim()
        }
      }, (reader, length, opts = {}) => {
        const obj: any = {
          topic: 0,
          entries: uint8ArrayAlloc(0),
          listing: false
        }

        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              obj.topic = reader.uint32()
              break
            }
            case 2: {
              obj.entries = reader.bytes()
              break
            }
            case 3: {
              obj.listing = reader.bool()
              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }

        return obj
      }, function * (reader, length, prefix, opts = {}) {
        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              yield {
                field: `${prefix}.topic`,
                value: reader.uint32()
              }
              break
            }
            case 2: {
              yield {
                field: `${prefix}.entries`,
                value: reader.bytes()
              }
              break
            }
            case 3: {
              yield {
                field: `${prefix}.listing`,
                value: reader.bool()
              }
              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }
      })
    }

    return _codec
  }

  export interface HaveTopicFieldEvent {
    field: '$.topic'
    value: number
  }

  export interface HaveEntriesFieldEvent {
    field: '$.entries'
    value: Uint8Array<ArrayBuffer>
  }

  export interface HaveListingFieldEvent {
    field: '$.listing'
    value: boolean
  }

  export function encode (obj: Partial<Have>): Uint8Array<ArrayBuffer> {
    return encodeMessage(obj, Have.codec())
  }

  export function decode (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Have>): Have {
    return decodeMessage(buf, Have.codec(), opts)
  }

  export function stream (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Have>): Generator<HaveTopicFieldEvent | HaveEntriesFieldEvent | HaveListingFieldEvent> {
    return streamMessage(buf, Have.codec(), opts)
  }
}

export interface Ranges {
  topic: number
  salt: number
  depth: number
  split: Uint8Array<ArrayBuffer>
  counts: Uint8Array<ArrayBuffer>
  fingerprints: Uint8Array<ArrayBuffer>
  listed: Uint8Array<ArrayBuffer>
  later: boolean
}

export namespace Ranges {
  let _codec: Codec<Ranges>

  export const codec = (): Codec<Ranges> => {
    if (_codec == null) {
      _codec = message<Ranges>((obj, w, opts = {}) => {
        if (opts.lengthDelimited !== false) {
          w.fork()
        }

        if ((obj.topic != null && obj.topic !== 0)) {
          w.uint32(8)
          w.uint32(obj.topic)
        }

        if ((obj.salt != null && obj.salt !== 0)) {
          w.uint32(16)
          w.uint32(obj.salt)
        }

        if ((obj.depth != null && obj.depth !== 0)) {
          w.uint32(24)
          w.uint32(obj.depth)
        }

        if ((obj.split != null && obj.split.byteLength > 0)) {
          w.uint32(34)
          w.bytes(obj.split)
        }

        if ((obj.counts != null && obj.counts.byteLength > 0)) {
          w.uint32(42)
          w.bytes(obj.counts)
        }

        if ((obj.fingerprints != null && obj.fingerprints.byteLength > 0)) {
          w.uint32(50)
          w.bytes(obj.fingerprints)
        }

        if ((obj.listed != null && obj.listed.byteLength > 0)) {
          w.uint32(58)
          w.bytes(obj.listed)
        }

        if ((obj.later != null && obj.later !== false)) {
          w.uint32(64)
          w.bool(obj.later)
        }

        if (opts.lengthDelimited !== false) {
          w.ldelim()
        }
      }, (reader, length, opts = {}) => {
        const obj: any = {
          topic: 0,
          salt: 0,
          depth: 0,
          split: uint8ArrayAlloc(0),
          counts: uint8ArrayAlloc(0),
          fingerprints: uint8ArrayAlloc(0),
          listed: uint8ArrayAlloc(0),
          later: false
        }

        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              obj.topic = reader.uint32()
              break
            }
            case 2: {
              obj.salt = reader.uint32()
              break
            }
            case 3: {
              obj.depth = reader.uint32()
              break
            }
            case 4: {
              obj.split = reader.bytes()
              break
            }
            case 5: {
              obj.counts = reader.bytes()
              break
            }
            case 6: {
              obj.fingerprints = reader.bytes()
              break
            }
            case 7: {
              obj.listed = reader.bytes()
              break
            }
            case 8: {
              obj.later = reader.bool()
              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }

        return obj
      }, function * (reader, length, prefix, opts = {}) {
        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              yield {
                field: `${prefix}.topic`,
                value: reader.uint32()
              }
              break
            }
            case 2: {
              yield {
                field: `${prefix}.salt`,
                value: reader.uint32()
              }
              break
            }
            case 3: {
              yield {
                field: `${prefix}.depth`,
                value: reader.uint32()
              }
              break
            }
            case 4: {
              yield {
                field: `${prefix}.split`,
                value: reader.bytes()
              }
              break
            }
            case 5: {
              yield {
                field: `${prefix}.counts`,
                value: reader.bytes()
              }
              break
            }
            case 6: {
              yield {
                field: `${prefix}.fingerprints`,
                value: reader.bytes()
              }
              break
            }
            case 7: {
              yield {
                field: `${prefix}.listed`,
                value: reader.bytes()
              }
              break
            }
            case 8: {
              yield {
                field: `${prefix}.later`,
                value: reader.bool()
              }
              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }
      })
    }

    return _codec
  }

  export interface RangesTopicFieldEvent {
    field: '$.topic'
    value: number
  }

  export interface RangesSaltFieldEvent {
    field: '$.salt'
    value: number
  }

  export interface RangesDepthFieldEvent {
    field: '$.depth'
    value: number
  }

  export interface RangesSplitFieldEvent {
    field: '$.split'
    value: Uint8Array<ArrayBuffer>
  }

  export interface RangesCountsFieldEvent {
    field: '$.counts'
    value: Uint8Array<ArrayBuffer>
  }

  export interface RangesFingerprintsFieldEvent {
    field: '$.fingerprints'
    value: Uint8Array<ArrayBuffer>
  }

  export interface RangesListedFieldEvent {
    field: '$.listed'
    value: Uint8Array<ArrayBuffer>
  }

  export interface RangesLaterFieldEvent {
    field: '$.later'
    value: boolean
  }

  export function encode (obj: Partial<Ranges>): Uint8Array<ArrayBuffer> {
    return encodeMessage(obj, Ranges.codec())
  }

  export function decode (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Ranges>): Ranges {
    return decodeMessage(buf, Ranges.codec(), opts)
  }

  export function stream (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Ranges>): Generator<RangesTopicFieldEvent | RangesSaltFieldEvent | RangesDepthFieldEvent | RangesSplitFieldEvent | RangesCountsFieldEvent | RangesFingerprintsFieldEvent | RangesListedFieldEvent | RangesLaterFieldEvent> {
    return streamMessage(buf, Ranges.codec(), opts)
  }
}

export interface Want {
  id: number
  topic: number
  kind: Kind
  entries: Uint8Array<ArrayBuffer>
  walkLimit: number
  walkBytes: number
  except: Uint8Array<ArrayBuffer>
}

export namespace Want {
  let _codec: Codec<Want>

  export const codec = (): Codec<Want> => {
    if (_codec == null) {
      _codec = message<Want>((obj, w, opts = {}) => {
        if (opts.lengthDelimited !== false) {
          w.fork()
        }

        if ((obj.id != null && obj.id !== 0)) {
          w.uint32(8)
          w.uint32(obj.id)
        }

        if ((obj.topic != null && obj.topic !== 0)) {
          w.uint32(16)
          w.uint32(obj.topic)
        }

        if (obj.kind != null && __KindValues[obj.kind] !== 0) {
          w.uint32(24)
          Kind.codec().encode(obj.kind, w)
        }

        if ((obj.entries != null && obj.entries.byteLength > 0)) {
          w.uint32(34)
          w.bytes(obj.entries)
        }

        if ((obj.walkLimit != null && obj.walkLimit !== 0)) {
          w.uint32(40)
          w.uint32(obj.walkLimit)
        }

        if ((obj.walkBytes != null && obj.walkBytes !== 0)) {
          w.uint32(48)
          w.uint64Number(obj.walkBytes)
        }

        if ((obj.except != null && obj.except.byteLength > 0)) {
          w.uint32(58)
          w.bytes(obj.except)
        }

        if (opts.lengthDelimited !== false) {
          w.ldelim()
        }
      }, (reader, length, opts = {}) => {
        const obj: any = {
          id: 0,
          topic: 0,
          kind: Kind.FRAGMENT,
          entries: uint8ArrayAlloc(0),
          walkLimit: 0,
          walkBytes: 0,
          except: uint8ArrayAlloc(0)
        }

        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              obj.id = reader.uint32()
              break
            }
            case 2: {
              obj.topic = reader.uint32()
              break
            }
            case 3: {
              obj.kind = Kind.codec().decode(reader)
              break
            }
            case 4: {
              obj.entries = reader.bytes()
              break
            }
            case 5: {
              obj.walkLimit = reader.uint32()
              break
            }
            case 6: {
              obj.walkBytes = reader.uint64Number()
              break
            }
            case 7: {
              obj.except = reader.bytes()
              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }

        return obj
      }, function * (reader, length, prefix, opts = {}) {
        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              yield {
                field: `${prefix}.id`,
                value: reader.uint32()
              }
              break
            }
            case 2: {
              yield {
                field: `${prefix}.topic`,
                value: reader.uint32()
              }
              break
            }
            case 3: {
              yield {
                field: `${prefix}.kind`,
                value: Kind.codec().decode(reader)
              }
              break
            }
            case 4: {
              yield {
                field: `${prefix}.entries`,
                value: reader.bytes()
              }
              break
            }
            case 5: {
              yield {
                field: `${prefix}.walkLimit`,
                value: reader.uint32()
              }
              break
            }
            case 6: {
              yield {
                field: `${prefix}.walkBytes`,
                value: reader.uint64Number()
              }
              break
            }
            case 7: {
              yield {
                field: `${prefix}.except`,
                value: reader.bytes()
              }
              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }
      })
    }

    return _codec
  }

  export interface WantIdFieldEvent {
    field: '$.id'
    value: number
  }

  export interface WantTopicFieldEvent {
    field: '$.topic'
    value: number
  }

  export interface WantKindFieldEvent {
    field: '$.kind'
    value: Kind
  }

  export interface WantEntriesFieldEvent {
    field: '$.entries'
    value: Uint8Array<ArrayBuffer>
  }

  export interface WantWalkLimitFieldEvent {
    field: '$.walkLimit'
    value: number
  }

  export interface WantWalkBytesFieldEvent {
    field: '$.walkBytes'
    value: number
  }

  export interface WantExceptFieldEvent {
    field: '$.except'
    value: Uint8Array<ArrayBuffer>
  }

  export function encode (obj: Partial<Want>): Uint8Array<ArrayBuffer> {
    return encodeMessage(obj, Want.codec())
  }

  export function decode (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Want>): Want {
    return decodeMessage(buf, Want.codec(), opts)
  }

  export function stream (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Want>): Generator<WantIdFieldEvent | WantTopicFieldEvent | WantKindFieldEvent | WantEntriesFieldEvent | WantWalkLimitFieldEvent | WantWalkBytesFieldEvent | WantExceptFieldEvent> {
    return streamMessage(buf, Want.codec(), opts)
  }
}

export interface Delivery {
  author: number
  subjects: Uint8Array<ArrayBuffer>
  body: Uint8Array<ArrayBuffer>
  signature: Uint8Array<ArrayBuffer>
  subjectCopies?: Uint8Array<ArrayBuffer>
  bodyCopies?: Uint8Array<ArrayBuffer>
  derived: boolean
  packed: boolean
}

export namespace Delivery {
  let _codec: Codec<Delivery>

  export const codec = (): Codec<Delivery> => {
    if (_codec == null) {
      _codec = message<Delivery>((obj, w, opts = {}) => {
        if (opts.lengthDelimited !== false) {
          w.fork()
        }

        if ((obj.author != null && obj.author !== 0)) {
          w.uint32(8)
          w.uint32(obj.author)
        }

        if ((obj.subjects != null && obj.subjects.byteLength > 0)) {
          w.uint32(18)
          w.bytes(obj.subjects)
        }

        if ((obj.body != null && obj.body.byteLength > 0)) {
          w.uint32(26)
          w.bytes(obj.body)
        }

        if ((obj.signature != null && obj.signature.byteLength > 0)) {
          w.uint32(34)
          w.bytes(obj.signature)
        }

        if (obj.subjectCopies != null) {
          w.uint32(42)
          w.bytes(obj.subjectCopies)
        }

        if (obj.bodyCopies != null) {
          w.uint32(50)
          w.bytes(obj.bodyCopies)
        }

        if ((obj.derived != null && obj.derived !== false)) {
          w.uint32(56)
          w.bool(obj.derived)
        }

        if ((obj.packed != null && obj.packed !== false)) {
          w.uint32(64)
          w.bool(obj.packed)
        }

        if (opts.lengthDelimited !== false) {
          w.ldelim()
        }
      }, (reader, length, opts = {}) => {
        const obj: any = {
          author: 0,
          subjects: uint8ArrayAlloc(0),
          body: uint8ArrayAlloc(0),
          signature: uint8ArrayAlloc(0),
          derived: false,
          packed: false
        }

        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              obj.author = reader.uint32()
              break
            }
            case 2: {
              obj.subjects = reader.bytes()
              break
            }
            case 3: {
              obj.body = reader.bytes()
              break
            }
            case 4: {
              obj.signature = reader.bytes()
              break
            }
            case 5: {
              obj.subjectCopies = reader.bytes()
              break
            }
            case 6: {
              obj.bodyCopies = reader.bytes()
              break
            }
            case 7: {
              obj.derived = reader.bool()
              break
            }
            case 8: {
              obj.packed = reader.bool()
              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }

        return obj
      }, function * (reader, length, prefix, opts = {}) {
        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              yield {
                field: `${prefix}.author`,
                value: reader.uint32()
              }
              break
            }
            case 2: {
              yield {
                field: `${prefix}.subjects`,
                value: reader.bytes()
              }
              break
            }
            case 3: {
              yield {
                field: `${prefix}.body`,
                value: reader.bytes()
              }
              break
            }
            case 4: {
              yield {
                field: `${prefix}.signature`,
                value: reader.bytes()
              }
              break
            }
            case 5: {
              yield {
                field: `${prefix}.subjectCopies`,
                value: reader.bytes()
              }
              break
            }
            case 6: {
              yield {
                field: `${prefix}.bodyCopies`,
                value: reader.bytes()
              }
              break
            }
            case 7: {
              yield {
                field: `${prefix}.derived`,
                value: reader.bool()
              }
              break
            }
            case 8: {
              yield {
                field: `${prefix}.packed`,
                value: reader.bool()
              }
              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }
      })
    }

    return _codec
  }

  export interface DeliveryAuthorFieldEvent {
    field: '$.author'
    value: number
  }

  export interface DeliverySubjectsFieldEvent {
    field: '$.subjects'
    value: Uint8Array<ArrayBuffer>
  }

  export interface DeliveryBodyFieldEvent {
    field: '$.body'
    value: Uint8Array<ArrayBuffer>
  }

  export interface DeliverySignatureFieldEvent {
    field: '$.signature'
    value: Uint8Array<ArrayBuffer>
  }

  export interface DeliverySubjectCopiesFieldEvent {
    field: '$.subjectCopies'
    value: Uint8Array<ArrayBuffer>
  }

  export interface DeliveryBodyCopiesFieldEvent {
    field: '$.bodyCopies'
    value: Uint8Array<ArrayBuffer>
  }

  export interface DeliveryDerivedFieldEvent {
    field: '$.derived'
    value: boolean
  }

  export interface DeliveryPackedFieldEvent {
    field: '$.packed'
    value: boolean
  }

  export function encode (obj: Partial<Delivery>): Uint8Array<ArrayBuffer> {
    return encodeMessage(obj, Delivery.codec())
  }

  export function decode (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Delivery>): Delivery {
    return decodeMessage(buf, Delivery.codec(), opts)
  }

  export function stream (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Delivery>): Generator<DeliveryAuthorFieldEvent | DeliverySubjectsFieldEvent | DeliveryBodyFieldEvent | DeliverySignatureFieldEvent | DeliverySubjectCopiesFieldEvent | DeliveryBodyCopiesFieldEvent | DeliveryDerivedFieldEvent | DeliveryPackedFieldEvent> {
    return streamMessage(buf, Delivery.codec(), opts)
  }
}

export interface Records {
  id: number
  topic: number
  kind: Kind
  records: Delivery[]
  last: boolean
}

export namespace Records {
  let _codec: Codec<Records>

  export const codec = (): Codec<Records> => {
    if (_codec == null) {
      _codec = message<Records>((obj, w, opts = {}) => {
        if (opts.lengthDelimited !== false) {
          w.fork()
        }

        if ((obj.id != null && obj.id !== 0)) {
          w.uint32(8)
          w.uint32(obj.id)
        }

        if ((obj.topic != null && obj.topic !== 0)) {
          w.uint32(16)
          w.uint32(obj.topic)
        }

        if (obj.kind != null && __KindValues[obj.kind] !== 0) {
          w.uint32(24)
          Kind.codec().encode(obj.kind, w)
        }

        if (obj.records != null && obj.records.length > 0) {
          for (const value of obj.records) {
            w.uint32(34)
            Delivery.codec().encode(value, w)
          }
        }

        if ((obj.last != null && obj.last !== false)) {
          w.uint32(40)
          w.bool(obj.last)
        }

        if (opts.lengthDelimited !== false) {
          w.ldelim()
        }
      }, (reader, length, opts = {}) => {
        const obj: any = {
          id: 0,
          topic: 0,
          kind: Kind.FRAGMENT,
          records: [],
          last: false
        }

        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              obj.id = reader.uint32()
              break
            }
            case 2: {
              obj.topic = reader.uint32()
              break
            }
            case 3: {
              obj.kind = Kind.codec().decode(reader)
              break
            }
            case 4: {
              if (opts.limits?.records != null && obj.records.length === opts.limits.records) {
                throw new MaxLengthError('Decode error - repeated field "records" had too many elements')
              }

              if (obj.records.length === 256) {
                throw new MaxLengthError('Decode error - repeated field "records" had too many elements')
              }

              obj.records.push(Delivery.codec().decode(reader, reader.uint32(), {
                limits: opts.limits?.records$
              }))
              break
            }
            case 5: {
              obj.last = reader.bool()
              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }

        return obj
      }, function * (reader, length, prefix, opts = {}) {
        const obj = {
          records: 256
        }

        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              yield {
                field: `${prefix}.id`,
                value: reader.uint32()
              }
              break
            }
            case 2: {
              yield {
                field: `${prefix}.topic`,
                value: reader.uint32()
              }
              break
            }
            case 3: {
              yield {
                field: `${prefix}.kind`,
                value: Kind.codec().decode(reader)
              }
              break
            }
            case 4: {
              if (opts.limits?.records != null && obj.records === opts.limits.records) {
                throw new MaxLengthError('Streaming decode error - repeated field "records" had too many elements')
              }

              if (obj.records === 256) {
                throw new MaxLengthError('Streaming decode error - repeated field "records" had too many elements')
              }

              for (const evt of Delivery.codec().stream(reader, reader.uint32(), `${prefix}.records[]`, {
                limits: opts.limits?.records$
              })) {
                yield {
                  ...evt,
                  index: obj.records
                }
              }

              obj.records++

              break
            }
            case 5: {
              yield {
                field: `${prefix}.last`,
                value: reader.bool()
              }
              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }
      })
    }

    return _codec
  }

  export interface RecordsIdFieldEvent {
    field: '$.id'
    value: number
  }

  export interface RecordsTopicFieldEvent {
    field: '$.topic'
    value: number
  }

  export interface RecordsKindFieldEvent {
    field: '$.kind'
    value: Kind
  }

  export interface RecordsRecordsAuthorFieldEvent {
    field: '$.records[].author'
    value: number
    index: number
  }

  export interface RecordsRecordsSubjectsFieldEvent {
    field: '$.records[].subjects'
    value: Uint8Array<ArrayBuffer>
    index: number
  }

  export interface RecordsRecordsBodyFieldEvent {
    field: '$.records[].body'
    value: Uint8Array<ArrayBuffer>
    index: number
  }

  export interface RecordsRecordsSignatureFieldEvent {
    field: '$.records[].signature'
    value: Uint8Array<ArrayBuffer>
    index: number
  }

  export interface RecordsRecordsSubjectCopiesFieldEvent {
    field: '$.records[].subjectCopies'
    value: Uint8Array<ArrayBuffer>
    index: number
  }

  export interface RecordsRecordsBodyCopiesFieldEvent {
    field: '$.records[].bodyCopies'
    value: Uint8Array<ArrayBuffer>
    index: number
  }

  export interface RecordsRecordsDerivedFieldEvent {
    field: '$.records[].derived'
    value: boolean
    index: number
  }

  export interface RecordsRecordsPackedFieldEvent {
    field: '$.records[].packed'
    value: boolean
    index: number
  }

  export interface RecordsLastFieldEvent {
    field: '$.last'
    value: boolean
  }

  export function encode (obj: Partial<Records>): Uint8Array<ArrayBuffer> {
    return encodeMessage(obj, Records.codec())
  }

  export function decode (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Records>): Records {
    return decodeMessage(buf, Records.codec(), opts)
  }

  export function stream (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Records>): Generator<RecordsIdFieldEvent | RecordsTopicFieldEvent | RecordsKindFieldEvent | RecordsRecordsAuthorFieldEvent | RecordsRecordsSubjectsFieldEvent | RecordsRecordsBodyFieldEvent | RecordsRecordsSignatureFieldEvent | RecordsRecordsSubjectCopiesFieldEvent | RecordsRecordsBodyCopiesFieldEvent | RecordsRecordsDerivedFieldEvent | RecordsRecordsPackedFieldEvent | RecordsLastFieldEvent> {
    return streamMessage(buf, Records.codec(), opts)
  }
}

export enum FollowMode {
  WATCH = 'WATCH',
  RELAY = 'RELAY',
  STOP = 'STOP'
}

enum __FollowModeValues {
  WATCH = 0,
  RELAY = 1,
  STOP = 2
}

export namespace FollowMode {
  export const codec = (): Codec<FollowMode> => {
    return enumeration<FollowMode>(__FollowModeValues)
  }
}

export interface Follow {
  topic: number
  author: number
  mode: FollowMode
}

export namespace Follow {
  let _codec: Codec<Follow>

  export const codec = (): Codec<Follow> => {
    if (_codec == null) {
      _codec = message<Follow>((obj, w, opts = {}) => {
        if (opts.lengthDelimited !== false) {
          w.fork()
        }

        if ((obj.topic != null && obj.topic !== 0)) {
          w.uint32(8)
          w.uint32(obj.topic)
        }

        if ((obj.author != null && obj.author !== 0)) {
          w.uint32(16)
          w.uint32(obj.author)
        }

        if (obj.mode != null && __FollowModeValues[obj.mode] !== 0) {
          w.uint32(24)
          FollowMode.codec().encode(obj.mode, w)
        }

        if (opts.lengthDelimited !== false) {
          w.ldelim()
        }
      }, (reader, length, opts = {}) => {
        const obj: any = {
          topic: 0,
          author: 0,
          mode: FollowMode.WATCH
        }

        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              obj.topic = reader.uint32()
              break
            }
            case 2: {
              obj.author = reader.uint32()
              break
            }
            case 3: {
              obj.mode = FollowMode.codec().decode(reader)
              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }

        return obj
      }, function * (reader, length, prefix, opts = {}) {
        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              yield {
                field: `${prefix}.topic`,
                value: reader.uint32()
              }
              break
            }
            case 2: {
              yield {
                field: `${prefix}.author`,
                value: reader.uint32()
              }
              break
            }
            case 3: {
              yield {
                field: `${prefix}.mode`,
                value: FollowMode.codec().decode(reader)
              }
              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }
      })
    }

    return _codec
  }

  export interface FollowTopicFieldEvent {
    field: '$.topic'
    value: number
  }

  export interface FollowAuthorFieldEvent {
    field: '$.author'
    value: number
  }

  export interface FollowModeFieldEvent {
    field: '$.mode'
    value: FollowMode
  }

  export function encode (obj: Partial<Follow>): Uint8Array<ArrayBuffer> {
    return encodeMessage(obj, Follow.codec())
  }

  export function decode (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Follow>): Follow {
    return decodeMessage(buf, Follow.codec(), opts)
  }

  export function stream (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Follow>): Generator<FollowTopicFieldEvent | FollowAuthorFieldEvent | FollowModeFieldEvent> {
    return streamMessage(buf, Follow.codec(), opts)
  }
}

export interface FragmentOffer {
  topic: number
  entry: Uint8Array<ArrayBuffer>
  distance: number
  canRelay: boolean
}

export namespace FragmentOffer {
  let _codec: Codec<FragmentOffer>

  export const codec = (): Codec<FragmentOffer> => {
    if (_codec == null) {
      _codec = message<FragmentOffer>((obj, w, opts = {}) => {
        if (opts.lengthDelimited !== false) {
          w.fork()
        }

        if ((obj.topic != null && obj.topic !== 0)) {
          w.uint32(8)
          w.uint32(obj.topic)
        }

        if ((obj.entry != null && obj.entry.byteLength > 0)) {
          w.uint32(18)
          w.bytes(obj.entry)
        }

        if ((obj.distance != null && obj.distance !== 0)) {
          w.uint32(24)
          w.uint32(obj.distance)
        }

        if ((obj.canRelay != null && obj.canRelay !== false)) {
          w.uint32(32)
          w.bool(obj.canRelay)
        }

        if (opts.lengthDelimited !== false) {
          w.ldelim()
        }
      }, (reader, length, opts = {}) => {
        const obj: any = {
          topic: 0,
          entry: uint8ArrayAlloc(0),
          distance: 0,
          canRelay: false
        }

        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              obj.topic = reader.uint32()
              break
            }
            case 2: {
              obj.entry = reader.bytes()
              break
            }
            case 3: {
              obj.distance = reader.uint32()
              break
            }
            case 4: {
              obj.canRelay = reader.bool()
              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }

        return obj
      }, function * (reader, length, prefix, opts = {}) {
        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              yield {
                field: `${prefix}.topic`,
                value: reader.uint32()
              }
              break
            }
            case 2: {
              yield {
                field: `${prefix}.entry`,
                value: reader.bytes()
              }
              break
            }
            case 3: {
              yield {
                field: `${prefix}.distance`,
                value: reader.uint32()
              }
              break
            }
            case 4: {
              yield {
                field: `${prefix}.canRelay`,
                value: reader.bool()
              }
              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }
      })
    }

    return _codec
  }

  export interface FragmentOfferTopicFieldEvent {
    field: '$.topic'
    value: number
  }

  export interface FragmentOfferEntryFieldEvent {
    field: '$.entry'
    value: Uint8Array<ArrayBuffer>
  }

  export interface FragmentOfferDistanceFieldEvent {
    field: '$.distance'
    value: number
  }

  export interface FragmentOfferCanRelayFieldEvent {
    field: '$.canRelay'
    value: boolean
  }

  export function encode (obj: Partial<FragmentOffer>): Uint8Array<ArrayBuffer> {
    return encodeMessage(obj, FragmentOffer.codec())
  }

  export function decode (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<FragmentOffer>): FragmentOffer {
    return decodeMessage(buf, FragmentOffer.codec(), opts)
  }

  export function stream (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<FragmentOffer>): Generator<FragmentOfferTopicFieldEvent | FragmentOfferEntryFieldEvent | FragmentOfferDistanceFieldEvent | FragmentOfferCanRelayFieldEvent> {
    return streamMessage(buf, FragmentOffer.codec(), opts)
  }
}

export interface Ping {
  time: number
  peers: Uint8Array<ArrayBuffer>
  run: number
  sharedKey: boolean
}

export namespace Ping {
  let _codec: Codec<Ping>

  export const codec = (): Codec<Ping> => {
    if (_codec == null) {
      _codec = message<Ping>((obj, w, opts = {}) => {
        if (opts.lengthDelimited !== false) {
          w.fork()
        }

        if ((obj.time != null && obj.time !== 0)) {
          w.uint32(8)
          w.uint64Number(obj.time)
        }

        if ((obj.peers != null && obj.peers.byteLength > 0)) {
          w.uint32(18)
          w.bytes(obj.peers)
        }

        if ((obj.run != null && obj.run !== 0)) {
          w.uint32(24)
          w.uint32(obj.run)
        }

        if ((obj.sharedKey != null && obj.sharedKey !== false)) {
          w.uint32(32)
          w.bool(obj.sharedKey)
        }

        if (opts.lengthDelimited !== false) {
          w.ldelim()
        }
      }, (reader, length, opts = {}) => {
        const obj: any = {
          time: 0,
          peers: uint8ArrayAlloc(0),
          run: 0,
          sharedKey: false
        }

        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              obj.time = reader.uint64Number()
              break
            }
            case 2: {
              obj.peers = reader.bytes()
              break
            }
            case 3: {
              obj.run = reader.uint32()
              break
            }
            case 4: {
              obj.sharedKey = reader.bool()
              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }

        return obj
      }, function * (reader, length, prefix, opts = {}) {
        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              yield {
                field: `${prefix}.time`,
                value: reader.uint64Number()
              }
              break
            }
            case 2: {
              yield {
                field: `${prefix}.peers`,
                value: reader.bytes()
              }
              break
            }
            case 3: {
              yield {
                field: `${prefix}.run`,
                value: reader.uint32()
              }
              break
            }
            case 4: {
              yield {
                field: `${prefix}.sharedKey`,
                value: reader.bool()
              }
              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }
      })
    }

    return _codec
  }

  export interface PingTimeFieldEvent {
    field: '$.time'
    value: number
  }

  export interface PingPeersFieldEvent {
    field: '$.peers'
    value: Uint8Array<ArrayBuffer>
  }

  export interface PingRunFieldEvent {
    field: '$.run'
    value: number
  }

  export interface PingSharedKeyFieldEvent {
    field: '$.sharedKey'
    value: boolean
  }

  export function encode (obj: Partial<Ping>): Uint8Array<ArrayBuffer> {
    return encodeMessage(obj, Ping.codec())
  }

  export function decode (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Ping>): Ping {
    return decodeMessage(buf, Ping.codec(), opts)
  }

  export function stream (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Ping>): Generator<PingTimeFieldEvent | PingPeersFieldEvent | PingRunFieldEvent | PingSharedKeyFieldEvent> {
    return streamMessage(buf, Ping.codec(), opts)
  }
}

export interface Keys {
  records: Uint8Array<ArrayBuffer>[]
}

export namespace Keys {
  let _codec: Codec<Keys>

  export const codec = (): Codec<Keys> => {
    if (_codec == null) {
      _codec = message<Keys>((obj, w, opts = {}) => {
        if (opts.lengthDelimited !== false) {
          w.fork()
        }

        if (obj.records != null && obj.records.length > 0) {
          for (const value of obj.records) {
            w.uint32(10)
            w.bytes(value)
          }
        }

        if (opts.lengthDelimited !== false) {
          w.ldelim()
        }
      }, (reader, length, opts = {}) => {
        const obj: any = {
          records: []
        }

        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              if (opts.limits?.records != null && obj.records.length === opts.limits.records) {
                throw new MaxLengthError('Decode error - repeated field "records" had too many elements')
              }

              if (obj.records.length === 256) {
                throw new MaxLengthError('Decode error - repeated field "records" had too many elements')
              }

              obj.records.push(reader.bytes())
              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }

        return obj
      }, function * (reader, length, prefix, opts = {}) {
        const obj = {
          records: 256
        }

        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              if (opts.limits?.records != null && obj.records === opts.limits.records) {
                throw new MaxLengthError('Streaming decode error - repeated field "records" had too many elements')
              }

              if (obj.records === 256) {
                throw new MaxLengthError('Streaming decode error - repeated field "records" had too many elements')
              }

              yield {
                field: `${prefix}.records[]`,
                index: obj.records,
                value: reader.bytes()
              }

              obj.records++

              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }
      })
    }

    return _codec
  }

  export interface KeysRecordsFieldEvent {
    field: '$.records[]'
    index: number
    value: Uint8Array<ArrayBuffer>
  }

  export function encode (obj: Partial<Keys>): Uint8Array<ArrayBuffer> {
    return encodeMessage(obj, Keys.codec())
  }

  export function decode (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Keys>): Keys {
    return decodeMessage(buf, Keys.codec(), opts)
  }

  export function stream (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Keys>): Generator<KeysRecordsFieldEvent> {
    return streamMessage(buf, Keys.codec(), opts)
  }
}

export interface KeySums {
  salt: number
  count: number
  sums: Uint8Array<ArrayBuffer>
}

export namespace KeySums {
  let _codec: Codec<KeySums>

  export const codec = (): Codec<KeySums> => {
    if (_codec == null) {
      _codec = message<KeySums>((obj, w, opts = {}) => {
        if (opts.lengthDelimited !== false) {
          w.fork()
        }

        if ((obj.salt != null && obj.salt !== 0)) {
          w.uint32(8)
          w.uint32(obj.salt)
        }

        if ((obj.count != null && obj.count !== 0)) {
          w.uint32(16)
          w.uint32(obj.count)
        }

        if ((obj.sums != null && obj.sums.byteLength > 0)) {
          w.uint32(26)
          w.bytes(obj.sums)
        }

        if (opts.lengthDelimited !== false) {
          w.ldelim()
        }
      }, (reader, length, opts = {}) => {
        const obj: any = {
          salt: 0,
          count: 0,
          sums: uint8ArrayAlloc(0)
        }

        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              obj.salt = reader.uint32()
              break
            }
            case 2: {
              obj.count = reader.uint32()
              break
            }
            case 3: {
              obj.sums = reader.bytes()
              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }

        return obj
      }, function * (reader, length, prefix, opts = {}) {
        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              yield {
                field: `${prefix}.salt`,
                value: reader.uint32()
              }
              break
            }
            case 2: {
              yield {
                field: `${prefix}.count`,
                value: reader.uint32()
              }
              break
            }
            case 3: {
              yield {
                field: `${prefix}.sums`,
                value: reader.bytes()
              }
              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }
      })
    }

    return _codec
  }

  export interface KeySumsSaltFieldEvent {
    field: '$.salt'
    value: number
  }

  export interface KeySumsCountFieldEvent {
    field: '$.count'
    value: number
  }

  export interface KeySumsSumsFieldEvent {
    field: '$.sums'
    value: Uint8Array<ArrayBuffer>
  }

  export function encode (obj: Partial<KeySums>): Uint8Array<ArrayBuffer> {
    return encodeMessage(obj, KeySums.codec())
  }

  export function decode (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<KeySums>): KeySums {
    return decodeMessage(buf, KeySums.codec(), opts)
  }

  export function stream (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<KeySums>): Generator<KeySumsSaltFieldEvent | KeySumsCountFieldEvent | KeySumsSumsFieldEvent> {
    return streamMessage(buf, KeySums.codec(), opts)
  }
}

export interface Envelope {
  have?: Have
  ranges?: Ranges
  want?: Want
  records?: Records
  follow?: Follow
  offer?: FragmentOffer
  ping?: Ping
  pong?: Ping
  hello?: Hello
  query?: Query
  reply?: Reply
  keys?: Keys
  keySums?: KeySums
}

export namespace Envelope {
  let _codec: Codec<Envelope>

  export const codec = (): Codec<Envelope> => {
    if (_codec == null) {
      _codec = message<Envelope>((obj, w, opts = {}) => {
        if (opts.lengthDelimited !== false) {
          w.fork()
        }

        if (obj.have != null) {
          w.uint32(10)
          Have.codec().encode(obj.have, w)
        }

        if (obj.ranges != null) {
          w.uint32(18)
          Ranges.codec().encode(obj.ranges, w)
        }

        if (obj.want != null) {
          w.uint32(26)
          Want.codec().encode(obj.want, w)
        }

        if (obj.records != null) {
          w.uint32(34)
          Records.codec().encode(obj.records, w)
        }

        if (obj.follow != null) {
          w.uint32(42)
          Follow.codec().encode(obj.follow, w)
        }

        if (obj.offer != null) {
          w.uint32(50)
          FragmentOffer.codec().encode(obj.offer, w)
        }

        if (obj.ping != null) {
          w.uint32(58)
          Ping.codec().encode(obj.ping, w)
        }

        if (obj.pong != null) {
          w.uint32(66)
          Ping.codec().encode(obj.pong, w)
        }

        if (obj.hello != null) {
          w.uint32(74)
          Hello.codec().encode(obj.hello, w)
        }

        if (obj.query != null) {
          w.uint32(82)
          Query.codec().encode(obj.query, w)
        }

        if (obj.reply != null) {
          w.uint32(90)
          Reply.codec().encode(obj.reply, w)
        }

        if (obj.keys != null) {
          w.uint32(98)
          Keys.codec().encode(obj.keys, w)
        }

        if (obj.keySums != null) {
          w.uint32(106)
          KeySums.codec().encode(obj.keySums, w)
        }

        if (opts.lengthDelimited !== false) {
          w.ldelim()
        }
      }, (reader, length, opts = {}) => {
        const obj: any = {}

        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              obj.have = Have.codec().decode(reader, reader.uint32(), {
                limits: opts.limits?.have
              })
              break
            }
            case 2: {
              obj.ranges = Ranges.codec().decode(reader, reader.uint32(), {
                limits: opts.limits?.ranges
              })
              break
            }
            case 3: {
              obj.want = Want.codec().decode(reader, reader.uint32(), {
                limits: opts.limits?.want
              })
              break
            }
            case 4: {
              obj.records = Records.codec().decode(reader, reader.uint32(), {
                limits: opts.limits?.records
              })
              break
            }
            case 5: {
              obj.follow = Follow.codec().decode(reader, reader.uint32(), {
                limits: opts.limits?.follow
              })
              break
            }
            case 6: {
              obj.offer = FragmentOffer.codec().decode(reader, reader.uint32(), {
                limits: opts.limits?.offer
              })
              break
            }
            case 7: {
              obj.ping = Ping.codec().decode(reader, reader.uint32(), {
                limits: opts.limits?.ping
              })
              break
            }
            case 8: {
              obj.pong = Ping.codec().decode(reader, reader.uint32(), {
                limits: opts.limits?.pong
              })
              break
            }
            case 9: {
              obj.hello = Hello.codec().decode(reader, reader.uint32(), {
                limits: opts.limits?.hello
              })
              break
            }
            case 10: {
              obj.query = Query.codec().decode(reader, reader.uint32(), {
                limits: opts.limits?.query
              })
              break
            }
            case 11: {
              obj.reply = Reply.codec().decode(reader, reader.uint32(), {
                limits: opts.limits?.reply
              })
              break
            }
            case 12: {
              obj.keys = Keys.codec().decode(reader, reader.uint32(), {
                limits: opts.limits?.keys
              })
              break
            }
            case 13: {
              obj.keySums = KeySums.codec().decode(reader, reader.uint32(), {
                limits: opts.limits?.keySums
              })
              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }

        return obj
      }, function * (reader, length, prefix, opts = {}) {
        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              yield * Have.codec().stream(reader, reader.uint32(), `${prefix}.have`, {
                limits: opts.limits?.have
              })

              break
            }
            case 2: {
              yield * Ranges.codec().stream(reader, reader.uint32(), `${prefix}.ranges`, {
                limits: opts.limits?.ranges
              })

              break
            }
            case 3: {
              yield * Want.codec().stream(reader, reader.uint32(), `${prefix}.want`, {
                limits: opts.limits?.want
              })

              break
            }
            case 4: {
              yield * Records.codec().stream(reader, reader.uint32(), `${prefix}.records`, {
                limits: opts.limits?.records
              })

              break
            }
            case 5: {
              yield * Follow.codec().stream(reader, reader.uint32(), `${prefix}.follow`, {
                limits: opts.limits?.follow
              })

              break
            }
            case 6: {
              yield * FragmentOffer.codec().stream(reader, reader.uint32(), `${prefix}.offer`, {
                limits: opts.limits?.offer
              })

              break
            }
            case 7: {
              yield * Ping.codec().stream(reader, reader.uint32(), `${prefix}.ping`, {
                limits: opts.limits?.ping
              })

              break
            }
            case 8: {
              yield * Ping.codec().stream(reader, reader.uint32(), `${prefix}.pong`, {
                limits: opts.limits?.pong
              })

              break
            }
            case 9: {
              yield * Hello.codec().stream(reader, reader.uint32(), `${prefix}.hello`, {
                limits: opts.limits?.hello
              })

              break
            }
            case 10: {
              yield * Query.codec().stream(reader, reader.uint32(), `${prefix}.query`, {
                limits: opts.limits?.query
              })

              break
            }
            case 11: {
              yield * Reply.codec().stream(reader, reader.uint32(), `${prefix}.reply`, {
                limits: opts.limits?.reply
              })

              break
            }
            case 12: {
              yield * Keys.codec().stream(reader, reader.uint32(), `${prefix}.keys`, {
                limits: opts.limits?.keys
              })

              break
            }
            case 13: {
              yield * KeySums.codec().stream(reader, reader.uint32(), `${prefix}.keySums`, {
                limits: opts.limits?.keySums
              })

              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }
      })
    }

    return _codec
  }

  export interface EnvelopeHaveTopicFieldEvent {
    field: '$.have.topic'
    value: number
  }

  export interface EnvelopeHaveEntriesFieldEvent {
    field: '$.have.entries'
    value: Uint8Array<ArrayBuffer>
  }

  export interface EnvelopeHaveListingFieldEvent {
    field: '$.have.listing'
    value: boolean
  }

  export interface EnvelopeRangesTopicFieldEvent {
    field: '$.ranges.topic'
    value: number
  }

  export interface EnvelopeRangesSaltFieldEvent {
    field: '$.ranges.salt'
    value: number
  }

  export interface EnvelopeRangesDepthFieldEvent {
    field: '$.ranges.depth'
    value: number
  }

  export interface EnvelopeRangesSplitFieldEvent {
    field: '$.ranges.split'
    value: Uint8Array<ArrayBuffer>
  }

  export interface EnvelopeRangesCountsFieldEvent {
    field: '$.ranges.counts'
    value: Uint8Array<ArrayBuffer>
  }

  export interface EnvelopeRangesFingerprintsFieldEvent {
    field: '$.ranges.fingerprints'
    value: Uint8Array<ArrayBuffer>
  }

  export interface EnvelopeRangesListedFieldEvent {
    field: '$.ranges.listed'
    value: Uint8Array<ArrayBuffer>
  }

  export interface EnvelopeRangesLaterFieldEvent {
    field: '$.ranges.later'
    value: boolean
  }

  export interface EnvelopeWantIdFieldEvent {
    field: '$.want.id'
    value: number
  }

  export interface EnvelopeWantTopicFieldEvent {
    field: '$.want.topic'
    value: number
  }

  export interface EnvelopeWantKindFieldEvent {
    field: '$.want.kind'
    value: Kind
  }

  export interface EnvelopeWantEntriesFieldEvent {
    field: '$.want.entries'
    value: Uint8Array<ArrayBuffer>
  }

  export interface EnvelopeWantWalkLimitFieldEvent {
    field: '$.want.walkLimit'
    value: number
  }

  export interface EnvelopeWantWalkBytesFieldEvent {
    field: '$.want.walkBytes'
    value: number
  }

  export interface EnvelopeWantExceptFieldEvent {
    field: '$.want.except'
    value: Uint8Array<ArrayBuffer>
  }

  export interface EnvelopeRecordsIdFieldEvent {
    field: '$.records.id'
    value: number
  }

  export interface EnvelopeRecordsTopicFieldEvent {
    field: '$.records.topic'
    value: number
  }

  export interface EnvelopeRecordsKindFieldEvent {
    field: '$.records.kind'
    value: Kind
  }

  export interface EnvelopeRecordsRecordsAuthorFieldEvent {
    field: '$.records.records[].author'
    value: number
    index: number
  }

  export interface EnvelopeRecordsRecordsSubjectsFieldEvent {
    field: '$.records.records[].subjects'
    value: Uint8Array<ArrayBuffer>
    index: number
  }

  export interface EnvelopeRecordsRecordsBodyFieldEvent {
    field: '$.records.records[].body'
    value: Uint8Array<ArrayBuffer>
    index: number
  }

  export interface EnvelopeRecordsRecordsSignatureFieldEvent {
    field: '$.records.records[].signature'
    value: Uint8Array<ArrayBuffer>
    index: number
  }

  export interface EnvelopeRecordsRecordsSubjectCopiesFieldEvent {
    field: '$.records.records[].subjectCopies'
    value: Uint8Array<ArrayBuffer>
    index: number
  }

  export interface EnvelopeRecordsRecordsBodyCopiesFieldEvent {
    field: '$.records.records[].bodyCopies'
    value: Uint8Array<ArrayBuffer>
    index: number
  }

  export interface EnvelopeRecordsRecordsDerivedFieldEvent {
    field: '$.records.records[].derived'
    value: boolean
    index: number
  }

  export interface EnvelopeRecordsRecordsPackedFieldEvent {
    field: '$.records.records[].packed'
    value: boolean
    index: number
  }

  export interface EnvelopeRecordsLastFieldEvent {
    field: '$.records.last'
    value: boolean
  }

  export interface EnvelopeFollowTopicFieldEvent {
    field: '$.follow.topic'
    value: number
  }

  export interface EnvelopeFollowAuthorFieldEvent {
    field: '$.follow.author'
    value: number
  }

  export interface EnvelopeFollowModeFieldEvent {
    field: '$.follow.mode'
    value: FollowMode
  }

  export interface EnvelopeOfferTopicFieldEvent {
    field: '$.offer.topic'
    value: number
  }

  export interface EnvelopeOfferEntryFieldEvent {
    field: '$.offer.entry'
    value: Uint8Array<ArrayBuffer>
  }

  export interface EnvelopeOfferDistanceFieldEvent {
    field: '$.offer.distance'
    value: number
  }

  export interface EnvelopeOfferCanRelayFieldEvent {
    field: '$.offer.canRelay'
    value: boolean
  }

  export interface EnvelopePingTimeFieldEvent {
    field: '$.ping.time'
    value: number
  }

  export interface EnvelopePingPeersFieldEvent {
    field: '$.ping.peers'
    value: Uint8Array<ArrayBuffer>
  }

  export interface EnvelopePingRunFieldEvent {
    field: '$.ping.run'
    value: number
  }

  export interface EnvelopePingSharedKeyFieldEvent {
    field: '$.ping.sharedKey'
    value: boolean
  }

  export interface EnvelopePongTimeFieldEvent {
    field: '$.pong.time'
    value: number
  }

  export interface EnvelopePongPeersFieldEvent {
    field: '$.pong.peers'
    value: Uint8Array<ArrayBuffer>
  }

  export interface EnvelopePongRunFieldEvent {
    field: '$.pong.run'
    value: number
  }

  export interface EnvelopePongSharedKeyFieldEvent {
    field: '$.pong.sharedKey'
    value: boolean
  }

  export interface EnvelopeHelloAddressesFieldEvent {
    field: '$.hello.addresses[]'
    index: number
    value: Uint8Array<ArrayBuffer>
  }

  export interface EnvelopeQueryIdFieldEvent {
    field: '$.query.id'
    value: number
  }

  export interface EnvelopeQueryAddressesPeersFieldEvent {
    field: '$.query.addresses.peers[]'
    index: number
    value: string
  }

  export interface EnvelopeQueryRatersTopicFieldEvent {
    field: '$.query.raters.topic'
    value: string
  }

  export interface EnvelopeQueryRatersSubjectsFieldEvent {
    field: '$.query.raters.subjects[]'
    index: number
    value: string
  }

  export interface EnvelopeQueryProofTopicFieldEvent {
    field: '$.query.proof.topic'
    value: string
  }

  export interface EnvelopeQueryProofHubsFieldEvent {
    field: '$.query.proof.hubs[]'
    index: number
    value: string
  }

  export interface EnvelopeQueryProofWeightsFieldEvent {
    field: '$.query.proof.weights'
    value: Uint8Array<ArrayBuffer>
  }

  export interface EnvelopeQueryEntriesTopicFieldEvent {
    field: '$.query.entries.topic'
    value: string
  }

  export interface EnvelopeQueryEntriesSubjectsFieldEvent {
    field: '$.query.entries.subjects[]'
    index: number
    value: string
  }

  export interface EnvelopeReplyIdFieldEvent {
    field: '$.reply.id'
    value: number
  }

  export interface EnvelopeReplyRefusedFieldEvent {
    field: '$.reply.refused'
    value: boolean
  }

  export interface EnvelopeReplyAddressesIdFieldEvent {
    field: '$.reply.addresses[].id'
    value: string
    index: number
  }

  export interface EnvelopeReplyAddressesAddressesFieldEvent {
    field: '$.reply.addresses[].addresses[]'
    index: number
    value: Uint8Array<ArrayBuffer>
  }

  export interface EnvelopeReplyRatersFieldEvent {
    field: '$.reply.raters[]'
    index: number
    value: string
  }

  export interface EnvelopeReplyStatementsFieldEvent {
    field: '$.reply.statements[]'
    index: number
    value: Uint8Array<ArrayBuffer>
  }

  export interface EnvelopeReplyEntriesFieldEvent {
    field: '$.reply.entries'
    value: Uint8Array<ArrayBuffer>
  }

  export interface EnvelopeReplySignatureFieldEvent {
    field: '$.reply.signature'
    value: Uint8Array<ArrayBuffer>
  }

  export interface EnvelopeKeysRecordsFieldEvent {
    field: '$.keys.records[]'
    index: number
    value: Uint8Array<ArrayBuffer>
  }

  export interface EnvelopeKeySumsSaltFieldEvent {
    field: '$.keySums.salt'
    value: number
  }

  export interface EnvelopeKeySumsCountFieldEvent {
    field: '$.keySums.count'
    value: number
  }

  export interface EnvelopeKeySumsSumsFieldEvent {
    field: '$.keySums.sums'
    value: Uint8Array<ArrayBuffer>
  }

  export function encode (obj: Partial<Envelope>): Uint8Array<ArrayBuffer> {
    return encodeMessage(obj, Envelope.codec())
  }

  export function decode (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Envelope>): Envelope {
    return decodeMessage(buf, Envelope.codec(), opts)
  }

  export function stream (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Envelope>): Generator<EnvelopeHaveTopicFieldEvent | EnvelopeHaveEntriesFieldEvent | EnvelopeHaveListingFieldEvent | EnvelopeRangesTopicFieldEvent | EnvelopeRangesSaltFieldEvent | EnvelopeRangesDepthFieldEvent | EnvelopeRangesSplitFieldEvent | EnvelopeRangesCountsFieldEvent | EnvelopeRangesFingerprintsFieldEvent | EnvelopeRangesListedFieldEvent | EnvelopeRangesLaterFieldEvent | EnvelopeWantIdFieldEvent | EnvelopeWantTopicFieldEvent | EnvelopeWantKindFieldEvent | EnvelopeWantEntriesFieldEvent | EnvelopeWantWalkLimitFieldEvent | EnvelopeWantWalkBytesFieldEvent | EnvelopeWantExceptFieldEvent | EnvelopeRecordsIdFieldEvent | EnvelopeRecordsTopicFieldEvent | EnvelopeRecordsKindFieldEvent | EnvelopeRecordsRecordsAuthorFieldEvent | EnvelopeRecordsRecordsSubjectsFieldEvent | EnvelopeRecordsRecordsBodyFieldEvent | EnvelopeRecordsRecordsSignatureFieldEvent | EnvelopeRecordsRecordsSubjectCopiesFieldEvent | EnvelopeRecordsRecordsBodyCopiesFieldEvent | EnvelopeRecordsRecordsDerivedFieldEvent | EnvelopeRecordsRecordsPackedFieldEvent | EnvelopeRecordsLastFieldEvent | EnvelopeFollowTopicFieldEvent | EnvelopeFollowAuthorFieldEvent | EnvelopeFollowModeFieldEvent | EnvelopeOfferTopicFieldEvent | EnvelopeOfferEntryFieldEvent | EnvelopeOfferDistanceFieldEvent | EnvelopeOfferCanRelayFieldEvent | EnvelopePingTimeFieldEvent | EnvelopePingPeersFieldEvent | EnvelopePingRunFieldEvent | EnvelopePingSharedKeyFieldEvent | EnvelopePongTimeFieldEvent | EnvelopePongPeersFieldEvent | EnvelopePongRunFieldEvent | EnvelopePongSharedKeyFieldEvent | EnvelopeHelloAddressesFieldEvent | EnvelopeQueryIdFieldEvent | EnvelopeQueryAddressesPeersFieldEvent | EnvelopeQueryRatersTopicFieldEvent | EnvelopeQueryRatersSubjectsFieldEvent | EnvelopeQueryProofTopicFieldEvent | EnvelopeQueryProofHubsFieldEvent | EnvelopeQueryProofWeightsFieldEvent | EnvelopeQueryEntriesTopicFieldEvent | EnvelopeQueryEntriesSubjectsFieldEvent | EnvelopeReplyIdFieldEvent | EnvelopeReplyRefusedFieldEvent | EnvelopeReplyAddressesIdFieldEvent | EnvelopeReplyAddressesAddressesFieldEvent | EnvelopeReplyRatersFieldEvent | EnvelopeReplyStatementsFieldEvent | EnvelopeReplyEntriesFieldEvent | EnvelopeReplySignatureFieldEvent | EnvelopeKeysRecordsFieldEvent | EnvelopeKeySumsSaltFieldEvent | EnvelopeKeySumsCountFieldEvent | EnvelopeKeySumsSumsFieldEvent> {
    return streamMessage(buf, Envelope.codec(), opts)
  }
}

export interface SyncFrame {
  forgetNames: boolean
  ids: Uint8Array<ArrayBuffer>
  texts: string[]
  messages: Envelope[]
}

export namespace SyncFrame {
  let _codec: Codec<SyncFrame>

  export const codec = (): Codec<SyncFrame> => {
    if (_codec == null) {
      _codec = message<SyncFrame>((obj, w, opts = {}) => {
        if (opts.lengthDelimited !== false) {
          w.fork()
        }

        if ((obj.forgetNames != null && obj.forgetNames !== false)) {
          w.uint32(8)
          w.bool(obj.forgetNames)
        }

        if ((obj.ids != null && obj.ids.byteLength > 0)) {
          w.uint32(18)
          w.bytes(obj.ids)
        }

        if (obj.texts != null && obj.texts.length > 0) {
          for (const value of obj.texts) {
            w.uint32(26)
            w.string(value)
          }
        }

        if (obj.messages != null && obj.messages.length > 0) {
          for (const value of obj.messages) {
            w.uint32(34)
            Envelope.codec().encode(value, w)
          }
        }

        if (opts.lengthDelimited !== false) {
          w.ldelim()
        }
      }, (reader, length, opts = {}) => {
        const obj: any = {
          forgetNames: false,
          ids: uint8ArrayAlloc(0),
          texts: [],
          messages: []
        }

        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              obj.forgetNames = reader.bool()
              break
            }
            case 2: {
              obj.ids = reader.bytes()
              break
            }
            case 3: {
              if (opts.limits?.texts != null && obj.texts.length === opts.limits.texts) {
                throw new MaxLengthError('Decode error - repeated field "texts" had too many elements')
              }

              if (obj.texts.length === 4096) {
                throw new MaxLengthError('Decode error - repeated field "texts" had too many elements')
              }

              obj.texts.push(reader.string())
              break
            }
            case 4: {
              if (opts.limits?.messages != null && obj.messages.length === opts.limits.messages) {
                throw new MaxLengthError('Decode error - repeated field "messages" had too many elements')
              }

              if (obj.messages.length === 1024) {
                throw new MaxLengthError('Decode error - repeated field "messages" had too many elements')
              }

              obj.messages.push(Envelope.codec().decode(reader, reader.uint32(), {
                limits: opts.limits?.messages$
              }))
              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }

        return obj
      }, function * (reader, length, prefix, opts = {}) {
        const obj = {
          texts: 4096,
          messages: 1024
        }

        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              yield {
                field: `${prefix}.forgetNames`,
                value: reader.bool()
              }
              break
            }
            case 2: {
              yield {
                field: `${prefix}.ids`,
                value: reader.bytes()
              }
              break
            }
            case 3: {
              if (opts.limits?.texts != null && obj.texts === opts.limits.texts) {
                throw new MaxLengthError('Streaming decode error - repeated field "texts" had too many elements')
              }

              if (obj.texts === 4096) {
                throw new MaxLengthError('Streaming decode error - repeated field "texts" had too many elements')
              }

              yield {
                field: `${prefix}.texts[]`,
                index: obj.texts,
                value: reader.string()
              }

              obj.texts++

              break
            }
            case 4: {
              if (opts.limits?.messages != null && obj.messages === opts.limits.messages) {
                throw new MaxLengthError('Streaming decode error - repeated field "messages" had too many elements')
              }

              if (obj.messages === 1024) {
                throw new MaxLengthError('Streaming decode error - repeated field "messages" had too many elements')
              }

              for (const evt of Envelope.codec().stream(reader, reader.uint32(), `${prefix}.messages[]`, {
                limits: opts.limits?.messages$
              })) {
                yield {
                  ...evt,
                  index: obj.messages
                }
              }

              obj.messages++

              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }
      })
    }

    return _codec
  }

  export interface SyncFrameForgetNamesFieldEvent {
    field: '$.forgetNames'
    value: boolean
  }

  export interface SyncFrameIdsFieldEvent {
    field: '$.ids'
    value: Uint8Array<ArrayBuffer>
  }

  export interface SyncFrameTextsFieldEvent {
    field: '$.texts[]'
    index: number
    value: string
  }

  export interface SyncFrameMessagesHaveTopicFieldEvent {
    field: '$.messages[].have.topic'
    value: number
    index: number
  }

  export interface SyncFrameMessagesHaveEntriesFieldEvent {
    field: '$.messages[].have.entries'
    value: Uint8Array<ArrayBuffer>
    index: number
  }

  export interface SyncFrameMessagesHaveListingFieldEvent {
    field: '$.messages[].have.listing'
    value: boolean
    index: number
  }

  export interface SyncFrameMessagesRangesTopicFieldEvent {
    field: '$.messages[].ranges.topic'
    value: number
    index: number
  }

  export interface SyncFrameMessagesRangesSaltFieldEvent {
    field: '$.messages[].ranges.salt'
    value: number
    index: number
  }

  export interface SyncFrameMessagesRangesDepthFieldEvent {
    field: '$.messages[].ranges.depth'
    value: number
    index: number
  }

  export interface SyncFrameMessagesRangesSplitFieldEvent {
    field: '$.messages[].ranges.split'
    value: Uint8Array<ArrayBuffer>
    index: number
  }

  export interface SyncFrameMessagesRangesCountsFieldEvent {
    field: '$.messages[].ranges.counts'
    value: Uint8Array<ArrayBuffer>
    index: number
  }

  export interface SyncFrameMessagesRangesFingerprintsFieldEvent {
    field: '$.messages[].ranges.fingerprints'
    value: Uint8Array<ArrayBuffer>
    index: number
  }

  export interface SyncFrameMessagesRangesListedFieldEvent {
    field: '$.messages[].ranges.listed'
    value: Uint8Array<ArrayBuffer>
    index: number
  }

  export interface SyncFrameMessagesRangesLaterFieldEvent {
    field: '$.messages[].ranges.later'
    value: boolean
    index: number
  }

  export interface SyncFrameMessagesWantIdFieldEvent {
    field: '$.messages[].want.id'
    value: number
    index: number
  }

  export interface SyncFrameMessagesWantTopicFieldEvent {
    field: '$.messages[].want.topic'
    value: number
    index: number
  }

  export interface SyncFrameMessagesWantKindFieldEvent {
    field: '$.messages[].want.kind'
    value: Kind
    index: number
  }

  export interface SyncFrameMessagesWantEntriesFieldEvent {
    field: '$.messages[].want.entries'
    value: Uint8Array<ArrayBuffer>
    index: number
  }

  export interface SyncFrameMessagesWantWalkLimitFieldEvent {
    field: '$.messages[].want.walkLimit'
    value: number
    index: number
  }

  export interface SyncFrameMessagesWantWalkBytesFieldEvent {
    field: '$.messages[].want.walkBytes'
    value: number
    index: number
  }

  export interface SyncFrameMessagesWantExceptFieldEvent {
    field: '$.messages[].want.except'
    value: Uint8Array<ArrayBuffer>
    index: number
  }

  export interface SyncFrameMessagesRecordsIdFieldEvent {
    field: '$.messages[].records.id'
    value: number
    index: number
  }

  export interface SyncFrameMessagesRecordsTopicFieldEvent {
    field: '$.messages[].records.topic'
    value: number
    index: number
  }

  export interface SyncFrameMessagesRecordsKindFieldEvent {
    field: '$.messages[].records.kind'
    value: Kind
    index: number
  }

  export interface SyncFrameMessagesRecordsRecordsAuthorFieldEvent {
    field: '$.messages[].records.records[].author'
    value: number
    index: number
  }

  export interface SyncFrameMessagesRecordsRecordsSubjectsFieldEvent {
    field: '$.messages[].records.records[].subjects'
    value: Uint8Array<ArrayBuffer>
    index: number
  }

  export interface SyncFrameMessagesRecordsRecordsBodyFieldEvent {
    field: '$.messages[].records.records[].body'
    value: Uint8Array<ArrayBuffer>
    index: number
  }

  export interface SyncFrameMessagesRecordsRecordsSignatureFieldEvent {
    field: '$.messages[].records.records[].signature'
    value: Uint8Array<ArrayBuffer>
    index: number
  }

  export interface SyncFrameMessagesRecordsRecordsSubjectCopiesFieldEvent {
    field: '$.messages[].records.records[].subjectCopies'
    value: Uint8Array<ArrayBuffer>
    index: number
  }

  export interface SyncFrameMessagesRecordsRecordsBodyCopiesFieldEvent {
    field: '$.messages[].records.records[].bodyCopies'
    value: Uint8Array<ArrayBuffer>
    index: number
  }

  export interface SyncFrameMessagesRecordsRecordsDerivedFieldEvent {
    field: '$.messages[].records.records[].derived'
    value: boolean
    index: number
  }

  export interface SyncFrameMessagesRecordsRecordsPackedFieldEvent {
    field: '$.messages[].records.records[].packed'
    value: boolean
    index: number
  }

  export interface SyncFrameMessagesRecordsLastFieldEvent {
    field: '$.messages[].records.last'
    value: boolean
    index: number
  }

  export interface SyncFrameMessagesFollowTopicFieldEvent {
    field: '$.messages[].follow.topic'
    value: number
    index: number
  }

  export interface SyncFrameMessagesFollowAuthorFieldEvent {
    field: '$.messages[].follow.author'
    value: number
    index: number
  }

  export interface SyncFrameMessagesFollowModeFieldEvent {
    field: '$.messages[].follow.mode'
    value: FollowMode
    index: number
  }

  export interface SyncFrameMessagesOfferTopicFieldEvent {
    field: '$.messages[].offer.topic'
    value: number
    index: number
  }

  export interface SyncFrameMessagesOfferEntryFieldEvent {
    field: '$.messages[].offer.entry'
    value: Uint8Array<ArrayBuffer>
    index: number
  }

  export interface SyncFrameMessagesOfferDistanceFieldEvent {
    field: '$.messages[].offer.distance'
    value: number
    index: number
  }

  export interface SyncFrameMessagesOfferCanRelayFieldEvent {
    field: '$.messages[].offer.canRelay'
    value: boolean
    index: number
  }

  export interface SyncFrameMessagesPingTimeFieldEvent {
    field: '$.messages[].ping.time'
    value: number
    index: number
  }

  export interface SyncFrameMessagesPingPeersFieldEvent {
    field: '$.messages[].ping.peers'
    value: Uint8Array<ArrayBuffer>
    index: number
  }

  export interface SyncFrameMessagesPingRunFieldEvent {
    field: '$.messages[].ping.run'
    value: number
    index: number
  }

  export interface SyncFrameMessagesPingSharedKeyFieldEvent {
    field: '$.messages[].ping.sharedKey'
    value: boolean
    index: number
  }

  export interface SyncFrameMessagesPongTimeFieldEvent {
    field: '$.messages[].pong.time'
    value: number
    index: number
  }

  export interface SyncFrameMessagesPongPeersFieldEvent {
    field: '$.messages[].pong.peers'
    value: Uint8Array<ArrayBuffer>
    index: number
  }

  export interface SyncFrameMessagesPongRunFieldEvent {
    field: '$.messages[].pong.run'
    value: number
    index: number
  }

  export interface SyncFrameMessagesPongSharedKeyFieldEvent {
    field: '$.messages[].pong.sharedKey'
    value: boolean
    index: number
  }

  export interface SyncFrameMessagesHelloAddressesFieldEvent {
    field: '$.messages[].hello.addresses[]'
    index: number
    value: Uint8Array<ArrayBuffer>
  }

  export interface SyncFrameMessagesQueryIdFieldEvent {
    field: '$.messages[].query.id'
    value: number
    index: number
  }

  export interface SyncFrameMessagesQueryAddressesPeersFieldEvent {
    field: '$.messages[].query.addresses.peers[]'
    index: number
    value: string
  }

  export interface SyncFrameMessagesQueryRatersTopicFieldEvent {
    field: '$.messages[].query.raters.topic'
    value: string
    index: number
  }

  export interface SyncFrameMessagesQueryRatersSubjectsFieldEvent {
    field: '$.messages[].query.raters.subjects[]'
    index: number
    value: string
  }

  export interface SyncFrameMessagesQueryProofTopicFieldEvent {
    field: '$.messages[].query.proof.topic'
    value: string
    index: number
  }

  export interface SyncFrameMessagesQueryProofHubsFieldEvent {
    field: '$.messages[].query.proof.hubs[]'
    index: number
    value: string
  }

  export interface SyncFrameMessagesQueryProofWeightsFieldEvent {
    field: '$.messages[].query.proof.weights'
    value: Uint8Array<ArrayBuffer>
    index: number
  }

  export interface SyncFrameMessagesQueryEntriesTopicFieldEvent {
    field: '$.messages[].query.entries.topic'
    value: string
    index: number
  }

  export interface SyncFrameMessagesQueryEntriesSubjectsFieldEvent {
    field: '$.messages[].query.entries.subjects[]'
    index: number
    value: string
  }

  export interface SyncFrameMessagesReplyIdFieldEvent {
    field: '$.messages[].reply.id'
    value: number
    index: number
  }

  export interface SyncFrameMessagesReplyRefusedFieldEvent {
    field: '$.messages[].reply.refused'
    value: boolean
    index: number
  }

  export interface SyncFrameMessagesReplyAddressesIdFieldEvent {
    field: '$.messages[].reply.addresses[].id'
    value: string
    index: number
  }

  export interface SyncFrameMessagesReplyAddressesAddressesFieldEvent {
    field: '$.messages[].reply.addresses[].addresses[]'
    index: number
    value: Uint8Array<ArrayBuffer>
  }

  export interface SyncFrameMessagesReplyRatersFieldEvent {
    field: '$.messages[].reply.raters[]'
    index: number
    value: string
  }

  export interface SyncFrameMessagesReplyStatementsFieldEvent {
    field: '$.messages[].reply.statements[]'
    index: number
    value: Uint8Array<ArrayBuffer>
  }

  export interface SyncFrameMessagesReplyEntriesFieldEvent {
    field: '$.messages[].reply.entries'
    value: Uint8Array<ArrayBuffer>
    index: number
  }

  export interface SyncFrameMessagesReplySignatureFieldEvent {
    field: '$.messages[].reply.signature'
    value: Uint8Array<ArrayBuffer>
    index: number
  }

  export interface SyncFrameMessagesKeysRecordsFieldEvent {
    field: '$.messages[].keys.records[]'
    index: number
    value: Uint8Array<ArrayBuffer>
  }

  export interface SyncFrameMessagesKeySumsSaltFieldEvent {
    field: '$.messages[].keySums.salt'
    value: number
    index: number
  }

  export interface SyncFrameMessagesKeySumsCountFieldEvent {
    field: '$.messages[].keySums.count'
    value: number
    index: number
  }

  export interface SyncFrameMessagesKeySumsSumsFieldEvent {
    field: '$.messages[].keySums.sums'
    value: Uint8Array<ArrayBuffer>
    index: number
  }

  export function encode (obj: Partial<SyncFrame>): Uint8Array<ArrayBuffer> {
    return encodeMessage(obj, SyncFrame.codec())
  }

  export function decode (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<SyncFrame>): SyncFrame {
    return decodeMessage(buf, SyncFrame.codec(), opts)
  }

  export function stream (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<SyncFrame>): Generator<SyncFrameForgetNamesFieldEvent | SyncFrameIdsFieldEvent | SyncFrameTextsFieldEvent | SyncFrameMessagesHaveTopicFieldEvent | SyncFrameMessagesHaveEntriesFieldEvent | SyncFrameMessagesHaveListingFieldEvent | SyncFrameMessagesRangesTopicFieldEvent | SyncFrameMessagesRangesSaltFieldEvent | SyncFrameMessagesRangesDepthFieldEvent | SyncFrameMessagesRangesSplitFieldEvent | SyncFrameMessagesRangesCountsFieldEvent | SyncFrameMessagesRangesFingerprintsFieldEvent | SyncFrameMessagesRangesListedFieldEvent | SyncFrameMessagesRangesLaterFieldEvent | SyncFrameMessagesWantIdFieldEvent | SyncFrameMessagesWantTopicFieldEvent | SyncFrameMessagesWantKindFieldEvent | SyncFrameMessagesWantEntriesFieldEvent | SyncFrameMessagesWantWalkLimitFieldEvent | SyncFrameMessagesWantWalkBytesFieldEvent | SyncFrameMessagesWantExceptFieldEvent | SyncFrameMessagesRecordsIdFieldEvent | SyncFrameMessagesRecordsTopicFieldEvent | SyncFrameMessagesRecordsKindFieldEvent | SyncFrameMessagesRecordsRecordsAuthorFieldEvent | SyncFrameMessagesRecordsRecordsSubjectsFieldEvent | SyncFrameMessagesRecordsRecordsBodyFieldEvent | SyncFrameMessagesRecordsRecordsSignatureFieldEvent | SyncFrameMessagesRecordsRecordsSubjectCopiesFieldEvent | SyncFrameMessagesRecordsRecordsBodyCopiesFieldEvent | SyncFrameMessagesRecordsRecordsDerivedFieldEvent | SyncFrameMessagesRecordsRecordsPackedFieldEvent | SyncFrameMessagesRecordsLastFieldEvent | SyncFrameMessagesFollowTopicFieldEvent | SyncFrameMessagesFollowAuthorFieldEvent | SyncFrameMessagesFollowModeFieldEvent | SyncFrameMessagesOfferTopicFieldEvent | SyncFrameMessagesOfferEntryFieldEvent | SyncFrameMessagesOfferDistanceFieldEvent | SyncFrameMessagesOfferCanRelayFieldEvent | SyncFrameMessagesPingTimeFieldEvent | SyncFrameMessagesPingPeersFieldEvent | SyncFrameMessagesPingRunFieldEvent | SyncFrameMessagesPingSharedKeyFieldEvent | SyncFrameMessagesPongTimeFieldEvent | SyncFrameMessagesPongPeersFieldEvent | SyncFrameMessagesPongRunFieldEvent | SyncFrameMessagesPongSharedKeyFieldEvent | SyncFrameMessagesHelloAddressesFieldEvent | SyncFrameMessagesQueryIdFieldEvent | SyncFrameMessagesQueryAddressesPeersFieldEvent | SyncFrameMessagesQueryRatersTopicFieldEvent | SyncFrameMessagesQueryRatersSubjectsFieldEvent | SyncFrameMessagesQueryProofTopicFieldEvent | SyncFrameMessagesQueryProofHubsFieldEvent | SyncFrameMessagesQueryProofWeightsFieldEvent | SyncFrameMessagesQueryEntriesTopicFieldEvent | SyncFrameMessagesQueryEntriesSubjectsFieldEvent | SyncFrameMessagesReplyIdFieldEvent | SyncFrameMessagesReplyRefusedFieldEvent | SyncFrameMessagesReplyAddressesIdFieldEvent | SyncFrameMessagesReplyAddressesAddressesFieldEvent | SyncFrameMessagesReplyRatersFieldEvent | SyncFrameMessagesReplyStatementsFieldEvent | SyncFrameMessagesReplyEntriesFieldEvent | SyncFrameMessagesReplySignatureFieldEvent | SyncFrameMessagesKeysRecordsFieldEvent | SyncFrameMessagesKeySumsSaltFieldEvent | SyncFrameMessagesKeySumsCountFieldEvent | SyncFrameMessagesKeySumsSumsFieldEvent> {
    return streamMessage(buf, SyncFrame.codec(), opts)
  }
}

export interface Streamed {
  subjects?: Uint8Array<ArrayBuffer>
  list: number
  body: Uint8Array<ArrayBuffer>
  signature: Uint8Array<ArrayBuffer>
}

export namespace Streamed {
  let _codec: Codec<Streamed>

  export const codec = (): Codec<Streamed> => {
    if (_codec == null) {
      _codec = message<Streamed>((obj, w, opts = {}) => {
        if (opts.lengthDelimited !== false) {
          w.fork()
        }

        if (obj.subjects != null) {
          w.uint32(10)
          w.bytes(obj.subjects)
        }

        if ((obj.list != null && obj.list !== 0)) {
          w.uint32(16)
          w.uint32(obj.list)
        }

        if ((obj.body != null && obj.body.byteLength > 0)) {
          w.uint32(26)
          w.bytes(obj.body)
        }

        if ((obj.signature != null && obj.signature.byteLength > 0)) {
          w.uint32(34)
          w.bytes(obj.signature)
        }

        if (opts.lengthDelimited !== false) {
          w.ldelim()
        }
      }, (reader, length, opts = {}) => {
        const obj: any = {
          list: 0,
          body: uint8ArrayAlloc(0),
          signature: uint8ArrayAlloc(0)
        }

        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              obj.subjects = reader.bytes()
              break
            }
            case 2: {
              obj.list = reader.uint32()
              break
            }
            case 3: {
              obj.body = reader.bytes()
              break
            }
            case 4: {
              obj.signature = reader.bytes()
              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }

        return obj
      }, function * (reader, length, prefix, opts = {}) {
        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              yield {
                field: `${prefix}.subjects`,
                value: reader.bytes()
              }
              break
            }
            case 2: {
              yield {
                field: `${prefix}.list`,
                value: reader.uint32()
              }
              break
            }
            case 3: {
              yield {
                field: `${prefix}.body`,
                value: reader.bytes()
              }
              break
            }
            case 4: {
              yield {
                field: `${prefix}.signature`,
                value: reader.bytes()
              }
              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }
      })
    }

    return _codec
  }

  export interface StreamedSubjectsFieldEvent {
    field: '$.subjects'
    value: Uint8Array<ArrayBuffer>
  }

  export interface StreamedListFieldEvent {
    field: '$.list'
    value: number
  }

  export interface StreamedBodyFieldEvent {
    field: '$.body'
    value: Uint8Array<ArrayBuffer>
  }

  export interface StreamedSignatureFieldEvent {
    field: '$.signature'
    value: Uint8Array<ArrayBuffer>
  }

  export function encode (obj: Partial<Streamed>): Uint8Array<ArrayBuffer> {
    return encodeMessage(obj, Streamed.codec())
  }

  export function decode (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Streamed>): Streamed {
    return decodeMessage(buf, Streamed.codec(), opts)
  }

  export function stream (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Streamed>): Generator<StreamedSubjectsFieldEvent | StreamedListFieldEvent | StreamedBodyFieldEvent | StreamedSignatureFieldEvent> {
    return streamMessage(buf, Streamed.codec(), opts)
  }
}

export interface Subscribe {
  id: number
  kind: Kind
  topic: number
  author: number
  have: number
  send: boolean
}

export namespace Subscribe {
  let _codec: Codec<Subscribe>

  export const codec = (): Codec<Subscribe> => {
    if (_codec == null) {
      _codec = message<Subscribe>((obj, w, opts = {}) => {
        if (opts.lengthDelimited !== false) {
          w.fork()
        }

        if ((obj.id != null && obj.id !== 0)) {
          w.uint32(8)
          w.uint64Number(obj.id)
        }

        if (obj.kind != null && __KindValues[obj.kind] !== 0) {
          w.uint32(16)
          Kind.codec().encode(obj.kind, w)
        }

        if ((obj.topic != null && obj.topic !== 0)) {
          w.uint32(24)
          w.uint32(obj.topic)
        }

        if ((obj.author != null && obj.author !== 0)) {
          w.uint32(32)
          w.uint32(obj.author)
        }

        if ((obj.have != null && obj.have !== 0)) {
          w.uint32(40)
          w.uint64Number(obj.have)
        }

        if ((obj.send != null && obj.send !== false)) {
          w.uint32(48)
          w.bool(obj.send)
        }

        if (opts.lengthDelimited !== false) {
          w.ldelim()
        }
      }, (reader, length, opts = {}) => {
        const obj: any = {
          id: 0,
          kind: Kind.FRAGMENT,
          topic: 0,
          author: 0,
          have: 0,
          send: false
        }

        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              obj.id = reader.uint64Number()
              break
            }
            case 2: {
              obj.kind = Kind.codec().decode(reader)
              break
            }
            case 3: {
              obj.topic = reader.uint32()
              break
            }
            case 4: {
              obj.author = reader.uint32()
              break
            }
            case 5: {
              obj.have = reader.uint64Number()
              break
            }
            case 6: {
              obj.send = reader.bool()
              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }

        return obj
      }, function * (reader, length, prefix, opts = {}) {
        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              yield {
                field: `${prefix}.id`,
                value: reader.uint64Number()
              }
              break
            }
            case 2: {
              yield {
                field: `${prefix}.kind`,
                value: Kind.codec().decode(reader)
              }
              break
            }
            case 3: {
              yield {
                field: `${prefix}.topic`,
                value: reader.uint32()
              }
              break
            }
            case 4: {
              yield {
                field: `${prefix}.author`,
                value: reader.uint32()
              }
              break
            }
            case 5: {
              yield {
                field: `${prefix}.have`,
                value: reader.uint64Number()
              }
              break
            }
            case 6: {
              yield {
                field: `${prefix}.send`,
                value: reader.bool()
              }
              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }
      })
    }

    return _codec
  }

  export interface SubscribeIdFieldEvent {
    field: '$.id'
    value: number
  }

  export interface SubscribeKindFieldEvent {
    field: '$.kind'
    value: Kind
  }

  export interface SubscribeTopicFieldEvent {
    field: '$.topic'
    value: number
  }

  export interface SubscribeAuthorFieldEvent {
    field: '$.author'
    value: number
  }

  export interface SubscribeHaveFieldEvent {
    field: '$.have'
    value: number
  }

  export interface SubscribeSendFieldEvent {
    field: '$.send'
    value: boolean
  }

  export function encode (obj: Partial<Subscribe>): Uint8Array<ArrayBuffer> {
    return encodeMessage(obj, Subscribe.codec())
  }

  export function decode (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Subscribe>): Subscribe {
    return decodeMessage(buf, Subscribe.codec(), opts)
  }

  export function stream (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Subscribe>): Generator<SubscribeIdFieldEvent | SubscribeKindFieldEvent | SubscribeTopicFieldEvent | SubscribeAuthorFieldEvent | SubscribeHaveFieldEvent | SubscribeSendFieldEvent> {
    return streamMessage(buf, Subscribe.codec(), opts)
  }
}

export interface Offer {
  id: number
  version: number
  sequence: number
  distance: number
  record?: Streamed
  referrals: string[]
}

export namespace Offer {
  let _codec: Codec<Offer>

  export const codec = (): Codec<Offer> => {
    if (_codec == null) {
      _codec = message<Offer>((obj, w, opts = {}) => {
        if (opts.lengthDelimited !== false) {
          w.fork()
        }

        if ((obj.id != null && obj.id !== 0)) {
          w.uint32(8)
          w.uint64Number(obj.id)
        }

        if ((obj.version != null && obj.version !== 0)) {
          w.uint32(16)
          w.uint64Number(obj.version)
        }

        if ((obj.sequence != null && obj.sequence !== 0)) {
          w.uint32(24)
          w.uint64Number(obj.sequence)
        }

        if ((obj.distance != null && obj.distance !== 0)) {
          w.uint32(32)
          w.uint32(obj.distance)
        }

        if (obj.record != null) {
          w.uint32(42)
          Streamed.codec().encode(obj.record, w)
        }

        if (obj.referrals != null && obj.referrals.length > 0) {
          for (const value of obj.referrals) {
            w.uint32(50)
            w.string(value)
          }
        }

        if (opts.lengthDelimited !== false) {
          w.ldelim()
        }
      }, (reader, length, opts = {}) => {
        const obj: any = {
          id: 0,
          version: 0,
          sequence: 0,
          distance: 0,
          referrals: []
        }

        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              obj.id = reader.uint64Number()
              break
            }
            case 2: {
              obj.version = reader.uint64Number()
              break
            }
            case 3: {
              obj.sequence = reader.uint64Number()
              break
            }
            case 4: {
              obj.distance = reader.uint32()
              break
            }
            case 5: {
              obj.record = Streamed.codec().decode(reader, reader.uint32(), {
                limits: opts.limits?.record
              })
              break
            }
            case 6: {
              if (opts.limits?.referrals != null && obj.referrals.length === opts.limits.referrals) {
                throw new MaxLengthError('Decode error - repeated field "referrals" had too many elements')
              }

              if (obj.referrals.length === 8) {
                throw new MaxLengthError('Decode error - repeated field "referrals" had too many elements')
              }

              obj.referrals.push(reader.string())
              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }

        return obj
      }, function * (reader, length, prefix, opts = {}) {
        const obj = {
          referrals: 8
        }

        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              yield {
                field: `${prefix}.id`,
                value: reader.uint64Number()
              }
              break
            }
            case 2: {
              yield {
                field: `${prefix}.version`,
                value: reader.uint64Number()
              }
              break
            }
            case 3: {
              yield {
                field: `${prefix}.sequence`,
                value: reader.uint64Number()
              }
              break
            }
            case 4: {
              yield {
                field: `${prefix}.distance`,
                value: reader.uint32()
              }
              break
            }
            case 5: {
              yield * Streamed.codec().stream(reader, reader.uint32(), `${prefix}.record`, {
                limits: opts.limits?.record
              })

              break
            }
            case 6: {
              if (opts.limits?.referrals != null && obj.referrals === opts.limits.referrals) {
                throw new MaxLengthError('Streaming decode error - repeated field "referrals" had too many elements')
              }

              if (obj.referrals === 8) {
                throw new MaxLengthError('Streaming decode error - repeated field "referrals" had too many elements')
              }

              yield {
                field: `${prefix}.referrals[]`,
                index: obj.referrals,
                value: reader.string()
              }

              obj.referrals++

              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }
      })
    }

    return _codec
  }

  export interface OfferIdFieldEvent {
    field: '$.id'
    value: number
  }

  export interface OfferVersionFieldEvent {
    field: '$.version'
    value: number
  }

  export interface OfferSequenceFieldEvent {
    field: '$.sequence'
    value: number
  }

  export interface OfferDistanceFieldEvent {
    field: '$.distance'
    value: number
  }

  export interface OfferRecordSubjectsFieldEvent {
    field: '$.record.subjects'
    value: Uint8Array<ArrayBuffer>
  }

  export interface OfferRecordListFieldEvent {
    field: '$.record.list'
    value: number
  }

  export interface OfferRecordBodyFieldEvent {
    field: '$.record.body'
    value: Uint8Array<ArrayBuffer>
  }

  export interface OfferRecordSignatureFieldEvent {
    field: '$.record.signature'
    value: Uint8Array<ArrayBuffer>
  }

  export interface OfferReferralsFieldEvent {
    field: '$.referrals[]'
    index: number
    value: string
  }

  export function encode (obj: Partial<Offer>): Uint8Array<ArrayBuffer> {
    return encodeMessage(obj, Offer.codec())
  }

  export function decode (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Offer>): Offer {
    return decodeMessage(buf, Offer.codec(), opts)
  }

  export function stream (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Offer>): Generator<OfferIdFieldEvent | OfferVersionFieldEvent | OfferSequenceFieldEvent | OfferDistanceFieldEvent | OfferRecordSubjectsFieldEvent | OfferRecordListFieldEvent | OfferRecordBodyFieldEvent | OfferRecordSignatureFieldEvent | OfferReferralsFieldEvent> {
    return streamMessage(buf, Offer.codec(), opts)
  }
}

export interface Ack {
  id: number
  version: number
  reminder?: Streamed
}

export namespace Ack {
  let _codec: Codec<Ack>

  export const codec = (): Codec<Ack> => {
    if (_codec == null) {
      _codec = message<Ack>((obj, w, opts = {}) => {
        if (opts.lengthDelimited !== false) {
          w.fork()
        }

        if ((obj.id != null && obj.id !== 0)) {
          w.uint32(8)
          w.uint64Number(obj.id)
        }

        if ((obj.version != null && obj.version !== 0)) {
          w.uint32(16)
          w.uint64Number(obj.version)
        }

        if (obj.reminder != null) {
          w.uint32(26)
          Streamed.codec().encode(obj.reminder, w)
        }

        if (opts.lengthDelimited !== false) {
          w.ldelim()
        }
      }, (reader, length, opts = {}) => {
        const obj: any = {
          id: 0,
          version: 0
        }

        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              obj.id = reader.uint64Number()
              break
            }
            case 2: {
              obj.version = reader.uint64Number()
              break
            }
            case 3: {
              obj.reminder = Streamed.codec().decode(reader, reader.uint32(), {
                limits: opts.limits?.reminder
              })
              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }

        return obj
      }, function * (reader, length, prefix, opts = {}) {
        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              yield {
                field: `${prefix}.id`,
                value: reader.uint64Number()
              }
              break
            }
            case 2: {
              yield {
                field: `${prefix}.version`,
                value: reader.uint64Number()
              }
              break
            }
            case 3: {
              yield * Streamed.codec().stream(reader, reader.uint32(), `${prefix}.reminder`, {
                limits: opts.limits?.reminder
              })

              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }
      })
    }

    return _codec
  }

  export interface AckIdFieldEvent {
    field: '$.id'
    value: number
  }

  export interface AckVersionFieldEvent {
    field: '$.version'
    value: number
  }

  export interface AckReminderSubjectsFieldEvent {
    field: '$.reminder.subjects'
    value: Uint8Array<ArrayBuffer>
  }

  export interface AckReminderListFieldEvent {
    field: '$.reminder.list'
    value: number
  }

  export interface AckReminderBodyFieldEvent {
    field: '$.reminder.body'
    value: Uint8Array<ArrayBuffer>
  }

  export interface AckReminderSignatureFieldEvent {
    field: '$.reminder.signature'
    value: Uint8Array<ArrayBuffer>
  }

  export function encode (obj: Partial<Ack>): Uint8Array<ArrayBuffer> {
    return encodeMessage(obj, Ack.codec())
  }

  export function decode (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Ack>): Ack {
    return decodeMessage(buf, Ack.codec(), opts)
  }

  export function stream (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Ack>): Generator<AckIdFieldEvent | AckVersionFieldEvent | AckReminderSubjectsFieldEvent | AckReminderListFieldEvent | AckReminderBodyFieldEvent | AckReminderSignatureFieldEvent> {
    return streamMessage(buf, Ack.codec(), opts)
  }
}

export interface Cancel {
  id: number
}

export namespace Cancel {
  let _codec: Codec<Cancel>

  export const codec = (): Codec<Cancel> => {
    if (_codec == null) {
      _codec = message<Cancel>((obj, w, opts = {}) => {
        if (opts.lengthDelimited !== false) {
          w.fork()
        }

        if ((obj.id != null && obj.id !== 0)) {
          w.uint32(8)
          w.uint64Number(obj.id)
        }

        if (opts.lengthDelimited !== false) {
          w.ldelim()
        }
      }, (reader, length, opts = {}) => {
        const obj: any = {
          id: 0
        }

        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              obj.id = reader.uint64Number()
              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }

        return obj
      }, function * (reader, length, prefix, opts = {}) {
        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              yield {
                field: `${prefix}.id`,
                value: reader.uint64Number()
              }
              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }
      })
    }

    return _codec
  }

  export interface CancelIdFieldEvent {
    field: '$.id'
    value: number
  }

  export function encode (obj: Partial<Cancel>): Uint8Array<ArrayBuffer> {
    return encodeMessage(obj, Cancel.codec())
  }

  export function decode (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Cancel>): Cancel {
    return decodeMessage(buf, Cancel.codec(), opts)
  }

  export function stream (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Cancel>): Generator<CancelIdFieldEvent> {
    return streamMessage(buf, Cancel.codec(), opts)
  }
}

export interface Frame {
  forgetNames: boolean
  names: string[]
  hello?: Hello
  subscribes: Subscribe[]
  acks: Ack[]
  cancels: Cancel[]
  queries: Query[]
  offers: Offer[]
  replies: Reply[]
}

export namespace Frame {
  let _codec: Codec<Frame>

  export const codec = (): Codec<Frame> => {
    if (_codec == null) {
      _codec = message<Frame>((obj, w, opts = {}) => {
        if (opts.lengthDelimited !== false) {
          w.fork()
        }

        if ((obj.forgetNames != null && obj.forgetNames !== false)) {
          w.uint32(8)
          w.bool(obj.forgetNames)
        }

        if (obj.names != null && obj.names.length > 0) {
          for (const value of obj.names) {
            w.uint32(18)
            w.string(value)
          }
        }

        if (obj.hello != null) {
          w.uint32(26)
          Hello.codec().encode(obj.hello, w)
        }

        if (obj.subscribes != null && obj.subscribes.length > 0) {
          for (const value of obj.subscribes) {
            w.uint32(34)
            Subscribe.codec().encode(value, w)
          }
        }

        if (obj.acks != null && obj.acks.length > 0) {
          for (const value of obj.acks) {
            w.uint32(42)
            Ack.codec().encode(value, w)
          }
        }

        if (obj.cancels != null && obj.cancels.length > 0) {
          for (const value of obj.cancels) {
            w.uint32(50)
            Cancel.codec().encode(value, w)
          }
        }

        if (obj.queries != null && obj.queries.length > 0) {
          for (const value of obj.queries) {
            w.uint32(58)
            Query.codec().encode(value, w)
          }
        }

        if (obj.offers != null && obj.offers.length > 0) {
          for (const value of obj.offers) {
            w.uint32(66)
            Offer.codec().encode(value, w)
          }
        }

        if (obj.replies != null && obj.replies.length > 0) {
          for (const value of obj.replies) {
            w.uint32(74)
            Reply.codec().encode(value, w)
          }
        }

        if (opts.lengthDelimited !== false) {
          w.ldelim()
        }
      }, (reader, length, opts = {}) => {
        const obj: any = {
          forgetNames: false,
          names: [],
          subscribes: [],
          acks: [],
          cancels: [],
          queries: [],
          offers: [],
          replies: []
        }

        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              obj.forgetNames = reader.bool()
              break
            }
            case 2: {
              if (opts.limits?.names != null && obj.names.length === opts.limits.names) {
                throw new MaxLengthError('Decode error - repeated field "names" had too many elements')
              }

              if (obj.names.length === 4096) {
                throw new MaxLengthError('Decode error - repeated field "names" had too many elements')
              }

              obj.names.push(reader.string())
              break
            }
            case 3: {
              obj.hello = Hello.codec().decode(reader, reader.uint32(), {
                limits: opts.limits?.hello
              })
              break
            }
            case 4: {
              if (opts.limits?.subscribes != null && obj.subscribes.length === opts.limits.subscribes) {
                throw new MaxLengthError('Decode error - repeated field "subscribes" had too many elements')
              }

              if (obj.subscribes.length === 1024) {
                throw new MaxLengthError('Decode error - repeated field "subscribes" had too many elements')
              }

              obj.subscribes.push(Subscribe.codec().decode(reader, reader.uint32(), {
                limits: opts.limits?.subscribes$
              }))
              break
            }
            case 5: {
              if (opts.limits?.acks != null && obj.acks.length === opts.limits.acks) {
                throw new MaxLengthError('Decode error - repeated field "acks" had too many elements')
              }

              if (obj.acks.length === 1024) {
                throw new MaxLengthError('Decode error - repeated field "acks" had too many elements')
              }

              obj.acks.push(Ack.codec().decode(reader, reader.uint32(), {
                limits: opts.limits?.acks$
              }))
              break
            }
            case 6: {
              if (opts.limits?.cancels != null && obj.cancels.length === opts.limits.cancels) {
                throw new MaxLengthError('Decode error - repeated field "cancels" had too many elements')
              }

              if (obj.cancels.length === 1024) {
                throw new MaxLengthError('Decode error - repeated field "cancels" had too many elements')
              }

              obj.cancels.push(Cancel.codec().decode(reader, reader.uint32(), {
                limits: opts.limits?.cancels$
              }))
              break
            }
            case 7: {
              if (opts.limits?.queries != null && obj.queries.length === opts.limits.queries) {
                throw new MaxLengthError('Decode error - repeated field "queries" had too many elements')
              }

              if (obj.queries.length === 1024) {
                throw new MaxLengthError('Decode error - repeated field "queries" had too many elements')
              }

              obj.queries.push(Query.codec().decode(reader, reader.uint32(), {
                limits: opts.limits?.queries$
              }))
              break
            }
            case 8: {
              if (opts.limits?.offers != null && obj.offers.length === opts.limits.offers) {
                throw new MaxLengthError('Decode error - repeated field "offers" had too many elements')
              }

              if (obj.offers.length === 1024) {
                throw new MaxLengthError('Decode error - repeated field "offers" had too many elements')
              }

              obj.offers.push(Offer.codec().decode(reader, reader.uint32(), {
                limits: opts.limits?.offers$
              }))
              break
            }
            case 9: {
              if (opts.limits?.replies != null && obj.replies.length === opts.limits.replies) {
                throw new MaxLengthError('Decode error - repeated field "replies" had too many elements')
              }

              if (obj.replies.length === 1024) {
                throw new MaxLengthError('Decode error - repeated field "replies" had too many elements')
              }

              obj.replies.push(Reply.codec().decode(reader, reader.uint32(), {
                limits: opts.limits?.replies$
              }))
              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }

        return obj
      }, function * (reader, length, prefix, opts = {}) {
        const obj = {
          names: 4096,
          subscribes: 1024,
          acks: 1024,
          cancels: 1024,
          queries: 1024,
          offers: 1024,
          replies: 1024
        }

        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              yield {
                field: `${prefix}.forgetNames`,
                value: reader.bool()
              }
              break
            }
            case 2: {
              if (opts.limits?.names != null && obj.names === opts.limits.names) {
                throw new MaxLengthError('Streaming decode error - repeated field "names" had too many elements')
              }

              if (obj.names === 4096) {
                throw new MaxLengthError('Streaming decode error - repeated field "names" had too many elements')
              }

              yield {
                field: `${prefix}.names[]`,
                index: obj.names,
                value: reader.string()
              }

              obj.names++

              break
            }
            case 3: {
              yield * Hello.codec().stream(reader, reader.uint32(), `${prefix}.hello`, {
                limits: opts.limits?.hello
              })

              break
            }
            case 4: {
              if (opts.limits?.subscribes != null && obj.subscribes === opts.limits.subscribes) {
                throw new MaxLengthError('Streaming decode error - repeated field "subscribes" had too many elements')
              }

              if (obj.subscribes === 1024) {
                throw new MaxLengthError('Streaming decode error - repeated field "subscribes" had too many elements')
              }

              for (const evt of Subscribe.codec().stream(reader, reader.uint32(), `${prefix}.subscribes[]`, {
                limits: opts.limits?.subscribes$
              })) {
                yield {
                  ...evt,
                  index: obj.subscribes
                }
              }

              obj.subscribes++

              break
            }
            case 5: {
              if (opts.limits?.acks != null && obj.acks === opts.limits.acks) {
                throw new MaxLengthError('Streaming decode error - repeated field "acks" had too many elements')
              }

              if (obj.acks === 1024) {
                throw new MaxLengthError('Streaming decode error - repeated field "acks" had too many elements')
              }

              for (const evt of Ack.codec().stream(reader, reader.uint32(), `${prefix}.acks[]`, {
                limits: opts.limits?.acks$
              })) {
                yield {
                  ...evt,
                  index: obj.acks
                }
              }

              obj.acks++

              break
            }
            case 6: {
              if (opts.limits?.cancels != null && obj.cancels === opts.limits.cancels) {
                throw new MaxLengthError('Streaming decode error - repeated field "cancels" had too many elements')
              }

              if (obj.cancels === 1024) {
                throw new MaxLengthError('Streaming decode error - repeated field "cancels" had too many elements')
              }

              for (const evt of Cancel.codec().stream(reader, reader.uint32(), `${prefix}.cancels[]`, {
                limits: opts.limits?.cancels$
              })) {
                yield {
                  ...evt,
                  index: obj.cancels
                }
              }

              obj.cancels++

              break
            }
            case 7: {
              if (opts.limits?.queries != null && obj.queries === opts.limits.queries) {
                throw new MaxLengthError('Streaming decode error - repeated field "queries" had too many elements')
              }

              if (obj.queries === 1024) {
                throw new MaxLengthError('Streaming decode error - repeated field "queries" had too many elements')
              }

              for (const evt of Query.codec().stream(reader, reader.uint32(), `${prefix}.queries[]`, {
                limits: opts.limits?.queries$
              })) {
                yield {
                  ...evt,
                  index: obj.queries
                }
              }

              obj.queries++

              break
            }
            case 8: {
              if (opts.limits?.offers != null && obj.offers === opts.limits.offers) {
                throw new MaxLengthError('Streaming decode error - repeated field "offers" had too many elements')
              }

              if (obj.offers === 1024) {
                throw new MaxLengthError('Streaming decode error - repeated field "offers" had too many elements')
              }

              for (const evt of Offer.codec().stream(reader, reader.uint32(), `${prefix}.offers[]`, {
                limits: opts.limits?.offers$
              })) {
                yield {
                  ...evt,
                  index: obj.offers
                }
              }

              obj.offers++

              break
            }
            case 9: {
              if (opts.limits?.replies != null && obj.replies === opts.limits.replies) {
                throw new MaxLengthError('Streaming decode error - repeated field "replies" had too many elements')
              }

              if (obj.replies === 1024) {
                throw new MaxLengthError('Streaming decode error - repeated field "replies" had too many elements')
              }

              for (const evt of Reply.codec().stream(reader, reader.uint32(), `${prefix}.replies[]`, {
                limits: opts.limits?.replies$
              })) {
                yield {
                  ...evt,
                  index: obj.replies
                }
              }

              obj.replies++

              break
            }
            default: {
              reader.skipType(tag & 7)
              break
            }
          }
        }
      })
    }

    return _codec
  }

  export interface FrameForgetNamesFieldEvent {
    field: '$.forgetNames'
    value: boolean
  }

  export interface FrameNamesFieldEvent {
    field: '$.names[]'
    index: number
    value: string
  }

  export interface FrameHelloAddressesFieldEvent {
    field: '$.hello.addresses[]'
    index: number
    value: Uint8Array<ArrayBuffer>
  }

  export interface FrameSubscribesIdFieldEvent {
    field: '$.subscribes[].id'
    value: number
    index: number
  }

  export interface FrameSubscribesKindFieldEvent {
    field: '$.subscribes[].kind'
    value: Kind
    index: number
  }

  export interface FrameSubscribesTopicFieldEvent {
    field: '$.subscribes[].topic'
    value: number
    index: number
  }

  export interface FrameSubscribesAuthorFieldEvent {
    field: '$.subscribes[].author'
    value: number
    index: number
  }

  export interface FrameSubscribesHaveFieldEvent {
    field: '$.subscribes[].have'
    value: number
    index: number
  }

  export interface FrameSubscribesSendFieldEvent {
    field: '$.subscribes[].send'
    value: boolean
    index: number
  }

  export interface FrameAcksIdFieldEvent {
    field: '$.acks[].id'
    value: number
    index: number
  }

  export interface FrameAcksVersionFieldEvent {
    field: '$.acks[].version'
    value: number
    index: number
  }

  export interface FrameAcksReminderSubjectsFieldEvent {
    field: '$.acks[].reminder.subjects'
    value: Uint8Array<ArrayBuffer>
    index: number
  }

  export interface FrameAcksReminderListFieldEvent {
    field: '$.acks[].reminder.list'
    value: number
    index: number
  }

  export interface FrameAcksReminderBodyFieldEvent {
    field: '$.acks[].reminder.body'
    value: Uint8Array<ArrayBuffer>
    index: number
  }

  export interface FrameAcksReminderSignatureFieldEvent {
    field: '$.acks[].reminder.signature'
    value: Uint8Array<ArrayBuffer>
    index: number
  }

  export interface FrameCancelsIdFieldEvent {
    field: '$.cancels[].id'
    value: number
    index: number
  }

  export interface FrameQueriesIdFieldEvent {
    field: '$.queries[].id'
    value: number
    index: number
  }

  export interface FrameQueriesAddressesPeersFieldEvent {
    field: '$.queries[].addresses.peers[]'
    index: number
    value: string
  }

  export interface FrameQueriesRatersTopicFieldEvent {
    field: '$.queries[].raters.topic'
    value: string
    index: number
  }

  export interface FrameQueriesRatersSubjectsFieldEvent {
    field: '$.queries[].raters.subjects[]'
    index: number
    value: string
  }

  export interface FrameQueriesProofTopicFieldEvent {
    field: '$.queries[].proof.topic'
    value: string
    index: number
  }

  export interface FrameQueriesProofHubsFieldEvent {
    field: '$.queries[].proof.hubs[]'
    index: number
    value: string
  }

  export interface FrameQueriesProofWeightsFieldEvent {
    field: '$.queries[].proof.weights'
    value: Uint8Array<ArrayBuffer>
    index: number
  }

  export interface FrameQueriesEntriesTopicFieldEvent {
    field: '$.queries[].entries.topic'
    value: string
    index: number
  }

  export interface FrameQueriesEntriesSubjectsFieldEvent {
    field: '$.queries[].entries.subjects[]'
    index: number
    value: string
  }

  export interface FrameOffersIdFieldEvent {
    field: '$.offers[].id'
    value: number
    index: number
  }

  export interface FrameOffersVersionFieldEvent {
    field: '$.offers[].version'
    value: number
    index: number
  }

  export interface FrameOffersSequenceFieldEvent {
    field: '$.offers[].sequence'
    value: number
    index: number
  }

  export interface FrameOffersDistanceFieldEvent {
    field: '$.offers[].distance'
    value: number
    index: number
  }

  export interface FrameOffersRecordSubjectsFieldEvent {
    field: '$.offers[].record.subjects'
    value: Uint8Array<ArrayBuffer>
    index: number
  }

  export interface FrameOffersRecordListFieldEvent {
    field: '$.offers[].record.list'
    value: number
    index: number
  }

  export interface FrameOffersRecordBodyFieldEvent {
    field: '$.offers[].record.body'
    value: Uint8Array<ArrayBuffer>
    index: number
  }

  export interface FrameOffersRecordSignatureFieldEvent {
    field: '$.offers[].record.signature'
    value: Uint8Array<ArrayBuffer>
    index: number
  }

  export interface FrameOffersReferralsFieldEvent {
    field: '$.offers[].referrals[]'
    index: number
    value: string
  }

  export interface FrameRepliesIdFieldEvent {
    field: '$.replies[].id'
    value: number
    index: number
  }

  export interface FrameRepliesRefusedFieldEvent {
    field: '$.replies[].refused'
    value: boolean
    index: number
  }

  export interface FrameRepliesAddressesIdFieldEvent {
    field: '$.replies[].addresses[].id'
    value: string
    index: number
  }

  export interface FrameRepliesAddressesAddressesFieldEvent {
    field: '$.replies[].addresses[].addresses[]'
    index: number
    value: Uint8Array<ArrayBuffer>
  }

  export interface FrameRepliesRatersFieldEvent {
    field: '$.replies[].raters[]'
    index: number
    value: string
  }

  export interface FrameRepliesStatementsFieldEvent {
    field: '$.replies[].statements[]'
    index: number
    value: Uint8Array<ArrayBuffer>
  }

  export interface FrameRepliesEntriesFieldEvent {
    field: '$.replies[].entries'
    value: Uint8Array<ArrayBuffer>
    index: number
  }

  export interface FrameRepliesSignatureFieldEvent {
    field: '$.replies[].signature'
    value: Uint8Array<ArrayBuffer>
    index: number
  }

  export function encode (obj: Partial<Frame>): Uint8Array<ArrayBuffer> {
    return encodeMessage(obj, Frame.codec())
  }

  export function decode (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Frame>): Frame {
    return decodeMessage(buf, Frame.codec(), opts)
  }

  export function stream (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Frame>): Generator<FrameForgetNamesFieldEvent | FrameNamesFieldEvent | FrameHelloAddressesFieldEvent | FrameSubscribesIdFieldEvent | FrameSubscribesKindFieldEvent | FrameSubscribesTopicFieldEvent | FrameSubscribesAuthorFieldEvent | FrameSubscribesHaveFieldEvent | FrameSubscribesSendFieldEvent | FrameAcksIdFieldEvent | FrameAcksVersionFieldEvent | FrameAcksReminderSubjectsFieldEvent | FrameAcksReminderListFieldEvent | FrameAcksReminderBodyFieldEvent | FrameAcksReminderSignatureFieldEvent | FrameCancelsIdFieldEvent | FrameQueriesIdFieldEvent | FrameQueriesAddressesPeersFieldEvent | FrameQueriesRatersTopicFieldEvent | FrameQueriesRatersSubjectsFieldEvent | FrameQueriesProofTopicFieldEvent | FrameQueriesProofHubsFieldEvent | FrameQueriesProofWeightsFieldEvent | FrameQueriesEntriesTopicFieldEvent | FrameQueriesEntriesSubjectsFieldEvent | FrameOffersIdFieldEvent | FrameOffersVersionFieldEvent | FrameOffersSequenceFieldEvent | FrameOffersDistanceFieldEvent | FrameOffersRecordSubjectsFieldEvent | FrameOffersRecordListFieldEvent | FrameOffersRecordBodyFieldEvent | FrameOffersRecordSignatureFieldEvent | FrameOffersReferralsFieldEvent | FrameRepliesIdFieldEvent | FrameRepliesRefusedFieldEvent | FrameRepliesAddressesIdFieldEvent | FrameRepliesAddressesAddressesFieldEvent | FrameRepliesRatersFieldEvent | FrameRepliesStatementsFieldEvent | FrameRepliesEntriesFieldEvent | FrameRepliesSignatureFieldEvent> {
    return streamMessage(buf, Frame.codec(), opts)
  }
}
