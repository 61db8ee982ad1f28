import { compareSubjects } from '../../graph/subject.js'
import { checkCount } from '../../util/options.js'
import { searchBackward } from '../search/backward.js'
import { findRaters, type Row, Rows } from '../search/rows.js'
import type { RawVector, Search, Sources, Standpoint } from '../search/sources.js'
import { sizeOf, sumOf } from '../search/sparse.js'
import { toSubgraph } from '../search/subgraph.js'
import { strongestPaths } from './paths.js'

export interface Amounts {
  trust: number
  distrust: number
}

export interface Contribution extends Amounts {
  id: string
}

/** The contributions and `unattributed` add up to the subject's score, and to its distrust. */
export interface Breakdown {
  /** Largest first. */
  contributions: Contribution[]
  /** What came by lists or vectors that could not be had. Errors in the vectors can make it negative. */
  unattributed: Amounts
}

export interface Path {
  /** From this peer or a hub to the subject. Every rating on the way is positive, but the last of a path of distrust. */
  ids: string[]
  /** The part of the score, or of the distrust, that came along exactly this path. */
  amount: number
}

export interface Explanation {
  subject: string
  score: number
  distrust: number
  /** By the trustee or hub that it came through. In the personal view, this peer's own id has its direct distrust. */
  through: Breakdown
  /** By who rated the subject. The subject's own id has what it gets for being a start. */
  raters: Breakdown
  /** The strongest that were found, strongest first. */
  paths: { trust: Path[]; distrust: Path[] }
}

export interface ExplainOptions {
  /** For the personal view: this peer, so that `through` names its trustees. Otherwise it names the hubs. */
  self?: string
  /** How many paths of each kind. The default is 5. */
  paths?: number
  /** The most lists to fetch for the raters, and again for the paths. The default is 256. */
  maxStatements?: number
}

const DEFAULT_STATEMENTS = 256
const MAX_PATHS = 100
const NEGLIGIBLE_SHARE = 1e-3

function amountsOf(vector: Row | RawVector | undefined, subject: string, scale: number): Amounts {
  return { trust: scale * (vector?.trust.get(subject) ?? 0), distrust: scale * (vector?.distrust.get(subject) ?? 0) }
}

function toBreakdown(parts: Contribution[], whole: Amounts): Breakdown {
  const weightOf = ({ trust, distrust }: Amounts): number => Math.abs(trust) + distrust
  const contributions = parts.filter(weightOf).sort((a, b) => weightOf(b) - weightOf(a) || compareSubjects(a.id, b.id))
  const leftOf = (kind: keyof Amounts): number => whole[kind] - sumOf(contributions, (part) => part[kind])
  return { contributions, unattributed: { trust: leftOf('trust'), distrust: leftOf('distrust') } }
}

function* fetchRaters(rows: Rows, subject: string, standpoint: Standpoint, count: number): Search<string[]> {
  const { start, vector } = standpoint
  const massOf = (id: string): number => Math.abs(vector.trust.get(id) ?? 0)
  const raters = yield* findRaters([subject])
  // The start's own lists are the likeliest to be missing from an index, and to matter.
  yield* rows.fetch(rows.wanted([...raters, ...start.keys()], massOf, count))
  // Where the raters that were named fall short, the heaviest others are the best guess.
  const [left, whole] = [byRater(rows, subject, standpoint, 1).unattributed, amountsOf(vector, subject, 1)]
  if (left.trust + left.distrust > NEGLIGIBLE_SHARE * (Math.abs(whole.trust) + whole.distrust)) {
    yield* rows.fetch(rows.wanted(vector.trust.keys(), massOf, count - rows.askedCount))
  }
  return raters
}

function byRater(rows: Rows, subject: string, { start, vector }: Standpoint, scale: number): Breakdown {
  const parts = [{ id: subject, trust: scale * (1 - rows.model.damping) * (start.get(subject) ?? 0), distrust: 0 }]
  for (const id of rows.lists.keys()) {
    const { trust, distrust } = amountsOf(rows.of(id), subject, scale * (vector.trust.get(id) ?? 0))
    parts.push({ id, trust, distrust: Math.max(distrust, 0) })
  }
  return toBreakdown(parts, amountsOf(vector, subject, scale))
}

/** The decomposition theorem: a peer's vector is its own part, and its trustees' vectors by the trust that each gets. */
function byFirstStep(sources: Sources, rows: Rows, subject: string, steps: Standpoint['start']): Contribution[] {
  return Array.from(steps, ([id, weight]) => {
    const vector = sources.vectorOf(id)
    if (vector) return { id, ...amountsOf(vector, subject, weight) }
    // Without its vector, only what it keeps for itself is certain.
    return { id, trust: id === subject ? weight * (1 - rows.model.damping) : 0, distrust: 0 }
  })
}

/** Why a subject has its score in the personal or the global view. All amounts are on the scale of scores. */
export function* explain(
  sources: Sources,
  subject: string,
  standpoint: Standpoint,
  options: ExplainOptions = {},
): Search<Explanation> {
  const { start, vector } = standpoint
  const { self } = options
  const pathCount = checkCount(options.paths ?? 5, 'The number of paths', 0, MAX_PATHS)
  const budget = checkCount(options.maxStatements ?? DEFAULT_STATEMENTS, 'The number of statements', 1)
  const rows = new Rows(sources)
  const raters = yield* fetchRaters(rows, subject, standpoint, budget)
  if (self !== undefined) yield* rows.fetch([self])
  const weightOf = (held: Row | RawVector): number => sumOf(Object.values(amountsOf(held, subject, 1)), Math.abs)
  if (pathCount > 0) {
    yield* searchBackward(rows, standpoint, { subject, raters, amount: weightOf(vector), lastStepOf: weightOf }, budget)
  }

  const scale = 1 / (sizeOf(vector.trust) || 1)
  const kept = scale * (1 - rows.model.damping)
  const steps = Array.from(self === undefined ? start : rows.of(self).trust)
  const through = byFirstStep(sources, rows, subject, new Map(steps.map(([id, weight]) => [id, scale * weight])))
  if (self !== undefined) {
    through.push({ id: self, ...amountsOf(rows.of(self), subject, kept), trust: subject === self ? kept : 0 })
  }
  const pathsOf = (kind: keyof Amounts): Path[] => {
    const subgraph = toSubgraph(rows, start, (row) => row[kind].get(subject) ?? 0)
    return strongestPaths(subgraph, subject, pathCount).map(({ ids, mass }) => ({ ids, amount: kept * mass }))
  }
  const whole = amountsOf(vector, subject, scale)
  return {
    subject,
    score: whole.trust,
    distrust: whole.distrust,
    through: toBreakdown(through, whole),
    raters: byRater(rows, subject, standpoint, scale),
    paths: { trust: pathsOf('trust'), distrust: pathsOf('distrust') },
  }
}

/**
 * Who rated a subject, in raw amounts, in three rounds at most. It suits the local view, where a rater with a negative value
 * gives negative trust, and where `unattributed` also holds what a pin, a cap or the boundary changed.
 */
export function* explainByRater(
  sources: Sources,
  subject: string,
  standpoint: Standpoint,
  { maxStatements = DEFAULT_STATEMENTS }: Pick<ExplainOptions, 'maxStatements'> = {},
): Search<Breakdown> {
  const rows = new Rows(sources)
  yield* fetchRaters(rows, subject, standpoint, checkCount(maxStatements, 'The number of statements', 1))
  return byRater(rows, subject, standpoint, 1)
}
