// The ranking equations written out densely and solved by elimination, sharing no code with the engine.
import { seededRandom } from '../../src/graph/random.js'

/** `'a>b b>c:-2'` as edges. */
export function edgesOf(text) {
  return text.split(/\s+/).map((word) => {
    const [from, to, value] = word.split(/[>:]/)
    return { from, to, value: value === undefined ? 1 : Number(value) }
  })
}

/** Clusters with dead ends, traps, self-ratings, repeats and negative ratings. */
export function randomEdges(seed, size, count) {
  const random = seededRandom(seed)
  const pick = (among) => Math.floor(random() * among)
  return Array.from({ length: count }, () => {
    const from = pick(Math.ceil(0.8 * size))
    const to = from < size / 4 || random() < 0.5 ? Math.min(from - (from % 4) + pick(4), size - 1) : pick(size)
    return { from: `n${from}`, to: `n${to}`, value: (random() < 0.15 ? -1 : 1) * (0.1 + 5 * random()) }
  })
}

/** Solves `x = source + x weights`. */
export function solveDense(weights, source) {
  const size = source.length
  const rows = Array.from(source, (mass, j) => [...weights.map((row, i) => Number(i === j) - row[j]), mass])
  // The columns are diagonally dominant, so no pivoting is needed.
  for (let pivot = 0; pivot < size; pivot++) {
    for (let i = 0; i < size; i++) {
      const factor = rows[i][pivot] / rows[pivot][pivot]
      if (i !== pivot && factor !== 0) for (let j = pivot; j <= size; j++) rows[i][j] -= factor * rows[pivot][j]
    }
  }
  return rows.map((row, i) => row[size] / row[i])
}

const total = (list) => list.reduce((sum, value) => sum + value, 0)

/** Each id's exact score. Pre-trust is a map of weights. */
export function denseRank(edges, { algorithm = 'eigentrust', damping = 0.85, mu = 20, pretrust, boundary = {} }) {
  const ids = [...new Set(edges.flatMap(({ from, to }) => [from, to]))]
  const given = ids.map(() => ids.map(() => 0))
  for (const { from, to, value = 1 } of edges) {
    const [i, j] = (algorithm === 'inverse-pagerank' ? [to, from] : [from, to]).map((id) => ids.indexOf(id))
    if (i !== j || algorithm.endsWith('pagerank')) given[i][j] += value
  }
  const weights = given.map((row) => {
    const positive = row.filter((value) => value > 0)
    const confidence = positive.length / (positive.length + mu)
    const follow = { dirichletrank: confidence, twostage: damping * confidence }[algorithm] ?? damping
    return row.map((value, j) => (value > 0 && !(ids[j] in boundary) ? (follow * value) / total(positive) : 0))
  })
  const start = ids.map((id) => (pretrust ? (pretrust[id] ?? 0) : 1))
  const raw = solveDense(
    weights,
    ids.map((id, i) => boundary[id] ?? ((1 - damping) * start[i]) / total(start)),
  )
  const mass = algorithm === 'trustrank' || algorithm === 'dirichlet' ? 1 : total(raw)
  return new Map(ids.map((id, i) => [id, raw[i] / mass]))
}

export function scoresOf(result, field = 'score') {
  return Object.fromEntries(result.scores.map((entry) => [entry.id, entry[field]]))
}

/** The L1 distance from a result to a map of exact scores. */
export function errorOf(result, exact) {
  if (result.scores.length !== exact.size) throw new Error(`${result.scores.length} scores for ${exact.size} ids`)
  return total(result.scores.map(({ id, score }) => Math.abs(score - exact.get(id))))
}
