// Fetches the records of one kind in one topic.
//
// An entry is a record to get. It has the links that claim a newer version, and none where this peer is only asking.
// Each entry is in exactly one place: in `queue`, in `deferred`, or in a request. A request that is answered too slowly
// becomes *late*: its entries go to other links, and its link gets no new request until it has answered.
import { checkSignature, readRecord } from '../records/check.js'
import { applyDelta } from '../records/delta.js'
import { compareVersions, RecordError, type RecordKind, type Version } from '../records/record.js'
import { type SignedRecord, type Statement, sizeOfRecord } from '../records/statement.js'
import type { Context } from './context.js'
import { NEVER } from './events.js'
import type { UpdateBudget } from './update-budget.js'
import { type Delivery, isDelta, MAX_ENTRIES, type Records, type Want } from './wire/messages.js'

const REQUESTS_PER_LINK = 4
/** With so many entries, the topic is catching up. */
const MANY_ENTRIES = 256
/** Each byte that arrives gives a link this much more time, so it must keep up 10 kB a second. */
const MS_PER_BYTE = 0.1
const DEFERRED_GAP_MS = 250

/** Where a fetcher finds and puts its records. */
export interface FetchTarget {
  readonly topic: string
  readonly kind: RecordKind
  /** The least time between two versions from one author. */
  readonly minGapMs: number
  /** The authors that have a share of the update budget, with their mass. */
  heaviest(): ReadonlyMap<string, number>
  get(author: string): SignedRecord | undefined
  /** @throws RecordError */
  accept(record: SignedRecord, holders: string[], isWalked: boolean): void
  /** A known newer version has to wait for the update budget. */
  defer?(author: string): void
  /** No link has more to give. `failed` is one that did not deliver what it claimed. */
  finish(author: string, failed?: string): void
  /** A link was too slow to be heard in full, and has now answered. */
  recheck?(peer: string): void
  /** What to ask of a link beyond the authors named, if this peer holds next to nothing. */
  walk?(authors: readonly string[]): Want['walk']
}

interface Claim extends Version {
  readonly peer: string
}

interface Entry {
  readonly author: string
  claims: Claim[]
  request: Request | undefined
}

interface Request {
  readonly peer: string
  /** What this peer held, and the link had claimed, when it asked. */
  readonly asked: Map<string, { readonly base: SignedRecord | undefined; readonly claim: Claim | undefined }>
  /** The authors that the statements of a walk have named so far, and how many more may come. */
  readonly walk: { readonly named: Set<string>; left: number } | undefined
  deadline: number
  isLate: boolean
}

export class Fetcher {
  private readonly entries = new Map<string, Entry>()
  private readonly queue = new Set<Entry>()
  private readonly deferred = new Set<Entry>()
  private readonly requests = new Map<number, Request>()
  private isWalking = false
  private hasWork = false
  private deferredAt = NEVER
  /** The link that last delivered, and so is likeliest to have more. */
  private source: string | undefined

  constructor(
    private readonly context: Context,
    private readonly budget: UpdateBudget,
    private readonly target: FetchTarget,
  ) {}

  get settled(): boolean {
    return this.entries.size === 0 && !this.isWalking
  }

  /** Whether a record is on its way. Those that are put off do not count. */
  get isFetching(): boolean {
    return this.entries.size > this.deferred.size || this.isWalking
  }

  get isCatchingUp(): boolean {
    return this.entries.size - this.deferred.size >= MANY_ENTRIES || this.isWalking
  }

  has(author: string): boolean {
    return this.entries.has(author)
  }

  /** The authors for which a link claims a newer version than is held. */
  *claimed(): Iterable<string> {
    for (const { author, claims } of this.entries.values()) if (claims.length > 0) yield author
  }

  /** Asks one link for a record that none is known to hold. */
  seek(author: string): void {
    this.entryFor(author)
  }

  claim(author: string, peer: string, { sequence, tag }: Version): void {
    const entry = this.entryFor(author)
    const known = entry.claims.findIndex((claim) => claim.peer === peer)
    entry.claims[known < 0 ? entry.claims.length : known] = { peer, sequence, tag }
  }

  /** A link no longer has what it claimed. */
  unclaim(author: string, peer: string): void {
    const entry = this.entries.get(author)
    if (entry) entry.claims = entry.claims.filter((claim) => claim.peer !== peer)
  }

  cancel(author: string): void {
    const entry = this.entries.get(author)
    if (entry) this.remove(entry)
  }

  linkDown(peer: string): void {
    for (const entry of this.entries.values()) this.unclaim(entry.author, peer)
    for (const [id, request] of this.requests) {
      if (request.peer !== peer) continue
      this.requests.delete(id)
      if (!request.isLate) this.end(request, 'lost')
    }
  }

