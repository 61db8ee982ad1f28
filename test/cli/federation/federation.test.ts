import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { peerIdFromPrivateKey } from '@libp2p/peer-id'
import { expect, test } from 'vitest'
import { Ownership } from '../../../src/federation/protocol/ownership.js'
import { loadKey } from '../../../src/node/key.js'
import { callApi, startDaemon, trustmesh } from '../../support/daemon.js'
import { distance, madeUpEdges, pooled, termsOf } from '../../support/federation.js'
import { temporaryFolder } from '../../support/temporary.js'

const edges = madeUpEdges(2000, 12_000, 2)

function writeRatings() {
  const file = join(temporaryFolder(), 'ratings.csv')
  writeFileSync(file, `from,to,value\n${edges.map(({ from, to, value }) => `${from},${to},${value}\n`).join('')}`)
  return file
}

/** Members that have keys. Each one that starts knows the addresses of those that started before it. */
async function plan(names) {
  const dirs = names.map(() => temporaryFolder())
  const ids = await Promise.all(dirs.map(async (dir) => String(peerIdFromPrivateKey(await loadKey(dir)))))
  const members = names.map((name, i) => ({ name, id: ids[i], address: undefined }))
  return async (index, { count = names.length, ...settings } = {}) => {
    const file = join(dirs[index], 'federation.json')
    const federation = { members: members.slice(0, count), tolerance: 1e-8, ...settings }
    writeFileSync(file, JSON.stringify({ federation }))
    const daemon = await startDaemon({ dir: dirs[index], args: ['--federation', file] })
    members[index].address = daemon.addresses[0]
    return daemon
  }
}

const columnsOf = (rows) => ({
  authors: rows.map((e) => e.from),
  subjects: rows.map((e) => e.to),
  values: rows.map((e) => e.value),
})
const statusOf = async (daemon) => (await callApi(daemon, 'GET /v1/federation')).body
const scoresOf = async (daemon) => (await callApi(daemon, 'GET /v1/scores?view=global')).body

async function expectExact(daemons, given) {
  const isDone = async () => (await Promise.all(daemons.map(statusOf))).every((one) => one.converged && one.settled)
  await expect.poll(isDone, { interval: 200 }).toBe(true)
  const result = await scoresOf(daemons.at(-1))
  expect(result).toMatchObject({ converged: true, stale: [] })
  expect(distance(result.scores, pooled(termsOf(1), given))).toBeLessThan(result.errorBound + 1e-13)
  return result
}

test('members import their shares, outlive a kill in mid-run, answer while one is away, and follow a change', async () => {
  const start = await plan(['a', 'b', 'c'])
  const daemons = [await start(0), await start(1), await start(2)]
  const [a, b] = daemons
  const file = writeRatings()
  const ownership = new Ownership(['a', 'b', 'c'])

  const refused = await a.run('import', file)
  const first = edges.findIndex(({ from }) => ownership.of(from) !== 0)
  expect(refused.status).toBe(1)
  expect(refused.stderr).toContain(`line ${first + 2}: "${edges[first].from}" belongs to`)
  expect((await callApi(a, 'GET /v1/federation/ratings')).body.ratings).toEqual([])

  const imported = await Promise.all([a, b].map((daemon) => daemon.json('import', file, '--shard')))
  const own = edges.filter(({ from }) => ownership.of(from) === 2)
  expect(imported[0].read + imported[1].read + own.length).toBe(edges.length)
  const { rounds } = await statusOf(daemons[2])
  await callApi(daemons[2], 'POST /v1/federation/import', columnsOf(own))
  let status = await statusOf(daemons[2])
  while (status.rounds < rounds + 3) status = await statusOf(daemons[2])
  await daemons[2].stop('SIGKILL')
  expect(status.converged).toBe(false)
  daemons[2] = await start(2)
  const before = await expectExact(daemons, edges)

  await daemons[2].stop('SIGKILL')
  const away = await b.run('scores', '--view', 'global', '--top', '20', '--json')
  expect(JSON.parse(away.stdout)).toMatchObject({ scores: before.scores.slice(0, 20), stale: ['c'], converged: false })
  expect(away.stderr).toContain('stale: c')
  expect((await callApi(a, 'GET /metrics')).body).toContain('trustmesh_federation_members{state="self"} 1')
  const theirs = before.scores.find(({ id }) => ownership.of(id) === 2)
  expect(await a.json('score', theirs.id, '--view', 'global')).toMatchObject({ ...theirs, stale: ['c'] })

  const wrong = await callApi(a, 'POST /v1/federation/rating', { author: 'x@b', subject: 'y', value: 1 })
  expect(wrong).toMatchObject({ status: 400, body: { message: expect.stringContaining('belongs to the member b') } })
  expect(await b.json('rate', theirs.id, '-5', '--as', 'x@b')).toMatchObject({ author: 'x@b', value: -5 })
  daemons[2] = await start(2)
  await expectExact(daemons, [...edges, { from: 'x@b', to: theirs.id, value: -5 }])
  expect((await a.stop()).status).toBe(0)
})

