import { FaultInjector, type FaultPlan, INCIDENTS, type Incident } from './fault-injector.js'
import { checkExactViews, checkNoRefusals, checkTrueBounds, type Tally } from './invariants.js'
import type { Simulation } from './simulation.js'

export interface Outcome extends Tally {
  /** A sentence for each demand that was not met. */
  readonly failures: string[]
  readonly incidents: Record<Incident, number>
  settled: boolean
  /** Virtual time from the start until the end of the run. */
  elapsedMs: number
}

/** Whether every peer has a link for every other and room for all that they say. If not, a view may have to be rough. */
export function fitsBudgets({ peers }: Simulation): boolean {
  const subjects = new Set(peers.flatMap((peer) => [peer.id, ...peer.ratings.keys()])).size
  return peers.every(
    ({ settings }) =>
      Math.min(settings.maxLinks, settings.maxStatements) >= peers.length && settings.maxEntries >= subjects,
  )
}

/**
 * Takes a network through its weather, heals it, puts its first ratings back, and lets it settle.
 * Bounds are checked at each lull, unless there are attackers: a lie is capped, not detected.
 * The caller checks the final views.
 */
export function runWithFaults(simulation: Simulation, faultPlan: FaultPlan): Outcome {
  const { network, peers } = simulation
  const startedAt = network.events.now
  const isHonest = !simulation.options.attackers?.size
  const first = simulation.currentRatings()
  const injector = new FaultInjector(simulation, faultPlan)
  const outcome: Outcome = {
    failures: [],
    incidents: injector.happened,
    settled: true,
    elapsedMs: 0,
    views: 0,
    excused: 0,
  }
  const report = (when: string, failures: string[]): void => {
    for (const failure of failures) outcome.failures.push(`${failure} (${when}).`)
  }
  const hasIncidents = INCIDENTS.some((incident) => faultPlan[incident] > 0)
  const settle = (when: string): boolean => {
    outcome.settled = hasIncidents ? simulation.recover() : simulation.settle()
    if (!outcome.settled) report(when, ['The network did not settle'])
    return outcome.settled
  }

  let lulls = 0
  for (const _ of injector.run()) {
    const when = `lull ${++lulls}`
    if (!settle(when)) break
    if (isHonest) report(when, checkTrueBounds(simulation, outcome))
  }
  injector.heal()
  const changed = peers.filter((peer) => peer.ratings !== first.get(peer.id))
  if (changed.length > 0) {
    if (settle('once healed') && isHonest) {
      report('once healed', checkTrueBounds(simulation, outcome))
      if (fitsBudgets(simulation)) report('once healed', checkExactViews(simulation))
    }
    for (const peer of changed) peer.setRatings(first.get(peer.id) ?? new Map())
  }
  settle('at the end')
  if (isHonest) report('during the run', checkNoRefusals(simulation))
  outcome.elapsedMs = network.events.now - startedAt
  return outcome
}
