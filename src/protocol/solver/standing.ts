// Turns the rows of a view into the network that standing is worked out from.
import type { Rows } from '../../graph/graph.js'
import { matrixOf } from '../../rank/equation.js'
import { complaintSize } from '../../rank/standing/complaints.js'
import { explainStanding, type StandingEvidence } from '../../rank/standing/explain.js'
import { DAY_MS } from '../../rank/standing/fade.js'
import type { Dates, RatingNetwork } from '../../rank/standing/network.js'
import { findStandings, shareOfTrust } from '../../rank/standing/standing.js'
import type { RecordTable } from './record-table.js'
import type { Row } from './row.js'
import type { Flow, Subgraph } from './subgraph.js'

/** A view whose masses have been found. */
export interface SolvedView {
  readonly subgraph: Subgraph
  readonly flow: Flow
  /** The mass that starts at each of the subgraph's seeds. */
  readonly seedMasses: readonly number[]
}

export interface StandingQuery {
  readonly subject: string
  readonly weights: ReadonlyMap<string, number>
}

/** Gives the network's numbers to subjects: the authors have their positions, and others follow as they are met. */
class Numbering {
  /** The index's number for each subject that is not an author. */
  private readonly others: number[] = []
  /** One more than the network's number, so that 0 means none. */
  private readonly numbers: Uint32Array

  constructor(
    private readonly authors: readonly number[],
    indexSize: number,
  ) {
    this.numbers = new Uint32Array(indexSize)
    for (let position = 0; position < authors.length; position++) this.numbers[authors[position]] = position + 1
  }

  get size(): number {
    return this.authors.length + this.others.length
  }

  /** The index's number for one of the network's. */
  subjectOf(number: number): number {
    const { authors, others } = this
    return number < authors.length ? authors[number] : others[number - authors.length]
  }

  add(subject: number): number {
    this.numbers[subject] ||= this.authors.length + this.others.push(subject)
    return this.numbers[subject] - 1
  }

  find(subject: number | undefined): number | undefined {
    return subject !== undefined && this.numbers[subject] > 0 ? this.numbers[subject] - 1 : undefined
  }
}

/**
 * One column of the rows as compressed rows. `convert` gives an entry's value, and one of 0 is left out.
 * @param most How many entries there are at most.
 * @param accepts Which rows to take.
 */
function gather(
  { authors, rowAt }: Subgraph,
  numbering: Numbering,
  column: 'trust' | 'distrust',
  most: number,
  isDated: boolean,
  accepts: (row: Row) => boolean,
  convert: (value: number, row: Row, isAuthor: boolean) => number,
): Rows & { days: Float64Array } {
  // A statement's first entry is what its author keeps, which is in no column of the network.
  const fromOf = (row: Row): number => (column === 'trust' ? row.trustAt + Number(!row.isFragment) : row.distrustAt)
  const toOf = (row: Row): number => (column === 'trust' ? row.distrustAt : row.endsAt)
  const offsets = new Uint32Array(authors.length + 1)
  const [targets, values] = [new Uint32Array(most), new Float64Array(most)]
  const days = new Float64Array(isDated ? most : 0)
  let count = 0
  for (let position = 0; most > 0 && position < authors.length; position++) {
    const row = rowAt(position)
    if (row !== undefined && accepts(row)) {
      const { subjects, values: given } = row
      for (let k = fromOf(row), end = toOf(row); k < end; k++) {
        const value = convert(given[k], row, subjects[k] === authors[position])
        if (!(value > 0)) continue
        if (isDated) days[count] = row.dayAt(k)
        targets[count] = numbering.add(subjects[k])
        values[count++] = value
      }
    }
    offsets[position + 1] = count
  }
  return {
    offsets,
    targets: targets.subarray(0, count),
    values: values.subarray(0, count),
    days: days.subarray(0, count),
  }
}

/** How many entries of each kind a subgraph's rows have. */
function countEntries({ authors, rowAt }: Subgraph): Record<'complaints' | 'debits' | 'credits' | 'copies', number> {
  const counts = { complaints: 0, debits: 0, credits: 0, copies: 0 }
  for (let position = 0; position < authors.length; position++) {
    const row = rowAt(position)
    if (row === undefined) continue
    counts[row.isFragment ? 'debits' : 'complaints'] += row.endsAt - row.distrustAt
    counts.credits += row.distrustAt - row.trustAt - Number(!row.isFragment)
    counts.copies += row.copies
  }
  return counts
}

