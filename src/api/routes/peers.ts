import { object } from '../../util/schema.js'
import { route, signalOf } from '../route.js'
import { BOOLEAN, fields, listOf, NUMBER, PAGING, pageOf, TEXT, TEXTS, TIME, TOPIC, TOTAL } from './shapes.js'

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
  'GET /v1/invitation': route({
    summary: "A signed line with this peer's id, addresses and hubs, with which others join it",
    reply: fields({ invitation: TEXT, addresses: TEXTS, warnings: TEXTS }),
    handle: ({ node }) => node.invite(),
  }),
  'POST /v1/join': route({
    summary: 'Connect to the peer that made an invitation, remember it, and take its hubs where none are set',
    body: object({ invitation: TEXT, trust: { ...NUMBER, description: 'A rating for that peer' }, topic: TOPIC }, [
      'invitation',
    ]),
    reply: fields(
      {
        peer: PEER,
        hubs: listOf(fields({ id: TEXT, weight: NUMBER })),
        tookHubs: BOOLEAN,
        hubsDiffer: { ...BOOLEAN, description: 'Whether the invitation names other hubs, which were passed over' },
      },
      { rating: fields({ subject: TEXT, value: NUMBER, time: TIME }) },
    ),
    handle: ({ node }, { body: { invitation, ...options }, reply }) =>
      node.join(invitation, { ...options, signal: signalOf(reply) }),
  }),
}
