import { object } from '../../util/schema.js'
import { route, signalOf } from '../route.js'
import { toViewOptions, VIEW_QUERY } from './scores.js'
import { BOOLEAN, COUNT, fields, listOf, NUMBER, SUBJECT, TEXTS } from './shapes.js'

export const graphRoutes = {
  'GET /v1/graph': route({
    summary: 'This peer, the subjects with most score and distrust, and the ratings among them',
    query: object({
      ...VIEW_QUERY,
      top: { ...COUNT, description: 'How many subjects besides this peer: 100 by default, and at most 500' },
      fetch: { ...BOOLEAN, description: 'First ask the network for the statements that are not held' },
    }),
    reply: fields({
      nodes: listOf(fields({ id: SUBJECT, score: NUMBER, distrust: NUMBER, standing: NUMBER })),
      edges: listOf(
        fields({
          from: SUBJECT,
          to: SUBJECT,
          value: NUMBER,
          share: { ...NUMBER, description: "Its part of all the author's ratings of the same sign" },
        }),
      ),
      missing: { ...TEXTS, description: 'The peers whose statement is not held' },
    }),
    handle: ({ node }, { query: { top, fetch, ...view }, reply }) =>
      node.graph({ ...toViewOptions(view), top, fetch, signal: signalOf(reply) }),
  }),
}
