// Keeps the personal and the global view of a large topic solved, so that a change costs what it touches.
import { Arena, type Row as ArenaRow, type Entries } from '../../rank/incremental/arena.js'
import { Flow } from '../../rank/incremental/flow.js'
import { Standings } from '../../rank/incremental/standing.js'
import { gapsOf } from './compose.js'
import type { RawView } from './job.js'
import type { RecordTable } from './record-table.js'
import type { Row } from './row.js'
import type { RowChoice } from './subgraph.js'

/** No author keeps back more than this share of its mass, so even the smallest scores are about right. */
const PRECISION = 1e-2
/** The share of the tolerance that a flow may use. A view's bound may be twice a flow's, and fragments may take nine tenths. */
const TOLERANCE_SHARE = { statements: 0.45, withFragments: 0.04 }

interface TrackedView {
  readonly start: ReadonlyMap<number, number>
  readonly flow: Flow
  /** Made once some author complains. */
  standings?: Standings
}

/** A fragment may list a subject twice, which an arena does not allow. */
function merged({ subjects, values }: Entries): Entries {
  const sums = new Map<number, number>()
  for (let k = 0; k < subjects.length; k++) sums.set(subjects[k], (sums.get(subjects[k]) ?? 0) + values[k])
  return { subjects: [...sums.keys()], values: [...sums.values()] }
}

function toArenaRow(row: Row, error: number): ArenaRow {
  const read = (name: 'trust' | 'distrust' | 'ends'): Entries =>
    row.isFragment ? merged(row.column(name)) : row.column(name)
  const trust = row.isFragment || row.distrustAt > row.trustAt + 1 ? read('trust') : undefined
  const { medianRating, bounds, copies } = row
  return {
    trust,
    distrust: read('distrust'),
    ends: read('ends'),
    unresolved: bounds.unresolved,
    error,
    medianRating,
    copies,
  }
}

/** A copy of the chosen rows, with a flow and the standings for each of some starts. It knows no fade. */
export class Tracker {
  private readonly arena: Arena
  private readonly views: TrackedView[]

  /** @param choose Its answer may change only for the authors that are then given to `update`. */
  constructor(
    private readonly table: RecordTable,
    private readonly choose: RowChoice,
    starts: readonly ReadonlyMap<number, number>[],
  ) {
    const arena = new Arena(table.settings.damping)
    this.arena = arena
    arena.load(() => {
      const totals = { ends: 0, distrust: 0 }
      for (let author = 0; author < table.index.size; author++) {
        const row = choose(author)
        totals.ends += row ? row.end - row.endsAt : 0
        totals.distrust += row ? row.endsAt - row.distrustAt : 0
      }
      arena.ends.reserve(totals.ends)
      arena.distrust.reserve(totals.distrust)
      this.addSubjects()
    })
    this.views = starts.map((start) => {
      const flow = new Flow(arena)
      for (const [subject, mass] of start) flow.setStart(subject, mass)
      return { start, flow }
    })
  }

  /** Takes in these authors' rows, and solves. */
  update(authors: Iterable<number>): void {
    const { table, arena } = this
    const known = arena.size
    this.addSubjects()
    for (const author of new Set(authors)) if (author < known) this.setRow(author)
    const hasFragments = [...table.fragments.keys()].some((author) => author !== table.me)
    const tolerance = table.settings.tolerance * TOLERANCE_SHARE[hasFragments ? 'withFragments' : 'statements']
    for (const view of this.views) {
      view.flow.settle({ precision: PRECISION, tolerance })
      if (table.settings.standing !== 'shares' && arena.distrust.count > 0) view.standings ??= this.standingsFor(view)
      const [first] = view.start.keys()
      // The statement has the bans even where the walk goes by the fragment.
      if (view.start.size === 1)
        view.standings?.setBans(first, table.statementOf(first)?.column('distrust').subjects ?? [])
      view.standings?.settle()
    }
  }

  /** Works the scores' masses out afresh from every row. `update` must follow. */
  verify(): void {
    for (const { flow } of this.views) flow.verify(PRECISION)
  }

  /** The most mass that can pass through a subject in all the views together. It is 0 where none reaches it. */
  massOf(subject: number): number {
    let mass = 0
    for (const { flow } of this.views) mass += flow.massOf(subject)
    return mass
  }

  /** Undefined for a start that is not tracked. */
  view(start: ReadonlyMap<number, number>): RawView | undefined {
    const isSame = (view: TrackedView): boolean =>
      view.start.size === start.size && [...start].every(([subject, mass]) => view.start.get(subject) === mass)
    const view = this.views.find(isSame)
    if (view === undefined) return undefined
    const { flow, standings } = view
    const { size, damping, uncertainties } = this.arena
    const scale = (1 - damping) * flow.total
    const [trust, distrust] = [new Float64Array(size), flow.distrusts()]
    const standing = standings?.all()
    const [uncertain, errors]: number[][] = [[], []]
    for (let subject = 0; subject < size; subject++) {
      trust[subject] = (1 - damping) * flow.trustOf(subject)
      distrust[subject] *= scale
      if (uncertainties[subject] === 0 || flow.massOf(subject) === 0) continue
      uncertain.push(subject)
      errors.push(uncertainties[subject] * flow.massOf(subject))
    }
    return {
      trust,
      distrust,
      standing,
      rawError: flow.rawError,
      gaps: gapsOf(this.table, uncertain, errors, this.choose),
    }
  }

  private standingsFor({ start }: TrackedView): Standings {
    const standings = new Standings(this.arena, this.table.settings.prior)
    for (const [subject, mass] of start) standings.setStart(subject, mass)
    return standings
  }

  private addSubjects(): void {
    const { arena } = this
    const first = arena.size
    arena.grow(this.table.index.size)
    for (let subject = first; subject < arena.size; subject++) this.setRow(subject)
  }

  private setRow(author: number): void {
    const row = this.choose(author)
    if (row) this.arena.set(author, toArenaRow(row, this.table.errorOf(author, row)))
    else if (this.table.index.isPeer(author)) this.arena.set(author)
  }
}
