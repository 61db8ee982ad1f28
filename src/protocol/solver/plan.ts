// Works out which statements to hold and which fragments to follow, from the mass that reaches each author.
import { lossesIn } from './choice.js'
import { thresholdOf } from './draft.js'
import { heaviestOf } from './heaviest.js'
import type { Plan } from './job.js'
import type { RecordTable } from './record-table.js'
import type { Subgraph } from './subgraph.js'

/** All are guesses. */
export const PLAN_LIMITS = {
  /** The authors with a statement, and those without, that links are asked to follow. */
  heaviest: 512,
  heaviestMissing: 256,
  /** Authors that have no statement take no room in the budget, up to this many. */
  missing: 65_536,
  fragments: 1024,
  /** The trustees and hubs whose fragments give a newcomer its first answer. */
  firstFragments: 16,
} as const
/** Holding a record changes the masses behind it. Favouring what is held keeps two authors from swapping in turn. */
const INCUMBENT_BONUS = 1.5
const INCUMBENT_FRAGMENT_BONUS = 8
/** An author that has been pushed out so often takes only free room. */
const MAX_EVICTIONS = 2
/** Holding a fragment may be what makes it needless. One that has been given up so often stays followed. */
const MAX_UNFOLLOWS = 8
/** What a statement counts for until its size is known. */
export const GUESSED_STATEMENT_BYTES = 200

/** The walk from this peer's roots, by statements wherever there are any. Authors are known by their positions in it. */
export interface Reach {
  readonly subgraph: Subgraph
  readonly masses: Float64Array
  /** This peer's trustees and roots, and the ends of their fragments. */
  readonly circle: readonly number[]
}

interface Budget {
  readonly count: number
  readonly bytes: number
}

/** The most valuable that fit a budget. Those of no value come last. */
function fitting(
  items: number[],
  budget: Budget,
  sizeOf: (item: number) => number,
  worthOf: (item: number) => number,
): number[] {
  if (items.length <= budget.count && items.reduce((sum, item) => sum + sizeOf(item), 0) <= budget.bytes) return items
  const worth = Float64Array.from(items, (item) => worthOf(item) / (sizeOf(item) / budget.bytes + 1 / budget.count))
  const left = { ...budget }
  return [...items.keys()]
    .sort((a, b) => worth[b] - worth[a] || a - b)
    .map((k) => items[k])
    .filter((item) => {
      if (left.count === 0 || sizeOf(item) > left.bytes) return false
      left.count--
      left.bytes -= sizeOf(item)
      return true
    })
}

function planStatements(table: RecordTable, { subgraph, masses }: Reach, maxBytes: number): Omit<Plan, 'fragments'> {
  const { authors } = subgraph
  const { index, sizes, evictions } = table
  const [held, unheld, away]: number[][] = [[], [], []]
  for (let position = 0; position < authors.length; position++) {
    const author = authors[position]
    if (author === table.me || !index.isPeer(author)) continue
    const state = table.stateOf(author)
    ;(state === undefined || state === 'pending' ? unheld : state === 'away' ? away : held).push(position)
  }
  const missing = heaviestOf(away, masses, PLAN_LIMITS.missing)
  const budget = { count: table.settings.maxStatements, bytes: maxBytes }
  const sizeOf = (position: number): number => sizes[authors[position]] || GUESSED_STATEMENT_BYTES
  const kept = fitting(held, budget, sizeOf, (position) => masses[position])
  // What is held goes only once something heavier has come, since many authors turn out to have no statement.
  const isNew = (position: number): boolean => table.stateOf(authors[position]) === undefined
  const lightestMissing =
    away.length >= PLAN_LIMITS.missing ? INCUMBENT_BONUS * masses[missing[missing.length - 1]] : -1
  const candidates = unheld.filter((position) => !isNew(position) || masses[position] > lightestMissing)
  const fetch = fitting(candidates.length > 0 ? kept.concat(candidates) : [], budget, sizeOf, (position) => {
    if (!isNew(position)) return INCUMBENT_BONUS * masses[position]
    return evictions[authors[position]] < MAX_EVICTIONS ? masses[position] : 0
  }).filter(isNew)

  const stays = new Uint8Array(index.size)
  for (const list of [kept, missing, unheld]) for (const position of list) stays[authors[position]] = 1
  const leaving = table.wanted((author) => stays[author] === 0)
  // An author may push out the only one that leads to it. Its own leaving then counts too, or the two would take turns.
  const isTight = unheld.some((position) => evictions[authors[position]] > 0)
  const pushedOut = isTight
    ? leaving
    : held.filter((position) => stays[authors[position]] === 0).map((position) => authors[position])
  for (const author of pushedOut) if (evictions[author] < MAX_EVICTIONS) evictions[author]++
  const evict = leaving.map((author) => index.nameOf(author))
  for (const position of fetch) table.setState(authors[position], 'pending')

  const nameAt = (position: number): string => index.nameOf(authors[position])
  const top = heaviestOf(kept, masses, PLAN_LIMITS.heaviest + 1)
  const lightMass = Math.max(masses[top[PLAN_LIMITS.heaviest]] ?? 0, masses[missing[PLAN_LIMITS.heaviestMissing]] ?? 0)
  const heaviest = [...top.slice(0, PLAN_LIMITS.heaviest), ...missing.slice(0, PLAN_LIMITS.heaviestMissing)]
  return {
    fetch: heaviestOf(fetch, masses, fetch.length).map(nameAt),
    evict,
    heaviest: new Map(
      heaviestOf(heaviest, masses, heaviest.length).map((position) => [nameAt(position), masses[position]]),
    ),
    lightMass,
    missing: missing.map(nameAt),
  }
}

