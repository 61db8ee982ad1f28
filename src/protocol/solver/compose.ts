import type { RawGap, RawView } from './job.js'
import type { RecordTable } from './record-table.js'
import type { Entries, Row } from './row.js'
import type { Flow, Subgraph } from './subgraph.js'

function addEntries(sums: Float64Array, { subjects, values }: Entries, mass: number): void {
  const count = subjects.length
  // A loop that meets only one type of array runs about twice as fast.
  if (values instanceof Float32Array) for (let k = 0; k < count; k++) sums[subjects[k]] += mass * values[k]
  else for (let k = 0; k < count; k++) sums[subjects[k]] += mass * values[k]
}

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
    addEntries(this.trust, row.trust, mass)
    addEntries(this.distrust, row.distrust, mass)
    const error = this.table.errorOf(author, row)
    this.unresolved += mass * row.unresolved
    this.error += mass * error
    return mass * (row.unresolved + error)
  }
}

/** So many gaps name their peer. The others are summed by their reason. */
const MAX_GAPS = 10

function reasonOf(table: RecordTable, author: number, row: Row | undefined): RawGap['reason'] {
  const [statement, fragment] = [table.stateOf(author), table.fragments.get(author)?.availability]
  if (row !== undefined && row === table.statementOf(author)) return 'outdated'
  if (row !== undefined && fragment === 'live') return 'inherited'
  if (statement === 'pending' || fragment === 'pending' || (row && table.statementOf(author))) return 'fetching'
  if (row !== undefined) return 'away'
  if (fragment === 'unusable') return 'other-model'
  return statement === undefined || (statement === 'unusable' && fragment === undefined) ? 'budget' : 'unreachable'
}

export function composeView(table: RecordTable, { authors, rows }: Subgraph, flow: Flow): RawView {
  const { index } = table
  const sum = new Composition(table, new Float64Array(index.size), new Float64Array(index.size))
  const uncertain: { position: number; rawError: number }[] = []
  authors.forEach((author, position) => {
    const rawError = sum.add(author, rows[position], flow.masses[position])
    if (rawError > 0) uncertain.push({ position, rawError })
  })
  const gaps: RawGap[] = []
  const rest = new Map<RawGap['reason'], RawGap>()
  for (const { position, rawError } of uncertain.sort((a, b) => b.rawError - a.rawError)) {
    const reason = reasonOf(table, authors[position], rows[position])
    const { count = 0, rawError: sum = 0 } = rest.get(reason) ?? {}
    if (gaps.length < MAX_GAPS) gaps.push({ reason, peer: index.names[authors[position]], count: 1, rawError })
    else rest.set(reason, { reason, count: count + 1, rawError: sum + rawError })
  }
  gaps.push(...rest.values())
  const rawError = sum.unresolved + sum.error + flow.residual + sum.rounding
  return { trust: sum.trust, distrust: sum.distrust, rawError, gaps }
}
