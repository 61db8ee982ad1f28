// Standing on the public data sets, beside the formula of shares: `npm run bench -- standing [PART...]`.
import { predictionTest, rank } from '../../dist/rank/index.js'
import { dataFile, hasData, NO_DATA } from '../support/data.js'
import { readPublicRatings } from '../support/public-ratings.js'
import { timeViews } from './standing-cost.js'

if (!hasData) {
  console.log(`Skipped: ${NO_DATA}`)
  process.exit(0)
}

const DAY_MS = 86_400_000
const MODELS = ['shares', 'weighted']
const otc = readPublicRatings(dataFile('soc-sign-bitcoinotc.csv.gz'))
const readEpinions = () => readPublicRatings(dataFile('soc-sign-epinions.txt.gz'))
const round = (value) => Number(value.toFixed(3))
const byKey = (keys, make) => Object.fromEntries(keys.map((key) => [key, make(key)]))

function mostPraised(edges) {
  const praise = new Map()
  for (const { to, value } of edges) if (value > 0) praise.set(to, (praise.get(to) ?? 0) + 1)
  return [...praise.keys()].sort((a, b) => praise.get(b) - praise.get(a)).slice(0, 5)
}

function aucRow(edges, options) {
  const aucOf = (standing) => {
    const report = predictionTest(edges, { fakeAccounts: 0, ...options, standing })
    return report.aucWithFakes ?? report.auc
  }
  const { standing, ...others } = aucOf('weighted')
  const row = { shares: options.fadeDays ? Number.NaN : aucOf('shares').standing, weighted: standing, ...others }
  return byKey(Object.keys(row), (name) => round(row[name]))
}

/** The most peers above 0.5 that one peer pushes below 0, by replacing its complaints with some about the weakest. */
function mostPushed(attacker, scores, options) {
  const kept = otc.filter(({ from, value }) => from !== attacker || value > 0)
  const spared = new Set([
    attacker,
    ...options.pretrust,
    ...kept.filter(({ from }) => from === attacker).map(({ to }) => to),
  ])
  const targets = scores.filter(({ id, standing }) => standing > 0.5 && !spared.has(id)).reverse()
  const pushedAmong = (count) => {
    const attack = targets.slice(0, count).map(({ id }) => ({ from: attacker, to: id, value: -10 }))
    const wellRegarded = new Set(targets.map(({ id }) => id))
    return rank([...kept, ...attack], options).scores.filter(({ id, standing }) => standing < 0 && wellRegarded.has(id))
      .length
  }
  return Math.max(...Array.from({ length: 30 }, (_, i) => pushedAmong(i + 1)))
}

const PARTS = {
  auc: () => ({
    'Bitcoin OTC': aucRow(otc, {}),
    ...Object.fromEntries([365, 90, 30].map((days) => [`OTC, fade of ${days} days`, aucRow(otc, { fadeDays: days })])),
    'OTC, half-life of 90 days': aucRow(otc, { halfLifeMs: 90 * DAY_MS }),
    Epinions: aucRow(readEpinions(), {}),
    // Advogato has no negative ratings, so its lowest level stands for a bad one.
    Advogato: aucRow(readPublicRatings(dataFile('out.advogato')), { goodAbove: 0.6 }),
  }),
  fakes: () =>
    Object.fromEntries(
      [0, 1, 5].map((fakeRaters) => [
        `OTC, 20 fakes with ${fakeRaters} raters each`,
        aucRow(otc, { fakeAccounts: 20, fakeRaters }),
      ]),
    ),
  attack: () =>
    byKey(MODELS, (standing) => {
      const options = { pretrust: mostPraised(otc), standing }
      const { scores } = rank(otc, options)
      const mean = 1 / scores.filter(({ score }) => score > 0).length
      const attackers = scores
        .filter(({ distrust }) => distrust === 0)
        .sort((a, b) => Math.abs(a.score - mean) - Math.abs(b.score - mean))
      return attackers.slice(0, 5).map(({ id }) => mostPushed(id, scores, options))
    }),
  /** Of the later half's ratings, the share whose subject a threshold let through just before. Strangers count, at 0. */
  thresholds: () => {
    const sorted = otc.toSorted((a, b) => a.time - b.time)
    const cases = Array.from({ length: 50 }, (_, slice) => {
      const [start, end] = [slice, slice + 1].map((cut) => Math.floor(sorted.length * (0.5 + cut / 100)))
      const history = sorted.slice(0, start)
      const { scores } = rank(history, { pretrust: mostPraised(history) })
      const standings = new Map(scores.map(({ id, standing }) => [id, standing]))
      return sorted.slice(start, end).map(({ to, value }) => ({ isGood: value > 0, standing: standings.get(to) ?? 0 }))
    }).flat()
    const count = (list, isGood) => list.filter((entry) => entry.isGood === isGood).length
    return [-1, -0.5, 0, 0.1, 0.5, 0.9].map((least) => {
      const passed = cases.filter(({ standing }) => standing >= least)
      return {
        'standing of at least': least,
        'of the good': round(count(passed, true) / count(cases, true)),
        'of the bad': round(count(passed, false) / count(cases, false)),
        'bad among those let through': round(count(passed, false) / passed.length),
      }
    })
  },
  priors: () =>
    byKey([1e-3, 1e-4, 1e-5, 1e-6, 1e-7], (prior) =>
      round(predictionTest(otc, { prior, fakeAccounts: 0 }).auc.standing),
    ),
  cost: () => {
    const edges = readEpinions()
    return timeViews(edges, mostPraised(edges))
  },
}

const asked = process.argv.slice(2)
const unknown = asked.find((name) => !Object.hasOwn(PARTS, name))
if (unknown !== undefined) {
  console.error(`There is no part "${unknown}". Choose from: ${Object.keys(PARTS).join(', ')}`)
  process.exit(2)
}
for (const name of asked.length > 0 ? asked : Object.keys(PARTS)) {
  console.log(name)
  console.table(PARTS[name]())
}
