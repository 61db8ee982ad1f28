import { quote, TrustmeshError } from '../errors.js'
import { buildGraph } from '../graph/builder.js'
import type { Graph } from '../graph/graph.js'
import { type Edge, toPretrustWeights } from '../graph/rating.js'
import { compareSubjects } from '../graph/subject.js'
import { DEFAULT_TOLERANCE, type RankOptions, type SeedOptions } from './options.js'
import { DEFAULT_DAMPING, type RankResult } from './result.js'
import { defaultPrior, standingOf } from './standing.js'
import { solveSystem } from './system.js'

export function rank(ratings: Graph | Iterable<Edge>, options: RankOptions = {}): RankResult {
  const { ids, offsets, targets, values } = 'offsets' in ratings ? ratings : buildGraph(ratings)
  const { algorithm = 'eigentrust', damping = DEFAULT_DAMPING, tolerance = DEFAULT_TOLERANCE } = options
  if (algorithm !== 'eigentrust' && algorithm !== 'pagerank') {
    throw new TrustmeshError('INVALID_INPUT', `The algorithm ${quote(algorithm)} is not available`)
  }
  const began = performance.now()
  const pretrust = toPretrustWeights(options.pretrust ?? [])
  const source = new Float64Array(ids.length).fill(pretrust.size ? 0 : (1 - damping) / ids.length)
  for (const [id, weight] of pretrust) {
    if (!ids.includes(id))
      throw new TrustmeshError('INVALID_INPUT', `The pre-trusted id ${quote(id)} is not in the graph`)
    source[ids.indexOf(id)] = (1 - damping) * weight
  }
  const shares = (sign: number, scale: number): Float64Array => {
    const weights = values.map((value) => Math.max(sign * value, 0))
    for (let row = 0; row < ids.length; row++) {
      let total = 0
      for (let k = offsets[row]; k < offsets[row + 1]; k++) {
        if (targets[k] === row && algorithm === 'eigentrust') weights[k] = 0
        total += weights[k]
      }
      if (total > 0) for (let k = offsets[row]; k < offsets[row + 1]; k++) weights[k] *= scale / total
    }
    return weights
  }
  const maxResidual = (tolerance * (1 - damping) ** 2) / 2
  const solution = solveSystem({ offsets, targets, weights: shares(1, damping) }, source, { maxResidual })
  const total = solution.vector.reduce((sum, mass) => sum + mass, 0) || 1
  const errorBound = (2 * solution.residual) / (1 - damping) / total
  const solveSeconds = (performance.now() - began) / 1000
  const negative = shares(-1, 1 / total)
  const distrust = new Float64Array(ids.length)
  solution.vector.forEach((mass, row) => {
    for (let k = offsets[row]; k < offsets[row + 1]; k++) distrust[targets[k]] += mass * negative[k]
  })
  const prior = options.prior ?? defaultPrior(ids.length)
  const scores = ids
    .map((id, i) => {
      const score = solution.vector[i] / total
      return { id, score, distrust: distrust[i], standing: standingOf(score, distrust[i], prior) }
    })
    .sort((a, b) => b.score - a.score || compareSubjects(a.id, b.id))
    .slice(0, options.top)
  const { iterations } = solution
  return { scores, errorBound, converged: errorBound <= tolerance, iterations, warnings: [], solveSeconds }
}

/** Proposes whom to vet as seeds of TrustRank, the most useful first. */
export function proposeSeeds(ratings: Graph | Iterable<Edge>, options: SeedOptions = {}): RankResult {
  const { method = 'inverse-pagerank', top = 20, ...rest } = options
  return rank(ratings, { ...rest, algorithm: method, top })
}
