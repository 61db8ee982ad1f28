import type { RecordKind } from '../../records/record.js'
import type { Choices } from './choice.js'
import type { RecordName, Solution, Want } from './job.js'
import type { Holding, RecordTable } from './record-table.js'
import type { Flow, Subgraph } from './subgraph.js'

/** Fragments are large, so they are limited apart from statements. Both figures are guesses. */
const MAX_CIRCLE_FRAGMENTS = 1024
const MAX_OTHER_FRAGMENTS = 128
/** Holding a record changes the masses behind it. Favouring what is held keeps two authors from swapping for ever. */
const INCUMBENT_FRAGMENT_BONUS = 8
const INCUMBENT_BONUS = 1.5

interface Candidate {
  readonly author: number
  readonly via: number | undefined
  mass: number
  /** False where what is held may stay, but nothing new is to be fetched. */
  readonly fetchable: boolean
  readonly statement: Holding | undefined
  readonly fragment: Holding | undefined
}

function findCandidates(table: RecordTable, choices: Choices, flowOf: (subgraph: Subgraph) => Flow): Candidate[] {
  const candidates = new Map<number, Candidate>()
  for (const subgraph of [...choices.fetching, ...choices.keeping]) {
    const fetchable = choices.fetching.includes(subgraph)
    const { masses } = flowOf(subgraph)
    subgraph.authors.forEach((author, i) => {
      if (author === table.me || !table.index.isPeer(author)) return
      const known = candidates.get(author)
      if (known) known.mass = Math.max(known.mass, masses[i])
      else {
        const { statement, fragment } = table.authors.get(author) ?? {}
        const via = subgraph.parents[i] < 0 ? undefined : subgraph.authors[subgraph.parents[i]]
        if (fetchable || statement || fragment) {
          candidates.set(author, { author, via, mass: masses[i], fetchable, statement, fragment })
        }
      }
    })
  }
  return [...candidates.values()]
}

function heaviest(candidates: Candidate[], limit: number, bonusOf: (candidate: Candidate) => number): Candidate[] {
  if (candidates.length <= limit) return candidates
  const weights = Float64Array.from(candidates, (candidate) => candidate.mass * bonusOf(candidate))
  const least = weights.slice().sort()[candidates.length - limit]
  const above = candidates.filter((_, i) => weights[i] > least)
  return above.concat(candidates.filter((_, i) => weights[i] === least).slice(0, limit - above.length))
}

const isMissed = (holding: Holding | undefined): boolean =>
  holding?.availability === 'away' || holding?.availability === 'unusable'

function pickRecords(
  table: RecordTable,
  circle: ReadonlySet<number>,
  all: Candidate[],
): Record<RecordKind, Candidate[]> {
  const pick = (kind: RecordKind, limit: number, suits: (candidate: Candidate) => boolean): Candidate[] => {
    const bonus = kind === 'fragment' ? INCUMBENT_FRAGMENT_BONUS : INCUMBENT_BONUS
    const eligible = all.filter((candidate) => (candidate.fetchable || candidate[kind]) && suits(candidate))
    return heaviest(eligible, limit, (candidate) => (candidate[kind] ? bonus : 1))
  }
  const { mode, maxStatements } = table.settings
  if (mode === 'full') {
    const statement = pick('statement', maxStatements, () => true)
    const budgeted = statement.length < all.length ? new Set(statement) : undefined
    const lacksStatement = (candidate: Candidate): boolean =>
      budgeted?.has(candidate) === false ||
      (candidate.statement?.row === undefined && (isMissed(candidate.statement) || candidate.fragment !== undefined))
    return { statement, fragment: pick('fragment', MAX_CIRCLE_FRAGMENTS, lacksStatement) }
  }
  const fragment = [
    ...pick('fragment', MAX_CIRCLE_FRAGMENTS, ({ author }) => circle.has(author)),
    ...pick('fragment', MAX_OTHER_FRAGMENTS, ({ author }) => !circle.has(author)),
  ]
  const withFragment = new Set(fragment)
  // Beyond the circle a statement is fetched only to step over its author; but one that is held then stays.
  const needsStatement = (candidate: Candidate): boolean =>
    circle.has(candidate.author) ||
    !withFragment.has(candidate) ||
    isMissed(candidate.fragment) ||
    candidate.statement !== undefined
  return { fragment, statement: pick('statement', maxStatements, needsStatement) }
}

/** Works out what to fetch and what to let go. Nothing is wanted of an author that no mass reaches. */
export function plan(
  table: RecordTable,
  choices: Choices,
  flowOf: (subgraph: Subgraph) => Flow,
  linked: ReadonlySet<string>,
): Pick<Solution, 'fetch' | 'evict' | 'links'> {
  const { names } = table.index
  const picked = pickRecords(table, choices.circle, findCandidates(table, choices, flowOf))
  const fetch: Want[] = []
  const evict: RecordName[] = []
  for (const kind of ['fragment', 'statement'] as const) {
    const missing = picked[kind].filter((candidate) => !candidate[kind]).sort((a, b) => b.mass - a.mass)
    for (const { author, via } of missing) {
      fetch.push({ kind, author: names[author], via: via === undefined ? undefined : names[via] })
    }
    const wanted = new Set(picked[kind].map(({ author }) => author)).add(table.me)
    for (const [author, holdings] of table.authors) {
      if (holdings[kind] && !wanted.has(author)) evict.push({ kind, author: names[author] })
    }
  }
  const wantedAuthors = [...new Set([...picked.fragment, ...picked.statement])]
  const links = heaviest(wantedAuthors, table.settings.maxLinks, ({ author }) =>
    linked.has(names[author]) ? INCUMBENT_FRAGMENT_BONUS : 1,
  )
  return { fetch, evict, links: links.sort((a, b) => b.mass - a.mass).map(({ author }) => names[author]) }
}
