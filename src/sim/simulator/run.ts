import { OWN_LINKS } from '../../protocol/links/link-manager.js'
import type { ProtocolSettings } from '../../protocol/settings.js'
import type { VirtualPeer } from '../virtual-peer.js'
import { FaultInjector, type FaultPlan, hasWrongClocks, INCIDENTS, type Incident } from './fault-injector.js'
import { checkExactViews, checkNoRefusals, checkTrueBounds } from './invariants.js'
import type { Simulation } from './simulation.js'

export interface Outcome {
  /** How many views were held against their bounds. */
  views: number
  /** A sentence for each demand that was not met. */
  readonly failures: string[]
  readonly incidents: Record<Incident, number>
  settled: boolean
  /** Virtual time from the start until the end of the run. */
  elapsedMs: number
}

/** Whether every peer has room for all that the others say, and links enough for their fragments. If not, a view may have to be rough. */
export function fitsBudgets({ peers }: Simulation): boolean {
  const subjects = new Set(peers.flatMap((peer) => [peer.id, ...peer.ratings.keys()])).size
  const privatePeers = peers.filter(({ settings }) => settings.private).length
  const hasLinks = ({ maxLinks }: ProtocolSettings): boolean =>
    privatePeers === 0 || maxLinks > privatePeers + OWN_LINKS
  return peers.every(
    ({ settings }) =>
      settings.maxStatements >= peers.length &&
      hasLinks(settings) &&
      (privatePeers === 0 || settings.maxEntries >= subjects),
  )
}

/** Peers' clocks disagree on when a statement ends, so views are checked only once that is behind all of them. */
export function passExpiries(simulation: Simulation, { skewMs }: FaultPlan): boolean {
  const { network, peers } = simulation
  const marginMs = skewMs + peers[0].settings.timing.pingMs
  const isEnding = ({ topic }: VirtualPeer): boolean =>
    [...(topic?.replica.wanted.values() ?? [])].some(
      (record) => record && Math.abs(record.endsAt - network.events.now) <= marginMs,
    )
  while (peers.some(isEnding)) {
    network.events.run(2 * marginMs)
    if (!simulation.settle()) return false
  }
  return true
}

/**
 * Takes a network through its faults, heals it, puts its first ratings back, and lets it settle.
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
  }
  const report = (when: string, failures: string[]): void => {
    for (const failure of failures) outcome.failures.push(`${failure} (${when}).`)
  }
  const hasIncidents = INCIDENTS.some((incident) => faultPlan[incident] > 0)
  const finish = (when: string, hasSettled: boolean): boolean => {
    outcome.settled = hasSettled
    if (!hasSettled) report(when, ['The network did not settle'])
    return hasSettled
  }
  /** The bounds must hold as soon as nothing is pending. */
  const settle = (when: string, isPromised = true): boolean => {
    if (!finish(when, simulation.settle() && passExpiries(simulation, faultPlan))) return false
    if (isHonest && hasIncidents && isPromised) report(when, checkTrueBounds(simulation, outcome))
    return true
  }

  let lulls = 0
  for (const _ of injector.run()) if (!settle(`lull ${++lulls}`, !hasWrongClocks(faultPlan))) break
  injector.heal()
  const changed = peers.filter((peer) => peer.ratings !== first.get(peer.id))
  if (settle('once healed') && hasIncidents && finish('once healed', simulation.recover()) && changed.length > 0) {
    if (isHonest && fitsBudgets(simulation)) report('once healed', checkExactViews(simulation))
    for (const peer of changed) peer.setRatings(first.get(peer.id) ?? new Map())
    settle('at the end')
  }
  if (isHonest) report('during the run', checkNoRefusals(simulation))
  outcome.elapsedMs = network.events.now - startedAt
  return outcome
}
