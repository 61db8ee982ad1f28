import { spawnSync } from 'node:child_process'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { expect, test } from 'vitest'
import { loadConfig, parseFlags, unknownVariables } from '../../src/node/config.js'
import { CONFIG_SCHEMA, SETTING_NAMES } from '../../src/node/settings.js'
import { temporaryFolder } from '../support/temporary.js'

const shipped = (name) => fileURLToPath(new URL(`../../${name}`, import.meta.url))

function folderWith(text) {
  const dir = temporaryFolder()
  writeFileSync(join(dir, 'config.json'), text)
  return dir
}

test('the defaults stay on loopback and name no other host', async () => {
  expect(await loadConfig({ dir: join(temporaryFolder(), 'new') })).toEqual({
    listen: ['/ip4/127.0.0.1/tcp/4777'],
    api: '127.0.0.1:4778',
    logLevel: 'info',
  })
})

test('flags beat the environment, which beats the file', async () => {
  const dir = folderWith('\uFEFF{"damping": 0.5, "maxLinks": 1, "mode": "full", "private": true, "topics": ["a"]}')
  const env = {
    TRUSTMESH_DAMPING: 'overridden',
    TRUSTMESH_MAX_LINKS: '2',
    TRUSTMESH_TOPICS: 'b, c',
    TRUSTMESH_MODE: '',
  }
  const config = await loadConfig({ dir, env, flags: parseFlags({ damping: '0.7', private: false }) })
  expect(config).toMatchObject({ damping: 0.7, maxLinks: 2, mode: 'full', private: false, topics: ['b', 'c'] })
})

test('pre-trust keeps its weights, and ids that are names of built-in properties', () => {
  const { pretrust } = parseFlags({ pretrust: ['a=3,__proto__', 'constructor=2'] })
  expect(Object.entries(pretrust)).toEqual([
    ['a', 3],
    ['__proto__', 1],
    ['constructor', 2],
  ])
})

test.each([
  ['{"dampng": 0.5}', 'There is no setting "dampng". Choose from:'],
  ['{"__proto__": {}}', 'There is no setting "__proto__"'],
  ['{"damping": 1}', 'The setting "damping" must be a number above 0 and at most 0.99, not 1'],
  ['{"damping": "0.5"}', 'not "0.5"'],
  ['{"mode": null}', 'must be one of light, full, not null'],
  ['{"maxEntries": 1.5}', 'a whole number from 1 to 262144'],
  ['{"listen": "/ip4/127.0.0.1/tcp/1"}', 'The setting "listen" must be a list'],
  ['{"bootstrap": ["a", 7]}', 'The setting "bootstrap[1]" must be text, not 7'],
  ['{"pretrust": {"a": -1}}', 'The setting "pretrust.a" must be a number of at least 0, not -1'],
  ['{"api": "127.0.0.1:70000"}', 'must be HOST:PORT'],
  ['{"listen": ["127.0.0.1:0"]}', 'The listen address "127.0.0.1:0" is not'],
  ['{"bootstrap": ["foo"]}', '"foo" is not an address'],
  ['[]', 'The settings must be an object, not a list'],
  ['{"mode": "full",}', 'not valid JSON'],
])('the file %s is refused, with its name and the cause', async (text, cause) => {
  const dir = folderWith(text)
  const error = await loadConfig({ dir }).catch((error) => error)
  expect(error.code).toBe('INVALID_CONFIG')
  expect(error.message).toContain(join(dir, 'config.json'))
  expect(error.message).toContain(cause)
})

test('an error says which flag, variable or file is at fault', async () => {
  const dir = temporaryFolder()
  expect(() => parseFlags({ halfLifeDays: '0x10' })).toThrow(/^--half-life-days: .*not "0x10"/)
  await expect(loadConfig({ dir, env: { TRUSTMESH_PRIVATE: 'maybe' } })).rejects.toThrow(/^TRUSTMESH_PRIVATE: /)
  await expect(loadConfig({ dir, file: join(dir, 'absent.json') })).rejects.toThrow(
    'absent.json: there is no such file',
  )
  expect(unknownVariables({ TRUSTMESH_DIR: '.', TRUSTMESH_MU: '1', TRUSTMESH_MOOD: 'full', PATH: '' })).toEqual([
    'TRUSTMESH_MOOD',
  ])
})

test('config/schema.json is current (test/support/write-config-schema.js writes it)', () => {
  expect(JSON.parse(readFileSync(shipped('config/schema.json'), 'utf8'))).toEqual(CONFIG_SCHEMA)
})

test('the manual lists every setting', () => {
  const manual = readFileSync(shipped('docs/configuration.md'), 'utf8')
  expect(SETTING_NAMES.filter((name) => !manual.includes(`| \`${name}\` `))).toEqual([])
})

test.each([
  ['peer', { mode: 'light' }],
  ['hub', { mode: 'full' }],
  ['testnet', { api: '127.0.0.1:0' }],
])('the ready file for a %s is valid, and contacts no one', async (name, settings) => {
  const config = await loadConfig({ dir: temporaryFolder(), file: shipped(`config/${name}.json`) })
  expect(config).toMatchObject(settings)
  expect(config.bootstrap ?? []).toEqual([])
})

test('systemd accepts the unit without a warning', (context) => {
  const { error, status, stderr } = spawnSync('systemd-analyze', ['verify', shipped('config/trustmesh.service')], {
    encoding: 'utf8',
  })
  context.skip(error?.code === 'ENOENT', 'systemd-analyze is not installed')
  expect(stderr).not.toContain('trustmesh')
  expect(status).toBe(0)
})
