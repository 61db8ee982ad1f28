import { object } from '../../util/schema.js'
import { route, signalOf } from '../route.js'
import { PIN } from './pins.js'
import { BOUND, FRESHNESS, KEY_CHANGE, toViewOptions, VIEW_QUERY } from './scores.js'
import { BOOLEAN, COUNT, fields, listOf, NUMBER, SUBJECT, TEXT, TEXTS } from './shapes.js'

const AMOUNTS = { trust: NUMBER, distrust: NUMBER }
const BREAKDOWN = fields({ contributions: listOf(fields({ id: SUBJECT, ...AMOUNTS })), unattributed: fields(AMOUNTS) })
const PATHS = listOf(fields({ ids: TEXTS, amount: NUMBER }))

const PARTS = listOf(fields({ id: SUBJECT, amount: NUMBER, say: NUMBER, indirect: BOOLEAN }))
const EVIDENCE = {
  ...fields({
    ...AMOUNTS,
    prior: NUMBER,
    banned: { ...BOOLEAN, description: 'The id that the view starts from rates the subject negatively' },
    start: NUMBER,
    unattributed: fields(AMOUNTS),
    vouchers: PARTS,
    complainers: PARTS,
    lostSay: listOf(fields({ id: SUBJECT, say: NUMBER, banned: BOOLEAN, ...AMOUNTS, complainers: TEXTS })),
  }),
  description: 'What the standing rests on. It is left out where the setting standing is shares',
} as const

export const explanationRoutes = {
  'GET /v1/explanation': route({
    summary: "The evidence behind a subject's standing, the contributions to its score, and the strongest paths to it",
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
      { pin: PIN, evidence: EVIDENCE, syncedAt: FRESHNESS.syncedAt, ...KEY_CHANGE },
    ),
    handle: ({ node }, { query, reply }) =>
      node.explain(query.subject, { ...toViewOptions(query), paths: query.paths, signal: signalOf(reply) }),
  }),
}
