import { compareSubjects } from '../../graph/subject.js'
import { Batcher } from '../../protocol/solver/batch.js'
import type { Change, Plan, RawView, Solution, SolveJob, SolverSettings } from '../../protocol/solver/job.js'
import type { StandingQuery } from '../../protocol/solver/standing.js'
import { SubjectIndex } from '../../protocol/solver/subject-index.js'
import type { Values, ValuesQuery } from '../../protocol/solver/values.js'
import type { StandingEvidence, StandingPart } from '../../rank/standing/explain.js'
import { collectGarbage } from '../../util/garbage.js'
import type { Remote } from '../../util/worker-rpc.js'
import { type Request, type SentSolution, UNKNOWN, type WorkerCalls } from './calls.js'
import type { TopicSolver } from './topic-solver.js'

/** Loading and numbering so many subjects leaves over 50 MB of garbage. */
const MIN_SUBJECTS_TO_COLLECT = 262_144

function mapKeys(map: ReadonlyMap<string, number>, convert: (key: string) => string): Map<string, number> {
  return new Map(Array.from(map, ([key, value]) => [convert(key), value]))
}

/** A topic's solver in the worker. It turns names into aliases on the way there, and back. */
export class RemoteSolver implements TopicSolver {
  readonly index = new SubjectIndex()
  private readonly batcher: Batcher
  /** How many subjects the worker knows of. */
  private sentCount = 0
  /** The last plan from the worker. */
  private plan: Plan | undefined

  constructor(
    private readonly worker: Pick<Remote<WorkerCalls>, 'call'>,
    private readonly topic: string,
    private readonly settings: SolverSettings,
  ) {
    this.batcher = new Batcher(this.index, settings.fadeDays !== undefined)
  }

  /** All its messages go out at once, so that no query finds the solver halfway through a job. */
  async solve(job: SolveJob): Promise<Solution> {
    const replies = this.send(job)
    // This thread now waits, and the worker is about to need the memory.
    if (job.reset && this.index.size >= MIN_SUBJECTS_TO_COLLECT) replies.push(collectGarbage())
    const [sent] = await Promise.all(replies)
    const { plan, draft, bloated } = sent as SentSolution
    const { nameOf } = this
    const lasting =
      'heaviest' in plan
        ? {
            ...plan,
            fragments: plan.fragments.map(nameOf),
            heaviest: mapKeys(plan.heaviest, nameOf),
            missing: plan.missing.map(nameOf),
          }
        : (this.plan as Plan)
    this.plan = { ...lasting, fetch: [], evict: [] }
    return {
      plan: { ...lasting, fetch: plan.fetch.map(nameOf), evict: plan.evict.map(nameOf) },
      draft: draft && { ...draft, content: { ...draft.content, subjects: draft.content.subjects.map(nameOf) } },
      bloated,
    }
  }

  async view(weights: ReadonlyMap<string, number>): Promise<RawView> {
    const view = await this.worker.call('view', this.request(mapKeys(weights, this.aliasOf)))
    return { ...view, gaps: view.gaps.map((gap) => (gap.peer ? { ...gap, peer: this.nameOf(gap.peer) } : gap)) }
  }

  async evidenceOf({ subject, weights }: StandingQuery): Promise<StandingEvidence> {
    const { nameOf } = this
    const query = { weights: mapKeys(weights, this.aliasOf), subject: this.findAlias(subject) }
    const evidence = await this.worker.call('evidenceOf', this.request(query))
    // Ties go by name, so the lists are sorted again.
    const named = (parts: StandingPart[]): StandingPart[] =>
      parts
        .map((part) => ({ ...part, id: nameOf(part.id) }))
        .sort((a, b) => Math.abs(b.amount) - Math.abs(a.amount) || compareSubjects(a.id, b.id))
    const lostSay = evidence.lostSay
      .map((peer) => ({ ...peer, id: nameOf(peer.id), complainers: peer.complainers.map(nameOf) }))
      .sort((a, b) => a.say - b.say || compareSubjects(a.id, b.id))
    return { ...evidence, vouchers: named(evidence.vouchers), complainers: named(evidence.complainers), lostSay }
  }

  valuesOf({ subject, starts }: ValuesQuery): Promise<Values> {
    const query = { starts: starts.map(this.aliasOf), subject: this.findAlias(subject) }
    return this.worker.call('valuesOf', this.request(query))
  }

  async ratersOf(subjects: readonly string[]): Promise<string[]> {
    return (await this.worker.call('ratersOf', this.request(subjects.map(this.findAlias)))).map(this.nameOf)
  }

  /** Returns the replies, that to the job itself first. */
  private send(job: SolveJob): Promise<unknown>[] {
    const { worker, batcher, aliasOf } = this
    const calls: Promise<unknown>[] = job.reset ? [worker.call('reset', this.request(this.aliasedSettings()))] : []
    const changes: Change[] = []
    for (const change of job.changes) {
      if (change.kind === 'statement') batcher.add(change)
      else changes.push(this.aliasedFragment(change))
    }
    for (const batch of batcher.take()) {
      calls.push(worker.call('load', this.request(batch), [batch.subjects.buffer, batch.values.buffer]))
    }
    const hubs = job.hubs && mapKeys(job.hubs, aliasOf)
    const aliased = { ...job, changes, hubs, extraRoots: job.extraRoots.map(aliasOf) }
    return [worker.call('solve', this.request(aliased)), ...calls]
  }

  /** Only the solver's own. The service's settings also have private keys, which stay in this thread. */
  private aliasedSettings(): SolverSettings {
    const { aliasOf } = this
    const { id, hubs, pretrust, damping, mu, tolerance, maxEntries, maxStatements, standing, prior, fadeDays } =
      this.settings
    const named = { id: aliasOf(id), hubs: hubs.map(aliasOf), pretrust: pretrust && mapKeys(pretrust, aliasOf) }
    return { ...named, damping, mu, tolerance, maxEntries, maxStatements, standing, prior, fadeDays }
  }

  private aliasedFragment({ author, content, ...change }: Change): Change {
    const { aliasOf } = this
    return {
      ...change,
      author: aliasOf(author),
      content: content && { ...content, subjects: content.subjects.map(aliasOf) },
    }
  }

  private request<Argument>(argument: Argument): Request<Argument> {
    const peers = this.index.peers.slice(this.sentCount, this.index.size)
    this.sentCount = this.index.size
    return { topic: this.topic, peers, argument }
  }

  private readonly aliasOf = (name: string): string => String(this.index.add(name))

  /** For a name that is only asked about, and so must not make the index grow. */
  private readonly findAlias = (name: string): string => String(this.index.find(name) ?? UNKNOWN)

  private readonly nameOf = (alias: string): string => this.index.nameOf(Number(alias))
}
