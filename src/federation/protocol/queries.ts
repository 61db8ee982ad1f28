import { type AnswerPart, AnswerReader, type Listing, type Question, writeAnswer } from './answers.js'
import type { Answer } from './generated/federation.js'
import { type Body, Retry } from './link.js'
import { packNames } from './names.js'
import type { Tuning } from './settings.js'

/** Queries that wait for their answer from one member. More wait their turn. */
const MAX_OPEN_QUERIES = 64

interface Asked {
  readonly question: Question
  readonly done: (listing: Listing | undefined) => void
  readonly retry: Retry
  /** Each sending has an id of its own, so that parts of different answers are never mixed. */
  readonly readers: Map<number, AnswerReader>
}

/** The questions between this member and one other, in both directions. */
export class Queries {
  private readonly asked = new Set<Asked>()
  private readonly unanswered = new Map<number, Question>()
  private answering: Iterator<Answer> | undefined
  private lastId = 0
  private lastAnsweredId = 0
  private progressAt = 0

  constructor(private readonly tuning: Tuning) {}

  get wakeAt(): number {
    let wakeAt = this.asked.size > 0 ? this.progressAt + this.tuning.silenceMs : Number.POSITIVE_INFINITY
    for (const { retry } of this.asked) wakeAt = Math.min(wakeAt, retry.dueAt)
    return wakeAt
  }

  ask(question: Question, now: number, done: Asked['done']): void {
    if (this.asked.size === 0) this.progressAt = now
    this.asked.add({ question, done, retry: new Retry(this.tuning), readers: new Map() })
  }

  /** Gives up on every answer. */
  abandon(): void {
    const asked = [...this.asked]
    this.asked.clear()
    for (const { done } of asked) done(undefined)
  }

  /** The other member has started again, or the stream has changed. */
  restart(): void {
    this.unanswered.clear()
    this.answering = undefined
    this.lastAnsweredId = 0
    for (const { retry, readers } of this.asked) {
      retry.reset()
      readers.clear()
    }
  }

  /** Returns whether the other member has been silent for too long. */
  tick(now: number): boolean {
    for (const { retry } of this.asked) retry.hasExpired(now)
    return this.asked.size > 0 && now >= this.progressAt + this.tuning.silenceMs
  }

  takeQuery(id: number, question: Question): void {
    // An id is answered once. A query that was overtaken is asked again under a new one.
    if (id <= this.lastAnsweredId || this.unanswered.size >= 2 * MAX_OPEN_QUERIES) return
    this.lastAnsweredId = id
    this.unanswered.set(id, question)
  }

  takeAnswer(epoch: number, answer: AnswerPart, now: number): void {
    const asked = [...this.asked].find(({ readers }) => readers.has(answer.id))
    if (!asked) return
    const listing = asked.readers.get(answer.id)?.take(epoch, answer)
    this.progressAt = now
    asked.retry.reset()
    asked.retry.start(now)
    if (!listing) return
    this.asked.delete(asked)
    asked.done(listing)
  }

  nextQuery(ownEpoch: number, now: number): Body | undefined {
    const next = [...this.asked].slice(0, MAX_OPEN_QUERIES).find(({ retry }) => !retry.isWaiting)
    if (!next) return undefined
    const { top = 0, distrusted = 0, subjects = [] } = next.question
    // Ids begin at the epoch, so that an answer to an earlier run of this member is not taken for a new one.
    this.lastId = Math.max(this.lastId, ownEpoch * 64) + 1
    next.readers.set(this.lastId, new AnswerReader())
    next.retry.start(now)
    return { query: { id: this.lastId, top, distrusted, names: packNames(subjects) } }
  }

  nextAnswer(list: (question: Question) => Listing): Body | undefined {
    const part = this.answering?.next()
    if (part && !part.done) return { answer: part.value }
    this.answering = undefined
    const [first] = this.unanswered
    if (!first) return undefined
    this.unanswered.delete(first[0])
    this.answering = writeAnswer(first[0], list(first[1]))
    return this.nextAnswer(list)
  }
}