  receive(peer: string, { id, records, isLast }: Records): void {
    const request = this.requests.get(id)?.peer === peer ? this.requests.get(id) : undefined
    const strays = records.filter((delivery) => !this.take(request, delivery))
    if (strays.length > 0) {
      const reason = `${peer} sent ${strays.length} records that were not asked for, or that no trust reaches`
      this.context.effects.push({ type: 'drop', peer, fault: 'malformed', cause: 'unreached', reason })
    }
    if (request === undefined || !isLast) return
    this.requests.delete(id)
    if (request.isLate) this.target.recheck?.(peer)
    else this.end(request, 'answered')
  }

  flush(): void {
    const { context } = this
    for (const request of this.requests.values()) {
      if (request.isLate || !context.isOverdue(request.deadline)) continue
      request.isLate = true
      this.end(request, 'late')
    }
    if (this.isWalking) return
    const batches = new Map<string, Entry[]>()
    if (this.hasWork) {
      this.hasWork = false
      this.takeQueue(batches)
    }
    if (this.deferred.size > 0 && context.isDue(this.deferredAt)) this.takeDeferred(batches)
    for (const [peer, entries] of batches) this.ask(peer, entries)
  }

  private entryFor(author: string): Entry {
    let entry = this.entries.get(author)
    if (entry === undefined) {
      entry = { author, claims: [], request: undefined }
      this.entries.set(author, entry)
      this.enqueue(entry)
    }
    return entry
  }

  private enqueue(entry: Entry): void {
    this.queue.add(entry)
    this.hasWork = true
  }

  private remove(entry: Entry): void {
    this.entries.delete(entry.author)
    this.queue.delete(entry)
    this.deferred.delete(entry)
  }

  private takeQueue(batches: Map<string, Entry[]>): void {
    const waiting: Entry[] = []
    for (const entry of this.queue) {
      if (waiting.length === MAX_ENTRIES) break
      this.queue.delete(entry)
      if (!this.place(entry, batches)) waiting.push(entry)
    }
    for (const entry of waiting) this.queue.add(entry)
  }

  private takeDeferred(batches: Map<string, Entry[]>): void {
    const retry = (entry: Entry | undefined): void => {
      if (entry && this.deferred.has(entry) && !this.budget.isSpent) this.place(entry, batches)
    }
    for (const author of this.target.heaviest().keys()) retry(this.entries.get(author))
    for (const entry of this.deferred) {
      if (this.budget.isSpent) break
      retry(entry)
    }
    this.deferredAt = this.context.now + DEFERRED_GAP_MS
    this.context.isDue(this.deferredAt)
  }

  /** Puts an entry in a batch, puts it off, or ends it. Returns false where its link has no room for it yet. */
  private place(entry: Entry, batches: Map<string, Entry[]>): boolean {
    const { target, context } = this
    const { author } = entry
    const held = target.get(author)
    entry.claims = entry.claims.filter((claim) => compareVersions(claim, held) > 0 && this.isUsable(claim.peer))
    const peer = this.newestOf(entry)?.peer ?? (held ? undefined : this.likelySourceOf(author))
    if (peer === undefined) {
      this.remove(entry)
      target.finish(author)
      return true
    }
    const batch = batches.get(peer) ?? []
    if (batch.length === MAX_ENTRIES || (batch.length === 0 && this.requestsTo(peer).length >= REQUESTS_PER_LINK))
      return false
    const share = (target.heaviest().get(author) ?? 0) / 2
    if (held && !this.budget.take(target.kind[0] + author + target.topic, sizeOfRecord(held), share, target.minGapMs)) {
      if (this.deferred.size === 0) this.deferredAt = context.now + DEFERRED_GAP_MS
      this.deferred.add(entry)
      target.defer?.(author)
      return true
    }
    this.deferred.delete(entry)
    batch.push(entry)
    batches.set(peer, batch)
    return true
  }

  private newestOf({ claims }: Entry): Claim | undefined {
    return claims.reduce<Claim | undefined>(
      (best, claim) => (compareVersions(claim, best) > 0 ? claim : best),
      undefined,
    )
  }

  private requestsTo(peer: string): Request[] {
    return [...this.requests.values()].filter((request) => request.peer === peer)
  }

  private isUsable(peer: string): boolean {
    if (this.context.links.get(peer)?.isReleased !== false) return false
    for (const request of this.requests.values()) if (request.isLate && request.peer === peer) return false
    return true
  }

  private likelySourceOf(author: string): string | undefined {
    if (this.isUsable(author)) return author
    if (this.source === undefined || !this.isUsable(this.source)) {
      const usable = [...this.context.links.keys()].filter((peer) => this.isUsable(peer))
      this.source = usable.find((peer) => this.context.settings.hubs.includes(peer)) ?? usable[0]
    }
    return this.source
  }

