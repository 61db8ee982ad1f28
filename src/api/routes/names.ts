import { object } from '../../util/schema.js'
import { route } from '../route.js'
import { fields, listOf, REMOVED, SUBJECT, TEXT } from './shapes.js'

const NAME = { ...TEXT, description: 'Any text of 1 to 256 bytes that is not a peer id' } as const
const NICKNAME = fields({ name: NAME, subject: SUBJECT })

export const nameRoutes = {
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
}
