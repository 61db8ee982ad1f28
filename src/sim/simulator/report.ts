import type { Scores } from '../../protocol/solver/scores.js'
import { type CheckedResult, checkResult, type PeerReport } from '../comparison.js'
import type { ViewToCheck } from './invariants.js'
import { distanceOf, Reference } from './reference.js'
import type { Simulation, ViewName } from './simulation.js'

/** How many of the best to list so that a tie at the cut is whole, since names sort otherwise than ids. */
function countWithTies(view: Scores, top: number): number {
  const least = view.list(top).at(-1)?.score
  if (least === undefined) return 0
  return view.raw.trust.reduce((count, value) => (value / view.mass >= least ? count + 1 : count), 0)
}

/**
 * Each honest peer's views beside a central solution of the population's ratings. They are made one at a time, since
 * together they grow with the square of the network.
 * @param inspect Is shown each view, so that no other check need solve it again.
 */
export function* reportPeers(
  simulation: Simulation,
  top?: number,
  inspect?: (view: ViewToCheck) => void,
): Generator<PeerReport> {
  const { population, nameOf, idOf, options } = simulation
  const ratings = new Map(Array.from(population, ([name, given]) => [idOf(name), simulation.byId(given)]))
  const reference = new Reference(ratings, options)
  for (const peer of simulation.peers) {
    const check = (name: ViewName): CheckedResult => {
      const start = simulation.startOf(peer, name)
      const view = peer.view(start)
      inspect?.({ peer, name, view, start, reference })
      const { errorBound } = view
      const listed = view.list(top === undefined ? undefined : countWithTies(view, top))
      const result = { scores: listed, errorBound, converged: errorBound <= options.tolerance }
      const scores = checkResult(result, nameOf, new Map()).scores.slice(0, top)
      return { ...result, scores, error: distanceOf(view, reference.scoresFrom(start)) }
    }
    yield { id: nameOf(peer.id), personal: check('personal'), global: check('global') }
  }
}