  private ask(peer: string, entries: Entry[]): void {
    const { context, target } = this
    const isNew = entries.some(({ author }) => target.get(author) === undefined)
    const walk = isNew && !this.isWalking ? target.walk?.(entries.map(({ author }) => author)) : undefined
    const request: Request = {
      peer,
      asked: new Map(),
      walk: walk && { named: new Set(), left: walk.limit },
      deadline: context.now + context.timing.answerMs,
      isLate: false,
    }
    const versions = entries.map((entry) => {
      const { author } = entry
      const base = target.get(author)
      entry.request = request
      request.asked.set(author, { base, claim: entry.claims.find((claim) => claim.peer === peer) })
      return { author, sequence: base?.sequence ?? 0, tag: base?.tag ?? 0 }
    })
    const id = context.nextRequestId()
    this.requests.set(id, request)
    this.isWalking ||= walk !== undefined
    context.isDue(request.deadline)
    context.send(peer, { type: 'want', id, topic: target.topic, kind: target.kind, entries: versions, walk })
  }

  /** Returns false for a record that the request does not call for. */
  private take(request: Request | undefined, delivery: Delivery): boolean {
    const { context, target } = this
    const { author } = delivery
    const asked = request?.asked.get(author)
    const isWalked = asked === undefined && request?.walk?.named.delete(author) === true && request.walk.left-- > 0
    if (request === undefined || (asked === undefined && !isWalked)) return false
    const { peer, walk } = request
    const entry = this.entries.get(author)
    request.asked.delete(author)
    const isGood = context.check(peer, () => {
      const record = this.read(delivery, asked?.base)
      if (compareVersions(record, asked?.base) <= 0) {
        throw new RecordError('stale', `${peer} sent a ${target.kind} of ${author} that is no newer than the one held`)
      }
      const holders = [peer]
      for (const claim of entry?.claims ?? []) if (compareVersions(claim, record) === 0) holders.push(claim.peer)
      if (asked?.base) this.budget.charge(sizeOfRecord(record) - sizeOfRecord(asked.base))
      if (walk && record.kind === 'statement') {
        checkSignature(record)
        nameTrustees(record, walk.named)
      }
      target.accept(record, holders, isWalked)
      request.deadline += MS_PER_BYTE * sizeOfRecord(record)
      this.source = peer
    })
    if (entry === undefined || (entry.request !== undefined && entry.request !== request)) return true
    // A link that has claimed a still newer version since is asked again. One that sent the wrong thing is not.
    const isSpent = (claim: Claim): boolean =>
      claim.peer === peer && (!isGood || compareVersions(claim, asked?.claim) <= 0)
    const held = target.get(author)
    entry.claims = entry.claims.filter((claim) => !isSpent(claim) && compareVersions(claim, held) > 0)
    this.settle(entry, isGood ? undefined : peer)
    return true
  }

  private read(delivery: Delivery, base: SignedRecord | undefined): SignedRecord {
    const key = { kind: this.target.kind, topic: this.target.topic, author: delivery.author }
    if (!isDelta(delivery)) return readRecord(key, delivery)
    if (base?.kind === 'statement') return readRecord(key, applyDelta(base, delivery))
    throw new RecordError(
      'malformed',
      `A delta is on a statement of ${key.author} that this peer does not hold`,
      'unknown-base',
    )
  }

  /** Queues an entry again if a link still claims more, and otherwise ends it. */
  private settle(entry: Entry, failed: string | undefined): void {
    entry.request = undefined
    if (entry.claims.length === 0) this.remove(entry)
    else if (!this.deferred.has(entry)) this.enqueue(entry)
    if (entry.claims.length === 0 || failed !== undefined) this.target.finish(entry.author, failed)
  }

  private end(request: Request, how: 'answered' | 'late' | 'lost'): void {
    const { peer } = request
    let broken = 0
    for (const [author, asked] of request.asked) {
      // A false mention must not use up what honest changes need.
      if (asked.base) this.budget.refund(sizeOfRecord(asked.base))
      const entry = this.entries.get(author)
      if (entry?.request !== request) continue
      // The link may have taken its claim back since, and made one that this request did not ask for.
      const claim = entry.claims.find((other) => other.peer === peer)
      const isBroken = asked.claim !== undefined && claim !== undefined && compareVersions(claim, asked.base) > 0
      if (isBroken) broken++
      if (isBroken || how === 'late') this.unclaim(author, peer)
      if (how === 'answered') this.settle(entry, isBroken ? peer : undefined)
      else {
        entry.request = undefined
        this.enqueue(entry)
      }
    }
    if (request.walk) this.isWalking = false
    if (this.source === peer && (how !== 'answered' || request.asked.size > 0)) this.source = undefined
    this.hasWork = true
    if (broken === 0) return
    const reason = `${peer} mentioned ${broken} newer ${this.target.kind}s, and ${how === 'late' ? 'has not sent' : 'did not send'} them`
    this.context.effects.push({
      type: 'drop',
      peer,
      fault: 'stale',
      cause: 'undelivered',
      reason,
      isBlameless: how === 'late',
    })
  }
}

function nameTrustees(statement: Statement, named: Set<string>): void {
  const { subjects } = statement
  for (let i = 0; i < subjects.length; i++) if (statement.trustsAt(i)) named.add(subjects[i])
}
