import type { StandingEvidence } from '../../rank/standing/explain.js'
import { chooseRecords } from './choice.js'
import { composeView } from './compose.js'
import { Drafter, thresholdOf } from './draft.js'
import type { Draft, RawView, Solution, SolveJob, SolverSettings } from './job.js'
import { plan, type Reach } from './plan.js'
import { RecordTable } from './record-table.js'
import { evidenceInView, type SolvedView, type StandingQuery, standingsOfView } from './standing.js'
import { type Flow, type RowChoice, type Subgraph, solveFlow, walk } from './subgraph.js'
import { SubjectIndex } from './subject-index.js'
import { type Values, type ValuesQuery, valuesAt } from './values.js'

/** Masses only order the authors in a plan, so they need not be precise. */
const PLAN_RESIDUAL = 1e-6
const MAX_WARM_STARTS = 16
/** Below this a solve from nothing is quick, and the simulator's thousands of solvers keep no flows. */
const MIN_EDGES_TO_START_WARM = 50_000
const MIN_NAMES_TO_BE_BLOATED = 65_536

/** Solves one topic. It takes one record for each author, finds the mass through each, and adds up what they emit. */
export class Solver {
  private readonly table: RecordTable
  private readonly drafter: Drafter
  private readonly lastFlows = new Map<string, Flow>()
  private choose: RowChoice = () => undefined
  private heaviest: ReadonlyMap<string, number> = new Map()
  private nextBloatCheck: number
  private nowMs = Number.POSITIVE_INFINITY

  /** @param sharedIndex For many solvers of one model in one process. */
  constructor(settings: SolverSettings, sharedIndex?: SubjectIndex) {
    this.table = new RecordTable(sharedIndex ?? new SubjectIndex(), settings, sharedIndex !== undefined)
    this.drafter = new Drafter(this.table)
    this.nextBloatCheck = sharedIndex ? Number.POSITIVE_INFINITY : MIN_NAMES_TO_BE_BLOATED
  }

  get index(): SubjectIndex {
    return this.table.index
  }

  solve(job: SolveJob): Solution {
    const { table } = this
    this.nowMs = job.now ?? this.nowMs
    for (const change of job.changes) table.apply(change)
    if (job.retryEvicted) table.evictions.fill(0)
    const reach = this.reach(job.extraRoots)
    const planned = plan(table, reach, job.maxBytes)
    this.heaviest = planned.heaviest
    this.choose = chooseRecords(table, reach.subgraph, reach.circle)
    return { plan: planned, draft: job.draft ? this.draft() : undefined, bloated: this.isBloated() }
  }

  /** The raw vector for a start distribution, from the records of the last job. It causes no traffic. */
  view(weights: ReadonlyMap<string, number>): RawView {
    const view = this.solveView(weights)
    return {
      ...composeView(this.table, view.subgraph, view.flow),
      standing: standingsOfView(this.table, view, this.nowMs),
    }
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
    return known.size === 0 ? [] : this.table.ratersOf(known).map((author) => this.index.names[author])
  }

  private get maxResidual(): number {
    return thresholdOf(this.table.settings) / 50
  }

  /** Each view that this peer keeps starts one unit of mass, so an author's mass here is at least that in any of them. */
  private reach(extraRoots: readonly string[]): Reach {
    const { table, index } = this
    const { pretrust, hubs } = table.settings
    const roots = new Map([[table.me, 1]])
    const addRoot = (author: number, mass: number): void => void roots.set(author, (roots.get(author) ?? 0) + mass)
    for (const hub of hubs) addRoot(index.add(hub), pretrust?.get(hub) ?? 1 / hubs.length)
    for (const root of extraRoots) addRoot(index.add(root), 1 / extraRoots.length)
    const circle = new Set([...roots.keys(), ...table.ownRow.ends.subjects])
    // A fragment may end at hubs that no statement leads to. The set grows while it is read.
    for (const author of circle) {
      const ends = table.fragments.get(author)?.row?.ends
      ends?.subjects.forEach((end, k) => {
        if (circle.has(end)) return
        circle.add(end)
        if (table.statementOf(author)) addRoot(end, ends.values[k] * (this.heaviest.get(index.names[author]) ?? 0))
      })
    }
    const subgraph = walk(index, roots.keys(), (author) => table.plannedRowOf(author))
    const { masses } = this.flow('plan', subgraph, [...roots.values()], PLAN_RESIDUAL)
    return {
      subgraph,
      masses,
      circle: [...subgraph.authors.keys()].filter((position) => circle.has(subgraph.authors[position])),
    }
  }

  private solveView(weights: ReadonlyMap<string, number>): SolvedView {
    const start = [...weights].filter(([, weight]) => weight > 0)
    const seeds = start.map(([subject]) => this.index.add(subject))
    const subgraph = walk(this.index, seeds, this.choose)
    const seedMasses = start.map(([, weight]) => weight)
    return { subgraph, seedMasses, flow: this.flow(`view ${seeds}`, subgraph, seedMasses, this.maxResidual) }
  }

  private draft(): Draft | undefined {
    const { hubs, ownRow } = this.table
    const subgraph = walk(this.index, ownRow.ends.subjects, (author) =>
      hubs.has(author) ? undefined : this.choose(author),
    )
    return this.drafter.draft(subgraph, this.flow('draft', subgraph, ownRow.ends.values, this.maxResidual))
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
