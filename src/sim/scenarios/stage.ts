import { TrustmeshError } from '../../errors.js'
import { rank } from '../../rank/rank.js'
import { Keyring } from '../identity.js'
import { hubsOf, type Population, toPopulation } from '../population.js'
import { measureTakings, type Takings } from '../simulator/cap.js'
import { Conspiracy, type Gang, namesOf, type Plot, toGang } from '../simulator/conspiracy.js'
import { runWithFaults } from '../simulator/run.js'
import { Simulation, type Weights } from '../simulator/simulation.js'
import { graphOf } from './rankers.js'
import type { ScenarioOptions, ScenarioResult, Table } from './scenario.js'

const DEFAULT_PEERS = 60
const DEFAULT_FAKE_COUNTS = [0, 10, 10_000]
/** Where the default attackers stand among the trusted peers that are not hubs, from the top. */
const ATTACKER_PLACES = [0.2, 0.3, 0.4, 0.5]

export function labelOf({ fakes }: Gang): string {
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
  readonly gangs: readonly Gang[]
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
    this.gangs = counts.map((count) => toGang(this.population, this.members, count))
  }

  /** A network of the honest peers, with the gang's places left open. */
  prepare(gang?: Gang): Simulation {
    const { hubs, keyring } = this
    return new Simulation(this.population, { ...this.options, hubs, keyring, attackers: gang && namesOf(gang) })
  }

  runWithFaults(simulation: Simulation, label: string): void {
    this.options.onProgress?.(label)
    this.fail(label, runWithFaults(simulation, this.options.faultPlan).failures)
  }

  measure(simulation: Simulation, attackers: ReadonlySet<string>, label: string): Takings {
    const takings = measureTakings(simulation, attackers)
    this.fail(label, takings.failures)
    return takings
  }

  /** Runs the network with a plot in it, and demands that the gang gets no more than is sent to it. */
  attack(gang: Gang, plot: Plot, label = labelOf(gang)): Takings & { simulation: Simulation } {
    const simulation = this.prepare(gang)
    const conspiracy = new Conspiracy(simulation, gang, plot)
    conspiracy.enter()
    this.runWithFaults(simulation, label)
    return { ...this.measure(simulation, conspiracy.ids, label), simulation }
  }

  fail(label: string, failures: readonly string[]): void {
    for (const failure of failures) this.failures.push(`${label}: ${failure}`)
  }

  result(tables: readonly Table[], ...notes: string[]): ScenarioResult {
    const cast = `${this.population.size} peers. Hubs: ${[...this.hubs.keys()].join(', ')}. Attackers: ${this.members.join(', ')}.`
    return { tables, notes: [cast, ...notes], failures: this.failures }
  }
}
