// After the simulation in Kamvar, Schlosser and Garcia-Molina's EigenTrust paper: peers pick sources by reputation.
import { TrustmeshError } from '../../errors.js'
import { type Random, seededRandom } from '../../graph/random.js'
import { rank } from '../../rank/rank.js'
import type { Score } from '../../rank/result.js'
import type { StandingModel } from '../../rank/standing/formula.js'
import { Keyring } from '../identity.js'
import type { Population } from '../population.js'
import { evenly } from '../simulator/lies.js'
import { Simulation, type Weights } from '../simulator/simulation.js'
import { centralModels, graphOf, LocalViews } from './rankers.js'
import type { ScenarioOptions, ScenarioResult, Table } from './scenario.js'

const DEFAULT_PEERS = 50
const MIN_PEERS = 10
const MALICIOUS_SHARE = 0.4
const HUB_COUNT = 3
/** Reputations are worked out after each round. Only the second half is counted, when they have formed. */
const ROUNDS = 10
const QUERIES_PER_ROUND = 20
/** The chance that a good peer, and that a malicious one, answers a query. */
const GOOD_ANSWERS = 0.2
const MALICIOUS_ANSWERS = 0.4
const GOOD_PEERS_MISTAKES = 0.05
/** A newcomer must get a chance to earn trust. */
const NEWCOMER_CHANCE = 0.1
const SPY_SHARE = 0.25
/** Picking a source needs no more, and a looser tolerance settles sooner. */
const LEAST_TOLERANCE = 0.01

interface Threat {
  /** Whether the malicious peers rate each other. Otherwise each values the bad files that it gets. */
  readonly colludes: boolean
  /** The share of good files that they serve, to earn trust. */
  readonly camouflage: number
  /** Whether some serve only good files, and rate the others. */
  readonly hasSpies: boolean
}

const THREATS: Record<string, Threat> = {
  individuals: { colludes: false, camouflage: 0, hasSpies: false },
  collective: { colludes: true, camouflage: 0, hasSpies: false },
  camouflage: { colludes: true, camouflage: 0.5, hasSpies: false },
  spies: { colludes: true, camouflage: 0, hasSpies: true },
}

/** From everyone's ratings, the scores that each peer goes by. */
type Method = (ratings: Population) => (peer: string) => readonly Score[]

interface Market {
  readonly good: readonly string[]
  readonly malicious: readonly string[]
  readonly hubs: Weights
}

/** In proportion to score, but now and then from among those that have none. */
function chooseSource(sources: readonly string[], scores: Weights, random: Random): string {
  const newcomers = sources.filter((source) => !scores.get(source))
  if (newcomers.length === sources.length || (newcomers.length > 0 && random() < NEWCOMER_CHANCE)) {
    return newcomers[Math.floor(random() * newcomers.length)]
  }
  let left = random() * sources.reduce((sum, source) => sum + (scores.get(source) ?? 0), 0)
  for (const source of sources) {
    left -= scores.get(source) ?? 0
    if (left < 0) return source
  }
  return sources[0]
}

/** The share of good peers' downloads that are bad. A peer goes on downloading until it has a good copy. */
function play({ good, malicious }: Market, threat: Threat, method: Method, gated: boolean, seed: number): number {
  const random = seededRandom(seed)
  const everyone = [...good, ...malicious]
  const spies = threat.hasSpies ? malicious.slice(0, Math.ceil(SPY_SHARE * malicious.length)) : []
  const cheats = malicious.slice(spies.length)
  const ratings = new Map(everyone.map((name) => [name, new Map<string, number>()]))
  const rate = (from: string, to: string, change: number): void => {
    ratings.get(from)?.set(to, (ratings.get(from)?.get(to) ?? 0) + change)
  }
  if (threat.colludes) for (const [i, cheat] of cheats.entries()) rate(cheat, cheats[(i + 1) % cheats.length], 1)
  for (const spy of spies) for (const cheat of cheats) rate(spy, cheat, 1)
  const badChanceOf = (name: string): number =>
    cheats.includes(name) ? 1 - threat.camouflage : spies.includes(name) ? 0 : GOOD_PEERS_MISTAKES

  let [downloads, bad] = [0, 0]
  for (let round = 0; round < ROUNDS; round++) {
    const scoresOf = method(new Map(Array.from(ratings, ([name, given]) => [name, new Map(given)])))
    for (const peer of threat.colludes ? good : everyone) {
      const isGood = good.includes(peer)
      const known = isGood ? scoresOf(peer) : []
      const scores = new Map(known.map(({ id, score }) => [id, Math.max(score, 0)]))
      const shunned = new Set(known.filter(({ standing }) => gated && standing < 0).map(({ id }) => id))
      for (let query = 0; query < QUERIES_PER_ROUND; query++) {
        const answers = (name: string, i: number): boolean =>
          random() < (i < good.length ? GOOD_ANSWERS : MALICIOUS_ANSWERS) && name !== peer && !shunned.has(name)
        for (let sources = everyone.filter(answers); sources.length > 0; ) {
          const source = chooseSource(sources, scores, random)
          const isBad = random() < badChanceOf(source)
          rate(peer, source, isBad === isGood ? -1 : 1)
          if (isGood && round >= ROUNDS / 2) [downloads, bad] = [downloads + 1, bad + Number(isBad)]
          sources = isBad && isGood ? sources.filter((other) => other !== source) : []
        }
      }
    }
  }
  return bad / downloads
}

