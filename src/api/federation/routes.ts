import { TrustmeshError } from '../../errors.js'
import type { Federation } from '../../federation/federation.js'
import { MEMBER_STATES } from '../../federation/status.js'
import { object } from '../../util/schema.js'
import { route, type Services } from '../route.js'
import { BOOLEAN, COUNT, fields, listOf, MAX_LIST_BODY_BYTES, NUMBER, SUBJECT, TEXT, TEXTS } from '../routes/shapes.js'

/** What the handlers of this folder work with. */
export interface MemberServices extends Services {
  /** Set only where the daemon is a member of a federation. */
  federation?: Federation
}

const AUTHOR = { ...SUBJECT, description: 'An id that belongs to this member' } as const
const RATING = { author: AUTHOR, subject: SUBJECT, value: NUMBER } as const
const IMPORT_ID = { ...TEXT, description: 'From the reply to the first part' } as const

export const STALE = { ...TEXTS, description: 'The members of the federation whose part is as they last gave it' }

const MEMBER = fields(
  {
    name: TEXT,
    id: TEXT,
    state: { enum: MEMBER_STATES },
    differences: TEXTS,
    subjects: COUNT,
    boundary: COUNT,
    rounds: COUNT,
  },
  { lastHeard: NUMBER, problem: TEXT },
)

export const FEDERATION_STATUS = fields({
  name: TEXT,
  topic: TEXT,
  algorithm: TEXT,
  tolerance: NUMBER,
  ratings: COUNT,
  misplaced: { ...COUNT, description: 'Ratings held here whose authors belong to another member. They do not count' },
  subjects: COUNT,
  errorBound: NUMBER,
  converged: { ...BOOLEAN, description: 'Whether all members are present and at rest, within the tolerance' },
  settled: { ...BOOLEAN, description: 'Whether nothing is left to do among the members that can be reached' },
  rounds: { ...COUNT, description: 'The most updates that this member has sent to one other since it started' },
  refused: COUNT,
  members: listOf(MEMBER),
  traffic: fields({
    messagesSent: COUNT,
    messagesReceived: COUNT,
    bytesSent: COUNT,
    bytesReceived: COUNT,
    strangers: COUNT,
  }),
})

/** Throws NOT_FOUND on a daemon that is no member. */
export function federationOf({ federation }: MemberServices): Federation {
  if (federation) return federation
  throw new TrustmeshError('NOT_FOUND', 'This daemon is not a member of a federation. Start it with --federation FILE')
}

export const federationRoutes = {
  'GET /v1/federation': route({
    summary: "The federation's members and progress",
    reply: FEDERATION_STATUS,
    handle: (services) => federationOf(services).status(),
  }),
  'GET /v1/federation/scores': route({
    summary: "The global scores of this member's own subjects. No other member is asked",
    reply: fields({
      scores: listOf(fields({ id: SUBJECT, score: NUMBER, distrust: NUMBER, standing: NUMBER })),
      errorBound: NUMBER,
      converged: BOOLEAN,
      total: COUNT,
      stale: STALE,
    }),
    handle: (services) => federationOf(services).call('share', undefined),
  }),
  'POST /v1/federation/rating': route({
    summary: "Store a rating by one of this member's authors, or with 0 remove it. The reply comes once it is on disk",
    body: object({ ...RATING, add: BOOLEAN }, ['author', 'subject', 'value']),
    reply: fields({ ...RATING, changed: BOOLEAN }),
    handle: (services, { body }) => federationOf(services).call('rate', body),
  }),
  'GET /v1/federation/ratings': route({
    summary: 'A page of the ratings that this member holds',
    query: object({
      author: { ...SUBJECT, description: "Only this author's" },
      member: { ...TEXT, description: 'Only those whose authors belong to this member' },
      cursor: { ...COUNT, description: 'The "next" of the page before' },
    }),
    reply: fields({ ratings: listOf(fields(RATING)) }, { next: COUNT }),
    handle: (services, { query }) => federationOf(services).call('ratings', { ...query }),
  }),
  'POST /v1/federation/import': route({
    summary: 'Store many ratings, in one part or several: all of them or none',
    body: object(
      {
        authors: TEXTS,
        subjects: TEXTS,
        values: { type: 'array', items: NUMBER },
        id: IMPORT_ID,
        more: { ...BOOLEAN, description: 'Another part follows. Nothing takes effect before the last' },
      },
      ['authors', 'subjects', 'values'],
    ),
    maxBodyBytes: MAX_LIST_BODY_BYTES,
    reply: fields({ id: TEXT, read: COUNT }, { changed: COUNT, repeats: COUNT }),
    handle: (services, { body }) => federationOf(services).import(body),
  }),
  'DELETE /v1/federation/import': route({
    summary: 'Give up an import whose last part has not been sent',
    query: object({ id: IMPORT_ID }, ['id']),
    reply: fields({ removed: BOOLEAN }),
    handle: async (services, { query }) => ({ removed: await federationOf(services).call('abandon', query.id) }),
  }),
  'DELETE /v1/federation/misplaced': route({
    summary: 'Remove the ratings whose authors belong to another member',
    reply: fields({ removed: COUNT }),
    handle: async (services) => ({ removed: await federationOf(services).call('prune', undefined) }),
  }),
}
