import { toTopic } from '../../graph/subject.js'
import { VERSION } from '../../node/version.js'
import { object } from '../../util/schema.js'
import { route } from '../route.js'
import { BOOLEAN, COUNT, fields, listOf, NUMBER, SYNCED_AT, TEXT, TEXTS } from './shapes.js'

const ONE_TOPIC = object({ topic: { ...TEXT, description: 'Only this topic, instead of all that are followed' } })

const VIEW_STATUS = fields({
  subjects: COUNT,
  errorBound: NUMBER,
  converged: BOOLEAN,
  syncedAt: SYNCED_AT,
  gaps: listOf(fields({ reason: TEXT, error: NUMBER, message: TEXT }, { peer: TEXT, cause: TEXT, count: COUNT })),
})

const STATUS = fields({
  id: TEXT,
  addresses: TEXTS,
  version: TEXT,
  mode: { enum: ['light', 'full'] },
  private: BOOLEAN,
  damping: NUMBER,
  tolerance: NUMBER,
  hubs: listOf(fields({ id: TEXT, weight: NUMBER })),
  connectedPeers: COUNT,
  settled: { ...BOOLEAN, description: 'Whether nothing is waiting to be dialled, fetched, solved or published' },
  topics: listOf(
    fields({
      topic: TEXT,
      ratings: COUNT,
      statements: COUNT,
      fragments: COUNT,
      personal: VIEW_STATUS,
      global: VIEW_STATUS,
    }),
  ),
  traffic: fields({
    messagesSent: COUNT,
    messagesReceived: COUNT,
    bytesSent: COUNT,
    bytesReceived: COUNT,
    recordsSent: COUNT,
    recordsReceived: COUNT,
  }),
  dropped: { type: 'object', additionalProperties: COUNT, description: 'Refused records, by reason' },
  refusals: listOf(fields({ peer: TEXT, reason: TEXT, count: COUNT, message: TEXT, time: NUMBER }, { cause: TEXT })),
  warnings: TEXTS,
  notices: TEXTS,
})

export const statusRoutes = {
  'GET /v1/id': route({
    summary: "This peer's id and addresses",
    reply: fields({ id: TEXT, addresses: TEXTS }),
    handle: ({ node }) => ({ id: node.id, addresses: node.addresses }),
  }),
  'GET /v1/status': route({
    summary: 'The state of the node, and why each view is incomplete',
    query: ONE_TOPIC,
    reply: STATUS,
    handle: async ({ node }, { query }) => ({
      ...(await node.status({ topic: query.topic })),
      version: VERSION,
    }),
  }),
  'GET /v1/events': route({
    summary: 'Server-sent events for changes to scores, ratings and peers',
    query: ONE_TOPIC,
    replyType: 'text/event-stream',
    handle: ({ events }, { query, reply }) =>
      events.open(reply, query.topic === undefined ? undefined : toTopic(query.topic)),
  }),
}
