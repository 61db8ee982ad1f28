import type { Statement } from '../../records/statement.js'
import type { Context } from '../context.js'

/** The statements that no trust reaches. All of these are guesses. */
export const CACHE_LIMITS = {
  guests: 1024,
  topicsPerGuest: 32,
  relayed: 4096,
  relayedPerLink: 1024,
  /** For each of the two kinds, and for one statement. Neither kind takes over a quarter of `maxHeldMib`. */
  totalBytes: 8 * 1024 * 1024,
  statementBytes: 2 * 1024 * 1024,
} as const

/** A request to follow lasts for this many of the periods at which links renew it. */
const LEASE_PERIODS = 3
/** An older request gives way to any other, even one from further off. */
const RENEWABLE_PERIODS = 2 / 3

export interface CacheEntry {
  readonly topic: string
  readonly author: string
  record: Statement | undefined
  /** The author has linked to this peer. Its statement is stored, in case trust reaches it after it has left. */
  isGuest: boolean
  /** There was no room for its statement, so this peer no longer follows the author. */
  isRefused: boolean
  /** Set while a link has asked this peer to follow the author. */
  relay: { readonly asker: string; hops: number; renewedAt: number } | undefined
}

/** Holds statements for others' sake, within quotas of their own: those of guests, and those that links asked for. */
export class StatementCache {
  private readonly topics = new Map<string, Map<string, CacheEntry>>()
  /** The oldest first. */
  private readonly guests = new Set<CacheEntry>()
  private readonly relayed = new Set<CacheEntry>()
  private readonly countsByAsker = new Map<string, number>()
  private readonly usedBytes = { guests: 0, relayed: 0 }
  private readonly maxBytes: number

  /** @param onDrop Told of each statement that is let go. */
  constructor(
    private readonly context: Context,
    private readonly onDrop: (statement: Statement) => void,
  ) {
    this.maxBytes = Math.min(CACHE_LIMITS.totalBytes, context.maxHeldBytes / 4)
  }

  find(topic: string, author: string): CacheEntry | undefined {
    return this.topics.get(topic)?.get(author)
  }

  entriesOf(topic: string): Iterable<CacheEntry> {
    return this.topics.get(topic)?.values() ?? []
  }

  hasTopic(topic: string): boolean {
    return this.topics.has(topic)
  }

  /** Keeps an author's statement as a guest's. It takes a place only once there is one. */
  addGuest(topic: string, author: string): CacheEntry {
    const entry = this.entryFor(topic, author)
    if (!entry.isGuest) {
      this.update(entry, () => {
        entry.isGuest = true
      })
      if (entry.record) this.context.effects.push({ type: 'store', record: entry.record, isGuest: true })
    }
    if (entry.record) this.seat(entry)
    return entry
  }

  /** Takes a link's request to follow an author, if there is room. Returns whether to ask the other links in turn. */
  relay(topic: string, author: string, asker: string, hops: number): boolean {
    const { now, timing } = this.context
    const known = this.find(topic, author)
    const count = this.countsByAsker.get(asker) ?? 0
    const wasRelayed = known?.relay !== undefined
    const hasRoom = count < CACHE_LIMITS.relayedPerLink
    if (known?.relay) {
      const { relay } = known
      if (hops <= relay.hops && now - relay.renewedAt < RENEWABLE_PERIODS * timing.reconcileMs) return false
      if (hops <= relay.hops || asker === relay.asker || !hasRoom) {
        Object.assign(relay, { hops, renewedAt: now })
        return !known.isRefused
      }
      // The nearer asker takes over. Otherwise a ring of followers could end and renew one request for ever.
      this.endRelay(known)
    } else if (!hasRoom || this.relayed.size >= CACHE_LIMITS.relayed) return false
    const entry = this.entryFor(topic, author)
    entry.relay = { asker, hops, renewedAt: now }
    this.relayed.add(entry)
    this.countsByAsker.set(asker, count + 1)
    return !wasRelayed || !entry.isRefused
  }

