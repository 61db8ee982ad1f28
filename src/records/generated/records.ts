import { decodeMessage, encodeMessage, enumeration, MaxLengthError, message, streamMessage } from 'protons-runtime'
import { alloc as uint8ArrayAlloc } from 'uint8arrays/alloc'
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
          error: 0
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

  export function encode (obj: Partial<Body>): Uint8Array<ArrayBuffer> {
    return encodeMessage(obj, Body.codec())
  }

  export function decode (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Body>): Body {
    return decodeMessage(buf, Body.codec(), opts)
  }

  export function stream (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Body>): Generator<BodySequenceFieldEvent | BodyExpiresAtFieldEvent | BodyDampingFieldEvent | BodyMuFieldEvent | BodyRatingsFieldEvent | BodyWithheldFieldEvent | BodyWideFieldEvent | BodyTrustFieldEvent | BodyDistrustedFieldEvent | BodyDistrustFieldEvent | BodyEndsFieldEvent | BodyEndMassesFieldEvent | BodyUnresolvedFieldEvent | BodyErrorFieldEvent> {
    return streamMessage(buf, Body.codec(), opts)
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

export interface Query {
  id: number
  addresses?: AddressQuery
  raters?: RaterQuery
  proof?: ProofQuery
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

  export function encode (obj: Partial<Query>): Uint8Array<ArrayBuffer> {
    return encodeMessage(obj, Query.codec())
  }

  export function decode (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Query>): Query {
    return decodeMessage(buf, Query.codec(), opts)
  }

  export function stream (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Query>): Generator<QueryIdFieldEvent | QueryAddressesPeersFieldEvent | QueryRatersTopicFieldEvent | QueryRatersSubjectsFieldEvent | QueryProofTopicFieldEvent | QueryProofHubsFieldEvent | QueryProofWeightsFieldEvent> {
    return streamMessage(buf, Query.codec(), opts)
  }
}

export interface Reply {
  id: number
  refused: boolean
  addresses: PeerAddresses[]
  raters: string[]
  statements: Uint8Array<ArrayBuffer>[]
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

  export function encode (obj: Partial<Reply>): Uint8Array<ArrayBuffer> {
    return encodeMessage(obj, Reply.codec())
  }

  export function decode (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Reply>): Reply {
    return decodeMessage(buf, Reply.codec(), opts)
  }

  export function stream (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Reply>): Generator<ReplyIdFieldEvent | ReplyRefusedFieldEvent | ReplyAddressesIdFieldEvent | ReplyAddressesAddressesFieldEvent | ReplyRatersFieldEvent | ReplyStatementsFieldEvent> {
    return streamMessage(buf, Reply.codec(), opts)
  }
}

export interface Announcement {
  kind: Kind
  topic: string
  sequence: number
}

export namespace Announcement {
  let _codec: Codec<Announcement>

  export const codec = (): Codec<Announcement> => {
    if (_codec == null) {
      _codec = message<Announcement>((obj, w, opts = {}) => {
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

        if ((obj.sequence != null && obj.sequence !== 0)) {
          w.uint32(24)
          w.uint64Number(obj.sequence)
        }

        if (opts.lengthDelimited !== false) {
          w.ldelim()
        }
      }, (reader, length, opts = {}) => {
        const obj: any = {
          kind: Kind.FRAGMENT,
          topic: '',
          sequence: 0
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
              obj.sequence = reader.uint64Number()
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
                field: `${prefix}.sequence`,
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

  export interface AnnouncementKindFieldEvent {
    field: '$.kind'
    value: Kind
  }

  export interface AnnouncementTopicFieldEvent {
    field: '$.topic'
    value: string
  }

  export interface AnnouncementSequenceFieldEvent {
    field: '$.sequence'
    value: number
  }

  export function encode (obj: Partial<Announcement>): Uint8Array<ArrayBuffer> {
    return encodeMessage(obj, Announcement.codec())
  }

  export function decode (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Announcement>): Announcement {
    return decodeMessage(buf, Announcement.codec(), opts)
  }

  export function stream (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Announcement>): Generator<AnnouncementKindFieldEvent | AnnouncementTopicFieldEvent | AnnouncementSequenceFieldEvent> {
    return streamMessage(buf, Announcement.codec(), opts)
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

  export function encode (obj: Partial<Frame>): Uint8Array<ArrayBuffer> {
    return encodeMessage(obj, Frame.codec())
  }

  export function decode (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Frame>): Frame {
    return decodeMessage(buf, Frame.codec(), opts)
  }

  export function stream (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Frame>): Generator<FrameForgetNamesFieldEvent | FrameNamesFieldEvent | FrameHelloAddressesFieldEvent | FrameSubscribesIdFieldEvent | FrameSubscribesKindFieldEvent | FrameSubscribesTopicFieldEvent | FrameSubscribesAuthorFieldEvent | FrameSubscribesHaveFieldEvent | FrameSubscribesSendFieldEvent | FrameAcksIdFieldEvent | FrameAcksVersionFieldEvent | FrameAcksReminderSubjectsFieldEvent | FrameAcksReminderListFieldEvent | FrameAcksReminderBodyFieldEvent | FrameAcksReminderSignatureFieldEvent | FrameCancelsIdFieldEvent | FrameQueriesIdFieldEvent | FrameQueriesAddressesPeersFieldEvent | FrameQueriesRatersTopicFieldEvent | FrameQueriesRatersSubjectsFieldEvent | FrameQueriesProofTopicFieldEvent | FrameQueriesProofHubsFieldEvent | FrameQueriesProofWeightsFieldEvent | FrameOffersIdFieldEvent | FrameOffersVersionFieldEvent | FrameOffersSequenceFieldEvent | FrameOffersDistanceFieldEvent | FrameOffersRecordSubjectsFieldEvent | FrameOffersRecordListFieldEvent | FrameOffersRecordBodyFieldEvent | FrameOffersRecordSignatureFieldEvent | FrameOffersReferralsFieldEvent | FrameRepliesIdFieldEvent | FrameRepliesRefusedFieldEvent | FrameRepliesAddressesIdFieldEvent | FrameRepliesAddressesAddressesFieldEvent | FrameRepliesRatersFieldEvent | FrameRepliesStatementsFieldEvent> {
    return streamMessage(buf, Frame.codec(), opts)
  }
}
