import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { temporaryFolder } from '../support/temporary.js'
import { ask, current, fileOf, newPeer, released } from './builds.js'

const TOPICS = ['default', 'trades']

/** All that a daemon shows of what it has stored. Scores show that it has the records of peers that are now away. */
async function readBack(daemon) {
  const data = {
    id: daemon.id,
    names: await ask(daemon, 'GET /v1/names'),
    peers: (await ask(daemon, 'GET /v1/peers')).peers.map(({ id, addresses }) => ({ id, addresses })),
    matrix: await ask(daemon, 'GET /basic/v1/local-trust/m'),
    federated: await ask(daemon, 'GET /v1/federation/ratings'),
  }
  for (const topic of TOPICS) {
    const { scores } = await ask(daemon, `GET /v1/scores?topic=${topic}`)
    data[topic] = {
      ratings: await ask(daemon, `GET /v1/ratings?topic=${topic}`),
      pins: await ask(daemon, `GET /v1/pins?topic=${topic}`),
      scores: Object.fromEntries(
        scores.map(({ id, score, distrust }) => [id, [score.toFixed(4), distrust.toFixed(4)]]),
      ),
    }
  }
  return data
}

test('a data folder, stopped or killed, and a backup that the release wrote open whole', async () => {
  const { dir, id } = await newPeer(released)
  const args = ['--federation', fileOf('f.json', { federation: { members: [{ name: 'only', id }], topic: 'pooled' } })]
  const [first, friend] = await Promise.all([released.start({ dir, args }), released.start()])
  const many = Array.from({ length: 3000 }, (_, n) => ({ subject: `s${n}`, value: (n % 7) - 2.5, time: 1e12 + n }))
  await ask(first, 'POST /v1/ratings', { ratings: [...many, { subject: friend.id, value: 4000 }] })
  for (const subject of ['José "🙂"\n', '__proto__', 'removed'])
    await ask(first, 'POST /v1/rating', { subject, value: -2 })
  await ask(first, 'POST /v1/federation/import', {
    authors: ['ann', 'ben'],
    subjects: ['José', 'ann'],
    values: [2, -1],
  })
  // A restart moves those from LevelDB's log to a table, so the folder has data in both.
  await first.stop()

  const old = await released.start({ dir, args })
  await ask(old, 'DELETE /v1/rating?subject=removed')
  await ask(old, 'POST /v1/rating', { subject: friend.id, value: 0.25, topic: 'trades' })
  await ask(old, 'POST /v1/pin', { subject: 'seller', value: 0.5 })
  await ask(old, 'POST /v1/pin', { subject: 'cheat', value: 0.01, topic: 'trades', cap: true })
  await ask(old, 'POST /v1/name', { subject: friend.id, name: 'friend' })
  await ask(old, 'POST /v1/federation/rating', { author: 'ben', subject: 'cy', value: 0.5 })
  await ask(old, 'PUT /basic/v1/local-trust/m', { scheme: 'inline', size: 2, entries: [{ i: 0, j: 1, v: 3 }] })
  const ratings = [
    { subject: 'seller', value: 2 },
    { subject: 'cheat', value: -1 },
  ]
  for (const topic of TOPICS) await ask(friend, 'POST /v1/ratings', { ratings, topic })
  await ask(old, 'POST /v1/peers', { address: friend.addresses[0] })
  for (const topic of TOPICS) {
    await expect
      .poll(async () => (await ask(old, `GET /v1/score?subject=seller&topic=${topic}`)).score)
      .toBeGreaterThan(0)
  }
  await expect.poll(async () => (await ask(old, 'GET /v1/status')).settled).toBe(true)
  await friend.stop()
  const expected = await readBack(old)
  await old.stop()
  const stopped = temporaryFolder()
  cpSync(dir, stopped, { recursive: true })

  const last = await released.start({ dir, args })
  const backup = join(temporaryFolder(), 'peer.backup')
  await last.json('backup', backup)
  await ask(last, 'POST /v1/rating', { subject: 'just before the kill', value: 1, topic: 'late' })
  await last.stop('SIGKILL')
  const restored = temporaryFolder()
  await current.json('restore', backup, '--dir', restored)

  // The second opening of a folder reads whatever the first one converted.
  for (const folder of [stopped, stopped, restored, dir]) {
    const daemon = await current.start({ dir: folder, args })
    await expect.poll(() => readBack(daemon), { interval: 250 }).toMatchObject(expected)
    if (folder === stopped) expect(daemon.token).toBe(old.token)
    if (folder === dir) expect((await ask(daemon, 'GET /v1/ratings?topic=late')).total).toBe(1)
    await daemon.stop()
  }
})
