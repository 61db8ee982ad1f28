import { type Graph, transpose } from '../../graph/graph.js'
import { addProduct, compact, matrixOf } from '../equation.js'
import type { Settings } from '../settings.js'
import { startOf } from '../start.js'
import { addScaled, distanceBetween, dropNegatives, normalise } from '../vectors.js'
import { type Outcome, settle } from './outcome.js'
import { checkRows } from './ratings.js'

/** A start is mixed with this much of the usual one, or a community that it lacks could never take the lead. */
const FRESH_SHARE = 1e-3

/** Kleinberg's hubs and authorities over the positive ratings, each scaled to sum to 1. */
export function hits(graph: Graph, settings: Settings): Outcome {
  checkRows(graph)
  const size = graph.ids.length
  const given = compact(matrixOf(graph))
  const largest = given.values.reduce((most, value) => Math.max(most, value), 0)
  for (let k = 0; k < given.values.length; k++) given.values[k] /= largest
  const received = transpose(given)
  const hubsOf = (vector: Float64Array): Float64Array => normalise(addProduct(new Float64Array(size), vector, received))
  let authorities: Float64Array = new Float64Array(size).fill(1 / size)
  let hubs: Float64Array = authorities
  const { start } = startOf(graph.ids, settings.start)
  if (start) {
    authorities = normalise(addScaled(normalise(dropNegatives(start)), authorities, FRESH_SHARE))
    hubs = hubsOf(authorities)
  }
  const step = (): number => {
    const before = { authorities, hubs }
    authorities = normalise(addProduct(new Float64Array(size), hubs, given))
    hubs = hubsOf(authorities)
    return Math.max(distanceBetween(authorities, before.authorities), distanceBetween(hubs, before.hubs))
  }
  settings.warnings.push('HITS has no error bound: it stops when its scores have stopped moving.')
  const outcome = settle({ step, vector: () => authorities }, settings)
  return { ...outcome, hubs }
}
