import { defer } from '#platform/util/runtime'
import { TrustmeshError } from '../../errors.js'
import { compareSubjects } from '../../graph/subject.js'
import { NO_RATINGS } from '../../protocol/author.js'
import { renameRatings } from '../../protocol/keys/rename.js'
import type { KeyStates } from '../../protocol/keys/states.js'
import { Scores } from '../../protocol/solver/scores.js'
import type { Topic } from '../../protocol/topic.js'
import type { Model, RatingList, RawVector, Search, Sources } from '../../rank/search/sources.js'
import type { Sparse } from '../../rank/search/sparse.js'
import { isPeerId } from '../../records/identity.js'
import type { Statement } from '../../records/statement.js'
import type { EngineParts } from '../engine-parts.js'
import { vectorOf } from './vectors.js'

// All of these are guesses.
/** A statement that a search has fetched is kept current for this long, so the next search needs no traffic. */
const HOLD_MS = 600_000
/** For all searches in a topic together. Beyond it they make do with what is held. */
const MAX_HELD_STATEMENTS = 8192
const SEARCH_TIMEOUT_MS = 15_000
const STATEMENTS_TIMEOUT_MS = 5000
const RATERS_TIMEOUT_MS = 2000
const MAX_PEERS_ASKED = 12
/** The limit in the .proto. */
const MAX_SUBJECTS_PER_QUERY = 1024

export interface FetchOptions {
  /** Mass reaches whoever has a value in one of these, and whoever such an author rates positively. */
  reached: Sparse[]
  /** Use only what can be shown to others. This peer's own list then counts only if it is published, and no id is renamed. */
  signedOnly?: boolean
  /** For `Sources.vectorOf`. */
  vectors?: ReadonlyMap<string, RawVector>
  timeoutMs?: number
  signal?: AbortSignal
}

/** The subjects that this peer rates positively, by their current ids. */
export function trusteesOf({ driver: { protocol }, settings }: EngineParts, topic: string): string[] {
  const own = protocol.topics.get(topic)?.ratings ?? NO_RATINGS
  const { subjects, values } = renameRatings(protocol.keyStates, settings.id, own)
  return subjects.filter((_, k) => values[k] > 0)
}

/** Runs one search on a live node: fetches the statements that it asks for, and asks linked peers who rates whom. */
export class StatementFetcher implements Sources {
  readonly model: Model
  private readonly topic: Topic
  private readonly states: KeyStates
  private readonly endsAt: number
  private readonly vouchedFor = new Set<string>()
  private readonly silent = new Set<string>()
  private readonly statements = new WeakMap<RatingList, Statement>()
  private blend: RawVector | undefined

  /** The node must follow the topic. */
  constructor(
    private readonly engine: EngineParts,
    topic: string,
    private readonly options: FetchOptions,
  ) {
    const state = engine.driver.protocol.topics.get(topic)
    if (state === undefined) throw new TrustmeshError('NOT_RUNNING', 'The node has stopped')
    this.topic = state
    this.states = engine.driver.protocol.keyStates
    this.model = { damping: engine.settings.damping, mu: engine.settings.mu }
    this.endsAt = performance.now() + (options.timeoutMs ?? SEARCH_TIMEOUT_MS)
  }

  async run<Result>(search: Search<Result>): Promise<Result> {
    for (let step = search.next(); ; ) {
      if (step.done) return step.value
      const request = step.value
      let raters: string[] | undefined
      if ('statements' in request) await this.fetch(request.statements)
      else if ('raters' in request) raters = await this.findRaters(request.raters, request.isSecret === true)
      else this.blend = await this.solveFrom(request.vectorFrom)
      // A search that never has to wait must still let other work in.
      await new Promise<void>(defer)
      this.options.signal?.throwIfAborted()
      step = search.next(raters)
    }
  }

  ratingsOf(author: string): RatingList | undefined {
    const isOwn = author === this.engine.settings.id
    const { signedOnly } = this.options
    const signed = isOwn && !signedOnly ? this.topic.ratings : this.listOf(author)
    const list = signed && !signedOnly ? renameRatings(this.states, author, signed) : signed
    if (list && this.isReached(author)) {
      for (let k = 0; k < list.values.length; k++) if (list.values[k] > 0) this.vouchedFor.add(list.subjects[k])
    }
    return list
  }

  canRate(id: string): boolean {
    return isPeerId(id)
  }