test('a member is added: status names the difference, and the ratings are handed over', async () => {
  const start = await plan(['a', 'b'])
  const awkward = ['=1+1', "'x", 'a,"b"', ' 名前\u001b', '007'].map((to) => ({ from: `${to}@b`, to, value: 0.1 }))
  const few = [...edges.slice(0, 500), ...awkward]
  let a = await start(0, { count: 1 })
  await callApi(a, 'POST /v1/federation/import', columnsOf(few))
  await expectExact([a], few)

  const b = await start(1)
  await expect.poll(async () => (await statusOf(a)).traffic.strangers).toBeGreaterThan(0)
  await a.stop()
  a = await start(0, { damping: 0.5 })
  await expect.poll(async () => (await statusOf(b)).members[0].state).toBe('differs')
  const { stdout } = await b.run('status')
  expect(stdout).toContain('"damping" is "0.5" there and "0.85" here')
  expect(stdout.match(/global view:/g)).toHaveLength(1)
  await a.stop()

  a = await start(0)
  const { misplaced } = await statusOf(a)
  const handed = await trustmesh(['federation', 'export', '--for', 'b', '--dir', a.dir])
  const taken = await trustmesh(['import', '-', '--json', '--dir', b.dir], { input: handed.stdout })
  expect(JSON.parse(taken.stdout)).toEqual({ read: misplaced, changed: misplaced, skipped: 0 })
  expect((await callApi(a, 'DELETE /v1/federation/misplaced')).body).toEqual({ removed: misplaced })
  await expectExact([a, b], few)
})

test('an import that is cut short by a kill leaves nothing', async () => {
  const start = await plan(['a'])
  const before = await start(0)
  const part = (subject, rest) => ({ authors: ['x'], subjects: [subject], values: [1], ...rest })
  await callApi(before, 'POST /v1/federation/import', part('kept'))
  const { id } = (await callApi(before, 'POST /v1/federation/import', part('lost', { more: true }))).body
  await before.stop('SIGKILL')
  const after = await start(0)
  expect((await callApi(after, 'POST /v1/federation/import', part('late', { id }))).status).toBe(404)
  const { ratings } = (await callApi(after, 'GET /v1/federation/ratings')).body
  expect(ratings).toEqual([{ author: 'x', subject: 'kept', value: 1 }])
})

test('testnet --federation prints each member’s share of the pooled scores', async () => {
  const hub = edges[1].from
  const flags = ['--federation', '2', '--algorithm', 'twostage', '--pretrust', hub, '--once', '--json']
  const { status, stdout, stderr } = await trustmesh(['testnet', writeRatings(), ...flags])
  expect(status, stderr).toBe(0)
  const { members, rounds, messages, bytes, error } = JSON.parse(stdout)
  const exact = pooled(termsOf(2, { algorithm: 'twostage', pretrust: new Map([[hub, 1]]) }), edges)
  const scores = members.flatMap((member) => member.scores)
  expect(distance(scores, exact)).toBeLessThan(members[0].errorBound)
  expect(error).toBeCloseTo(distance(scores, exact), 10)
  expect(stderr).toContain('within their bound')
  expect(members).toMatchObject([{ converged: true }, { converged: true }])
  expect(Math.min(rounds, messages, bytes)).toBeGreaterThan(1)
})
