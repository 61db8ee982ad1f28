import { expect, onTestFinished, test, vi } from 'vitest'
import { seededRandom } from '../../../src/graph/random.js'
import { readRecord } from '../../../src/records/check.js'
import { signerFromSeed } from '../../../src/records/identity.js'
import { signStatement } from '../../../src/records/sign.js'
import { toOwnContent } from '../../../src/service/ratings/content.js'
import { OwnRatings } from '../../../src/service/ratings/own-ratings.js'

const signer = signerFromSeed(new Uint8Array(32).fill(7))
const NO_DISK = { batch: async () => {} }
const header = (sequence) => ({ sequence, expiresAt: Date.now() + 1000, damping: 0.85, mu: 0 })

function device(writer) {
  const blank = { vector: new Map(), removals: new Map() }
  const saved = { writer, blank, restoredAt: 0, ratings: new Map(), histories: new Map() }
  const ratings = new OwnRatings(NO_DISK, saved, true, () => {})
  return Object.assign(ratings, {
    values: () => Object.fromEntries(ratings.list('t').map(({ subject, value }) => [subject, value])),
    sign() {
      const content = toOwnContent(ratings.of('t'), ratings.historyOf('t'), { id: signer.id, ratingDates: true })
      const { subjects, body, signature } = signStatement(signer, 't', { ...header(1), signedAt: Date.now() }, content)
      return readRecord({ kind: 'statement', topic: 't', author: signer.id }, { subjects, body, signature })
    },
  })
}

test('whatever the order, repeats and replays, all devices end with the latest change of each subject', async () => {
  vi.useFakeTimers({ toFake: ['Date'], now: Date.UTC(2030, 0, 1) })
  onTestFinished(() => vi.useRealTimers())
  for (let seed = 1; seed <= 40; seed++) {
    const random = seededRandom(seed)
    const pick = (list) => list[Math.floor(random() * list.length)]
    const [devices, signed, latest] = [[5, 3, 9].map(device), [], new Map()]
    for (let step = 0; step < 40; step++) {
      vi.setSystemTime(Date.now() + 5000)
      const one = pick(devices)
      const change = { subject: pick([...'abcde']), value: pick([0, 0, 1, -2, 3]) }
      if (signed.length > 0 && random() < 0.4) await one.merge(pick(signed))
      else if ((await one.change('t', [change], false)).length > 0) latest.set(change.subject, change.value)
      signed.push(one.sign())
    }
    for (const one of [...devices, ...devices]) for (const other of devices) await one.merge(other.sign())
    for (const one of devices) for (const old of signed) await one.merge(old)
    const expected = Object.fromEntries([...latest].filter(([, value]) => value !== 0))
    for (const one of devices) expect(one.values(), `seed ${seed}`).toEqual(expected)
  }
})

test("a statement of the first release is merged once, and yields to this folder's own ratings", async () => {
  const released = signStatement(signer, 't', header(2 ** 50), { subjects: ['a', 'b'], values: Float64Array.of(1, 1) })
  const one = device(5)
  await one.change('t', [{ subject: 'b', value: -1 }], false)
  expect(await one.merge(released)).toMatchObject({ added: 1, changed: 0 })
  await one.change('t', [{ subject: 'a', value: 0 }], false)
  await one.merge(released)
  const other = device(6)
  await other.merge(one.sign())
  await other.merge(released)
  expect([one.values(), other.values()]).toEqual([{ b: -1 }, { b: -1 }])
})
