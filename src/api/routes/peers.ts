import { object } from '../../util/schema.js'
import { route, signalOf } from '../route.js'
import { BOOLEAN, fields, listOf, PAGING, pageOf, TEXT, TEXTS, TIME, TOTAL } from './shapes.js'

const PEER = fields({ id: TEXT, addresses: TEXTS, connected: BOOLEAN, lastSeen: TIME })

export const peerRoutes = {
  'GET /v1/peers': route({
    summary: 'The connected and the remembered peers',
    query: object(PAGING),
    reply: fields({ peers: listOf(PEER), total: TOTAL }),
    handle({ node }, { query }) {
      const peers = node.peers()
      return { peers: pageOf(peers, query), total: peers.length }
    },
  }),
  'POST /v1/peers': route({
    summary: 'Connect to a peer and remember it',
    body: object({ address: { ...TEXT, description: 'A multiaddr' } }, ['address']),
    reply: PEER,
    handle: ({ node }, { body, reply }) => node.connect(body.address, { signal: signalOf(reply) }),
  }),
}
