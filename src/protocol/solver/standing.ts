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
  /** The index's number for each of the network's. */
  readonly subjects: number[]
  /** One more than the network's number, so that 0 means none. */
  private readonly numbers: Uint32Array

  constructor(authors: readonly number[], indexSize: number) {
    this.subjects = authors.slice()
    this.numbers = new Uint32Array(indexSize)
    for (let position = 0; position < authors.length; position++) this.numbers[authors[position]] = position + 1
  }

  add(subject: number): number {
    this.numbers[subject] ||= this.subjects.push(subject)
    return this.numbers[subject] - 1
  }

  find(subject: number | undefined): number | undefined {
    return subject !== undefined && this.numbers[subject] > 0 ? this.numbers[subject] - 1 : undefined
  }
}

/**
 * One column of the rows as compressed rows. `convert` gives an entry's value, and one of 0 is left out.
 * @param accepts Which rows to take.
 */
function gather(
  { rows }: Subgraph,
  numbering: Numbering,
  column: 'trust' | 'distrust',
  isDated: boolean,
  accepts: (row: Row) => boolean,
  convert: (value: number, row: Row, isAuthor: boolean) => number,
): Rows & { days: Float64Array } {
  const fromOf = (row: Row): number => (column === 'trust' ? row.trustAt : row.distrustAt)
  const toOf = (row: Row): number => (column === 'trust' ? row.distrustAt : row.endsAt)
  let count = 0
  for (const row of rows) if (row !== undefined && accepts(row)) count += toOf(row) - fromOf(row)
  const offsets = new Uint32Array(rows.length + 1)
  const [targets, values] = [new Uint32Array(count), new Float64Array(count)]
  const days = new Float64Array(isDated ? count : 0)
  count = 0
  for (let position = 0; position < rows.length; position++) {
    const row = rows[position]
    if (row !== undefined && accepts(row)) {
      const { subjects, values: given } = row
      for (let k = fromOf(row), end = toOf(row); k < end; k++) {
        const value = convert(given[k], row, subjects[k] === numbering.subjects[position])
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

function daysOfEnds({ rows, system }: Subgraph): Float64Array {
  const days = new Float64Array(system.targets.length)
  rows.forEach((row, position) => {
    const first = system.offsets[position]
    for (let k = first; row && k < system.offsets[position + 1]; k++) days[k] = row.dayAt(row.endsAt + k - first)
  })
  return days
}

/** Its unit is the mass that passes through an author, of which the author keeps `1 - c` as its raw score. */
function networkOf(table: RecordTable, view: SolvedView, numbering: Numbering, nowMs: number): RatingNetwork {
  const { subgraph, flow, seedMasses } = view
  const { authors, system } = subgraph
  const { damping, prior, fadeDays } = table.settings
  const kept = 1 - damping
  const isDated = fadeDays !== undefined
  const complaints = gather(
    subgraph,
    numbering,
    'distrust',
    isDated,
    (row) => !row.isFragment,
    (value, row) => complaintSize(value, row.medianRating as number),
  )
  const debits = gather(
    subgraph,
    numbering,
    'distrust',
    false,
    (row) => row.isFragment,
    (value) => value / kept,
  )
  // What an author keeps of its own mass is already that mass.
  const credits = gather(
    subgraph,
    numbering,
    'trust',
    isDated,
    () => true,
    (value, _, isAuthor) => (isAuthor ? value - kept : value) / kept,
  )
  const hasCopies = subgraph.rows.some((row) => row?.copies)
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
    size: numbering.subjects.length,
    source,
    follows: matrixOf({ offsets: system.offsets, targets: system.targets, values: system.weights }),
    complaints: hasCopies ? { ...complaints, copies: subgraph.rows.map((row) => row?.copies ?? 0) } : complaints,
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
  const { authors, rows } = view.subgraph
  if (settings.standing === 'shares') return undefined
  if (settings.fadeDays === undefined && !rows.some((row) => row && row.endsAt > row.distrustAt)) return undefined
  const numbering = new Numbering(authors, index.size)
  const { standing } = findStandings(networkOf(table, view, numbering, nowMs))
  const bySubject = new Float64Array(index.size)
  for (let number = 0; number < standing.length; number++) bySubject[numbering.subjects[number]] = standing[number]
  return bySubject
}

/** The evidence behind one subject's standing, on the scale of scores. */
export function evidenceInView(table: RecordTable, view: SolvedView, subject: string, nowMs: number): StandingEvidence {
  const { index } = table
  const { authors, rows } = view.subgraph
  const numbering = new Numbering(authors, index.size)
  const network = networkOf(table, view, numbering, nowMs)
  const standings = findStandings(network)
  return explainStanding(network, standings, numbering.find(index.find(subject)), {
    nameOf: (number) => index.names[numbering.subjects[number]],
    isFragment: (author) => rows[author]?.isFragment === true,
    unit: standings.total || 1,
  })
}
