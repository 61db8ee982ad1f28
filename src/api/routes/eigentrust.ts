import type { Schema } from '../../util/schema.js'
import type { Job } from '../eigentrust/job.js'
import { type Call, route, type Services, signalOf } from '../route.js'
import { BOOLEAN, COUNT, fields, listOf, NUMBER, TEXT } from './shapes.js'

/**
 * The largest body, about three million entries. Parsing cannot be interrupted, so a larger one would delay shutdown.
 */
const MAX_BODY_BYTES = 128 * 1024 * 1024

const INLINE = { scheme: { enum: ['inline'] }, size: COUNT } as const
const INLINE_MATRIX = fields({ ...INLINE, entries: listOf(fields({ i: COUNT, j: COUNT, v: NUMBER })) })
const MATRIX: Schema = { anyOf: [INLINE_MATRIX, fields({ scheme: { enum: ['stored'] }, id: TEXT })] }
const VECTOR_FIELDS = { ...INLINE, entries: listOf(fields({ i: COUNT, v: NUMBER })) }
const SCORES = fields({ ...VECTOR_FIELDS, errorBound: NUMBER })
const COMPUTE = fields(
  { localTrust: MATRIX },
  {
    preTrust: fields(VECTOR_FIELDS),
    initialTrust: fields(VECTOR_FIELDS),
    alpha: { ...NUMBER, minimum: 0, maximum: 1, default: 0.5 },
    epsilon: { ...NUMBER, exclusiveMinimum: 0, maximum: 1 },
    maxIterations: COUNT,
    minIterations: COUNT,
    checkFreq: COUNT,
    flatTail: COUNT,
    numLeaders: COUNT,
  },
)

type AnyCall = Call<unknown, unknown>

function idOf({ request }: AnyCall): string {
  return (request.params as { id: string }).id
}

function bodyOf({ request }: AnyCall): Uint8Array {
  return (request.body as Buffer | undefined) ?? new Uint8Array()
}

function run({ eigentrust }: Services, { reply }: AnyCall, job: Job): Promise<Buffer> {
  return eigentrust.run(job, signalOf(reply))
}

export const eigentrustRoutes = {
  'POST /basic/v1/compute': route({
    summary: 'go-eigentrust: compute scores',
    rawBody: COMPUTE,
    maxBodyBytes: MAX_BODY_BYTES,
    reply: SCORES,
    handle: (services, call) => run(services, call, { kind: 'compute', body: bodyOf(call), withStats: false }),
  }),
  'POST /basic/v1/compute-with-stats': route({
    summary: 'go-eigentrust: compute scores, with statistics on how the order settled',
    rawBody: COMPUTE,
    maxBodyBytes: MAX_BODY_BYTES,
    reply: fields({
      eigenTrust: SCORES,
      flatTailStats: fields({ length: COUNT, threshold: COUNT, deltaNorm: NUMBER, ranking: listOf(COUNT) }),
    }),
    handle: (services, call) => run(services, call, { kind: 'compute', body: bodyOf(call), withStats: true }),
  }),
  'PUT /basic/v1/local-trust/:id': route({
    summary: 'go-eigentrust: store a matrix',
    query: { type: 'object', properties: { merge: { ...BOOLEAN, description: 'Change only the entries given' } } },
    rawBody: MATRIX,
    maxBodyBytes: MAX_BODY_BYTES,
    statuses: [200, 201],
    async handle({ eigentrust }, call) {
      const created = await eigentrust.put(idOf(call), bodyOf(call), call.query.merge ?? false, signalOf(call.reply))
      call.reply.code(created ? 201 : 200)
    },
  }),
  'GET /basic/v1/local-trust/:id': route({
    summary: 'go-eigentrust: read a stored matrix',
    reply: INLINE_MATRIX,
    handle: (services, call) => run(services, call, { kind: 'print', id: idOf(call) }),
  }),
  'HEAD /basic/v1/local-trust/:id': route({
    summary: 'go-eigentrust: whether a matrix is stored',
    statuses: [204],
    async handle({ eigentrust }, call) {
      await eigentrust.require(idOf(call))
      call.reply.code(204)
    },
  }),
  'DELETE /basic/v1/local-trust/:id': route({
    summary: 'go-eigentrust: remove a stored matrix',
    statuses: [204],
    async handle({ eigentrust }, call) {
      await eigentrust.delete(idOf(call))
      call.reply.code(204)
    },
  }),
  'GET /basic/v1/status': route({
    summary: 'go-eigentrust: whether the server is up',
    reply: fields({ message: TEXT }),
    handle: () => ({ message: 'OK' }),
  }),
}
