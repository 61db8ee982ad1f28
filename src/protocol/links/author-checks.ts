// Looks for the authors that no link brings news of, and works out how current each topic is.
import type { Context, Link } from '../context.js'
import { NEVER } from '../events.js'
import type { LinkSync } from '../statements/gossip.js'
import type { Topic } from '../topic.js'
import type { LinkManager } from './link-manager.js'

/** Searches for authors, in all topics together. A guess. */
export const SEARCH_RATE = { burst: 16, perSecond: 0.5 }
/** A topic must have stopped growing for this many times `quietMs`, since its links may yet bring what is missing. */
const QUIET_PERIODS = 4
/** After the first few, the gaps between searches for a missing author grow by this factor. */
const BACKOFF = 4
const MAX_REMEMBERED = 65_536

interface Search {
  gapMs: number
  nextAt: number
  /** When the author, or the holders that a search found, were last known to have nothing newer. */
  checkedAt: number
  /** When the last search began that did not reach the author. It counts once its holders have been heard. */
  failedAt?: number
  startedAt: number
}

/** Whether a released link follows an author. */
export type Vouches = (topic: string, author: string) => boolean

export class AuthorChecks {
  private readonly searches = new Map<string, Search>()
  private lookAt = NEVER
  private searchAt = -NEVER
  /** Something has changed that may call for a search, and no look has been taken since. */
  private isOwed = false

  constructor(
    private readonly context: Context,
    private readonly links: LinkManager,
    private readonly vouches: Vouches,
  ) {}

  get settled(): boolean {
    return !this.isOwed
  }

  touch(): void {
    const { now, timing } = this.context
    if (!this.isOwed) this.lookAt = now + QUIET_PERIODS * timing.quietMs
    this.isOwed = true
  }

  /** A dial has ended. */
  ended(peer: string, wasFound: boolean): void {
    const search = this.searches.get(peer)
    if (search === undefined) return
    if (wasFound) search.gapMs = Math.min(search.gapMs, this.context.timing.rotationMs)
    else if (this.context.links.size > 0) search.failedAt = search.startedAt
  }

  /** A link is ending. Its author had mentioned its own statements by the time that it last answered. */
  linkDown({ peer, confirmedAt }: Link): void {
    const search = this.searches.get(peer)
    if (search) search.checkedAt = Math.max(search.checkedAt, confirmedAt)
  }

  /** A link has heard of a peer that is online, or a peer that was cut off has a link again. */
  retry(peer?: string): void {
    const { now, timing } = this.context
    for (const search of peer === undefined ? this.searches.values() : [this.searches.get(peer)]) {
      if (search) search.nextAt = Math.min(search.nextAt, Math.max(now, search.startedAt + timing.visitMs))
    }
    this.lookAt = Math.min(this.lookAt, now + QUIET_PERIODS * timing.quietMs)
  }

  flush(topics: Iterable<Topic>): void {
    const { context } = this
    if (!context.isOverdue(this.lookAt)) return
    const quietMs = QUIET_PERIODS * context.timing.quietMs
    this.lookAt = NEVER
    this.isOwed = false
    for (const topic of topics) {
      const isBusy = topic.isCatchingUp || !context.isOverdue(topic.replica.grewAt + quietMs) || !this.isCompared(topic)
      if (isBusy) this.touch()
      else for (const [author, maxGapMs] of this.unheard(topic)) if (!this.search(author, maxGapMs)) break
    }
    context.isDue(this.lookAt)
  }

