import { object } from '../../util/schema.js'
import { route } from '../route.js'
import {
  BOOLEAN,
  COUNT,
  fields,
  listOf,
  MAX_LIST_BODY_BYTES,
  NUMBER,
  PAGING,
  pageOf,
  SUBJECT,
  TIME,
  TOPIC,
  TOTAL,
} from './shapes.js'

const VALUE = { ...NUMBER, description: 'Positive is trust, negative is distrust, and 0 removes the rating' } as const
const ADD = { ...BOOLEAN, description: 'Add to the present rating instead of replacing it' } as const
const RATING = { subject: SUBJECT, value: VALUE, time: TIME } as const

export const ratingRoutes = {
  'GET /v1/ratings': route({
    summary: "This peer's own ratings, by subject",
    query: object({ topic: TOPIC, ...PAGING }),
    reply: fields({ ratings: listOf(fields(RATING)), total: TOTAL }),
    async handle({ node }, { query }) {
      const ratings = await node.ratings({ topic: query.topic })
      return { ratings: pageOf(ratings, query), total: ratings.length }
    },
  }),
  'POST /v1/ratings': route({
    summary: 'Store many ratings: all of them or none',
    body: object({ ratings: { type: 'array', items: object(RATING, ['subject', 'value']) }, topic: TOPIC, add: ADD }, [
      'ratings',
    ]),
    maxBodyBytes: MAX_LIST_BODY_BYTES,
    reply: fields({ changed: COUNT }),
    handle: async ({ node }, { body: { ratings, ...options } }) => ({ changed: await node.rateMany(ratings, options) }),
  }),
  'POST /v1/rating': route({
    summary: 'Rate a subject. The reply comes once the rating is on disk',
    body: object({ subject: SUBJECT, value: VALUE, topic: TOPIC, add: ADD }, ['subject', 'value']),
    reply: fields(RATING),
    handle: ({ node }, { body: { subject, value, ...options } }) => node.rate(subject, value, options),
  }),
  'DELETE /v1/rating': route({
    summary: 'Remove a rating',
    query: object({ subject: SUBJECT, topic: TOPIC }, ['subject']),
    reply: fields({ removed: { ...BOOLEAN, description: 'Whether there was one' } }),
    handle: async ({ node }, { query }) => ({ removed: await node.unrate(query.subject, { topic: query.topic }) }),
  }),
}
