import { quote } from '../errors.js'
import { toMagnitude } from './inputs.js'
import type { RankOptions } from './options.js'
import { invalid } from './settings.js'

interface Earlier {
  ids: readonly string[]
  vector: Float64Array
}

/** The vector behind each list of scores that we returned. Looking every id up would cost more than a warm solve. */
const vectors = new WeakMap<object, Earlier>()

export function remember(scores: object, earlier: Earlier): void {
  vectors.set(scores, earlier)
}

/** Graphs from the builder keep their ids in one order, so two of them differ only by gaps. */
function align(earlier: Earlier, ids: readonly string[]): Float64Array | undefined {
  if (earlier.ids === ids) return earlier.vector.slice()
  const vector = new Float64Array(ids.length)
  let spare = ids.length - earlier.ids.length
  let old = 0
  for (let row = 0; row < ids.length; ) {
    if (ids[row] === earlier.ids[old]) vector[row++] = earlier.vector[old++]
    else if (spare === 0) return undefined
    else {
      if (spare > 0) row++
      else old++
      spare -= Math.sign(spare)
    }
  }
  return vector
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

/** The earlier value of each row, and 0 for a new id. */
export function startVector(ids: readonly string[], start: RankOptions['start']): Float64Array | undefined {
  if (start === undefined) return undefined
  const earlier = vectors.get(start)
  const aligned = earlier && align(earlier, ids)
  if (aligned) return aligned
  const values = earlier ? new Map(earlier.ids.map((id, row) => [id, earlier.vector[row]])) : valuesOf(start)
  return new Float64Array(ids.length).map((_, row) => {
    const value = values.get(ids[row])
    return value === undefined ? 0 : toMagnitude(value, 'start value', ids[row])
  })
}
