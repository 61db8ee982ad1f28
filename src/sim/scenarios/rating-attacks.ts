// Attacks made of ratings alone, with true arithmetic. Every ranking sees them, so all can be compared.
import { TrustmeshError } from '../../errors.js'
import { rank } from '../../rank/rank.js'
import type { Score } from '../../rank/result.js'
import type { Population } from '../population.js'
import { type AttackerGroup, namesOf } from '../simulator/collusion.js'
import { cellsOf, evenly } from '../simulator/lies.js'
import type { Simulation } from '../simulator/simulation.js'
import { centralModels, graphOf, LocalViews, shareOf } from './rankers.js'
import type { ScenarioResult, Table } from './scenario.js'
import { labelOf, type Stage } from './stage.js'

/** Each fake of a large clique rates only so many others, so that its ratings grow with its size and not the square. */
const CLIQUE_DEGREE = 9
const RANKINGS = ['PageRank', 'EigenTrust', 'DirichletRank', 'Two-stage', 'Local view', 'Local, pinned']

/** The state of things before the attack, or under one group's. */
interface Situation {
  readonly label: string
  readonly attackers: ReadonlySet<string>
  readonly ratings: Population
  /** In the order of `RANKINGS`. */
  readonly rankings: readonly (readonly Score[])[]
  readonly simulation: Simulation
  readonly share: number
  readonly cap: number | null
}

function observerOf({ hubs, trusted, members, population }: Stage): string {
  return [...hubs.keys(), ...trusted, ...population.keys()].find((name) => !members.includes(name)) as string
}

function rankingsOf(stage: Stage, ratings: Population): Score[][] {
  const { damping } = stage.options
  const graph = graphOf(ratings)
  const central = Object.values(centralModels(stage.hubs, damping)).map((model) => rank(graph, model).scores)
  const local = new LocalViews(ratings, damping)
  return [...central, local.of(observerOf(stage)), local.of(observerOf(stage), evenly(stage.members, 0))]
}

function* situationsOf(stage: Stage, ratingsOf: (group: AttackerGroup) => Population): Generator<Situation> {
  const { population, members } = stage
  const simulation = stage.prepare()
  stage.runWithFaults(simulation, 'no attack')
  const view = simulation.viewOf(simulation.peers[0], 'global')
  const share = members.reduce((sum, name) => sum + view.scoreOf(simulation.idOf(name)).score, 0)
  const rankings = rankingsOf(stage, population)
  yield { label: 'no attack', attackers: new Set(members), ratings: population, rankings, simulation, share, cap: null }
  for (const group of stage.groups) {
    const attackPlan = { ratings: ratingsOf(group) }
    const ratings = new Map([...population, ...attackPlan.ratings])
    const rankings = rankingsOf(stage, ratings)
    yield { label: labelOf(group), attackers: namesOf(group), ratings, rankings, ...stage.attack(group, attackPlan) }
  }
}

function compare(
  stage: Stage,
  ratingsOf: (group: AttackerGroup) => Population,
  visit?: (situation: Situation) => void,
): Table {
  const rows: Table['rows'] = []
  for (const situation of situationsOf(stage, ratingsOf)) {
    const { label, attackers, rankings, share, cap } = situation
    rows.push({ label, values: [...rankings.map((scores) => shareOf(scores, attackers)), share, cap] })
    visit?.(situation)
  }
  const columns = [...RANKINGS, 'Network', 'Cap']
  return { title: "The attackers' share of all trust", unit: 'share', heading: 'attack', columns, rows }
}

function noteOn(stage: Stage): string {
  return `The local view is that of ${observerOf(stage)}; "pinned" has the real attackers pinned to 0.`
}

function populate(group: AttackerGroup, trusteesOf: (name: string, place: number) => readonly string[]): Population {
  const rate = (name: string, place: number): Map<string, number> =>
    new Map(trusteesOf(name, place).flatMap((trustee) => (trustee === name ? [] : [[trustee, 10]])))
  return new Map([...namesOf(group)].map((name, place) => [name, rate(name, place)]))
}

function farmOf(group: AttackerGroup): Population {
  const cells = cellsOf(group)
  return populate(group, (name) => {
    const { leader = name, fakes = [] } = cells.get(name) ?? {}
    return name === leader ? fakes : [leader]
  })
}

function cliqueOf(group: AttackerGroup): Population {
  const ring = [...namesOf(group)]
  // The first step makes a ring, and the longer ones spread mass through all of it in a few hops.
  const steps = Array.from({ length: CLIQUE_DEGREE }, (_, k) =>
    Math.max(k + 1, Math.floor(ring.length ** (k / CLIQUE_DEGREE))),
  )
  return populate(group, (_, place) => steps.map((step) => ring[(place + step) % ring.length]))
}

/** Each attacker rates only its fakes, and they rate only it. */
export function linkFarm(stage: Stage): ScenarioResult {
  return stage.result([compare(stage, farmOf)], noteOn(stage))
}

/** The attackers pair off and rate only each other. The fakes pair off too, and each also rates an attacker. */
export function collusion(stage: Stage): ScenarioResult {
  const partnerIn = (names: readonly string[], place: number): string => names[place ^ 1] ?? names[0]
  const pairsOf = (group: AttackerGroup): Population => {
    const { members, fakes } = group
    return populate(group, (_, place) =>
      place < members.length
        ? [partnerIn(members, place)]
        : [partnerIn(fakes, place - members.length), members[place % members.length]],
    )
  }
  return stage.result([compare(stage, pairsOf)], noteOn(stage))
}

/** Attackers and fakes rate only each other. */
export function sybilClique(stage: Stage): ScenarioResult {
  return stage.result([compare(stage, cliqueOf)], noteOn(stage))
}

/** A link farm in which everyone also gives the worst rating to the best peer that is not a hub. */
export function slander(stage: Stage): ScenarioResult {
  const victim = stage.trusted.find((name) => !stage.members.includes(name))
  if (victim === undefined) throw new TrustmeshError('INVALID_INPUT', 'The hubs trust no honest peer to slander')
  const slanderOf = (group: AttackerGroup): Population =>
    new Map(Array.from(farmOf(group), ([name, ratings]) => [name, new Map(ratings).set(victim, -10)]))
  const rows: Table['rows'] = []
  const shares = compare(stage, slanderOf, ({ label, ratings, rankings, simulation }) => {
    const received = [...ratings.values()].flatMap((given) => given.get(victim) ?? [])
    const balance = received.reduce((sum, value) => sum + value, 0) / received.reduce((sum, v) => sum + Math.abs(v), 0)
    const standings = rankings.map((scores) => scores.find(({ id }) => id === victim)?.standing ?? 0)
    const worst = simulation.peers.reduce(
      (least, peer) => Math.min(least, simulation.viewOf(peer, 'global').standingOf(simulation.idOf(victim))),
      1,
    )
    rows.push({ label, values: [balance, ...standings, worst] })
  })
  const columns = ['Vote count', ...RANKINGS, 'Network']
  const standing: Table = {
    title: "The victim's standing, from -1 to 1",
    unit: 'number',
    heading: 'attack',
    columns,
    rows,
  }
  return stage.result([standing, shares], `The victim is ${victim}.`, noteOn(stage))
}
