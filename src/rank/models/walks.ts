// The models that are one linear equation with different inputs.
import { quote } from '../../errors.js'
import { type Graph, transpose } from '../../graph/graph.js'
import { invalid } from '../../util/options.js'
import type { Equation } from '../equation.js'
import { blocksOf, byRow, toMagnitude } from '../inputs.js'
import type { Algorithm } from '../options.js'
import type { Settings } from '../settings.js'
import { power, undamped } from '../solvers/reference/stationary.js'
import { solve } from '../solvers/solve.js'
import { isWorthGuessing } from '../solvers/warm-start.js'
import { startOf } from '../start.js'
import { divide, dropNegatives, hasNegative, scale, sumOf } from '../vectors.js'
import { type Outcome, settle } from './outcome.js'
import { checkRows, type Following, followMatrix } from './ratings.js'
import { seedsOf } from './trustrank.js'

/** Self-ratings count where the textbooks count them. */
export function keepsSelfRatings(algorithm: Algorithm): boolean {
  return algorithm === 'pagerank' || algorithm === 'inverse-pagerank' || algorithm === 'hits'
}

export function followingOf({ algorithm, damping, mu }: Pick<Settings, 'algorithm' | 'damping' | 'mu'>): Following {
  return {
    damping: algorithm === 'dirichletrank' ? 1 : damping,
    mu: algorithm === 'dirichletrank' || algorithm === 'twostage' ? mu : 0,
    keepsSelf: keepsSelfRatings(algorithm),
  }
}

/** The start distribution times `supply`. */
function sourceOf(ids: readonly string[], settings: Settings, supply: number): Float64Array {
  const { weights } = seedsOf(ids, settings)
  if (weights) return scale(weights, supply / sumOf(weights))
  if (settings.algorithm === 'eigentrust' || settings.algorithm === 'trustrank') {
    settings.warnings.push(
      'With no pre-trust every id starts with an equal share, so fake identities can inflate scores.',
    )
  }
  return new Float64Array(ids.length).fill(supply / ids.length)
}

/** Fixes the boundary: nothing flows into it, and its source is its value. */
function withBoundary(equation: Equation, ids: readonly string[], settings: Settings): Equation {
  const { matrix, source } = equation
  const boundary = byRow(ids, settings.boundary ?? {}, 'boundary id')
  if (boundary.size === 0)
    settings.warnings.push('With no boundary every id is interior, and the result is the raw vector.')
  const isFixed = new Uint8Array(ids.length)
  for (const [row, value] of boundary) {
    if (settings.pretrust && source[row] > 0 && source.includes(0)) {
      settings.warnings.push(`The pre-trust of ${quote(ids[row])} has no effect, since its value is fixed.`)
    }
    // Adding 0 turns -0 into 0.
    source[row] = toMagnitude(value, 'boundary value', ids[row]) + 0
    isFixed[row] = 1
  }
  const values = matrix.values.map((value, k) => (isFixed[matrix.targets[k]] ? 0 : value))
  return { ...equation, matrix: { ...matrix, values }, signed: hasNegative(source), fixed: new Set(boundary.keys()) }
}

function equationOf(graph: Graph, settings: Settings): Equation {
  const isInverse = settings.algorithm === 'inverse-pagerank'
  if (isInverse) checkRows(graph)
  const following = followingOf(settings)
  const { matrix, gap } = followMatrix(isInverse ? transpose(graph) : graph, following)
  if (following.mu > 0 && gap < 16 * Number.EPSILON) {
    throw invalid(`The option mu is too small for this graph: at ${settings.mu} the walk would never jump`)
  }
  const source = sourceOf(graph.ids, settings, following.damping < 1 ? 1 - following.damping : 1)
  const equation = { matrix, source, gap, signed: false, normalised: !settings.raw }
  return settings.algorithm === 'dirichlet' ? withBoundary(equation, graph.ids, settings) : equation
}

export function rankByWalk(graph: Graph, settings: Settings): Outcome {
  const equation = equationOf(graph, settings)
  const { start, earlier } = startOf(graph.ids, settings.start)
  if (equation.gap === 0) {
    settings.warnings.push('At damping 1 there is no error bound, and the scores can depend on where the walk starts.')
    const usable = start && sumOf(dropNegatives(start)) > 0 ? start : undefined
    const solver = settings.iterations === undefined ? undamped : power
    return settle(solver(equation, { start: usable, seed: settings.seed }), settings)
  }
  const { vector, errorBound, iterations, mass, residual } = solve(equation, {
    ...settings,
    start,
    earlier,
    blocks: blocksOf(graph.ids, settings),
  })
  const solved = { equation, mass, residual: isWorthGuessing(equation) ? residual?.slice() : undefined }
  const scores = equation.normalised ? divide(vector, mass) : vector
  return { scores, errorBound, converged: errorBound <= settings.tolerance, iterations, solved }
}
