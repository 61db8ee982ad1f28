import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { serveNode } from '../../support/api.js'
import { startDaemon, trustmesh } from '../../support/daemon.js'
import { startService, untilSettled } from '../../support/service.js'
import { temporaryFolder } from '../../support/temporary.js'

/** This peer trusts `friend`, who trusts a shop and distrusts a scam. */
async function setUp() {
  const [{ dir, node }, friend] = await Promise.all([serveNode(), startService()])
  await node.connect(friend.address)
  await friend.rateMany(Object.entries({ shop: 3, pal: 1, scam: -1 }).map(([subject, value]) => ({ subject, value })))
  await node.rate(friend.id, 1)
  await node.setNickname(friend.id, 'pal')
  await untilSettled(node, friend)
  const run = (line, options = {}) => trustmesh(line.split(' '), { env: { TRUSTMESH_DIR: dir }, ...options })
  const json = async (line) => JSON.parse((await run(`${line} --json`)).stdout)
  return { node, friend, run, json }
}

test('nicknames are accepted and shown, and JSON keeps the subject', async () => {
  const { node, friend, run, json } = await setUp()
  const [score, text, scores, ratings, peers, fromPal, taken, connected, imported] = await Promise.all([
    json('score pal'),
    json('score pal --no-names'),
    run('scores'),
    run('ratings'),
    run('peers'),
    json('scores --pretrust pal --top 1'),
    run('name shop pal'),
    json('connect pal'),
    run('import - --author pal --topic other --json', { input: `${friend.id},x,1\npal,y,1\npal,z,1\n` }),
  ])
  expect([score.id, text.id, fromPal.scores[0].id]).toEqual([friend.id, 'pal', friend.id])
  expect([connected.id, JSON.parse(imported.stdout).read]).toEqual([friend.id, 1])
  for (const { stdout } of [scores, ratings, peers]) expect(stdout).toMatch(new RegExp(`${friend.id}.* pal\\b`))
  expect(taken).toMatchObject({ status: 1, stderr: expect.stringContaining('already the nickname') })
  expect((await run('rate pal 2')).stdout).toBe(`Rated pal (${friend.id}): 2\n`)
  expect((await run('unrate pal --topic none')).stderr).toBe(
    `There was no rating of pal (${friend.id}) in this topic. For the text "pal", add --no-names.\n`,
  )
  await run('name pal buddy')
  expect(await json('names')).toEqual({ names: [{ name: 'buddy', subject: friend.id }] })
  expect(await json('unname buddy')).toEqual({ removed: true })
  expect(await node.nicknames()).toEqual([])
})

test('explain says who vouches, who complains and who has lost their say', async () => {
  const { node, friend, run, json } = await setUp()
  const [shop, scam] = await Promise.all([run('explain shop'), run('explain scam')])
  expect(shop.stdout).toMatch(/Vouched for by.*\npal .* 100%\n/)
  expect(scam.stdout).toMatch(/Complained of by.*\npal .* 100%\n/)

  const critic = await startService()
  await critic.rate(friend.id, -1)
  await node.connect(critic.address)
  await node.setNickname(critic.id, 'critic')
  await node.rateMany([
    { subject: critic.id, value: 2 },
    { subject: 'scam', value: -1 },
  ])
  await untilSettled(node, friend, critic)
  const [muted, banned, { evidence, standing }] = await Promise.all([
    run('explain shop'),
    run('explain scam'),
    json('explain shop'),
  ])
  expect(muted.stdout).toMatch(/Lost their say\npal keeps 0%: complaints of .* by critic, against trust of /)
  expect(banned.stdout).toContain('The negative rating by (you) is final')
  expect([standing, evidence.trust, evidence.lostSay[0].id]).toEqual([0, 0, friend.id])
})

test('import subtracts --neutral', async () => {
  const { node, run } = await setUp()
  await run('import - --topic stars --neutral 3', { input: 'subject,value\ngood,5\npoor,1\n' })
  const ratings = await node.ratings({ topic: 'stars' })
  expect(Object.fromEntries(ratings.map(({ subject, value }) => [subject, value]))).toEqual({ good: 2, poor: -2 })
})

