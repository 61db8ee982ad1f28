// The prediction test on the public data sets. `npm run bench -- standing priors` tries other priors instead.
import { predictionTest } from '../../dist/rank/evaluation/index.js'
import { dataFile, hasData, NO_DATA } from '../support/data.js'
import { amongMostActive, readPublicRatings } from '../support/public-ratings.js'

if (!hasData) {
  console.log(`Skipped: ${NO_DATA}`)
  process.exit(0)
}

const DAY_MS = 86_400_000
const otc = readPublicRatings(dataFile('soc-sign-bitcoinotc.csv.gz'))
const cases = [
  ['Bitcoin OTC, 100 most active', amongMostActive(otc, 100), {}],
  ['Bitcoin OTC, 1,000 most active', amongMostActive(otc, 1000), {}],
  ['Bitcoin OTC', otc, {}],
  ['Epinions', readPublicRatings(dataFile('soc-sign-epinions.txt.gz')), {}],
  // Advogato has no negative ratings, so its lowest level stands for a bad one.
  ['Advogato', readPublicRatings(dataFile('out.advogato')), { goodAbove: 0.6 }],
]
const rounded = (auc) =>
  Object.fromEntries(Object.entries(auc).map(([name, value]) => [name, Number(value.toFixed(3))]))

const table = {}
if (process.argv.includes('priors')) {
  for (const [name, edges, options] of cases) {
    const standingAt = (prior) => predictionTest(edges, { ...options, prior, fakeAccounts: 0 }).auc.standing
    const priors = [1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7]
    table[name] = rounded(Object.fromEntries(priors.map((prior) => [prior.toExponential(), standingAt(prior)])))
  }
} else {
  for (const [name, edges, options] of cases) {
    const { auc, aucWithFakes, predicted, bad } = predictionTest(edges, options)
    table[name] = { ...rounded(auc), predicted, bad }
    table[`${name}, with fakes`] = rounded(aucWithFakes)
  }
  for (const days of [365, 90, 30]) {
    const { auc } = predictionTest(otc, { halfLifeMs: days * DAY_MS, fakeAccounts: 0 })
    table[`Bitcoin OTC, half-life ${days} days`] = rounded(auc)
  }
}
console.table(table)
