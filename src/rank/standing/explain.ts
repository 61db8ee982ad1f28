// Why a subject has its standing.
import type { Rows } from '../../graph/graph.js'
import { compareSubjects } from '../../graph/subject.js'
import type { Matrix } from '../equation.js'
import type { EntryKind, RatingNetwork } from './network.js'
import type { Pass, Standings } from './standing.js'

/** One author's part of the trust in a subject, or of the complaints about it. */
export interface StandingPart {
  id: string
  amount: number
  /** The author's say, from 0 to 1. It is already in the amount. */
  say: number
  /** The amount is from the author's fragment, so the rating behind it may be someone else's. */
  indirect: boolean
}

/** A peer that passes on less than it receives, and complains with less weight. */
export interface LostSay {
  id: string
  /** 0 for a banned peer, and otherwise `1 - distrust / trust`, or 0 if that is less. */
  say: number
  /** The id that the view starts from rates it negatively. */
  banned: boolean
  /** Its `T` and `D` in the pass that fixed its say. */
  trust: number
  distrust: number
  /** The authors of the heaviest complaints about it, five at most. */
  complainers: string[]
}

/** The evidence behind a standing, which is `(trust - distrust) / (|trust| + distrust + prior)`. */
export interface StandingEvidence {
  /** `T`: the sum of `start`, the amounts of `vouchers` and `unattributed.trust`. */
  trust: number
  /** `D`: the sum of the amounts of `complainers` and `unattributed.distrust`. */
  distrust: number
  prior: number
  /** The id that the view starts from rates the subject negatively. That is final, so no other rating counts. */
  banned: boolean
  /** What the subject has for being a start of the view. In the local view, also what a pin or the boundary gives. */
  start: number
  /** The solver's rounding. In the local view, also what a cap takes away, and the complaints of unknown authors. */
  unattributed: { trust: number; distrust: number }
  /** Largest first. */
  vouchers: StandingPart[]
  /** Largest first. */
  complainers: StandingPart[]
  /** The subject and its raters, where they have lost some of their say. The least say comes first. */
  lostSay: LostSay[]
}

/** How the numbered subjects of a network are known outside it. */
export interface Naming {
  nameOf(subject: number): string
  isFragment(author: number): boolean
  /** The mass that counts as 1. */
  readonly unit: number
}

const MAX_NAMED_COMPLAINERS = 5

/** For each of the subjects, the amount that each author with any mass or say at stake gives it in a pass. */
function amountsFor(
  network: RatingNetwork,
  { fades }: Standings,
  { masses, say, weights }: Pass,
  kinds: readonly EntryKind[],
  subjects: readonly number[],
): Map<number, number>[] {
  const found = new Map(subjects.map((subject) => [subject, new Map<number, number>()]))
  for (const kind of kinds) {
    const rows: (Rows & Partial<Matrix>) | undefined = network[kind]
    for (let author = 0; rows && author < masses.length; author++) {
      if (masses[author] === 0 && say[author] === 1) continue
      const mass = kind === 'follows' ? masses[author] : Math.max(masses[author], 0)
      const share = kind === 'complaints' ? weights[author] : mass * say[author] * (rows.scales?.[author] ?? 1)
      for (let k = rows.offsets[author]; k < rows.offsets[author + 1]; k++) {
        const amounts = found.get(rows.targets[k])
        if (!amounts || !(rows.values[k] > 0) || (rows.targets[k] === author && rows.keepsSelf === false)) continue
        amounts.set(author, (amounts.get(author) ?? 0) + share * rows.values[k] * (fades[kind]?.[k] ?? 1))
      }
    }
  }
  return [...found.values()]
}

/** The evidence on a subject, or on a stranger where it has no number. */
export function explainStanding(
  network: RatingNetwork,
  standings: Standings,
  subject: number | undefined,
  { nameOf, isFragment, unit }: Naming,
): StandingEvidence {
  const { last, previous } = standings
  const prior = standings.prior / unit
  const none = { trust: 0, distrust: 0, prior, banned: false, start: 0, unattributed: { trust: 0, distrust: 0 } }
  if (subject === undefined) return { ...none, vouchers: [], complainers: [], lostSay: [] }
  const { bans } = network
  const bannedSubjects = new Set(bans?.subjects)
  const partsOf = (amounts: ReadonlyMap<number, number>): StandingPart[] =>
    [...amounts]
      .filter(([, amount]) => amount !== 0)
      .map(([author, amount]) => ({
        id: nameOf(author),
        amount: amount / unit,
        say: last.say[author],
        indirect: isFragment(author),
      }))
      .sort((a, b) => Math.abs(b.amount) - Math.abs(a.amount) || compareSubjects(a.id, b.id))
  const lostSayOf = (peers: Iterable<number>): LostSay[] => {
    const muted = [...new Set(peers)].filter((peer) => peer < last.masses.length && last.say[peer] < 1)
    return amountsFor(network, standings, previous, ['complaints', 'debits'], muted)
      .map((amounts, i) => {
        const peer = muted[i]
        const banned = bannedSubjects.has(peer)
        const complainers = bans && banned ? [nameOf(bans.by)] : partsOf(amounts).map(({ id }) => id)
        const [trust, distrust] = [previous.trust[peer] / unit, previous.distrust[peer] / unit]
        const named = complainers.slice(0, MAX_NAMED_COMPLAINERS)
        return { id: nameOf(peer), say: last.say[peer], banned, trust, distrust, complainers: named }
      })
      .sort((a, b) => a.say - b.say || compareSubjects(a.id, b.id))
  }

  const [trust, distrust] = [last.trust[subject] / unit, last.distrust[subject] / unit]
  if (bans && bannedSubjects.has(subject)) {
    const complainers = [{ id: nameOf(bans.by), amount: distrust, say: 1, indirect: false }]
    return { ...none, distrust, banned: true, vouchers: [], complainers, lostSay: lostSayOf([subject]) }
  }
  const [praise] = amountsFor(network, standings, last, ['follows', 'credits'], [subject])
  const [blame] = amountsFor(network, standings, last, ['complaints', 'debits'], [subject])
  const vouchers = partsOf(praise)
  const start = (network.source[subject] ?? 0) / unit
  const unattributed = { trust: vouchers.reduce((left, { amount }) => left - amount, trust - start), distrust: 0 }
  const lostSay = lostSayOf([subject, ...praise.keys(), ...blame.keys()])
  return { ...none, trust, distrust, start, unattributed, vouchers, complainers: partsOf(blame), lostSay }
}
