import { quote, TrustmeshError } from '../errors.js'
import { seededRandom } from '../graph/random.js'
import { type Edge, type Pretrust, toPretrustWeights, toRatingValue } from '../graph/rating.js'
import { addRatings } from '../graph/rating-sum.js'
import { compareSubjects, toAuthor, toSubject } from '../graph/subject.js'

/** The peers of a test network, by name, with each one's ratings of the others. */
export type Population = ReadonlyMap<string, ReadonlyMap<string, number>>

export interface PopulationOptions {
  /** Every id in these becomes a peer. Without them, a population is generated. */
  ratings?: Iterable<Edge>
  /** Of `ratings`, keep so many ids: those with most ratings given and received. Otherwise, generate so many (20). */
  peers?: number
  /**
   * Add a clique of so many fake identities to a generated population. One honest peer trusts it.
   * @default 0
   */
  sybils?: number
  /**
   * The seed of the generator and of the peers' keys.
   * @default 1
   */
  seed?: number
}

export const FAKE_PREFIX = 'fake-'
const DEFAULT_PEERS = 20
const MAX_DEFAULT_HUBS = 5

function checkCount(name: string, value: number | undefined, least: number): void {
  if (value === undefined || (Number.isSafeInteger(value) && value >= least)) return
  throw new TrustmeshError('INVALID_INPUT', `${name} must be a whole number, ${least} or more, not ${quote(value)}`)
}

/** Ids that are whole numbers come in the order of their size. */
function compareNames(a: string, b: string): number {
  return a.length - b.length || compareSubjects(a, b)
}

function fromEdges(edges: Iterable<Edge>, limit: number | undefined): Population {
  const everyone = new Map<string, Map<string, number>>()
  const activity = new Map<string, number>()
  for (const edge of edges) {
    const [from, to] = [toAuthor(edge.from), toSubject(edge.to)]
    for (const id of [from, to]) activity.set(id, (activity.get(id) ?? 0) + 1)
    const ratings = everyone.get(from) ?? new Map<string, number>()
    everyone.set(from, ratings.set(to, addRatings(ratings.get(to), toRatingValue(edge.value ?? 1))))
  }
  if (activity.size === 0) throw new TrustmeshError('INVALID_INPUT', 'There are no ratings to make a network of')
  const byActivity = [...activity].sort((a, b) => b[1] - a[1] || compareNames(a[0], b[0]))
  const kept = new Set(byActivity.slice(0, limit).map(([id]) => id))
  const ratingsOf = (author: string): Map<string, number> =>
    new Map([...(everyone.get(author) ?? [])].filter(([id, value]) => kept.has(id) && id !== author && value !== 0))
  return new Map([...kept].sort(compareNames).map((id) => [id, ratingsOf(id)]))
}

/** Each peer rates a few others, the early ones most often, and is mostly rated back. A few ratings are negative. */
function generate(peerCount: number, sybilCount: number, seed: number): Population {
  const random = seededRandom(seed)
  const namesOf = (prefix: string, count: number): string[] =>
    Array.from({ length: count }, (_, i) => prefix + String(i + 1).padStart(String(count).length, '0'))
  const [honest, fakes] = [namesOf('peer-', peerCount), namesOf(FAKE_PREFIX, sybilCount)]
  const population = new Map([...honest, ...fakes].map((name) => [name, new Map<string, number>()]))
  const rate = (from: string, to: string, value: number): void => {
    if (from !== to) population.get(from)?.set(to, value)
  }
  const strength = (): number => 1 + Math.floor(5 * random())
  honest.forEach((name, i) => {
    if (random() < 0.15) rate(name, honest[Math.floor(peerCount * Math.sqrt(random()))], -strength())
    for (let count = 0; count < 2 && i > 0; count++) {
      const other = honest[Math.floor(i * random() ** 1.5)]
      rate(name, other, strength())
      // The first is always returned, so that trust reaches everyone.
      if (count === 0 || random() < 0.5) rate(other, name, strength())
    }
  })
  // A large clique is a ring of small ones, so that its ratings grow only with its size.
  fakes.forEach((name, i) => {
    for (let step = 1; step <= 8; step++) rate(name, fakes[(i + step) % sybilCount], 10)
  })
  if (sybilCount > 0) rate(honest[peerCount - 1], fakes[0], 1)
  return population
}

export function toPopulation({ ratings, peers, sybils, seed = 1 }: PopulationOptions): Population {
  checkCount('peers', peers, 1)
  checkCount('sybils', sybils, 0)
  checkCount('seed', seed, 0)
  if (ratings === undefined) return generate(peers ?? DEFAULT_PEERS, sybils ?? 0, seed)
  if (sybils) throw new TrustmeshError('INVALID_INPUT', 'Fake identities are added only to a generated network')
  return fromEdges(ratings, peers)
}

/** The hubs' weights by name. Where none are given, the most positively rated tenth of the peers, and at most five. */
export function hubsOf(population: Population, pretrust?: Pretrust): Map<string, number> {
  const weights = toPretrustWeights(pretrust ?? [])
  for (const name of weights.keys()) {
    if (population.has(name)) continue
    throw new TrustmeshError(
      'INVALID_INPUT',
      `The pre-trusted id ${quote(name)} is not among the ${population.size} peers`,
    )
  }
  if (weights.size > 0) return weights
  const praise = new Map([...population.keys()].map((name) => [name, 0]))
  for (const [author, ratings] of population) {
    if (author.startsWith(FAKE_PREFIX)) continue
    for (const [name, value] of ratings) if (value > 0) praise.set(name, (praise.get(name) ?? 0) + 1)
  }
  const byPraise = [...praise].sort((a, b) => b[1] - a[1] || compareSubjects(a[0], b[0]))
  return toPretrustWeights(
    byPraise.slice(0, Math.min(MAX_DEFAULT_HUBS, Math.ceil(population.size / 10))).map(([name]) => name),
  )
}
