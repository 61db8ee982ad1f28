import { TrustmeshError } from '../../errors.js'
import { rank } from '../../rank/rank.js'
import { Keyring } from '../identity.js'
import { hubsOf, type Population, toPopulation } from '../population.js'
import { type AttackerShare, measureAttackerShare } from '../simulator/cap.js'
import { type AttackerGroup, type AttackPlan, Collusion, namesOf, toAttackerGroup } from '../simulator/collusion.js'
import { runWithFaults } from '../simulator/run.js'
import { Simulation, type Weights } from '../simulator/simulation.js'
import { graphOf } from './rankers.js'
import type { ScenarioOptions, ScenarioResult, Table } from './scenario.js'

const DEFAULT_PEERS = 60
const DEFAULT_FAKE_COUNTS = [0, 10, 10_000]
/** Where the default attackers stand among the trusted peers that are not hubs, from the top. */
const ATTACKER_PLACES = [0.2, 0.3, 0.4, 0.5]

export function labelOf({ fakes }: AttackerGroup): string {
  return `${fakes.length.toLocaleString('en-US')} fakes`
}

/** The population, hubs and attackers that the rows of one scenario have in common. */
export class Stage {
  readonly population: Population
  readonly hubs: Weights
  /** The peers that the hubs' trust reaches, best first, without the hubs. */
  readonly trusted: readonly string[]
  readonly members: readonly string[]
  /** One for each number of fakes. */
  readonly groups: readonly AttackerGroup[]
  private readonly keyring: Keyring
  private readonly failures: string[] = []

  constructor(
    readonly options: ScenarioOptions,
    population?: Population,
  ) {
    const { seed, peers = DEFAULT_PEERS, pretrust, damping, liars, sybils } = options
    this.population = population ?? toPopulation({ peers, seed })
    this.hubs = hubsOf(this.population, pretrust)
    this.keyring = new Keyring(seed)
    const { scores } = rank(graphOf(this.population), { pretrust: this.hubs, damping })
    this.trusted = scores.filter(({ id, score }) => score > 0 && !this.hubs.has(id)).map(({ id }) => id)
    if (liars === undefined && this.trusted.length === 0) {
      throw new TrustmeshError('INVALID_INPUT', 'The hubs trust no other peer, so name the attackers with --liars')
    }
    this.members = liars ?? [
      ...new Set(ATTACKER_PLACES.map((at) => this.trusted[Math.floor(at * this.trusted.length)])),
    ]
    const counts = sybils === undefined ? DEFAULT_FAKE_COUNTS : [sybils]
    this.groups = counts.map((count) => toAttackerGroup(this.population, this.members, count))
  }

  /** A network of the honest peers, with the group's places left open. */
  prepare(group?: AttackerGroup): Simulation {
    const { hubs, keyring } = this
    return new Simulation(this.population, { ...this.options, hubs, keyring, attackers: group && namesOf(group) })
  }

  runWithFaults(simulation: Simulation, label: string): void {
    this.options.onProgress?.(label)
    this.fail(label, runWithFaults(simulation, this.options.faultPlan).failures)
  }

  measure(simulation: Simulation, attackers: ReadonlySet<string>, label: string): AttackerShare {
    const attackerShare = measureAttackerShare(simulation, attackers)
    this.fail(label, attackerShare.failures)
    return attackerShare
  }

  /** Runs the network with an attack plan in it, and demands that the group gets no more than is sent to it. */
  attack(
    group: AttackerGroup,
    attackPlan: AttackPlan,
    label = labelOf(group),
  ): AttackerShare & { simulation: Simulation } {
    const simulation = this.prepare(group)
    const collusion = new Collusion(simulation, group, attackPlan)
    collusion.enter()
    this.runWithFaults(simulation, label)
    return { ...this.measure(simulation, collusion.ids, label), simulation }
  }

  fail(label: string, failures: readonly string[]): void {
    for (const failure of failures) this.failures.push(`${label}: ${failure}`)
  }

  result(tables: readonly Table[], ...notes: string[]): ScenarioResult {
    const cast = `${this.population.size} peers. Hubs: ${[...this.hubs.keys()].join(', ')}. Attackers: ${this.members.join(', ')}.`
    return { tables, notes: [cast, ...notes], failures: this.failures }
  }
}
