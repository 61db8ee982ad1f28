import { compareSubjects } from '../../graph/subject.js'
import type { Score } from '../result.js'
import { findRaters, Rows } from '../search/rows.js'
import type { RatingList, RawVector, Search, Sources } from '../search/sources.js'
import { type Sparse, sumOf } from '../search/sparse.js'
import type { StandingEvidence } from '../standing/explain.js'
import { defaultPrior, standingOf } from '../standing/formula.js'
import { findBoundary } from './boundary.js'
import { findDependants } from './dependants.js'
import { findNeighbourhood } from './interior.js'
import { type LocalSettings, type LocalViewOptions, toLocalSettings } from './options.js'
import { type LocalProblem, localDistrust, missingInflow, solveLocal } from './problem.js'
import { LocalStandings } from './standing.js'

export interface LocalView {
  /** Raw values, perhaps negative, of the interior, the pins and the boundary. Best first, ties by id. */
  scores: Score[]
  /**
   * A true bound on the L1 distance to the exact solution for this interior (and this sample). It counts the
   * boundary's own error and every list that could not be had, even of a rater that no one named.
   */
  errorBound: number
  /** The same values, to serve as another topic's boundary or for `explainByRater`. */
  vector: RawVector
  interior: string[]
  /** The operator's pins, and 0 for those whom this peer rates negatively. */
  pins: Sparse
  /** Peers of the interior whose lists could not be had. */
  missing: string[]
  /** The evidence behind a subject's standing, in raw amounts. There is none where standing is by shares. */
  evidenceOf(subject: string): StandingEvidence | undefined
}

const NO_RATINGS: RatingList = { subjects: [], values: new Float64Array() }

function withOwnList(sources: Sources, self: string): Sources {
  return {
    model: sources.model,
    ratingsOf: (author) => sources.ratingsOf(author) ?? (author === self ? NO_RATINGS : undefined),
    canRate: (id) => id === self || sources.canRate(id),
    vectorOf: (id) => sources.vectorOf(id),
    requestedVector: () => sources.requestedVector(),
  }
}

function fixedValues(boundary: Sparse, interior: ReadonlySet<string>, pins: Sparse, caps: Sparse): Sparse {
  const fixed = new Map<string, number>()
  for (const [id, value] of boundary) if (!interior.has(id)) fixed.set(id, Math.min(value, caps.get(id) ?? value))
  for (const [id, value] of pins) fixed.set(id, value)
  return fixed
}

/** Fetches the lists of the neighbourhood and of those who rate into it. Pins play no part in what it asks for. */
function* fetchOpenly(rows: Rows, near: string[], masses: Sparse, settings: LocalSettings): Search<void> {
  const massOf = (id: string): number => Math.abs(masses.get(id) ?? 0)
  const inside = new Set(near)
  const outsiders = [...masses.keys()].filter((id) => !inside.has(id) && massOf(id) > 0 && rows.canAsk(id))
  const named = outsiders.length > 0 ? yield* findRaters(near) : []
  const raters = named.filter((id) => !inside.has(id) && massOf(id) > 0)
  const cover = rows.wanted(outsiders, massOf, settings.cover)
  yield* rows.fetch([...near, ...rows.wanted(raters, massOf, settings.maxStatements), ...cover])
}

/** Fetches what is still missing: the lists of the pins, of their dependants, and of whoever may rate into the interior. */
function* fetchRest(problem: LocalProblem, dependants: string[], settings: LocalSettings): Search<void> {
  const { rows, pins, fixed, boundary } = problem
  const weightOf = (id: string): number => Math.abs(pins.get(id) ?? 0) + Math.abs(boundary.vector.trust.get(id) ?? 0)
  const wanted = (ids: Iterable<string>): string[] =>
    rows.wanted([...ids].filter(weightOf), weightOf, settings.maxStatements)
  yield* rows.fetch([...dependants, ...wanted(pins.keys()), ...wanted(yield* findRaters(dependants, true))])
  // Where the raters that were named fall short, the heaviest others are the best guess.
  const { damping } = rows.model
  const unavoidable = 2 * (1 + damping) * boundary.vector.errorBound
  if (missingInflow(problem) > settings.tolerance * (1 - damping) + unavoidable) yield* rows.fetch(wanted(fixed.keys()))
}

function rawPriorOf(trust: Sparse, prior: number | undefined): number {
  const positive = [...trust.values()].filter((value) => value > 0)
  // The prior is meant for scores that sum to 1. A large pin must not raise it for everyone else.
  return Math.min(sumOf(positive, Math.abs), 1) * (prior ?? defaultPrior(positive.length))
}

function toScores(
  problem: LocalProblem,
  { trust, distrust }: RawVector,
  carried: Sparse,
  settings: LocalSettings,
): Pick<LocalView, 'scores' | 'evidenceOf'> {
  const shown = new Set([...problem.interior, ...problem.pins.keys()])
  for (const vector of [trust, distrust]) for (const [id, value] of vector) if (value !== 0) shown.add(id)
  const values = { ids: [...shown], trust, carried, prior: rawPriorOf(trust, settings.prior) }
  const isWeighted = settings.standing !== 'shares'
  const weigh = (): LocalStandings => new LocalStandings(problem, values, settings)
  const weighed = isWeighted && (distrust.size > 0 || settings.fadeDays !== undefined) ? weigh() : undefined
  const scores = values.ids
    .map((id, place) => {
      const [score, against] = [trust.get(id) ?? 0, distrust.get(id) ?? 0]
      return { id, score, distrust: against, standing: weighed?.all[place] ?? standingOf(score, against, values.prior) }
    })
    .sort((a, b) => b.score - a.score || compareSubjects(a.id, b.id))
  return { scores, evidenceOf: (subject) => (isWeighted ? (weighed ?? weigh()).evidenceOf(subject) : undefined) }
}

/**
 * Dirichlet PageRank on this peer's neighbourhood, with the operator's pins and caps. Beyond its own list it takes at
 * most `radius + 4` rounds, and a few more for the pins' dependants. No request holds a pin's value.
 */
export function* localView(given: Sources, options: LocalViewOptions): Search<LocalView> {
  const settings = toLocalSettings(options)
  const { self, caps } = settings
  const sources = withOwnList(given, self)
  const rows = new Rows(sources)
  yield* rows.fetch([self])
  const pins = new Map(Array.from(rows.of(self).distrust.keys(), (id) => [id, 0]))
  for (const [id, value] of settings.pins) pins.set(id, value)

  const near = yield* findNeighbourhood(rows, settings)
  const boundary = yield* findBoundary(sources, rows, pins, settings)
  yield* fetchOpenly(rows, near, boundary.vector.trust, settings)
  const dependants = yield* findDependants(rows, boundary.vector.trust, pins, settings)
  const interior = new Set([...near, ...dependants].filter((id) => !pins.has(id)))
  const fixed = fixedValues(boundary.vector.trust, interior, pins, caps)
  const problem = { rows, self, interior, boundary, pins, caps, fixed }
  yield* fetchRest(problem, dependants, settings)

  const { trust, errorBound } = solveLocal(problem)
  const { distrust, carried } = localDistrust(problem, trust)
  const vector = { trust, distrust, errorBound }
  const missing = [...interior].filter((id) => rows.isUnknown(id))
  return { ...toScores(problem, vector, carried, settings), errorBound, vector, interior: [...interior], pins, missing }
}
