import { checkCount } from '../../util/options.js'
import { searchBackward } from '../search/backward.js'
import { findRaters, type Row, Rows } from '../search/rows.js'
import type { RatingList, Search, Sources, Standpoint } from '../search/sources.js'
import { addScaled, type Sparse } from '../search/sparse.js'
import { arrivingVia, massVia, reachVia, type Subgraph, toSubgraph } from '../search/subgraph.js'
import { provenScore } from './check.js'
import { WalkTable } from './walk-table.js'

export interface ProofOptions {
  /** The most lists in the proof. The default is 64. */
  maxAuthors?: number
  /** The most lists to fetch while looking. The default is 8 for each that the proof may hold. */
  maxStatements?: number
}

export interface ChosenProof {
  /** The very objects that `ratingsOf` returned, by author, weightiest first. Empty where no path was found. */
  lists: Map<string, RatingList>
  /** What `provenScore` makes of them. */
  atLeast: number
}

export const DEFAULT_PROOF_AUTHORS = 64
/** Authors that stand in for each other all look dispensable, so only a few go before the rest are valued again. */
const KEPT_PER_PASS = 0.85
/** The last so many go one at a time, by their exact loss, unless the table for that would take too long. */
const EXACT_REMOVALS = 64
const MAX_TABLE_SIZE = 192
const EXCHANGES = 3
/** Of the lists to fetch. The rest go to guesses. */
const BACKWARD_SHARE = 2 / 3
const NEGLIGIBLE_SHARE = 1e-6

interface Choice {
  /** Weightiest first. */
  members: number[]
  arriving: number
  /** About how much each author adds, or would add. */
  worth: Float64Array
}

function assess(subgraph: Subgraph, members: readonly number[]): Choice {
  const reach = reachVia(subgraph, members)
  const worth = massVia(subgraph, members).map((mass, author) => mass * reach[author])
  const arriving = arrivingVia(subgraph, members, reach)
  const useful = members.filter((author) => worth[author] > NEGLIGIBLE_SHARE * arriving)
  return { members: useful.sort((a, b) => worth[b] - worth[a]), arriving, worth }
}

function pruneRoughly(subgraph: Subgraph, members: readonly number[], count: number): Choice {
  let choice = assess(subgraph, members)
  while (choice.members.length > count) {
    const kept = Math.max(Math.floor(choice.members.length * KEPT_PER_PASS), count)
    choice = assess(subgraph, choice.members.slice(0, kept))
  }
  return choice
}

function pruneTo(subgraph: Subgraph, members: readonly number[], count: number): Choice {
  const rough = pruneRoughly(subgraph, members, Math.max(Math.min(count + EXACT_REMOVALS, MAX_TABLE_SIZE), count))
  if (rough.members.length <= count) return rough
  const table = new WalkTable(subgraph, rough.members)
  while (table.members.length > count) {
    const losses = table.members.map((_, place) => table.lossWithout(place))
    table.remove(losses.lastIndexOf(Math.min(...losses)))
  }
  return assess(subgraph, table.members)
}

/** Drops the least useful until `count` are left, then tries the best of the dropped again in their new company. */
function choose(subgraph: Subgraph, count: number): number[] {
  const everyone = [...subgraph.ids.keys()]
  let best = pruneTo(subgraph, everyone, count)
  for (let exchange = 0; exchange < EXCHANGES; exchange++) {
    const { members, worth } = best
    const chosen = new Set(members)
    const others = everyone.filter((author) => !chosen.has(author) && worth[author] > 0)
    const recalled = others.sort((a, b) => worth[b] - worth[a]).slice(0, Math.ceil(count / 6))
    const next = pruneTo(subgraph, [...members, ...recalled], count)
    if (next.arriving <= best.arriving) break
    best = next
  }
  return best.members
}

/**
 * Small raters that hand mass back to the chosen add much for their size, and a search by mass passes them over.
 * Trust is often returned, so each is guessed to give back to an author the share of its mass that came from there.
 */
function guessReturns(rows: Rows, subgraph: Subgraph, members: readonly number[], masses: Sparse): Sparse {
  const [mass, reach] = [massVia(subgraph, members), reachVia(subgraph, members)]
  const [received, returned] = [new Map<string, number>(), new Map<string, number>()]
  for (const author of members) {
    const { trust } = rows.of(subgraph.ids[author])
    addScaled(received, trust, mass[author])
    addScaled(returned, trust, mass[author] * reach[author])
  }
  const guessFor = ([id, amount]: [string, number]): [string, number] => {
    const share = Math.min(((1 - rows.model.damping) * amount) / (masses.get(id) ?? 0), 1)
    return [id, amount > 0 ? (returned.get(id) ?? 0) * share : 0]
  }
  return new Map(Array.from(received, guessFor))
}

/**
 * Finds a few lists that prove as much as they can of a subject's raw score from `standpoint.start`. The standpoint's
 * vector only guides the search: the node's own will do for other hubs, and an empty one still finds short paths.
 * `ratingsOf` should leave out lists that cannot go into a proof, such as unpublished or expired ones.
 */
export function* chooseProof(
  sources: Sources,
  subject: string,
  standpoint: Standpoint,
  options: ProofOptions = {},
): Search<ChosenProof> {
  const maxAuthors = checkCount(options.maxAuthors ?? DEFAULT_PROOF_AUTHORS, 'The number of authors', 1)
  const maxStatements = checkCount(options.maxStatements ?? 8 * maxAuthors, 'The number of statements', 1)
  const rows = new Rows(sources)
  const lastStepOf = (row: Row): number => row.trust.get(subject) ?? 0
  const amount = standpoint.vector.trust.get(subject) ?? 0
  const raters = yield* findRaters([subject])
  const goal = { subject, raters, amount, lastStepOf }
  yield* searchBackward(rows, standpoint, goal, Math.ceil(maxStatements * BACKWARD_SHARE))
  const draft = toSubgraph(rows, standpoint.start, lastStepOf)
  const guesses = guessReturns(
    rows,
    draft,
    pruneRoughly(draft, [...draft.ids.keys()], maxAuthors).members,
    standpoint.vector.trust,
  )
  yield* rows.fetch(rows.wanted(guesses.keys(), (id) => guesses.get(id) ?? 0, maxStatements - rows.askedCount))
  const subgraph = toSubgraph(rows, standpoint.start, lastStepOf)
  const authors = choose(subgraph, maxAuthors).map((author) => subgraph.ids[author])
  const lists = new Map(authors.map((id) => [id, rows.lists.get(id) as RatingList]))
  return { lists, atLeast: provenScore(lists, subject, standpoint.start, rows.model) }
}
