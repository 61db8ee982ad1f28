import type { Random } from '../../graph/random.js'
import { compareSubjects } from '../../graph/subject.js'
import { addTo, type Sparse, sumOf } from '../search/sparse.js'

export const DEFAULT_SAMPLES = 16
export const MAX_SAMPLES = 100_000

/** PRValidation's advisers: `count` independent draws by weight, each draw then counting with that same weight. */
export function sampleByWeight(weights: Sparse, count: number, random: Random): Map<string, number> {
  const candidates = [...weights].filter(([, weight]) => weight > 0).sort(([a], [b]) => compareSubjects(a, b))
  const total = sumOf(candidates, ([, weight]) => weight)
  const draws = Float64Array.from({ length: count }, () => random() * total).sort()
  const sample = new Map<string, number>()
  let [passed, next] = [0, 0]
  for (const [id, weight] of candidates) {
    passed += weight
    for (; next < count && draws[next] <= passed; next++) addTo(sample, id, weight)
  }
  return sample
}
