import type { Graph } from '../../graph/graph.js'
import { checkRange } from '../../util/options.js'
import { degreeOf, numberIn, numbersIn, walkOf } from '../dirichlet/walk.js'
import { checkDamping } from '../search/options.js'

/** The options of `partialVector`. */
export interface PartialVectorOptions {
  /**
   * The chance of following a rating.
   * @default 0.85
   */
  damping?: number
  /**
   * How much mass may be left unresolved.
   * @default 1e-12
   */
  tolerance?: number
}

/**
 * The part of `id`'s raw vector that comes before the walk meets a hub: that vector is `entries`, plus `mass` times
 * the raw vector of each hub in `ends`. Jeh and Widom's `r - r^H` is `entries + (1 - damping) ends`.
 */
export interface PartialVector {
  id: string
  damping: number
  entries: ReadonlyMap<string, number>
  ends: ReadonlyMap<string, number>
  /** A true upper bound on the L1 size of what that sum misses. */
  errorBound: number
}

const MIN_TOLERANCE = 1e-18

/** Computes the partial vector of `id`. It visits only what `id` reaches without passing through one of the `hubs`. */
export function partialVector(
  graph: Graph,
  id: string,
  hubs: Iterable<string>,
  options: PartialVectorOptions = {},
): PartialVector {
  const walk = walkOf(graph)
  const { offsets, targets, weights } = walk.forward
  const damping = checkDamping(options.damping)
  const tolerance = checkRange(options.tolerance ?? 1e-12, 'The tolerance', MIN_TOLERANCE, 1)
  const stops = numbersIn(walk, hubs, 'The hubs')
  const origin = numberIn(walk, id)

  // Place 0 is the start alone, so a walk that comes back to a hub of its own stops there like any other.
  const reached = [origin]
  const places = new Map<number, number>()
  const rows: number[][] = []
  for (const [place, subject] of reached.entries()) {
    const followed = place > 0 && stops.has(subject) ? [] : targets.subarray(offsets[subject], offsets[subject + 1])
    rows.push(
      Array.from(followed, (target) => {
        if (!places.has(target)) places.set(target, reached.push(target) - 1)
        return places.get(target) as number
      }),
    )
  }

  const [passed, pending] = [new Float64Array(reached.length), new Float64Array(reached.length)]
  let [unresolved, rounding] = [1, 0]
  pending[0] = 1
  do {
    rows.forEach((row, place) => {
      const mass = pending[place]
      const first = offsets[reached[place]]
      pending[place] = 0
      passed[place] += mass
      rounding += passed[place] + mass * (degreeOf(walk.forward, reached[place]) + 4)
      for (let k = 0; k < row.length; k++) {
        pending[row[k]] += damping * mass * weights[first + k]
        rounding += pending[row[k]]
      }
    })
    unresolved = pending.reduce((sum, mass) => sum + mass, 0)
  } while (unresolved > tolerance)

  const entries = new Map([[graph.ids[origin], 1 - damping]])
  const ends = new Map<string, number>()
  for (const [subject, place] of places) {
    if (stops.has(subject)) ends.set(graph.ids[subject], passed[place])
    else entries.set(graph.ids[subject], (1 - damping) * (passed[place] + (subject === origin ? 1 : 0)))
  }
  const errorBound = unresolved + Number.EPSILON * (rounding + reached.length * unresolved)
  return { id: graph.ids[origin], damping, entries, ends, errorBound }
}
