// Turns what callers give by id into arrays by row.
import { quote, TrustmeshError } from '../errors.js'
import { buildGraph, checkEdgeList } from '../graph/builder.js'
import type { Graph } from '../graph/graph.js'
import { MAX_IDS } from '../graph/ids.js'
import { type Edge, lessNeutral, type Pretrust, toPretrustWeights } from '../graph/rating.js'
import { toSubject } from '../graph/subject.js'
import { buildDatedGraph } from '../graph/times.js'
import { invalid } from '../util/options.js'
import type { ById, RankOptions } from './options.js'
import type { Settings } from './settings.js'
import { toBlocks } from './solvers/reference/partition.js'

/** Beyond this, sums could overflow. */
const MAX_MAGNITUDE = 1e100
/** Up to here, searching the ids is faster than one pass that looks each of them up. */
const MAX_SEARCHES = 8

/** The same ratings with `neutral` subtracted from each value. */
export function centred(edges: Iterable<Edge>, neutral: number | undefined): Iterable<Edge> {
  if (!neutral) return edges
  checkEdgeList(edges)
  return Array.from(edges, (edge) => {
    if (edge?.value === undefined)
      throw invalid(`The option neutral needs a value in each rating, unlike ${quote(edge)}`)
    return { ...edge, value: lessNeutral(edge.value, neutral) }
  })
}

/** Checks a graph, or builds one. It keeps the ratings' times only where a fade needs them. */
export function toGraph(
  ratings: Graph | Iterable<Edge>,
  { neutral, fadeDays }: Pick<RankOptions, 'neutral' | 'fadeDays'> = {},
): Graph {
  if (typeof ratings !== 'object' || ratings === null || !('offsets' in ratings)) {
    return (fadeDays === undefined ? buildGraph : buildDatedGraph)(centred(ratings, neutral))
  }
  const { ids, offsets, targets, values, times } = ratings
  const hasArrays = offsets instanceof Uint32Array && targets instanceof Uint32Array && values instanceof Float64Array
  if (!Array.isArray(ids) || !hasArrays)
    throw invalid('A graph needs ids, offsets, targets and values, as from buildGraph')
  const spansTargets = offsets.length === ids.length + 1 && offsets[0] === 0 && offsets[ids.length] === targets.length
  if (!spansTargets || values.length !== targets.length) throw invalid("The lengths of the graph's arrays do not agree")
  if (ids.length > MAX_IDS) throw new TrustmeshError('LIMIT_EXCEEDED', `A graph can have at most ${MAX_IDS} ids`)
  if (
    fadeDays !== undefined &&
    times !== undefined &&
    !(times instanceof Float64Array && times.length === values.length)
  )
    throw invalid("A graph's times must be a Float64Array as long as its values")
  return neutral ? { ...ratings, values: values.map((value) => lessNeutral(value, neutral)) } : ratings
}

function toMap<Value>(given: ById<Value>): Map<string, Value> {
  const entries: [string, Value][] = given instanceof Map ? [...given] : Object.entries(given)
  return new Map(entries.map(([id, value]) => [toSubject(id), value]))
}

/** The same values by row. `role` names an id that is not in the graph. */
export function byRow<Value>(ids: readonly string[], given: ById<Value>, role: string): Map<number, Value> {
  const wanted = toMap(given)
  const rows = new Map<string, number>()
  if (wanted.size > MAX_SEARCHES) {
    for (let row = 0; row < ids.length; row++) if (wanted.has(ids[row])) rows.set(ids[row], row)
  }
  const found = new Map<number, Value>()
  for (const [id, value] of wanted) {
    const row = rows.get(id) ?? ids.indexOf(id)
    if (row < 0) throw invalid(`The ${role} ${quote(id)} is not in the graph`)
    found.set(row, value)
  }
  return found
}

export function toMagnitude(value: unknown, what: string, id: unknown): number {
  if (typeof value === 'number' && Math.abs(value) <= MAX_MAGNITUDE) return value
  throw invalid(`The ${what} of ${quote(id)} must be a number between -1e100 and 1e100, not ${quote(value)}`)
}

/** The pre-trust weight of each row, or nothing where no id is given. */
export function pretrustVector(ids: readonly string[], pretrust: Pretrust = []): Float64Array | undefined {
  const weights = toPretrustWeights(pretrust)
  if (weights.size === 0) return undefined
  const vector = new Float64Array(ids.length)
  for (const [row, weight] of byRow(ids, weights, 'pre-trusted id')) vector[row] = weight
  return vector
}

/** Ids that have no block share one. */
export function blocksOf(ids: readonly string[], { blocks, warnings }: Settings): Uint32Array | number | undefined {
  if (typeof blocks !== 'object') return blocks
  const labels = toMap(blocks)
  const missing = ids.filter((id) => !labels.has(id))
  if (missing.length > 0) {
    warnings.push(`No block is given for ${missing.length} of the ids, such as ${quote(missing[0])}. They share one.`)
  }
  return toBlocks(ids.length, (row) => labels.get(ids[row])?.toString())
}
