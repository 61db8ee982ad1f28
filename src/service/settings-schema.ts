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
    description: "A light peer relies on its trustees' fragments; a full peer solves statements itself",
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
    minimum: 1,
    maximum: 1_048_576,
    description: 'The statements held for each topic; by default 1,024 in light mode and 200,000 in full mode',
  },
  maxLinks: {
    type: 'integer',
    minimum: 1,
    maximum: 4096,
    default: 128,
    description: 'The authors to stay connected to',
  },
  maxFollowers: {
    type: 'integer',
    minimum: 1,
    maximum: 65_536,
    default: 256,
    description: 'The peers to keep up to date with one record; further ones are referred to those',
  },
  maxHeldMib: {
    type: 'integer',
    minimum: 1,
    maximum: 1_048_576,
    default: 1024,
    description: "The size of other peers' records to hold, in MiB; past it, the largest give way",
  },
} as const satisfies Record<Exclude<keyof ReputationInit, 'path' | 'database'>, Schema>
