import { TrustmeshError } from '../../errors.js'
import { sizeOfQuestion } from '../../protocol/wire/questions.js'
import type { Query, Reply } from '../../records/generated/records.js'
import type { PeerStreams } from './peer-streams.js'

export type Question = Omit<Query, 'id'>
export type Answer = Partial<Omit<Reply, 'id'>>

const DEFAULT_TIMEOUT_MS = 10_000
/** The memory of the questions that are being answered: those of strangers, and as much again for other peers. */
export const MAX_OPEN_QUERY_BYTES = 4 * 1024 * 1024
const QUERY_BYTES = 1024
const REFUSAL: Answer = { refused: true }

interface Waiter {
  readonly peer: string
  finish(reply: Reply | Error): void
}

/** One-off questions on a link: where a peer is, who rates a subject, for a proof, or for a hub's entries. */
export class Queries {
  private readonly waiters = new Map<number, Waiter>()
  private readonly openBytes = { strangers: 0, reliedOn: 0 }
  private lastId = 0

  /** @param respond Resolves to undefined for a question that this peer does not know. */
  constructor(
    private readonly links: PeerStreams,
    private readonly respond: (peer: string, question: Question) => Promise<Answer | undefined>,
  ) {}

  /** @throws TrustmeshError where the peer refuses, leaves or does not answer in time. */
  ask(peer: string, question: Question, timeoutMs = DEFAULT_TIMEOUT_MS): Promise<Reply> {
    if (!this.links.has(peer)) return Promise.reject(new TrustmeshError('UNREACHABLE', `${peer} is not connected`))
    this.lastId = (this.lastId % 0xffffffff) + 1
    const id = this.lastId
    return new Promise((resolve, reject) => {
      const finish = (reply: Reply | Error): void => {
        clearTimeout(timer)
        this.waiters.delete(id)
        if (reply instanceof Error) reject(reply)
        else if (reply.refused) reject(new TrustmeshError('UNREACHABLE', `${peer} refused the question`))
        else resolve(reply)
      }
      const timer = setTimeout(
        () => finish(new TrustmeshError('UNREACHABLE', `${peer} did not answer in time`)),
        timeoutMs,
      )
      this.waiters.set(id, { peer, finish })
      this.links.send(peer, { type: 'query', query: { ...question, id } })
    })
  }

  receiveReply(peer: string, reply: Reply): void {
    const waiter = this.waiters.get(reply.id)
    if (waiter?.peer === peer) waiter.finish(reply)
  }

  async receiveQuery(peer: string, query: Query): Promise<void> {
    const { id, ...question } = query
    const { admission } = this.links
    const group = admission.isReliedOn(peer) ? 'reliedOn' : 'strangers'
    const asked = { type: 'query', query }
    const sizeBytes = QUERY_BYTES + sizeOfQuestion(asked)
    const isAllowed = question.addresses
      ? admission.allows(peer, 'addressQueries', Math.max(1, question.addresses.peers.length))
      : admission.allows(peer, 'searches')
    let answer = REFUSAL
    if (isAllowed && this.openBytes[group] + sizeBytes <= MAX_OPEN_QUERY_BYTES) {
      // Asking for one peer many times would make a large answer of a small address book.
      if (question.addresses) question.addresses = { peers: [...new Set(question.addresses.peers)] }
      this.openBytes[group] += sizeBytes
      // Why it failed is this node's business.
      answer = (await this.respond(peer, question).catch(() => undefined)) ?? REFUSAL
      this.openBytes[group] -= sizeBytes
    }
    const reply = { id, refused: false, addresses: [], raters: [], statements: [], ...answer }
    this.links.send(peer, { type: 'reply', reply })
  }

  linkDown(peer: string): void {
    for (const waiter of this.waiters.values()) {
      if (waiter.peer === peer) waiter.finish(new TrustmeshError('UNREACHABLE', `${peer} left before it answered`))
    }
  }
}
