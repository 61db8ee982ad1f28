import { quote, TrustmeshError } from '../../errors.js'
import type { Graph } from '../../graph/graph.js'
import type { Pretrust } from '../../graph/rating.js'
import { checkRange } from '../../util/options.js'
import { type Ranking, toScoreMap } from '../evaluation/ranking.js'
import { checkDamping, toStartWeights } from '../search/options.js'
import type { Sparse } from '../search/sparse.js'
import type { SparseSystem } from '../system.js'
import { type RawResult, toRawScores } from './result.js'
import { degreeOf, numberIn, numbersIn, type Walk, walkOf } from './walk.js'

/** The options of the methods that push residual mass along ratings until little is left. */
export interface PushOptions {
  /**
   * The chance of following a rating. The paper's jumping constant `α` is the damping `(1 - α) / (1 + α)`.
   * @default 0.85
   */
  damping?: number
  /**
   * The residual that may be left at a subject, for each of its positive ratings.
   * @default 1e-12
   */
  epsilon?: number
}

/** The problem that `approxDirichPR` solves. */
export interface ApproxDirichOptions extends PushOptions {
  /** The subjects to solve for. */
  interior: Iterable<string>
  /** Where the walk starts. Weight outside the interior has no effect. */
  pretrust: Pretrust
  /** The fixed values outside the interior, each from -1 to 1. A subject that is left out has 0. */
  boundary?: Ranking
}

/** What `approxDirichPR` returns. */
export interface ApproxDirichResult extends RawResult {
  /** How many ratings were followed. */
  steps: number
}

const MIN_EPSILON = 1e-18

/** The interior's own equation, numbered from 0, with the boundary's inflow in its source. */
interface Region {
  system: SparseSystem
  source: Float64Array
  degrees: Float64Array
  /** In units of `Number.EPSILON`, as is all rounding here. */
  rounding: number
}

function cutOutRegion(
  { forward, backward }: Walk,
  members: readonly number[],
  start: ReadonlyMap<number, number>,
  boundaryAt: (subject: number) => number,
  damping: number,
): Region {
  const places = new Map(members.map((subject, place) => [subject, place]))
  const volume = members.reduce((sum, subject) => sum + degreeOf(forward, subject), 0)
  const offsets = new Uint32Array(members.length + 1)
  const [targets, weights] = [new Uint32Array(volume), new Float64Array(volume)]
  const source = new Float64Array(members.length)
  let rounding = start.size + 4
  members.forEach((subject, place) => {
    let end = offsets[place]
    for (let k = forward.offsets[subject]; k < forward.offsets[subject + 1]; k++) {
      const target = places.get(forward.targets[k])
      if (target === undefined) continue
      targets[end] = target
      weights[end++] = damping * forward.weights[k]
    }
    offsets[place + 1] = end
    source[place] = (1 - damping) * (start.get(subject) ?? 0)
    for (let k = backward.offsets[subject]; k < backward.offsets[subject + 1]; k++) {
      const rater = backward.targets[k]
      if (places.has(rater)) continue
      const inflow = damping * backward.weights[k] * boundaryAt(rater)
      source[place] += inflow
      rounding += Math.abs(source[place]) + Math.abs(inflow) * (degreeOf(forward, rater) + 4)
    }
  })
  const degrees = Float64Array.from(members, (subject) => Math.max(degreeOf(forward, subject), 1))
  return { system: { offsets, targets, weights }, source, degrees, rounding }
}

/**
 * The paper's Algorithm 1. Its lazy walk leaves half of each push behind to be pushed again; here those repeats are
 * summed into one step, which reaches the same vector with less work.
 */
function push(region: Region, epsilon: number): { vector: Float64Array; residual: number; steps: number } {
  const { system, source: pending, degrees } = region
  const { offsets, targets, weights } = system
  const size = pending.length
  const vector = new Float64Array(size)
  const [queue, isQueued] = [new Uint32Array(size), new Uint8Array(size)]
  let [head, length, steps, rounding, threshold] = [0, 0, 0, region.rounding, 2]
  const queueIfDue = (place: number): void => {
    if (isQueued[place] || Math.abs(pending[place]) < threshold * degrees[place]) return
    isQueued[place] = 1
    queue[(head + length++) % size] = place
  }
  while (threshold > epsilon) {
    threshold = Math.max(threshold / 2, epsilon)
    for (let place = 0; place < size; place++) queueIfDue(place)
    while (length > 0) {
      const place = queue[head]
      head = (head + 1) % size
      length--
      isQueued[place] = 0
      const mass = pending[place]
      pending[place] = 0
      vector[place] += mass
      rounding += Math.abs(vector[place]) + Math.abs(mass) * (degrees[place] + 4)
      steps += offsets[place + 1] - offsets[place]
      for (let k = offsets[place]; k < offsets[place + 1]; k++) {
        pending[targets[k]] += mass * weights[k]
        rounding += Math.abs(pending[targets[k]])
        queueIfDue(targets[k])
      }
    }
  }
  const left = pending.reduce((sum, mass) => sum + Math.abs(mass), 0)
  return { vector, residual: left + Number.EPSILON * (rounding + size * left), steps }
}

/**
 * ApproxDirichPR (Chung, Tsiatas and Xu): the raw scores of the interior, given fixed values everywhere else. The error
 * is below `epsilon × volume / (1 - damping)`, where the volume counts the interior's positive ratings, and no score is
 * too high unless a boundary value is negative. After the first call on a graph, the work depends only on the ratings
 * by and about the interior.
 *
 * @example
 * ```js
 * import { approxDirichPR, buildGraph } from 'trustmesh/rank'
 *
 * const graph = buildGraph([{ from: 'me', to: 'friend' }, { from: 'outsider', to: 'friend' }])
 * const { scores } = approxDirichPR(graph, { interior: ['me', 'friend'], pretrust: ['me'], boundary: { outsider: 1 } })
 * console.log(scores.find(({ id }) => id === 'friend').score.toFixed(4)) // 0.9775
 * ```
 */
export function approxDirichPR(graph: Graph, options: ApproxDirichOptions): ApproxDirichResult {
  const walk = walkOf(graph)
  const damping = checkDamping(options.damping)
  const epsilon = checkRange(options.epsilon ?? 1e-12, 'Epsilon', MIN_EPSILON, 1)
  const members = [...numbersIn(walk, options.interior, 'The interior')]
  const start = new Map(Array.from(toStartWeights(options.pretrust), ([id, weight]) => [numberIn(walk, id), weight]))
  // A map is read only next to the interior, since it may be a ranking of the whole graph.
  const boundary: Sparse = options.boundary instanceof Map ? options.boundary : toScoreMap(options.boundary ?? [])
  const boundaryAt = (subject: number): number => {
    const value = boundary.get(graph.ids[subject]) ?? 0
    if (typeof value === 'number' && Math.abs(value) <= 1) return value
    const id = quote(graph.ids[subject])
    throw new TrustmeshError('INVALID_INPUT', `The boundary value of ${id} must be from -1 to 1, not ${quote(value)}`)
  }
  const { vector, residual, steps } = push(cutOutRegion(walk, members, start, boundaryAt, damping), epsilon)
  const scores = toRawScores(new Map(members.map((subject, place) => [graph.ids[subject], vector[place]])))
  return { scores, errorBound: residual / (1 - damping), steps }
}
