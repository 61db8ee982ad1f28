import type { Scores } from '../../protocol/solver/scores.js'
import { sumOf } from '../../records/arrays.js'
import { describeView, VIEWS } from './invariants.js'
import { Reference } from './reference.js'
import type { Simulation, Weights } from './simulation.js'

/** What honest ratings send to the attackers, from one standpoint. */
interface Inflow {
  /** The raw mass that reaches any attacker before it has reached another. */
  readonly mass: number
  /** The attackers' share of all scores, were they to keep all of it. */
  readonly share: number
  /** The raw distrust that honest peers give before any mass reaches an attacker. */
  readonly honestDistrust: number
}

export interface AttackerShare {
  /** The attackers' largest share of any honest peer's global view. */
  share: number
  /** The share that honest ratings send them from the hubs. */
  cap: number
  failures: string[]
}

/** @param honest The honest peers' ratings alone, so that the walk ends at the attackers. */
function inflowOf(honest: Reference, attackers: ReadonlySet<string>, start: Weights): Inflow {
  let kept = 0
  for (const [id, score] of honest.scoresFrom(start)) if (attackers.has(id)) kept += score
  const reaching = kept / (1 - honest.model.damping)
  const total = honest.massFrom(start)
  const honestDistrust = total * [...honest.distrustFrom(start).values()].reduce((sum, value) => sum + value, 0)
  return { mass: total * reaching, share: reaching / (reaching + 1 - kept), honestDistrust }
}

function rawTrustIn({ raw, index }: Scores, ids: ReadonlySet<string>): number {
  let sum = 0
  for (const id of ids) sum += raw.trust[index.find(id) ?? raw.trust.length] ?? 0
  return sum
}

/** In each honest view, the attackers' trust and the distrust that they add must each be at most what reaches them. */
export function measureAttackerShare(simulation: Simulation, attackers: ReadonlySet<string>): AttackerShare {
  const ratings = simulation.currentRatings()
  // An attacker that is a hub must be in the graph even if no one rates it.
  for (const hub of simulation.hubs.keys()) if (attackers.has(hub)) ratings.set(hub, new Map())
  const honest = new Reference(ratings, simulation.options)
  const fromHubs = inflowOf(honest, attackers, simulation.hubs)
  const attackerShare: AttackerShare = { share: 0, cap: fromHubs.share, failures: [] }
  for (const peer of simulation.peers.filter(({ running }) => running)) {
    for (const name of VIEWS) {
      const start = simulation.startOf(peer, name)
      const { mass, honestDistrust } = start === simulation.hubs ? fromHubs : inflowOf(honest, attackers, start)
      const view = peer.view(start)
      const trust = rawTrustIn(view, attackers)
      if (name === 'global') attackerShare.share = Math.max(attackerShare.share, trust / view.mass)
      for (const [what, taken] of Object.entries({ trust, distrust: sumOf(view.raw.distrust) - honestDistrust })) {
        // Honest fragments are only as exact as the tolerance.
        if (taken <= mass + simulation.options.tolerance / 2) continue
        const place = describeView(simulation, peer, name)
        attackerShare.failures.push(
          `${place} gives the attackers control of ${taken} of ${what}, though only ${mass} reaches them.`,
        )
      }
    }
  }
  return attackerShare
}
