// The dates of a graph's ratings.
import { quote, TrustmeshError } from '../errors.js'
import { buildGraph, checkEdgeList } from './builder.js'
import type { Graph } from './graph.js'
import type { Edge } from './rating.js'
import { toSubject } from './subject.js'

/** When one row of a graph rated another. */
interface Dated {
  from: number
  to: number
  time: number
}

/** Gives each pair the latest of its times. Each must be in the graph, whose rows must be sorted, as a builder's are. */
export function withLatestTimes(graph: Graph, ratings: Iterable<Dated>): Graph {
  const { offsets, targets } = graph
  const times = new Float64Array(targets.length).fill(Number.NaN)
  for (const { from, to, time } of ratings) {
    let [low, high] = [offsets[from], offsets[from + 1] - 1]
    while (low < high) {
      const middle = (low + high) >>> 1
      if (targets[middle] < to) low = middle + 1
      else high = middle
    }
    if (Number.isNaN(times[low]) || time > times[low]) times[low] = time
  }
  return { ...graph, times }
}

function* datesOfEdges(edges: readonly Edge[], ids: readonly string[]): Iterable<Dated> {
  const rows = new Map(ids.map((id, row) => [id, row]))
  const rowOf = (id: string): number => rows.get(id) ?? (rows.get(toSubject(id)) as number)
  for (const { from, to, time } of edges) {
    if (time === undefined) continue
    if (!Number.isFinite(time)) {
      throw new TrustmeshError(
        'INVALID_INPUT',
        `A time must be a number of milliseconds since 1970, not ${quote(time)}`,
      )
    }
    yield { from: rowOf(from), to: rowOf(to), time }
  }
}

/** Like `buildGraph`, with the time of each pair's latest rating. */
export function buildDatedGraph(edges: Iterable<Edge>): Graph {
  checkEdgeList(edges)
  const list = Array.from(edges)
  const graph = buildGraph(list)
  return withLatestTimes(graph, datesOfEdges(list, graph.ids))
}

/** The dates of a graph's ratings, each for both directions. */
export function* datesBothWays({ offsets, targets, times }: Graph): Iterable<Dated> {
  for (let row = 0; times && row + 1 < offsets.length; row++) {
    for (let k = offsets[row]; k < offsets[row + 1]; k++) {
      yield { from: row, to: targets[k], time: times[k] }
      yield { from: targets[k], to: row, time: times[k] }
    }
  }
}
