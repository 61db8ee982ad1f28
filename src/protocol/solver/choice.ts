import type { RecordTable } from './record-table.js'
import { type RowChoice, type Subgraph, walk } from './subgraph.js'

/** Which of an author's two records a peer goes by. */
export interface Choices {
  /** The authors whose records a light peer holds in any case: itself, its trustees and its hubs. */
  readonly circle: ReadonlySet<number>
  /** For views and for this peer's own fragment. */
  readonly best: RowChoice
  /** The walks whose authors' records are worth fetching. */
  readonly fetching: readonly Subgraph[]
  /** The walks whose authors' records are worth keeping, while it is not yet known who is away. */
  readonly keeping: readonly Subgraph[]
}

/**
 * For each author of a network, the share of the mass reaching it that ends up unresolved, and the share that ends up
 * at a record which follows its author.
 */
function prospectsOf(
  table: RecordTable,
  { authors, rows, system }: Subgraph,
): { lost: Float64Array; fresh: Float64Array } {
  const { damping, tolerance } = table.settings
  const lost = new Float64Array(authors.length)
  const fresh = new Float64Array(authors.length)
  const isLive = authors.map((author) => table.authors.get(author)?.fragment?.availability === 'live')
  for (let change = 1; change > tolerance; ) {
    change = 0
    for (let i = authors.length - 1; i >= 0; i--) {
      let nowLost = rows[i]?.unresolved ?? damping
      let nowFresh = 0
      for (let k = system.offsets[i]; k < system.offsets[i + 1]; k++) {
        nowLost += system.weights[k] * lost[system.targets[k]]
        nowFresh += system.weights[k] * fresh[system.targets[k]]
      }
      if (isLive[i]) nowFresh = 1
      change = Math.max(change, nowLost - lost[i], nowFresh - fresh[i])
      lost[i] = nowLost
      fresh[i] = nowFresh
    }
  }
  return { lost, fresh }
}

/**
 * An absent author's statement follows later changes and its fragment cannot. But the fragment may know of peers whose
 * records no one has any longer. It is kept where stepping over it would lose more mass than it would bring up to date.
 */
function fragmentsToKeep(table: RecordTable, subgraph: Subgraph, stepped: ReadonlySet<number>): Set<number> {
  const kept = new Set<number>()
  if (![...stepped].some((author) => table.authors.get(author)?.fragment?.row)) return kept
  const { lost, fresh } = prospectsOf(table, subgraph)
  subgraph.authors.forEach((author, i) => {
    const fragment = stepped.has(author) ? table.authors.get(author)?.fragment?.row : undefined
    if (fragment && lost[i] - fragment.unresolved > fresh[i] + table.settings.tolerance) kept.add(author)
  })
  return kept
}

export function chooseRecords(table: RecordTable, seeds: ReadonlySet<number>): Choices {
  const { authors, index, me } = table
  const circle = new Set([...seeds, ...table.ownRow.ends.subjects])
  if (table.settings.mode === 'full') {
    const best: RowChoice = (author) => {
      const holdings = authors.get(author)
      return holdings?.statement?.row ?? holdings?.fragment?.row
    }
    return { circle, best, fetching: [walk(index, seeds, best)], keeping: [] }
  }

  const stepped = new Set<number>()
  const steppingOver: RowChoice = (author) => {
    const { statement, fragment } = authors.get(author) ?? {}
    if (statement?.row === undefined) return fragment?.row
    const fragmentIsLive = fragment?.row !== undefined && fragment.availability === 'live'
    if (fragmentIsLive && statement.availability !== 'live' && author !== me) return fragment.row
    // A statement that leads only to records held anyway is exact at no cost, and spares small groups the iteration.
    if (statement.row.ends.subjects.every((end) => circle.has(end))) return statement.row
    if (fragmentIsLive) return fragment.row
    stepped.add(author)
    return statement.row
  }
  const explored = walk(index, seeds, steppingOver)
  const kept = fragmentsToKeep(table, explored, stepped)
  const best: RowChoice = (author) => (kept.has(author) ? authors.get(author)?.fragment?.row : steppingOver(author))
  const keeping = kept.size > 0 ? [explored, walk(index, seeds, best)] : [explored]

  // Fetching past an author that is about to answer would make every start a crawl of the network.
  const isAwaited = (author: number): boolean =>
    stepped.has(author) && authors.get(author)?.fragment?.availability === 'pending'
  if (![...stepped].some(isAwaited)) return { circle, best, fetching: keeping, keeping: [] }
  const patient: RowChoice = (author) => (isAwaited(author) ? authors.get(author)?.fragment?.row : steppingOver(author))
  return { circle, best, fetching: [walk(index, seeds, patient)], keeping }
}
