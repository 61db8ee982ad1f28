import { type Block, type Figures, NARROW_ROUNDING } from './block.js'
import { NO_STAMP } from './flow.js'
import type { Report } from './generated/federation.js'
import type { Link } from './link.js'
import {
  aggregate,
  areAtRest,
  errorBoundOf,
  gapOf,
  isSameFlow,
  isSameReport,
  type Reports,
  totalOf,
} from './reports.js'
import type { Tuning } from './settings.js'
import type { Terms } from './terms.js'

const NEVER = Number.POSITIVE_INFINITY
/** The share of the tolerance to aim for. The rest allows for rounding and for small changes of the total mass. */
const MARGIN = 0.9
/** A solve or a narrow flow may leave this share of the residual. The next inflows would undo anything finer. */
const SLACK = 0.03
/** Members that solve one after another need half the rounds of those that solve at once. Four groups give most of that. */
const GROUPS = 4

/** Decides when a member solves and how, and keeps its report. */
export class Iteration {
  report: Report
  /** The solves since the start. */
  steps = 0
  private figures: Figures
  private isMeasured = true
  private turn = 0
  /** When the ratings changed, if the vector does not reflect that yet. */
  private changedAt: number | undefined
  private solvedSize = 0
  private busySince = NEVER
  private joinedAt: number
  private aggregatedSteps = 0
  private hasNewFlow = false

  constructor(
    private readonly terms: Terms,
    private readonly block: Block,
    private readonly links: readonly Link[],
    private readonly tuning: Tuning,
    public epoch: number,
    now: number,
  ) {
    this.changedAt = now - tuning.coalesceMs
    this.joinedAt = now
    this.figures = block.measure()
    this.report = this.describe(1, true)
  }

  /** The newest report of each member. */
  get reports(): Reports {
    const reports = this.terms.members.map((): Report | undefined => this.report)
    for (const { member, report } of this.links) reports[member] = report
    return reports
  }

  get errorBound(): number {
    return errorBoundOf(this.reports, this.block.unitSource)
  }

  /** Whether the members that can be reached have nothing more to do. */
  get isAtRest(): boolean {
    const reports = [...this.reports]
    for (const link of this.links) {
      if (!link.isLive) reports[link.member] = undefined
      else if (!link.currentReport) return false
    }
    return areAtRest(reports)
  }

  /** When `solve` is due, as of the last `review`. */
  dueAt(now: number): number {
    if (!this.report.busy) return NEVER
    const { patienceMs, coalesceMs } = this.tuning
    const ready = (this.changedAt ?? -NEVER) + coalesceMs
    if (this.mustWait()) return Math.max(ready, this.busySince + patienceMs)
    // Members that start together should not set off before the last of them has connected.
    if (this.links.some((link) => !link.isLive)) {
      return Math.max(ready, Math.min(this.joinedAt, this.busySince) + patienceMs)
    }
    return Math.max(ready, now)
  }

  ratingsChanged(now: number): void {
    this.changedAt ??= now
    this.aggregatedSteps = 0
  }

  flowArrived(): void {
    this.isMeasured = false
    this.hasNewFlow = true
  }

  memberJoined(now: number): void {
    this.joinedAt = now
    this.aggregatedSteps = 0
  }

  /** Brings the report up to date. */
  review(now: number): void {
    if (!this.isMeasured) this.figures = this.block.measure()
    this.isMeasured = true
    const before = this.report
    this.report = this.describe(before.sequence, before.busy)
    const { residual, rounding, floor } = this.figures
    const isOff = residual + rounding - floor > this.allowedResidual() && this.errorBound > this.terms.tolerance
    // A new subject gets its score however small that is.
    const busy = this.report.unsolved || this.block.size > this.solvedSize || isOff
    this.report = { ...this.report, busy }
    if (!isSameReport(this.report, before)) this.report.sequence++
    this.busySince = busy ? Math.min(this.busySince, now) : NEVER
    if (this.isAtRest) this.aggregatedSteps = 0
  }

  solve(now: number): void {
    const { block, links } = this
    if (this.changedAt !== undefined) {
      block.refresh()
      this.figures = block.measure()
    }
    const { residual, mass, supply } = this.figures
    // With a member away the balance cannot be met, since that member's vector does not follow.
    const aggregates =
      this.hasNewFlow && this.aggregatedSteps < this.tuning.aggregatedSteps && links.every((link) => link.isLive)
    const factors = aggregates ? aggregate(this.reports) : undefined
    const needed = this.allowedResidual() / 4
    // After a change of ratings the residual is not known, and is likely to be small.
    const slack = Math.max(this.changedAt === undefined && links.length > 0 ? SLACK * residual : 0, needed)
    const wide = NARROW_ROUNDING * (Math.max(mass, supply) + residual) > slack
    block.solve({ factors, maxResidual: slack, wide })
    if (factors) this.aggregatedSteps++
    this.steps++
    this.turn = 1 + Math.max(...this.reports.map((report) => report?.turn ?? 0))
    this.solvedSize = block.size
    this.changedAt = undefined
    this.busySince = NEVER
    this.isMeasured = this.hasNewFlow = false
    this.review(now)
  }

  /** The residual that each member may keep: if all are within it, the bound meets the tolerance. */
  private allowedResidual(): number {
    const { reports, figures } = this
    const mass = Math.max(
      totalOf(reports, ({ mass }) => mass),
      figures.supply,
    )
    const gap = Math.min(gapOf(reports), figures.gap)
    const share = (MARGIN * this.terms.tolerance * gap * mass) / (2 * reports.length)
    return Math.max(share - figures.floor, 4 * figures.floor)
  }

  /** Whether a flow is on its way here, or enough members that have waited longer are about to solve. */
  private mustWait(): boolean {
    const { self } = this.block.directory
    const own = this.report
    let [ahead, awaited] = [0, 0]
    for (const { member, isLive, currentReport: other } of this.links) {
      if (!isLive) continue
      if (!other) return true
      const isEarlier = other.turn < own.turn || (other.turn === own.turn && member < self)
      if (isEarlier && (other.busy || !isSameFlow(own.sent[member], other.held[self]))) ahead++
      else if (other.sent[self].version > 0 && isNewer(other, own, member, self)) awaited++
    }
    return ahead + awaited >= Math.ceil(this.terms.members.length / GROUPS)
  }

  private describe(sequence: number, busy: boolean): Report {
    const { floor, ...figures } = this.figures
    const { outflows, inflows, directory } = this.block
    return {
      ...figures,
      sequence,
      turn: this.turn,
      busy,
      unsolved: this.changedAt !== undefined,
      sent: outflows.map(({ stamp }, to) => (to === directory.self ? NO_STAMP : { ...stamp, epoch: this.epoch })),
      held: inflows.map(({ flow }) => flow.stamp),
    }
  }
}

/** Whether the sender has a newer flow for the receiver than the one that the receiver holds. */
function isNewer(sender: Report, receiver: Report, from: number, to: number): boolean {
  const [sent, held] = [sender.sent[to], receiver.held[from]]
  return sent.epoch !== held.epoch || sent.version > held.version
}
