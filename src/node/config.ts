import { readFile } from 'node:fs/promises'
import { dirname, join, resolve } from 'node:path'
import { fileFaultOf, messageOf, printable, TrustmeshError } from '../errors.js'
import type { FederationSettings } from '../federation/settings.js'
import { parseIds } from '../formats/ids.js'
import { toMultiaddr } from '../net/addresses.js'
import { expandHome } from '../util/home.js'
import { fromText } from '../util/schema.js'
import { findFault } from '../util/validate.js'
import { parseHostPort } from './addresses.js'
import { CONFIG_FILE, isMissing } from './folder.js'
import { checkAddress } from './libp2p/own-address.js'
import {
  CONFIG_SCHEMA,
  DEFAULT_API,
  DEFAULT_LISTEN,
  flagOf,
  SETTING_NAMES,
  SETTINGS,
  type SettingName,
  type Settings,
  variableOf,
} from './settings.js'

export type Config = Settings &
  Required<Pick<Settings, 'listen' | 'api' | 'logLevel'>> & { federation?: FederationSettings }

/** As typed. A list that was given with several flags has one text for each. */
export type TypedSettings = Partial<Record<SettingName, string | string[] | boolean>>

export interface ConfigSources {
  dir: string
  /** From `parseFlags`. */
  flags?: Settings
  env?: Record<string, string | undefined>
  /** Read instead of the data folder's config.json. */
  file?: string
}

/** Runs `read` and checks what it gives. An error names `source`, since a setting can come from three places. */
function checked(source: string, read: () => unknown): Settings {
  try {
    const settings = read() as Settings
    const fault = findFault(CONFIG_SCHEMA, settings, 'setting')
    if (fault) throw new Error(fault)
    if (settings.api !== undefined) parseHostPort(settings.api)
    for (const name of ['listen', 'announce'] as const) for (const own of settings[name] ?? []) checkAddress(name, own)
    for (const address of settings.bootstrap ?? []) toMultiaddr(address)
    return settings
  } catch (cause) {
    throw new TrustmeshError('INVALID_CONFIG', printable(`${source}: ${messageOf(cause)}`), { cause })
  }
}

function parseSetting(name: SettingName, given: string | string[] | boolean): unknown {
  if (typeof given === 'boolean') return given
  if (Array.isArray(given)) return parseSetting(name, given.join(','))
  if (name !== 'pretrust') return fromText(SETTINGS[name], given)
  return given === '' ? [] : Object.fromEntries(parseIds(given))
}

async function readConfigFile(given: string, optional: boolean): Promise<Settings> {
  const path = expandHome(given)
  const text = await readFile(path, 'utf8').catch((cause) => {
    if (optional && isMissing(cause)) return '{}'
    const reason = fileFaultOf(cause, 'read')
    throw new TrustmeshError('INVALID_CONFIG', printable(`Cannot read the configuration ${path}: ${reason}`), { cause })
  })
  const settings = checked(path, () => {
    try {
      return JSON.parse(text.replace(/^\uFEFF/, ''))
    } catch (error) {
      throw new Error(`This is not valid JSON: ${messageOf(error)}`)
    }
  })
  if (typeof settings.federation === 'string')
    settings.federation = resolve(dirname(path), expandHome(settings.federation))
  return Object.fromEntries(Object.entries(settings).filter(([name]) => name !== '$schema'))
}

/** Members can share one file that describes their federation, and keep their other settings apart. */
async function readFederation(path: string): Promise<FederationSettings> {
  const { federation } = await readConfigFile(path, false)
  if (typeof federation === 'object') return federation
  throw new TrustmeshError('INVALID_CONFIG', printable(`${path}: It has no "federation" with a list of members`))
}

function parseTyped(typed: TypedSettings, sourceOf: (name: SettingName) => string): Settings {
  const parts = SETTING_NAMES.map((name) => {
    const given = typed[name]
    return given === undefined ? {} : checked(sourceOf(name), () => ({ [name]: parseSetting(name, given) }))
  })
  return Object.assign({}, ...parts)
}

export function parseFlags(flags: TypedSettings): Settings {
  return parseTyped(flags, flagOf)
}

/** Flags beat the environment, which beats the file. */
export async function loadConfig({ dir, flags = {}, env = {}, file }: ConfigSources): Promise<Config> {
  const path = file ?? (env.TRUSTMESH_CONFIG || undefined)
  const variables = SETTING_NAMES.filter((name) => !(name in flags)).map((name) => [
    name,
    env[variableOf(name)] || undefined,
  ])
  const { federation, ...config }: Omit<Config, 'federation'> & Settings = {
    listen: [DEFAULT_LISTEN],
    api: DEFAULT_API,
    logLevel: 'info',
    ...(await readConfigFile(path ?? join(dir, CONFIG_FILE), path === undefined)),
    ...parseTyped(Object.fromEntries(variables), variableOf),
    ...flags,
  }
  if (!federation) return config
  return { ...config, federation: typeof federation === 'string' ? await readFederation(federation) : federation }
}

/** Variables that look like settings but are not. Other programs share the environment, so they only earn a warning. */
export function unknownVariables(env: Record<string, string | undefined>): string[] {
  const known = new Set(['TRUSTMESH_DIR', 'TRUSTMESH_CONFIG', ...SETTING_NAMES.map(variableOf)])
  return Object.keys(env).filter((name) => name.startsWith('TRUSTMESH_') && !known.has(name))
}
