import { findRaters, type Row, type Rows } from './rows.js'
import type { Search, Standpoint } from './sources.js'
import { arrivingVia, reachVia, type Subgraph, toSubgraph } from './subgraph.js'

export interface Goal {
  readonly subject: string
  /** Those who are said to rate it. */
  readonly raters: readonly string[]
  /** The raw amount to be accounted for, as far as the standpoint's vector knows it. */
  readonly amount: number
  /** What an author passes straight to the subject. */
  lastStepOf(row: Row): number
}

// These figures are guesses. test/bench/proof.bench.js shows what they achieve.
const STEPS = 4
/** A long chain is followed further, for as long as it has not met the start. */
const MAX_STEPS = 64
const MAX_FRONTIER = 32
/** A request's raters come back unsorted, so the minor subjects of a frontier would crowd out the major ones'. */
const MIN_SHARE_OF_FRONTIER = 0.01
const NEGLIGIBLE_SHARE = 1e-3
/** Stands in for the mass of an author that the vector has cut off. */
const FAINT_MASS = 1e-12

/** For each held author, the part of the goal that comes through it from lists that are not held. */
function unexplained(
  subgraph: Subgraph,
  reach: Float64Array,
  massOf: (id: string) => number,
  damping: number,
): Float64Array {
  const { ids, offsets, targets, weights, start } = subgraph
  const left = Float64Array.from(ids, (id, author) => massOf(id) - (1 - damping) * start[author])
  ids.forEach((id, author) => {
    const mass = massOf(id)
    for (let k = offsets[author]; k < offsets[author + 1]; k++) left[targets[k]] -= mass * weights[k]
  })
  return left.map((mass, author) => (Math.max(mass, 0) + FAINT_MASS) * reach[author])
}

/**
 * Fetches the lists that carry most from a standpoint to a subject, working back from the subject. The standpoint's
 * vector only guides the search, and may be rough, cut short or empty. Each step takes two rounds.
 */
export function* searchBackward(rows: Rows, { start, vector }: Standpoint, goal: Goal, budget: number): Search<void> {
  const { damping } = rows.model
  const massOf = (id: string): number => Math.max(vector.trust.get(id) ?? 0, FAINT_MASS)
  const limit = rows.askedCount + budget
  const perStep = Math.ceil(budget / STEPS)
  const room = (): number => limit - rows.askedCount
  const hubs = rows.wanted(start.keys(), (id) => start.get(id) ?? 0, Math.floor(perStep / 2))
  const promise = new Map(goal.raters.map((id) => [id, massOf(id)]))
  for (const id of [...hubs, goal.subject]) promise.set(id, Number.MAX_VALUE)
  const traced = new Set([goal.subject])
  let found = 0

  for (let step = 1; ; step++) {
    const batch = rows.wanted(promise.keys(), (id) => promise.get(id) ?? 0, Math.min(perStep, room()))
    yield* rows.fetch(batch)
    if (room() <= 0) return
    const subgraph = toSubgraph(rows, start, goal.lastStepOf)
    const everyone = [...subgraph.ids.keys()]
    const reach = reachVia(subgraph, everyone)
    found = (1 - damping) * arrivingVia(subgraph, everyone, reach)
    if (step >= (found > 0 ? 2 * STEPS : MAX_STEPS)) break

    const gaps = unexplained(subgraph, reach, massOf, damping)
    const negligible = NEGLIGIBLE_SHARE * Math.min(found, goal.amount)
    const open = everyone.filter((author) => !traced.has(subgraph.ids[author]) && gaps[author] > negligible)
    open.sort((a, b) => gaps[b] - gaps[a])
    const frontier = open
      .slice(0, MAX_FRONTIER)
      .filter((author) => gaps[author] >= MIN_SHARE_OF_FRONTIER * gaps[open[0]])
    if (frontier.length === 0 && batch.length < perStep) break
    const subjects = frontier.map((author) => subgraph.ids[author])
    for (const id of subjects) traced.add(id)
    const meanReach = frontier.reduce((sum, author) => sum + reach[author] / frontier.length, 0)
    for (const id of yield* findRaters(subjects)) promise.set(id, (promise.get(id) ?? 0) + massOf(id) * meanReach)
  }
  // Where few raters can be named, the heaviest authors are the best guess.
  if (found < goal.amount / 2) yield* rows.fetch(rows.wanted(vector.trust.keys(), massOf, room()))
}
