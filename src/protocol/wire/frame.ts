import { type Codec, reader } from 'protons-runtime'
import { MAX_SUBJECT_BYTES } from '../../graph/subject.js'
import type { Query } from '../../records/generated/records.js'
import { MAX_SUBJECTS, RecordError } from '../../records/record.js'

export const MAX_FRAME_BYTES = 8 * 1024 * 1024
/** The names that one direction of a stream may have defined at a time. */
export const MAX_NAMES = 2 * MAX_SUBJECTS
/** These two are the limits in the .proto. */
export const MAX_NAMES_PER_FRAME = 4096
export const MAX_MESSAGES_PER_FRAME = 1024
/** A frame is closed once it is about this large, so that the receiver's other work gets a turn. */
export const TARGET_FRAME_BYTES = 32 * 1024
/** Nested ones included. Two bytes can make an object of 200, so a frame's length alone does not bound its cost. */
export const MAX_FIELDS_PER_FRAME = 65_536
/** A float64 for each of the hubs that a query may name. */
const MAX_WEIGHTS_BYTES = 8 * 256

/** Decodes a frame's protobuf at a bounded cost. */
export function readFrame<Frame>(codec: Codec<Frame>, bytes: Uint8Array): Frame {
  const source = reader(bytes)
  const [uint32, string] = [source.uint32.bind(source), source.string.bind(source)]
  // Each field reads its tag in this way, and at most one more number.
  let readsLeft = 2 * MAX_FIELDS_PER_FRAME
  source.uint32 = () => {
    if (--readsLeft < 0) throw new RecordError('oversized', `A frame has more than ${MAX_FIELDS_PER_FRAME} fields`)
    return uint32()
  }
  // Every text in a frame is a subject, a topic or a peer id.
  source.string = () => {
    const { pos } = source
    if (uint32() > MAX_SUBJECT_BYTES)
      throw new RecordError('oversized', `A name has more than ${MAX_SUBJECT_BYTES} bytes`)
    source.pos = pos
    return string()
  }
  return codec.decode(source)
}

/** A query may wait for its answer, and the copy lets go of the frame. */
export function withOwnBytes(query: Query): Query {
  const { proof } = query
  if (proof === undefined) return query
  if (proof.weights.length > MAX_WEIGHTS_BYTES) throw new RecordError('oversized', 'A query has too many weights')
  return { ...query, proof: { ...proof, weights: new Uint8Array(proof.weights) } }
}