test('a pin and a cap change the local view, and explain says why', async () => {
  const { friend, run, json } = await setUp()
  const [shop, scam, text] = await Promise.all([
    run('explain shop'),
    run('explain scam'),
    run('explain pal --no-names'),
  ])
  expect(shop.stdout).toMatch(
    /Through your trustee.*\npal .* 100\.0%\n\nRated by.*\npal .*\n\n.*\n100\.0% {2}\(you\) -> pal -> shop\n$/,
  )
  expect(scam.stdout).toContain('(you) -> pal distrusts scam')
  expect(text.stdout).toContain(`${friend.id} -> pal`)

  expect((await run('pin pal -0.5')).status).toBe(0)
  expect((await json('score shop --view local')).score).toBeCloseTo(-0.5 * 0.85 * 0.75, 9)
  await run('pin pal 0.01 --cap')
  const [capped, pins, wrong] = await Promise.all([json('score shop --radius 1'), json('pins'), run('pin pal 2')])
  expect(capped.score).toBeCloseTo(0.01 * 0.85 * 0.75, 9)
  expect(pins).toMatchObject({ pins: [{ subject: friend.id, value: 0.01, cap: true }] })
  expect(wrong.status).toBe(2)
  expect(await json('unpin pal')).toEqual({ removed: true })
})

test('a proof is verified with no daemon and no libp2p, and an altered one fails', async () => {
  const { node, friend, run } = await setUp()
  const [{ stdout: proof }, asked] = await Promise.all([run('prove shop'), run('prove pal --peer --pretrust pal')])
  expect(JSON.parse(asked.stdout).subject).toBe(friend.id)
  const folder = temporaryFolder()
  const [file, hook] = [join(folder, 'shop.proof'), join(folder, 'hook.mjs')]
  writeFileSync(file, `\ufeff${proof}`, 'utf16le')
  writeFileSync(
    hook,
    `export const resolve = (name, context, next) => {
      if (/libp2p|level/.test(name)) throw new Error(name)
      return next(name, context)
    }`,
  )
  const register = `data:text/javascript,import{register}from'node:module';register('file://${hook}')`
  const verify = (source, flags, options = {}) =>
    trustmesh(['verify', source, '--json', ...flags], { env: { TRUSTMESH_DIR: folder }, ...options })
  const [valid, altered, noHubs, byName] = await Promise.all([
    verify(file, ['--pretrust', node.id], { nodeFlags: ['--import', register] }),
    verify('-', ['--pretrust', node.id], { input: proof.replace('"scam"', '"spam"') }),
    verify(file, []),
    run(`verify ${file} --pretrust pal --json`),
  ])
  const share = 0.15 * 0.85 * 0.75
  expect(JSON.parse(valid.stdout)).toMatchObject({ subject: 'shop', atLeast: expect.closeTo(share * 0.85, 12) })
  expect(JSON.parse(byName.stdout).atLeast).toBeCloseTo(share, 12)
  expect(altered).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining('not signed by') })
  expect(noHubs.status).toBe(2)
})

test('a daemon takes a nickname for a hub', async () => {
  const [first, hub] = await Promise.all([startDaemon(), startService()])
  await first.json('name', hub.id, 'hub')
  await first.stop('SIGKILL')
  const second = await startDaemon({ dir: first.dir, args: ['--pretrust', 'hub'] })
  expect((await second.json('status')).hubs).toEqual([{ id: hub.id, weight: 1 }])
})

test('text that could be taken for a peer is pointed out', async () => {
  const { run, id } = await startDaemon()
  expect((await run('rate', id.slice(0, -1), '1')).stderr).toContain('not a whole peer id')
  expect((await run('scores', '--pretrust', 'typo')).stderr).toContain('The hub "typo" is neither a peer id')
  await run('rate', 'bob', '1')
  await run('name', id, 'bob')
  expect((await run('scores')).stdout).toMatch(/bob .*\(text, not the nickname\)|\(text, not the nickname\).* bob/)
})

test('a daemon that is reached through a relay says that it is waiting for one', async () => {
  const { run } = await startDaemon({ ports: ['--listen', '/p2p-circuit', '--api', '127.0.0.1:0'] })
  expect((await run('id')).stderr).toContain('waiting for a relay')
})
