import { object, PRETRUST } from '../../util/schema.js'
import { route, signalOf } from '../route.js'
import { BOUND, toViewOptions, VIEW_QUERY } from './scores.js'
import { BOOLEAN, COUNT, fields, listOf, NUMBER, SUBJECT, TEXT, TEXTS, TIME, TOPIC } from './shapes.js'

const PIN_VALUE = { ...NUMBER, description: 'A raw value from -1 to 1, or for a cap from 0 to 1' } as const
const CAP = { ...BOOLEAN, description: 'The value is only an upper limit' } as const
const PIN = fields({ subject: SUBJECT, value: PIN_VALUE, cap: CAP, time: TIME })
const NAME = { ...TEXT, description: 'Any text of 1 to 256 bytes that is not a peer id' } as const
const NICKNAME = fields({ name: NAME, subject: SUBJECT })
const REMOVED = fields({ removed: { ...BOOLEAN, description: 'Whether there was one' } })

const AMOUNTS = { trust: NUMBER, distrust: NUMBER }
const BREAKDOWN = fields({ contributions: listOf(fields({ id: SUBJECT, ...AMOUNTS })), unattributed: fields(AMOUNTS) })
const PATHS = listOf(fields({ ids: TEXTS, amount: NUMBER }))

const HUBS = { ...PRETRUST, description: "By default the daemon's hubs, or failing that the daemon itself" } as const
const PROOF_RESULT = fields(
  {
    subject: SUBJECT,
    atLeast: { ...NUMBER, description: "A lower bound on the subject's score from the hubs" },
    topic: TEXT,
    statements: COUNT,
    hubs: listOf(fields({ id: SUBJECT, weight: NUMBER })),
    proof: { type: 'object', description: 'The proof file' },
  },
  { expiresAt: { description: 'When the first statement expires, in milliseconds since 1970; null with none' } },
)

export const insightRoutes = {
  'GET /v1/explanation': route({
    summary: "Contributions that add up to a subject's score, and the strongest paths to it",
    query: object({ subject: SUBJECT, ...VIEW_QUERY, paths: { ...COUNT, description: '5 by default' } }, ['subject']),
    reply: fields(
      {
        subject: SUBJECT,
        view: TEXT,
        score: NUMBER,
        distrust: NUMBER,
        standing: NUMBER,
        ...BOUND,
        through: { ...BREAKDOWN, description: 'By the trustee or hub that it came through' },
        raters: { ...BREAKDOWN, description: 'By who rated the subject' },
        paths: fields({ trust: PATHS, distrust: PATHS }),
      },
      { pin: PIN },
    ),
    handle: ({ node }, { query, reply }) =>
      node.explain(query.subject, { ...toViewOptions(query), paths: query.paths, signal: signalOf(reply) }),
  }),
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
  'GET /v1/names': route({
    summary: 'The private nicknames, by name. Other routes take subjects only',
    reply: fields({ names: listOf(NICKNAME) }),
    handle: async ({ node }) => ({ names: await node.nicknames() }),
  }),
  'POST /v1/name': route({
    summary: 'Give a subject a private nickname',
    body: object({ subject: SUBJECT, name: NAME }, ['subject', 'name']),
    reply: NICKNAME,
    handle: ({ node }, { body }) => node.setNickname(body.subject, body.name),
  }),
  'DELETE /v1/name': route({
    summary: "Remove a subject's nickname",
    query: object({ subject: SUBJECT }, ['subject']),
    reply: REMOVED,
    handle: async ({ node }, { query }) => ({ removed: await node.removeNickname(query.subject) }),
  }),
  'POST /v1/proof': route({
    summary: "Gather signed statements that show a lower bound on a subject's score",
    body: object(
      { subject: SUBJECT, topic: TOPIC, pretrust: HUBS, maxStatements: { ...COUNT, description: '64 by default' } },
      ['subject'],
    ),
    reply: PROOF_RESULT,
    handle: ({ node }, { body: { subject, ...options }, reply }) =>
      node.prove(subject, { ...options, signal: signalOf(reply) }),
  }),
  'POST /v1/peer-proof': route({
    summary: 'Ask a connected peer for a proof of its own score, and verify it',
    body: object({ peer: TEXT, topic: TOPIC, pretrust: HUBS }, ['peer']),
    reply: PROOF_RESULT,
    handle: ({ node }, { body: { peer, ...options } }) => node.requestProof(peer, options),
  }),
}
