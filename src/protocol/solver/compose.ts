import { heaviestOf } from './heaviest.js'
import type { RawGap, RawView } from './job.js'
import type { RecordTable } from './record-table.js'
import type { Row } from './row.js'
import type { Flow, RowChoice, Subgraph } from './subgraph.js'

/** Adds up what authors emit for the mass that passes through them. */
export class Composition {
  unresolved = 0
  error = 0
  private terms = 0

  constructor(
    private readonly table: RecordTable,
    readonly trust: Float64Array,
    readonly distrust: Float64Array,
  ) {}

  /** A sum of `n` terms that are not negative is off by at most `n` roundings, and the raw vector sums to at most 1. */
  get rounding(): number {
    return (this.terms + 16) * Number.EPSILON
  }

  /** Returns the uncertainty that this adds. */
  add(author: number, row: Row | undefined, mass: number): number {
    const { damping } = this.table.settings
    this.terms++
    if (row === undefined) {
      // Whatever its ratings are, a peer keeps 1 - c of the mass that reaches it.
      this.trust[author] += mass * (1 - damping)
      const unresolved = this.table.index.isPeer(author) ? mass * damping : 0
      this.unresolved += unresolved
      return unresolved
    }
    const { trust, distrust } = this
    const { subjects, values, distrustAt, endsAt, bounds } = row
    for (let k = row.trustAt; k < distrustAt; k++) trust[subjects[k]] += mass * values[k]
    for (let k = distrustAt; k < endsAt; k++) distrust[subjects[k]] += mass * values[k]
    const error = this.table.errorOf(author, row)
    this.unresolved += mass * bounds.unresolved
    this.error += mass * error
    return mass * (bounds.unresolved + error)
  }
}

/** So many gaps name their peer. The others are summed by their reason. */
const MAX_GAPS = 10

function reasonOf(table: RecordTable, author: number, row: Row | undefined): RawGap['reason'] {
  const [statement, fragment] = [table.stateOf(author), table.fragments.get(author)?.availability]
  if (row?.isFragment === false) return 'outdated'
  if (row !== undefined && fragment === 'live') return 'inherited'
  if (statement === 'pending' || fragment === 'pending' || (row && table.statementOf(author))) return 'fetching'
  if (row !== undefined) return 'away'
  if (fragment === 'unusable') return 'other-model'
  return statement === undefined || (statement === 'unusable' && fragment === undefined) ? 'budget' : 'unreachable'
}

/** @param errors What each of `authors` adds to the raw error. */
export function gapsOf(table: RecordTable, authors: number[], errors: number[], choose: RowChoice): RawGap[] {
  const reasonAt = (k: number): RawGap['reason'] => reasonOf(table, authors[k], choose(authors[k]))
  const largest = new Set(heaviestOf([...authors.keys()], errors, MAX_GAPS))
  const rest = new Map<RawGap['reason'], { reason: RawGap['reason']; count: number; rawError: number }>()
  for (let k = 0; k < authors.length; k++) {
    if (largest.has(k)) continue
    const reason = reasonAt(k)
    const sum = rest.get(reason) ?? { reason, count: 0, rawError: 0 }
    sum.count++
    sum.rawError += errors[k]
    rest.set(reason, sum)
  }
  const named = Array.from(largest, (k) => ({
    reason: reasonAt(k),
    peer: table.index.nameOf(authors[k]),
    count: 1,
    rawError: errors[k],
  }))
  return [...named, ...rest.values()]
}

export function composeView(table: RecordTable, { authors, rowAt }: Subgraph, flow: Flow, choose: RowChoice): RawView {
  const { index } = table
  const sum = new Composition(table, new Float64Array(index.size), new Float64Array(index.size))
  const [uncertain, errors]: number[][] = [[], []]
  authors.forEach((author, position) => {
    const error = sum.add(author, rowAt(position), flow.masses[position])
    if (error === 0) return
    uncertain.push(author)
    errors.push(error)
  })
  const rawError = sum.unresolved + sum.error + flow.residual + sum.rounding
  return { trust: sum.trust, distrust: sum.distrust, rawError, gaps: gapsOf(table, uncertain, errors, choose) }
}
