import { object } from '../../util/schema.js'
import { route } from '../route.js'
import { BOOLEAN, fields, listOf, NUMBER, REMOVED, SUBJECT, TIME, TOPIC } from './shapes.js'

const PIN_VALUE = { ...NUMBER, description: 'A raw value from -1 to 1, or for a cap from 0 to 1' } as const
const CAP = { ...BOOLEAN, description: 'The value is only an upper limit' } as const
export const PIN = fields({ subject: SUBJECT, value: PIN_VALUE, cap: CAP, time: TIME })

export const pinRoutes = {
  'GET /v1/pins': route({
    summary: "The local view's pins and caps, by subject",
    query: object({ topic: TOPIC }),
    reply: fields({ pins: listOf(PIN) }),
    handle: async ({ node }, { query }) => ({ pins: await node.pins(query) }),
  }),
  'POST /v1/pin': route({
    summary: "Fix or cap a subject's value in the local view. The reply comes once that is on disk",
    body: object({ subject: SUBJECT, value: PIN_VALUE, cap: CAP, topic: TOPIC }, ['subject', 'value']),
    reply: PIN,
    handle: ({ node }, { body: { subject, value, ...options } }) => node.pin(subject, value, options),
  }),
  'DELETE /v1/pin': route({
    summary: 'Remove a pin or a cap',
    query: object({ subject: SUBJECT, topic: TOPIC }, ['subject']),
    reply: REMOVED,
    handle: async ({ node }, { query }) => ({ removed: await node.unpin(query.subject, { topic: query.topic }) }),
  }),
}
