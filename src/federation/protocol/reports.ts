// What follows from a report of each member: the error bound, whether all is over, and the aggregation step.
import { ROUNDING, roundedUp } from '../../rank/verify.js'
import { checkAmounts, malformed } from './flow.js'
import type { Report, Stamp } from './generated/federation.js'

/** The bound where nothing is known: no two distributions are further apart in L1. */
export const NO_BOUND = 2

/** By member. There is a hole for one that has never been heard from. */
export type Reports = readonly (Report | undefined)[]

export function checkReport(report: Report, memberCount: number): void {
  const { mass, supply, kept, residual, net, rounding, gap, sent, held } = report
  if (sent.length !== memberCount || held.length !== memberCount) {
    throw malformed(`A report does not have a stamp for each of the ${memberCount} members`)
  }
  const stamps = [...sent, ...held].flatMap(({ travelled, trust }) => [travelled, trust])
  checkAmounts([mass, supply, kept, residual, Math.abs(net), rounding, ...stamps], 'A report')
  if (!(gap > 0 && gap <= 1)) throw malformed(`A report has the gap ${gap}`)
}

export function isSameFlow(a: Stamp, b: Stamp): boolean {
  return a.version === b.version && (a.epoch === b.epoch || a.version === 0)
}

/** For two reports that this member has made. Within one run, a version always has the same stamp. */
export function isSameReport(a: Report, b: Report): boolean {
  for (const field of Object.keys(a) as (keyof Report)[]) {
    const isSame =
      field === 'sent' || field === 'held'
        ? a[field].every((stamp, i) => stamp.epoch === b[field][i].epoch && stamp.version === b[field][i].version)
        : Object.is(a[field], b[field])
    if (!isSame) return false
  }
  return true
}

/** A bound on the L1 distance between two versions of one flow, whichever is the newer. */
function drift(a: Stamp, b: Stamp, unitSource: number): number {
  const viaNothing = roundedUp(a.trust + b.trust + unitSource * (a.subjects + b.subjects), a.subjects + b.subjects)
  return a.epoch === b.epoch ? Math.min(Math.abs(a.travelled - b.travelled), viaNothing) : viaNothing
}

export function totalOf(reports: Reports, figure: (report: Report) => number): number {
  return reports.reduce((sum, report) => sum + (report ? figure(report) : 0), 0)
}

export function gapOf(reports: Reports): number {
  return Math.min(...reports.map((report) => report?.gap ?? 1))
}

function areComplete(reports: Reports): reports is readonly Report[] {
  return reports.every((report) => report !== undefined && !report.unsolved)
}

/**
 * A true bound on the L1 error of the vectors that these reports describe, taken together and scaled to sum to 1.
 * The reports may be of any age: where one member measured against another version of a flow than the one that its
 * sender reports, the distance between the two counts as residual.
 */
export function errorBoundOf(reports: Reports, unitSource: number): number {
  if (!areComplete(reports)) return NO_BOUND
  let unknown = totalOf(reports, ({ rounding }) => rounding)
  for (const [from, { sent }] of reports.entries()) {
    for (const [to, { held }] of reports.entries()) unknown += drift(sent[to], held[from], unitSource)
  }
  // One step of the walk moves the vector by its residual, less the residual's sum spread like the source.
  const net = totalOf(reports, ({ net }) => net)
  const moved = totalOf(reports, ({ residual }) => residual) + Math.abs(net) + 2 * unknown
  if (moved === 0) return 0
  const mass = totalOf(reports, ({ mass }) => mass)
  return Math.min(roundedUp(moved / (gapOf(reports) * mass), reports.length ** 2) + ROUNDING, NO_BOUND)
}

/** Whether none of the members that are reported means to solve again, and each holds the others' last flows. */
export function areAtRest(reports: Reports): boolean {
  return reports.every(
    (sender, from) =>
      !sender ||
      (!sender.busy && reports.every((receiver, to) => !receiver || isSameFlow(sender.sent[to], receiver.held[from]))),
  )
}

/**
 * The limit of an aggregation factor. It is estimated from vectors of different ages, so a large one is not trusted.
 */
const MAX_FACTOR = 4

/**
 * The aggregation step of DPC. With each member's vector fixed in shape, the equation has one unknown for each member:
 * the factor at which its mass balances what it is sent. Every member solves this for itself, so none is central.
 */
export function aggregate(reports: Reports): Float64Array | undefined {
  if (!areComplete(reports)) return undefined
  const size = reports.length
  // Row `to` says: factor[to] (mass - kept) - Σ factor[from] sent[from → to] = supply.
  const rows = reports.map(({ mass, kept, supply }, to) => {
    const row = Float64Array.from([...reports.map(({ sent }) => -sent[to].trust), supply])
    row[to] = mass - kept
    return mass > 0 ? row : row.map((_, column) => (column === to || column === size ? 1 : 0))
  })
  // Each column is dominated by its diagonal, so elimination needs no pivoting.
  for (const [column, pivot] of rows.entries()) {
    for (const row of rows) {
      const ratio = row[column] / pivot[column]
      if (row !== pivot) for (let k = column; k <= size; k++) row[k] -= ratio * pivot[k]
    }
  }
  const factors = Float64Array.from(rows, (row, member) => row[size] / row[member])
  if (!factors.every((factor) => factor >= 0)) return undefined
  return factors.map((factor) => Math.min(Math.max(factor, 1 / MAX_FACTOR), MAX_FACTOR))
}
