// The command line, the settings and the HTTP API. What must be there is read from the released build.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { callApi } from '../support/daemon.js'
import { randomEdges } from '../support/dense-rank.js'
import { temporaryFolder } from '../support/temporary.js'
import { ask, csvOf, current, fileOf, newPeer, released } from './builds.js'
import { commandBreaks, lostFields, routeBreaks, schemaBreaks } from './differences.js'

const onBoth = (task) => Promise.all([released, current].map(task))
const settingsOf = ({ folder }) => JSON.parse(readFileSync(join(folder, 'config/schema.json'), 'utf8'))

async function commandsOf(build) {
  const { stdout } = await build.run([], {
    nodeFlags: ['--import', new URL('print-commands.js', import.meta.url).href],
  })
  return JSON.parse(stdout)
}

test('every command, argument, flag and choice is still there', async () => {
  const [before, after] = await onBoth(commandsOf)
  expect(before.commands.daemon.flags).toHaveProperty('--no-dht')
  expect(commandBreaks(before, after)).toEqual([])
})

test('every setting still takes what it took, in the file and in the environment', async () => {
  expect(schemaBreaks(settingsOf(released), settingsOf(current), 'input', 'settings')).toEqual([])
  const { $schema, ...settings } = settingsOf(released).properties
  const variableOf = (name) => `TRUSTMESH_${name.replace(/[A-Z]/g, '_$&').toUpperCase()}`
  const defaults = Object.entries(settings).filter(([, schema]) => 'default' in schema)
  const env = Object.fromEntries(defaults.map(([name, schema]) => [variableOf(name), String(schema.default)]))
  const config = fileOf('config.json', Object.fromEntries(defaults.map(([name, schema]) => [name, schema.default])))
  const daemon = await current.start({ args: ['--config', config], env: { ...env, TRUSTMESH_NONSENSE: '1' } })
  const { stderr } = await daemon.stop()
  expect(stderr.match(/TRUSTMESH_\w+/g)).toEqual(['TRUSTMESH_NONSENSE'])
})

/** Uses every command and route on a small network, and gives what each one answered. */
async function tour(build) {
  const { dir, id } = await newPeer(build)
  const federation = fileOf('federation.json', { federation: { members: [{ name: 'only', id }], topic: 'pooled' } })
  const [daemon, friend] = await Promise.all([
    build.start({ dir, args: ['--pretrust', id, '--federation', federation] }),
    build.start(),
  ])
  const answers = { daemon: { id: daemon.id, addresses: daemon.addresses, api: daemon.api } }
  const offline = async (name, ...args) => {
    answers[name] = [...(answers[name] ?? []), await build.json(...name.split(' '), ...args)]
    return answers[name].at(-1)
  }
  const command = (name, ...args) => offline(name, ...args, '--dir', dir)
  const timed = randomEdges(1, 12, 200).map(
    ({ from, to, value }, day) => `${from},${to},${value},${1e9 + day * 86_400}`,
  )
  const ratings = fileOf('ratings.csv', `from,to,value,time\n${timed.join('\n')}\n`)
  const small = fileOf('small.csv', csvOf(randomEdges(1, 4, 12).map((edge) => ({ ...edge, value: 1 }))))

  await command('connect', friend.addresses[0])
  await command('rate', friend.id, '2')
  await command('import', fileOf('own.csv', 'subject,value\nann,1\ncheat,-1\n'), '--topic', 'default')
  await command('import', small, '--topic', 'pooled')
  await command('rate', 'ben', '1', '--as', 'ann')
  await command('pin', 'ann', '0.5')
  await command('name', friend.id, 'friend')
  await ask(friend, 'POST /v1/rating', { subject: 'ann', value: 1 })
  const isAtRest = async () => {
    const [status, pooled] = [await ask(daemon, 'GET /v1/status'), await ask(daemon, 'GET /v1/federation')]
    return status.settled && status.topics[0].personal.converged && pooled.converged
  }
  await expect.poll(isAtRest).toBe(true)

  const openapi = await ask(daemon, 'GET /v1/openapi.json')
  for (const [path, { get }] of Object.entries(openapi.paths)) {
    if (!get?.responses[200]?.content?.['application/json'] || /\{|openapi/.test(path)) continue
    const query = get.parameters.filter(({ required }) => required).map(({ name }) => `${name}=ann`)
    answers[`GET ${path}`] = await ask(daemon, `GET ${path}?${query.join('&')}`)
  }
  const localTrust = { scheme: 'inline', size: 2, entries: [{ i: 0, j: 1, v: 1 }] }
  answers.compute = await ask(daemon, 'POST /basic/v1/compute-with-stats', { localTrust })
  answers.error = (await callApi(daemon, 'GET /v1/score')).body
  const metrics = (await ask(daemon, 'GET /metrics')).match(/^trustmesh_\w+/gm)
  answers.metrics = Object.fromEntries(metrics.map((name) => [name, true]))

  for (const name of ['id', 'status', 'ui', 'peers', 'ratings', 'export', 'scores', 'pins', 'names'])
    await command(name)
  for (const name of ['score', 'explain', 'federation owner']) await command(name, 'ann')
  await command('scores', '--view', 'local')
  await command('scores', '--view', 'global', '--topic', 'pooled')
  await offline('verify', fileOf('ann.proof', await command('prove', 'ann')), '--pretrust', id)
  for (const name of ['federation export', 'federation prune']) await command(name)
  for (const name of ['unpin', 'unrate']) await command(name, 'ann')
  await command('unname', 'friend')
  const { file } = await command('backup', join(temporaryFolder(), 'peer.backup'))
  await offline('restore', file, '--dir', temporaryFolder())
  await Promise.all([daemon.stop(), friend.stop()])

  for (const name of ['rank', 'seeds', 'evaluate']) await offline(name, ratings)
  await offline('sim', small)
  await offline('testnet', small, '--once')
  await offline('testnet', small, '--once', '--federation', '2')
  return { answers, openapi }
}

test('every route is still there, and every command and route still gives the JSON fields that it gave', async () => {
  const [before, after] = await onBoth(tour)
  expect(routeBreaks(before.openapi, after.openapi)).toEqual([])

  const withJson = ({ commands }, path = []) =>
    Object.entries(commands).flatMap(([name, child]) => [
      ...('--json' in child.flags ? [[...path, name].join(' ')] : []),
      ...withJson(child, [...path, name]),
    ])
  expect(Object.keys(before.answers)).toEqual(expect.arrayContaining(withJson(await commandsOf(released))))
  expect(lostFields(before.answers, after.answers)).toEqual([])
})
