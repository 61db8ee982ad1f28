import { PRETRUST, type Schema } from '../util/schema.js'
import type { ReputationInit } from './interface.js'

const list = { type: 'array', items: { type: 'string' } } as const

/** The rules and defaults of the service's settings. `satisfies` fails to compile where one is missing. */
export const SERVICE_SETTINGS = {
  bootstrap: { ...list, description: 'Multiaddrs of peers to connect to on starting' },
  pretrust: { ...PRETRUST, description: 'The hubs, from whose standpoint the global view ranks' },
  mode: {
    enum: ['light', 'full'],
    default: 'light',
    description:
      'The budget: a light peer holds up to 100,000 statements and 64 MiB, a full one 1,048,576 and 1,024 MiB',
  },
  private: { type: 'boolean', default: false, description: 'Publish fragments, but no list of ratings' },
  topics: { ...list, description: 'Topics to follow from the start; others are followed once rated or queried' },
  damping: {
    type: 'number',
    exclusiveMinimum: 0,
    maximum: 0.99,
    default: 0.85,
    description: 'The share of trust that is passed on; all peers of a network should agree on it',
  },
  mu: {
    type: 'number',
    minimum: 0,
    default: 0,
    description: 'Above 0, an author of few ratings passes on less trust (the two-stage model)',
  },
  tolerance: { type: 'number', minimum: 1e-10, maximum: 1, default: 1e-4, description: 'The error bound to settle at' },
  prior: {
    type: 'number',
    minimum: 0,
    description: 'The prior of standing; by default it follows the size of the view',
  },
  standing: {
    type: 'string',
    enum: ['weighted', 'shares'],
    default: 'weighted',
    description: 'How standing is found; shares goes by score and distrust alone',
  },
  fadeDays: {
    type: 'number',
    exclusiveMinimum: 0,
    description: "Halve a rating's part in standing for each such span by which it is older than the view's newest",
  },
  halfLifeDays: {
    type: 'number',
    exclusiveMinimum: 0,
    description: "Halve a rating's weight for each such span by which it is older than this peer's newest",
  },
  maxEntries: {
    type: 'integer',
    minimum: 1,
    maximum: 262_144,
    default: 8192,
    description: "The entries that this peer's fragment keeps",
  },
  maxStatements: {
    type: 'integer',
    minimum: 0,
    maximum: 1_048_576,
    description: "The statements held for each topic, in place of the mode's; with 0 the peer goes by fragments alone",
  },
  maxLinks: {
    type: 'integer',
    minimum: 1,
    maximum: 4096,
    default: 16,
    description: 'The most links that this peer opens of its own choosing',
  },
  maxFollowers: {
    type: 'integer',
    minimum: 1,
    maximum: 65_536,
    default: 256,
    description: 'Has no effect: a change costs a peer one mention for each link',
  },
  maxHeldMib: {
    type: 'integer',
    minimum: 1,
    maximum: 1_048_576,
    description: "The size of other peers' records to hold, in MiB, in place of the mode's",
  },
  ratingLifetimeDays: {
    type: 'number',
    minimum: 1,
    maximum: 730,
    default: 730,
    description: "How long this peer's ratings count after it last signed them",
  },
  ratingDates: { type: 'boolean', default: true, description: 'Publish the day of each rating' },
} as const satisfies Record<Exclude<keyof ReputationInit, 'path' | 'database' | 'oldKeys'>, Schema>
