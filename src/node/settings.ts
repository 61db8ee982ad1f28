import { FEDERATION_SETTING } from '../federation/settings.js'
import type { ReputationInit } from '../service/interface.js'
import { object, PRETRUST, type Schema, type Value } from '../util/schema.js'

export const DEFAULT_LISTEN = '/ip4/127.0.0.1/tcp/4777'
export const DEFAULT_API = '127.0.0.1:4778'
export const DEFAULT_MAX_CONNECTIONS = 300

const list = { type: 'array', items: { type: 'string' } } as const

// `satisfies` fails to compile when the service gains a setting that is missing here.
const SERVICE_SETTINGS = {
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

/** What `createNode` takes. */
export const NODE_SETTINGS = {
  listen: {
    ...list,
    default: [DEFAULT_LISTEN],
    description: 'Multiaddrs on which to accept peers; /p2p-circuit accepts them through a relay',
  },
  announce: { ...list, description: 'Multiaddrs to give to other peers instead, such as a public one behind NAT' },
  ...SERVICE_SETTINGS,
  dht: {
    type: 'boolean',
    default: true,
    description: 'Join the DHT, to find peers by id and the records of absent authors',
  },
  gossip: { type: 'boolean', default: true, description: "Pass on and act on hubs' announcements of new records" },
  relay: { type: 'boolean', default: false, description: 'Relay connections for peers that cannot be dialled' },
  ping: { type: 'boolean', default: true, description: 'Ping each peer now and then, to notice one that has vanished' },
  maxConnections: {
    type: 'integer',
    minimum: 1,
    default: DEFAULT_MAX_CONNECTIONS,
    description: 'The connections to hold at once; near the limit, those of strangers are closed',
  },
} as const

/** What the daemon takes. Its flags, its environment variables and config/schema.json all come from this. */
export const SETTINGS = {
  ...NODE_SETTINGS,
  federation: FEDERATION_SETTING,
  api: { type: 'string', default: DEFAULT_API, description: 'The HOST:PORT of the HTTP API' },
  apiHosts: { ...list, description: 'More host names by which the HTTP API may be called, such as that of a proxy' },
  logLevel: {
    enum: ['debug', 'info', 'warn', 'error', 'silent'],
    default: 'info',
    description: 'What to log to standard error: debug, info, warn, error or silent',
  },
} as const

export const CONFIG_SCHEMA = {
  $schema: 'http://json-schema.org/draft-07/schema#',
  title: 'trustmesh configuration',
  ...object({ $schema: { type: 'string', description: 'Lets an editor find this schema' }, ...SETTINGS }),
} as const

export type SettingName = keyof typeof SETTINGS
export type Settings = { [Name in SettingName]?: Value<(typeof SETTINGS)[Name]> }

export const SETTING_NAMES = Object.keys(SETTINGS) as SettingName[]

export function flagOf(name: SettingName): string {
  return `--${name.replace(/[A-Z]/g, '-$&').toLowerCase()}`
}

export function variableOf(name: SettingName): string {
  return `TRUSTMESH_${name.replace(/[A-Z]/g, '_$&').toUpperCase()}`
}
