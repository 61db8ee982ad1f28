// Turns the members' raw listings into scores.
import { compareSubjects } from '../../graph/subject.js'
import type { Result, Score } from '../../rank/result.js'
import { defaultPrior, standingOf } from '../../rank/standing/formula.js'
import { roundedUp } from '../../rank/verify.js'
import type { Entry, Listing, Question } from './answers.js'
import type { Ownership } from './ownership.js'
import { areAtRest, errorBoundOf, NO_BOUND, type Reports, totalOf } from './reports.js'
import type { Terms } from './terms.js'

export interface FederatedResult extends Result {
  /** How many subjects there are in all. */
  total: number
  /** The members that did not answer. Their part is as they last gave it. */
  stale: string[]
}

/** What there is from one member: its answer, or else the standby copy of its best subjects, if any. */
export interface Part {
  readonly isFresh: boolean
  readonly listing: Listing | undefined
}

export interface Context {
  readonly terms: Terms
  readonly ownership: Ownership
  /** For the members that have no listing. */
  readonly reports: Reports
}

const byTrust = (a: Entry, b: Entry): number => b.trust - a.trust || compareSubjects(a.id, b.id)
const indexes = new WeakMap<Listing, Map<string, Entry>>()

function entryOf(listing: Listing | undefined, id: string): Entry | undefined {
  if (listing && !indexes.has(listing)) indexes.set(listing, new Map(listing.entries.map((entry) => [entry.id, entry])))
  return listing && indexes.get(listing)?.get(id)
}

interface Chosen {
  entries: Entry[]
  /** A bound on the raw trust by which the entries differ from their members' vectors. */
  doubt: number
}

function chooseSubjects(subjects: readonly string[], parts: readonly Part[], context: Context): Chosen {
  let doubt = 0
  const entries = subjects.map((id) => {
    const owner = context.ownership.of(id)
    const { listing } = parts[owner]
    const known = entryOf(listing, id)
    if (known) return known
    // The subject's member is away, so the flows that the others send to the subject stand for its score.
    const sent = parts.flatMap((part) => (part.isFresh && entryOf(part.listing, id)) || [])
    const trust = sent.reduce((sum, entry) => sum + entry.trust, 0)
    doubt += Math.max(trust, listing?.cutoff ?? context.reports[owner]?.mass ?? 0)
    return { id, trust, distrust: sent.reduce((sum, entry) => sum + entry.distrust, 0) }
  })
  return { entries, doubt }
}

function chooseBest(top: number, parts: readonly Part[], { reports }: Context): Chosen {
  const entries = parts.flatMap(({ listing }) => listing?.entries ?? []).sort(byTrust)
  const lowest = entries[top - 1]?.trust ?? 0
  let doubt = 0
  for (const [member, { isFresh, listing }] of parts.entries()) {
    if (!listing) doubt += reports[member]?.mass ?? 0
    else if (!isFresh && listing.cutoff > lowest) doubt += listing.omitted
  }
  return { entries: entries.slice(0, top), doubt }
}

export function scoresOf(entries: readonly Entry[], reports: Reports, terms: Terms): Score[] {
  const mass = totalOf(reports, ({ mass }) => mass) || 1
  const prior = terms.prior ?? defaultPrior(totalOf(reports, ({ scored }) => scored))
  return entries.map(({ id, trust, distrust: raw }) => {
    const [score, distrust] = [trust / mass, raw / mass]
    // Standing goes by shares, since the weighted rules would take three more solves among all members.
    return { id, score, distrust, standing: standingOf(score, distrust, prior) }
  })
}

export function resultOf({ top = 0, subjects }: Question, parts: readonly Part[], context: Context): FederatedResult {
  const { terms } = context
  const reports = parts.map(({ listing }, member) => listing?.report ?? context.reports[member])
  const { entries, doubt } = subjects ? chooseSubjects(subjects, parts, context) : chooseBest(top, parts, context)
  const total = totalOf(reports, ({ subjects }) => subjects)
  const staleError = doubt > 0 ? roundedUp(doubt / totalOf(reports, ({ mass }) => mass), total) : 0
  const errorBound = Math.min(errorBoundOf(reports, terms.pretrust.size === 0 ? 1 : 0) + staleError, NO_BOUND)
  const stale = terms.members.filter((_, member) => !parts[member].isFresh).map(({ name }) => name)
  const scores = scoresOf(entries, reports, terms)
  // Normalising can round two different scores to one value, so they are sorted again.
  if (!subjects) scores.sort((a, b) => b.score - a.score || compareSubjects(a.id, b.id))
  const converged = errorBound <= terms.tolerance && stale.length === 0 && areAtRest(reports)
  return { scores, errorBound, converged, total, stale }
}