function daysOfEnds({ authors, rowAt, system }: Subgraph): Float64Array {
  const days = new Float64Array(system.targets.length)
  for (let position = 0; position < authors.length; position++) {
    const [row, first] = [rowAt(position), system.offsets[position]]
    for (let k = first; row && k < system.offsets[position + 1]; k++) days[k] = row.dayAt(row.endsAt + k - first)
  }
  return days
}

/** Its unit is the mass that passes through an author, of which the author keeps `1 - c` as its raw score. */
function networkOf(table: RecordTable, view: SolvedView, numbering: Numbering, nowMs: number): RatingNetwork {
  const { subgraph, flow, seedMasses } = view
  const { authors, system } = subgraph
  const { damping, prior, fadeDays } = table.settings
  const kept = 1 - damping
  const isDated = fadeDays !== undefined
  const counts = countEntries(subgraph)
  const complaints = gather(
    subgraph,
    numbering,
    'distrust',
    counts.complaints,
    isDated,
    (row) => !row.isFragment,
    (value, row) => complaintSize(value, row.medianRating as number),
  )
  const debits = gather(
    subgraph,
    numbering,
    'distrust',
    counts.debits,
    false,
    (row) => row.isFragment,
    (value) => value / kept,
  )
  // What an author keeps of its own mass is already that mass.
  const credits = gather(
    subgraph,
    numbering,
    'trust',
    counts.credits,
    isDated,
    () => true,
    (value, _, isAuthor) => (isAuthor ? value - kept : value) / kept,
  )
  const copies = counts.copies > 0 ? authors.map((_, position) => subgraph.rowAt(position)?.copies ?? 0) : undefined
  const source = new Float64Array(authors.length)
  source.set(seedMasses)
  // The statement has the bans even where the walk goes by the fragment.
  const own = seedMasses.length === 1 ? table.statementOf(authors[0]) : undefined
  const bans = own && { by: 0, subjects: own.column('distrust').subjects.map((subject) => numbering.add(subject)) }
  const dates: Dates | undefined = isDated
    ? {
        days: { follows: daysOfEnds(subgraph), complaints: complaints.days, credits: credits.days },
        fadeDays,
        today: Math.floor(nowMs / DAY_MS),
        mayBeWild: false,
      }
    : undefined
  return {
    size: numbering.size,
    source,
    follows: matrixOf({ offsets: system.offsets, targets: system.targets, values: system.weights }),
    complaints: { ...complaints, copies },
    credits,
    debits,
    isOwn: (author) => author < seedMasses.length,
    bans,
    masses: flow.masses,
    priorFor: shareOfTrust(prior),
    dates,
  }
}

/** Each subject's standing, or nothing where it follows from the score and the distrust alone. */
export function standingsOfView(table: RecordTable, view: SolvedView, nowMs: number): Float64Array | undefined {
  const { index, settings } = table
  const { authors, rowAt } = view.subgraph
  if (settings.standing === 'shares') return undefined
  const complains = (row?: Row): boolean => row !== undefined && row.endsAt > row.distrustAt
  if (settings.fadeDays === undefined && !authors.some((_, position) => complains(rowAt(position)))) return undefined
  const numbering = new Numbering(authors, index.size)
  const { standing } = findStandings(networkOf(table, view, numbering, nowMs))
  const bySubject = new Float64Array(index.size)
  for (let number = 0; number < standing.length; number++) bySubject[numbering.subjectOf(number)] = standing[number]
  return bySubject
}

/** The evidence behind one subject's standing, on the scale of scores. */
export function evidenceInView(table: RecordTable, view: SolvedView, subject: string, nowMs: number): StandingEvidence {
  const { index } = table
  const { authors, rowAt } = view.subgraph
  const numbering = new Numbering(authors, index.size)
  const network = networkOf(table, view, numbering, nowMs)
  const standings = findStandings(network)
  return explainStanding(network, standings, numbering.find(index.find(subject)), {
    nameOf: (number) => index.nameOf(numbering.subjectOf(number)),
    isFragment: (author) => rowAt(author)?.isFragment === true,
    unit: standings.total || 1,
  })
}