  /** The time, by `context.now`, at which all but the tolerance of a topic's mass had last been checked with others. */
  checkedAtOf(topic: Topic): number {
    const { links, settings, now } = this.context
    const { replica, gossip, fetcher, fragments } = topic
    if (gossip.asked !== replica.heaviest || topic.isCatchingUp || !topic.solved) return -NEVER
    const synced: { sync: LinkSync; at: number }[] = []
    let latest: (typeof synced)[number] | undefined
    let areAllHeard = this.links.settled
    for (const [peer, sync] of gossip.links) {
      if (sync.run || sync.isOwed) areAllHeard = false
      if (!sync.isSynced) continue
      const link = { sync, at: links.get(peer)?.confirmedAt ?? -NEVER }
      synced.push(link)
      if (latest === undefined || link.at > latest.at) latest = link
    }
    const lastAt = Math.max(latest?.at ?? -NEVER, [...links.values()].some((link) => link.isReleased) ? now : -NEVER)
    const parts: { at: number; mass: number }[] = []
    for (const [author, mass] of replica.heaviest) {
      const search = this.searches.get(author)
      if (search && areAllHeard) search.checkedAt = Math.max(search.checkedAt, search.failedAt ?? -NEVER)
      let at = this.vouches(topic.name, author) ? now : (search?.checkedAt ?? -NEVER)
      // A hub may have thousands of links, and the latest mostly has the author.
      if (latest && !latest.sync.lacks.has(author)) at = Math.max(at, latest.at)
      else for (const link of synced) if (link.at > at && !link.sync.lacks.has(author)) at = link.at
      const isBehind = fetcher.has(author) || replica.obstacles.has(author) || fragments.fetcher.has(author)
      parts.push({ at: isBehind ? -NEVER : at, mass })
    }
    let lightBehind = 0
    for (const author of fetcher.claimed())
      if (!replica.heaviest.has(author) && replica.wanted.has(author)) lightBehind++
    // Links that lack different light authors may cover all between them, but that is not known.
    let bestAt = -NEVER
    for (const { sync, at } of synced) {
      const lacked = sync.lightLacks + replica.additions - sync.additions + lightBehind
      if (lacked * replica.lightMass <= settings.tolerance / 2) bestAt = Math.max(bestAt, at)
    }
    let spare = replica.lightMass > 0 ? settings.tolerance / 2 : settings.tolerance
    const oldest = parts
      .sort((a, b) => (a.at < b.at ? -1 : a.at > b.at ? 1 : 0))
      .find(({ mass }) => {
        spare -= mass
        return spare < 0
      })
    return Math.min(lastAt, oldest?.at ?? NEVER, replica.lightMass > 0 ? bestAt : NEVER)
  }

  /** Whether no link brings news of this author. */
  isUnheard(author: string, topic: Topic): boolean {
    for (const [other] of this.unheard(topic)) if (other === author) return true
    return false
  }

  /** Whether each link has said what it lacks. */
  private isCompared({ gossip }: Topic): boolean {
    for (const { run, isOwed } of gossip.links.values()) if (!run && !isOwed) return true
    return gossip.links.size === 0
  }

  /** The authors that are worth a dial, the most urgent first, each with its longest gap between searches. */
  private *unheard({ name, replica, gossip, fragments, missing }: Topic): Iterable<[string, number]> {
    const { visitMs, rotationMs, maxSearchGapMs } = this.context.timing
    for (const { author, isWanted, told, lackedSince } of fragments.entries.values()) {
      if (!isWanted || told?.availability !== 'away') continue
      yield [author, lackedSince > (this.searches.get(author)?.startedAt ?? NEVER) ? visitMs : rotationMs]
    }
    const synced = [...gossip.links.values()].filter(({ isSynced, run }) => isSynced || run)
    for (const author of replica.heaviest.keys()) {
      const record = replica.wanted.get(author)
      if (record === undefined || this.vouches(name, author)) continue
      // A released author tells only those who subscribe to it.
      if (record.signedAt === undefined || synced.every(({ lacks }) => lacks.has(author)))
        yield [author, maxSearchGapMs]
    }
    for (const author of missing) if (replica.isMissing(author)) yield [author, maxSearchGapMs]
  }

  /** Returns false once no more searches can begin for now. */
  private search(author: string, maxGapMs: number): boolean {
    const { now, timing, links } = this.context
    if (links.has(author) || this.links.own.has(author)) return true
    const search = this.searches.get(author)
    const dueAt = search ? Math.min(search.nextAt, search.startedAt + maxGapMs) : now
    if (dueAt > now) {
      this.lookAt = Math.min(this.lookAt, dueAt)
      return true
    }
    const paceMs = 1000 / SEARCH_RATE.perSecond
    if (this.searchAt > now || !this.links.check(author, true)) {
      this.lookAt = Math.min(this.lookAt, Math.max(this.searchAt, now + timing.firstSearchGapMs))
      return false
    }
    this.searchAt = Math.max(this.searchAt, now - (SEARCH_RATE.burst - 1) * paceMs) + paceMs
    const gapMs = search ? Math.min(timing.maxSearchGapMs, BACKOFF * search.gapMs) : timing.firstSearchGapMs
    this.searches.delete(author)
    this.searches.set(author, { checkedAt: -NEVER, ...search, gapMs, nextAt: now + gapMs, startedAt: now })
    if (this.searches.size > MAX_REMEMBERED) this.searches.delete(this.searches.keys().next().value as string)
    this.lookAt = Math.min(this.lookAt, now + gapMs)
    return true
  }
}
