import { seededRandom } from '../../src/graph/random.js'

/** Signed ratings among `size` ids, with self-ratings, dead ends and uneven weights. A pair appears once. */
export function randomRatings(seed, size, { degree = 4, undirected = false } = {}) {
  const random = seededRandom(seed)
  const ids = Array.from({ length: size }, (_, i) => `n${i}`)
  const edges = []
  ids.forEach((from, i) => {
    if (i > 0 && !undirected && random() < 0.1) return
    ids.forEach((to, j) => {
      const isRing = j === (i + 1) % size
      if (undirected) {
        if (j > i && (isRing || random() < degree / size))
          edges.push({ from, to, value: 1 }, { from: to, to: from, value: 1 })
      } else if (isRing || random() < degree / size) {
        edges.push({ from, to, value: (!isRing && random() < 0.2 ? -1 : 1) * (0.1 + 5 * random()) })
      }
    })
  })
  return { ids, edges, random }
}

/** Each author's ratings of one sign as shares, times what `passedOn` gives for their number. */
export function denseShares(ids, edges, sign, passedOn = (_count) => 1) {
  return ids.map((from) => {
    const own = edges.filter((edge) => edge.from === from && edge.to !== from && sign * edge.value > 0)
    const total = own.reduce((sum, { value }) => sum + value, 0)
    const row = ids.map(() => 0)
    for (const { to, value } of own) row[ids.indexOf(to)] = (passedOn(own.length) * value) / total
    return row
  })
}

/** Solves `x = source + x W` by Gaussian elimination, with `x[i] = fixed[i]` wherever that is defined. */
export function solveWithBoundary(weights, source, fixed = []) {
  const size = source.length
  const rows = source.map((value, v) => [
    ...source.map((_, u) => (u === v ? 1 : 0) - (fixed[v] === undefined ? weights[u][v] : 0)),
    fixed[v] ?? value,
  ])
  // The columns are diagonally dominant, so no pivoting is needed.
  for (let pivot = 0; pivot < size; pivot++) {
    for (const row of rows) {
      if (row === rows[pivot] || row[pivot] === 0) continue
      const factor = row[pivot] / rows[pivot][pivot]
      for (let column = pivot; column <= size; column++) row[column] -= factor * rows[pivot][column]
    }
  }
  return rows.map((row, v) => row[size] / row[v])
}

/** The raw vector from the weights in `start`, with the ids in `fixed` held at their values. Both are maps. */
export function denseRaw({ ids, edges }, start, { damping = 0.85, mu = 0, fixed = new Map() } = {}) {
  const total = [...start.values()].reduce((sum, weight) => sum + weight, 0)
  const vector = solveWithBoundary(
    denseShares(ids, edges, 1, (count) => (damping * count) / (count + mu)),
    ids.map((id) => ((1 - damping) * (start.get(id) ?? 0)) / total),
    ids.map((id) => fixed.get(id)),
  )
  return new Map(ids.map((id, i) => [id, vector[i]]))
}

export const startAt = (...ids) => new Map(ids.map((id) => [id, 1]))

/** What elimination itself may be off by, on the small graphs of these tests. */
export const DENSE_ERROR = 1e-13

/** The distrust that follows from the values in the map `trust`. */
export function denseDistrust({ ids, edges }, trust) {
  const shares = denseShares(ids, edges, -1)
  return new Map(
    ids.map((id, v) => [id, ids.reduce((sum, by, u) => sum + Math.max(trust.get(by), 0) * shares[u][v], 0)]),
  )
}

/** A raw vector as a node offers it: exact, or with entries moved and dropped by `noise` and a bound that is just true. */
export function denseVector(ratings, start, model = {}, noise = 0) {
  const exact = denseRaw(ratings, start, model)
  const blur = (value) => (value < noise / 10 ? 0 : value * (1 + noise * (2 * ratings.random() - 1)))
  const trust = new Map([...exact].map(([id, value]) => [id, blur(value)]).filter(([, value]) => value > 0))
  const errorBound = [...exact].reduce((sum, [id, value]) => sum + Math.abs(value - (trust.get(id) ?? 0)), DENSE_ERROR)
  return { trust, distrust: denseDistrust(ratings, exact), errorBound }
}
