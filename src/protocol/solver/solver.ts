import type { StandingEvidence } from '../../rank/standing/explain.js'
import { chooseRecords } from './choice.js'
import { composeView } from './compose.js'
import { Drafter, thresholdOf } from './draft.js'
import type { Draft, RawView, Solution, SolveJob, SolverSettings } from './job.js'
import { plan } from './plan.js'
import { RecordTable } from './record-table.js'
import { evidenceInView, type SolvedView, type StandingQuery, standingsOfView } from './standing.js'
import { type Flow, type RowChoice, type Subgraph, solveFlow, walk } from './subgraph.js'
import { SubjectIndex } from './subject-index.js'
import { type Values, type ValuesQuery, valuesAt } from './values.js'

/** Masses only order the authors in a plan, so they need not be precise. */
const PLAN_RESIDUAL = 1e-6
const MAX_WARM_STARTS = 16
const MIN_NAMES_TO_BE_BLOATED = 65_536

/** Solves one topic. It takes one record for each author, finds the mass through each, and adds up what they emit. */
export class Solver {
  private readonly table: RecordTable
  private readonly drafter: Drafter
  private readonly lastFlows = new Map<string, Flow>()
  private choose: RowChoice = () => undefined
  private links: ReadonlySet<string> = new Set()
  private nextBloatCheck: number
  private nowMs = Number.POSITIVE_INFINITY

  /** @param sharedIndex For many solvers of one model in one process. */
  constructor(settings: SolverSettings, sharedIndex?: SubjectIndex) {
    this.table = new RecordTable(sharedIndex ?? new SubjectIndex(), settings)
    this.drafter = new Drafter(this.table)
    this.nextBloatCheck = sharedIndex ? Number.POSITIVE_INFINITY : MIN_NAMES_TO_BE_BLOATED
  }

  get index(): SubjectIndex {
    return this.table.index
  }

  solve(job: SolveJob): Solution {
    const { table, index } = this
    this.nowMs = job.now ?? this.nowMs
    for (const change of job.changes) table.apply(change)
    if (job.ripplesOnly) return { fetch: [], evict: [], links: [...this.links], bloated: false }
    const seeds = new Set([table.me, ...table.hubs, ...job.extraRoots.map((extraRoot) => index.add(extraRoot))])
    const choices = chooseRecords(table, seeds)
    this.choose = choices.best
    // This peer's own standpoint counts as much as all of the others together.
    const seedMasses = [...seeds].map((seed) => (seed === table.me ? 1 : 1 / (seeds.size - 1)))
    const wants = plan(table, choices, (subgraph) => this.flow('plan', subgraph, seedMasses, PLAN_RESIDUAL), this.links)
    this.links = new Set(wants.links)
    return { ...wants, draft: job.draft ? this.draft() : undefined, bloated: this.isBloated() }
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
    this.lastFlows.set(purpose, flow)
    if (this.lastFlows.size > MAX_WARM_STARTS) this.lastFlows.delete(this.lastFlows.keys().next().value as string)
    return flow
  }

  private isBloated(): boolean {
    if (this.index.size < this.nextBloatCheck) return false
    this.nextBloatCheck = 1.5 * this.index.size
    return this.index.size > 2 * (this.table.countEntries() + this.table.authors.size)
  }
}
