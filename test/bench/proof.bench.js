// How much of a subject's raw score a proof of 64 lists shows, found by a node that holds no list to begin with.
// `npm run bench -- proof otc all` runs one case, on every reachable subject in place of a sample.
import { buildGraph } from '../../dist/graph/builder.js'
import { approxDirichPR } from '../../dist/rank/dirichlet/index.js'
import { provenScore } from '../../dist/rank/proof/check.js'
import { chooseProof } from '../../dist/rank/proof/choice.js'
import { dataFile, hasData, NO_DATA } from '../support/data.js'
import { proofCeiling, wholePool } from '../support/proof-ceiling.js'
import { readPublicRatings } from '../support/public-ratings.js'
import { heaviestCarriers, networkOf } from '../support/searches.js'

if (!hasData) {
  console.log(`Skipped: ${NO_DATA}`)
  process.exit(0)
}

const OTC_HUBS = ['1', '7', '35', '1810', '2642']
const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))]

function mostPraised(edges) {
  const praise = new Map()
  for (const { to, value } of edges) if (value > 0) praise.set(to, (praise.get(to) ?? 0) + 1)
  return [...praise.keys()].sort((a, b) => praise.get(b) - praise.get(a)).slice(0, 5)
}

function measure(file, { hubs, samples, entries = Number.POSITIVE_INFINITY, isIndexed, maxAuthors = 64, hasCeiling }) {
  const edges = readPublicRatings(dataFile(file))
  const graph = buildGraph(edges)
  const pretrust = hubs ?? mostPraised(edges)
  const { scores } = approxDirichPR(graph, { interior: graph.ids, pretrust, epsilon: 1e-16 })
  const exact = new Map(scores.map(({ id, score }) => [id, score]))
  const trust = new Map([...exact].slice(0, entries))
  const start = new Map(pretrust.map((id) => [id, 1 / pretrust.length]))
  const standpoint = { start, vector: { trust, distrust: new Map(), errorBound: 1 } }
  const network = networkOf(edges, { isIndexed })
  const poolFor = wholePool(graph, start)
  const stride = Math.max(Math.floor(scores.length / samples), 1)
  const proofs = scores
    .filter((_, position) => position % stride === stride >> 1)
    .map(({ id, score }) => {
      const began = performance.now()
      const { atLeast, lists, rounds, fetched } = network.run((sources) =>
        chooseProof(sources, id, standpoint, { maxAuthors }),
      )
      const ms = performance.now() - began
      if (atLeast > score + 1e-9) throw new Error(`The proof for ${id} shows ${atLeast}, above its score of ${score}`)
      const ratings = [...lists.values()].reduce((sum, list) => sum + list.subjects.length, 0)
      const plain = new Map(
        heaviestCarriers(graph, exact, id, maxAuthors).map((author) => [author, network.listOf(author)]),
      )
      const plainRule = (100 * provenScore(plain, id, start, { damping: 0.85 })) / score
      return {
        percent: (100 * atLeast) / score,
        plainRule,
        ...(hasCeiling && { ceiling: (100 * proofCeiling(poolFor(id), maxAuthors)) / score }),
        lists: lists.size,
        ratings,
        fetched: fetched.size,
        rounds,
        ms,
      }
    })
  const at = (name, share) =>
    Number(
      quantile(
        proofs.map((proof) => proof[name]),
        share,
      ).toFixed(1),
    )
  const medians = Object.fromEntries(Object.keys(proofs[0]).map((name) => [name, at(name, 0.5)]))
  const meanOf = (name) => Number((proofs.reduce((sum, proof) => sum + proof[name], 0) / proofs.length).toFixed(1))
  return {
    subjects: proofs.length,
    ...medians,
    'percent, mean': meanOf('percent'),
    'plainRule, mean': meanOf('plainRule'),
    'percent, worst tenth': at('percent', 0.1),
    'percent, worst': at('percent', 0),
  }
}

const OTC = 'soc-sign-bitcoinotc.csv.gz'
const cases = {
  otc: [OTC, { hubs: OTC_HUBS, samples: 500, hasCeiling: true }],
  'otc-128-lists': [OTC, { hubs: OTC_HUBS, samples: 200, maxAuthors: 128 }],
  'otc-most-rated-hubs': [OTC, { samples: 200, hasCeiling: true }],
  'otc-no-scores-known': [OTC, { hubs: OTC_HUBS, samples: 100, entries: 0 }],
  'otc-no-raters-named': [OTC, { hubs: OTC_HUBS, samples: 100, isIndexed: () => false }],
  advogato: ['out.advogato', { samples: 200 }],
  epinions: ['soc-sign-epinions.txt.gz', { samples: 25 }],
}
const args = process.argv.slice(2)
const named = Object.keys(cases).filter((name) => args.includes(name))
console.log('Medians over subjects taken at even steps down the ranking:')
for (const name of named.length > 0 ? named : Object.keys(cases)) {
  const [file, options] = cases[name]
  console.log(name)
  console.table(measure(file, args.includes('all') ? { ...options, samples: Number.POSITIVE_INFINITY } : options))
}
