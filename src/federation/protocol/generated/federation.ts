import { decodeMessage, encodeMessage, MaxLengthError, message, streamMessage } from 'protons-runtime'
import { alloc as uint8ArrayAlloc } from 'uint8arrays/alloc'
import type { Codec, DecodeOptions } from 'protons-runtime'
import type { Uint8ArrayList } from 'uint8arraylist'

export interface Frame {
  to: string
  fingerprint: Uint8Array<ArrayBuffer>
  epoch: number
  hello?: Hello
  ack?: Ack
  report?: Report
  flow?: Flow
  query?: Query
  answer?: Answer
}

export namespace Frame {
  let _codec: Codec<Frame>

  export const codec = (): Codec<Frame> => {
    if (_codec == null) {
      _codec = message<Frame>((obj, w, opts = {}) => {
        if (opts.lengthDelimited !== false) {
          w.fork()
        }

        if ((obj.to != null && obj.to !== '')) {
          w.uint32(10)
          w.string(obj.to)
        }

        if ((obj.fingerprint != null && obj.fingerprint.byteLength > 0)) {
          w.uint32(18)
          w.bytes(obj.fingerprint)
        }

        if ((obj.epoch != null && obj.epoch !== 0)) {
          w.uint32(24)
          w.uint64Number(obj.epoch)
        }

        if (obj.hello != null) {
          w.uint32(34)
          Hello.codec().encode(obj.hello, w)
        }

        if (obj.ack != null) {
          w.uint32(42)
          Ack.codec().encode(obj.ack, w)
        }

        if (obj.report != null) {
          w.uint32(50)
          Report.codec().encode(obj.report, w)
        }

        if (obj.flow != null) {
          w.uint32(58)
          Flow.codec().encode(obj.flow, w)
        }

        if (obj.query != null) {
          w.uint32(66)
          Query.codec().encode(obj.query, w)
        }

        if (obj.answer != null) {
          w.uint32(74)
          Answer.codec().encode(obj.answer, w)
        }

        if (opts.lengthDelimited !== false) {
          w.ldelim()
        }
      }, (reader, length, opts = {}) => {
        const obj: any = {
          to: '',
          fingerprint: uint8ArrayAlloc(0),
          epoch: 0
        }

        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              obj.to = reader.string()
              break
            }
            case 2: {
              obj.fingerprint = reader.bytes()
              break
            }
            case 3: {
              obj.epoch = reader.uint64Number()
              break
            }
            case 4: {
              obj.hello = Hello.codec().decode(reader, reader.uint32(), {
                limits: opts.limits?.hello
              })
              break
            }
            case 5: {
              obj.ack = Ack.codec().decode(reader, reader.uint32(), {
                limits: opts.limits?.ack
              })
              break
            }
            case 6: {
              obj.report = Report.codec().decode(reader, reader.uint32(), {
                limits: opts.limits?.report
              })
              break
            }
            case 7: {
              obj.flow = Flow.codec().decode(reader, reader.uint32(), {
                limits: opts.limits?.flow
              })
              break
            }
            case 8: {
              obj.query = Query.codec().decode(reader, reader.uint32(), {
                limits: opts.limits?.query
              })
              break
            }
            case 9: {
              obj.answer = Answer.codec().decode(reader, reader.uint32(), {
                limits: opts.limits?.answer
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
                field: `${prefix}.to`,
                value: reader.string()
              }
              break
            }
            case 2: {
              yield {
                field: `${prefix}.fingerprint`,
                value: reader.bytes()
              }
              break
            }
            case 3: {
              yield {
                field: `${prefix}.epoch`,
                value: reader.uint64Number()
              }
              break
            }
            case 4: {
              yield * Hello.codec().stream(reader, reader.uint32(), `${prefix}.hello`, {
                limits: opts.limits?.hello
              })

              break
            }
            case 5: {
              yield * Ack.codec().stream(reader, reader.uint32(), `${prefix}.ack`, {
                limits: opts.limits?.ack
              })

              break
            }
            case 6: {
              yield * Report.codec().stream(reader, reader.uint32(), `${prefix}.report`, {
                limits: opts.limits?.report
              })

              break
            }
            case 7: {
              yield * Flow.codec().stream(reader, reader.uint32(), `${prefix}.flow`, {
                limits: opts.limits?.flow
              })

              break
            }
            case 8: {
              yield * Query.codec().stream(reader, reader.uint32(), `${prefix}.query`, {
                limits: opts.limits?.query
              })

              break
            }
            case 9: {
              yield * Answer.codec().stream(reader, reader.uint32(), `${prefix}.answer`, {
                limits: opts.limits?.answer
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

  export interface FrameToFieldEvent {
    field: '$.to'
    value: string
  }

  export interface FrameFingerprintFieldEvent {
    field: '$.fingerprint'
    value: Uint8Array<ArrayBuffer>
  }

  export interface FrameEpochFieldEvent {
    field: '$.epoch'
    value: number
  }

  export interface FrameHelloTermsNameFieldEvent {
    field: '$.hello.terms[].name'
    value: string
    index: number
  }

  export interface FrameHelloTermsValueFieldEvent {
    field: '$.hello.terms[].value'
    value: string
    index: number
  }

  export interface FrameHelloIsReplyFieldEvent {
    field: '$.hello.isReply'
    value: boolean
  }

  export interface FrameAckEpochFieldEvent {
    field: '$.ack.epoch'
    value: number
  }

  export interface FrameAckSequenceFieldEvent {
    field: '$.ack.sequence'
    value: number
  }

  export interface FrameReportSequenceFieldEvent {
    field: '$.report.sequence'
    value: number
  }

  export interface FrameReportTurnFieldEvent {
    field: '$.report.turn'
    value: number
  }

  export interface FrameReportBusyFieldEvent {
    field: '$.report.busy'
    value: boolean
  }

  export interface FrameReportUnsolvedFieldEvent {
    field: '$.report.unsolved'
    value: boolean
  }

  export interface FrameReportMassFieldEvent {
    field: '$.report.mass'
    value: number
  }

  export interface FrameReportSupplyFieldEvent {
    field: '$.report.supply'
    value: number
  }

  export interface FrameReportKeptFieldEvent {
    field: '$.report.kept'
    value: number
  }

  export interface FrameReportResidualFieldEvent {
    field: '$.report.residual'
    value: number
  }

  export interface FrameReportNetFieldEvent {
    field: '$.report.net'
    value: number
  }

  export interface FrameReportRoundingFieldEvent {
    field: '$.report.rounding'
    value: number
  }

  export interface FrameReportGapFieldEvent {
    field: '$.report.gap'
    value: number
  }

  export interface FrameReportScoredFieldEvent {
    field: '$.report.scored'
    value: number
  }

  export interface FrameReportSubjectsFieldEvent {
    field: '$.report.subjects'
    value: number
  }

  export interface FrameReportSentEpochFieldEvent {
    field: '$.report.sent[].epoch'
    value: number
    index: number
  }

  export interface FrameReportSentVersionFieldEvent {
    field: '$.report.sent[].version'
    value: number
    index: number
  }

  export interface FrameReportSentTravelledFieldEvent {
    field: '$.report.sent[].travelled'
    value: number
    index: number
  }

  export interface FrameReportSentSubjectsFieldEvent {
    field: '$.report.sent[].subjects'
    value: number
    index: number
  }

  export interface FrameReportSentTrustFieldEvent {
    field: '$.report.sent[].trust'
    value: number
    index: number
  }

  export interface FrameReportHeldEpochFieldEvent {
    field: '$.report.held[].epoch'
    value: number
    index: number
  }

  export interface FrameReportHeldVersionFieldEvent {
    field: '$.report.held[].version'
    value: number
    index: number
  }

  export interface FrameReportHeldTravelledFieldEvent {
    field: '$.report.held[].travelled'
    value: number
    index: number
  }

  export interface FrameReportHeldSubjectsFieldEvent {
    field: '$.report.held[].subjects'
    value: number
    index: number
  }

  export interface FrameReportHeldTrustFieldEvent {
    field: '$.report.held[].trust'
    value: number
    index: number
  }

  export interface FrameFlowVersionFieldEvent {
    field: '$.flow.version'
    value: number
  }

  export interface FrameFlowTravelledFieldEvent {
    field: '$.flow.travelled'
    value: number
  }

  export interface FrameFlowSubjectsFieldEvent {
    field: '$.flow.subjects'
    value: number
  }

  export interface FrameFlowOffsetFieldEvent {
    field: '$.flow.offset'
    value: number
  }

  export interface FrameFlowCountFieldEvent {
    field: '$.flow.count'
    value: number
  }

  export interface FrameFlowNamesFieldEvent {
    field: '$.flow.names'
    value: Uint8Array<ArrayBuffer>
  }

  export interface FrameFlowRatedFieldEvent {
    field: '$.flow.rated'
    value: Uint8Array<ArrayBuffer>
  }

  export interface FrameFlowWideFieldEvent {
    field: '$.flow.wide'
    value: boolean
  }

  export interface FrameFlowTrustMaskFieldEvent {
    field: '$.flow.trustMask'
    value: Uint8Array<ArrayBuffer>
  }

  export interface FrameFlowTrustFieldEvent {
    field: '$.flow.trust'
    value: Uint8Array<ArrayBuffer>
  }

  export interface FrameFlowDistrustMaskFieldEvent {
    field: '$.flow.distrustMask'
    value: Uint8Array<ArrayBuffer>
  }

  export interface FrameFlowDistrustFieldEvent {
    field: '$.flow.distrust'
    value: Uint8Array<ArrayBuffer>
  }

  export interface FrameQueryIdFieldEvent {
    field: '$.query.id'
    value: number
  }

  export interface FrameQueryTopFieldEvent {
    field: '$.query.top'
    value: number
  }

  export interface FrameQueryDistrustedFieldEvent {
    field: '$.query.distrusted'
    value: number
  }

  export interface FrameQueryNamesFieldEvent {
    field: '$.query.names'
    value: Uint8Array<ArrayBuffer>
  }

  export interface FrameAnswerIdFieldEvent {
    field: '$.answer.id'
    value: number
  }

  export interface FrameAnswerPartFieldEvent {
    field: '$.answer.part'
    value: number
  }

  export interface FrameAnswerPartsFieldEvent {
    field: '$.answer.parts'
    value: number
  }

  export interface FrameAnswerNamesFieldEvent {
    field: '$.answer.names'
    value: Uint8Array<ArrayBuffer>
  }

  export interface FrameAnswerTrustFieldEvent {
    field: '$.answer.trust'
    value: Uint8Array<ArrayBuffer>
  }

  export interface FrameAnswerDistrustFieldEvent {
    field: '$.answer.distrust'
    value: Uint8Array<ArrayBuffer>
  }

  export interface FrameAnswerReportSequenceFieldEvent {
    field: '$.answer.report.sequence'
    value: number
  }

  export interface FrameAnswerReportTurnFieldEvent {
    field: '$.answer.report.turn'
    value: number
  }

  export interface FrameAnswerReportBusyFieldEvent {
    field: '$.answer.report.busy'
    value: boolean
  }

  export interface FrameAnswerReportUnsolvedFieldEvent {
    field: '$.answer.report.unsolved'
    value: boolean
  }

  export interface FrameAnswerReportMassFieldEvent {
    field: '$.answer.report.mass'
    value: number
  }

  export interface FrameAnswerReportSupplyFieldEvent {
    field: '$.answer.report.supply'
    value: number
  }

  export interface FrameAnswerReportKeptFieldEvent {
    field: '$.answer.report.kept'
    value: number
  }

  export interface FrameAnswerReportResidualFieldEvent {
    field: '$.answer.report.residual'
    value: number
  }

  export interface FrameAnswerReportNetFieldEvent {
    field: '$.answer.report.net'
    value: number
  }

  export interface FrameAnswerReportRoundingFieldEvent {
    field: '$.answer.report.rounding'
    value: number
  }

  export interface FrameAnswerReportGapFieldEvent {
    field: '$.answer.report.gap'
    value: number
  }

  export interface FrameAnswerReportScoredFieldEvent {
    field: '$.answer.report.scored'
    value: number
  }

  export interface FrameAnswerReportSubjectsFieldEvent {
    field: '$.answer.report.subjects'
    value: number
  }

  export interface FrameAnswerReportSentEpochFieldEvent {
    field: '$.answer.report.sent[].epoch'
    value: number
    index: number
  }

  export interface FrameAnswerReportSentVersionFieldEvent {
    field: '$.answer.report.sent[].version'
    value: number
    index: number
  }

  export interface FrameAnswerReportSentTravelledFieldEvent {
    field: '$.answer.report.sent[].travelled'
    value: number
    index: number
  }

  export interface FrameAnswerReportSentSubjectsFieldEvent {
    field: '$.answer.report.sent[].subjects'
    value: number
    index: number
  }

  export interface FrameAnswerReportSentTrustFieldEvent {
    field: '$.answer.report.sent[].trust'
    value: number
    index: number
  }

  export interface FrameAnswerReportHeldEpochFieldEvent {
    field: '$.answer.report.held[].epoch'
    value: number
    index: number
  }

  export interface FrameAnswerReportHeldVersionFieldEvent {
    field: '$.answer.report.held[].version'
    value: number
    index: number
  }

  export interface FrameAnswerReportHeldTravelledFieldEvent {
    field: '$.answer.report.held[].travelled'
    value: number
    index: number
  }

  export interface FrameAnswerReportHeldSubjectsFieldEvent {
    field: '$.answer.report.held[].subjects'
    value: number
    index: number
  }

  export interface FrameAnswerReportHeldTrustFieldEvent {
    field: '$.answer.report.held[].trust'
    value: number
    index: number
  }

  export interface FrameAnswerCutoffFieldEvent {
    field: '$.answer.cutoff'
    value: number
  }

  export interface FrameAnswerOmittedFieldEvent {
    field: '$.answer.omitted'
    value: number
  }

  export function encode (obj: Partial<Frame>): Uint8Array<ArrayBuffer> {
    return encodeMessage(obj, Frame.codec())
  }

  export function decode (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Frame>): Frame {
    return decodeMessage(buf, Frame.codec(), opts)
  }

  export function stream (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Frame>): Generator<FrameToFieldEvent | FrameFingerprintFieldEvent | FrameEpochFieldEvent | FrameHelloTermsNameFieldEvent | FrameHelloTermsValueFieldEvent | FrameHelloIsReplyFieldEvent | FrameAckEpochFieldEvent | FrameAckSequenceFieldEvent | FrameReportSequenceFieldEvent | FrameReportTurnFieldEvent | FrameReportBusyFieldEvent | FrameReportUnsolvedFieldEvent | FrameReportMassFieldEvent | FrameReportSupplyFieldEvent | FrameReportKeptFieldEvent | FrameReportResidualFieldEvent | FrameReportNetFieldEvent | FrameReportRoundingFieldEvent | FrameReportGapFieldEvent | FrameReportScoredFieldEvent | FrameReportSubjectsFieldEvent | FrameReportSentEpochFieldEvent | FrameReportSentVersionFieldEvent | FrameReportSentTravelledFieldEvent | FrameReportSentSubjectsFieldEvent | FrameReportSentTrustFieldEvent | FrameReportHeldEpochFieldEvent | FrameReportHeldVersionFieldEvent | FrameReportHeldTravelledFieldEvent | FrameReportHeldSubjectsFieldEvent | FrameReportHeldTrustFieldEvent | FrameFlowVersionFieldEvent | FrameFlowTravelledFieldEvent | FrameFlowSubjectsFieldEvent | FrameFlowOffsetFieldEvent | FrameFlowCountFieldEvent | FrameFlowNamesFieldEvent | FrameFlowRatedFieldEvent | FrameFlowWideFieldEvent | FrameFlowTrustMaskFieldEvent | FrameFlowTrustFieldEvent | FrameFlowDistrustMaskFieldEvent | FrameFlowDistrustFieldEvent | FrameQueryIdFieldEvent | FrameQueryTopFieldEvent | FrameQueryDistrustedFieldEvent | FrameQueryNamesFieldEvent | FrameAnswerIdFieldEvent | FrameAnswerPartFieldEvent | FrameAnswerPartsFieldEvent | FrameAnswerNamesFieldEvent | FrameAnswerTrustFieldEvent | FrameAnswerDistrustFieldEvent | FrameAnswerReportSequenceFieldEvent | FrameAnswerReportTurnFieldEvent | FrameAnswerReportBusyFieldEvent | FrameAnswerReportUnsolvedFieldEvent | FrameAnswerReportMassFieldEvent | FrameAnswerReportSupplyFieldEvent | FrameAnswerReportKeptFieldEvent | FrameAnswerReportResidualFieldEvent | FrameAnswerReportNetFieldEvent | FrameAnswerReportRoundingFieldEvent | FrameAnswerReportGapFieldEvent | FrameAnswerReportScoredFieldEvent | FrameAnswerReportSubjectsFieldEvent | FrameAnswerReportSentEpochFieldEvent | FrameAnswerReportSentVersionFieldEvent | FrameAnswerReportSentTravelledFieldEvent | FrameAnswerReportSentSubjectsFieldEvent | FrameAnswerReportSentTrustFieldEvent | FrameAnswerReportHeldEpochFieldEvent | FrameAnswerReportHeldVersionFieldEvent | FrameAnswerReportHeldTravelledFieldEvent | FrameAnswerReportHeldSubjectsFieldEvent | FrameAnswerReportHeldTrustFieldEvent | FrameAnswerCutoffFieldEvent | FrameAnswerOmittedFieldEvent> {
    return streamMessage(buf, Frame.codec(), opts)
  }
}

export interface Term {
  name: string
  value: string
}

export namespace Term {
  let _codec: Codec<Term>

  export const codec = (): Codec<Term> => {
    if (_codec == null) {
      _codec = message<Term>((obj, w, opts = {}) => {
        if (opts.lengthDelimited !== false) {
          w.fork()
        }

        if ((obj.name != null && obj.name !== '')) {
          w.uint32(10)
          w.string(obj.name)
        }

        if ((obj.value != null && obj.value !== '')) {
          w.uint32(18)
          w.string(obj.value)
        }

        if (opts.lengthDelimited !== false) {
          w.ldelim()
        }
      }, (reader, length, opts = {}) => {
        const obj: any = {
          name: '',
          value: ''
        }

        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              obj.name = reader.string()
              break
            }
            case 2: {
              obj.value = reader.string()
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
                field: `${prefix}.name`,
                value: reader.string()
              }
              break
            }
            case 2: {
              yield {
                field: `${prefix}.value`,
                value: reader.string()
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

  export interface TermNameFieldEvent {
    field: '$.name'
    value: string
  }

  export interface TermValueFieldEvent {
    field: '$.value'
    value: string
  }

  export function encode (obj: Partial<Term>): Uint8Array<ArrayBuffer> {
    return encodeMessage(obj, Term.codec())
  }

  export function decode (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Term>): Term {
    return decodeMessage(buf, Term.codec(), opts)
  }

  export function stream (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Term>): Generator<TermNameFieldEvent | TermValueFieldEvent> {
    return streamMessage(buf, Term.codec(), opts)
  }
}

export interface Hello {
  terms: Term[]
  isReply: boolean
}

export namespace Hello {
  let _codec: Codec<Hello>

  export const codec = (): Codec<Hello> => {
    if (_codec == null) {
      _codec = message<Hello>((obj, w, opts = {}) => {
        if (opts.lengthDelimited !== false) {
          w.fork()
        }

        if (obj.terms != null && obj.terms.length > 0) {
          for (const value of obj.terms) {
            w.uint32(10)
            Term.codec().encode(value, w)
          }
        }

        if ((obj.isReply != null && obj.isReply !== false)) {
          w.uint32(16)
          w.bool(obj.isReply)
        }

        if (opts.lengthDelimited !== false) {
          w.ldelim()
        }
      }, (reader, length, opts = {}) => {
        const obj: any = {
          terms: [],
          isReply: false
        }

        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              if (opts.limits?.terms != null && obj.terms.length === opts.limits.terms) {
                throw new MaxLengthError('Decode error - repeated field "terms" had too many elements')
              }

              obj.terms.push(Term.codec().decode(reader, reader.uint32(), {
                limits: opts.limits?.terms$
              }))
              break
            }
            case 2: {
              obj.isReply = reader.bool()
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
          terms: 0
        }

        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              if (opts.limits?.terms != null && obj.terms === opts.limits.terms) {
                throw new MaxLengthError('Streaming decode error - repeated field "terms" had too many elements')
              }

              for (const evt of Term.codec().stream(reader, reader.uint32(), `${prefix}.terms[]`, {
                limits: opts.limits?.terms$
              })) {
                yield {
                  ...evt,
                  index: obj.terms
                }
              }

              obj.terms++

              break
            }
            case 2: {
              yield {
                field: `${prefix}.isReply`,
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

  export interface HelloTermsNameFieldEvent {
    field: '$.terms[].name'
    value: string
    index: number
  }

  export interface HelloTermsValueFieldEvent {
    field: '$.terms[].value'
    value: string
    index: number
  }

  export interface HelloIsReplyFieldEvent {
    field: '$.isReply'
    value: boolean
  }

  export function encode (obj: Partial<Hello>): Uint8Array<ArrayBuffer> {
    return encodeMessage(obj, Hello.codec())
  }

  export function decode (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Hello>): Hello {
    return decodeMessage(buf, Hello.codec(), opts)
  }

  export function stream (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Hello>): Generator<HelloTermsNameFieldEvent | HelloTermsValueFieldEvent | HelloIsReplyFieldEvent> {
    return streamMessage(buf, Hello.codec(), opts)
  }
}

export interface Ack {
  epoch: number
  sequence: number
}

export namespace Ack {
  let _codec: Codec<Ack>

  export const codec = (): Codec<Ack> => {
    if (_codec == null) {
      _codec = message<Ack>((obj, w, opts = {}) => {
        if (opts.lengthDelimited !== false) {
          w.fork()
        }

        if ((obj.epoch != null && obj.epoch !== 0)) {
          w.uint32(8)
          w.uint64Number(obj.epoch)
        }

        if ((obj.sequence != null && obj.sequence !== 0)) {
          w.uint32(16)
          w.uint64Number(obj.sequence)
        }

        if (opts.lengthDelimited !== false) {
          w.ldelim()
        }
      }, (reader, length, opts = {}) => {
        const obj: any = {
          epoch: 0,
          sequence: 0
        }

        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              obj.epoch = reader.uint64Number()
              break
            }
            case 2: {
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
                field: `${prefix}.epoch`,
                value: reader.uint64Number()
              }
              break
            }
            case 2: {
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

  export interface AckEpochFieldEvent {
    field: '$.epoch'
    value: number
  }

  export interface AckSequenceFieldEvent {
    field: '$.sequence'
    value: number
  }

  export function encode (obj: Partial<Ack>): Uint8Array<ArrayBuffer> {
    return encodeMessage(obj, Ack.codec())
  }

  export function decode (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Ack>): Ack {
    return decodeMessage(buf, Ack.codec(), opts)
  }

  export function stream (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Ack>): Generator<AckEpochFieldEvent | AckSequenceFieldEvent> {
    return streamMessage(buf, Ack.codec(), opts)
  }
}

export interface Stamp {
  epoch: number
  version: number
  travelled: number
  subjects: number
  trust: number
}

export namespace Stamp {
  let _codec: Codec<Stamp>

  export const codec = (): Codec<Stamp> => {
    if (_codec == null) {
      _codec = message<Stamp>((obj, w, opts = {}) => {
        if (opts.lengthDelimited !== false) {
          w.fork()
        }

        if ((obj.epoch != null && obj.epoch !== 0)) {
          w.uint32(8)
          w.uint64Number(obj.epoch)
        }

        if ((obj.version != null && obj.version !== 0)) {
          w.uint32(16)
          w.uint64Number(obj.version)
        }

        if ((obj.travelled != null && obj.travelled !== 0)) {
          w.uint32(25)
          w.double(obj.travelled)
        }

        if ((obj.subjects != null && obj.subjects !== 0)) {
          w.uint32(32)
          w.uint32(obj.subjects)
        }

        if ((obj.trust != null && obj.trust !== 0)) {
          w.uint32(41)
          w.double(obj.trust)
        }

        if (opts.lengthDelimited !== false) {
          w.ldelim()
        }
      }, (reader, length, opts = {}) => {
        const obj: any = {
          epoch: 0,
          version: 0,
          travelled: 0,
          subjects: 0,
          trust: 0
        }

        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              obj.epoch = reader.uint64Number()
              break
            }
            case 2: {
              obj.version = reader.uint64Number()
              break
            }
            case 3: {
              obj.travelled = reader.double()
              break
            }
            case 4: {
              obj.subjects = reader.uint32()
              break
            }
            case 5: {
              obj.trust = reader.double()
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
                field: `${prefix}.epoch`,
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
                field: `${prefix}.travelled`,
                value: reader.double()
              }
              break
            }
            case 4: {
              yield {
                field: `${prefix}.subjects`,
                value: reader.uint32()
              }
              break
            }
            case 5: {
              yield {
                field: `${prefix}.trust`,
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

  export interface StampEpochFieldEvent {
    field: '$.epoch'
    value: number
  }

  export interface StampVersionFieldEvent {
    field: '$.version'
    value: number
  }

  export interface StampTravelledFieldEvent {
    field: '$.travelled'
    value: number
  }

  export interface StampSubjectsFieldEvent {
    field: '$.subjects'
    value: number
  }

  export interface StampTrustFieldEvent {
    field: '$.trust'
    value: number
  }

  export function encode (obj: Partial<Stamp>): Uint8Array<ArrayBuffer> {
    return encodeMessage(obj, Stamp.codec())
  }

  export function decode (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Stamp>): Stamp {
    return decodeMessage(buf, Stamp.codec(), opts)
  }

  export function stream (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Stamp>): Generator<StampEpochFieldEvent | StampVersionFieldEvent | StampTravelledFieldEvent | StampSubjectsFieldEvent | StampTrustFieldEvent> {
    return streamMessage(buf, Stamp.codec(), opts)
  }
}

export interface Report {
  sequence: number
  turn: number
  busy: boolean
  unsolved: boolean
  mass: number
  supply: number
  kept: number
  residual: number
  net: number
  rounding: number
  gap: number
  scored: number
  subjects: number
  sent: Stamp[]
  held: Stamp[]
}

export namespace Report {
  let _codec: Codec<Report>

  export const codec = (): Codec<Report> => {
    if (_codec == null) {
      _codec = message<Report>((obj, w, opts = {}) => {
        if (opts.lengthDelimited !== false) {
          w.fork()
        }

        if ((obj.sequence != null && obj.sequence !== 0)) {
          w.uint32(8)
          w.uint64Number(obj.sequence)
        }

        if ((obj.turn != null && obj.turn !== 0)) {
          w.uint32(16)
          w.uint64Number(obj.turn)
        }

        if ((obj.busy != null && obj.busy !== false)) {
          w.uint32(24)
          w.bool(obj.busy)
        }

        if ((obj.unsolved != null && obj.unsolved !== false)) {
          w.uint32(32)
          w.bool(obj.unsolved)
        }

        if ((obj.mass != null && obj.mass !== 0)) {
          w.uint32(41)
          w.double(obj.mass)
        }

        if ((obj.supply != null && obj.supply !== 0)) {
          w.uint32(49)
          w.double(obj.supply)
        }

        if ((obj.kept != null && obj.kept !== 0)) {
          w.uint32(57)
          w.double(obj.kept)
        }

        if ((obj.residual != null && obj.residual !== 0)) {
          w.uint32(65)
          w.double(obj.residual)
        }

        if ((obj.net != null && obj.net !== 0)) {
          w.uint32(73)
          w.double(obj.net)
        }

        if ((obj.rounding != null && obj.rounding !== 0)) {
          w.uint32(81)
          w.double(obj.rounding)
        }

        if ((obj.gap != null && obj.gap !== 0)) {
          w.uint32(89)
          w.double(obj.gap)
        }

        if ((obj.scored != null && obj.scored !== 0)) {
          w.uint32(96)
          w.uint32(obj.scored)
        }

        if ((obj.subjects != null && obj.subjects !== 0)) {
          w.uint32(104)
          w.uint32(obj.subjects)
        }

        if (obj.sent != null && obj.sent.length > 0) {
          for (const value of obj.sent) {
            w.uint32(114)
            Stamp.codec().encode(value, w)
          }
        }

        if (obj.held != null && obj.held.length > 0) {
          for (const value of obj.held) {
            w.uint32(122)
            Stamp.codec().encode(value, w)
          }
        }

        if (opts.lengthDelimited !== false) {
          w.ldelim()
        }
      }, (reader, length, opts = {}) => {
        const obj: any = {
          sequence: 0,
          turn: 0,
          busy: false,
          unsolved: false,
          mass: 0,
          supply: 0,
          kept: 0,
          residual: 0,
          net: 0,
          rounding: 0,
          gap: 0,
          scored: 0,
          subjects: 0,
          sent: [],
          held: []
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
              obj.turn = reader.uint64Number()
              break
            }
            case 3: {
              obj.busy = reader.bool()
              break
            }
            case 4: {
              obj.unsolved = reader.bool()
              break
            }
            case 5: {
              obj.mass = reader.double()
              break
            }
            case 6: {
              obj.supply = reader.double()
              break
            }
            case 7: {
              obj.kept = reader.double()
              break
            }
            case 8: {
              obj.residual = reader.double()
              break
            }
            case 9: {
              obj.net = reader.double()
              break
            }
            case 10: {
              obj.rounding = reader.double()
              break
            }
            case 11: {
              obj.gap = reader.double()
              break
            }
            case 12: {
              obj.scored = reader.uint32()
              break
            }
            case 13: {
              obj.subjects = reader.uint32()
              break
            }
            case 14: {
              if (opts.limits?.sent != null && obj.sent.length === opts.limits.sent) {
                throw new MaxLengthError('Decode error - repeated field "sent" had too many elements')
              }

              obj.sent.push(Stamp.codec().decode(reader, reader.uint32(), {
                limits: opts.limits?.sent$
              }))
              break
            }
            case 15: {
              if (opts.limits?.held != null && obj.held.length === opts.limits.held) {
                throw new MaxLengthError('Decode error - repeated field "held" had too many elements')
              }

              obj.held.push(Stamp.codec().decode(reader, reader.uint32(), {
                limits: opts.limits?.held$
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
          sent: 0,
          held: 0
        }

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
                field: `${prefix}.turn`,
                value: reader.uint64Number()
              }
              break
            }
            case 3: {
              yield {
                field: `${prefix}.busy`,
                value: reader.bool()
              }
              break
            }
            case 4: {
              yield {
                field: `${prefix}.unsolved`,
                value: reader.bool()
              }
              break
            }
            case 5: {
              yield {
                field: `${prefix}.mass`,
                value: reader.double()
              }
              break
            }
            case 6: {
              yield {
                field: `${prefix}.supply`,
                value: reader.double()
              }
              break
            }
            case 7: {
              yield {
                field: `${prefix}.kept`,
                value: reader.double()
              }
              break
            }
            case 8: {
              yield {
                field: `${prefix}.residual`,
                value: reader.double()
              }
              break
            }
            case 9: {
              yield {
                field: `${prefix}.net`,
                value: reader.double()
              }
              break
            }
            case 10: {
              yield {
                field: `${prefix}.rounding`,
                value: reader.double()
              }
              break
            }
            case 11: {
              yield {
                field: `${prefix}.gap`,
                value: reader.double()
              }
              break
            }
            case 12: {
              yield {
                field: `${prefix}.scored`,
                value: reader.uint32()
              }
              break
            }
            case 13: {
              yield {
                field: `${prefix}.subjects`,
                value: reader.uint32()
              }
              break
            }
            case 14: {
              if (opts.limits?.sent != null && obj.sent === opts.limits.sent) {
                throw new MaxLengthError('Streaming decode error - repeated field "sent" had too many elements')
              }

              for (const evt of Stamp.codec().stream(reader, reader.uint32(), `${prefix}.sent[]`, {
                limits: opts.limits?.sent$
              })) {
                yield {
                  ...evt,
                  index: obj.sent
                }
              }

              obj.sent++

              break
            }
            case 15: {
              if (opts.limits?.held != null && obj.held === opts.limits.held) {
                throw new MaxLengthError('Streaming decode error - repeated field "held" had too many elements')
              }

              for (const evt of Stamp.codec().stream(reader, reader.uint32(), `${prefix}.held[]`, {
                limits: opts.limits?.held$
              })) {
                yield {
                  ...evt,
                  index: obj.held
                }
              }

              obj.held++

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

  export interface ReportSequenceFieldEvent {
    field: '$.sequence'
    value: number
  }

  export interface ReportTurnFieldEvent {
    field: '$.turn'
    value: number
  }

  export interface ReportBusyFieldEvent {
    field: '$.busy'
    value: boolean
  }

  export interface ReportUnsolvedFieldEvent {
    field: '$.unsolved'
    value: boolean
  }

  export interface ReportMassFieldEvent {
    field: '$.mass'
    value: number
  }

  export interface ReportSupplyFieldEvent {
    field: '$.supply'
    value: number
  }

  export interface ReportKeptFieldEvent {
    field: '$.kept'
    value: number
  }

  export interface ReportResidualFieldEvent {
    field: '$.residual'
    value: number
  }

  export interface ReportNetFieldEvent {
    field: '$.net'
    value: number
  }

  export interface ReportRoundingFieldEvent {
    field: '$.rounding'
    value: number
  }

  export interface ReportGapFieldEvent {
    field: '$.gap'
    value: number
  }

  export interface ReportScoredFieldEvent {
    field: '$.scored'
    value: number
  }

  export interface ReportSubjectsFieldEvent {
    field: '$.subjects'
    value: number
  }

  export interface ReportSentEpochFieldEvent {
    field: '$.sent[].epoch'
    value: number
    index: number
  }

  export interface ReportSentVersionFieldEvent {
    field: '$.sent[].version'
    value: number
    index: number
  }

  export interface ReportSentTravelledFieldEvent {
    field: '$.sent[].travelled'
    value: number
    index: number
  }

  export interface ReportSentSubjectsFieldEvent {
    field: '$.sent[].subjects'
    value: number
    index: number
  }

  export interface ReportSentTrustFieldEvent {
    field: '$.sent[].trust'
    value: number
    index: number
  }

  export interface ReportHeldEpochFieldEvent {
    field: '$.held[].epoch'
    value: number
    index: number
  }

  export interface ReportHeldVersionFieldEvent {
    field: '$.held[].version'
    value: number
    index: number
  }

  export interface ReportHeldTravelledFieldEvent {
    field: '$.held[].travelled'
    value: number
    index: number
  }

  export interface ReportHeldSubjectsFieldEvent {
    field: '$.held[].subjects'
    value: number
    index: number
  }

  export interface ReportHeldTrustFieldEvent {
    field: '$.held[].trust'
    value: number
    index: number
  }

  export function encode (obj: Partial<Report>): Uint8Array<ArrayBuffer> {
    return encodeMessage(obj, Report.codec())
  }

  export function decode (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Report>): Report {
    return decodeMessage(buf, Report.codec(), opts)
  }

  export function stream (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Report>): Generator<ReportSequenceFieldEvent | ReportTurnFieldEvent | ReportBusyFieldEvent | ReportUnsolvedFieldEvent | ReportMassFieldEvent | ReportSupplyFieldEvent | ReportKeptFieldEvent | ReportResidualFieldEvent | ReportNetFieldEvent | ReportRoundingFieldEvent | ReportGapFieldEvent | ReportScoredFieldEvent | ReportSubjectsFieldEvent | ReportSentEpochFieldEvent | ReportSentVersionFieldEvent | ReportSentTravelledFieldEvent | ReportSentSubjectsFieldEvent | ReportSentTrustFieldEvent | ReportHeldEpochFieldEvent | ReportHeldVersionFieldEvent | ReportHeldTravelledFieldEvent | ReportHeldSubjectsFieldEvent | ReportHeldTrustFieldEvent> {
    return streamMessage(buf, Report.codec(), opts)
  }
}

export interface Flow {
  version: number
  travelled: number
  subjects: number
  offset: number
  count: number
  names: Uint8Array<ArrayBuffer>
  rated: Uint8Array<ArrayBuffer>
  wide: boolean
  trustMask: Uint8Array<ArrayBuffer>
  trust: Uint8Array<ArrayBuffer>
  distrustMask: Uint8Array<ArrayBuffer>
  distrust: Uint8Array<ArrayBuffer>
}

export namespace Flow {
  let _codec: Codec<Flow>

  export const codec = (): Codec<Flow> => {
    if (_codec == null) {
      _codec = message<Flow>((obj, w, opts = {}) => {
        if (opts.lengthDelimited !== false) {
          w.fork()
        }

        if ((obj.version != null && obj.version !== 0)) {
          w.uint32(8)
          w.uint64Number(obj.version)
        }

        if ((obj.travelled != null && obj.travelled !== 0)) {
          w.uint32(17)
          w.double(obj.travelled)
        }

        if ((obj.subjects != null && obj.subjects !== 0)) {
          w.uint32(24)
          w.uint32(obj.subjects)
        }

        if ((obj.offset != null && obj.offset !== 0)) {
          w.uint32(32)
          w.uint32(obj.offset)
        }

        if ((obj.count != null && obj.count !== 0)) {
          w.uint32(40)
          w.uint32(obj.count)
        }

        if ((obj.names != null && obj.names.byteLength > 0)) {
          w.uint32(50)
          w.bytes(obj.names)
        }

        if ((obj.rated != null && obj.rated.byteLength > 0)) {
          w.uint32(58)
          w.bytes(obj.rated)
        }

        if ((obj.wide != null && obj.wide !== false)) {
          w.uint32(64)
          w.bool(obj.wide)
        }

        if ((obj.trustMask != null && obj.trustMask.byteLength > 0)) {
          w.uint32(74)
          w.bytes(obj.trustMask)
        }

        if ((obj.trust != null && obj.trust.byteLength > 0)) {
          w.uint32(82)
          w.bytes(obj.trust)
        }

        if ((obj.distrustMask != null && obj.distrustMask.byteLength > 0)) {
          w.uint32(90)
          w.bytes(obj.distrustMask)
        }

        if ((obj.distrust != null && obj.distrust.byteLength > 0)) {
          w.uint32(98)
          w.bytes(obj.distrust)
        }

        if (opts.lengthDelimited !== false) {
          w.ldelim()
        }
      }, (reader, length, opts = {}) => {
        const obj: any = {
          version: 0,
          travelled: 0,
          subjects: 0,
          offset: 0,
          count: 0,
          names: uint8ArrayAlloc(0),
          rated: uint8ArrayAlloc(0),
          wide: false,
          trustMask: uint8ArrayAlloc(0),
          trust: uint8ArrayAlloc(0),
          distrustMask: uint8ArrayAlloc(0),
          distrust: uint8ArrayAlloc(0)
        }

        const end = length == null ? reader.len : reader.pos + length

        while (reader.pos < end) {
          const tag = reader.uint32()

          switch (tag >>> 3) {
            case 1: {
              obj.version = reader.uint64Number()
              break
            }
            case 2: {
              obj.travelled = reader.double()
              break
            }
            case 3: {
              obj.subjects = reader.uint32()
              break
            }
            case 4: {
              obj.offset = reader.uint32()
              break
            }
            case 5: {
              obj.count = reader.uint32()
              break
            }
            case 6: {
              obj.names = reader.bytes()
              break
            }
            case 7: {
              obj.rated = reader.bytes()
              break
            }
            case 8: {
              obj.wide = reader.bool()
              break
            }
            case 9: {
              obj.trustMask = reader.bytes()
              break
            }
            case 10: {
              obj.trust = reader.bytes()
              break
            }
            case 11: {
              obj.distrustMask = reader.bytes()
              break
            }
            case 12: {
              obj.distrust = reader.bytes()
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
                field: `${prefix}.version`,
                value: reader.uint64Number()
              }
              break
            }
            case 2: {
              yield {
                field: `${prefix}.travelled`,
                value: reader.double()
              }
              break
            }
            case 3: {
              yield {
                field: `${prefix}.subjects`,
                value: reader.uint32()
              }
              break
            }
            case 4: {
              yield {
                field: `${prefix}.offset`,
                value: reader.uint32()
              }
              break
            }
            case 5: {
              yield {
                field: `${prefix}.count`,
                value: reader.uint32()
              }
              break
            }
            case 6: {
              yield {
                field: `${prefix}.names`,
                value: reader.bytes()
              }
              break
            }
            case 7: {
              yield {
                field: `${prefix}.rated`,
                value: reader.bytes()
              }
              break
            }
            case 8: {
              yield {
                field: `${prefix}.wide`,
                value: reader.bool()
              }
              break
            }
            case 9: {
              yield {
                field: `${prefix}.trustMask`,
                value: reader.bytes()
              }
              break
            }
            case 10: {
              yield {
                field: `${prefix}.trust`,
                value: reader.bytes()
              }
              break
            }
            case 11: {
              yield {
                field: `${prefix}.distrustMask`,
                value: reader.bytes()
              }
              break
            }
            case 12: {
              yield {
                field: `${prefix}.distrust`,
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

  export interface FlowVersionFieldEvent {
    field: '$.version'
    value: number
  }

  export interface FlowTravelledFieldEvent {
    field: '$.travelled'
    value: number
  }

  export interface FlowSubjectsFieldEvent {
    field: '$.subjects'
    value: number
  }

  export interface FlowOffsetFieldEvent {
    field: '$.offset'
    value: number
  }

  export interface FlowCountFieldEvent {
    field: '$.count'
    value: number
  }

  export interface FlowNamesFieldEvent {
    field: '$.names'
    value: Uint8Array<ArrayBuffer>
  }

  export interface FlowRatedFieldEvent {
    field: '$.rated'
    value: Uint8Array<ArrayBuffer>
  }

  export interface FlowWideFieldEvent {
    field: '$.wide'
    value: boolean
  }

  export interface FlowTrustMaskFieldEvent {
    field: '$.trustMask'
    value: Uint8Array<ArrayBuffer>
  }

  export interface FlowTrustFieldEvent {
    field: '$.trust'
    value: Uint8Array<ArrayBuffer>
  }

  export interface FlowDistrustMaskFieldEvent {
    field: '$.distrustMask'
    value: Uint8Array<ArrayBuffer>
  }

  export interface FlowDistrustFieldEvent {
    field: '$.distrust'
    value: Uint8Array<ArrayBuffer>
  }

  export function encode (obj: Partial<Flow>): Uint8Array<ArrayBuffer> {
    return encodeMessage(obj, Flow.codec())
  }

  export function decode (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Flow>): Flow {
    return decodeMessage(buf, Flow.codec(), opts)
  }

  export function stream (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Flow>): Generator<FlowVersionFieldEvent | FlowTravelledFieldEvent | FlowSubjectsFieldEvent | FlowOffsetFieldEvent | FlowCountFieldEvent | FlowNamesFieldEvent | FlowRatedFieldEvent | FlowWideFieldEvent | FlowTrustMaskFieldEvent | FlowTrustFieldEvent | FlowDistrustMaskFieldEvent | FlowDistrustFieldEvent> {
    return streamMessage(buf, Flow.codec(), opts)
  }
}

export interface Query {
  id: number
  top: number
  distrusted: number
  names: Uint8Array<ArrayBuffer>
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
          w.uint64Number(obj.id)
        }

        if ((obj.top != null && obj.top !== 0)) {
          w.uint32(16)
          w.uint32(obj.top)
        }

        if ((obj.distrusted != null && obj.distrusted !== 0)) {
          w.uint32(24)
          w.uint32(obj.distrusted)
        }

        if ((obj.names != null && obj.names.byteLength > 0)) {
          w.uint32(34)
          w.bytes(obj.names)
        }

        if (opts.lengthDelimited !== false) {
          w.ldelim()
        }
      }, (reader, length, opts = {}) => {
        const obj: any = {
          id: 0,
          top: 0,
          distrusted: 0,
          names: uint8ArrayAlloc(0)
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
              obj.top = reader.uint32()
              break
            }
            case 3: {
              obj.distrusted = reader.uint32()
              break
            }
            case 4: {
              obj.names = reader.bytes()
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
                field: `${prefix}.top`,
                value: reader.uint32()
              }
              break
            }
            case 3: {
              yield {
                field: `${prefix}.distrusted`,
                value: reader.uint32()
              }
              break
            }
            case 4: {
              yield {
                field: `${prefix}.names`,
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

  export interface QueryIdFieldEvent {
    field: '$.id'
    value: number
  }

  export interface QueryTopFieldEvent {
    field: '$.top'
    value: number
  }

  export interface QueryDistrustedFieldEvent {
    field: '$.distrusted'
    value: number
  }

  export interface QueryNamesFieldEvent {
    field: '$.names'
    value: Uint8Array<ArrayBuffer>
  }

  export function encode (obj: Partial<Query>): Uint8Array<ArrayBuffer> {
    return encodeMessage(obj, Query.codec())
  }

  export function decode (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Query>): Query {
    return decodeMessage(buf, Query.codec(), opts)
  }

  export function stream (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Query>): Generator<QueryIdFieldEvent | QueryTopFieldEvent | QueryDistrustedFieldEvent | QueryNamesFieldEvent> {
    return streamMessage(buf, Query.codec(), opts)
  }
}

export interface Answer {
  id: number
  part: number
  parts: number
  names: Uint8Array<ArrayBuffer>
  trust: Uint8Array<ArrayBuffer>
  distrust: Uint8Array<ArrayBuffer>
  report?: Report
  cutoff: number
  omitted: number
}

export namespace Answer {
  let _codec: Codec<Answer>

  export const codec = (): Codec<Answer> => {
    if (_codec == null) {
      _codec = message<Answer>((obj, w, opts = {}) => {
        if (opts.lengthDelimited !== false) {
          w.fork()
        }

        if ((obj.id != null && obj.id !== 0)) {
          w.uint32(8)
          w.uint64Number(obj.id)
        }

        if ((obj.part != null && obj.part !== 0)) {
          w.uint32(16)
          w.uint32(obj.part)
        }

        if ((obj.parts != null && obj.parts !== 0)) {
          w.uint32(24)
          w.uint32(obj.parts)
        }

        if ((obj.names != null && obj.names.byteLength > 0)) {
          w.uint32(34)
          w.bytes(obj.names)
        }

        if ((obj.trust != null && obj.trust.byteLength > 0)) {
          w.uint32(42)
          w.bytes(obj.trust)
        }

        if ((obj.distrust != null && obj.distrust.byteLength > 0)) {
          w.uint32(50)
          w.bytes(obj.distrust)
        }

        if (obj.report != null) {
          w.uint32(58)
          Report.codec().encode(obj.report, w)
        }

        if ((obj.cutoff != null && obj.cutoff !== 0)) {
          w.uint32(65)
          w.double(obj.cutoff)
        }

        if ((obj.omitted != null && obj.omitted !== 0)) {
          w.uint32(73)
          w.double(obj.omitted)
        }

        if (opts.lengthDelimited !== false) {
          w.ldelim()
        }
      }, (reader, length, opts = {}) => {
        const obj: any = {
          id: 0,
          part: 0,
          parts: 0,
          names: uint8ArrayAlloc(0),
          trust: uint8ArrayAlloc(0),
          distrust: uint8ArrayAlloc(0),
          cutoff: 0,
          omitted: 0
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
              obj.part = reader.uint32()
              break
            }
            case 3: {
              obj.parts = reader.uint32()
              break
            }
            case 4: {
              obj.names = reader.bytes()
              break
            }
            case 5: {
              obj.trust = reader.bytes()
              break
            }
            case 6: {
              obj.distrust = reader.bytes()
              break
            }
            case 7: {
              obj.report = Report.codec().decode(reader, reader.uint32(), {
                limits: opts.limits?.report
              })
              break
            }
            case 8: {
              obj.cutoff = reader.double()
              break
            }
            case 9: {
              obj.omitted = reader.double()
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
                field: `${prefix}.part`,
                value: reader.uint32()
              }
              break
            }
            case 3: {
              yield {
                field: `${prefix}.parts`,
                value: reader.uint32()
              }
              break
            }
            case 4: {
              yield {
                field: `${prefix}.names`,
                value: reader.bytes()
              }
              break
            }
            case 5: {
              yield {
                field: `${prefix}.trust`,
                value: reader.bytes()
              }
              break
            }
            case 6: {
              yield {
                field: `${prefix}.distrust`,
                value: reader.bytes()
              }
              break
            }
            case 7: {
              yield * Report.codec().stream(reader, reader.uint32(), `${prefix}.report`, {
                limits: opts.limits?.report
              })

              break
            }
            case 8: {
              yield {
                field: `${prefix}.cutoff`,
                value: reader.double()
              }
              break
            }
            case 9: {
              yield {
                field: `${prefix}.omitted`,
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

  export interface AnswerIdFieldEvent {
    field: '$.id'
    value: number
  }

  export interface AnswerPartFieldEvent {
    field: '$.part'
    value: number
  }

  export interface AnswerPartsFieldEvent {
    field: '$.parts'
    value: number
  }

  export interface AnswerNamesFieldEvent {
    field: '$.names'
    value: Uint8Array<ArrayBuffer>
  }

  export interface AnswerTrustFieldEvent {
    field: '$.trust'
    value: Uint8Array<ArrayBuffer>
  }

  export interface AnswerDistrustFieldEvent {
    field: '$.distrust'
    value: Uint8Array<ArrayBuffer>
  }

  export interface AnswerReportSequenceFieldEvent {
    field: '$.report.sequence'
    value: number
  }

  export interface AnswerReportTurnFieldEvent {
    field: '$.report.turn'
    value: number
  }

  export interface AnswerReportBusyFieldEvent {
    field: '$.report.busy'
    value: boolean
  }

  export interface AnswerReportUnsolvedFieldEvent {
    field: '$.report.unsolved'
    value: boolean
  }

  export interface AnswerReportMassFieldEvent {
    field: '$.report.mass'
    value: number
  }

  export interface AnswerReportSupplyFieldEvent {
    field: '$.report.supply'
    value: number
  }

  export interface AnswerReportKeptFieldEvent {
    field: '$.report.kept'
    value: number
  }

  export interface AnswerReportResidualFieldEvent {
    field: '$.report.residual'
    value: number
  }

  export interface AnswerReportNetFieldEvent {
    field: '$.report.net'
    value: number
  }

  export interface AnswerReportRoundingFieldEvent {
    field: '$.report.rounding'
    value: number
  }

  export interface AnswerReportGapFieldEvent {
    field: '$.report.gap'
    value: number
  }

  export interface AnswerReportScoredFieldEvent {
    field: '$.report.scored'
    value: number
  }

  export interface AnswerReportSubjectsFieldEvent {
    field: '$.report.subjects'
    value: number
  }

  export interface AnswerReportSentEpochFieldEvent {
    field: '$.report.sent[].epoch'
    value: number
    index: number
  }

  export interface AnswerReportSentVersionFieldEvent {
    field: '$.report.sent[].version'
    value: number
    index: number
  }

  export interface AnswerReportSentTravelledFieldEvent {
    field: '$.report.sent[].travelled'
    value: number
    index: number
  }

  export interface AnswerReportSentSubjectsFieldEvent {
    field: '$.report.sent[].subjects'
    value: number
    index: number
  }

  export interface AnswerReportSentTrustFieldEvent {
    field: '$.report.sent[].trust'
    value: number
    index: number
  }

  export interface AnswerReportHeldEpochFieldEvent {
    field: '$.report.held[].epoch'
    value: number
    index: number
  }

  export interface AnswerReportHeldVersionFieldEvent {
    field: '$.report.held[].version'
    value: number
    index: number
  }

  export interface AnswerReportHeldTravelledFieldEvent {
    field: '$.report.held[].travelled'
    value: number
    index: number
  }

  export interface AnswerReportHeldSubjectsFieldEvent {
    field: '$.report.held[].subjects'
    value: number
    index: number
  }

  export interface AnswerReportHeldTrustFieldEvent {
    field: '$.report.held[].trust'
    value: number
    index: number
  }

  export interface AnswerCutoffFieldEvent {
    field: '$.cutoff'
    value: number
  }

  export interface AnswerOmittedFieldEvent {
    field: '$.omitted'
    value: number
  }

  export function encode (obj: Partial<Answer>): Uint8Array<ArrayBuffer> {
    return encodeMessage(obj, Answer.codec())
  }

  export function decode (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Answer>): Answer {
    return decodeMessage(buf, Answer.codec(), opts)
  }

  export function stream (buf: Uint8Array | Uint8ArrayList, opts?: DecodeOptions<Answer>): Generator<AnswerIdFieldEvent | AnswerPartFieldEvent | AnswerPartsFieldEvent | AnswerNamesFieldEvent | AnswerTrustFieldEvent | AnswerDistrustFieldEvent | AnswerReportSequenceFieldEvent | AnswerReportTurnFieldEvent | AnswerReportBusyFieldEvent | AnswerReportUnsolvedFieldEvent | AnswerReportMassFieldEvent | AnswerReportSupplyFieldEvent | AnswerReportKeptFieldEvent | AnswerReportResidualFieldEvent | AnswerReportNetFieldEvent | AnswerReportRoundingFieldEvent | AnswerReportGapFieldEvent | AnswerReportScoredFieldEvent | AnswerReportSubjectsFieldEvent | AnswerReportSentEpochFieldEvent | AnswerReportSentVersionFieldEvent | AnswerReportSentTravelledFieldEvent | AnswerReportSentSubjectsFieldEvent | AnswerReportSentTrustFieldEvent | AnswerReportHeldEpochFieldEvent | AnswerReportHeldVersionFieldEvent | AnswerReportHeldTravelledFieldEvent | AnswerReportHeldSubjectsFieldEvent | AnswerReportHeldTrustFieldEvent | AnswerCutoffFieldEvent | AnswerOmittedFieldEvent> {
    return streamMessage(buf, Answer.codec(), opts)
  }
}
