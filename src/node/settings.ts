import { FEDERATION_SETTING } from '../federation/settings.js'
import { SERVICE_SETTINGS } from '../service/settings-schema.js'
import { object, type Value } from '../util/schema.js'

export const DEFAULT_LISTEN = '/ip4/127.0.0.1/tcp/4777'
export const DEFAULT_API = '127.0.0.1:4778'
export const DEFAULT_MAX_CONNECTIONS = 300

const list = { type: 'array', items: { type: 'string' } } as const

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
  gossip: { type: 'boolean', default: true, description: 'Has no effect: news travels over the links' },
  relay: { type: 'boolean', default: false, description: 'Relay connections for peers that cannot be dialled' },
  mdns: { type: 'boolean', default: false, description: 'Find peers on the local network, and be found by them' },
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
