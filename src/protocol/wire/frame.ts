import { reader } from 'protons-runtime'
import { MAX_SUBJECT_BYTES } from '../../graph/subject.js'
import { Frame } from '../../records/generated/records.js'
import { RecordError } from '../../records/record.js'

/** Nested ones included. Two bytes can make an object of 200, so a frame's length alone does not bound its cost. */
export const MAX_FIELDS_PER_FRAME = 65_536
/** A float64 for each of the hubs that a query may name. */
const MAX_WEIGHTS_BYTES = 8 * 256

/** Decodes a frame's protobuf at a bounded cost. */
export function readFrame(bytes: Uint8Array): Frame {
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
  const frame = Frame.codec().decode(source)
  for (const { proof } of frame.queries) {
    if (proof === undefined) continue
    if (proof.weights.length > MAX_WEIGHTS_BYTES) throw new RecordError('oversized', 'A query has too many weights')
    // A query may wait for its answer, and the copy lets go of the frame.
    proof.weights = new Uint8Array(proof.weights)
  }
  return frame
}
