import { expect, test } from 'vitest'
import { seededRandom } from '../../../src/graph/random.js'
import { predictionTest } from '../../../src/rank/evaluation/index.js'
import { requireData } from '../../support/data.js'
import { readPublicRatings } from '../../support/public-ratings.js'

/** Honest peers rate at random. `isCheat` says who deserves a bad rating at a given time. */
function market(isCheat) {
  const random = seededRandom(3)
  return Array.from({ length: 1500 }, (_, time) => {
    const [from, to] = [20 + Math.floor(random() * 30), Math.floor(random() * 50)]
    return { from: `p${from}`, to: `p${to}`, value: isCheat(to, time) ? -1 : 1, time }
  })
}
const steady = market((peer) => peer < 10)
const untimed = steady.map(({ time, ...edge }) => edge)

test('fake accounts mislead the averages, and leave score and standing alone', () => {
  const { method, auc, aucWithFakes } = predictionTest(steady, { fakeAccounts: 100, slices: 5 })
  expect(method).toBe('time')
  expect(auc).toEqual({ score: 1, standing: 1, meanRating: 1, betaEstimate: 1 })
  expect(aucWithFakes).toMatchObject({ score: 1, standing: 1 })
  const noisy = market((peer, time) => peer < 10 || time % 4 === 0)
  const attacked = predictionTest(noisy, { fakeAccounts: 200, slices: 5 })
  expect(attacked.aucWithFakes.meanRating).toBeLessThan(0.5)
  expect(attacked.aucWithFakes.standing).toBe(attacked.auc.standing)
})

test('ratings that are pure chance cannot be foreseen', () => {
  const random = seededRandom(4)
  const { auc } = predictionTest(
    market(() => random() < 0.5),
    { slices: 5 },
  )
  for (const value of Object.values(auc)) expect(Math.abs(value - 0.5)).toBeLessThan(0.06)
})

test('a half-life follows peers that change their ways', () => {
  const turning = market((peer, time) => (time < 600 ? peer < 10 : peer >= 10 && peer < 20))
  const [plain, fading] = [undefined, 50].map((halfLifeMs) => predictionTest(turning, { halfLifeMs, slices: 10 }))
  expect(fading.auc.standing).toBeGreaterThan(plain.auc.standing + 0.03)
})

test('without times a tenth is held out, whatever the order of the rows', () => {
  const report = predictionTest(untimed, { fakeAccounts: 0 })
  expect(report).toMatchObject({ method: 'hold-out', aucWithFakes: null })
  expect(report.predicted).toBe(Math.ceil(untimed.filter(({ from, to }) => from !== to).length / 10))
  expect(predictionTest(untimed.toReversed(), { fakeAccounts: 0 })).toEqual(report)
})

test('what cannot be tested is refused with the cause', () => {
  expect(() => predictionTest([])).toThrow(/needs good and bad ratings/)
  expect(() =>
    predictionTest(
      market(() => false),
      { slices: 1 },
    ),
  ).toThrow(/and 0 at or below/)
  expect(() => predictionTest([...steady, ...untimed])).toThrow(/a time on all or on none/)
  expect(() => predictionTest(untimed, { halfLifeMs: 5 })).toThrow(/half-life needs/)
  expect(() => predictionTest(steady, { pretrust: ['nobody'] })).toThrow(/"nobody" is not in the ratings/)
  expect(() => predictionTest(steady, { damping: 1 })).toThrow(/Damping/)
})

test('standing has an AUC of at least 0.77 on Bitcoin OTC', { timeout: 60_000 }, (context) => {
  const edges = readPublicRatings(requireData(context, 'soc-sign-bitcoinotc.csv.gz'))
  const { auc } = predictionTest(edges, { fakeAccounts: 0 })
  expect(auc.standing).toBeGreaterThan(0.77)
  expect(auc.score).toBeCloseTo(0.665, 3)
  expect(auc.meanRating).toBeCloseTo(0.725, 3)
})

test('on Bitcoin OTC a fade helps, neutral undoes a shift, and only fakes that are rated move standing', (context) => {
  const edges = readPublicRatings(requireData(context, 'soc-sign-bitcoinotc.csv.gz'))
  const plain = predictionTest(edges, { slices: 5 })
  expect(plain.aucWithFakes.standing).toBeCloseTo(plain.auc.standing, 4)
  const shifted = edges.map((edge) => ({ ...edge, value: edge.value + 11 }))
  const rated = predictionTest(shifted, { slices: 5, neutral: 11, fakeRaters: 5 })
  expect(rated.auc).toEqual(plain.auc)
  expect(rated.aucWithFakes.standing).toBeLessThan(plain.auc.standing - 0.01)
  const faded = predictionTest(edges, { slices: 5, fadeDays: 180, fakeAccounts: 0 })
  expect(faded.auc.standing).toBeGreaterThan(plain.auc.standing)
})
