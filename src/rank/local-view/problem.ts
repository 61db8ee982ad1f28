import type { Rows as CompressedRows } from '../../graph/graph.js'
import { addProduct } from '../equation.js'
import type { Rows } from '../search/rows.js'
import { addScaled, type Sparse, sizeOf, sumOf } from '../search/sparse.js'
import { toSystem } from '../search/subsystem.js'
import type { Boundary } from './boundary.js'

/** `x(v) = min(cap(v), (1 - c) e_self(v) + Σ x(u) W[u, v])` in the interior, and `fixed` elsewhere. */
export interface LocalProblem {
  readonly rows: Rows
  readonly self: string
  readonly interior: ReadonlySet<string>
  readonly boundary: Boundary
  readonly pins: Sparse
  readonly caps: Sparse
  /** Every value outside the interior: the boundary's, with pins and caps applied. */
  readonly fixed: Sparse
}

const MAX_RESIDUAL = 1e-13
const MAX_SWEEPS = 20_000

/** What the held lists pass into the interior, if their authors have these `values`. */
function inflowFrom({ rows, interior }: LocalProblem, values: Sparse): Map<string, number> {
  const inflow = new Map(Array.from(interior, (id) => [id, 0]))
  for (const author of rows.lists.keys()) {
    const value = values.get(author)
    if (!value) continue
    for (const [id, share] of rows.of(author).trust) {
      const sum = inflow.get(id)
      if (sum !== undefined) inflow.set(id, sum + value * share)
    }
  }
  return inflow
}

/** A bound on what boundary subjects whose lists are not held pass into the interior, be they known to rate it or not. */
export function missingInflow(problem: LocalProblem): number {
  const { rows, interior, boundary, fixed, pins } = problem
  const { damping } = rows.model
  const { trust, errorBound } = boundary.vector
  const atMost = damping * sumOf(fixed, ([id, value]) => (rows.isUnknown(id) && !pins.has(id) ? Math.abs(value) : 0))
  const { start } = boundary
  if (!start) return atMost
  // The boundary's vector obeys the same ratings, so whatever the held lists do not explain of it is all that is missing.
  const explained = sumOf(inflowFrom(problem, trust).values(), (amount) => amount)
  const received = sumOf(interior, (id) => (trust.get(id) ?? 0) - (1 - damping) * (start.get(id) ?? 0))
  return Math.min(atMost, Math.max(received - explained + (1 + damping) * errorBound, 0))
}

/**
 * Solves `x = min(limits, source + x W)`, with each row scaled by its say where that is given. A cap makes the equation
 * non-linear, but it still shrinks every L1 error by the damping, so plain iteration solves it.
 */
export function solveCapped(
  rows: CompressedRows,
  source: Float64Array,
  limits: Float64Array,
  say?: Float64Array,
): { vector: Float64Array; residual: number } {
  let vector: Float64Array = new Float64Array(source.length)
  let residual = Number.POSITIVE_INFINITY
  for (let sweep = 0; sweep < MAX_SWEEPS && residual > MAX_RESIDUAL; sweep++) {
    const next = addProduct(source.slice(), say ? vector.map((mass, row) => mass * say[row]) : vector, rows)
    residual = 0
    for (let row = 0; row < next.length; row++) {
      next[row] = Math.min(next[row], limits[row])
      residual += Math.abs(next[row] - vector[row])
    }
    vector = next
  }
  return { vector, residual }
}

function solveInterior(problem: LocalProblem): { values: Sparse; residual: number } {
  const { rows, self, caps } = problem
  const ids = [...problem.interior]
  const { offsets, targets, weights } = toSystem(ids, (id) => rows.of(id).trust)
  const inflow = inflowFrom(problem, problem.fixed)
  const source = Float64Array.from(ids, (id) => (inflow.get(id) ?? 0) + (id === self ? 1 - rows.model.damping : 0))
  const limits = Float64Array.from(ids, (id) => caps.get(id) ?? Number.POSITIVE_INFINITY)
  const { vector, residual } = solveCapped({ offsets, targets, values: weights }, source, limits)
  return { values: new Map(ids.map((id, place) => [id, vector[place]])), residual }
}

/** Every subject's value, and a bound on the L1 distance to the solution with all lists and an exact boundary. */
export function solveLocal(problem: LocalProblem): { trust: Sparse; errorBound: number } {
  const { rows, pins, boundary } = problem
  const { damping } = rows.model
  const { values, residual } = solveInterior(problem)
  const trust = new Map([...problem.fixed, ...values])
  const unfollowed = damping * sumOf([...values, ...pins], ([id, value]) => (rows.isUnknown(id) ? Math.abs(value) : 0))
  const longest = [...rows.lists.values()].reduce((most, list) => Math.max(most, list.subjects.length), 0)
  const terms = longest + rows.lists.size + values.size + 8
  const rounding = 2 * Number.EPSILON * terms * (sizeOf(trust) + sizeOf(boundary.vector.trust) + 1)
  // The boundary's error counts once where it stands, and again through all that it passes in.
  const defect = residual + rounding + unfollowed + missingInflow(problem) + boundary.vector.errorBound
  return { trust, errorBound: defect / (1 - damping) }
}

/**
 * Distrust from every author at its local value, of which a negative one has no say. For authors whose lists are not
 * held, it rests on the boundary's own distrust, and that part is `carried`.
 */
export function localDistrust(
  { rows, boundary, interior }: LocalProblem,
  trust: Sparse,
): { distrust: Sparse; carried: Sparse } {
  const carried = new Map(boundary.vector.distrust)
  const direct = new Map<string, number>()
  for (const author of rows.lists.keys()) {
    const { distrust } = rows.of(author)
    addScaled(direct, distrust, Math.max(trust.get(author) ?? 0, 0))
    if (boundary.start) addScaled(carried, distrust, -(boundary.vector.trust.get(author) ?? 0))
  }
  for (const [id, amount] of carried) {
    const isDust = amount <= MAX_RESIDUAL * (boundary.vector.distrust.get(id) ?? 0)
    // Another topic's distrust, like its trust, applies only outside.
    if (isDust || (!boundary.start && interior.has(id))) carried.delete(id)
  }
  addScaled(direct, carried, 1)
  return { distrust: direct, carried }
}
