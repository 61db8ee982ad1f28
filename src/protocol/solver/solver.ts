import type { StandingEvidence } from '../../rank/standing/explain.js'
import { finish, type Steps } from '../../util/steps.js'
import { PlanAmender } from './amend.js'
import { preferredFragments } from './choice.js'
import { composeView } from './compose.js'
import { Drafter, thresholdOf } from './draft.js'
import { hubWeightsOf } from './hub-weights.js'
import type { Draft, Plan, RawView, Solution, SolveJob, SolverSettings } from './job.js'
import { plan, type Reach } from './plan.js'
import { type News, RecordTable } from './record-table.js'
import { shortLived } from './slab.js'
import { evidenceInView, type SolvedView, type StandingQuery, standingsOfView } from './standing.js'
import { type Flow, type RowChoice, type Subgraph, solveFlow, walk } from './subgraph.js'
import { SubjectIndex } from './subject-index.js'
import { Tracker } from './tracker.js'
import { type Values, type ValuesQuery, valuesAt } from './values.js'

/** Masses only order the authors in a plan, so they need not be precise. */
const PLAN_RESIDUAL = 1e-6
const CHANGES_PER_STEP = 4096
const MAX_WARM_STARTS = 16
/** Below this a solve from nothing is quick, and the simulator's thousands of solvers keep no flows. */
const MIN_EDGES_TO_START_WARM = 50_000
const MIN_NAMES_TO_BE_BLOATED = 65_536
/** A smaller topic is solved afresh, which is quick, exact and repeatable. Tracking takes about 1 kB for each name. */
const TRACKED = { minEntries: 50_000, maxNames: 262_144 }
/** Where this share of all subjects changes at once, solving afresh is quicker than tracking. */
const BULK_SHARE = 0.05
/** After so many amended plans, the tracked masses are verified and the plan is made afresh. */
const MAX_AMENDMENTS = 256

/**
 * Solves one topic. It takes one record for each author, finds the mass through each, and adds up what they emit. Once
 * the statements of a large topic begin to be replaced, a tracker keeps its two views, and its plan is only amended.
 */
export class Solver {
  readonly table: RecordTable
  private readonly drafter: Drafter
  private readonly lastFlows = new Map<string, Flow>()
  private readonly isShared: boolean
  /** The authors whose fragments are preferred to their statements. */
  private preferred: ReadonlySet<number> = new Set()
  private readonly choose: RowChoice = (author) =>
    (this.preferred.size > 0 && this.preferred.has(author) ? undefined : this.table.statementOf(author)) ??
    this.table.fragments.get(author)?.row
  private tracker: Tracker | undefined
  private amender: PlanAmender | undefined
  private amendments = 0
  private hubWeights: ReadonlyMap<string, number>
  private heaviest: ReadonlyMap<string, number> = new Map()
  private nextBloatCheck: number
  private nowMs = Number.POSITIVE_INFINITY

  /** @param isShared Many solvers of one model in one process have this index. */
  constructor(settings: SolverSettings, index?: SubjectIndex, isShared = index !== undefined) {
    this.hubWeights = hubWeightsOf(settings)
    this.isShared = isShared
    this.table = new RecordTable(index ?? new SubjectIndex(), settings, isShared)
    this.drafter = new Drafter(this.table)
    this.nextBloatCheck = isShared ? Number.POSITIVE_INFINITY : MIN_NAMES_TO_BE_BLOATED
  }

  get index(): SubjectIndex {
    return this.table.index
  }

  solve(job: SolveJob): Solution {
    return finish(this.solveInSteps(job))
  }

  /** Nothing else may be asked until the last step. */
  *solveInSteps(job: SolveJob): Steps<Solution> {
    const { table } = this
    this.nowMs = job.now ?? this.nowMs
    this.hubWeights = job.hubs ?? this.hubWeights
    if (job.hubs) table.setHubs(job.hubs.keys())
    let count = 0
    for (const change of job.changes) {
      table.apply(change)
      if (++count % CHANGES_PER_STEP === 0) yield
    }
    if (job.retryEvicted) {
      table.evictions.fill(0)
      table.rejections.clear()
      table.unfollows.clear()
    }
    const news = table.takeNews()
    this.track(news)
    const planned = (news.isOrdinary ? this.amendPlan(job) : undefined) ?? (yield* this.planAfresh(job))
    if (job.draft) yield
    return { plan: planned, draft: job.draft ? this.draft() : undefined, bloated: this.isBloated() }
  }

  /** The raw vector for a start distribution, from the records of the last job. It causes no traffic. */
  view(weights: ReadonlyMap<string, number>): RawView {
    return finish(this.viewInSteps(weights))
  }

  *viewInSteps(weights: ReadonlyMap<string, number>): Steps<RawView> {
    const tracked = this.tracker?.view(this.startOf(weights))
    if (tracked) return tracked
    const view = this.solveView(weights)
    const composed = composeView(this.table, view.subgraph, view.flow, this.choose)
    yield
    return { ...composed, standing: standingsOfView(this.table, view, this.nowMs) }
  }

  /** The evidence behind one subject's standing in `view`. */
  evidenceOf({ subject, weights }: StandingQuery): StandingEvidence {
    return evidenceInView(this.table, this.solveView(weights), subject, this.nowMs)
  }

  /** One subject's entry in `view` from each of many starts. */
  valuesOf({ subject, starts }: ValuesQuery): Values {
    const seeds = starts.map((start) => this.index.add(start))
    return valuesAt(this.table, walk(this.index, new Set(seeds), this.choose), this.index.find(subject) ?? -1, seeds)
  }

