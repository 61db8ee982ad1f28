import type { Multiaddr } from '@multiformats/multiaddr'
import { checkOptionNames, quote, TrustmeshError } from '../errors.js'
import { toPretrustWeights } from '../graph/rating.js'
import { DEFAULT_TOPIC, toTopic } from '../graph/subject.js'
import { toMultiaddr } from '../net/addresses.js'
import { DEFAULT_TIMING, MAX_SUBSCRIPTIONS_PER_PEER, MAX_TOPICS, type ProtocolSettings } from '../protocol/settings.js'
import { DEFAULT_DAMPING } from '../rank/result.js'
import { MAX_ENDS, MAX_SUBJECTS } from '../records/record.js'
import type { Database } from '../store/database.js'
import type { ReputationInit } from './interface.js'

export interface ServiceSettings extends ProtocolSettings {
  readonly pretrust: ReadonlyMap<string, number>
  readonly bootstrap: readonly Multiaddr[]
  readonly topics: readonly string[]
  readonly prior: number | undefined
  readonly halfLifeDays: number | undefined
}

function refuse(name: string, rule: string, value: unknown): never {
  throw new TrustmeshError('INVALID_CONFIG', `The setting ${name} must be ${rule}, not ${quote(value)}`)
}

type NumberSetting = {
  [Name in keyof ReputationInit]-?: number extends ReputationInit[Name] ? Name : never
}[keyof ReputationInit]

const KNOWN: Record<keyof ReputationInit, true> = {
  path: true,
  database: true,
  pretrust: true,
  bootstrap: true,
  mode: true,
  private: true,
  topics: true,
  damping: true,
  mu: true,
  tolerance: true,
  prior: true,
  halfLifeDays: true,
  maxEntries: true,
  maxStatements: true,
  maxLinks: true,
  maxFollowers: true,
  maxHeldMib: true,
}

/** Checks where the store is to be. */
export function toPlace({ path, database }: ReputationInit = {}): string | Database {
  if (database === undefined) {
    return typeof path === 'string' && path !== '' ? path : refuse('path', 'a folder for the store', path)
  }
  if (path !== undefined) throw new TrustmeshError('INVALID_CONFIG', 'Give the setting path or database, not both')
  const methods = ['open', 'get', 'batch', 'keys', 'iterator'] as const
  const isLevel = methods.every((name) => typeof database?.[name] === 'function')
  return isLevel ? (database as Database) : refuse('database', 'an abstract-level database', database)
}

/** Checks the settings and fills in the defaults. */
export function toSettings(id: string, init: ReputationInit): ServiceSettings {
  checkOptionNames<ReputationInit>(init, KNOWN, 'INVALID_CONFIG')
  const number = (name: NumberSetting, rule: string, holds: (value: number) => boolean): number | undefined => {
    const value = init[name]
    if (value !== undefined && !(Number.isFinite(value) && holds(value))) refuse(name, rule, value)
    return value
  }
  const count = (name: NumberSetting, most: number): number | undefined =>
    number(name, `a whole number from 1 to ${most}`, (value) => Number.isInteger(value) && value >= 1 && value <= most)
  const list = (name: 'bootstrap' | 'topics', most: number): readonly string[] => {
    const value = init[name] ?? []
    return Array.isArray(value) && value.length <= most ? value : refuse(name, `a list of at most ${most}`, value)
  }
  const { mode = 'light', private: isPrivate = false } = init
  if (mode !== 'light' && mode !== 'full') refuse('mode', 'light or full', mode)
  if (typeof isPrivate !== 'boolean') refuse('private', 'true or false', isPrivate)
  const pretrust = toPretrustWeights(init.pretrust ?? [])
  if (pretrust.size > MAX_ENDS) refuse('pretrust', `at most ${MAX_ENDS} hubs`, pretrust.size)
  return {
    id,
    mode,
    private: isPrivate,
    pretrust,
    hubs: [...pretrust.keys()],
    bootstrap: list('bootstrap', 1024).map(toMultiaddr),
    topics: [DEFAULT_TOPIC, ...list('topics', MAX_TOPICS - 1).map((topic) => toTopic(topic))],
    damping: number('damping', 'above 0 and at most 0.99', (value) => value > 0 && value <= 0.99) ?? DEFAULT_DAMPING,
    mu: number('mu', '0 or more', (value) => value >= 0) ?? 0,
    tolerance: number('tolerance', 'from 1e-10 to 1', (value) => value >= 1e-10 && value <= 1) ?? 1e-4,
    prior: number('prior', '0 or more', (value) => value >= 0),
    halfLifeDays: number('halfLifeDays', 'above 0', (value) => value > 0),
    maxEntries: count('maxEntries', MAX_SUBJECTS) ?? 8192,
    maxStatements: count('maxStatements', 4 * MAX_SUBSCRIPTIONS_PER_PEER) ?? (mode === 'full' ? 200_000 : 1024),
    maxLinks: count('maxLinks', 4096) ?? 128,
    maxFollowers: count('maxFollowers', 65_536),
    maxHeldMib: count('maxHeldMib', 1_048_576),
    timing: DEFAULT_TIMING,
  }
}
