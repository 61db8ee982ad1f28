// What a settled network must show. Each function returns a sentence for every failure.
import { quote } from '../../errors.js'
import type { Scores } from '../../protocol/solver/scores.js'
import { compareVersions } from '../../records/record.js'
import type { Statement } from '../../records/statement.js'
import { CENTRAL_TOLERANCE } from '../comparison.js'
import type { VirtualPeer } from '../virtual-peer.js'
import { distanceOf, Reference } from './reference.js'
import type { Simulation, ViewName, Weights } from './simulation.js'

export const VIEWS: readonly ViewName[] = ['personal', 'global']

export function describeView({ nameOf }: Simulation, peer: VirtualPeer, view: ViewName): string {
  return `The ${view} view of ${quote(nameOf(peer.id))}`
}

export function ratingsIn({ subjects, values }: Statement): Weights {
  return new Map(subjects.map((subject, i) => [subject, values[i]]))
}

/**
 * The ratings that a group of linked peers can know: its own peers' present ones, and the newest statement that any of
 * them holds of anyone else. Where it holds none, or a withheld one, the author's true ratings count.
 */
function knowledgeOf(simulation: Simulation, group: readonly VirtualPeer[]): Map<string, Weights> {
  const ratings = simulation.currentRatings()
  const inside = new Set(group)
  for (const { id } of simulation.peers.filter((peer) => !inside.has(peer))) {
    const held = group.flatMap(({ topic }) => topic?.replica.get(id) ?? [])
    const newest = held.sort(compareVersions).at(-1)
    if (newest && newest.endsAt <= simulation.network.events.now) ratings.set(id, new Map())
    else if (newest && !newest.withheld) ratings.set(id, ratingsIn(newest))
  }
  return ratings
}

/** Each bound must hold for the newest ratings that links can bring to its peer. No view is excused. */
export function checkTrueBounds(simulation: Simulation, checked: { views: number }): string[] {
  const failures: string[] = []
  for (const group of simulation.network.components()) {
    const reference = new Reference(knowledgeOf(simulation, group), simulation.options)
    for (const peer of group) {
      for (const name of VIEWS) {
        const view = simulation.viewOf(peer, name)
        const excess =
          distanceOf(view, reference.scoresFrom(simulation.startOf(peer, name))) - view.errorBound - CENTRAL_TOLERANCE
        checked.views++
        if (excess > 0)
          failures.push(`${describeView(simulation, peer, name)} is ${excess} beyond its bound of ${view.errorBound}`)
      }
    }
  }
  return failures
}

/** One view, with the central solution to hold it against. */
export interface ViewToCheck {
  readonly peer: VirtualPeer
  readonly name: ViewName
  readonly view: Scores
  readonly start: Weights
  readonly reference: Reference
}

/** With everyone present and no budget in the way, a view must meet the tolerance, and its distrust too. */
export function checkExactView(simulation: Simulation, { peer, name, view, start, reference }: ViewToCheck): string[] {
  const distances = {
    'a bound': view.errorBound,
    'an error': distanceOf(view, reference.scoresFrom(start)),
    'an error in distrust': distanceOf(view, reference.distrustFrom(start), 'distrust'),
  }
  return Object.entries(distances).flatMap(([what, distance]) =>
    distance <= simulation.options.tolerance
      ? []
      : [`${describeView(simulation, peer, name)} has ${what} of ${distance}`],
  )
}

export function checkExactViews(simulation: Simulation): string[] {
  const reference = new Reference(simulation.currentRatings(), simulation.options)
  return simulation.peers.flatMap((peer) =>
    VIEWS.flatMap((name) => {
      const start = simulation.startOf(peer, name)
      return checkExactView(simulation, { peer, name, view: peer.view(start), start, reference })
    }),
  )
}

/** No fault of the network may make an honest peer look like a liar. A skewed clock may see a record as expired. */
export function checkNoRefusals({ peers, nameOf }: Simulation): string[] {
  return peers.flatMap(({ id, blamed }) =>
    Object.keys(blamed)
      .filter((fault) => fault !== 'expired' && fault !== 'clock')
      .map((fault) => `${quote(nameOf(id))} refused an honest record as ${fault}`),
  )
}