  vectorOf(id: string): RawVector | undefined {
    return this.options.vectors?.get(id)
  }

  requestedVector(): RawVector | undefined {
    return this.blend
  }

  /** The statement that a list from `ratingsOf` was read from. */
  statementOf(list: RatingList): Statement {
    return this.statements.get(list) as Statement
  }

  private listOf(author: string): RatingList | undefined {
    const statement = this.topic.replica.wanted.get(author)
    const state = this.states.all.get(author)
    // Of an old key, only the statement that rates its successor is its owner's for sure, and only a proof needs it.
    if (state && !(this.options.signedOnly && `${statement?.subjects}` === state.movedTo))
      return this.options.signedOnly ? undefined : NO_RATINGS
    if (statement === undefined || statement.withheld) return undefined
    const { subjects, endsAt, signedAt } = statement
    // A verifier takes a statement only until it expires, though it counts here for much longer.
    if (this.options.signedOnly && Math.min(statement.expiresAt, endsAt) <= Date.now()) return undefined
    if (endsAt <= Date.now()) return NO_RATINGS
    const list = { subjects, values: statement.values, days: statement.days, signedAt }
    this.statements.set(list, statement)
    return list
  }

  private isReached(author: string): boolean {
    return this.vouchedFor.has(author) || this.options.reached.some((vector) => vector.get(author))
  }

  private timeLeft(mostMs: number): number {
    return Math.min(this.endsAt - performance.now(), mostMs)
  }

  private async fetch(authors: readonly string[]): Promise<void> {
    const { driver } = this.engine
    const { name, replica, heldStatements } = this.topic
    let quota = this.timeLeft(1) > 0 ? MAX_HELD_STATEMENTS - heldStatements.size : 0
    const statements = authors.filter(
      (author) =>
        this.isReached(author) && (heldStatements.has(author) || (!replica.wanted.get(author) && quota-- > 0)),
    )
    // The order of a request would tell which authors the search cares about most.
    statements.sort(compareSubjects)
    if (statements.length > 0) driver.dispatch({ type: 'hold', topic: name, statements, forMs: HOLD_MS })
    const awaited = [...statements]
    const isAnswered = (author: string): boolean => !replica.pending.has(author)
    const allAnswered = (): boolean => {
      while (awaited.length > 0 && isAnswered(awaited[awaited.length - 1])) awaited.pop()
      return awaited.length === 0 && !driver.protocol.isWaitingForReleased
    }
    await driver.until(allAnswered, Math.max(this.timeLeft(STATEMENTS_TIMEOUT_MS), 0), this.options.signal)
  }

  private async findRaters(given: readonly string[], isSecret: boolean): Promise<string[]> {
    // Solvers know a rating of an old id by the new one.
    const subjects = given.map((id) => this.states.currentOf(id) ?? id)
    const { host, network, settings, views } = this.engine
    const topic = this.topic.name
    const timeoutMs = this.timeLeft(RATERS_TIMEOUT_MS)
    const holdsAll =
      !this.topic.fragments.isFollowingAny && (views.last(topic, 'personal')?.errorBound ?? 1) <= settings.tolerance
    const peers = isSecret || holdsAll || timeoutMs <= 0 ? [] : network.likelyToKnow()
    const raters = { topic, subjects: subjects.slice(0, MAX_SUBJECTS_PER_QUERY).sort(compareSubjects) }
    const ask = async (peer: string): Promise<string[]> => {
      const reply = await network.ask(peer, { raters }, timeoutMs).catch(() => void this.silent.add(peer))
      return reply?.raters.filter(isPeerId) ?? []
    }
    const asked = peers.filter((peer) => !this.silent.has(peer)).slice(0, MAX_PEERS_ASKED)
    const found = (await Promise.all([host.ratersOf(topic, subjects), ...asked.map(ask)])).flat()
    return this.options.signedOnly ? [...found, ...given.flatMap((id) => this.states.movedInto(id))] : found
  }

  private async solveFrom(start: Sparse): Promise<RawVector> {
    const { host, views } = this.engine
    const { name } = this.topic
    const trustees = new Set(trusteesOf(this.engine, name))
    // Trustees are followed anyway. Anyone else has to be fetched first.
    const { raw, index } = [...start.keys()].every((id) => trustees.has(id))
      ? await host.view(name, start)
      : await views.compose(name, start, this.options.signal)
    const vector = vectorOf(new Scores(raw, index))
    this.options.reached.push(vector.trust)
    return vector
  }
}
