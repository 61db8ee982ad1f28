import { quote, TrustmeshError } from '../../errors.js'
import { accumulate, type Graph } from '../../graph/graph.js'
import { toSubject } from '../../graph/subject.js'
import type { SparseSystem } from '../system.js'

/** A graph's positive ratings of others, each author's scaled to sum to 1, listed by author and by subject. */
export interface Walk {
  readonly numbers: ReadonlyMap<string, number>
  readonly forward: SparseSystem
  readonly backward: SparseSystem
}

// The one pass over the whole graph. Keeping it is what makes every later call local.
const walks = new WeakMap<Graph, Walk>()

function toShares(graph: Graph): SparseSystem {
  const offsets = new Uint32Array(graph.offsets.length)
  const targets = new Uint32Array(graph.targets.length)
  const weights = new Float64Array(targets.length)
  let end = 0
  for (let author = 0; author < graph.ids.length; author++) {
    const start = end
    let largest = 0
    for (let k = graph.offsets[author]; k < graph.offsets[author + 1]; k++) {
      if (graph.values[k] <= 0 || graph.targets[k] === author) continue
      targets[end] = graph.targets[k]
      weights[end++] = graph.values[k]
      largest = Math.max(largest, graph.values[k])
    }
    let total = 0
    for (let k = start; k < end; k++) total += weights[k] / largest
    for (let k = start; k < end; k++) weights[k] = weights[k] / largest / total
    offsets[author + 1] = end
  }
  return { offsets, targets: targets.subarray(0, end), weights: weights.subarray(0, end) }
}

function reverse(forward: SparseSystem): SparseSystem {
  const offsets = new Uint32Array(forward.offsets.length)
  for (const target of forward.targets) offsets[target + 1]++
  accumulate(offsets)
  const next = offsets.slice()
  const targets = new Uint32Array(forward.targets.length)
  const weights = new Float64Array(targets.length)
  for (let author = 0, k = 0; k < targets.length; k++) {
    while (k >= forward.offsets[author + 1]) author++
    const place = next[forward.targets[k]]++
    targets[place] = author
    weights[place] = forward.weights[k]
  }
  return { offsets, targets, weights }
}

export function walkOf(graph: Graph): Walk {
  let walk = walks.get(graph)
  if (!walk) {
    if (!(graph?.offsets instanceof Uint32Array)) {
      throw new TrustmeshError('INVALID_INPUT', `Expected a graph from buildGraph(), not ${quote(graph)}`)
    }
    const forward = toShares(graph)
    walk = { numbers: new Map(graph.ids.map((id, number) => [id, number])), forward, backward: reverse(forward) }
    walks.set(graph, walk)
  }
  return walk
}

export function numberIn(walk: Walk, id: string): number {
  const number = walk.numbers.get(toSubject(id))
  if (number === undefined) throw new TrustmeshError('INVALID_INPUT', `The id ${quote(id)} is not in the graph`)
  return number
}

/** Refuses a lone string, which would otherwise be read as a list of its letters. */
export function numbersIn(walk: Walk, ids: Iterable<string>, what: string): Set<number> {
  if (typeof ids !== 'object' || typeof ids?.[Symbol.iterator] !== 'function') {
    throw new TrustmeshError('INVALID_INPUT', `${what} must be a list of ids, not ${quote(ids)}`)
  }
  return new Set(Array.from(ids, (id) => numberIn(walk, id)))
}

export function degreeOf({ offsets }: SparseSystem, row: number): number {
  return offsets[row + 1] - offsets[row]
}
