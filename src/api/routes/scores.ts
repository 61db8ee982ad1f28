import { TrustmeshError } from '../../errors.js'
import { parseIds } from '../../formats/ids.js'
import type { ViewName, ViewOptions } from '../../net/reputation.js'
import { object, PRETRUST } from '../../node/schema.js'
import type { Result } from '../../rank/result.js'
import { route } from '../route.js'
import {
  BOOLEAN,
  COUNT,
  fields,
  listOf,
  MAX_LIST_BODY_BYTES,
  NUMBER,
  OFFSET,
  SUBJECT,
  TEXT,
  TOPIC,
  TOTAL,
} from './shapes.js'

const VIEW = {
  enum: ['personal', 'global'],
  description: 'personal by default, or global where pretrust is given',
} as const
const WEIGHTING = 'The weighting of the global view, instead of the configured one'

/** The query parameters that choose a view. */
export const VIEW_QUERY = {
  topic: TOPIC,
  view: VIEW,
  pretrust: { ...TEXT, description: `${WEIGHTING}: id or id=weight, separated by commas` },
} as const

export function toViewOptions({
  topic,
  view,
  pretrust,
}: {
  topic?: string
  view?: ViewName
  pretrust?: string
}): ViewOptions {
  return { topic, view, pretrust: pretrust === undefined ? undefined : parseIds(pretrust) }
}

const PAGE = { top: { ...COUNT, description: 'Return at most so many' }, offset: OFFSET } as const
const SCORE = { id: SUBJECT, score: NUMBER, distrust: NUMBER, standing: NUMBER }
const BOUND = {
  errorBound: { ...NUMBER, description: 'A true upper bound on the L1 distance between all scores and the exact ones' },
  converged: { ...BOOLEAN, description: 'Whether errorBound meets the tolerance' },
}
const RESULT = { scores: listOf(fields(SCORE)), ...BOUND }

export const scoreRoutes = {
  'GET /v1/score': route({
    summary: "One subject's score: all zeros for an unknown subject",
    query: object({ subject: SUBJECT, ...VIEW_QUERY }, ['subject']),
    reply: fields({ ...SCORE, ...BOUND }),
    handle: ({ node }, { query }) => node.score(query.subject, toViewOptions(query)),
  }),
  'GET /v1/scores': route({
    summary: "A view's scores, best first",
    query: object({ ...VIEW_QUERY, ...PAGE }),
    reply: fields({ ...RESULT, total: TOTAL }),
    handle: ({ node }, { query }) => node.scores({ ...toViewOptions(query), top: query.top, offset: query.offset }),
  }),
  'POST /v1/scores': route({
    summary: 'The scores of the given subjects in the order given, or with no subjects a view as above',
    body: object({
      subjects: { type: 'array', items: SUBJECT },
      topic: TOPIC,
      view: VIEW,
      pretrust: { ...PRETRUST, description: WEIGHTING },
      ...PAGE,
    }),
    maxBodyBytes: MAX_LIST_BODY_BYTES,
    reply: fields(RESULT, { total: TOTAL }),
    handle({ node }, { body: { subjects, ...options } }): Promise<Result & { total?: number }> {
      if (subjects === undefined) return node.scores(options)
      if (options.top !== undefined || options.offset !== undefined) {
        throw new TrustmeshError('INVALID_INPUT', 'Give either "subjects" or a page ("top" and "offset"), not both')
      }
      return node.scoreMany(subjects, options)
    },
  }),
}
