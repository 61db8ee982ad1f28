import { object, PRETRUST } from '../../util/schema.js'
import { route, signalOf } from '../route.js'
import { COUNT, fields, listOf, NUMBER, SUBJECT, TEXT, TOPIC } from './shapes.js'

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

export const proofRoutes = {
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
