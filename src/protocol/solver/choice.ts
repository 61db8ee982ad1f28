// Which of an author's two records a peer goes by. It is the statement, except for a trustee or hub whose fragment
// covers what the held statements do not.
import { solveTransposed } from '../../rank/system.js'
import type { RecordTable } from './record-table.js'
import type { Subgraph } from './subgraph.js'

/**
 * A fragment may rest on this peer's own, and so be the better choice only while it is not chosen. One that has been
 * given up so often is passed over.
 */
const MAX_REJECTIONS = 4

/** For each author of a subgraph, the share of the mass reaching it that ends up uncertain. */
export function lossesIn(
  table: RecordTable,
  { authors, system }: Subgraph,
  lossAt: (position: number) => number,
): Float64Array {
  const source = Float64Array.from(authors, (_, position) => lossAt(position))
  return solveTransposed(system, source, { absolute: table.settings.tolerance / 100 })
}

/**
 * The authors whose fragments are preferred to their statements.
 * @param circle The positions in `planned` of this peer's trustees and hubs.
 * @param earlier The last choice.
 */
export function preferredFragments(
  table: RecordTable,
  planned: Subgraph,
  circle: readonly number[],
  earlier: ReadonlySet<number>,
): Set<number> {
  const { authors, rowAt } = planned
  const { damping, tolerance } = table.settings
  const preferred = new Set<number>()
  const rivals = circle.filter((position) => {
    const fragment = table.fragments.get(authors[position])
    return (
      authors[position] !== table.me && fragment?.row && !fragment.isReleased && table.statementOf(authors[position])
    )
  })
  if (rivals.length > 0) {
    const isPending = (position: number): boolean => table.stateOf(authors[position]) === 'pending' && !rowAt(position)
    const pending = lossesIn(table, planned, (position) => (isPending(position) ? damping : 0))
    const all = lossesIn(table, planned, (position) => {
      const [author, row] = [authors[position], rowAt(position)]
      if (row === undefined) return table.index.isPeer(author) ? damping : 0
      return table.stateOf(author) === 'ended' ? 0 : row.bounds.unresolved + table.errorOf(author, row)
    })
    for (const position of rivals) {
      const { row, availability } = table.fragments.get(authors[position]) ?? {}
      // A fragment that is not live still gives the better first answer, though its bound cannot say so.
      const loss = availability === 'live' ? all[position] : pending[position]
      const author = authors[position]
      const rejections = table.rejections.get(author) ?? 0
      if (rejections === MAX_REJECTIONS) continue
      if (row && row.bounds.unresolved + row.bounds.error + tolerance / 10 < loss) preferred.add(author)
      else if (availability === 'live' && earlier.has(author)) table.rejections.set(author, rejections + 1)
    }
  }
  return preferred
}
