import { quote } from '../errors.js'
import { invalid } from '../util/options.js'
import { toMagnitude } from './inputs.js'
import type { RankOptions } from './options.js'
import type { EarlierSolve, Solved } from './solvers/warm-start.js'

interface Earlier {
  ids: readonly string[]
  vector: Float64Array
  solved: Solved | undefined
}

interface Start {
  /** The earlier value of each row, and 0 for a new id. */
  start?: Float64Array
  earlier?: EarlierSolve
}

/** The solve behind each list of scores that we returned. Looking every id up would cost more than a warm solve. */
const solves = new WeakMap<object, Earlier>()

export function remember(scores: object, earlier: Earlier): void {
  solves.set(scores, earlier)
}

/** Where each earlier row is now, or -1. Graphs from the builder keep their ids in one order, so two differ only by gaps. */
function matchRows(earlier: readonly string[], ids: readonly string[]): Int32Array | undefined {
  const rows = new Int32Array(earlier.length).fill(-1)
  let spare = ids.length - earlier.length
  let old = 0
  for (let row = 0; row < ids.length; ) {
    if (ids[row] === earlier[old]) rows[old++] = row++
    else if (spare === 0) return undefined
    else {
      if (spare > 0) row++
      else old++
      spare -= Math.sign(spare)
    }
  }
  return rows
}

function align({ ids: earlierIds, vector, solved }: Earlier, ids: readonly string[]): Start | undefined {
  if (earlierIds === ids) return { start: vector.slice(), earlier: solved && { ...solved, scores: vector } }
  const rows = matchRows(earlierIds, ids)
  if (!rows) return undefined
  const start = new Float64Array(ids.length)
  for (let old = 0; old < rows.length; old++) if (rows[old] >= 0) start[rows[old]] = vector[old]
  return { start, earlier: solved && { ...solved, scores: vector, rows } }
}

function valuesOf(start: NonNullable<RankOptions['start']>): ReadonlyMap<string, unknown> {
  if (start instanceof Map) return start
  if (!Array.isArray(start)) return new Map(Object.entries(start))
  const values = new Map<string, unknown>()
  for (const entry of start) {
    if (typeof entry?.id !== 'string') throw invalid(`Each score of the start needs an id, but one is ${quote(entry)}`)
    values.set(entry.id, entry.score ?? null)
  }
  return values
}

export function startOf(ids: readonly string[], start: RankOptions['start']): Start {
  if (start === undefined) return {}
  const earlier = solves.get(start)
  const aligned = earlier && align(earlier, ids)
  if (aligned) return aligned
  const values = earlier ? new Map(earlier.ids.map((id, row) => [id, earlier.vector[row]])) : valuesOf(start)
  const vector = new Float64Array(ids.length).map((_, row) => {
    const value = values.get(ids[row])
    return value === undefined ? 0 : toMagnitude(value, 'start value', ids[row])
  })
  return { start: vector }
}
