import { TrustmeshError } from '../../errors.js'
import { parseIds } from '../../formats/ids.js'
import { BOUNDARIES } from '../../rank/local-view/options.js'
import type { Result } from '../../rank/result.js'
import type { ViewOptions } from '../../service/options.js'
import type { Freshness } from '../../service/results.js'
import { object, PRETRUST } from '../../util/schema.js'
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
  SYNCED_AT,
  TEXT,
  TEXTS,
  TOPIC,
  TOTAL,
} from './shapes.js'

const VIEW = {
  enum: ['personal', 'global', 'local'],
  description: 'personal by default, global where pretrust is given, or local where one of its options is',
} as const
const WEIGHTING = 'The weighting of the global view, instead of the configured one'
const LOCAL = {
  radius: { ...COUNT, description: 'Local view: how many positive hops its interior reaches, 2 by default' },
  boundary: {
    enum: BOUNDARIES,
    description: 'Local view: whose opinion holds outside the interior, friends by default',
  },
  boundaryTopic: { ...TEXT, description: "Local view: take the boundary from this other topic's local view" },
  pinRadius: { ...COUNT, description: 'Local view: how far from a pin its dependants are followed, 64 by default' },
} as const

/** The query parameters that choose a view. */
export const VIEW_QUERY = {
  topic: TOPIC,
  view: VIEW,
  ...LOCAL,
  pretrust: { ...TEXT, description: `${WEIGHTING}: id or id=weight, separated by commas` },
} as const

export function toViewOptions(query: Omit<ViewOptions, 'pretrust'> & { pretrust?: string }): ViewOptions {
  // Spreading a parsed query costs more than looking up a score does.
  const { topic, view, radius, boundary, boundaryTopic, pinRadius } = query
  const pretrust = query.pretrust === undefined ? undefined : parseIds(query.pretrust)
  return { topic, view, radius, boundary, boundaryTopic, pinRadius, pretrust }
}

const PAGE = { top: { ...COUNT, description: 'Return at most so many' }, offset: OFFSET } as const
const SCORE = { id: SUBJECT, score: NUMBER, distrust: NUMBER, standing: NUMBER }
export const BOUND = {
  errorBound: { ...NUMBER, description: 'A true upper bound on the L1 distance between all scores and the exact ones' },
  converged: { ...BOOLEAN, description: 'Whether errorBound meets the tolerance, and nothing newer is known of' },
}
/** A federation's answers have neither. */
export const FRESHNESS = {
  syncedAt: SYNCED_AT,
  askedHubs: { ...TEXTS, description: 'With ask: the hubs that answered' },
} as const
const ASK = { ...BOOLEAN, description: 'Ask the hubs for the global scores, which shows them the subjects' } as const
export const KEY_CHANGE = {
  movedTo: { ...TEXT, description: 'The id that this one has moved to' },
  retired: { ...BOOLEAN, description: 'Its key is retired' },
  movedFrom: { ...TEXTS, description: 'Its earlier ids, the latest first' },
} as const
const RESULT = { scores: listOf(fields(SCORE, KEY_CHANGE)), ...BOUND }
const INTERIOR = { ...TEXTS, description: 'Local view: the subjects whose values were solved for' }

export const scoreRoutes = {
  'GET /v1/score': route({
    summary: "One subject's score: all zeros for an unknown subject",
    query: object({ subject: SUBJECT, ...VIEW_QUERY, ask: ASK }, ['subject']),
    reply: fields({ ...SCORE, ...BOUND }, { ...FRESHNESS, ...KEY_CHANGE }),
    handle: ({ scorer }, { query }) =>
      scorer.score(query.subject, query.ask ? { ...toViewOptions(query), ask: true } : toViewOptions(query)),
  }),
  'GET /v1/scores': route({
    summary: "A view's scores, best first",
    query: object({ ...VIEW_QUERY, ...PAGE }),
    reply: fields({ ...RESULT, total: TOTAL }, { interior: INTERIOR, ...FRESHNESS }),
    handle: ({ scorer }, { query }) => scorer.scores({ ...toViewOptions(query), top: query.top, offset: query.offset }),
  }),
  'POST /v1/scores': route({
    summary: 'The scores of the given subjects in the order given, or with no subjects a view as above',
    body: object({
      subjects: { type: 'array', items: SUBJECT },
      topic: TOPIC,
      view: VIEW,
      ...LOCAL,
      pretrust: { ...PRETRUST, description: WEIGHTING },
      ...PAGE,
      ask: ASK,
    }),
    maxBodyBytes: MAX_LIST_BODY_BYTES,
    reply: fields(RESULT, { total: TOTAL, interior: INTERIOR, ...FRESHNESS }),
    handle({ scorer }, { body: { subjects, ...options } }): Promise<Result & Freshness & { total?: number }> {
      if (subjects === undefined && options.ask) throw new TrustmeshError('INVALID_INPUT', '"ask" needs "subjects"')
      if (subjects === undefined) return scorer.scores(options)
      if (options.top !== undefined || options.offset !== undefined) {
        throw new TrustmeshError('INVALID_INPUT', 'Give either "subjects" or a page ("top" and "offset"), not both')
      }
      return scorer.scoreMany(subjects, options)
    },
  }),
}
