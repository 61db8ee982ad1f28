// The part of `trustmesh explain` that is about standing.
import type { LostSay, StandingEvidence, StandingPart } from '../../rank/standing/explain.js'
import { formatNumber, printLine, printRows } from '../output/index.js'
import { plural } from './shared.js'

type Label = (id: string) => string

interface Line {
  label: string
  weight: number
  say?: number
}

/** A smaller share of the whole is the solver's rounding. */
const MIN_SHOWN_SHARE = 5e-4

const percent = (share: number): string => `${Math.round(100 * share)}%`

function linesOf(parts: readonly StandingPart[], top: number, labelOf: Label): Line[] {
  const lines: Line[] = parts.slice(0, top).map(({ id, amount, say, indirect }) => ({
    label: indirect ? `${labelOf(id)}, or those behind it` : labelOf(id),
    weight: amount,
    say,
  }))
  const rest = parts.slice(top)
  const weight = rest.reduce((sum, { amount }) => sum + amount, 0)
  return rest.length === 0 ? lines : [...lines, { label: `(${plural(rest.length, 'other')})`, weight }]
}

function printLines(heading: string, lines: Line[], unattributed: number, whole: number): void {
  const isShown = Math.abs(unattributed) > MIN_SHOWN_SHARE * Math.abs(whole)
  const all = isShown ? [...lines, { label: '(not attributed)', weight: unattributed }] : lines
  if (all.length === 0) return
  printLine('')
  const sayOf = ({ say }: Line): string => (say === undefined ? '' : percent(say).padStart(4))
  printRows('', all, [{ heading, cell: ({ label }) => label }, 'weight', { heading: ' say', cell: sayOf }], 'table')
}

function reasonOf({ banned, trust, distrust, complainers }: LostSay, labelOf: Label): string {
  const by = complainers.length === 0 ? '' : ` by ${complainers.map(labelOf).join(', ')}`
  if (banned) return `rated negatively${by}`
  return `complaints of ${formatNumber(distrust)}${by}, against trust of ${formatNumber(trust)}`
}

/** Prints who vouches for a subject, who complains of it, and who has lost their say. */
export function printEvidence(evidence: StandingEvidence, top: number, labelOf: Label): void {
  const { trust, distrust, prior, banned, start, unattributed, vouchers, complainers, lostSay } = evidence
  if (trust === 0 && distrust === 0 && lostSay.length === 0) return
  const [good, bad] = [trust, distrust].map(formatNumber)
  printLine(`The standing weighs ${good} for and ${bad} against, with a prior of ${formatNumber(prior)}.`)
  if (banned) {
    printLine(`The negative rating by ${labelOf(complainers[0].id)} is final, so no other rating counts.`)
    return
  }
  const own = start === 0 ? [] : [{ label: '(given at the start)', weight: start }]
  printLines('Vouched for by', [...own, ...linesOf(vouchers, top, labelOf)], unattributed.trust, trust)
  printLines('Complained of by', linesOf(complainers, top, labelOf), unattributed.distrust, distrust)
  if (lostSay.length === 0) return
  printLine('')
  printLine('Lost their say')
  for (const peer of lostSay.slice(0, top)) {
    printLine(`${labelOf(peer.id)} keeps ${percent(peer.say)}: ${reasonOf(peer, labelOf)}`)
  }
  if (lostSay.length > top) printLine(`(${plural(lostSay.length - top, 'other')})`)
}