/** Every peer runs the protocol, and each goes by the global view that it has worked out itself. */
function overNetwork(market: Market, options: ScenarioOptions, keyring: Keyring, failures: string[]): Method {
  const population = new Map([...market.good, ...market.malicious].map((name) => [name, new Map()]))
  const tolerance = Math.max(options.tolerance, LEAST_TOLERANCE)
  const simulation = new Simulation(population, { ...options, tolerance, hubs: market.hubs, keyring })
  const { network, peers, nameOf, idOf } = simulation
  network.faults = options.faultPlan
  network.meter = undefined
  simulation.start()
  return (ratings) => {
    for (const peer of peers) peer.setRatings(simulation.byId(ratings.get(nameOf(peer.id)) ?? new Map()))
    if (!simulation.settle()) failures.push('The network did not settle.')
    return (name) => {
      const scores = network.peers.get(idOf(name))?.view(simulation.hubs).list() ?? []
      return scores.map((entry) => ({ ...entry, id: nameOf(entry.id) }))
    }
  }
}

export function fileSharing(options: ScenarioOptions): ScenarioResult {
  const { peers = DEFAULT_PEERS, damping, seed } = options
  if (peers < MIN_PEERS) throw new TrustmeshError('INVALID_INPUT', `File sharing needs at least ${MIN_PEERS} peers`)
  const names = Array.from({ length: peers }, (_, i) => `peer-${i + 1}`)
  const good = names.slice(0, Math.round((1 - MALICIOUS_SHARE) * peers))
  const market = { good, malicious: names.slice(good.length), hubs: evenly(good.slice(0, HUB_COUNT), 1) }
  const models = centralModels(market.hubs, damping)
  const central =
    (name: string, standing?: StandingModel): Method =>
    (ratings) => {
      const { scores } = rank(graphOf(ratings), { ...models[name], standing })
      return () => scores
    }
  const local: Method = (ratings) => {
    const views = new LocalViews(ratings, damping)
    return (peer) => views.of(peer)
  }
  const keyring = new Keyring(seed)
  const failures: string[] = []
  const compared = ['PageRank', 'EigenTrust', 'DirichletRank']
  const rows = Object.entries(THREATS).map(([label, threat]) => {
    options.onProgress?.(label)
    const methods: Method[] = [() => () => [], ...compared.map((name) => central(name)), local]
    const values = methods.map((method) => play(market, threat, method, false, seed))
    const gated = [
      central('EigenTrust', 'shares'),
      central('EigenTrust'),
      overNetwork(market, options, keyring, failures),
    ]
    return { label, values: [...values, ...gated.map((method) => play(market, threat, method, true, seed))] }
  })
  const columns = ['At random', ...compared, 'Local view', 'Gated by shares', 'Gated', 'Network, gated']
  const table: Table = { title: 'Bad downloads', unit: 'share', heading: 'threat', columns, rows }
  const note = `${good.length} good peers, ${HUB_COUNT} of them hubs, and ${market.malicious.length} malicious ones. Good peers serve ${100 * GOOD_PEERS_MISTAKES}% bad files.`
  return { tables: [table], notes: [note], failures }
}
