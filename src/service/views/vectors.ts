import type { Scores } from '../../protocol/solver/scores.js'
import type { RawVector } from '../../rank/search/sources.js'

const vectors = new WeakMap<Scores, RawVector>()

/** A solved view's raw vector, by name. */
export function vectorOf(scores: Scores): RawVector {
  const byName = (values: Float64Array): Map<string, number> => {
    const named = new Map<string, number>()
    for (let subject = 0; subject < values.length; subject++) {
      if (values[subject] > 0) named.set(scores.index.nameOf(subject), values[subject])
    }
    return named
  }
  const { trust, distrust, rawError } = scores.raw
  const vector = vectors.get(scores) ?? { trust: byName(trust), distrust: byName(distrust), errorBound: rawError }
  vectors.set(scores, vector)
  return vector
}