  /** Returns whether there was room. Where there was none, this peer no longer claims to follow the author. */
  put(entry: CacheEntry, record: Statement, isStored = false): boolean {
    const growth = record.sizeBytes - (entry.record?.sizeBytes ?? 0)
    const fits = entry.isGuest || this.usedBytes.relayed + growth <= this.maxBytes
    if (!fits || record.sizeBytes > Math.min(CACHE_LIMITS.statementBytes, this.maxBytes)) {
      // The statement that is held may have ratings that this one withdraws.
      if (entry.record && entry.isGuest) this.forget(entry)
      this.update(entry, () => Object.assign(entry, { record: undefined, isRefused: true }))
      return false
    }
    this.update(entry, () => {
      entry.record = record
    })
    if (!entry.isGuest) return true
    if (!isStored) this.context.effects.push({ type: 'store', record, isGuest: true })
    this.seat(entry)
    return true
  }

  /** Gives up an entry, now that trust reaches its author, and returns its statement. */
  take(topic: string, author: string): Statement | undefined {
    const entry = this.find(topic, author)
    if (entry) this.remove(entry)
    return entry?.record
  }

  /** Ends the requests to follow that no link has renewed. */
  sweep(): void {
    const { now, timing } = this.context
    for (const entry of this.relayed) {
      if (now - (entry.relay?.renewedAt ?? 0) < LEASE_PERIODS * timing.reconcileMs) continue
      this.stopRelaying(entry)
    }
  }

  /** Ends what a link asked for in a topic. Returns the authors that this peer has stopped following. */
  linkDown(topic: string, peer: string): string[] {
    const asked = this.countsByAsker.has(peer)
      ? [...this.entriesOf(topic)].filter(({ relay }) => relay?.asker === peer)
      : []
    for (const entry of asked) this.stopRelaying(entry)
    const own = this.find(topic, peer)
    if (own && own.record === undefined) {
      own.isGuest = false
      if (own.relay === undefined) this.remove(own)
    }
    return asked.map(({ author }) => author)
  }

  stopRelaying(entry: CacheEntry): void {
    if (entry.isGuest) this.endRelay(entry)
    else this.drop(entry)
  }

  /** The longest absent guest makes room, but first the author's own oldest topic. */
  private seat(newest: CacheEntry): void {
    const isNew = !this.guests.delete(newest)
    this.guests.add(newest)
    const own = isNew ? [...this.guests].filter(({ author }) => author === newest.author) : []
    if (own.length > CACHE_LIMITS.topicsPerGuest) this.drop(own[0])
    const isOver = (): boolean => this.guests.size > CACHE_LIMITS.guests || this.usedBytes.guests > this.maxBytes
    for (const mayBeLinked of [false, true]) {
      for (const entry of this.guests) {
        if (!isOver()) return
        if (entry !== newest && (mayBeLinked || !this.context.links.has(entry.author))) this.drop(entry)
      }
    }
  }

  private entryFor(topic: string, author: string): CacheEntry {
    const entries = this.topics.get(topic) ?? new Map<string, CacheEntry>()
    const entry = entries.get(author) ?? {
      topic,
      author,
      record: undefined,
      isGuest: false,
      isRefused: false,
      relay: undefined,
    }
    this.topics.set(topic, entries.set(author, entry))
    return entry
  }

  /** Keeps the counts of bytes true across a change. */
  private update(entry: CacheEntry, change: () => void): void {
    this.count(entry, -1)
    change()
    this.count(entry, 1)
  }

  private count({ isGuest, record }: CacheEntry, sign: 1 | -1): void {
    this.usedBytes[isGuest ? 'guests' : 'relayed'] += sign * (record?.sizeBytes ?? 0)
  }

  private endRelay(entry: CacheEntry): void {
    if (entry.relay === undefined) return
    const { asker } = entry.relay
    const count = (this.countsByAsker.get(asker) ?? 1) - 1
    if (count > 0) this.countsByAsker.set(asker, count)
    else this.countsByAsker.delete(asker)
    this.relayed.delete(entry)
    entry.relay = undefined
  }

  private drop(entry: CacheEntry): void {
    this.remove(entry)
    if (entry.record && entry.isGuest) this.onDrop(entry.record)
  }

  private forget(entry: CacheEntry): void {
    this.guests.delete(entry)
    if (entry.record) this.context.effects.push({ type: 'forget', key: entry.record, isGuest: true })
  }

  private remove(entry: CacheEntry): void {
    this.count(entry, -1)
    this.endRelay(entry)
    if (entry.isGuest) this.forget(entry)
    const entries = this.topics.get(entry.topic)
    if (entries?.delete(entry.author) && entries.size === 0) this.topics.delete(entry.topic)
  }
}
