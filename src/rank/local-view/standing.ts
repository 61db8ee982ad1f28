// The standing in a local view. A value outside the interior never rises, but falls where its raters lose their say.
import type { Rows } from '../../graph/graph.js'
import { addProduct, matrixOf } from '../equation.js'
import type { RatingList } from '../search/sources.js'
import type { Sparse } from '../search/sparse.js'
import { toSystem } from '../search/subsystem.js'
import { complaintSize, countCopies, medianSize } from '../standing/complaints.js'
import { explainStanding, type StandingEvidence } from '../standing/explain.js'
import { DAY_MS, daysOf } from '../standing/fade.js'
import type { Dates, RatingNetwork } from '../standing/network.js'
import { findStandings, type Standings } from '../standing/standing.js'
import type { LocalSettings } from './options.js'
import { type LocalProblem, solveCapped } from './problem.js'

/** The values of a solved local view. */
export interface LocalValues {
  /** Everyone who has a value or distrust. */
  readonly ids: readonly string[]
  readonly trust: Sparse
  /** The boundary's distrust from authors whose lists are not held. */
  readonly carried: Sparse
  readonly prior: number
}

/** Stands for all the authors whose lists are not held. No subject is empty. */
const UNKNOWN_AUTHORS = ''
const NONE: Sparse = new Map()

function rowsOf(ids: readonly string[], rowOf: (id: string) => Sparse): Rows {
  const { offsets, targets, weights } = toSystem(ids, rowOf)
  return { offsets, targets, values: weights }
}

/** Nothing flows into a pin. A rating of the boundary brings what it brought in the boundary's own vector. */
function followsOf({ rows, interior, pins, boundary }: LocalProblem, ids: readonly string[], trust: Sparse): Rows {
  // Where a value is negative, a row that passes on more than it gets could keep the solve from converging.
  const mostGain = [...trust.values()].some((value) => value < 0) ? 1 : Number.POSITIVE_INFINITY
  return rowsOf(ids, (id) => {
    const [local, outer] = [trust.get(id) ?? 0, boundary.vector.trust.get(id) ?? 0]
    const gain = local > 0 && outer > 0 ? Math.min(outer / local, mostGain) : 0
    const row = new Map<string, number>()
    for (const [subject, share] of rows.of(id).trust) {
      if (!pins.has(subject)) row.set(subject, interior.has(subject) ? share : share * gain)
    }
    return row
  })
}

function complaintsOf(author: string, list: RatingList | undefined): Map<string, number> {
  const sizes = new Map<string, number>()
  if (!list?.values.some((value) => value < 0)) return sizes
  const median = medianSize(list.counted ?? list.values, 0, list.values.length, list.subjects.indexOf(author))
  list.subjects.forEach((subject, k) => {
    if (list.values[k] < 0 && subject !== author) sizes.set(subject, complaintSize(-list.values[k], median))
  })
  return sizes
}

function daysOfEntries({ rows }: LocalProblem, ids: readonly string[], { offsets, targets }: Rows): Float64Array {
  const days = new Float64Array(targets.length)
  ids.forEach((id, author) => {
    const list = rows.lists.get(id)
    if (list === undefined || offsets[author] === offsets[author + 1]) return
    const given = daysOf(list)
    const bySubject = new Map(
      list.subjects.map((subject, k) => [subject, typeof given === 'number' ? given : given[k]]),
    )
    for (let k = offsets[author]; k < offsets[author + 1]; k++) days[k] = bySubject.get(ids[targets[k]]) as number
  })
  return days
}

function networkOf(problem: LocalProblem, ids: string[], values: LocalValues, settings: LocalSettings): RatingNetwork {
  const { rows, self, interior, pins, caps } = problem
  const follows = followsOf(problem, ids, values.trust)
  const own = complaintsOf(self, rows.lists.get(self))
  // A pin overrules this peer's negative rating, which otherwise pins its subject at 0.
  for (const [id, value] of pins) if (value > 0) own.delete(id)
  const complaints = rowsOf(ids, (id) => (id === self ? own : complaintsOf(id, rows.lists.get(id))))
  const masses = Float64Array.from(ids, (id) => (id === UNKNOWN_AUTHORS ? 1 : (values.trust.get(id) ?? 0)))
  const inflow = addProduct(new Float64Array(ids.length), masses, follows)
  const source = masses.map((mass, place) => {
    const id = ids[place]
    if (interior.has(id)) return id === self ? 1 - rows.model.damping : 0
    return mass < 0 ? mass - inflow[place] : Math.max(mass - inflow[place], 0)
  })
  const limits = masses.map((mass, place) =>
    interior.has(ids[place]) ? (caps.get(ids[place]) ?? Number.POSITIVE_INFINITY) : mass,
  )
  const banned = ids.flatMap((id, place) => (own.has(id) && pins.get(id) === 0 ? [place] : []))
  const { fadeDays, now = Number.POSITIVE_INFINITY } = settings
  const dates: Dates | undefined =
    fadeDays === undefined
      ? undefined
      : {
          days: { follows: daysOfEntries(problem, ids, follows), complaints: daysOfEntries(problem, ids, complaints) },
          fadeDays,
          today: Math.floor(now / DAY_MS),
          mayBeWild: false,
        }
  return {
    size: ids.length,
    source,
    follows: matrixOf(follows),
    complaints: { ...complaints, copies: ids.map((id) => countCopies(rows.lists.get(id)?.counted)) },
    debits: rowsOf(ids, (id) => (id === UNKNOWN_AUTHORS ? values.carried : NONE)),
    isOwn: (author) => ids[author] === self || (pins.get(ids[author]) ?? 0) !== 0,
    bans: { by: ids.indexOf(self), subjects: Uint32Array.from(banned) },
    masses,
    solve: (say) => solveCapped(follows, source, limits, say).vector,
    priorFor: () => values.prior,
    dates,
  }
}

/** The standings of a local view, and the evidence behind each. */
export class LocalStandings {
  private readonly ids: string[]
  private readonly network: RatingNetwork
  private readonly standings: Standings

  constructor(problem: LocalProblem, values: LocalValues, settings: LocalSettings) {
    this.ids = [...values.ids, UNKNOWN_AUTHORS]
    this.network = networkOf(problem, this.ids, values, settings)
    this.standings = findStandings(this.network)
  }

  /** In the order of the ids that were given. */
  get all(): Float64Array {
    return this.standings.standing
  }

  evidenceOf(subject: string): StandingEvidence {
    const place = this.ids.indexOf(subject)
    const naming = { nameOf: (number: number): string => this.ids[number], isFragment: (): boolean => false, unit: 1 }
    const evidence = explainStanding(this.network, this.standings, place < 0 ? undefined : place, naming)
    const isKnown = (id: string): boolean => id !== UNKNOWN_AUTHORS
    const distrust = evidence.complainers.find(({ id }) => !isKnown(id))?.amount ?? 0
    return {
      ...evidence,
      unattributed: { ...evidence.unattributed, distrust },
      complainers: evidence.complainers.filter(({ id }) => isKnown(id)),
      lostSay: evidence.lostSay.map((peer) => ({ ...peer, complainers: peer.complainers.filter(isKnown) })),
    }
  }
}
