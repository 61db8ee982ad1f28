import { generateKeyPair } from '@libp2p/crypto/keys'
import { peerIdFromString } from '@libp2p/peer-id'
import { Level } from 'level'
import { expect, onTestFinished, test } from 'vitest'
import { reputation } from '../../src/index.js'
import { MAX_TOPICS } from '../../src/protocol/settings.js'
import { MAX_SUBJECTS } from '../../src/records/record.js'
import { OwnRatings } from '../../src/service/ratings/own-ratings.js'
import { loadRatings } from '../../src/store/own-history.js'
import { Store } from '../../src/store/store.js'
import { startLibp2p, startService } from '../support/service.js'
import { temporaryFolder } from '../support/temporary.js'

function collect(service, type) {
  const details = []
  service.addEventListener(type, ({ detail }) => details.push(detail))
  return details
}

const valuesOf = async (service, topic = undefined) =>
  Object.fromEntries((await service.ratings({ topic })).map(({ subject, value }) => [subject, value]))

function newLevel() {
  const level = new Level(temporaryFolder(), { valueEncoding: 'json' })
  onTestFinished(() => level.close())
  return level
}

async function startOn(init, privateKey = undefined) {
  return startLibp2p({ privateKey, services: { reputation: reputation(init) } })
}

test('standing agrees with score for a PeerId, its text, and text that is not in NFC', async () => {
  const service = await startService()
  const peer = peerIdFromString((await generateKeyPair('Ed25519')).publicKey.toString())
  const [topic, subject] = ['café', 'José']
  await service.rateMany(
    [
      { subject: peer, value: 1 },
      { subject, value: -1 },
    ],
    { topic },
  )
  for (const given of [peer, peer.toString(), subject, subject.normalize('NFD')]) {
    const { standing } = await service.score(given, { topic })
    expect(standing).not.toBe(0)
    expect(service.standing(given, { topic })).toBe(standing)
    expect(service.standing(given, { topic: topic.normalize('NFD') })).toBe(standing)
    expect(service.standing(given)).toBe(0)
  }
})

test('standing never throws, and reports a bad topic or view once', async () => {
  const service = await startService()
  await service.rate('alice', 1)
  await service.scores()
  const failures = collect(service, 'task:fail')
  for (const subject of [undefined, null, 7, '', '\ud800', '__proto__', 'x'.repeat(999), Object.create(null)]) {
    expect(service.standing(subject, null)).toBe(0)
  }
  const refused = [{ topic: '' }, { topic: 7 }, { view: 'global' }, { view: 'local' }, { view: 'constructor' }]
  for (const options of [...refused, ...refused]) expect(service.standing('alice', options)).toBe(0)
  expect(failures).toHaveLength(refused.length)
  for (let topic = 0; topic < MAX_TOPICS; topic++) expect(service.standing('alice', { topic: `t${topic}` })).toBe(0)
  expect(failures.at(-1).code).toBe('LIMIT_EXCEEDED')
  await service.libp2p.stop()
  expect(service.standing('alice')).toBe(0)
})

test('many exchanges make one write for each topic, with no flush', async () => {
  const service = await startService()
  await service.rate('alice', 10)
  const writes = collect(service, 'ratings:change')
  for (let i = 0; i < 5000; i++) service.recordExchange('alice', i % 5 === 0 ? 'bad' : 'good')
  service.recordExchange('bob', 'bad', { weight: 2.5, topic: 'files' })
  await expect.poll(() => writes).toEqual([{ topic: 'default' }, { topic: 'files' }])
  expect(await valuesOf(service)).toEqual({ alice: 3010 })
  expect(await valuesOf(service, 'files')).toEqual({ bob: -2.5 })
})

test('exchanges and ratings take effect in the order of the calls, and stopping loses none', async () => {
  const service = await startService()
  service.recordExchange('alice', 'bad')
  service.recordExchange('bob', 'bad')
  await service.rate('alice', 5)
  service.recordExchange('bob', 'bad')
  await service.unrate('bob')
  service.recordExchange('alice', 'good')
  const flushed = service.flushExchanges()
  expect(service.recordExchange('alice', 'good')).toBe(true)
  expect(service.recordExchange(service.libp2p.peerId, 'good')).toBe(false)
  const again = await service.restart()
  await flushed
  expect(service.recordExchange('alice', 'good')).toBe(false)
  expect(await valuesOf(again)).toEqual({ alice: 7 })
})

test('a bad exchange is refused at once, and spoils no batch', async () => {
  const service = await startService()
  service.recordExchange('alice', 'good')
  expect(() => service.recordExchange('', 'good')).toThrow('cannot be empty')
  expect(() => service.recordExchange('bob', true)).toThrow('good or bad')
  expect(() => service.recordExchange('bob', 'good', { topic: '' })).toThrow('cannot be empty')
  for (const weight of [-1, Number.NaN, 1e308, '1']) {
    expect(() => service.recordExchange('bob', 'good', { weight })).toThrow('weight')
  }
  await service.flushExchanges()
  expect(await valuesOf(service)).toEqual({ alice: 1 })
})

test('a full topic drops only the exchanges with new subjects', async () => {
  const store = await Store.open(temporaryFolder(), () => {})
  onTestFinished(() => store.close())
  const held = new Map()
  for (let i = 1; i < MAX_SUBJECTS; i++) held.set(`s${i}`, { subject: `s${i}`, value: 1, time: 0, stamp: [1, 1] })
  const saved = { ...(await loadRatings(store.database, 0)), ratings: new Map([['default', held]]) }
  const ratings = new OwnRatings(store.database, saved, true, () => {})
  const sums = new Map(Object.entries({ last: 1, late: 1, s1: -5 }))
  await expect(ratings.addWhatFits('default', sums)).rejects.toThrow('no room for 1 more')
  expect([...sums.keys()].map((subject) => ratings.of('default').get(subject)?.value)).toEqual([1, undefined, -4])
})

test('a batch that cannot be written rejects the flush, and is reported', async () => {
  const database = newLevel()
  const { reputation: service } = (await startOn({ database })).services
  const failures = collect(service, 'task:fail')
  await database.close()
  service.recordExchange('alice', 'good')
  await expect(service.flushExchanges()).rejects.toMatchObject({ code: 'STORE_FAILED' })
  expect(failures).toContainEqual(expect.objectContaining({ code: 'STORE_FAILED' }))
})

test("an application's sublevel keeps the ratings, stays open, and serves one node at a time", async () => {
  const level = newLevel()
  await level.put('theirs', { untouched: true })
  const database = level.sublevel('trust', { valueEncoding: 'json' })
  const privateKey = await generateKeyPair('Ed25519')
  const first = await startOn({ database }, privateKey)
  await first.services.reputation.rate('alice', 3)
  await expect(startOn({ database })).rejects.toMatchObject({ code: 'IN_USE' })
  await first.stop()
  expect(database.status).toBe('open')
  const second = await startOn({ database }, privateKey)
  expect(await valuesOf(second.services.reputation)).toEqual({ alice: 3 })
  expect(second.services.reputation.standing('alice')).toBeGreaterThan(0)

  await expect(startOn({ database: level })).rejects.toThrow("not trustmesh's")
  expect(await level.get('theirs')).toEqual({ untouched: true })
})

test.each([[{}], [{ database: new Map() }], [{ database: {}, path: 'both' }]])(
  'the store %j is refused',
  async (init) => {
    await expect(startOn(init)).rejects.toMatchObject({ code: 'INVALID_CONFIG' })
  },
)
