// Amends a plan after ordinary changes of statements, where all that is reached fits the budget. It reads no row.
import type { Plan } from './job.js'
import { GUESSED_STATEMENT_BYTES, statementBytes } from './plan.js'
import type { RecordTable } from './record-table.js'
import type { Tracker } from './tracker.js'

/** A plan that is to be amended overstates its masses by this factor, so that they stay true while they drift. */
const HEADROOM = 1.25
/** Tracked masses are not exact, so this much of the headroom is kept back. */
const MARGIN = 1.1

export class PlanAmender {
  readonly plan: Plan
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
    const [fetch, evict]: number[][] = [[], []]
    let [count, bytes] = [0, 0]
    for (let author = 0; author < index.size; author++) {
      if (author === table.me || !index.isPeer(author)) continue
      const mass = tracker.massOf(author)
      const state = table.stateOf(author)
      if (mass === 0 && limits[author] > 0 && state !== undefined) evict.push(author)
      if (mass > 0) limits[author] ||= plan.lightMass
      if (MARGIN * mass > limits[author]) return undefined
      if (mass > 0 && state === undefined) fetch.push(author)
      else if (state === undefined || state === 'away') continue
      count++
      bytes += table.sizes[author] || GUESSED_STATEMENT_BYTES
    }
    if (count > table.settings.maxStatements || bytes > statementBytes(table, maxBytes)) return undefined
    // An ended statement may still lead to one that is cut off, and the plan itself may name it.
    const isNamed = (author: number): boolean =>
      plan.heaviest.has(index.names[author]) || table.stateOf(author) === 'away'
    if (evict.length > 0 && (table.hasEnded || evict.some(isNamed))) return undefined
    for (const author of evict) limits[author] = 0
    for (const author of fetch) table.setState(author, 'pending')
    fetch.sort((a, b) => tracker.massOf(b) - tracker.massOf(a))
    return {
      ...plan,
      fetch: fetch.map((author) => index.names[author]),
      evict: evict.map((author) => index.names[author]),
    }
  }
}
