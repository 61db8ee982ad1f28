// Checks all of a frame before any of it is used.
import { messageOf, quote } from '../../errors.js'
import { type AnswerPart, type Question, readAnswer, readQuestion } from './answers.js'
import { malformed } from './flow.js'
import { Frame } from './generated/federation.js'
import type { Inflow, Piece } from './inflow.js'
import { checkReport } from './reports.js'

/** The highest epoch accepted. As milliseconds since 1970, it is past the year 4000. */
const MAX_EPOCH = 2 ** 46

export interface Addressee {
  readonly name: string
  readonly fingerprint: Uint8Array
  readonly memberCount: number
}

/** Under other terms, only `hello` and `ack` are read. */
export interface CheckedFrame extends Pick<Frame, 'epoch' | 'hello' | 'ack' | 'report'> {
  readonly isAgreed: boolean
  readonly piece?: Piece
  readonly query?: { id: number; question: Question }
  readonly answer?: AnswerPart
}

function decodeFrame(bytes: Uint8Array): Frame {
  try {
    return Frame.decode(bytes)
  } catch (error) {
    throw malformed(`A frame cannot be decoded: ${messageOf(error)}`)
  }
}

export function readFrame(bytes: Uint8Array, addressee: Addressee, inflow: Inflow): CheckedFrame {
  const { name, memberCount } = addressee
  const { to, fingerprint, epoch, hello, ack, report, flow, query, answer } = decodeFrame(bytes)
  const isAgreed = Buffer.compare(fingerprint, addressee.fingerprint) === 0
  if (isAgreed && to !== name) throw malformed(`A frame for ${quote(to)} came to ${quote(name)}`)
  if (epoch === 0 || Math.max(epoch, ack?.epoch ?? 0) > MAX_EPOCH) throw malformed('A frame has an epoch out of range')
  if ([hello, ack, report, flow, query, answer].filter(Boolean).length > 1) {
    throw malformed('A frame has more than one message')
  }
  if (!isAgreed) return { isAgreed, epoch, hello, ack }
  if (report) checkReport(report, memberCount)
  return {
    isAgreed,
    epoch,
    hello,
    ack,
    report,
    piece: flow && inflow.read(flow),
    query: query && { id: query.id, question: readQuestion(query) },
    answer: answer && readAnswer(answer, memberCount),
  }
}