/** Call it once the statements are planned, so that an author with no state is one beyond the budget. */
function planFragments(table: RecordTable, { subgraph, masses, circle }: Reach, isNewcomer: boolean): string[] {
  const { authors, rowAt } = subgraph
  const { index, fragments, settings } = table
  const isPeer = (position: number): boolean => authors[position] !== table.me && index.isPeer(authors[position])
  const stateAt = (position: number): string | undefined => table.stateOf(authors[position])
  const isFollowed = (position: number): boolean => fragments.has(authors[position])
  /** The trustees and hubs behind whom more than a trifle ends at authors in this state. */
  const behind = (state: string | undefined, among: readonly number[]): number[] => {
    const isLost = (position: number): boolean => stateAt(position) === state && isPeer(position)
    if (among.length === 0 || !authors.some((_, position) => isLost(position))) return []
    const losses = lossesIn(table, subgraph, (position) => (isLost(position) ? settings.damping : 0))
    return among.filter((position) => losses[position] > thresholdOf(settings))
  }
  const near = circle.filter(isPeer)
  const first = isNewcomer ? heaviestOf(near, masses, PLAN_LIMITS.firstFragments) : []
  const chosen = new Set([...behind(undefined, near), ...behind('pending', [...first, ...near.filter(isFollowed)])])
  for (let position = 0; position < authors.length; position++) {
    if (table.hasStatement(authors[position]) || !isPeer(position)) continue
    const isPrivate = stateAt(position) === 'unusable'
    // Of an author whose statement no one has, a fragment may still be held or found.
    const isLastResort = rowAt(position) !== undefined || table.hubs.has(authors[position])
    if (isPrivate || isLastResort) chosen.add(position)
  }
  const weights = masses.slice()
  for (const position of chosen) if (isFollowed(position)) weights[position] *= INCUMBENT_FRAGMENT_BONUS
  const followed = new Set(heaviestOf([...chosen], weights, PLAN_LIMITS.fragments).map((position) => authors[position]))
  for (const author of fragments.keys()) {
    if (author === table.me || followed.has(author)) continue
    const count = table.unfollows.get(author) ?? 0
    if (count < MAX_UNFOLLOWS) table.unfollows.set(author, count + 1)
    else if (followed.size < PLAN_LIMITS.fragments) followed.add(author)
  }
  return Array.from(followed, (author) => index.nameOf(author))
}

/** What the fragments leave of a topic's budget. */
export function statementBytes(table: RecordTable, maxBytes: number): number {
  let fragmentBytes = 0
  for (const { sizeBytes } of table.fragments.values()) fragmentBytes += sizeBytes
  return maxBytes - Math.min(fragmentBytes, maxBytes / 2)
}

export function plan(table: RecordTable, reach: Reach, maxBytes: number): Plan {
  table.grow()
  const isNewcomer = !reach.subgraph.authors.some((author) => author !== table.me && table.hasStatement(author))
  const statements = planStatements(table, reach, statementBytes(table, maxBytes))
  return { ...statements, fragments: planFragments(table, reach, isNewcomer) }
}
