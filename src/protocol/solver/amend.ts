// Amends a plan after ordinary changes of statements, where all that is reached fits the budget. It reads no row.
import type { Plan } from './job.js'
import { GUESSED_STATEMENT_BYTES, PLAN_LIMITS, statementBytes } from './plan.js'
import type { RecordTable } from './record-table.js'
import type { Tracker } from './tracker.js'

/** A plan that is to be amended overstates its masses by this factor, so that they stay true while they drift. */
const HEADROOM = 1.25
/** Tracked masses are not exact, so this much of the headroom is kept back. */
const MARGIN = 1.1

export class PlanAmender {
  plan: Plan
  /** The authors in `plan.missing`. */
  private missing: ReadonlySet<number>
  /** By subject: the mass up to which the plan holds, or 0 where none reached it. */
  private limits: Float32Array
  /** Whether the plan wants every peer that is reached. */
  private readonly isComplete: boolean = true

  /** @param planned Just made from the rows that the tracker has. */
  constructor(
    private readonly table: RecordTable,
    private readonly tracker: Tracker,
    planned: Plan,
  ) {
    const { index } = table
    const heaviest = new Map(Array.from(planned.heaviest, ([author, mass]) => [author, HEADROOM * mass]))
    this.plan = { ...planned, heaviest, lightMass: HEADROOM * planned.lightMass }
    this.missing = new Set(planned.missing.map((author) => index.add(author)))
    this.limits = new Float32Array(index.size)
    for (let author = 0; author < index.size; author++) {
      if (!index.isPeer(author) || tracker.massOf(author) === 0) continue
      this.limits[author] = this.plan.lightMass
      if (table.stateOf(author) === undefined) this.isComplete = false
    }
    for (const [author, mass] of heaviest) this.limits[index.add(author)] = mass
  }

  /** Undefined where a whole new plan is needed. */
  amend(maxBytes: number): Plan | undefined {
    const { table, tracker, plan } = this
    const { index } = table
    if (!this.isComplete || plan.lightMass === 0) return undefined
    table.grow()
    if (this.limits.length < index.size) {
      const earlier = this.limits
      this.limits = new Float32Array(table.sizes.length)
      this.limits.set(earlier)
    }
    const { limits } = this
    const [fetch, evict, away]: number[][] = [[], [], []]
    let [count, bytes] = [0, 0]
    for (let author = 0; author < index.size; author++) {
      if (author === table.me || !index.isPeer(author)) continue
      const mass = tracker.massOf(author)
      const state = table.stateOf(author)
      if (mass === 0 && limits[author] > 0 && state !== undefined) evict.push(author)
      else if (state === 'away') away.push(author)
      if (mass > 0) limits[author] ||= plan.lightMass
      if (MARGIN * mass > limits[author]) return undefined
      if (mass > 0 && state === undefined) fetch.push(author)
      else if (state === undefined || state === 'away') continue
      count++
      bytes += table.sizes[author] || GUESSED_STATEMENT_BYTES
    }
    if (count > table.settings.maxStatements || bytes > statementBytes(table, maxBytes)) return undefined
    // An ended statement may still lead to one that is cut off. A missing hub's fragment is followed instead.
    const isNewlyMissing = (author: number): boolean => !this.missing.has(author)
    if (evict.some((author) => table.hasEnded || table.fragments.has(author))) return undefined
    if (away.length > PLAN_LIMITS.missing || away.some((author) => isNewlyMissing(author) && table.hubs.has(author)))
      return undefined
    const isNamed = (author: number): boolean => plan.heaviest.has(index.nameOf(author))
    if (evict.some(isNamed) || away.length !== this.missing.size || away.some(isNewlyMissing)) this.relist(away, evict)
    for (const author of evict) limits[author] = 0
    for (const author of fetch) table.setState(author, 'pending')
    fetch.sort((a, b) => tracker.massOf(b) - tracker.massOf(a))
    return {
      ...this.plan,
      fetch: fetch.map((author) => index.nameOf(author)),
      evict: evict.map((author) => index.nameOf(author)),
    }
  }

  /** Brings the plan's lists of missing and of heaviest authors up to date. */
  private relist(away: number[], evicted: readonly number[]): void {
    const { tracker, plan, limits } = this
    const { index } = this.table
    away.sort((a, b) => tracker.massOf(b) - tracker.massOf(a))
    const heaviest = new Map(plan.heaviest)
    for (const author of evicted) heaviest.delete(index.nameOf(author))
    for (const author of away.slice(0, PLAN_LIMITS.heaviestMissing)) {
      if (heaviest.has(index.nameOf(author)) || limits[author] === 0) continue
      limits[author] = HEADROOM * Math.min(tracker.massOf(author), limits[author] / HEADROOM)
      heaviest.set(index.nameOf(author), limits[author])
    }
    this.missing = new Set(away)
    this.plan = {
      ...plan,
      heaviest: new Map([...heaviest].sort(([, a], [, b]) => b - a)),
      missing: away.map((author) => index.nameOf(author)),
    }
  }
}