  /** The authors of the held statements, this peer's included, that rate any of these subjects. */
  ratersOf(subjects: readonly string[]): string[] {
    const known = new Set(subjects.flatMap((subject) => this.index.find(subject) ?? []))
    return known.size === 0 ? [] : this.table.ratersOf(known).map((author) => this.index.nameOf(author))
  }

  private get maxResidual(): number {
    return thresholdOf(this.table.settings) / 50
  }

  private startOf(weights: ReadonlyMap<string, number>): Map<number, number> {
    return new Map([...weights].flatMap(([subject, weight]) => (weight > 0 ? [[this.index.add(subject), weight]] : [])))
  }

  private track({ authors, replaced }: News): void {
    const { table, index } = this
    const isSuited = !this.isShared && table.settings.fadeDays === undefined && index.size <= TRACKED.maxNames
    if (!isSuited || table.entries < TRACKED.minEntries || authors.length > BULK_SHARE * index.size) {
      this.tracker = this.amender = undefined
    } else if (this.tracker) this.tracker.update(authors)
    else if (replaced > 0) {
      const starts = [new Map([[table.me, 1]]), this.startOf(this.hubWeights)].filter(({ size }) => size > 0)
      this.tracker = new Tracker(table, this.choose, starts)
      this.tracker.update([])
    }
  }

  private amendPlan({ extraRoots, maxBytes }: SolveJob): Plan | undefined {
    const { table } = this
    // Choosing between an author's two records takes a solve of its own.
    const hasBoth = [...table.fragments.keys()].some((author) => author !== table.me && table.statementOf(author))
    if (hasBoth || extraRoots.length > 0 || this.amender === undefined) return undefined
    if (++this.amendments < MAX_AMENDMENTS) return this.amender.amend(maxBytes)
    this.amendments = 0
    this.tracker?.verify()
    return undefined
  }

  private *planAfresh({ extraRoots, maxBytes }: SolveJob): Steps<Plan> {
    const { table, tracker, preferred } = this
    const reach = this.reach(extraRoots)
    yield
    const planned = plan(table, reach, maxBytes)
    this.heaviest = planned.heaviest
    this.preferred = preferredFragments(table, reach.subgraph, reach.circle, preferred)
    tracker?.update(
      [...preferred, ...this.preferred].filter((author) => preferred.has(author) !== this.preferred.has(author)),
    )
    this.amender = tracker && extraRoots.length === 0 ? new PlanAmender(table, tracker, planned) : undefined
    return this.amender?.plan ?? planned
  }

  /** Each view that this peer keeps starts one unit of mass, so an author's mass here is at least that in any of them. */
  private reach(extraRoots: readonly string[]): Reach {
    const { table, index } = this
    const roots = new Map([[table.me, 1]])
    const addRoot = (author: number, mass: number): void => void roots.set(author, (roots.get(author) ?? 0) + mass)
    for (const [hub, weight] of this.hubWeights) addRoot(index.add(hub), weight)
    for (const root of extraRoots) addRoot(index.add(root), 1 / extraRoots.length)
    const circle = new Set([...roots.keys(), ...table.ownRow.column('ends').subjects])
    // A fragment may end at hubs that no statement leads to. The set grows while it is read.
    for (const author of circle) {
      const ends = table.fragments.get(author)?.row?.column('ends')
      ends?.subjects.forEach((end, k) => {
        if (circle.has(end)) return
        circle.add(end)
        if (table.statementOf(author)) addRoot(end, ends.values[k] * (this.heaviest.get(index.nameOf(author)) ?? 0))
      })
    }
    const subgraph = walk(index, roots.keys(), (author) => table.plannedRowOf(author))
    const { masses } = this.flow('plan', subgraph, [...roots.values()], PLAN_RESIDUAL)
    const near: number[] = []
    const isNear = shortLived(Uint8Array, index.size)
    for (const author of circle) isNear[author] = 1
    subgraph.authors.forEach((author, position) => {
      if (isNear[author] === 1) near.push(position)
    })
    return { subgraph, masses, circle: near }
  }

  private solveView(weights: ReadonlyMap<string, number>): SolvedView {
    const start = this.startOf(weights)
    const [seeds, seedMasses] = [[...start.keys()], [...start.values()]]
    const subgraph = walk(this.index, seeds, this.choose)
    return { subgraph, seedMasses, flow: this.flow(`view ${seeds}`, subgraph, seedMasses, this.maxResidual) }
  }

  private draft(): Draft | undefined {
    const { hubs, ownRow } = this.table
    const ends = ownRow.column('ends')
    const subgraph = walk(this.index, ends.subjects, (author) => (hubs.has(author) ? undefined : this.choose(author)))
    return this.drafter.draft(subgraph, this.flow('draft', subgraph, ends.values, this.maxResidual))
  }

  private flow(purpose: string, subgraph: Subgraph, seedMasses: ArrayLike<number>, maxResidual: number): Flow {
    const flow = solveFlow(this.index, subgraph, seedMasses, maxResidual, this.lastFlows.get(purpose))
    this.lastFlows.delete(purpose)
    if (subgraph.system.targets.length >= MIN_EDGES_TO_START_WARM) this.lastFlows.set(purpose, flow)
    if (this.lastFlows.size > MAX_WARM_STARTS) this.lastFlows.delete(this.lastFlows.keys().next().value as string)
    return flow
  }

  private isBloated(): boolean {
    if (this.index.size < this.nextBloatCheck) return false
    this.nextBloatCheck = 1.5 * this.index.size
    return this.index.size > 2 * this.table.countEntries()
  }
}
