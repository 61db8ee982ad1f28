import type { Scores } from '../../protocol/solver/scores.js'
import { toStartWeights } from '../../rank/search/options.js'
import type { Sparse } from '../../rank/search/sparse.js'
import { decodeFloats } from '../../records/arrays.js'
import type { ProofQuery } from '../../records/generated/records.js'
import { encodeRecord } from '../../records/portable.js'
import { TokenBucket } from '../../util/token-bucket.js'
import type { EngineParts } from '../engine-parts.js'
import { vectorOf } from '../views/vectors.js'
import { fitting, gatherStatements } from './proofs.js'

/** Eight replies can share a frame of 8 MiB. */
const MAX_ANSWER_BYTES = 960 * 1024
/** Half of the time for which the asker waits. */
const SEARCH_TIMEOUT_MS = 5000
// The rest are guesses.
const BURST = 8
const SEARCH_GAP_MS = 10_000
const ANSWER_GAP_MS = 1000
const MAX_REMEMBERED = 16
const MAX_AGE_MS = 600_000
const MAX_ASKERS = 4096

function onePer(gapMs: number): TokenBucket {
  return new TokenBucket({ burst: BURST, perSecond: 1000 / gapMs })
}

interface Answer {
  readonly statements: Promise<Uint8Array[]>
  readonly madeAt: number
  /** The view when the search began. */
  readonly view: Scores
  isReady: boolean
}

/** Answers other peers' requests for a proof of this peer's score, at a cost that they cannot raise. */
export class ProofHandler {
  private readonly answers = new Map<string, Answer>()
  private readonly askers = new Map<string, TokenBucket>()
  /** Requests that name other hubs cannot use up the searches for this peer's own. */
  private readonly searches = { own: onePer(SEARCH_GAP_MS), other: onePer(SEARCH_GAP_MS) }

  constructor(private readonly engine: EngineParts) {}

  /** Resolves to undefined, or rejects, for a refusal. */
  async answer(peer: string, { topic, hubs, weights }: ProofQuery): Promise<Uint8Array[] | undefined> {
    const { driver, views, settings } = this.engine
    // A stranger's question must not make this peer follow a topic.
    if (!driver.protocol.topics.has(topic) || !this.admit(peer)) return undefined
    const view = await views.current(topic, 'personal')
    const values = decodeFloats(weights, hubs.length, true)
    const start = toStartWeights(new Map(hubs.map((hub, k) => [hub, values[k]])))
    const key = JSON.stringify([topic, [...start].sort()])
    const earlier = this.answers.get(key)
    const last = earlier && performance.now() - earlier.madeAt < MAX_AGE_MS ? earlier : undefined
    if (last && (!last.isReady || last.view === view)) return last.statements
    const isOwn = ([hub, weight]: [string, number]): boolean =>
      Math.abs(weight - (settings.pretrust.get(hub) ?? -1)) < 1e-9
    if (!this.searches[[...start].every(isOwn) ? 'own' : 'other'].take()) return last?.statements

    const answer = { statements: this.search(topic, start), madeAt: performance.now(), view, isReady: false }
    this.answers.delete(key)
    this.answers.set(key, answer)
    if (this.answers.size > MAX_REMEMBERED) this.answers.delete(this.answers.keys().next().value as string)
    return answer.statements.finally(() => {
      answer.isReady = true
    })
  }

  private admit(peer: string): boolean {
    if (this.askers.size === MAX_ASKERS) this.askers.clear()
    const allowance = this.askers.get(peer) ?? onePer(ANSWER_GAP_MS)
    this.askers.set(peer, allowance)
    return allowance.take()
  }

  /** Only this peer's own views say who may be fetched, so naming fake hubs makes it store nothing. */
  private async search(topic: string, start: Sparse): Promise<Uint8Array[]> {
    const { views, settings } = this.engine
    const vectors = (await Promise.all(views.standpoints.map((name) => views.current(topic, name)))).map(vectorOf)
    const standpoint = { start, vector: vectors[vectors.length - 1] }
    const limits = { reached: vectors.map(({ trust }) => trust), timeoutMs: SEARCH_TIMEOUT_MS }
    const statements = await gatherStatements(this.engine, { topic, subject: settings.id }, standpoint, limits)
    return fitting(statements.map(encodeRecord), ({ length }) => length, MAX_ANSWER_BYTES)
  }
}
