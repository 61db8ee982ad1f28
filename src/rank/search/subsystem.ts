import type { SparseSystem } from '../system.js'
import type { Sparse } from './sparse.js'

/** The rows of `ids`, numbered in that order, without the columns of anyone else. */
export function toSystem(ids: readonly string[], rowOf: (id: string) => Sparse): SparseSystem {
  const places = new Map(ids.map((id, place) => [id, place]))
  const offsets = new Uint32Array(ids.length + 1)
  const targets: number[] = []
  const weights: number[] = []
  ids.forEach((id, place) => {
    for (const [subject, weight] of rowOf(id)) {
      const target = places.get(subject)
      if (target === undefined) continue
      targets.push(target)
      weights.push(weight)
    }
    offsets[place + 1] = targets.length
  })
  return { offsets, targets: Uint32Array.from(targets), weights: Float64Array.from(weights) }
}
