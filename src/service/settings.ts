import type { Multiaddr } from '@multiformats/multiaddr'
import { expandHome } from '#platform/store/open'
import { quote, TrustmeshError } from '../errors.js'
import { toPretrustWeights } from '../graph/rating.js'
import { DEFAULT_TOPIC, toTopic } from '../graph/subject.js'
import { toMultiaddr } from '../net/addresses.js'
import type { OldSigner } from '../protocol/events.js'
import { BUDGETS, DEFAULT_TIMING, MAX_TOPICS, type ProtocolSettings } from '../protocol/settings.js'
import { respellHubs } from '../records/peer-spelling.js'
import { MAX_ENDS } from '../records/record.js'
import type { Database } from '../store/database.js'
import { object, withDefaults } from '../util/schema.js'
import { findFault } from '../util/validate.js'
import type { ReputationInit } from './interface.js'
import { toOldSigners } from './keys/old-keys.js'
import { SERVICE_SETTINGS } from './settings-schema.js'

export interface ServiceSettings extends ProtocolSettings {
  readonly pretrust: ReadonlyMap<string, number>
  readonly bootstrap: readonly Multiaddr[]
  readonly topics: readonly string[]
  readonly mode: 'light' | 'full'
  readonly ratingDates: boolean
  readonly oldKeys: readonly OldSigner[]
  readonly prior?: number
  readonly halfLifeDays?: number
}

function refuse(name: string, rule: string, value: unknown): never {
  throw new TrustmeshError('INVALID_CONFIG', `The setting ${name} must be ${rule}, not ${quote(value)}`)
}

/** The settings that are left open here have checks of their own below. */
const INIT_SCHEMA = object({
  ...SERVICE_SETTINGS,
  path: {},
  database: {},
  pretrust: {},
  bootstrap: { type: 'array' },
  oldKeys: { type: 'array' },
})
const MAX_BOOTSTRAP_PEERS = 1024

/** Checks where the store is to be. */
export function toPlace({ path, database }: ReputationInit = {}): string | Database {
  if (database === undefined) {
    return typeof path === 'string' && path !== '' ? expandHome(path) : refuse('path', 'a folder for the store', path)
  }
  if (path !== undefined) throw new TrustmeshError('INVALID_CONFIG', 'Give the setting path or database, not both')
  const methods = ['open', 'get', 'batch', 'keys', 'iterator'] as const
  const isLevel = methods.every((name) => typeof database?.[name] === 'function')
  return isLevel ? (database as Database) : refuse('database', 'an abstract-level database', database)
}

/** Checks the settings and fills in the defaults. */
export function toSettings(id: string, init: ReputationInit): ServiceSettings {
  const fault = findFault(INIT_SCHEMA, init, 'option')
  if (fault) throw new TrustmeshError('INVALID_CONFIG', fault)
  const { path, database, bootstrap = [], topics = [], oldKeys = [], ...given } = init
  const pretrust = toPretrustWeights(respellHubs(init.pretrust ?? []))
  if (pretrust.size > MAX_ENDS) refuse('pretrust', `at most ${MAX_ENDS} hubs`, pretrust.size)
  if (bootstrap.length > MAX_BOOTSTRAP_PEERS)
    refuse('bootstrap', `at most ${MAX_BOOTSTRAP_PEERS} addresses`, bootstrap.length)
  if (topics.length >= MAX_TOPICS) refuse('topics', `at most ${MAX_TOPICS - 1} topics`, topics.length)
  if (init.standing === 'shares' && init.fadeDays !== undefined) refuse('standing', 'weighted under a fade', 'shares')
  const settings = withDefaults(SERVICE_SETTINGS, given)
  return {
    ...settings,
    id,
    pretrust,
    hubs: [...pretrust.keys()],
    bootstrap: bootstrap.map(toMultiaddr),
    topics: [DEFAULT_TOPIC, ...topics.map((topic) => toTopic(topic))],
    maxStatements: settings.maxStatements ?? BUDGETS[settings.mode].maxStatements,
    maxHeldMib: settings.maxHeldMib ?? BUDGETS[settings.mode].maxHeldMib,
    oldKeys: toOldSigners(id, oldKeys),
    timing: DEFAULT_TIMING,
  }
}
